import type { Key, KeySpace } from './key.ts';

export const MAX_KEY = 2n ** 64n - 1n;
export const WORD_RANGE = 2 ** 32;
const MAX_WORD = WORD_RANGE - 1;

const long = new BigUint64Array(1);
const halves = new Uint32Array(long.buffer);

/** An unsigned 64-bit integer in two halves: a stored key, or a stored value. */
export class Uint64 implements Key {
  hi = 0;
  lo = 0;

  static of(value: bigint): Uint64 {
    return new Uint64().set(value);
  }

  get isLeast(): boolean {
    return this.hi === 0 && this.lo === 0;
  }

  get isGreatest(): boolean {
    return this.hi === MAX_WORD && this.lo === MAX_WORD;
  }

  /** Takes the low 64 bits of `value`. */
  set(value: bigint): this {
    long[0] = value;
    this.lo = halves[0];
    this.hi = halves[1];
    return this;
  }

  copy(other: Uint64): this {
    this.lo = other.lo;
    this.hi = other.hi;
    return this;
  }

  compare(other: Uint64): number {
    return this.hi === other.hi ? this.lo - other.lo : this.hi - other.hi;
  }

  setAfter(key: Uint64): this {
    this.lo = (key.lo + 1) >>> 0;
    this.hi = this.lo === 0 ? key.hi + 1 : key.hi;
    return this;
  }

  toPlain(): bigint {
    halves[0] = this.lo;
    halves[1] = this.hi;
    return long[0];
  }

  load(words: Uint32Array, at: number): this {
    this.lo = words[at];
    this.hi = words[at + 1];
    return this;
  }

  store(words: Uint32Array, at: number): void {
    words[at] = this.lo;
    words[at + 1] = this.hi;
  }

  equals(words: Uint32Array, at: number): boolean {
    return words[at] === this.lo && words[at + 1] === this.hi;
  }

  exceeds(words: Uint32Array, at: number): boolean {
    const hi = words[at + 1];
    return this.hi > hi || (this.hi === hi && this.lo > words[at]);
  }

  /** This key minus the stored one. The subtraction is exact, and the result is rounded once. */
  minus(words: Uint32Array, at: number): number {
    return (this.hi - words[at + 1]) * WORD_RANGE + (this.lo - words[at]);
  }
}

export const INTEGER_KEYS: KeySpace = {
  least: 0n,
  greatest: MAX_KEY,
  createKey: () => new Uint64(),
  after: (key: bigint) => key + 1n,
  before: (key: bigint) => (key === 0n ? undefined : key - 1n),
  separator: (last) => last,
  clearSeparator: (last: bigint, next: bigint) => (last + next) >> 1n,
  logDistance: (low: bigint, high: bigint) => Math.log2(Number(high - low)),
  describe: String,
};

export function loadBigInt(words: Uint32Array, at: number): bigint {
  halves[0] = words[at];
  halves[1] = words[at + 1];
  return long[0];
}

export function storeBigInt(words: Uint32Array, at: number, value: bigint): void {
  long[0] = value;
  words[at] = halves[0];
  words[at + 1] = halves[1];
}

/** The same memory as 32-bit words, low half first. */
export function wordsOf(column: BigUint64Array | BigInt64Array | Float64Array): Uint32Array {
  return new Uint32Array(column.buffer, column.byteOffset, column.length * 2);
}
