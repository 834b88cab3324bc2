// backup and upgrade, and readers that go on with a file of another kind.
import assert from 'node:assert/strict';
import {
  chmodSync,
  copyFileSync,
  existsSync,
  readdirSync,
  readFileSync,
  renameSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import test from 'ava';
import { faultBackend, fileBackend, memoryBackend, open, openDatabase, salvage, upgrade } from 'aulid';
import { crashTest } from 'aulid/testkit';
import { folder, table, using } from './support.ts';

const LONG = process.env.AULID_LONG === '1';
const GOLDEN = fileURLToPath(new URL('../golden/v1', import.meta.url));

const fresh = (name = 'index') => join(folder(), name);
const filesBeside = (path) => readdirSync(dirname(path));
const pairsOf = (index) => [...index.range()];
const sumOf = (index) => pairsOf(index).reduce((sum, [, value]) => sum + value, 0n);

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

test.serial('each file of the first release upgrades with its pairs and its types, and only once', (t) => {
  for (const name of readdirSync(GOLDEN).filter((file) => file.endsWith('.aulid'))) {
    const path = fresh();
    for (const suffix of ['', '-wal'].filter((end) => existsSync(join(GOLDEN, name + end)))) {
      copyFileSync(join(GOLDEN, name + suffix), path + suffix);
    }
    const reader = open(path, { readOnly: true, poolPages: 0 });
    const [format, pairs] = [reader.format, pairsOf(reader)];
    t.true(upgrade(path));
    t.deepEqual(filesBeside(path), ['index']);
    reader.check();
    t.deepEqual(reader.format, { ...format, fileVersion: 2 });
    assert.deepEqual(pairsOf(reader), pairs);
    reader.close();
    t.false(using(path, () => upgrade(path)));
  }
});

test.serial('upgrade refuses what is missing, locked or damaged, and leaves it as it was', (t) => {
  const missing = fresh();
  t.throws(() => upgrade(missing), { code: 'NOT_FOUND' });
  t.deepEqual(filesBeside(missing), []);
  const path = table(fresh(), 1);
  using(path, () => t.throws(() => upgrade(path, { lockTimeout: 5 }), { code: 'LOCKED' }));
  const bytes = readFileSync(path);
  bytes[20 * 512 + 100] ^= 1;
  writeFileSync(path, bytes);
  t.throws(() => upgrade(path), { code: 'CORRUPT' });
  t.deepEqual([filesBeside(path), readFileSync(path).equals(bytes)], [['index'], true]);
});

const PAIRS = Array.from({ length: LONG ? 5000 : 120 }, (_, key) => [BigInt(key * key), BigInt(key)]);

function version1(backend) {
  using(backend, (index) => index.bulkLoad(PAIRS), { pageSize: 512 });
  return backend;
}

/** Returns the version that a reader finds. The writer must find the same. */
function assertWhole(backend) {
  const [seen, written] = [true, false].map((readOnly) =>
    using(
      backend,
      (index) => (index.check(), assert.deepEqual(pairsOf(index), PAIRS), index.format.fileVersion),
      { readOnly },
    ),
  );
  assert.equal(written, seen);
  return seen;
}

test.serial('an upgrade is all or nothing, under a crash at any point of it or of its recovery', (t) => {
  const versions = new Set();
  const report = crashTest({
    open(backend) {
      let seen;
      try {
        seen = using(backend, (index) => [index.format.fileVersion, pairsOf(index)], { readOnly: true });
      } catch (error) {
        if (!['NOT_FOUND', 'NOT_AN_INDEX'].includes(error.code)) throw error;
      }
      open(backend, { pageSize: 512 }).close();
      return { backend, seen, close() {} };
    },
    workload({ backend }, acknowledge) {
      using(backend, (index) => (index.bulkLoad(PAIRS), acknowledge()));
      upgrade(backend);
      acknowledge();
      using(backend, (index) => index.put(PAIRS[1][0], PAIRS[1][1]));
    },
    verify({ backend, seen }, { acknowledged }) {
      if (acknowledged === 0) return;
      const version = assertWhole(backend);
      assert.deepEqual(seen?.[1], PAIRS);
      assert.ok(version >= acknowledged);
      if (acknowledged === 1) versions.add(`${seen[0]} then ${version}`);
    },
    recoveryCrashes: LONG ? Infinity : 2,
  });
  t.deepEqual([...versions].sort(), ['1 then 1', '1 then 2', '2 then 2']);
  t.true(report.recoveryCrashes > 100);
});

test.serial('an upgrade survives the failure of any call, and can be run again', (t) => {
  for (const persistent of [false, true]) {
    for (let at = 1, hasStruck = true; hasStruck; at++) {
      const backend = faultBackend(version1(memoryBackend()), { seed: at });
      backend.inject({ kind: 'io-error', at, persistent });
      try {
        upgrade(backend);
      } catch (error) {
        t.is(error.code, 'IO');
      }
      hasStruck = backend.strikes > 0;
      backend.crash(at % 2 ? 'kill' : 'garble');
      backend.heal();
      t.is(using(backend, pairsOf, { readOnly: true }).length, PAIRS.length);
      upgrade(backend);
      t.deepEqual([assertWhole(backend), backend.contents('log')], [2, undefined]);
    }
  }
});

test.serial('readers go on through an upgrade that is interrupted and finished, on any backend', (t) => {
  for (const inner of [memoryBackend(), fileBackend(fresh())]) {
    const backend = faultBackend(version1(inner));
    const early = open(inner, { readOnly: true, poolPages: 0 });
    backend.inject({
      kind: 'kill',
      when: ({ type, file, offset }) => type === 'write' && file === 'data' && offset === 512,
    });
    t.throws(() => upgrade(backend), { code: 'IO' });
    backend.heal();
    const rescued = memoryBackend();
    t.like(salvage(inner, rescued), { indexes: [{ pairs: PAIRS.length, lost: [] }], damagedPages: [] });
    t.throws(() => salvage(inner, rescued), { code: 'ALREADY_EXISTS' });
    t.is(assertWhole(rescued), 2);
    const staged = open(inner, { readOnly: true, poolPages: 0 });
    for (const reader of [early, staged]) assert.deepEqual(pairsOf(reader), PAIRS);
    t.is(staged.format.fileVersion, 2);
    using(backend, (index) => index.put(2, 2));
    t.is(early.get(4), 2n);
    for (const reader of [early, staged]) {
      reader.refresh();
      t.deepEqual([reader.get(2), reader.format.fileVersion], [2n, 2]);
      reader.close();
    }
  }
});

test.serial('a staged upgrade is not copied over another file that has taken the name', (t) => {
  const path = fresh();
  const backend = faultBackend(version1(fileBackend(path)));
  backend.inject({ kind: 'kill', when: ({ type, file }) => type === 'write' && file === 'data' });
  t.throws(() => upgrade(backend), { code: 'IO' });
  renameSync(table(fresh(), 9), path);
  t.is(using(path, sumOf), 18_000n);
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
