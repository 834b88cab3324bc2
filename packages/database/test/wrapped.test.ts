// Databases on a backend that changes their bytes, and backups to backends.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import test from 'ava';
import { faultBackend, fileBackend, memoryBackend, open, upgrade, wrapBackend } from 'aulid';
import { fresh } from '../../../test/files/support.ts';

const LONG = process.env.AULID_LONG === '1';
const flip = (sector, { offset }) => sector.map((byte) => byte ^ (1 + ((offset / 512) % 255)));
const scrambled = (path) => wrapBackend(fileBackend(path), { encode: flip, decode: flip });
const secrets = (count, word = 'old') =>
  Array.from({ length: count }, (_, key) => [BigInt(key), `SECRET ${word} ${key}`.padEnd(90, '.')]);

/** `look` asserts that no file near `path` holds a plain value, and `seen` has the kinds of file that it has read. */
function searching(t, path) {
  const seen = new Set();
  function look() {
    for (const name of readdirSync(dirname(path), { recursive: true })) {
      const file = join(dirname(path), name);
      if (!statSync(file).isFile() || statSync(file).size === 0) continue;
      seen.add(name.replace(/.*(saved|-wal|copy).*/, '$1'));
      t.false(readFileSync(file).includes('SECRET'), name);
    }
  }
  return { look, seen };
}

test('no file holds a plain value while shared handles write past their snapshots', async (t) => {
  const path = fresh();
  const { look, seen } = searching(t, path);
  const options = { shared: true, values: 'string', pageSize: 1024, poolPages: 4 };
  const handles = [open(scrambled(path), options), open(scrambled(path), options)];
  const words = ['old', 'new', 'newer'];
  const snapshots = [];
  for (const [turn, word] of words.entries()) {
    const handle = handles[turn % 2];
    await handle.transactionAsync(() => secrets(300, word).forEach((pair) => handle.put(...pair)));
    snapshots.push(handles[1 - (turn % 2)].snapshot());
    look();
    handle.checkpoint();
    look();
  }
  await handles[0].backup(scrambled(`${path}.copy`), { onProgress: look });
  t.deepEqual(
    snapshots.map((snapshot) => [...snapshot.index('main')]),
    words.map((word) => secrets(300, word)),
  );
  for (const handle of handles) handle.close();
  look();
  t.true(
    ['saved', '-wal', 'copy'].every((name) => seen.has(name)),
    [...seen].join(),
  );
});

test('no file ever holds a plain value, during a long read, an upgrade and a backup', async (t) => {
  const path = fresh();
  const { look, seen } = searching(t, path);
  const overtakeScan = () => {
    const writer = open(scrambled(path), { poolPages: 4 });
    const reader = open(scrambled(path), { readOnly: true, poolPages: 0 });
    writer.transaction(() => secrets(300).forEach((pair) => writer.put(...pair)));
    reader.refresh();
    const scan = reader.range();
    const first = scan.next().value;
    for (const word of ['new', 'newer']) {
      writer.transaction(() => secrets(300, word).forEach((pair) => writer.put(...pair)));
      writer.checkpoint();
      look();
    }
    t.deepEqual([first, ...scan], secrets(300));
    reader.close();
    return writer;
  };

  open(scrambled(path), { values: 'string', pageSize: 1024 }).close();
  overtakeScan().close();
  t.true(upgrade(scrambled(path), { onProgress: look }));
  const writer = overtakeScan();
  await writer.backup(scrambled(`${path}.copy`), { onProgress: look });
  look();
  t.true(['saved', '-wal', 'copy'].every((name) => seen.has(name)));

  const plain = fresh();
  await writer.backup(plain);
  writer.close();
  for (const source of [scrambled(`${path}.copy`), plain]) {
    const copy = open(source);
    copy.check();
    t.deepEqual([...copy], secrets(300, 'newer'));
    copy.close();
  }
});

function filled(backend, count, options) {
  const index = open(backend, { values: 'string', pageSize: 512, ...options });
  index.transaction(() => secrets(count).forEach((pair) => index.put(...pair)));
  return index;
}

test('a backup refuses a backend that is taken, locked or its own, and an abort leaves what was there', async (t) => {
  const path = fresh();
  const index = filled(path, 50);
  const target = faultBackend(memoryBackend());
  const other = filled(target, 3);
  await t.throwsAsync(index.backup(target, { overwrite: true }), { code: 'LOCKED' });
  other.close();
  await t.throwsAsync(index.backup(target), { code: 'ALREADY_EXISTS' });
  for (const own of [path, `${path}-wal`])
    await t.throwsAsync(index.backup(scrambled(own), { overwrite: true }), { code: 'MISUSE' });

  for (const backend of [target, faultBackend(memoryBackend())]) {
    const before = backend.contents('data');
    const controller = new AbortController();
    const options = { overwrite: true, signal: controller.signal, onProgress: () => controller.abort() };
    await t.throwsAsync(index.backup(backend, options), { name: 'AbortError', any: true });
    t.deepEqual(backend.contents('data'), before);
    await index.backup(backend, { overwrite: true });
    t.deepEqual([...open(backend)], secrets(50));
  }
  index.close();
});

for (const fileVersion of [1, 2]) {
  for (const overwrite of LONG ? [false, true] : [fileVersion === 2]) {
    const title = `version ${fileVersion}, ${overwrite ? 'over a database that crashed' : 'on an empty one'}`;
    test(`a backup to a backend that fails or crashes anywhere is whole or is refused: ${title}`, async (t) => {
      const index = filled(memoryBackend(), 40, { fileVersion });
      const outcomes = new Set();
      for (const kind of ['io-error', 'kill', 'lose-all', 'lose-some', 'tear']) {
        for (let at = 1, isDone = false; !isDone; at++) {
          const target = faultBackend(memoryBackend(), { seed: at });
          if (overwrite) filled(target, 3, { fileVersion });
          target.crash('kill');
          target.heal();
          target.inject({ kind, at });
          await index.backup(target, { overwrite }).then(
            () => (isDone = true),
            (error) => t.is(error.code, 'IO'),
          );
          target.crash('lose-all');
          target.heal();
          try {
            const copy = open(target, { readOnly: true });
            copy.check();
            t.deepEqual([...copy], secrets(overwrite && !isDone && copy.size === 3 ? 3 : 40));
            outcomes.add(copy.size);
          } catch (error) {
            t.true(
              !isDone && ['NOT_FOUND', 'NOT_AN_INDEX'].includes(error.code),
              `${kind} at ${at}: ${error}`,
            );
            outcomes.add('refused');
          }
        }
      }
      t.deepEqual([...outcomes].sort(), overwrite ? [3, 40, 'refused'] : [40, 'refused']);
    });
  }
}
