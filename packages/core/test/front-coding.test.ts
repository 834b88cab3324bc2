// Keys of any length that share bytes with their neighbours. docs/format.md has the offsets.
import test from 'ava';
import { memoryBackend, open } from 'aulid';
import { openStore } from 'aulid/pager';
import fc from 'fast-check';
import { IS_LONG, refusal, sequence, shuffled } from '../../../test/index/support.ts';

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

/** Loads `keys`, changes the leaf of one of them so that its checksum stays right, and returns the backend. */
function damaged(keys, options, keyInLeaf, damage) {
  const backend = memoryBackend();
  const index = create({ pageSize: 512, ...options }, backend);
  const isText = options.values === 'string';
  index.bulkLoad(
    keys.map((each) => [each, isText ? '' : 0]),
    { fill: 0.5 },
  );
  const { page } = index.explain(keyInLeaf).steps.at(-1);
  index.close();
  const store = openStore(backend, { schema: '', checkSchema: () => undefined });
  store.write(() => damage(store.pages.edit(page, isText ? 21 : 20)));
  store.close();
  return backend;
}

test('a leaf whose key shares bytes that the one before lacks is refused', (t) => {
  const DIRECTORY_OFFSET = 42 + 'ca'.length;
  const withShared = (slot, shared) => {
    const backend = damaged(['car', 'cart', 'cat'], {}, 'car', ({ bytes, view }) => {
      bytes[bytes.length - view.getUint16(DIRECTORY_OFFSET + 2 * slot, true)] = shared;
    });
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

test('a damaged key that is out of order garbles none of those that are put beside it', (t) => {
  const stem = 'm'.repeat(30);
  const keys = ['a'.repeat(100), 'b'.repeat(100), 'c'.repeat(14), `k${stem}`, `m${stem}1`, 'n'];
  const backend = damaged(keys, { values: 'string' }, `k${stem}`, ({ bytes }) => {
    bytes[Buffer.from(bytes).indexOf(`k${stem}`)] = stem.charCodeAt(0);
  });
  // The second leaf fills up, and hands its first keys to the damaged one.
  const added = [
    ...[...'opqrstuvw'].map((letter) => letter.padEnd(40, 'z')),
    ...sequence(12, (_, at) => stem.slice(0, 12 - at)),
  ];
  const index = open(backend);
  for (const each of added) index.put(each, '');
  t.deepEqual([...index.keys()].sort(), [...keys.with(3, `m${stem}`), ...added].sort());
});

test('words of several alphabets, with marks and digits among them, are found by a warm search', (t) => {
  const alphabets = ["абвярїґ'", 'αβψω-', 'กขคเแ1', '一丁龠😀', 'aбก'].map((letters) => [...letters]);
  const spell = (letters, number) =>
    [...number.toString(letters.length)].map((digit) => letters[digit]).join('');
  const words = [
    ...new Set(alphabets.flatMap((letters) => sequence(3000, (at) => spell(letters, Number(at))))),
  ];
  const index = create({ pageSize: 512 });
  index.transaction(() => words.forEach((word, at) => at % 3 > 0 && index.put(word, at)));
  const expected = words.map((_, at) => (at % 3 > 0 ? BigInt(at) : undefined));
  // The first pass takes the hints that the second follows.
  t.deepEqual([index.getMany(words), words.map((word) => index.get(word))], [expected, expected]);
});
