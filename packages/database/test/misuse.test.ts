import { randomUUID } from 'node:crypto';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import test from 'ava';
import { memoryBackend, open, openDatabase } from 'aulid';
import { openStore } from 'aulid/pager';
import { readFile } from '@aulid/backends';
import { keysOf, load, refusal, sequence } from '../../../test/index/support.ts';

test('an option that is a getter of a class is checked like any other', (t) => {
  const behindGetter = (name, value) => Object.create(Object.defineProperty({}, name, { get: () => value }));
  const database = openDatabase(memoryBackend());
  const index = database.index('main');
  t.throws(() => index.range(behindGetter('limit', -1)), refusal('INVALID_OPTION', /limit/));
  t.throws(
    () => database.index('main', behindGetter('keys', 'string')),
    refusal('INVALID_OPTION', /created with/),
  );
  t.deepEqual([...index.range(behindGetter('limit', 1))], []);
});

test('a bad option is named, and creates nothing', (t) => {
  const backend = memoryBackend();
  for (const [options, message] of [
    [{ poolpages: 1 }, /poolpages/],
    [{ keys: 'text' }, /keys must be one of/],
    [{ keys: [] }, /keys must be one of/],
    [{ keys: 'string', fileVersion: 1 }, /version 1 cannot hold/],
    [{ keys: 'string', tuning: 'paper' }, /64-bit keys/],
    [{ pageSize: 1000 }, /pageSize/],
    [{ tuning: 'fast' }, /tuning/],
    [{ tuning: { fence: true } }, /fence/],
    [{ tuning: { alpha: 2 } }, /alpha/],
    [{ tuning: { beta: 0.5 } }, /beta/],
    [{ structure: 'btree', tuning: 'paper' }, /B\+-tree has none/],
    [null, /object of options/],
  ]) {
    t.throws(() => open(backend, options), refusal('INVALID_OPTION', message));
  }
  t.is(backend.open('data', 'read'), undefined);
});

test('reopening needs no options, takes matching ones, and refuses others', (t) => {
  const backend = memoryBackend();
  const created = open(backend, {
    tuning: 'paper',
    keys: 'date',
    values: 'json',
    duplicates: true,
    pageSize: 512,
  });
  const { format } = created;
  created.close();
  const bytes = readFile(backend, 'data');
  for (const options of [
    { structure: 'btree' },
    { tuning: 'default' },
    { keys: 'int64' },
    { values: 'bytes' },
    { duplicates: false },
    { pageSize: 4096 },
  ]) {
    t.throws(
      () => open(backend, options),
      refusal('INVALID_OPTION', new RegExp(`^${Object.keys(options)} is`)),
    );
  }
  t.deepEqual(readFile(backend, 'data'), bytes);
  for (const options of [undefined, format, { tuning: 'paper', keys: undefined }]) {
    using index = open(backend, options);
    t.deepEqual(index.format, format);
  }
});

test('a store that holds something else is refused', (t) => {
  for (const schema of ['a queue', '{}', '[]', '{"structure":"trie"}']) {
    const backend = memoryBackend();
    openStore(backend, { schema }).close();
    t.throws(() => open(backend), refusal('NOT_AN_INDEX'));
  }
});

test('clear refuses any argument, and deletes nothing', (t) => {
  for (const index of [open(memoryBackend()), openDatabase(memoryBackend()).index('a')]) {
    index.put(5, 5);
    for (const bounds of [{ lt: 2 }, {}, 2, undefined])
      t.throws(() => index.clear(bounds), refusal('INVALID_OPTION', /deleteRange/));
    t.is(index.size, 1);
  }
});

test('a URL in place of a path is named as that, without its query', (t) => {
  const url = 'https://example.com/a.aulid?sig=SECRET';
  for (const readOnly of [false, true]) {
    for (const source of [url, new URL(url), 's3://bucket/a.aulid?sig=SECRET']) {
      const error = t.throws(
        () => openDatabase(source, { readOnly }),
        refusal('INVALID_OPTION', /openRemote/),
      );
      t.notRegex(error.message, /SECRET/);
    }
    t.throws(() => open('file:///a.aulid', { readOnly }), refusal('INVALID_OPTION', /new URL/));
  }
});

test('a backup within a transaction is refused by its own name', async (t) => {
  const database = openDatabase(memoryBackend());
  const [backup] = database.transaction(() => [database.backup(join(tmpdir(), `aulid-${randomUUID()}`))]);
  await t.throwsAsync(backup, refusal('MISUSE', /^backup cannot be called within a transaction/));
});

test("a method's bad option is named", (t) => {
  const index = open(memoryBackend());
  t.throws(() => index.range({ from: 1 }), refusal('INVALID_OPTION', /from/));
  t.throws(() => index.range({ limit: -1 }), refusal('INVALID_OPTION', /limit/));
  t.throws(() => index.columns({ batchSize: 0 }), refusal('INVALID_OPTION', /batchSize/));
  t.throws(() => index.deleteRange(), refusal('INVALID_OPTION'));
  for (const bounds of [new Date(0), new Map([['lt', 1]]), new Uint8Array(0), null])
    t.throws(() => index.deleteRange(bounds), refusal('INVALID_OPTION', /object of options/));
  t.throws(() => index.deleteRange({ limit: 1 }), refusal('INVALID_OPTION', /limit/));
  t.throws(() => index.bulkLoad([], { fill: 0 }), refusal('INVALID_OPTION', /fill/));
  t.throws(() => index.compact({ fill: 1.1 }), refusal('INVALID_OPTION', /fill/));
});

for (const [durability, fileVersion] of [
  ['full', 1],
  ['off', 1],
  ['full', 2],
  ['off', 2],
]) {
  test(`a refused bulk load changes nothing, under durability '${durability}' in version ${fileVersion}`, (t) => {
    const index = open(memoryBackend(), { durability, fileVersion, pageSize: 512, poolPages: 0 });
    const empty = index.stats();
    const keys = sequence(100_000, (at) => at);
    function* usingTheIndex() {
      yield [1, index.size];
    }
    t.throws(() => load(index, [...keys, 5n]), refusal('UNSORTED_INPUT', /index 100000 is less/));
    t.throws(() => load(index, [1n, 1n]), refusal('UNSORTED_INPUT', /duplicates/));
    t.throws(() => index.bulkLoad({ keys: [1n], values: [1n] }), refusal('INVALID_KEY', /BigUint64Array/));
    t.throws(
      () => index.bulkLoad({ keys: BigUint64Array.of(1n), values: [] }),
      refusal('INVALID_VALUE', /0 values/),
    );
    t.throws(() => index.bulkLoad({ keys: BigUint64Array.of(1n), values: 'a' }), refusal('INVALID_VALUE'));
    for (const input of [undefined, {}, [1], [[1]], usingTheIndex()]) {
      t.throws(() => index.bulkLoad(input), refusal('MISUSE'));
    }
    t.deepEqual(index.stats(), empty);
    index.check();
    load(index, keys);
    t.throws(() => load(index, [1n]), refusal('MISUSE', /empty index/));
  });

  test(`a transaction rolls back on a throw, and a nested one alone, under durability '${durability}' in version ${fileVersion}`, (t) => {
    const index = open(memoryBackend(), { durability, fileVersion });
    const failing = (key) => () => {
      index.put(key, 0);
      throw new RangeError('undo');
    };
    t.throws(() => index.transaction(failing(1)), { instanceOf: RangeError });
    const result = index.transaction(() => {
      t.throws(
        () =>
          index.bulkLoad([
            [9, 0],
            [8, 0],
          ]),
        refusal('UNSORTED_INPUT'),
      );
      index.put(2, 0);
      t.throws(() => index.transaction(failing(3)), { instanceOf: RangeError });
      t.throws(() => index.put(-1, 0), refusal('INVALID_KEY'));
      return index.transaction(() => index.put(4, 0) ?? 'done');
    });
    t.deepEqual([result, keysOf(index.range())], ['done', [2n, 4n]]);
  });
}

for (const [duplicates, fileVersion] of [
  [false, 1],
  [true, 1],
  [true, 2],
]) {
  test(`an async transaction is refused, with duplicates: ${duplicates} in version ${fileVersion}`, (t) => {
    const index = open(memoryBackend(), { duplicates, fileVersion });
    t.throws(() => index.transaction(async () => index.put(1, 1)), refusal('MISUSE', /synchronous/));
    t.throws(
      () => index.transaction(() => Promise.resolve(index.put(1, 1))),
      refusal('MISUSE', /synchronous/),
    );
    t.is(index.size, 0);
  });
}

const WRITES = [
  (index) => index.put(1, 1),
  (index) => index.delete(1),
  (index) => index.deleteRange({}),
  (index) => index.bulkLoad([]),
  (index) => index.clear(),
  (index) => index.compact(),
];

for (const fileVersion of [1, 2]) {
  test(`a read-only index refuses writes: version ${fileVersion}`, (t) => {
    const backend = memoryBackend();
    open(backend, { fileVersion }).close();
    const index = open(backend, { readOnly: true });
    for (const write of WRITES) t.throws(() => write(index), refusal('READ_ONLY'));
  });

  test(`a closed index refuses all but close: version ${fileVersion}`, (t) => {
    const index = open(memoryBackend(), { fileVersion });
    index.close();
    index.close();
    for (const write of WRITES) t.throws(() => write(index), refusal('CLOSED'));
    for (const method of ['get', 'has', 'floor', 'getAll', 'explain'])
      t.throws(() => index[method](1), refusal('CLOSED'));
    for (const method of [
      'range',
      'first',
      'stats',
      'check',
      'sync',
      'refresh',
      'count',
      'keys',
      'checkpoint',
    ])
      t.throws(() => index[method](), refusal('CLOSED'));
    t.throws(() => index.getMany([1]), refusal('CLOSED'));
    t.throws(() => index.size, refusal('CLOSED'));
  });
}
