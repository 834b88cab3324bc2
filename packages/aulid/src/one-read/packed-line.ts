// A sequence of whole numbers, stored as a line and each number's error from it:
//
//   number i = floor(slope × i / 16) + error i + a constant that is not stored
//
// Three bytes hold the width of an error in their low 6 bits, and the slope in the other 18, with a sign. The errors follow.

import { bitLength, fieldAt, fieldBytes, narrowFieldAt, writeFields } from './bit-fields.ts';

const WIDTH_BITS = 6;
const SLOPE_FRACTION_BITS = 4;
const MAX_SLOPE = 2 ** 17 - 1;
const ERRORS_OFFSET = 3;
/** Enough for any page numbers. */
const MAX_WIDTH = 32;

const errors = new Int32Array(256);

export interface Line {
  readonly slope: number;
  /** What the line is lowered by, so that no error is negative. */
  readonly lowest: number;
  readonly width: number;
}

/** The line through the first number and the last, or as near as a slope can be. */
export function fitLine(numbers: readonly number[]): Line {
  const last = numbers.length - 1;
  const exact = ((numbers[last] - numbers[0]) * (1 << SLOPE_FRACTION_BITS)) / (last || 1);
  const slope = Math.max(Math.min(Math.round(exact), MAX_SLOPE), -MAX_SLOPE) | 0;
  let lowest = numbers[0];
  let highest = lowest;
  for (let index = 1; index <= last; index++) {
    const offset = numbers[index] - riseAt(slope, index);
    lowest = Math.min(lowest, offset);
    highest = Math.max(highest, offset);
  }
  return { slope, lowest, width: bitLength(highest - lowest) };
}

export function lineBytes(count: number, width: number): number {
  return ERRORS_OFFSET + fieldBytes(count, width);
}

/** Returns where the line ends. */
export function writeLine(view: DataView, at: number, numbers: readonly number[], line: Line): number {
  const { slope, lowest, width } = line;
  const header = (slope << WIDTH_BITS) | width;
  view.setUint8(at, header);
  view.setUint16(at + 1, header >> 8, true);
  const count = width === 0 ? 0 : numbers.length;
  for (let index = 0; index < count; index++) errors[index] = numbers[index] - riseAt(slope, index) - lowest;
  return writeFields(view, at + ERRORS_OFFSET, errors, count, width);
}

export function widthOf(view: DataView, at: number): number {
  return view.getUint8(at) & ((1 << WIDTH_BITS) - 1);
}

/** Whether the line ends by `end`, and its errors are not too wide. */
export function isLine(
  view: DataView,
  at: number,
  count: number,
  end: number,
  maxWidth = MAX_WIDTH,
): boolean {
  return at < end && widthOf(view, at) <= maxWidth && at + lineBytes(count, widthOf(view, at)) <= end;
}

/** Number `index` less the last of the `count`. Like all that read a line, it may load four bytes past its end. */
export function fromLast(view: DataView, at: number, count: number, index: number): number {
  const slope = slopeOf(view, at);
  const width = widthOf(view, at);
  const rise = riseAt(slope, index) - riseAt(slope, count - 1);
  if (width === 0) return rise;
  const fields = at + ERRORS_OFFSET;
  return rise + fieldAt(view, fields, width, index) - fieldAt(view, fields, width, count - 1);
}

/** All the numbers, given the last. */
export function readLine(view: DataView, at: number, count: number, last: number): number[] {
  const slope = slopeOf(view, at);
  const width = widthOf(view, at);
  const constant = last - numberAt(view, at, slope, width, count - 1);
  const numbers = new Array<number>(count);
  for (let index = 0; index < count; index++)
    numbers[index] = constant + numberAt(view, at, slope, width, index);
  return numbers;
}

/**
 * In ascending numbers, finds the first that lies at most `depth` below the last. Returns its index, or the complement of
 * that if it lies exactly so deep and is not the last.
 *
 * The line predicts the index, and the width of the errors bounds how far off that can be. Only that range is bisected.
 * The errors must be narrow.
 */
export function searchLine(view: DataView, at: number, count: number, depth: number): number {
  const slope = slopeOf(view, at);
  const width = widthOf(view, at);
  const last = (count - 1) | 0;
  const lastNumber = narrowNumberAt(view, at, slope, width, last);
  if (depth > lastNumber) return 0;
  const sought = (lastNumber - depth) | 0;
  const perStep = (1 << SLOPE_FRACTION_BITS) / (slope > 0 ? slope : 1);
  const most = slope > 0 ? Math.min((sought * perStep + 2) | 0, last) : last;
  let index = Math.max(Math.min(((sought - (1 << width)) * perStep) | 0, most), 0);
  for (let answers = (most - index + 1) | 0; answers > 1; answers -= answers >> 1) {
    const step = answers >> 1;
    index += step & ((narrowNumberAt(view, at, slope, width, index + step - 1) - sought) >> 31);
  }
  return narrowNumberAt(view, at, slope, width, index) === sought && index < last ? ~index : index;
}

function slopeOf(view: DataView, at: number): number {
  return (view.getInt32(at, true) << 8) >> (8 + WIDTH_BITS);
}

function riseAt(slope: number, index: number): number {
  return Math.imul(slope, index) >> SLOPE_FRACTION_BITS;
}

function numberAt(view: DataView, at: number, slope: number, width: number, index: number): number {
  return riseAt(slope, index) + fieldAt(view, at + ERRORS_OFFSET, width, index);
}

function narrowNumberAt(view: DataView, at: number, slope: number, width: number, index: number): number {
  return (riseAt(slope, index) + narrowFieldAt(view, at + ERRORS_OFFSET, width, index)) | 0;
}
