// Unsigned numbers of one width, packed least significant bit first. Reading one may load four bytes past their end.

/** The most bits that one unaligned 32-bit load always holds, rounded down to whole bytes. */
export const NARROW_WIDTH = 24;

export function fieldBytes(count: number, width: number): number {
  return (Math.imul(count, width) + 7) >> 3;
}

/** Field `index` of those that start at byte `at`. The width is at most `NARROW_WIDTH`. */
export function narrowFieldAt(view: DataView, at: number, width: number, index: number): number {
  return bitsAt(view, at, Math.imul(index, width), width);
}

/** The same for a width of up to 32. */
export function fieldAt(view: DataView, at: number, width: number, index: number): number {
  const bit = Math.imul(index, width);
  if (width <= NARROW_WIDTH) return bitsAt(view, at, bit, width);
  const high = bitsAt(view, at, bit + NARROW_WIDTH, width - NARROW_WIDTH);
  return bitsAt(view, at, bit, NARROW_WIDTH) + high * 2 ** NARROW_WIDTH;
}

/** Writes the low `width` bits of the first `count` numbers, and returns where they end. */
export function writeFields(
  view: DataView,
  at: number,
  numbers: Int32Array,
  count: number,
  width: number,
): number {
  let pending = 0;
  let pendingBits = 0;
  for (let index = 0; index < count; index++) {
    for (let done = 0; done < width; done += NARROW_WIDTH) {
      const bits = Math.min(width - done, NARROW_WIDTH);
      pending |= ((numbers[index] >> done) & ~(-1 << bits)) << pendingBits;
      for (pendingBits += bits; pendingBits >= 8; pendingBits -= 8, pending >>>= 8)
        view.setUint8(at++, pending);
    }
  }
  if (pendingBits > 0) view.setUint8(at++, pending);
  return at;
}

/** For a number below 2^32. */
export function bitLength(number: number): number {
  return 32 - Math.clz32(number);
}

function bitsAt(view: DataView, at: number, bit: number, width: number): number {
  return (view.getInt32((at + (bit >> 3)) | 0, true) >> (bit & 7)) & ~(-1 << width);
}
