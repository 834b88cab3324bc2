// Unsigned numbers of any width up to `MAX_WIDTH`, packed least significant bit first.

/** The most bits that one unaligned 32-bit load always holds, rounded down to whole bytes. */
const PART_BITS = 24;
const PART_RANGE = 2 ** PART_BITS;
export const MAX_WIDTH = 2 * PART_BITS;

export const POWERS_OF_TWO = Float64Array.from({ length: MAX_WIDTH + 1 }, (_, exponent) => 2 ** exponent);

export function fieldBytes(count: number, width: number): number {
  return (Math.imul(count, width) + 7) >> 3;
}

/** Field `index` of those that start at byte `at`. It may load four bytes past their end. */
export function fieldAt(view: DataView, at: number, width: number, index: number): number {
  const bit = ((at << 3) + Math.imul(index, width)) | 0;
  if (width <= PART_BITS) return bitsAt(view, bit, width);
  return bitsAt(view, bit, PART_BITS) + PART_RANGE * bitsAt(view, bit + PART_BITS, width - PART_BITS);
}

/** Writes the low `width` bits of the first `count` numbers, and returns where they end. */
export function writeFields(
  view: DataView,
  at: number,
  numbers: Float64Array,
  count: number,
  width: number,
): number {
  let pending = 0;
  let pendingBits = 0;
  for (let index = 0; index < count; index++) {
    for (let left = width, rest = numbers[index]; left > 0; left -= PART_BITS, rest *= 1 / PART_RANGE) {
      const bits = left < PART_BITS ? left : PART_BITS;
      pending |= (rest & ((1 << bits) - 1)) << pendingBits;
      for (pendingBits += bits; pendingBits >= 8; pendingBits -= 8, pending >>>= 8)
        view.setUint8(at++, pending);
    }
  }
  if (pendingBits > 0) view.setUint8(at++, pending);
  return at;
}

export function bitLength(number: number): number {
  return number < 2 ** 32 ? 32 - Math.clz32(number) : 64 - Math.clz32(number / 2 ** 32);
}

function bitsAt(view: DataView, bit: number, width: number): number {
  return (view.getInt32(bit >> 3, true) >> (bit & 7)) & ~(-1 << width);
}
