// A sequence of whole numbers, stored as a line and each number's error from it:
//
//   number i = floor(slope × i) + error i + a constant that is not stored
//
// Three bytes hold the width of an error in their low 6 bits, and the slope as the top 18 bits of a 32-bit float. The
// errors follow, least significant bit first.

import { bitLength, fieldAt, fieldBytes, MAX_WIDTH, POWERS_OF_TWO, writeFields } from './bit-fields.ts';

const WIDTH_MASK = 63;
const SLOPE_MASK = -1 << 14;
const ERRORS_OFFSET = 3;
/** The numbers may lie this far apart. Their errors then have at most `MAX_WIDTH` bits, and all sums are exact. */
export const MAX_SPAN = 2 ** (MAX_WIDTH - 2);

const errors = new Float64Array(256);
const float = new Float32Array(1);
const floatBits = new Int32Array(float.buffer);

export interface Line {
  readonly slope: number;
  /** What the line is lowered by, so that no error is negative. */
  readonly lowest: number;
  readonly width: number;
}

/** The line through the first number and the last. */
export function fitLine(numbers: readonly number[]): Line {
  const last = numbers.length - 1;
  float[0] = last === 0 ? 0 : (numbers[last] - numbers[0]) / last;
  floatBits[0] = (floatBits[0] - (SLOPE_MASK >> 1)) & SLOPE_MASK;
  const slope = float[0];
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
  return ERRORS_OFFSET + fieldBytes(count, width);
}

/** Returns where the line ends. */
export function writeLine(view: DataView, at: number, numbers: readonly number[], line: Line): number {
  const { slope, lowest, width } = line;
  float[0] = slope;
  view.setUint8(at, (floatBits[0] >> 8) | width);
  view.setUint16(at + 1, floatBits[0] >> 16, true);
  const count = width === 0 ? 0 : numbers.length;
  for (let index = 0; index < count; index++)
    errors[index] = numbers[index] - Math.floor(slope * index) - lowest;
  return writeFields(view, at + ERRORS_OFFSET, errors, count, width);
}

function slopeOf(view: DataView, at: number): number {
  floatBits[0] = (view.getInt32(at, true) << 8) & SLOPE_MASK;
  return float[0];
}

export function widthOf(view: DataView, at: number): number {
  return view.getUint8(at) & WIDTH_MASK;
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
  const lowest = (sought - POWERS_OF_TWO[width]) / slope;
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
  return Math.floor(slope * index) + fieldAt(view, at + ERRORS_OFFSET, width, index);
}
