import type { Uint64 } from '../keys/uint64.ts';

/**
 * Searches `count` sorted 64-bit bounds or keys that lie `stride` words apart from word `first`. Returns the index of the first that
 * is at least `key`, or `count`.
 *
 * A router's pages are mostly in the processor's cache, so the cost is the chain of loads that wait for each other.
 * Each round makes three loads at once and keeps a quarter of the range, by arithmetic and not by a branch that could
 * be mispredicted. `>>> 0` and `| 0` keep the compiler to plain 32-bit arithmetic.
 */
export function searchBounds(
  words: Uint32Array,
  first: number,
  stride: number,
  count: number,
  key: Uint64,
): number {
  const hi = key.hi >>> 0;
  const lo = key.lo >>> 0;
  // How many bounds are known to be less, the word of the last of them, and how many answers are still possible.
  let lesser = 0;
  let lesserAt = (first - stride) | 0;
  let answers = (count + 1) | 0;
  while (answers > 3) {
    const quarter = answers >> 2;
    const jump = Math.imul(quarter, stride);
    const passed =
      oneIfLess(words, (lesserAt + jump) | 0, hi, lo) +
      oneIfLess(words, (lesserAt + jump + jump) | 0, hi, lo) +
      oneIfLess(words, (lesserAt + jump + jump + jump) | 0, hi, lo);
    lesser = (lesser + Math.imul(passed, quarter)) | 0;
    lesserAt = (lesserAt + Math.imul(passed, jump)) | 0;
    answers = (answers - Math.imul(3, quarter)) | 0;
  }
  for (; answers > 1; answers--) {
    lesserAt = (lesserAt + stride) | 0;
    lesser = (lesser + oneIfLess(words, lesserAt, hi, lo)) | 0;
  }
  return lesser;
}

function oneIfLess(words: Uint32Array, at: number, hi: number, lo: number): number {
  const storedHi = words[(at + 1) | 0];
  return (storedHi === hi ? Number(words[at] < lo) : Number(storedHi < hi)) | 0;
}
