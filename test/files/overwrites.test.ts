// The check that no other program has written over an open file: how often it runs, and that nothing gets past it.
import { copyFileSync } from 'node:fs';
import test from 'ava';
import { fileBackend, openDatabase } from 'aulid';
import { countBlocks } from 'aulid/testkit';
import { fresh } from './support.ts';

const SIZE = 20_000;

/** A closed file, and a copy of it from before every value was changed from 1 to 2. Their pages are interchangeable. */
function fileAndOlderCopy() {
  const [path, older] = [fresh(), fresh()];
  let db = openDatabase(path, { pageSize: 512 });
  db.index('a').bulkLoad(Array.from({ length: SIZE }, (_, key) => [key, 1]));
  db.index('long', { values: 'bytes' }).put(1, new Uint8Array(10_000));
  db.close();
  copyFileSync(path, older);
  db = openDatabase(path);
  db.transaction(() => Array.from({ length: SIZE }, (_, key) => db.index('a').put(key, 2)));
  db.close();
  return { path, older };
}

const { path: sample, older } = fileAndOlderCopy();
function copyOfSample() {
  const path = fresh();
  copyFileSync(sample, path);
  return path;
}

for (const readOnly of [false, true]) {
  test(`a cold operation peeks once, and one on known pages never: readOnly ${readOnly}`, (t) => {
    const backend = countBlocks(fileBackend(copyOfSample()));
    using db = openDatabase(backend, { poolPages: 0, readOnly });
    const [index, long] = [db.index('a'), db.index('long')];
    const costOf = (action) => {
      const { reads, peeks } = backend.measure(action);
      return [reads, peeks];
    };
    t.deepEqual(
      costOf(() => index.get(10_000)),
      [2, 1],
    );
    t.deepEqual(
      costOf(() => index.get(10_000)),
      [2, 0],
    );
    t.deepEqual(costOf(() => index.getMany([1000, 3000, 19_000]))[1], 1);
    t.deepEqual(costOf(() => index.count({ gte: 4000, lt: 9000 }))[1], 1);
    // One for the leaf, and one for the 21 pages of its value.
    t.deepEqual(
      costOf(() => long.range({ limit: 1 }).next()),
      [22, 2],
    );
    t.deepEqual(Object.keys(backend.measure(() => {})), ['result', 'reads', 'writes', 'syncs', 'trace']);
  });
}

test('a writer never answers from pages of a file that was copied over its own', (t) => {
  const path = copyOfSample();
  const db = openDatabase(path);
  const index = db.index('a');
  const scan = index.range();
  t.deepEqual(scan.next().value, [0n, 2n]);
  copyFileSync(older, path);
  // The first try leaves the other file's leaf in the pool.
  for (const call of [() => index.get(15_000), () => index.get(15_000), () => scan.next(), () => db.close()])
    t.throws(call, { code: 'FILE_REPLACED' });
});

test('a reader answers from one file, also when the copy comes in the middle of an operation', (t) => {
  const path = copyOfSample();
  using db = openDatabase(path, { readOnly: true });
  const index = db.index('a');
  const keys = Array.from({ length: 200 }, (_, rank) => 100 * rank);
  let isCopied = false;
  Object.defineProperty(keys, 150, {
    get() {
      if (!isCopied) copyFileSync(older, path);
      isCopied = true;
      return 15_000;
    },
  });
  t.deepEqual(new Set(index.getMany(keys)), new Set([1n]));
});
