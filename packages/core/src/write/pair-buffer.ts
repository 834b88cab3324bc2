import { copyBetweenViews } from '@aulid/pager';
import { ByteKey } from '../keys/byte-key.ts';
import type { Key } from '../keys/key.ts';
import { Uint64 } from '../keys/uint64.ts';
import type { Value } from '../leaf/value.ts';
import { copyBytes } from '../support/copy-bytes.ts';

// A pair is the lengths of its key and of its value's bytes, its value's integer, its key, and those bytes.
const VALUE_LENGTH_OFFSET = 2;
const INTEGER_OFFSET = 4;
const KEY_OFFSET = 12;
const INTEGER_BYTES = 8;

export const MAX_BUFFERED_VALUE_BYTES = 2 ** 16 - 1;

/** Copies of encoded pairs, end to end. A pair is named by the position at which it starts. */
export class PairBuffer {
  count = 0;
  readonly #memory = new ByteKey();

  get byteLength(): number {
    return this.#memory.length;
  }

  add(key: Key, value: Value): void {
    const memory = this.#memory;
    const keyLength = key instanceof Uint64 ? INTEGER_BYTES : (key as ByteKey).length;
    const bytes = memory.reserve(KEY_OFFSET + keyLength + value.length);
    const { view, length: at } = memory;
    view.setUint16(at, keyLength, true);
    view.setUint16(at + VALUE_LENGTH_OFFSET, value.length, true);
    writeInteger(view, at + INTEGER_OFFSET, value.integer);
    if (key instanceof Uint64) writeInteger(view, at + KEY_OFFSET, key);
    else copyBetweenViews(view, at + KEY_OFFSET, (key as ByteKey).view, 0, keyLength);
    copyBytes(value.bytes, value.start, bytes, at + KEY_OFFSET + keyLength, value.length);
    memory.length += KEY_OFFSET + keyLength + value.length;
    this.count++;
  }

  /** Forgets the pairs from position `at` on. `count` still includes them. */
  cutTo(at: number): void {
    this.#memory.length = at;
  }

  /** The position of the pair after the one at `at`. */
  next(at: number): number {
    const { view } = this.#memory;
    return at + KEY_OFFSET + view.getUint16(at, true) + view.getUint16(at + VALUE_LENGTH_OFFSET, true);
  }

  readKey(at: number, into: Key): Key {
    const { view } = this.#memory;
    if (into instanceof Uint64) return readInteger(view, at + KEY_OFFSET, into);
    return (into as ByteKey).clear().appendRange(view, at + KEY_OFFSET, view.getUint16(at, true));
  }

  /** The value refers to this buffer, until the next `add`. */
  readValue(at: number, into: Value): Value {
    const { view, bytes } = this.#memory;
    readInteger(view, at + INTEGER_OFFSET, into.integer);
    into.bytes = bytes;
    into.start = at + KEY_OFFSET + view.getUint16(at, true);
    into.length = view.getUint16(at + VALUE_LENGTH_OFFSET, true);
    return into;
  }
}

function writeInteger(view: DataView, at: number, { lo, hi }: Uint64): void {
  view.setUint32(at, lo, true);
  view.setUint32(at + 4, hi, true);
}

function readInteger(view: DataView, at: number, into: Uint64): Uint64 {
  into.lo = view.getUint32(at, true);
  into.hi = view.getUint32(at + 4, true);
  return into;
}
