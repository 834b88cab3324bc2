import type { Uint64 } from './uint64.ts';

/**
 * Searches `count` sorted keys that lie `stride` words apart from word `first`. Returns the index of the first
 * that is at least `key`, or `count`.
 *
 * It bisects, and no comparison of keys is a branch to mispredict. `>>> 0` and `| 0` keep the compiler to plain 32-bit arithmetic.
 */
export function lowerBound(
  words: Uint32Array,
  first: number,
  stride: number,
  count: number,
  key: Uint64,
): number {
  const hi = key.hi >>> 0;
  const lo = key.lo >>> 0;
  // How many keys are known to be less, and the word of the last of them.
  let lesser = 0;
  let lesserAt = first - stride;
  for (let answers = (count + 1) | 0; answers > 1; answers -= answers >> 1) {
    const step = answers >> 1;
    const jump = Math.imul(step, stride);
    const at = (lesserAt + jump) | 0;
    const storedHi = words[(at + 1) | 0];
    const onesIfLess = -(Number(storedHi < hi) | (Number(storedHi === hi) & Number(words[at] < lo))) | 0;
    lesser = (lesser + (step & onesIfLess)) | 0;
    lesserAt = (lesserAt + (jump & onesIfLess)) | 0;
  }
  return lesser;
}
