// Shared handles on one thread, where the order of their steps can be chosen.
import { AsyncLocalStorage } from 'node:async_hooks';
import { linkSync, readdirSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import test from 'ava';
import { faultBackend, fileBackend, memoryBackend, open, openDatabase, upgrade } from 'aulid';
import { countBlocks } from 'aulid/testkit';
import { Random } from '@aulid/backends';
import { fresh } from '../files/support.ts';

const share = (backend, options = {}) => openDatabase(backend, { shared: true, pageSize: 512, ...options });
const counts = ({ writes, syncs }) => ({ writes, syncs });
const BACKENDS = { memory: () => memoryBackend(), file: () => fileBackend(fresh()) };

for (const [name, makeBackend] of Object.entries(BACKENDS)) {
  test(`handles that write, roll back, compact and reopen in a random order agree with a model: ${name}`, async (t) => {
    for (let seed = 0; seed < (process.env.AULID_LONG === '1' ? 300 : 3); seed++) {
      const random = new Random(seed);
      const backend = makeBackend();
      const openOne = () =>
        share(backend, {
          poolPages: [0, 6, 1000][random.below(3)],
          checkpointPages: [4, 60, 1000][random.below(3)],
          durability: random.chance(0.8) ? 'relaxed' : 'full',
        });
      const tableOf = (db) => db.index('table', { values: 'string' });
      const handles = [openOne(), openOne(), openOne()];
      let model = new Map();
      const sorted = (map) => [...map].sort(([left], [right]) => Number(left - right));
      const snapshots = [];
      const change = (table, map) => {
        const key = BigInt(random.below(400));
        if (random.chance(0.03)) {
          table.deleteRange({ gte: key, lt: key + 80n });
          for (let gone = key; gone < key + 80n; gone++) map.delete(gone);
        } else {
          map.set(key, `${key}:${random.below(1000)}`.padEnd(random.chance(0.1) ? 1500 : 20));
          table.put(key, map.get(key));
        }
      };
      for (let step = 0; step < 150; step++) {
        const at = random.below(handles.length);
        const db = handles[at];
        const table = tableOf(db);
        const choice = random.below(100);
        if (choice < 35) {
          change(table, model);
        } else if (choice < 65) {
          const next = new Map(model);
          const fails = random.chance(0.3);
          const action = () => {
            for (let left = random.below(60); left > 0; left--) change(table, next);
            if (fails) throw new RangeError();
          };
          const run = async () => (random.chance(0.5) ? db.transaction(action) : db.transactionAsync(action));
          if (fails) await t.throwsAsync(run, { instanceOf: RangeError });
          else model = (await run(), next);
        } else if (choice < 68) {
          db.compact();
        } else if (choice < 72) {
          db.checkpoint();
        } else if (choice < 77) {
          db.close();
          handles[at] = openOne();
        } else if (choice < 82) {
          snapshots.push({ db, view: db.snapshot(), pairs: sorted(model) });
        } else {
          t.deepEqual([...table], sorted(model));
        }
      }
      for (const { db, view, pairs } of snapshots)
        if (handles.includes(db)) t.deepEqual([...view.index('table')], pairs, `seed ${seed}`);
      for (const db of handles) db.check();
      for (const db of handles) db.close();
      t.is(backend.open('log', 'read'), undefined);
      const db = openDatabase(backend);
      db.check();
      t.deepEqual([...tableOf(db)], sorted(model));
      db.close();
    }
  });
}

test('a commit costs one write and one sync, and joining and leaving cost neither', (t) => {
  const backend = countBlocks(memoryBackend());
  const first = share(backend);
  const index = first.index('main');
  index.put(1, 1);
  const joined = backend.measure(() => share(backend));
  t.deepEqual(counts(joined), { writes: 0, syncs: 0 });
  const other = joined.result.index('main');
  other.put(2, 2);
  t.deepEqual(counts(backend.measure(() => index.put(3, 3))), { writes: 1, syncs: 1 });
  t.deepEqual(counts(backend.measure(() => other.put(4, 4))), { writes: 1, syncs: 1 });
  t.deepEqual(counts(backend.measure(() => first.transaction(() => index.get(4)))), { writes: 0, syncs: 0 });
  t.deepEqual(counts(backend.measure(() => joined.result.close())), { writes: 0, syncs: 0 });
});

test('a transaction that only read is acknowledged once what it read is durable', (t) => {
  const backend = countBlocks(memoryBackend());
  const [hasty, careful] = [share(backend, { durability: 'relaxed' }), share(backend)];
  hasty.index('main').put(1, 1);
  const read = () => counts(backend.measure(() => careful.transaction(() => careful.index('main').get(1))));
  t.deepEqual(
    [read(), read()],
    [1, 0].map((syncs) => ({ writes: 0, syncs })),
  );
});

test('waiting callers share a turn and a sync, run once, and fail alone', async (t) => {
  const backend = countBlocks(memoryBackend());
  const db = share(backend);
  const index = db.index('main');
  index.put(100, 0);
  const runs = [];
  const call = (key) =>
    db.transactionAsync(() => {
      runs.push(key);
      index.put(key, key);
      if (key % 3 === 0) throw new RangeError();
      return key;
    });
  const measured = await backend.measureAsync(() => Promise.allSettled([0, 1, 2, 3, 4].map(call)));
  t.deepEqual(
    measured.result.map(({ value }) => value),
    [undefined, 1, 2, undefined, 4],
  );
  t.is(measured.syncs, 1);
  t.deepEqual(runs, [0, 1, 2, 3, 4]);
  t.deepEqual([...index.keys()], [1n, 2n, 4n, 100n]);
});

test("a callback that has waited sees its own caller's AsyncLocalStorage", async (t) => {
  const [db, storage] = [share(memoryBackend()), new AsyncLocalStorage()];
  const call = (request) => storage.run(request, () => db.transactionAsync(() => storage.getStore()));
  t.deepEqual(await Promise.all([1, 2].map(call)), [1, 2]);
});

test('a blocking write comes after the callers that wait, and so does close', async (t) => {
  const backend = memoryBackend();
  const db = share(backend);
  const index = db.index('main');
  const waiting = [db.transactionAsync(() => (index.put(1, 1), index.put(2, 1)))];
  index.put(1, 2);
  waiting.push(db.transactionAsync(() => index.put(3, 3)));
  await setImmediate();
  waiting.push(db.transactionAsync(() => index.put(4, 4)));
  db.close();
  await Promise.all(waiting);
  t.deepEqual([...open(backend).range()].flat().map(Number), [1, 2, 2, 1, 3, 3, 4, 4]);
});

test('two handles that create one index get the same one, and a dropped one stays gone', (t) => {
  const backend = memoryBackend();
  const [first, second] = [share(backend), share(backend)];
  const index = first.index('jobs');
  second.index('jobs').put(1, 1);
  t.is(index.get(1), 1n);
  second.drop('jobs');
  second.index('jobs');
  t.throws(() => index.put(2, 2), { code: 'NOT_FOUND' });
});

test('a second handle cannot wait for a turn that its own thread holds', (t) => {
  const path = fresh();
  const [first, second] = [share(path), share(path)];
  const index = second.index('main');
  first.transaction(() => t.throws(() => index.put(1, 1), { code: 'LOCKED', message: /on this thread/ }));
  index.put(1, 1);
  first.close();
  second.close();
  t.deepEqual(readdirSync(dirname(path)), ['index']);
});

for (const [name, makeBackend] of Object.entries(BACKENDS)) {
  test(`shared and ordinary writers keep each other out: ${name}`, (t) => {
    const backend = makeBackend();
    const ordinary = openDatabase(backend, { pageSize: 512 });
    t.throws(() => share(backend, { lockTimeout: 0 }), { code: 'LOCKED' });
    ordinary.close();
    const [first, second] = [share(backend), share(backend)];
    first.close();
    t.throws(() => openDatabase(backend), { code: 'LOCKED' });
    second.close();
    openDatabase(backend).close();
  });
}

test('version 1 and a file without a log cannot be shared', (t) => {
  const backend = memoryBackend();
  t.throws(() => share(backend, { durability: 'off' }), { code: 'INVALID_OPTION' });
  t.throws(() => open(backend, { shared: true, fileVersion: 1 }), { code: 'INVALID_OPTION' });
  open(backend).close();
  t.throws(() => open(backend, { shared: true }), { code: 'UNSUPPORTED_VERSION', message: /upgrade/ });
  upgrade(backend);
  t.is(open(backend, { shared: true }).format.fileVersion, 2);
});

test('a commit whose sync failed is written again before another is acknowledged on top of it', (t) => {
  const disk = faultBackend(memoryBackend());
  const [first, second] = [share(disk), share(disk)];
  const [mine, theirs] = [first.index('main'), second.index('main')];
  disk.inject({ kind: 'io-error', when: ({ type }) => type === 'sync' });
  t.throws(() => mine.put(1, 1), { code: 'IO' });
  disk.heal();
  t.throws(() => mine.put(3, 3), { code: 'IO', message: /resume/ });
  theirs.put(2, theirs.get(1));
  first.resume();
  mine.put(3, 3);
  disk.crash('lose-all');
  disk.heal();
  t.deepEqual([...share(disk).index('main')].flat().map(Number), [1, 1, 2, 1, 3, 3]);
});

test('handles refuse to write once their files have been tampered with, and lose no commit', (t) => {
  const TAMPERINGS = {
    FILE_REPLACED: [
      (path) => rmSync(`${path}-wal`),
      (path) => rmSync(`${path}-writers`, { recursive: true }),
    ],
    LOCKED: [(path) => linkSync(path, `${path}.twin`)],
  };
  for (const [code, tamperings] of Object.entries(TAMPERINGS)) {
    for (const tamper of tamperings) {
      const path = fresh();
      const db = share(path);
      db.index('main').put(1, 1);
      tamper(path);
      t.throws(() => db.checkpoint(), { code });
      t.throws(() => db.index('main').put(2, 2), { code });
      t.deepEqual([...openDatabase(path, { readOnly: true }).index('main')], [[1n, 1n]]);
    }
  }
});

test("a scan goes on across another handle's commits and checkpoints", (t) => {
  for (const method of ['range', 'columns']) {
    const backend = memoryBackend();
    const [db, other] = [share(backend, { poolPages: 4 }), share(backend, { checkpointPages: 1 })];
    const [mine, theirs] = [db, other].map((each) => each.index('main', { values: 'string' }));
    mine.bulkLoad(Array.from({ length: 100 }, (_, key) => [2 * key, 'old'.repeat(400)]));
    const seen = [];
    for (const step of mine[method](method === 'columns' ? { batchSize: 1 } : {})) {
      const key = step.keys?.[0] ?? step[0];
      seen.push(Number(key));
      other.transaction(() => [theirs.delete(key), theirs.delete(key + 2n), theirs.put(key + 1000n, 'new')]);
      if (key >= 196n) break;
    }
    t.deepEqual(
      seen,
      Array.from({ length: 50 }, (_, at) => 4 * at),
    );
  }
});

test('a scan within a run of duplicates neither skips nor repeats when another handle changes the run', (t) => {
  for (let seed = 0; seed < 20; seed++) {
    const random = new Random(seed);
    const backend = memoryBackend();
    const [mine, theirs] = [0, 1].map(() => share(backend).index('main', { duplicates: true }));
    const reverse = seed % 2 === 1;
    const pairs = Array.from({ length: 240 }, (_, at) => [Math.floor(at / 80), at]);
    mine.bulkLoad(pairs);
    const [seen, deleted] = [[], new Set()];
    for (const [, value] of mine.range({ reverse })) {
      if (value >= 1000n) continue;
      t.false(deleted.has(Number(value)));
      seen.push(Number(value));
      const writer = random.chance(0.8) ? theirs : mine;
      const [key, victim] = pairs[random.chance(0.5) ? Number(value) : random.below(240)];
      if (random.chance(0.5) && writer.delete(key, victim)) deleted.add(victim);
      if (random.chance(0.2)) writer.put(key, 1000 + seen.length);
    }
    const order = pairs
      .map(([, value]) => value)
      .filter((value) => !deleted.has(value) || seen.includes(value));
    t.deepEqual(seen, reverse ? order.reverse() : order, `seed ${seed}`);
  }
});

test('an index that another handle renames there and back has what was written under the other name', (t) => {
  for (const options of [{}, { keys: 'string' }, { tuning: 'one-read' }]) {
    const keyOf = (number) => (options.keys ? String(number).padStart(9, '0') : number);
    const backend = memoryBackend();
    const [db, other] = [share(backend), share(backend)];
    other.index('blue', options).bulkLoad(Array.from({ length: 3000 }, (_, at) => [keyOf(at * 1000), 1]));
    const written = [];
    db.index('blue');
    for (const [round, from, to] of [
      [1, 'blue', 'green'],
      [2, 'green', 'blue'],
      [3, 'blue', 'green'],
    ]) {
      other.rename(from, to);
      const index = db.index(to);
      t.is(index.getMany(written).indexOf(undefined), -1);
      const keys = Array.from({ length: 2000 }, (_, at) => keyOf(at * 10 + round));
      db.transaction(() => keys.forEach((key) => index.put(key, 2)));
      written.push(...keys);
    }
    other.check();
  }
});
