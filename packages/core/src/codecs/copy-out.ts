import { allocateBytes } from '@aulid/platform';
import type { Value } from '../leaf/value.ts';

/** Up to this length, copying a value in a loop is faster than making a view of it. */
const SHORT_VALUE_BYTES = 256;

/** Copies a value out of the pool. `slab` is the view that it lies in. */
export function copyOut(value: Value, slab: DataView): Uint8Array {
  const { start, length } = value;
  const copy = allocateBytes(length);
  if (length > SHORT_VALUE_BYTES) {
    copy.set(value.subarray());
    return copy;
  }
  let done = 0;
  for (; done + 4 <= length; done += 4) {
    const word = slab.getInt32(start + done, true);
    copy[done] = word;
    copy[done + 1] = word >> 8;
    copy[done + 2] = word >> 16;
    copy[done + 3] = word >> 24;
  }
  for (; done < length; done++) copy[done] = slab.getUint8(start + done);
  return copy;
}
