import test from 'ava';
import { counted, keysOf, PAIR_PER_LEAF, sequence, shuffled, sorted } from '../../../test/index/support.ts';

/** Four of these fill a 512-byte leaf. */
const VALUE = new Uint8Array(100);
const SMALL = { pageSize: 512, values: 'bytes' };
const NO_REBUILDS = { alpha: 1, beta: 16 };
const STEP = 2n ** 56n;

/** Keys whose gaps grow exponentially up to 2^50, so that a line parts only the last few. */
const tooth = (start, length) =>
  sequence(length, (at, index) => start + 1n + at + BigInt(Math.floor(2 ** ((50 * index) / length))));

function loaded(options, keys) {
  const subject = counted({ ...SMALL, ...options });
  subject.index.bulkLoad(
    Array.from(keys, (key) => [key, VALUE]),
    PAIR_PER_LEAF,
  );
  return subject;
}

test('more teeth than the metanode has roots cost what they do in a B+-tree', (t) => {
  const keys = sorted(sequence(40, (at) => tooth(at * STEP, 1500)).flat());
  const { index, reads } = loaded({}, keys);
  index.check();
  const { heights, nodes } = index.stats();
  t.true(nodes.tallTree > 0);
  t.is(heights.length, 4);
  t.is(loaded({ structure: 'btree' }, keys).index.stats().heights.length, 4);

  const key = keys[30_100];
  t.deepEqual(
    index.explain(key).steps.map(({ kind }) => kind),
    ['metanode', 'mixed', 'two-layer', 'two-layer', 'leaf'],
  );
  t.is(
    reads(() => t.true(index.has(key))),
    4,
  );
});

const sparse = sequence(200, (at) => at * STEP);
const ORDERS = { ascending: (keys) => keys, descending: (keys) => keys.toReversed(), shuffled };

/** Writes in batches, and returns the most blocks that a lookup could cost between two. */
function mostBlocks(index, keys, write) {
  let most = 0;
  for (let at = 0; at < keys.length; at += 1000) {
    index.transaction(() => keys.slice(at, at + 1000).forEach(write));
    index.check();
    most = Math.max(most, index.stats().heights.length);
  }
  return most;
}

for (const [name, arrange] of Object.entries(ORDERS)) {
  test(`a tall tree gains levels and loses them again, under ${name} writes`, (t) => {
    const { index } = loaded({ tuning: NO_REBUILDS, poolPages: 2, durability: 'relaxed' }, sparse);
    const keys = tooth(100n * STEP, 16_000);
    const peak = mostBlocks(index, arrange(keys), (key) => index.put(key, VALUE));
    t.is(peak, 5); // A B+-tree over so many leaves costs 4.
    t.is(index.stats().nodes.tallTree, 1);
    t.deepEqual(keysOf(index.range()), [...sorted([...sparse, ...keys])]);
    t.true(keys.every((key) => index.has(key)));

    mostBlocks(index, arrange(keys), (key) => index.delete(key));
    t.deepEqual(keysOf(index.range()), sparse);
    t.is(index.stats().heights.length, 2);
  });
}

test('a child mixed node gives way to a tall tree before it would nest another', (t) => {
  const { index } = loaded({ tuning: NO_REBUILDS }, sparse);
  const put = (key) => index.put(key, VALUE);
  const roots = index.stats().nodes.mixed;
  mostBlocks(index, shuffled(sequence(1000, (at) => 100n * STEP + (at << 40n))), put);
  t.is(index.stats().nodes.mixed, roots + 1);

  t.is(mostBlocks(index, tooth(100n * STEP + (500n << 40n), 3000).slice(0, 2000), put), 4);
  t.like(index.stats().nodes, { mixed: roots, tallTree: 1 });
});
