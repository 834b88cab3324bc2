import test from 'ava';
import { memoryBackend, open } from 'aulid';
import { countBlocks } from 'aulid/testkit';
import { MAX_KEY, randomBits, sequence, shuffled, sorted } from '../../../test/index/support.ts';

const packed = (options) => open(memoryBackend(), { fileVersion: 2, durability: 'off', ...options });
const leavesOf = (index) => index.stats().pages.leaf;

test('a pair takes as many bytes as its leaf needs, from 1 to 16', (t) => {
  const random = randomBits(1);
  const count = 20_240;
  for (const [keyOf, valueOf, pairsPerLeaf] of [
    [(serial) => serial / 100n, () => 7n, 4048],
    [(serial) => 2n ** 63n + serial, (serial) => MAX_KEY - (serial % 256n), 1349],
    [(serial) => serial << 20n, () => random(24), 578],
    [(serial) => serial << 49n, () => random(64), 253],
  ]) {
    const pairs = sequence(count, (serial) => [keyOf(serial), valueOf(serial)]);
    const [byPair, byColumn] = [packed({ duplicates: true }), packed({ duplicates: true })];
    const column = (part) => BigUint64Array.from(pairs, (pair) => pair[part]);
    byPair.bulkLoad(pairs, { fill: 1 });
    byColumn.bulkLoad({ keys: column(0), values: column(1) }, { fill: 1 });
    t.deepEqual([leavesOf(byPair), leavesOf(byColumn)], Array(2).fill(Math.ceil(count / pairsPerLeaf)));
    t.is([...byColumn].join(), pairs.join());
  }
});

test('one far key or wide value in a dense leaf takes as many splits as it needs', (t) => {
  const leaves = [];
  for (const [key, value] of [
    [1000n, MAX_KEY],
    [MAX_KEY, 0n],
    [0n, MAX_KEY],
    [2n ** 40n + 1001n, MAX_KEY],
  ]) {
    const index = packed();
    const expected = new Map(sequence(2024, (serial) => [2n ** 40n + 2n * serial, 0n]));
    index.bulkLoad(expected, { fill: 1 });
    t.is(leavesOf(index), 1);
    for (const each of [key, 2n ** 40n + 3000n]) index.put(each, expected.set(each, value).get(each));
    t.is([...index].join(), [...expected].sort(([left], [right]) => (left < right ? -1 : 1)).join());
    leaves.push(leavesOf(index));
    index.check();
  }
  t.deepEqual(leaves, [5, 2, 5, 6]);
});

test('widths shrink again when a leaf splits or fills up', (t) => {
  const index = packed();
  index.put(MAX_KEY, MAX_KEY);
  index.transaction(() => sequence(40_000, (key) => index.put(key, 1)));
  t.true(index.stats().fileBytes < 40_000 * 6);
  index.delete(MAX_KEY);
  const before = leavesOf(index);
  index.transaction(() => sequence(40_000, (key) => index.put(40_000n + key, 1)));
  t.true(leavesOf(index) - before <= 40_000 / 1800);
});

test('pairs that alternate between narrow and wide log a few bytes each, and no page', (t) => {
  const backend = countBlocks(memoryBackend());
  const index = open(backend, { fileVersion: 2 });
  index.bulkLoad(sequence(100, (serial) => [2n ** 50n + serial, 2n ** 50n]));
  const round = (serial) => {
    const far = 2n ** 50n + (serial % 2n === 0n ? 2n ** 40n : -(2n ** 40n)) + serial;
    return [
      index.put(far, far),
      index.delete(far),
      index.put(2n ** 50n, far),
      index.put(2n ** 50n, 2n ** 50n),
    ];
  };
  sequence(2, round);
  const { trace } = backend.measure(() => sequence(8, round));
  t.deepEqual(
    [...new Set(trace.map(({ operation, file }) => `${operation} ${file}`))],
    ['write log', 'sync log'],
  );
  t.is(trace.filter(({ operation }) => operation === 'write').length, 32);
});

test('a value of any size wastes little room, and comes back whole', (t) => {
  const sizes = [
    30, 100, 1001, 1340, 2020, 4052, 4053, 4080, 4081, 5000, 6000, 8160, 9000, 65_279, 65_280, 1e6,
  ];
  for (const size of sizes) {
    const count = Math.ceil(600_000 / size);
    const valueOf = (key) => Buffer.alloc(size, `${key},`);
    const index = packed({ values: 'bytes' });
    index.bulkLoad(
      sequence(count, (key) => [key, valueOf(key)]),
      { fill: 1 },
    );
    const { leaf, overflow } = index.stats().pages;
    t.true((leaf + overflow) * 4096 < 1.08 * count * (size + 5), `${size}`);
    t.true([...index].every(([key, value]) => value.equals(valueOf(key))));
    t.deepEqual([index.delete(0, Buffer.alloc(size)), index.delete(0, valueOf(0n))], [false, true]);
    index.check();
  }
});

test('random inserts of longer pairs leave their leaves over three quarters full', (t) => {
  for (const size of [30, 300, 1300]) {
    const index = packed({ values: 'bytes' });
    const keys = shuffled(sorted(sequence(Math.ceil(500_000 / size), (key) => key)));
    index.transaction(() => keys.forEach((key) => index.put(key, Buffer.alloc(size))));
    t.true(index.stats().leafFill > 0.76, `${size}: ${index.stats().leafFill}`);
    index.check();
  }
});
