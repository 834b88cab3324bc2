import { allocateBytes, equalBytes } from '@aulid/platform';
import { Uint64 } from '../keys/uint64.ts';
import type { Fragment } from './fragments.ts';

export const MAX_VALUE_BYTES = 256 * 2 ** 20;

const NO_BYTES = allocateBytes(0);

/** A stored value on its way into or out of a leaf, in a holder that is reused: an `integer`, or bytes. */
export class Value {
  readonly integer = new Uint64();
  /** The value is `length` of these bytes, from `start` on. */
  bytes: Uint8Array = NO_BYTES;
  start = 0;
  length = 0;
  /** Set if `bytes` are a slab of the pool, and so last only as long as the page does. */
  slabView: DataView | undefined = undefined;
  /** Where `LeafChain.writeOverflow` has put the first `overflowBytes` of the value, and its last few. */
  overflowPage = 0;
  overflowBytes = 0;
  fragment: Fragment | undefined = undefined;

  /** Refers to all of `bytes`. */
  set(bytes: Uint8Array): void {
    this.bytes = bytes;
    this.start = 0;
    this.length = bytes.length;
    this.slabView = undefined;
  }

  /** Refers to bytes of a slab. */
  borrow(slab: { slabBytes: Uint8Array; slabView: DataView }, start: number, length: number): void {
    this.bytes = slab.slabBytes;
    this.start = start;
    this.length = length;
    this.slabView = slab.slabView;
  }

  /** The value's bytes from `from` up to `to`, without a copy. */
  subarray(from = 0, to = this.length): Uint8Array {
    const isWhole = to - from === this.bytes.length;
    return isWhole ? this.bytes : this.bytes.subarray(this.start + from, this.start + to);
  }

  /** Both must be of one type, which leaves the part that it does not use at zero. */
  equals(other: Value): boolean {
    if (this.length !== other.length || this.integer.compare(other.integer) !== 0) return false;
    return this.length === 0 || equalBytes(this.subarray(), other.subarray());
  }

  /** Drops the reference to the bytes, which may belong to the caller or be very long. */
  clear(): void {
    this.bytes = NO_BYTES;
    this.slabView = undefined;
  }
}
