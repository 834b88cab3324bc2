// Ascending whole numbers that stray far from any line, in the code of Elias and Fano. Each but the last is stored as
// its *depth* below the last. The depths are cut into equal *buckets*, about as many as there are numbers, so that a
// division predicts a number's index. About two bits for each number then say how many each bucket really has.
//
// The bytes are the u8 width of a bucket in bits, the u8 length of the *tally*, the tally, and each depth's offset in
// its bucket, least depth first. Depths are below 2^31. For each bucket, the tally has a 1 bit for each of its depths and then a 0.

import { bitLength, narrowFieldAt, fieldBytes, NARROW_WIDTH, writeFields } from './bit-fields.ts';

const TALLY_OFFSET = 2;
const EACH_BYTE = 0x0101_0101;
/** At `8 × byte + n`, the position of the 1 bit in that byte that has `n` others before it. */
const ONE_IN_BYTE = Uint8Array.from({ length: 256 * 8 }, (_, at) => {
  let byte = at >> 3;
  for (let skipped = at & 7; skipped > 0; skipped--) byte &= byte - 1;
  return lowestBit(byte);
});

const depths = new Int32Array(256);

export function bucketWidth(numbers: readonly number[]): number {
  const last = numbers.length - 1;
  return last === 0
    ? 0
    : Math.min(Math.max(bitLength((numbers[last] - numbers[0]) / last) - 1, 0), NARROW_WIDTH);
}

export function bucketsBytes(numbers: readonly number[], width: number): number {
  return TALLY_OFFSET + tallyBytes(numbers, width) + fieldBytes(numbers.length - 1, width);
}

export function writeBuckets(view: DataView, at: number, numbers: readonly number[], width: number): void {
  const last = numbers.length - 1;
  const tally = at + TALLY_OFFSET;
  const offsets = tally + tallyBytes(numbers, width);
  view.setUint8(at, width);
  view.setUint8(at + 1, offsets - tally);
  for (let byte = tally; byte < offsets; byte++) view.setUint8(byte, 0);
  for (let rank = 0; rank < last; rank++) {
    depths[rank] = numbers[last] - numbers[last - 1 - rank];
    const bit = rank + (depths[rank] >> width);
    view.setUint8(tally + (bit >> 3), view.getUint8(tally + (bit >> 3)) | (1 << (bit & 7)));
  }
  writeFields(view, offsets, depths, last, width);
}

/** Whether the buckets hold `count` numbers, and end by `end`. */
export function areBuckets(view: DataView, at: number, count: number, end: number): boolean {
  const width = view.getUint8(at);
  const offsets = offsetsOf(view, at);
  if (width > NARROW_WIDTH || offsets + fieldBytes(count - 1, width) > end) return false;
  let ones = 0;
  for (let byte = at + TALLY_OFFSET; byte < offsets; byte++) ones += onesByByte(view.getUint8(byte));
  return ones === count - 1 && view.getUint8(offsets - 1) < 0x80;
}

/** All the numbers, given that the last is 0. */
export function readBuckets(view: DataView, at: number, count: number): number[] {
  const width = view.getUint8(at);
  const offsets = offsetsOf(view, at);
  const numbers = new Array<number>(count).fill(0);
  for (let rank = 0, bit = 0; rank < count - 1; bit += 8) {
    for (let ones = view.getUint8(at + TALLY_OFFSET + (bit >> 3)); ones !== 0; ones &= ones - 1, rank++) {
      const bucket = bit + lowestBit(ones) - rank;
      numbers[count - 2 - rank] = 0 - bucket * (1 << width) - narrowFieldAt(view, offsets, width, rank);
    }
  }
  return numbers;
}

/** Like `searchLine`. */
export function searchBuckets(view: DataView, at: number, count: number, depth: number): number {
  const width = view.getUint8(at);
  const offsets = offsetsOf(view, at);
  const tally = at + TALLY_OFFSET;
  const bucket = depth >> width;
  if (bucket > ((offsets - tally) << 3) - count) return 0;
  const offset = depth & ~(-1 << width);

  // The bucket's bits start after so many zeros, and the ones before them are the depths in earlier buckets.
  const start = bucket === 0 ? 0 : (zeroAt(view, tally, bucket - 1) + 1) | 0;
  let rank = (start - bucket) | 0;
  let isEqual = 0;
  for (let answers = (onesFrom(view, tally, start) + 1) | 0; answers > 1; answers -= answers >> 1) {
    const stored = narrowFieldAt(view, offsets, width, rank + (answers >> 1) - 1);
    rank = (rank + ((answers >> 1) & -Number(stored <= offset))) | 0;
    isEqual |= Number(stored === offset);
  }
  return (count - 1 - rank) ^ -isEqual;
}

function tallyBytes(numbers: readonly number[], width: number): number {
  const last = numbers.length - 1;
  return fieldBytes(last + ((numbers[last] - numbers[0]) >> width) + 1, 1);
}

function offsetsOf(view: DataView, at: number): number {
  return at + TALLY_OFFSET + view.getUint8(at + 1);
}

/** The position of the 0 bit that has `skipped` others before it. There must be one. */
function zeroAt(view: DataView, at: number, skipped: number): number {
  for (let byte = 0; ; byte = (byte + 4) | 0) {
    const zeros = ~view.getInt32(at + byte, true);
    // Each byte of `sums` counts the zeros in and below that byte.
    const sums = Math.imul(onesByByte(zeros), EACH_BYTE);
    if (skipped < sums >>> 24) {
      const isPassed = (((Math.imul(skipped, EACH_BYTE) | (EACH_BYTE << 7)) - sums) >> 7) & EACH_BYTE;
      const bit = (Math.imul(isPassed, EACH_BYTE) >>> 24) << 3;
      const left = skipped - (((sums << 8) >>> bit) & 0xff);
      return (byte << 3) + bit + ONE_IN_BYTE[(((zeros >>> bit) & 0xff) << 3) | left];
    }
    skipped = (skipped - (sums >>> 24)) | 0;
  }
}

/** How many 1 bits follow each other from `start` on. */
function onesFrom(view: DataView, at: number, start: number): number {
  for (let bit = start; ; bit += 32 - (bit & 7)) {
    const zeros = ~view.getInt32(at + (bit >> 3), true) >>> (bit & 7);
    if (zeros !== 0) return bit + lowestBit(zeros) - start;
  }
}

function lowestBit(word: number): number {
  return 31 - Math.clz32(word & -word);
}

/** Each byte of the result counts the 1 bits in that byte of the word. */
function onesByByte(word: number): number {
  const pairs = (word - ((word >>> 1) & 0x5555_5555)) | 0;
  const nibbles = (pairs & 0x3333_3333) + ((pairs >>> 2) & 0x3333_3333);
  return (nibbles + (nibbles >>> 4)) & 0x0f0f_0f0f;
}
