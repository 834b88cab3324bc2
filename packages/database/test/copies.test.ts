// backup, and readers that go on with a file of another kind.
import {
  chmodSync,
  copyFileSync,
  existsSync,
  readFileSync,
  renameSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import test from 'ava';
import { faultBackend, fileBackend, memoryBackend, open, openDatabase } from 'aulid';
import { filesBeside, fresh, pairsOf, run, sumOf, table, using } from '../../../test/files/support.ts';

const WRITERS = {
  'on a file': () => [fresh(), { durability: 'relaxed', checkpointPages: 4 }],
  'without a log': () => [fresh(), { durability: 'off' }],
  'in memory': () => [memoryBackend(), { checkpointPages: 4 }],
};

for (const [kind, setUp] of Object.entries(WRITERS)) {
  test.serial(`a backup holds one commit of all indexes, while writes go on: ${kind}`, async (t) => {
    const [source, options] = setUp();
    const database = openDatabase(source, { pageSize: 512, ...options });
    const [left, right] = ['left', 'right'].map((name) => database.index(name));
    for (const index of [left, right]) index.bulkLoad(Array.from({ length: 5000 }, (_, key) => [key, 1000]));
    database.index('names', { keys: 'string', values: 'json' }).put('ada', { long: 'x'.repeat(5000) });
    const transfer = () => {
      for (const key of [10, 2500, 4990]) {
        left.put(key, left.get(key) - 1n);
        right.put(key, right.get(key) + 1n);
      }
    };
    const copy = fresh('copy');
    const reports = [];
    let isDone = false;
    const backup = database.backup(copy, { onProgress: (progress) => reports.push(progress) });
    backup.finally(() => (isDone = true));
    t.false(existsSync(copy));
    for (let count = 0; !isDone && count < 900; count++) {
      database.transaction(transfer);
      database.checkpoint();
      await new Promise(setImmediate);
    }
    await backup;
    t.true(left.get(10) < 1000n);
    database.close();

    t.deepEqual(reports.at(-1), { pairs: 10_001, totalPairs: 10_001 });
    t.deepEqual(filesBeside(copy), ['copy']);
    const restored = openDatabase(copy);
    restored.check();
    t.deepEqual(restored.names(), ['left', 'names', 'right']);
    t.is(sumOf(restored.index('left')) + sumOf(restored.index('right')), 10_000_000n);
    if (kind === 'on a file') t.is(restored.index('left').get(10), 1000n);
    restored.close();
  });
}

test.serial('a backup keeps the version and the mode, and outlives the handle that began it', async (t) => {
  const path = table(fresh(), 7, { duplicates: true, structure: 'btree' });
  chmodSync(path, 0o600);
  const reader = open(path, { readOnly: true });
  const copy = fresh('copy');
  const expected = [reader.format, 1, pairsOf(reader)];
  const backup = reader.backup(pathToFileURL(copy));
  reader.close();
  await backup;
  t.deepEqual(
    using(copy, (index) => [index.format, index.format.fileVersion, pairsOf(index)]),
    expected,
  );
  t.is(statSync(copy).mode & 0o777, 0o600);
  await t.throwsAsync(reader.backup(fresh()), { code: 'CLOSED' });
});

test.serial("a backup knows the database's files after the working directory has changed", (t) => {
  const path = table(fresh(), 1);
  chmodSync(path, 0o600);
  const program = `process.chdir(${JSON.stringify(dirname(path))});
    const index = open(${JSON.stringify(basename(path))});
    process.chdir('..');
    index.backup(path + '.copy')
      .then(() => index.backup(path + '-wal', { overwrite: true }))
      .catch((error) => console.log(error.code))
      .finally(() => index.close());`;
  t.is(run(path, program), 'MISUSE');
  t.is(statSync(`${path}.copy`).mode & 0o777, 0o600);
});

test.serial("a backup replaces no database's log, and does not take its source for one", async (t) => {
  const [path, other] = [fresh('index-wal'), fresh()];
  const [index, holder] = [open(path), open(other)];
  for (const target of [`${other}-wal`, `${other}-lock`, path.replace(/-wal$/, '')])
    await t.throwsAsync(index.backup(target, { overwrite: true }), { code: 'MISUSE' });
  for (const each of [index, holder]) each.close();
});

test.serial('a backup of empty indexes lets the event loop turn', async (t) => {
  const database = openDatabase(memoryBackend());
  database.transaction(() => Array.from({ length: 40 }, (_, index) => database.index(`index ${index}`)));
  const path = fresh();
  const backup = database.backup(path);
  // It has got as far as its first pause.
  const [partial] = filesBeside(path);
  const pausedBytes = statSync(join(dirname(path), partial)).size;
  await backup;
  t.true(pausedBytes < statSync(path).size);
});

test.serial('a backup can pause within a leaf of long values, and among many indexes', async (t) => {
  const firstReportOf = async (fill) => {
    const database = openDatabase(memoryBackend());
    database.transaction(() => fill(database));
    const reports = [];
    await database.backup(fresh(), { onProgress: (progress) => reports.push(progress) });
    return reports[0];
  };
  const longValues = (database) => {
    const index = database.index('main', { values: 'bytes' });
    index.bulkLoad(Array.from({ length: 40 }, (_, key) => [key, new Uint8Array(100_000)]));
  };
  const manyIndexes = (database) => {
    for (let index = 0; index < 40; index++) database.index(`index ${index}`).put(1, 1);
  };
  t.deepEqual(await firstReportOf(longValues), { pairs: 15, totalPairs: 40 });
  t.deepEqual(await firstReportOf(manyIndexes), { pairs: 0, totalPairs: 40 });
});

test.serial('a backup overwrites nothing unasked, and a failed one leaves nothing', async (t) => {
  const path = table(fresh(), 1);
  const index = open(path);
  const copy = table(fresh('copy'), 2);
  const valueAt = (file) => using(file, (other) => other.get(0));
  await t.throwsAsync(index.backup(copy), { code: 'ALREADY_EXISTS' });
  const holder = open(copy);
  await t.throwsAsync(index.backup(copy, { overwrite: true }), { code: 'LOCKED' });
  holder.close();
  for (const own of [path, `${path}-wal`])
    await t.throwsAsync(index.backup(own, { overwrite: true }), { code: 'MISUSE' });
  await t.throwsAsync(index.backup(join(copy, '..', 'missing', 'copy')), { code: 'NOT_FOUND' });
  await t.throwsAsync(index.backup(dirname(copy), { overwrite: true }), { code: 'NOT_AN_INDEX' });
  await t.throwsAsync(index.backup(copy, { force: true }), { code: 'INVALID_OPTION' });
  const controller = new AbortController();
  const aborted = { overwrite: true, signal: controller.signal, onProgress: () => controller.abort() };
  await t.throwsAsync(index.backup(copy, aborted), { name: 'AbortError', any: true });
  t.deepEqual([valueAt(copy), filesBeside(copy)], [2n, ['copy']]);

  const late = fresh('late');
  await t.throwsAsync(index.backup(late, { onProgress: () => writeFileSync(late, 'mine') }), {
    code: 'ALREADY_EXISTS',
  });
  t.deepEqual([readFileSync(late, 'utf8'), filesBeside(late)], ['mine', ['late']]);

  const crashed = faultBackend(fileBackend(copy));
  open(crashed).put(0, 3);
  crashed.crash('kill');
  await index.backup(copy, { overwrite: true });
  t.deepEqual([filesBeside(copy), valueAt(copy)], [['copy'], 1n]);
  index.close();
});

test.serial(
  'a reader moves to a file of another version, page size or structure, if the types agree',
  (t) => {
    const path = table(fresh(), 0);
    const reader = open(path, { readOnly: true, poolPages: 0 });
    const uses = [
      () => reader.get(1500),
      () => reader.floor(5000)[1],
      () => reader.ceiling(3)[1],
      () => reader.getMany([7, 1500])[1],
      () => reader.range({ gte: 900 }).next().value[1],
      () => reader.columns({ reverse: true, limit: 1 }).next().value.values[0],
      () => (reader.check(), reader.last()[1]),
    ];
    const kinds = [
      { fileVersion: 2 },
      { fileVersion: 2, structure: 'btree' },
      { pageSize: 4096 },
      { structure: 'btree' },
    ];
    let value = 0n;
    for (const use of uses) {
      for (const kind of kinds) {
        const isRenamed = ++value % 3n === 0n;
        (isRenamed ? renameSync : copyFileSync)(table(fresh(), value, kind), path);
        if (isRenamed) reader.refresh();
        t.is(use(), value);
        t.like(reader.format, { structure: 'aulid', pageSize: 512, ...kind });
      }
    }
    renameSync(table(fresh(), 'text', { fileVersion: 2, values: 'string' }), path);
    t.throws(() => reader.refresh(), { code: 'NOT_FOUND', message: /other types/ });
    renameSync(table(fresh(), 1), path);
    reader.refresh();
    t.is(reader.get(0), 1n);
    reader.close();
  },
);
