// A sequence of whole numbers, stored as a line and each number's error from it:
//
//   number i = floor(slope × i) + error i + a constant that is not stored
//
// The bytes are the slope as a 32-bit float, the width of an error in bits, and the errors, least significant bit first.
// The idea is that of LeCo (Liu, Zeng and Zhang, SIGMOD 2024).

const WIDTH_OFFSET = 4;
const ERRORS_OFFSET = 5;
/** The most bits that one unaligned 32-bit load always holds, rounded down to whole bytes. */
const PART_BITS = 24;
const PART_RANGE = 2 ** PART_BITS;
const MAX_WIDTH = 2 * PART_BITS;
/** The numbers may lie this far apart. Their errors then have at most `MAX_WIDTH` bits, and all sums are exact. */
export const MAX_SPAN = 2 ** (MAX_WIDTH - 2);

export interface Line {
  readonly slope: number;
  /** What the line is lowered by, so that no error is negative. */
  readonly lowest: number;
  readonly width: number;
}

/** The line through the first number and the last. */
export function fitLine(numbers: readonly number[]): Line {
  const last = numbers.length - 1;
  const slope = last === 0 ? 0 : Math.fround((numbers[last] - numbers[0]) / last);
  let lowest = numbers[0];
  let highest = lowest;
  for (let index = 1; index <= last; index++) {
    const offset = numbers[index] - Math.floor(slope * index);
    if (offset < lowest) lowest = offset;
    if (offset > highest) highest = offset;
  }
  return { slope, lowest, width: bitLength(highest - lowest) };
}

export function lineBytes(count: number, width: number): number {
  return ERRORS_OFFSET + ((count * width + 7) >> 3);
}

/** Returns where the line ends. */
export function writeLine(view: DataView, at: number, numbers: readonly number[], line: Line): number {
  const { slope, lowest, width } = line;
  view.setFloat32(at, slope, true);
  view.setUint8(at + WIDTH_OFFSET, width);
  let end = at + ERRORS_OFFSET;
  let pending = 0;
  let pendingBits = 0;
  for (let index = 0; index < numbers.length && width > 0; index++) {
    let error = numbers[index] - Math.floor(slope * index) - lowest;
    for (let left = width; left > 0; left -= PART_BITS, error /= PART_RANGE) {
      pending |= (error & (PART_RANGE - 1)) << pendingBits;
      pendingBits += Math.min(left, PART_BITS);
      for (; pendingBits >= 8; pendingBits -= 8, pending >>>= 8) view.setUint8(end++, pending);
    }
  }
  if (pendingBits > 0) view.setUint8(end++, pending);
  return end;
}

export function slopeOf(view: DataView, at: number): number {
  return view.getFloat32(at, true);
}

export function widthOf(view: DataView, at: number): number {
  return view.getUint8(at + WIDTH_OFFSET);
}

/** Whether the line's header makes sense, and the line ends by `end`. */
export function isLine(view: DataView, at: number, count: number, end: number): boolean {
  if (at + ERRORS_OFFSET > end) return false;
  const width = widthOf(view, at);
  return Math.abs(slopeOf(view, at)) <= MAX_SPAN && width <= MAX_WIDTH && at + lineBytes(count, width) <= end;
}

/** Number `index` less the last of the `count`. Like all that read a line, it may load four bytes past its end. */
export function fromLast(view: DataView, at: number, count: number, index: number): number {
  const slope = slopeOf(view, at);
  const width = widthOf(view, at);
  return numberAt(view, at, slope, width, index) - numberAt(view, at, slope, width, count - 1);
}

/** All the numbers, given the last. */
export function readLine(view: DataView, at: number, count: number, last: number): number[] {
  const slope = slopeOf(view, at);
  const width = widthOf(view, at);
  const constant = last - numberAt(view, at, slope, width, count - 1);
  const numbers: number[] = [];
  for (let index = 0; index < count; index++)
    numbers.push(constant + numberAt(view, at, slope, width, index));
  return numbers;
}

/**
 * In ascending numbers whose last is 0, finds the first that is at least `target`, which must not be positive. Returns
 * its index, or the complement of that if the two are equal.
 *
 * The line predicts the index, and the width of the errors bounds how far off that can be. Only that range is bisected.
 */
export function searchLine(view: DataView, at: number, count: number, target: number): number {
  const slope = slopeOf(view, at);
  const width = widthOf(view, at);
  const sought = target + numberAt(view, at, slope, width, count - 1);
  const errorRange = width > PART_BITS ? PART_RANGE * (1 << (width - PART_BITS)) : 1 << width;
  const lowest = (sought - errorRange) / slope;
  const highest = sought / slope + 1;
  // A slope of 0 gives no number, and so the whole range.
  let most = highest < count - 1 ? (highest > 0 ? highest | 0 : 0) : count - 1;
  let least = lowest > 0 && lowest < count ? Math.min(lowest | 0, most) : 0;
  while (least < most) {
    const middle = (least + most) >> 1;
    if (numberAt(view, at, slope, width, middle) < sought) least = middle + 1;
    else most = middle;
  }
  return numberAt(view, at, slope, width, least) === sought ? ~least : least;
}

function numberAt(view: DataView, at: number, slope: number, width: number, index: number): number {
  const bit = 8 * (at + ERRORS_OFFSET) + index * width;
  const error =
    width <= PART_BITS
      ? bitsAt(view, bit, width)
      : bitsAt(view, bit, PART_BITS) + PART_RANGE * bitsAt(view, bit + PART_BITS, width - PART_BITS);
  return Math.floor(slope * index) + error;
}

function bitsAt(view: DataView, bit: number, width: number): number {
  return (view.getInt32(bit >> 3, true) >> (bit & 7)) & ((1 << width) - 1);
}

function bitLength(number: number): number {
  return number < 2 ** 32 ? 32 - Math.clz32(number) : 64 - Math.clz32(number / 2 ** 32);
}
