import { chmodSync, readdirSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import test from 'ava';
import { directBackend, fileBackend, memoryBackend } from '@aulid/backends';
import { openStore } from '@aulid/pager';
import { folder } from './folder.ts';

const OPTIONS = { schema: 'test' };

test('the log and the lock lie beside the real file, and a clean close leaves that alone', (t) => {
  const [directory, elsewhere] = [folder(t), folder(t)];
  symlinkSync(join(directory, 'index'), join(elsewhere, 'link'));
  const store = openStore(fileBackend(pathToFileURL(join(elsewhere, 'link'))), OPTIONS);
  t.deepEqual(
    readdirSync(directory).filter((name) => !name.startsWith('.')),
    ['index', 'index-lock', 'index-wal'],
  );
  store.close();
  t.deepEqual([readdirSync(directory), readdirSync(elsewhere)], [['index'], ['link']]);
});

test('the log is no easier to read than the data', (t) => {
  const path = join(folder(t), 'index');
  writeFileSync(path, '');
  chmodSync(path, 0o600);
  const store = openStore(fileBackend(path), OPTIONS);
  t.is(statSync(`${path}-wal`).mode & 0o777, 0o600);
  store.close();
});

test('a final slash is ignored, so a file that was created with one opens again', (t) => {
  const directory = folder(t);
  const path = join(directory, 'index');
  for (const spelling of [
    `${path}/`,
    `${path}/`,
    `${path}//`,
    `${path}/.`,
    pathToFileURL(`${path}/`),
    path,
  ]) {
    for (const readOnly of [false, true]) openStore(fileBackend(spelling), { ...OPTIONS, readOnly }).close();
    t.deepEqual(readdirSync(directory), ['index']);
  }
});

test('a path that cannot hold an index is named as such', (t) => {
  const directory = folder(t);
  for (const path of ['', 'a\0b', 5, new URL('data:,index')]) {
    t.throws(() => fileBackend(path), { code: 'INVALID_OPTION' });
  }
  for (const readOnly of [true, false]) {
    const open = (path) => () => openStore(fileBackend(path), { ...OPTIONS, readOnly });
    t.throws(open(directory), { code: 'NOT_AN_INDEX', message: /not a regular file/ });
    t.throws(open(join(directory, 'missing', 'index')), { code: 'NOT_FOUND' });
  }
  symlinkSync('loop', join(directory, 'loop'));
  t.throws(() => fileBackend(join(directory, 'loop')), { code: 'IO', message: /ELOOP/ });
});

test('offsets past 4 GiB work, and what Node.js would take for the cursor is refused', (t) => {
  const directory = folder(t);
  const backends = [memoryBackend(), fileBackend(join(directory, 'a')), directBackend(join(directory, 'b'))];
  for (const backend of backends) {
    const pager = backend.open('data', 'create');
    pager.write(2 ** 32, new Uint8Array(512).fill(7));
    const into = new Uint8Array(512);
    t.deepEqual([pager.read(2 ** 32, into), into[511], pager.length()], [512, 7, 2 ** 32 + 512]);
    pager.close();
    t.throws(() => backend.open('data', 'read').write(0, into));
  }
  const pager = backends[1].open('data', 'write');
  for (const offset of [-1, 0.5, 2 ** 53, 0n]) {
    t.throws(() => pager.write(offset, new Uint8Array(512)), { code: 'MISUSE' });
  }
  pager.close();
});

test('the direct backend says which mode is in force', (t) => {
  const path = join(folder(t), 'index');
  const automatic = directBackend(path);
  t.is(automatic.mode, undefined);
  openStore(automatic, OPTIONS).close();
  const insist = () => openStore(directBackend(path, { mode: 'native' }), OPTIONS).close();
  if (automatic.mode === 'native') t.notThrows(insist);
  else t.throws(insist, { code: 'IO', message: /O_DIRECT is not available/ });
  const emulated = directBackend(path, { mode: 'emulated' });
  openStore(emulated, OPTIONS).close();
  t.deepEqual([emulated.mode, emulated.simulatedMicroseconds], ['emulated', 0]);
});

test('the latency model charges for seeks, requests, whole blocks and syncs', (t) => {
  const path = join(folder(t), 'index');
  const model = {
    seekMicroseconds: 1000,
    requestMicroseconds: 100,
    bytesPerMicrosecond: 4096,
    syncMicroseconds: 10,
  };
  for (const [latency, expected] of [
    [model, 2000 + 300 + 3 + 10],
    ['ssd', 240 + 24 + 500],
  ]) {
    const backend = directBackend(path, { mode: 'emulated', blockSize: 4096, latency });
    const pager = backend.open('data', 'create');
    pager.write(0, new Uint8Array(4096));
    pager.write(4096, new Uint8Array(4096));
    pager.read(512, new Uint8Array(512));
    pager.sync();
    pager.close();
    t.deepEqual([backend.simulatedMicroseconds, backend.blockSize], [expected, 4096]);
  }
  const bad = [{ blockSize: 1000 }, { mode: 'fast' }, { latency: 'tape' }, { latency: {} }, { block: 512 }];
  for (const options of [...bad, { latency: { ...model, bytesPerMicrosecond: 0 } }]) {
    t.throws(() => directBackend(path, options), { code: 'INVALID_OPTION' });
  }
});
