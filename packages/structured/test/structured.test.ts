import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import { runInNewContext } from 'node:vm';
import test from 'ava';
import fc from 'fast-check';
import { memoryBackend, open, structured } from 'aulid';
import { EncodedValue } from '@aulid/core';
import { refusal } from '../../../test/index/support.ts';
import { encodeStructured } from '../src/index.ts';
import { structuredValues } from './values.ts';

const create = () => open(memoryBackend(), { values: structured(), durability: 'off' });
const inFull = (value) => inspect(value, { depth: null, maxArrayLength: null, maxStringLength: null });

class Point {
  x = 0;
}
const UNSTORABLE = [
  () => {},
  Symbol('tag'),
  new Point(),
  new (class Ledger extends Map {})(),
  new (class Day extends Date {})(0),
  Object.create(null),
  new Date(NaN),
  'half \ud800 a pair',
  { ['\udc00']: 1 },
  /pattern/,
  new Error('no'),
  new URL('file:///'),
  new ArrayBuffer(1),
  new DataView(new ArrayBuffer(1)),
  Object(1),
  Promise.resolve(),
  new Array(2),
  Object.assign([1], { extra: 2 }),
  Object.assign(new Date(0), { zone: 'UTC' }),
  Object.assign(new Set(), { name: 'empty' }),
  { [Symbol('key')]: 1 },
];

test('every value of the kinds it holds comes back equal, in the same order', (t) => {
  const index = create();
  const comesBack = fc.property(structuredValues(), (value) => {
    index.put(1, value);
    assert.deepEqual(index.get(1), value);
    assert.equal(inFull(index.get(1)), inFull(value));
  });
  t.notThrows(() => fc.assert(comesBack, { seed: 1, numRuns: 1000 }));
});

test('any other value comes back equal or is refused, and then changes nothing', (t) => {
  const index = create();
  const outcomes = new Set();
  const anything = fc.anything({
    withBigInt: true,
    withBoxedValues: true,
    withDate: true,
    withMap: true,
    withNullPrototype: true,
    withSet: true,
    withSparseArray: true,
    withTypedArray: true,
    maxDepth: 3,
  });
  const isExact = fc.property(
    fc.oneof(anything, structuredValues(fc.constantFrom(...UNSTORABLE))),
    (value) => {
      index.put(1, 'before');
      try {
        index.put(1, value);
      } catch (error) {
        outcomes.add(error.code);
        return assert.equal(index.get(1), 'before');
      }
      outcomes.add('kept');
      assert.deepEqual(index.get(1), value);
    },
  );
  fc.assert(isExact, { seed: 2, numRuns: 600 });
  t.deepEqual([...outcomes].sort(), ['INVALID_VALUE', 'kept']);
});

test('a refusal has the path to what would change', (t) => {
  const index = create();
  for (const bad of UNSTORABLE) {
    const value = { orders: [{}, new Map([['note', bad]])] };
    t.throws(() => index.put(1, value), refusal('INVALID_VALUE', /\(at 'orders\.1\.note'\)/), inspect(bad));
  }
});

test('the bytes are those of the specification', (t) => {
  const cases = [
    [undefined, 'f7'],
    [[null, true, false], '83f6f5f4'],
    [[0, 24, -1, 2 ** 53 - 1], '84001818201b001fffffffffffff'],
    [1.5, 'fb3ff8000000000000'],
    [-0, 'fb8000000000000000'],
    [NaN, 'fb7ff8000000000000'],
    [2 ** 53, 'fb4340000000000000'],
    [[0n, 256n, -1n, -257n], '84c240c2420100c340c3420100'],
    ['é', '62c3a9'],
    [Buffer.of(1), '4101'],
    [Uint8Array.of(1), 'd8404101'],
    [Int16Array.of(-2), 'd84d42feff'],
    [new Date(1_363_896_240_000), 'c11a514b67b0'],
    [new Date(1_363_896_240_500), 'c1fb41d452d9ec200000'],
    [{ b: 1, a: 2 }, 'a2616201616102'],
    [new Set([1]), 'd901028101'],
    [new Map([[1, 2]]), 'd90103a10102'],
  ];
  for (const [value, hex] of cases) t.is(Buffer.from(encodeStructured(value)).toString('hex'), hex);
});

test('a date keeps its millisecond up to the ends of its range', (t) => {
  const index = create();
  const dates = [-8.64e15, -1000, 8.64e15 - 2000].flatMap((start) =>
    Array.from({ length: 2001 }, (_, step) => new Date(start + step)),
  );
  index.put(1, dates);
  t.deepEqual(index.get(1).map(Number), dates.map(Number));
});

test('undefined is a value, and what is read shares no memory with the index', (t) => {
  const index = create();
  index.put(1, undefined);
  t.deepEqual([index.has(1), [...index]], [true, [[1n, undefined]]]);
  index.put(2, [Buffer.of(1), Uint8Array.of(2)]);
  for (const bytes of index.get(2)) bytes.fill(9);
  t.deepEqual(index.get(2), [Buffer.of(1), Uint8Array.of(2)]);
  index.check();
});

test('values of another realm, such as a test runner has, are known', (t) => {
  const index = create();
  index.put(
    1,
    runInNewContext('({ at: new Date(5), tags: [new Set([1]), new Map()], raw: Uint8Array.of(1) })'),
  );
  t.deepEqual(index.get(1), { at: new Date(5), tags: [new Set([1]), new Map()], raw: Uint8Array.of(1) });
});

test('the limits are those of JSON, and shared members cannot make a refusal slow', (t) => {
  const index = create();
  const nested = (depth, wrap) => Array.from({ length: depth }).reduce(wrap, 0);
  const deepest = nested(256, (inner) => [inner]);
  index.put(1, deepest);
  t.deepEqual(index.get(1), deepest);
  const circular = {};
  circular.self = circular;
  const refused = [
    [[deepest], /256 levels/],
    [circular, /not circular/],
    [new Uint8Array(2 ** 28), /256 MiB/],
    [nested(60, (inner) => [inner, new Set([inner])]), /256 MiB/],
  ];
  for (const [value, message] of refused)
    t.throws(() => index.put(1, value), refusal('LIMIT_EXCEEDED', message));
  const long = Array.from({ length: 300_000 }, (_, at) => at);
  index.put(2, long);
  t.is(index.get(2).join(), long.join());
});

test('damaged bytes give some value or CORRUPT, and never another error', (t) => {
  const index = create();
  const read = (bytes) => {
    index.put(1, new EncodedValue(bytes));
    return index.get(1);
  };
  const malformed = ['', '0000', '62c3', '62c328', '9f00ff', 'ff', 'a10102', 'c16161', 'c1f97e00', 'd86300'];
  const dangerous = [
    '9affffffff00',
    '5affffffff00',
    'd84d4101',
    '1bffffffffffffffff',
    `${'81'.repeat(257)}00`,
  ];
  for (const hex of [...malformed, ...dangerous])
    t.throws(() => read(Buffer.from(hex, 'hex')), refusal('CORRUPT', /not a structured value/), hex);
  t.throws(() => index.check(), refusal('CORRUPT'));

  const isTyped = fc.property(structuredValues(), fc.nat(), fc.nat(255), (value, at, byte) => {
    const bytes = Buffer.from(encodeStructured(value));
    bytes[at % bytes.length] = byte;
    try {
      read(bytes);
    } catch (error) {
      assert.equal(error.code, 'CORRUPT');
    }
  });
  fc.assert(isTyped, { seed: 3, numRuns: 500 });
});
