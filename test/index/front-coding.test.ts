// Keys of any length that share bytes with their neighbours. docs/format.md has the offsets.
import test from 'ava';
import { memoryBackend, open } from 'aulid';
import { openStore } from 'aulid/pager';
import fc from 'fast-check';
import { IS_LONG, refusal, sequence, shuffled } from './support.ts';

const create = (options, backend = memoryBackend()) =>
  open(backend, { fileVersion: 2, keys: 'string', durability: 'off', ...options });
const leavesOf = (index) => index.stats().pages.leaf;

const ENDINGS = ['', 'ed', 'er', 'ers', 'ing', 'ings', 'ly', 's'];
const WORDS = sequence(2500, (_, at) => `${1000 + 3 * at}-and-a-stem`).flatMap((stem) =>
  ENDINGS.map((ending) => stem + ending),
);

test('words with common stems take under half the leaves that whole suffixes would, in any order', (t) => {
  const loaded = create();
  loaded.bulkLoad(
    WORDS.map((word) => [word, 0]),
    { fill: 1 },
  );
  const grown = [WORDS, WORDS.toReversed(), shuffled(WORDS)].map((order) => {
    const index = create();
    index.transaction(() => order.forEach((word) => index.put(word, 0)));
    t.is([...index.keys()].join(), WORDS.join());
    index.check();
    return index;
  });
  // A row and a suffix without the leaf's prefix take about 17 bytes: 84 leaves when they are full.
  t.deepEqual([loaded, ...grown].map(leavesOf), [31, 34, 34, 38]);
});

/** Lengths on both sides of the 255 bytes that a key can share. */
const piece = fc
  .tuple(fc.constantFrom('\0', 'a', 'b'), fc.constantFrom(1, 1, 2, 7, 7, 30, 254, 255, 256))
  .map(([letter, length]) => letter.repeat(length));
const key = fc.array(piece, { maxLength: 4 }).map((pieces) => pieces.join('').slice(0, 1000));
const step = fc.oneof(
  { weight: 8, arbitrary: fc.record({ puts: fc.array(fc.tuple(key, fc.nat(300)), { maxLength: 25 }) }) },
  { weight: 5, arbitrary: fc.record({ rank: fc.nat(), span: fc.constantFrom(0, 0, 1, 3, 20) }) },
);

for (const values of ['uint64', 'string']) {
  for (const duplicates of [false, true]) {
    test(`keys that overlap in every way stay whole, in the pool and through the log: ${values}${duplicates ? ', duplicates' : ''}`, (t) => {
      const valueOf = (size) => (values === 'string' ? 'v'.repeat(size % 3 ? size % 5 : size) : BigInt(size));
      const property = fc.property(fc.array(step, { minLength: 20, maxLength: 60 }), key, (steps, probe) => {
        const backend = memoryBackend();
        const index = create({ values, duplicates, durability: 'relaxed' }, backend);
        let model = [];
        for (const { puts, rank, span } of steps) {
          for (const [each, size] of puts ?? []) {
            index.put(each, valueOf(size));
            model = [...model.filter(([other]) => duplicates || other !== each), [each, valueOf(size)]];
          }
          model.sort(([left], [right]) => Number(left > right) - Number(left < right));
          if (puts !== undefined || model.length === 0) continue;
          const [[gte], [lte]] = [rank, rank + span].map((at) => model[at % model.length]);
          index.deleteRange({ gte, lte });
          model = model.filter(([each]) => each < gte || each > lte);
        }
        const isRight = (handle) => {
          handle.check();
          const keys = [probe, ...model.flatMap(([each]) => [each, each.slice(0, -1)])];
          const firstFrom = (from) => model.find(([each]) => each >= from);
          return (
            `${[...handle]}` === `${model}` &&
            keys.every((each) => `${handle.ceiling(each)}` === `${firstFrom(each)}`)
          );
        };
        return isRight(index) && isRight(open(backend, { readOnly: true }));
      });
      t.notThrows(() => fc.assert(property, { seed: 1, numRuns: IS_LONG ? 3000 : 25 }));
    });
  }
}

test('a leaf whose key shares bytes that the one before lacks is refused', (t) => {
  const LEAF_KIND = 20;
  const DIRECTORY_OFFSET = 42 + 'ca'.length;
  const withShared = (slot, shared) => {
    const backend = memoryBackend();
    const index = create({}, backend);
    index.bulkLoad(['car', 'cart', 'cat'].map((word) => [word, 0]));
    const { page } = index.explain('car').steps.at(-1);
    index.close();
    const store = openStore(backend, { schema: '', checkSchema: () => undefined });
    store.write(() => {
      const { bytes, view } = store.pages.edit(page, LEAF_KIND);
      bytes[bytes.length - view.getUint16(DIRECTORY_OFFSET + 2 * slot, true)] = shared;
    });
    store.close();
    return () => [...open(backend).keys()];
  };
  t.deepEqual(withShared(2, 2)(), ['car', 'cart', 'cartt']);
  for (const [slot, shared] of [
    [0, 1],
    [1, 2],
    [2, 3],
  ]) {
    t.throws(withShared(slot, shared), refusal('CORRUPT', /malformed/));
  }
});
