import test from 'ava';
import fc from 'fast-check';
import { commonLength, Uint64, MAX_KEY, searchBounds, wordsOf } from '@aulid/core';

test('searchBounds agrees with a linear search on keys of any shape', (t) => {
  const offset = fc.integer({ min: 0, max: 63 }).chain((bits) => fc.bigInt(0n, 2n ** BigInt(bits)));
  const property = fc.property(
    fc.bigInt(0n, MAX_KEY),
    fc.array(offset, { maxLength: 300, size: 'max' }),
    (start, offsets) => {
      const keys = BigUint64Array.from(offsets, (each) => start + each).sort();
      const probes = BigUint64Array.from([
        0n,
        MAX_KEY,
        ...[...keys].flatMap((key) => [key - 1n, key, key + 1n]),
      ]);
      return probes.every(
        (probe) =>
          searchBounds(wordsOf(keys), 0, 2, keys.length, Uint64.of(probe)) ===
          keys.filter((key) => key < probe).length,
      );
    },
  );
  t.notThrows(() => fc.assert(property, { seed: 1, numRuns: 100 }));
});

test('commonLength tells apart words that are equal as doubles, and goes on past those that are not', (t) => {
  const viewOf = (doubles) => new DataView(Float64Array.of(...doubles, 0).buffer);
  const common = (left, right, limit = 24) => commonLength(viewOf(left), 0, viewOf(right), 0, limit);
  t.is(common([1, 0, 1], [1, -0, 1]), 15);
  t.is(common([0, NaN, 1], [0, NaN, 1]), 24);
  t.is(common([1, 1, 1], [1, 1, 2], 21), 21);
});
