import { Uint64 } from '../keys/uint64.ts';

const NO_BYTES = new Uint8Array(0);

/** A value on its way into a leaf. The fixed layout uses `integer`, and the heap layout the rest. */
export class Value {
  readonly integer = new Uint64();
  bytes: Uint8Array = NO_BYTES;
  /** Where `bytes` went, if they are too many for a leaf. */
  overflowPage = 0;

  /** Lets go of the caller's bytes. */
  clear(): void {
    this.bytes = NO_BYTES;
  }
}
