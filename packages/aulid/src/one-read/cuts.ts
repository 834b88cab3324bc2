// Where to cut entries into groups. A line costs each entry as many bits as it takes to count the steps in its greatest
// error. One wide gap between bounds makes that error large, and one crowded leaf makes the steps small. So it pays to
// end a group at such a place, as long as that saves more than another group costs.

import { NARROW_WIDTH } from './bit-fields.ts';

/** The share of its keys that a line may leave in doubt. */
export const DOUBT = 0.025;
/** What a group takes besides the bits of its errors. */
const GROUP_BITS = 8 * 24;
/** Where errors would be too wide a list takes the line's place, at about this much for each entry. */
const LIST_BITS = 48;
/** Of every so many entries, only one is tried as the end of a group. */
const BLOCK_ENTRIES = 4;
/** Keeps the products below within the range of a double. */
const MAX_EXPONENT = 200;

/**
 * Returns the end of each group, for the least estimated size in all. It is a shortest path: `bits[to]` is the size of
 * the best cut of the first `to` entries.
 *
 * `logGaps[i]` is log2 of the distance from bound `i` to the next, and `crowding[i]` that of its leaf.
 */
export function cheapestCuts(
  logGaps: readonly number[],
  crowding: readonly number[],
  maxEntries: number,
): number[] {
  const count = crowding.length;
  const unit = Math.max(...logGaps, -Number.MAX_VALUE);
  const gaps = logGaps.map((logGap) => powerOfTwo(logGap - unit));
  const densities = logGaps.map((_, index) => powerOfTwo(crowding[index] + unit));
  const bits = new Array<number>(count + 1).fill(Infinity).fill(0, 0, 1);
  const starts = new Array<number>(count + 1).fill(0);
  for (const to of [...likelyEnds(gaps, densities), count]) {
    bits[to] = bits[to - 1] + GROUP_BITS;
    starts[to] = to - 1;
    let gapSum = 0;
    let squareSum = 0;
    let densitySum = 0;
    for (let from = to - 2; from >= 0 && to - from <= maxEntries; from--) {
      gapSum += gaps[from];
      squareSum += gaps[from] * gaps[from];
      densitySum += densities[from];
      if (bits[from] === Infinity) continue;
      const total =
        bits[from] + GROUP_BITS + (to - from) * entryBits(to - from, gapSum, squareSum, densitySum);
      if (total >= bits[to]) continue;
      bits[to] = total;
      starts[to] = from;
    }
  }
  const ends: number[] = [];
  for (let to = count; to > 0; to = starts[to]) ends.push(to);
  return ends.reverse();
}

export function powerOfTwo(exponent: number): number {
  return Math.exp(Math.LN2 * Math.max(Math.min(exponent, MAX_EXPONENT), -MAX_EXPONENT));
}

/** From each block, the end after the entry whose gap or density stands out most. */
function likelyEnds(gaps: readonly number[], densities: readonly number[]): number[] {
  const ends: number[] = [];
  for (let from = 0; from < gaps.length; from += BLOCK_ENTRIES) {
    const to = Math.min(from + BLOCK_ENTRIES, gaps.length);
    let [widest, densest, gapSum, densitySum] = [from, from, 0, 0];
    for (let at = from; at < to; at++) {
      if (gaps[at] > gaps[widest]) widest = at;
      if (densities[at] > densities[densest]) densest = at;
      gapSum += gaps[at];
      densitySum += densities[at];
    }
    ends.push(1 + (gaps[widest] / gapSum >= densities[densest] / densitySum ? widest : densest));
  }
  return ends;
}

/** What each of a group's entries is likely to take, given the sums over all but its last. */
function entryBits(entries: number, gapSum: number, squareSum: number, densitySum: number): number {
  const meanGap = gapSum / (entries - 1);
  // Bounds stray from their line like a random walk. In buckets, a bound costs two bits more than the mean gap does.
  const lineRange = Math.sqrt(2 * Math.abs(squareSum - gapSum * meanGap));
  const step = (DOUBT * entries) / densitySum;
  const bits = Math.log2(1 + Math.min(lineRange, 4 * meanGap) / step);
  return bits <= NARROW_WIDTH ? bits : LIST_BITS;
}
