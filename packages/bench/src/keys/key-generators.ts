import { LAYOUTS, MAX_RUN_KEYS } from './key-layouts.ts';
import { seededRandom } from '../random.ts';

/** Near uniform, lognormal, locally clustered, and clustered at every scale. */
export type Hardness = keyof typeof LAYOUTS;
export const HARDNESSES = Object.keys(LAYOUTS) as Hardness[];

/** Leaves room for every gap to be rounded up, with all keys below 2^63. */
const KEY_SPACE = 2 ** 62;
const HALF = 2 ** 32;

/**
 * Streams `count` strictly increasing keys below 2^63 in constant memory. Equal arguments give equal keys.
 * Each chunk is overwritten by the next.
 */
export function* keyChunks(hardness: Hardness, count: number, seed = 1): Generator<BigUint64Array, void> {
  const random = seededRandom(seed);
  const chunk = new BigUint64Array(2 * MAX_RUN_KEYS);
  const halves = new Uint32Array(chunk.buffer);
  const gaps = new Float64Array(MAX_RUN_KEYS);
  const lastKey = new Uint32Array(2);
  let filled = 0;
  for (const run of LAYOUTS[hardness](count, random)) {
    // Exponential gaps are those between sorted uniform points.
    let total = 0;
    for (let at = 0; at < run.count; at++) total += gaps[at] = -Math.log(random());
    accumulate(gaps.subarray(0, run.count), (run.share * KEY_SPACE) / total, lastKey, halves, filled);
    filled += run.count;
    if (filled >= MAX_RUN_KEYS) {
      yield chunk.subarray(0, filled);
      filled = 0;
    }
  }
  if (filled > 0) yield chunk.subarray(0, filled);
}

/** Adds each scaled gap to `key`, exactly and in 32-bit halves, and stores the sums from key `start` on. */
function accumulate(
  gaps: Float64Array,
  scale: number,
  key: Uint32Array,
  into: Uint32Array,
  start: number,
): void {
  let low = key[0];
  let high = key[1];
  for (let at = 0; at < gaps.length; at++) {
    const gap = Math.floor(gaps[at] * scale);
    const gapHigh = Math.floor(gap / HALF);
    low += gap - gapHigh * HALF + 1;
    const carry = Math.floor(low / HALF);
    into[2 * (start + at)] = low -= carry * HALF;
    into[2 * (start + at) + 1] = high += gapHigh + carry;
  }
  key[0] = low;
  key[1] = high;
}

/** The keys of `keyChunks` in one array. */
export function generateKeys(hardness: Hardness, count: number, seed = 1): BigUint64Array {
  const keys = new BigUint64Array(count);
  let filled = 0;
  for (const chunk of keyChunks(hardness, count, seed)) {
    keys.set(chunk, filled);
    filled += chunk.length;
  }
  return keys;
}
