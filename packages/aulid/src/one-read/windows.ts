// A line needs keys to be numbers, and a list needs them to be bytes. A key's *window* is the eight bytes that follow its
// group's prefix, padded with zeros, as a big-endian number. A 64-bit key is its own window, and has no prefix.

import { ByteKey, headOf, Uint64, type PlainKey } from '@aulid/core';

const WINDOW_BYTES = 8;
const POWERS_OF_TWO = Float64Array.from({ length: 33 }, (_, exponent) => 2 ** exponent);

export function windowOf(bound: PlainKey, prefixLength: number, into: Uint64): Uint64 {
  if (typeof bound === 'bigint') return into.set(bound);
  into.hi = wordOf(bound, prefixLength);
  into.lo = wordOf(bound, prefixLength + 4);
  return into;
}

/** The window of the `length` bytes from `at`. */
export function windowAt(view: DataView, at: number, length: number, into: Uint64): Uint64 {
  into.hi = headOf(view, at, length);
  into.lo = headOf(view, at + 4, length - 4);
  return into;
}

/**
 * Cuts all numbers into *steps* of 2^`shift`, and returns how many the step of `window` lies above that of `origin`. A
 * greater window never gives less, and results below 2^52 in size are exact.
 */
export function stepsAbove(window: Uint64, origin: Uint64, shift: number): number {
  if (shift >= 32) return (window.hi >>> (shift - 32)) - (origin.hi >>> (shift - 32));
  return (
    (window.hi - origin.hi) * POWERS_OF_TWO[32 - shift] + ((window.lo >>> shift) - (origin.lo >>> shift))
  );
}

/** A bound as one character for each byte. */
export function textOf(bound: PlainKey): string {
  return typeof bound === 'string' ? bound : bytesOf(Uint64.of(bound), scratch).toPlain();
}

export function bytesOf(key: Uint64, into: ByteKey): ByteKey {
  into.view.setUint32(0, key.hi);
  into.view.setUint32(4, key.lo);
  into.length = WINDOW_BYTES;
  return into;
}

const scratch = new ByteKey();

function wordOf(text: string, at: number): number {
  let word = 0;
  for (let end = at + 4; at < end; at++) word = (word << 8) | (at < text.length ? text.charCodeAt(at) : 0);
  return word >>> 0;
}
