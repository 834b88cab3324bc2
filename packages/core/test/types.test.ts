import test from 'ava';
import { memoryBackend, open } from 'aulid';
import { keysOf, MAX_KEY, refusal, sequence, shuffled } from '../../../test/index/support.ts';

const create = (options) => open(memoryBackend(), options);
const date = (milliseconds) => new Date(milliseconds);

const KEYS = {
  uint64: {
    Column: BigUint64Array,
    valid: [0n, 1n, 2n ** 32n - 1n, 2n ** 32n, 2n ** 53n + 1n, 2n ** 63n, 2n ** 63n + 1n, MAX_KEY],
    invalid: [-1, -1n, 2n ** 64n, 1.5, 2 ** 53, NaN, Infinity, '1', null, undefined, date(0)],
  },
  int64: {
    Column: BigInt64Array,
    valid: [-(2n ** 63n), -(2n ** 32n), -1n, 0n, 1n, 2n ** 63n - 1n],
    invalid: [2n ** 63n, -(2n ** 63n) - 1n, -(2 ** 53), 0.5, '1'],
  },
  float64: {
    Column: Float64Array,
    valid: [
      -Infinity,
      -Number.MAX_VALUE,
      -1.5,
      -1,
      -Number.MIN_VALUE,
      0,
      Number.MIN_VALUE,
      0.1,
      1e300,
      Infinity,
    ],
    invalid: [NaN, 1n, '1', undefined],
  },
  date: {
    Column: Float64Array,
    valid: [-8.64e15, -(2 ** 32), -1, 0, 1, 1.7e12, 8.64e15].map(date),
    invalid: [date(NaN), 0, '2024-01-01', { getTime: () => 0 }],
  },
};

for (const [keys, { Column, valid, invalid }] of Object.entries(KEYS)) {
  test(`${keys} keys come back exactly, in their natural order`, (t) => {
    const index = create({ keys });
    for (const key of shuffled(valid)) index.put(key, 1);
    t.deepEqual(keysOf(index.range()), valid);

    const [columns] = index.columns();
    t.deepEqual(columns.keys, Column.from(valid));
    const copy = create({ keys });
    copy.bulkLoad(columns);
    t.deepEqual(keysOf(copy.range({ gt: valid[0], lt: valid.at(-1) })), valid.slice(1, -1));
    t.deepEqual(columns.keys, Column.from(valid));
  });

  test(`what is no ${keys} key is refused by every method`, (t) => {
    const index = create({ keys });
    for (const key of invalid) {
      for (const method of ['get', 'getAll', 'has', 'floor', 'ceiling', 'delete', 'explain']) {
        t.throws(() => index[method](key), refusal('INVALID_KEY'));
      }
      t.throws(() => index.put(key, 1), refusal('INVALID_KEY', new RegExp(keys)));
      t.throws(() => index.bulkLoad([[key, 1]]), refusal('INVALID_KEY'));
      if (key !== undefined) t.throws(() => index.range({ lt: key }), refusal('INVALID_KEY'));
    }
    t.is(index.size, 0);
  });
}

test('safe integers are the same keys as their bigints', (t) => {
  const index = create({ keys: 'int64' });
  const numbers = [-Number.MAX_SAFE_INTEGER, -(2 ** 32) - 1, -1, 0, 2 ** 32, Number.MAX_SAFE_INTEGER];
  for (const number of numbers) index.put(number, Math.abs(number));
  t.deepEqual(
    [...index.range()],
    numbers.map((number) => [BigInt(number), BigInt(Math.abs(number))]),
  );
});

test('-0 and 0 are one key', (t) => {
  const index = create({ keys: 'float64' });
  index.put(-0, 1);
  t.deepEqual([...index.range({ gte: 0, lte: -0 })], [[0, 1n]]);
});

test('a column of dates must hold whole milliseconds', (t) => {
  const columns = { keys: Float64Array.of(0.5), values: BigUint64Array.of(1n) };
  t.throws(() => create({ keys: 'date' }).bulkLoad(columns), refusal('INVALID_KEY'));
});

const circular = {};
circular.self = circular;

const VALUES = {
  uint64: { valid: [0n, MAX_KEY], invalid: [-1, 2n ** 64n, 0.5, '1', undefined] },
  bytes: {
    valid: [0, 1, 999, 1000, 1001, 4080, 4081, 100_000].map((length) => Buffer.alloc(length, `${length}`)),
    invalid: ['text', [1], new Uint16Array(1), null],
  },
  string: {
    valid: ['', '\0', '\ufeffé😀', '😀'.repeat(5000)],
    invalid: ['\ud800', 'a\udc00', 1, Buffer.alloc(1)],
  },
  json: {
    valid: [null, false, 0.1, '', '\ud800', [], { a: [{ b: 'c'.repeat(9000) }] }],
    invalid: [
      undefined,
      1n,
      NaN,
      { a: [Infinity] },
      [undefined],
      new Map(),
      () => 1,
      Symbol(),
      { at: date(NaN) },
    ],
  },
};

for (const [values, { valid, invalid }] of Object.entries(VALUES)) {
  test(`${values} values come back exactly, and what is none is refused`, (t) => {
    const backend = memoryBackend();
    const index = open(backend, { values });
    valid.forEach((value, key) => index.put(key, value));
    for (const value of invalid) t.throws(() => index.put(0, value), refusal('INVALID_VALUE'));
    index.close();
    t.deepEqual(
      [...open(backend).range()],
      valid.map((value, key) => [BigInt(key), value]),
    );
  });
}

test('JSON honours toJSON and leaves out undefined properties, but is not endlessly deep', (t) => {
  const index = create({ values: 'json' });
  index.put(1, { at: date(0), absent: undefined });
  t.deepEqual(index.get(1), { at: '1970-01-01T00:00:00.000Z' });
  index.put(1, { name: { toJSON: (name) => name.toUpperCase() }, absent: { toJSON() {} } });
  t.deepEqual(index.get(1), { name: 'NAME' });
  const nested = (depth) => JSON.parse('['.repeat(depth) + ']'.repeat(depth));
  index.put(2, nested(256));
  for (const value of [nested(257), circular])
    t.throws(() => index.put(2, value), refusal('LIMIT_EXCEEDED', /256/));
});

test('a value of 64 MiB is stored, and one over the limit refused', (t) => {
  const index = create({ values: 'bytes', poolPages: 16, durability: 'off' });
  const large = Buffer.alloc(64 * 2 ** 20, 'large');
  index.put(1, large);
  t.true(large.equals(index.get(1)));
  t.throws(() => index.put(1, new Uint8Array(256 * 2 ** 20 + 1)), refusal('LIMIT_EXCEEDED', /256 MiB/));
});

test('bytes share no memory with the index, going in or coming out', (t) => {
  const index = create({ values: 'bytes' });
  const given = Buffer.from('value');
  index.put(1, given);
  given.fill(0);
  index.get(1).fill(0);
  const held = index.get(1);
  index.put(1, Buffer.from('other'));
  t.is(held.toString(), 'value');
});

test('with duplicates, get gives the first value and delete takes the first match', (t) => {
  const index = create({ values: 'string', duplicates: true });
  for (const value of ['a', 'b', '', 'a', 'b']) index.put(1, value);
  t.deepEqual([index.get(1), index.delete(1, 'b'), index.delete(1, 'c')], ['a', true, false]);
  t.deepEqual([...index.getAll(1)], ['a', '', 'a', 'b']);
});

test('values that are no integers load from a column too', (t) => {
  const index = create({ values: 'string' });
  const columns = { keys: BigUint64Array.from(sequence(500, (at) => at)), values: sequence(500, String) };
  index.bulkLoad(columns);
  t.deepEqual([...index.columns()], [columns]);
});
