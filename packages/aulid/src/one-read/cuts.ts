// Where to cut entries into groups. A line costs each entry as many bits as it takes to count the steps in its greatest
// error. One wide gap between bounds makes that error large, and one crowded leaf makes the steps small. So it pays to
// end a group at such a place, as long as that saves more than another group costs.

/** The share of its keys that a line may leave in doubt. */
export const DOUBT = 0.025;
/** What a group takes besides the bits of its errors. */
const GROUP_BITS = 8 * 24;
/** Where errors would be wider than this, a list takes the line's place. */
const MAX_ERROR_BITS = 40;
/** Keeps the products below within the range of a double. */
const MAX_EXPONENT = 200;

const double = new Float64Array(1);
const doubleWords = new Int32Array(double.buffer);

/**
 * Returns the end of each group, for the least estimated size in all. It is a shortest path: `bits[to]` is the size of
 * the best cut of the first `to` entries.
 *
 * `logGaps[i]` is log2 of the distance from bound `i` to the next, and `crowding[i]` that of its leaf.
 */
export function cheapestCuts(
  logGaps: Float64Array,
  crowding: ArrayLike<number>,
  maxEntries: number,
): number[] {
  const count = crowding.length;
  const unit = logGaps.reduce((most, each) => Math.max(most, each), -Number.MAX_VALUE);
  const gaps = logGaps.map((logGap) => powerOfTwo(logGap - unit));
  const densities = logGaps.map((_, index) => powerOfTwo(crowding[index] + unit));
  const inverses = Float64Array.from({ length: maxEntries + 1 }, (_, entries) => 1 / entries);
  const bits = new Float64Array(count + 1);
  const starts = new Uint32Array(count + 1);
  for (let to = 1; to <= count; to++) {
    let [least, start] = [bits[to - 1], to - 1];
    let [gapSum, squareSum, densitySum] = [0, 0, 0];
    for (let from = to - 2; from >= 0 && to - from <= maxEntries; from--) {
      const entries = to - from;
      gapSum += gaps[from];
      squareSum += gaps[from] * gaps[from];
      densitySum += densities[from];
      // Bounds stray from their line like a random walk, by about the root of the gaps' squared deviations.
      const squaredError = squareSum - gapSum * gapSum * inverses[entries - 1];
      // In buckets, a bound costs two bits more than the mean gap does.
      const bucketRange = 4 * gapSum * inverses[entries - 1];
      const squaredRange = Math.min(2 * Math.abs(squaredError), bucketRange * bucketRange);
      const stepsPerUnit = densitySum * inverses[entries] * (1 / DOUBT);
      const errorBits = 0.5 * roughLog2(1 + squaredRange * stepsPerUnit * stepsPerUnit);
      const total = bits[from] + entries * (errorBits < MAX_ERROR_BITS ? errorBits : MAX_ERROR_BITS);
      if (total < least) {
        least = total;
        start = from;
      }
    }
    bits[to] = least + GROUP_BITS;
    starts[to] = start;
  }
  const ends: number[] = [];
  for (let to = count; to > 0; to = starts[to]) ends.push(to);
  return ends.reverse();
}

export function powerOfTwo(exponent: number): number {
  return Math.exp(Math.LN2 * Math.max(Math.min(exponent, MAX_EXPONENT), -MAX_EXPONENT));
}

/** Reads a double's exponent and fraction as one number. It is within 0.09, and several times as fast as `Math.log2`. */
function roughLog2(number: number): number {
  double[0] = number;
  return doubleWords[1] * 2 ** -20 - 1023;
}
