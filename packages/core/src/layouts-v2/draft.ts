import { Uint64 } from '../keys/uint64.ts';
import { copyBytes } from '../support/copy-bytes.ts';

/** 64-bit integers, and the least and the greatest of them. */
export class IntegerColumn {
  /** Two for each integer, the low half first. */
  words = new Uint32Array(256);
  length = 0;
  readonly least = new Uint64();
  readonly greatest = new Uint64();

  push(integer: Uint64): void {
    if (2 * this.length === this.words.length) {
      const { words } = this;
      this.words = new Uint32Array(2 * words.length);
      this.words.set(words);
    }
    integer.store(this.words, 2 * this.length);
    if (this.length++ === 0) this.least.copy(this.greatest.copy(integer));
    else if (integer.compare(this.greatest) > 0) this.greatest.copy(integer);
    else if (integer.compare(this.least) < 0) this.least.copy(integer);
  }

  truncate(length: number): void {
    const each = new Uint64();
    const kept = Math.min(length, this.length);
    this.length = 0;
    for (let index = 0; index < kept; index++) this.push(each.load(this.words, 2 * index));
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

/** Byte strings, and how many bytes they all start with. */
export class KeyBytesColumn extends BytesColumn {
  commonPrefix = 0;

  override push(source: Uint8Array, from: number, size: number): void {
    super.push(source, from, size);
    this.#shortenPrefixFor(this.length - 1);
  }

  override truncate(length: number): void {
    super.truncate(length);
    for (let index = 0; index < this.length; index++) this.#shortenPrefixFor(index);
  }

  #shortenPrefixFor(index: number): void {
    const { bytes } = this;
    const at = this.offsets[index];
    const most = index === 0 ? this.sizeOf(0) : Math.min(this.commonPrefix, this.sizeOf(index));
    let common = 0;
    while (common < most && bytes[common] === bytes[at + common]) common++;
    this.commonPrefix = common;
  }
}

/**
 * Pairs that are on their way into a leaf, unpacked, so that their size there is known before anything is written.
 * A layout uses one column for its keys and one for its values.
 */
export class Draft {
  readonly integerKeys = new IntegerColumn();
  readonly byteKeys = new KeyBytesColumn();
  readonly integerValues = new IntegerColumn();
  readonly byteValues = new BytesColumn();
  /** Whether to give integers a width with room to spare, because more like them are expected. */
  isGenerous = false;

  get count(): number {
    return this.integerValues.length + this.byteValues.length;
  }

  clear(): this {
    this.integerKeys.length = this.byteKeys.length = this.integerValues.length = this.byteValues.length = 0;
    this.isGenerous = false;
    return this;
  }

  /** Takes back the last pair. */
  pop(): void {
    const count = this.count - 1;
    for (const column of [this.integerKeys, this.byteKeys, this.integerValues, this.byteValues]) {
      column.truncate(count);
    }
  }
}
