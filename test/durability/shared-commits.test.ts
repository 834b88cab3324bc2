import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import test from 'ava';
import { directBackend, faultBackend, fileBackend, memoryBackend, open, openDatabase } from 'aulid';
import { countBlocks, crashTestAsync } from 'aulid/testkit';

function scratch(t) {
  const folder = mkdtempSync(join(tmpdir(), 'aulid-shared-'));
  t.teardown(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** Each client stores a pair in `here`, and then moves it to `there`. */
async function moveAll(database, { clients, pairs, onMoved = () => {} }) {
  const [here, there] = [database.index('here'), database.index('there')];
  const client = async (id) => {
    for (let key = id; key < pairs; key += clients) {
      await database.transactionAsync(() => here.put(key, key));
      await database.transactionAsync(() => (there.put(key, here.get(key)), here.delete(key)));
      onMoved(key);
    }
  };
  await Promise.all(Array.from({ length: clients }, (_, id) => client(id)));
}

for (const backendAt of [fileBackend, directBackend]) {
  test(`50 clients share their syncs, across checkpoints: ${backendAt.name}`, async (t) => {
    const folder = scratch(t);
    const backend = countBlocks(backendAt(join(folder, 'a.aulid')));
    const database = openDatabase(backend, { checkpointPages: 16 });
    for (const name of ['here', 'there']) database.index(name);
    const { trace } = await backend.measureAsync(() => moveAll(database, { clients: 50, pairs: 1000 }));
    const syncsOf = (file) => trace.filter((step) => step.operation === 'sync' && step.file === file).length;
    t.true(syncsOf('data') > 0 && syncsOf('log') < 60, `${syncsOf('log')} syncs for 2,000 commits`);

    // Closing while a sync is under way and another commit gathers.
    const last = [database.transactionAsync(() => database.index('here').put(1, 1))];
    await setImmediate();
    await setImmediate();
    last.push(database.transactionAsync(() => database.index('here').put(2, 2)));
    database.close();
    await Promise.all(last);
    t.deepEqual(readdirSync(folder), ['a.aulid']);
    const reopened = openDatabase(backend, { readOnly: true });
    reopened.check();
    t.deepEqual([reopened.index('here').size, reopened.index('there').size], [2, 1000]);
    reopened.close();
  });
}

test('a throw undoes its own pairs, counts and indexes, beside a scan among duplicates', async (t) => {
  const database = openDatabase(memoryBackend());
  const index = database.index('main', { duplicates: true });
  for (const value of [1, 2, 3]) index.put(7, value);
  const scan = index.range();
  scan.next();
  const failing = () => {
    index.delete(7, 1);
    database.index('other').put(1, 1);
    throw new RangeError('abort');
  };
  const calls = [() => index.put(8, 8), failing, () => index.size].map((action) =>
    database.transactionAsync(action),
  );
  await t.throwsAsync(calls[1], { instanceOf: RangeError });
  t.is(await calls[2], 4);
  t.deepEqual([[...scan].map(([, value]) => value), database.names()], [[2n, 3n, 8n], ['main']]);
  database.check();
});

test('a call that saves the same counts and then throws takes nothing from the call before it', async (t) => {
  const backend = memoryBackend();
  const database = openDatabase(backend);
  const index = database.index('main');
  const kept = database.transactionAsync(() => index.put(2, 2));
  const undone = database.transactionAsync(() => {
    database.transaction(() => index.put(2, 3));
    throw new RangeError('abort');
  });
  await Promise.all([kept, t.throwsAsync(undone, { instanceOf: RangeError })]);
  database.close();
  t.deepEqual([...open(backend)], [[2n, 2n]]);
});

test("under 'off', a failed read in a shared commit never spoils the file", async (t) => {
  let failures = 0;
  for (let failing = 0; failing < 12; failing++) {
    const backend = faultBackend(memoryBackend(), { seed: 1 });
    const index = open(backend, { fileVersion: 2, durability: 'off', poolPages: 0 });
    index.put(0, 0);
    let reads = 0;
    backend.inject({ kind: 'io-error', when: ({ type }) => type === 'read' && reads++ === failing });
    const outcomes = await Promise.allSettled(
      [1, 2].map((key) => index.transactionAsync(() => index.put(key, key))),
    );
    reads = Infinity;
    const rejected = outcomes.filter(({ status }) => status === 'rejected').length;
    failures += rejected;
    index.close();
    t.is(open(backend).size, 3 - rejected);
  }
  t.true(failures > 0);
});

for (const fileVersion of [1, 2]) {
  test(`a failed sync takes back the counts of the callers behind it: version ${fileVersion}`, async (t) => {
    const backend = faultBackend(memoryBackend(), { seed: 1 });
    const index = open(backend, { fileVersion });
    const put = (key) =>
      t.throwsAsync(
        index.transactionAsync(() => index.put(key, key)),
        { code: 'IO' },
      );
    backend.inject({ kind: 'io-error', when: ({ type }) => type === 'sync' });
    const calls = [put(1)];
    await setImmediate();
    calls.push(put(2), put(3));
    t.is(index.size, 3);
    await calls[0];
    t.is(index.size, 1);
    await Promise.all(calls);
    index.check();
  });
}

test('what open returns shares commits too, and checkpoint() empties its log', async (t) => {
  const backend = countBlocks(memoryBackend());
  const index = open(backend, { poolPages: 0 });
  const puts = () => Promise.all([1, 2, 3].map((key) => index.transactionAsync(() => index.put(key, key))));
  await puts();
  t.is((await backend.measureAsync(puts)).syncs, 1);
  const filesOfLookup = () => backend.measure(() => index.get(1)).trace.map(({ file }) => file);
  t.deepEqual(filesOfLookup(), ['log']);
  index.checkpoint();
  t.deepEqual(filesOfLookup(), ['data']);
});

test('a power loss at any point loses no resolved commit and splits none', async (t) => {
  const moved = [];
  const isLong = process.env.AULID_LONG === '1';
  const report = await crashTestAsync({
    open: (backend) => openDatabase(backend, { pageSize: 512, checkpointPages: 8 }),
    workload: (database, acknowledge) =>
      moveAll(database, {
        clients: 5,
        pairs: isLong ? 1000 : 60,
        onMoved: (key) => (moved.push(key), acknowledge()),
      }),
    verify(database, { acknowledged }) {
      database.check();
      const [here, there] = [database.index('here'), database.index('there')];
      for (const key of moved.slice(0, acknowledged)) assert.equal(there.get(key), BigInt(key));
      for (const [key] of there.range()) assert.equal(here.has(key), false);
    },
    recoveryCrashes: isLong ? 3 : 0,
  });
  t.log(report);
  t.true(report.crashes > 300);
});

test('without WebAssembly, the same files are read and written', (t) => {
  const path = join(scratch(t), 'a.aulid');
  const written = openDatabase(path);
  written.index('main').put(1, 2);
  written.close();
  const script = `delete globalThis.WebAssembly;
    const database = library.openDatabase(${JSON.stringify(path)});
    database.index('main').put(3, database.index('main').get(1));
    database.close();`;
  const library = new URL('../../src/index.ts', import.meta.url);
  const source = `import * as library from ${JSON.stringify(library)}; ${script}`;
  execFileSync(process.execPath, ['--import=tsx', '--input-type=module', '-e', source]);
  const read = openDatabase(path, { readOnly: true });
  t.is(read.index('main').get(3), 2n);
  read.close();
});
