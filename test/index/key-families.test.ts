import test from 'ava';
import { memoryBackend, open } from 'aulid';
import {
  counted,
  IS_LONG,
  keysOf,
  load,
  MAX_KEY,
  PAIR_PER_LEAF,
  putAll,
  randomBits,
  sequence,
  shuffled,
  sorted,
  STRUCTURES,
  VERSION_2,
} from './support.ts';

const COUNT = IS_LONG ? 200_000 : 5000;
const random = randomBits(7);
const BOTH_VERSIONS = { ...STRUCTURES, ...VERSION_2 };
/** Both versions have the same B+-tree above their leaves. */
const QUICK = { ...STRUCTURES, 'AULID, version 2': VERSION_2['AULID, version 2'] };

/** Each bit of `at` picks one of two clusters, which lie `2 ** stretch` times further apart than the last two. */
function fractal(at, stretch) {
  let key = 0n;
  for (let bit = 0n; at >> bit > 0n; bit++) key |= ((at >> bit) & 1n) << (bit * stretch);
  return key;
}

const FAMILIES = {
  'no key': [],
  'key 0 alone': [0n],
  'the greatest key alone': [MAX_KEY],
  'dense from 0': sequence(COUNT, (at) => at),
  'dense up to the greatest key': sequence(COUNT, (at) => MAX_KEY - at),
  'dense around 2^63, where doubles cannot tell keys apart': sequence(COUNT, (at) => 2n ** 63n - 999n + at),
  'dense at both ends': sequence(COUNT, (at) => (at % 2n ? at : MAX_KEY - at)),
  'two distributions mixed': sequence(COUNT, (at) => (at % 2n ? random(64) : 2n ** 50n + random(16))),
  geometric: sequence(COUNT, (at) => random(1 + Number(at % 64n))),
  'runs at each power of two': sequence(COUNT, (at) => (1n << (at % 64n)) + at / 64n),
  'clustered at every scale': sequence(COUNT, (at) => fractal(at, 3n)),
  'equal in the low half': sequence(COUNT, (at) => (at << 32n) | 0xffff_ffffn),
};

function assertHolds(t, index, keys) {
  index.check();
  const scanned = keysOf(index.range());
  t.true(scanned.length === keys.length && scanned.every((key, at) => key === keys[at]));
  const wrong = keys.find(
    (key, at) =>
      index.get(key) !== key ||
      (key > 0n && index.floor(key - 1n)?.[0] !== keys[at - 1]) ||
      (key < MAX_KEY && index.ceiling(key + 1n)?.[0] !== keys[at + 1]),
  );
  t.is(wrong, undefined);
}

for (const [family, unsorted] of Object.entries(FAMILIES)) {
  const keys = [...sorted(unsorted)];
  for (const [name, options] of Object.entries(IS_LONG ? BOTH_VERSIONS : QUICK)) {
    test(`${name}: ${family}`, (t) => {
      const create = () => open(memoryBackend(), { ...options, pageSize: 512 });
      assertHolds(t, load(create(), keys, { fill: 0.1 }), keys);
      for (const order of [keys, keys.toReversed(), shuffled(keys)]) {
        const index = create();
        putAll(index, order);
        assertHolds(t, index, keys);
        index.transaction(() => order.forEach((key) => index.delete(key)));
        assertHolds(t, index, []);
        t.like(index.stats().pages, { leaf: 0, inner: 0 });
      }
    });
  }

  test(`no lookup costs more than the B+-tree's plus one block: ${family}`, (t) => {
    const orders = [undefined, keys, keys.toReversed(), shuffled(keys)];
    const inVersion2 = IS_LONG ? orders : [orders[0], orders[3]];
    for (const [fileVersion, order] of [
      ...orders.map((each) => [1, each]),
      ...inVersion2.map((each) => [2, each]),
    ]) {
      const [btree, aulid] = ['btree', 'aulid'].map((structure) => {
        const index = open(memoryBackend(), { structure, fileVersion, pageSize: 512, values: 'bytes' });
        const value = new Uint8Array(100);
        if (order === undefined)
          index.bulkLoad(
            keys.map((key) => [key, value]),
            PAIR_PER_LEAF,
          );
        else index.transaction(() => order.forEach((key) => index.put(key, value)));
        return index.stats().heights.length;
      });
      t.true(aulid <= btree + 1, `${aulid} blocks against ${btree} in version ${fileVersion}`);
    }
  });
}

for (const [name, options] of Object.entries(BOTH_VERSIONS)) {
  test(`${name}: append i, delete i / 2`, (t) => {
    const index = open(memoryBackend(), { ...options, pageSize: 512 });
    index.transaction(() => {
      for (const key of sequence(20_000, (at) => at + 1n)) {
        index.put(key, key);
        index.delete(key / 2n);
      }
    });
    assertHolds(
      t,
      index,
      sequence(10_000, (at) => at + 10_001n),
    );
  });

  for (const key of [0n, 77n, MAX_KEY]) {
    test(`${name}: nothing but the key ${key}, many times`, (t) => {
      const { index } = counted({ ...options, pageSize: 512, duplicates: true });
      const values = sequence(3000, (at) => at);
      index.bulkLoad(values.slice(0, 1000).map((value) => [key, value]));
      index.transaction(() => values.slice(1000).forEach((value) => index.put(key, value)));
      index.check();
      t.deepEqual([...index.getAll(key)], values);
      t.true(index.delete(key));
      assertHolds(t, index, []);
    });
  }
}
