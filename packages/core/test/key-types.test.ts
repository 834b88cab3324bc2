import { SocketAddress } from 'node:net';
import test from 'ava';
import { keyEncoding } from '@aulid/core';
import { memoryBackend, open } from 'aulid';
import fc from 'fast-check';
import { counted, IS_LONG, keysOf, refusal, sequence, shuffled } from '../../../test/index/support.ts';

const byValue = (left, right) => (left < right ? -1 : Number(left > right));
const byBytes = (left, right) => Buffer.compare(Buffer.from(left), Buffer.from(right));
const awkwardBytes = fc
  .array(fc.constantFrom(0, 1, 2, 254, 255), { maxLength: 4 })
  .map((bytes) => Buffer.from(bytes));
const sparseGroups = fc.array(fc.oneof(fc.constantFrom(0, 0, 0, 0xffff), fc.nat(0xffff)), {
  minLength: 8,
  maxLength: 8,
});

/** For each type: values that have a `key` and a `rank`, and the order of their ranks, written without the library. */
const plain = (keys, compare = byValue) => ({ values: keys.map((key) => ({ key, rank: key })), compare });
const SCALARS = {
  uint64: plain(fc.bigInt(0n, 2n ** 64n - 1n)),
  int64: plain(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)),
  float64: plain(fc.double({ noNaN: true }).map((number) => number + 0 || 0)),
  date: plain(fc.date({ noInvalidDate: true })),
  string: plain(
    fc.oneof(
      fc.string({ unit: 'binary', maxLength: 6 }),
      awkwardBytes.map((bytes) => bytes.toString('latin1')),
    ),
    byBytes,
  ),
  bytes: plain(awkwardBytes, byBytes),
  uuid: plain(fc.uuid()),
  ip: {
    values: fc
      .oneof(
        sparseGroups,
        fc.tuple(fc.nat(0xffff), fc.nat(0xffff)).map((low) => [0, 0, 0, 0, 0, 0xffff, ...low]),
      )
      .map(addressOf),
    compare: byValue,
  },
};

function addressOf(groups) {
  const hex = groups.map((group) => group.toString(16).padStart(4, '0'));
  const rank = hex.join('');
  const bytes = Buffer.from(rank, 'hex');
  if (rank.startsWith('00000000000000000000ffff')) return { key: bytes.subarray(12).join('.'), rank };
  return { key: new URL(`http://[${hex.join(':')}]`).hostname.slice(1, -1), rank };
}

function modelOf(type) {
  if (typeof type === 'string') return SCALARS[type];
  const parts = type.map(modelOf);
  const values = fc.tuple(...parts.map((part) => part.values));
  return {
    values: values.map((each) => ({ key: each.map(({ key }) => key), rank: each.map(({ rank }) => rank) })),
    compare: (left, right) =>
      parts.reduce((order, part, at) => order || part.compare(left[at], right[at]), 0),
  };
}

for (const type of [
  ...Object.keys(SCALARS),
  ['string', 'string'],
  ['bytes', 'uint64'],
  [['bytes', 'float64'], 'ip', 'bytes'],
  ['date', 'uuid', 'int64'],
]) {
  test(`${JSON.stringify(type)} keys sort as their values do, and decode to them`, (t) => {
    const { values, compare } = modelOf(type);
    const { encode, decode } = keyEncoding(type);
    const property = fc.property(values, values, (left, right) => {
      t.deepEqual(decode(encode(left.key)), left.key);
      t.is(Buffer.compare(encode(left.key), encode(right.key)), Math.sign(compare(left.rank, right.rank)));
    });
    fc.assert(property, { seed: 1, numRuns: IS_LONG ? 20_000 : 300 });
  });
}

test('a UUID or an address is one key however it is spelt, and comes back in its usual form', (t) => {
  const spellings = {
    uuid: [['123E4567-E89B-12D3-A456-42661417400F', '123e4567-e89b-12d3-a456-42661417400f']],
    ip: [
      ['::FFFF:10.0.0.1', '10.0.0.1'],
      ['::ffff:a00:1', '10.0.0.1'],
      ['2001:0DB8:0:0:1:0:0:1', '2001:db8::1:0:0:1'],
      ['1:2:3:4:5:6:7::', '1:2:3:4:5:6:7:0'],
      ['64:ff9b::1.2.3.4', '64:ff9b::102:304'],
      ['0:0:0:0:0:0:0:0', '::'],
    ],
  };
  for (const [keys, pairs] of Object.entries(spellings)) {
    for (const [given, usual] of pairs) {
      const index = open(memoryBackend(), { keys });
      index.put(given, 1);
      t.deepEqual([index.get(usual), keysOf(index)], [1n, [usual]]);
    }
  }
  const index = open(memoryBackend(), { keys: 'ip' });
  const sorted = [
    '::1',
    '0.0.0.0',
    '9.0.0.0',
    '10.0.0.0',
    '255.255.255.255',
    new SocketAddress({ family: 'ipv6', address: '2001:db8::' }).address,
  ];
  for (const address of shuffled(sorted)) index.put(address, 0);
  t.deepEqual(keysOf(index), sorted);
});

test('a key of the wrong type, shape or length gets a typed error, and changes nothing', (t) => {
  const uuid = '123e4567-e89b-12d3-a456-426614174000';
  const cases = [
    ['string', 'a', 'INVALID_KEY', [1, null, Buffer.from('a'), '\ud800', 'a\udc00', '\udc00\ud800']],
    [
      'string',
      '\ufffd😀'.repeat(20),
      'INVALID_KEY',
      ['\ud800', '\udc00é'].map((end) => 'x'.repeat(40) + end),
    ],
    ['string', 'é'.repeat(500), 'LIMIT_EXCEEDED', ['x'.repeat(1001), 'é'.repeat(501), '😀'.repeat(40_000)]],
    ['bytes', Buffer.alloc(0), 'INVALID_KEY', ['a', [1], new Uint16Array(1)]],
    ['bytes', Buffer.alloc(1000), 'LIMIT_EXCEEDED', [Buffer.alloc(1001), Buffer.alloc(70_000)]],
    [
      'uuid',
      uuid,
      'INVALID_KEY',
      [
        uuid.replaceAll('-', ''),
        `${uuid}0`,
        uuid.replace('e', 'g'),
        uuid.replace('0', 'é'),
        uuid.replace('-', '0'),
        1,
      ],
    ],
    [
      'ip',
      '::',
      'INVALID_KEY',
      ['1.2.3', '1.2.3.256', '01.2.3.4', 'fe80::1%eth0', '1::2::3', '1.2.3.4/8', ' ::1', 1],
    ],
    [
      ['string', 'uint64'],
      ['a', 1n],
      'INVALID_KEY',
      ['a', [], ['a'], ['a', 1, 2], [1, 'a'], ['a', undefined], ['\ud800', 1]],
    ],
    [
      ['string', 'uint64'],
      ['x'.repeat(991), 1n],
      'LIMIT_EXCEEDED',
      [
        ['x'.repeat(992), 1],
        ['\0'.repeat(496), 1],
      ],
    ],
  ];
  for (const [keys, good, code, refused] of cases) {
    const index = open(memoryBackend(), { keys });
    for (const key of refused) {
      t.throws(() => index.bulkLoad([[key, 1]]), refusal(code));
    }
    index.put(good, 1);
    for (const key of refused) {
      const calls = [() => index.put(key, 2), () => index.get(key), () => index.delete(key)];
      const isStartOfTuple = Array.isArray(key) && key.length < keys.length;
      if (!isStartOfTuple) calls.push(() => index.deleteRange({ gte: good, lt: key }));
      index.transaction(() => calls.forEach((call) => t.throws(call, refusal(code))));
    }
    t.deepEqual([...index], [[good, 1n]]);
  }
});

test('a prefix matches the start of text or bytes, and whole leading elements of a tuple', (t) => {
  const cases = [
    ['string', ['', '\0', 'a', 'a\0', 'ab', 'a\u{10ffff}', 'b'], 'a', [2, 6]],
    ['string', ['', 'a'], '', [0, 2]],
    [
      'bytes',
      [[254], [254, 255], [254, 255, 255], [255]].map((bytes) => Buffer.from(bytes)),
      Buffer.of(254, 255),
      [1, 3],
    ],
    ['bytes', [[254], [255], [255, 255]].map((bytes) => Buffer.from(bytes)), Buffer.of(255), [1, 3]],
    [
      ['string', 'int64'],
      [
        ['boil', 0n],
        ['boiler', -1n],
        ['boiler', 255n],
        ['boiler\0', 0n],
        ['boilers', 0n],
      ],
      ['boiler'],
      [1, 3],
    ],
    [
      ['uint64', 'string'],
      [
        [255n, ''],
        [255n, 'a'],
        [255n, 'ab'],
        [256n, ''],
      ],
      [255, 'a'],
      [1, 2],
    ],
  ];
  for (const [keys, sorted, prefix, [from, to]] of cases) {
    const index = open(memoryBackend(), { keys });
    index.bulkLoad({ keys: sorted, values: new BigUint64Array(sorted.length) });
    const expected = sorted.slice(from, to);
    t.deepEqual([[...index.keys({ prefix })], index.count({ prefix })], [expected, expected.length]);
    t.deepEqual(keysOf(index.range({ prefix, reverse: true, limit: 1 })), expected.slice(-1));
    t.deepEqual(
      [...index.columns({ prefix, gt: expected[0] })].flatMap((batch) => batch.keys),
      expected.slice(1),
    );
    t.is(index.count({ prefix, lt: expected.at(-1) }), expected.length - 1);
    t.deepEqual(
      [index.deleteRange({ prefix }), keysOf(index)],
      [expected.length, sorted.toSpliced(from, to - from)],
    );
  }
  const tuples = open(memoryBackend(), { keys: ['string', 'date'] });
  for (const prefix of ['a', ['a', new Date(), 1], [1]])
    t.throws(() => tuples.range({ prefix }), refusal('INVALID_KEY'));
  t.throws(() => open(memoryBackend(), { keys: 'uuid' }).range({ prefix: '12' }), refusal('INVALID_OPTION'));
});

for (const pageSize of [512, 4096, 65536]) {
  test(`the longest keys, which differ only at their end, work beside values of any size: ${pageSize}`, (t) => {
    const longest = (pageSize - 96) / 4;
    const keys = sequence(120, (serial) => `${serial % 3n}`.padEnd(longest - 3, '/') + `${100n + serial}`);
    const index = open(memoryBackend(), {
      keys: 'string',
      values: 'string',
      pageSize,
      poolPages: 0,
      durability: 'off',
    });
    const valueOf = (key) => key.slice(-3).repeat(Math.floor(((key.slice(-3) % 25) * pageSize) / 30));
    for (const key of shuffled(keys)) index.put(key, valueOf(key));
    index.check();
    t.true(keys.every((key) => index.get(key) === valueOf(key)));
    for (const key of shuffled(keys, 2).slice(10)) index.delete(key);
    t.deepEqual(keysOf(index), shuffled(keys, 2).slice(0, 10).sort());
    index.check();
  });
}

test('a lookup reads two blocks where the B+-tree reads three, and explain names them', (t) => {
  const keys = sequence(30_000, (serial) => `https://example.com/shop/${(serial * 7919n) % 30_011n}/item`);
  for (const [structure, blocks] of [
    ['aulid', 2],
    ['btree', 3],
  ]) {
    const { index, backend } = counted({ keys: 'string', structure, pageSize: 1024 });
    index.bulkLoad(keys.toSorted().map((key) => [key, 1]));
    for (const key of keys.slice(0, 50)) {
      const pages = backend.measure(() => index.get(key)).trace.map(({ page }) => page);
      t.is(pages.length, blocks);
      t.deepEqual(
        index.explain(key).steps.flatMap(({ page }) => page ?? []),
        pages,
      );
    }
  }
});
