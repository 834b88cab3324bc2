import type { Page } from '@aulid/pager';
import { storeBigInt, Uint64 } from '../keys/uint64.ts';
import type { IntegerColumn } from './draft.ts';

export const MAX_WIDTH = 8;
/** A generous width has room for four times the spread that the integers have now. */
const SPARE_BITS = 2;

/** By width: the bits of each half that an integer has. */
export const LOW_MASKS = Int32Array.of(0, 0xff, 0xffff, 0xff_ffff, -1, -1, -1, -1, -1);
export const HIGH_MASKS = Int32Array.of(0, 0, 0, 0, 0, 0xff, 0xffff, 0xff_ffff, -1);

const scratch = new Uint64();

/**
 * The keys or the values of a leaf, each stored as its distance from a *base* in a *width* of 0 to 8 bytes. The leaf's
 * header holds both. Positions count from the start of the leaf's slab.
 */
export class NarrowIntegers {
  readonly #widthOffset: number;
  readonly baseWord: number;
  readonly #minWidth: number;

  constructor(widthOffset: number, baseOffset: number, minWidth: number) {
    this.#widthOffset = widthOffset;
    this.baseWord = baseOffset / 4;
    this.#minWidth = minWidth;
  }

  widthOf(leaf: Page): number {
    return leaf.slabBytes[4 * leaf.base + this.#widthOffset];
  }

  isValid(leaf: Page): boolean {
    return this.widthOf(leaf) >= this.#minWidth && this.widthOf(leaf) <= MAX_WIDTH;
  }

  read(leaf: Page, at: number, into: Uint64): Uint64 {
    const { slabView } = leaf;
    const width = this.widthOf(leaf);
    const baseLo = leaf.word(this.baseWord);
    const lo = (baseLo + (slabView.getInt32(at, true) & LOW_MASKS[width])) >>> 0;
    const hi = width > 4 ? slabView.getInt32(at + 4, true) & HIGH_MASKS[width] : 0;
    into.lo = lo;
    into.hi = (leaf.word(this.baseWord + 1) + hi + Number(lo < baseLo)) >>> 0;
    return into;
  }

  /** Whether the leaf's base and width reach `integer`. */
  reaches(leaf: Page, integer: Uint64): boolean {
    const width = this.widthOf(leaf);
    const baseAt = leaf.base + this.baseWord;
    const lo = integer.lo - leaf.words[baseAt];
    const hi = integer.hi - leaf.words[baseAt + 1] - Number(lo < 0);
    return hi >= 0 && (hi & ~HIGH_MASKS[width]) === 0 && (lo & ~LOW_MASKS[width]) === 0;
  }

  /** Whether the top bytes of two integers show that no lesser width could hold both. */
  needWholeWidth(leaf: Page, at: number, otherAt: number): boolean {
    const top = this.widthOf(leaf) - 1;
    return top < this.#minWidth || Math.abs(leaf.slabBytes[at + top] - leaf.slabBytes[otherAt + top]) > 1;
  }

  /** Writes an integer that the leaf `reaches`. The caller declares it. */
  write(leaf: Page, at: number, integer: Uint64): void {
    const baseLo = leaf.word(this.baseWord);
    const hi = integer.hi - leaf.word(this.baseWord + 1) - Number(integer.lo < baseLo);
    storeNarrow(leaf.slabView, at, this.widthOf(leaf), (integer.lo - baseLo) | 0, hi | 0);
  }

  writeFrom(column: IntegerColumn, index: number, leaf: Page, at: number): void {
    this.write(leaf, at, scratch.load(column.words, 2 * index));
  }

  /** Writes a column that the leaf has been `setUp` for, `stride` bytes apart. */
  writeColumn({ words, length }: IntegerColumn, leaf: Page, at: number, stride: number): void {
    const view = leaf.slabView;
    const width = this.widthOf(leaf);
    const baseLo = leaf.word(this.baseWord);
    const baseHi = leaf.word(this.baseWord + 1);
    for (let from = 0; from < 2 * length; from += 2, at += stride) {
      const lo = words[from];
      storeNarrow(view, at, width, (lo - baseLo) | 0, (words[from + 1] - baseHi - Number(lo < baseLo)) | 0);
    }
  }

  addColumn(leaf: Page, at: number, stride: number, count: number, to: IntegerColumn): void {
    this.readColumn(leaf, at, stride, count, to.reserve(count), 2 * to.length);
    to.extend(count);
  }

  widthFor({ least, greatest }: IntegerColumn, isGenerous: boolean): number {
    const lo = greatest.lo - least.lo;
    const hi = greatest.hi - least.hi - Number(lo < 0);
    const bits = hi === 0 ? 32 - Math.clz32(lo) : 64 - Math.clz32(hi);
    const width = (bits + (isGenerous && bits > 0 ? SPARE_BITS : 0) + 7) >> 3;
    return Math.max(Math.min(width, MAX_WIDTH), this.#minWidth);
  }

  /** Sets the width and the base for a column. What the width has to spare is shared between both ends. */
  setUp(leaf: Page, column: IntegerColumn, isGenerous: boolean): void {
    const width = this.widthFor(column, isGenerous);
    const least = column.least.toPlain();
    const spare = (1n << BigInt(8 * width)) - 1n - (column.greatest.toPlain() - least);
    const base = least - spare / 2n;
    leaf.slabBytes[4 * leaf.base + this.#widthOffset] = width;
    storeBigInt(leaf.words, leaf.base + this.baseWord, base < 0n ? 0n : base);
  }

  /** Copies `count` integers that lie `stride` bytes apart to `words`, from word `to` on. */
  readColumn(leaf: Page, at: number, stride: number, count: number, words: Uint32Array, to: number): void {
    const view = leaf.slabView;
    const width = this.widthOf(leaf);
    const lowMask = LOW_MASKS[width];
    const highMask = HIGH_MASKS[width];
    const baseLo = leaf.word(this.baseWord) | 0;
    const baseHi = leaf.word(this.baseWord + 1) | 0;
    for (const end = to + 2 * count; to < end; to += 2, at += stride) {
      const lo = (baseLo + (view.getInt32(at, true) & lowMask)) | 0;
      words[to] = lo;
      words[to + 1] = baseHi + (view.getInt32(at + 4, true) & highMask) + Number(lo >>> 0 < baseLo >>> 0);
    }
  }
}

/** Stores the low `width` bytes of an integer, and touches no other. */
function storeNarrow(view: DataView, at: number, width: number, lo: number, hi: number): void {
  if (width > 4) {
    const head = width === 8 ? hi : (hi << (-8 * width)) | (lo >>> (8 * width));
    view.setInt32(at, lo, true);
    view.setInt32(at + width - 4, head, true);
  } else if (width >= 2) {
    view.setUint16(at, lo, true);
    view.setUint16(at + width - 2, lo >> (8 * width - 16), true);
  } else if (width === 1) {
    view.setUint8(at, lo);
  }
}
