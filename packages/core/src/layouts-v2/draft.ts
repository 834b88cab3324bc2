import { Uint64 } from '../keys/uint64.ts';
import { copyBytes } from '../support/copy-bytes.ts';
import { KeyColumn } from './key-column.ts';

/** 64-bit integers, and the least and the greatest of them. */
export class IntegerColumn {
  /** Two for each integer, the low half first. */
  words = new Uint32Array(256);
  length = 0;
  readonly least = new Uint64();
  readonly greatest = new Uint64();
  readonly #isAscending: boolean;

  constructor({ isAscending }: { isAscending: boolean }) {
    this.#isAscending = isAscending;
  }

  /** Makes room for `count` more integers, and returns `words`. */
  reserve(count: number): Uint32Array {
    if (2 * (this.length + count) > this.words.length) {
      const { words } = this;
      this.words = new Uint32Array(4 * (this.length + count));
      this.words.set(words);
    }
    return this.words;
  }

  /** Takes in `count` integers that have been written after the last. */
  extend(count: number): void {
    if (count === 0) return;
    const { words, least, greatest } = this;
    if (this.length === 0) least.copy(greatest.load(words, 0));
    this.length += count;
    if (this.#isAscending) return void greatest.load(words, 2 * (this.length - 1));
    let leastLo = least.lo >>> 0;
    let leastHi = least.hi >>> 0;
    let greatestLo = greatest.lo >>> 0;
    let greatestHi = greatest.hi >>> 0;
    for (let end = 2 * this.length, at = end - 2 * count; at < end; at += 2) {
      const lo = words[at];
      const hi = words[at + 1];
      if (hi > greatestHi || (hi === greatestHi && lo > greatestLo)) {
        greatestLo = lo;
        greatestHi = hi;
      } else if (hi < leastHi || (hi === leastHi && lo < leastLo)) {
        leastLo = lo;
        leastHi = hi;
      }
    }
    least.lo = leastLo;
    least.hi = leastHi;
    greatest.lo = greatestLo;
    greatest.hi = greatestHi;
  }

  push(integer: Uint64): void {
    integer.store(this.reserve(1), 2 * this.length);
    if (this.length++ === 0) this.least.copy(this.greatest.copy(integer));
    else if (integer.compare(this.greatest) > 0) this.greatest.copy(integer);
    else if (integer.compare(this.least) < 0) this.least.copy(integer);
  }

  /** Adds `count` integers of `source`, from its integer number `from` on. */
  pushAll(source: Uint32Array, from: number, count: number): void {
    this.reserve(count).set(source.subarray(2 * from, 2 * (from + count)), 2 * this.length);
    this.extend(count);
  }

  truncate(length: number): void {
    if (length >= this.length) return;
    this.length = 0;
    this.extend(length);
  }
}

/** Byte strings, end to end. */
export class BytesColumn {
  bytes = new Uint8Array(1024);
  length = 0;
  /** String number `n` runs from `offsets[n]` up to `offsets[n + 1]`. */
  readonly offsets = [0];

  get totalBytes(): number {
    return this.offsets[this.length];
  }

  sizeOf(index: number): number {
    return this.offsets[index + 1] - this.offsets[index];
  }

  /** Adds a string of `size` bytes, and returns where in `bytes` the caller must write it. */
  add(size: number): number {
    const at = this.totalBytes;
    if (at + size > this.bytes.length) {
      const { bytes } = this;
      this.bytes = new Uint8Array(2 * (at + size));
      this.bytes.set(bytes);
    }
    this.offsets[++this.length] = at + size;
    return at;
  }

  push(source: Uint8Array, from: number, size: number): void {
    const at = this.add(size);
    copyBytes(source, from, this.bytes, at, size);
  }

  truncate(length: number): void {
    this.length = Math.min(length, this.length);
  }
}

/**
 * Pairs that are on their way into a leaf, unpacked, so that their size there is known before anything is written.
 * A layout uses one column for its keys and one for its values.
 */
export class Draft {
  readonly integerKeys = new IntegerColumn({ isAscending: true });
  readonly byteKeys = new KeyColumn();
  readonly integerValues = new IntegerColumn({ isAscending: false });
  readonly byteValues = new BytesColumn();
  /** Whether to give integers a width with room to spare, because more like them are expected. */
  isGenerous = false;

  get count(): number {
    return this.integerValues.length + this.byteValues.length;
  }

  clear(): this {
    this.integerKeys.length = this.integerValues.length = this.byteValues.length = 0;
    this.byteKeys.clear();
    this.isGenerous = false;
    return this;
  }

  /** Keeps the first `count` pairs. */
  truncate(count: number): void {
    for (const column of [this.integerKeys, this.byteKeys, this.integerValues, this.byteValues]) {
      column.truncate(count);
    }
  }
}
