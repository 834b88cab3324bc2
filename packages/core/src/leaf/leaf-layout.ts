import type { Page, Pages } from '@aulid/pager';
import { allocateUnsharedBytes } from '@aulid/platform';
import type { Key, KeySpace } from '../keys/key.ts';
import { wordsOf } from '../keys/uint64.ts';
import { countOf, slotOf, type Finding } from './leaf.ts';
import type { Overflow } from './overflow.ts';
import { Value } from './value.ts';

const LONG_COLUMN_ROWS = 1024;

/** Rows of stored 64-bit keys and values, and the same memory as words. */
export class IntegerColumns {
  readonly keys: BigUint64Array;
  readonly values: BigUint64Array;
  readonly keyWords: Uint32Array;
  readonly valueWords: Uint32Array;

  constructor(rows: number) {
    this.keys = allocateColumn(rows);
    this.values = allocateColumn(rows);
    this.keyWords = wordsOf(this.keys);
    this.valueWords = wordsOf(this.values);
  }

  enlarged(rows: number): IntegerColumns {
    const larger = new IntegerColumns(rows);
    if (this.keys.length === 0) return larger;
    larger.keys.set(this.keys);
    larger.values.set(this.values);
    return larger;
  }
}

/** A long column is not zeroed first. No row may be given out that has not been written. */
function allocateColumn(rows: number): BigUint64Array {
  if (rows < LONG_COLUMN_ROWS) return new BigUint64Array(rows);
  const { buffer, byteOffset } = allocateUnsharedBytes(8 * rows);
  return new BigUint64Array(buffer, byteOffset, rows);
}

export const NO_ROWS = new IntegerColumns(0);

/** Fills the leaves of a bulk load, one after the other. */
export interface LeafFiller {
  /** Starts on a leaf that is empty, and gives it its first pair. */
  start(leaf: Page, key: Key, value: Value): void;
  /** Returns false, having added nothing, if the leaf is full enough. */
  tryAppend(key: Key, value: Value): boolean;
  /**
   * Appends 64-bit keys and values, each two words, from the pair `from` on until the leaf is full enough. Returns
   * the first pair that it left.
   */
  appendColumns(keys: Uint32Array, values: Uint32Array, from: number): number;
  /** Completes the leaf, and returns it. */
  finish(): Page;
  /**
   * Takes the pairs from `slot` on out of the leaf just finished, for the next leaf to start with. Returns false, having
   * taken none, if they would not fit there with the pair that follows.
   */
  tryCarryOver?(leaf: Page, slot: number, key: Key, value: Value): boolean;
}

/**
 * How a leaf holds its pairs: the only code that knows its bytes beyond the header of `leaf.ts`. docs/architecture.md
 * has the steps for adding a layout.
 *
 * A *slot* is the position of a pair in its leaf, in key order. A range of slots excludes `to`. A layout may store
 * pairs relative to each other, so sizes need not add up. It promises only this: any one pair fits in an empty leaf,
 * and any of the pairs of one leaf fit in another that is empty.
 *
 * A leaf that is to change comes from `Pages.patch`, so the layout declares its changes.
 */
export abstract class LeafLayout {
  readonly kind: number;
  readonly keys: KeySpace;
  /** The bytes that a leaf has for its pairs. */
  readonly capacity: number;
  /**
   * A full leaf hands pairs to a neighbour that has this share of its room free, in place of splitting. The less it
   * is, the smaller the file and the slower the inserts. Absent if leaves only split.
   */
  readonly roomWorthSharing?: number;
  protected readonly pages: Pages;
  readonly #successor: Key;
  readonly #stored = new Value();

  constructor(pages: Pages, kind: number, keys: KeySpace, headerBytes: number) {
    this.pages = pages;
    this.kind = kind;
    this.keys = keys;
    this.capacity = pages.pageSize - headerBytes;
    this.#successor = keys.createKey();
    pages.validate(kind, (leaf) => countOf(leaf) > 0 && this.isValid(leaf));
  }

  /** Whether the other methods can work on a leaf that came from disk without leaving its page. */
  abstract isValid(leaf: Page): boolean;

  // Searching

  /** Finds the first of these slots whose key is at least `key`, or else `to`. */
  abstract searchSlots(leaf: Page, key: Key, from: number, to: number): Finding;
  /** Negative if the slot's key is less than `key`, 0 if they are equal, and else positive. */
  abstract compareAt(leaf: Page, slot: number, key: Key): number;

  /** The first slot whose key is at least `key`, or the count. */
  firstSlotFrom(leaf: Page, key: Key): number {
    return slotOf(this.searchSlots(leaf, key, 0, countOf(leaf)));
  }

  /** The first slot whose key is greater than `key`, or the count. */
  firstSlotAfter(leaf: Page, key: Key): number {
    const count = countOf(leaf);
    if (count === 0 || this.compareAt(leaf, count - 1, key) <= 0) return count;
    return this.firstSlotFrom(leaf, this.#successor.setAfter(key));
  }

  /** `slot` may lie outside the leaf. */
  hasKeyAt(leaf: Page, slot: number, key: Key): boolean {
    return slot >= 0 && slot < countOf(leaf) && this.compareAt(leaf, slot, key) === 0;
  }

  // Reading

  abstract readKey(leaf: Page, slot: number, into: Key): Key;
  /** `readKey` into a key that is now at most the slot's, and at least that of the slot before. It may be quicker. */
  advanceKey(leaf: Page, slot: number, key: Key): Key {
    return this.readKey(leaf, slot, key);
  }
  /** `into` may refer to the leaf's bytes. Reading a value that lies partly outside it releases all pages. */
  abstract readValue(leaf: Page, slot: number, into: Value): void;
  /** Like `readValue`, it may release all pages. */
  holdsValue(leaf: Page, slot: number, value: Value): boolean {
    // A long value of another length is not worth its reads.
    if ((this.overflowOf?.(leaf, slot)?.valueLength ?? value.length) !== value.length) return false;
    this.readValue(leaf, slot, this.#stored);
    const isSame = this.#stored.equals(value);
    this.#stored.clear();
    return isSame;
  }
  /** What lies outside the leaf of a slot's value, if anything does. Absent if values always fit. */
  overflowOf?(leaf: Page, slot: number): Overflow | undefined;
  /** Copies `count` pairs from `slot` on, going by `step`, to row `row`. Only if keys and values are 64-bit. */
  readColumns?(
    leaf: Page,
    slot: number,
    count: number,
    step: 1 | -1,
    into: IntegerColumns,
    row: number,
  ): void;

  // Sizes

  /** The bytes that these pairs take as they lie. */
  abstract bytesOf(leaf: Page, from: number, to: number): number;
  /** The bytes that the pairs of two neighbours would take in one leaf. */
  abstract bytesIfJoined(left: Page, right: Page): number;

  usedBytes(leaf: Page): number {
    return this.bytesOf(leaf, 0, countOf(leaf));
  }

  // Writing. A method that returns false has found no room, and has changed nothing.

  /**
   * Must be called before a value is inserted. Moves what no leaf could hold to overflow pages, and returns their
   * number. If there are any, all pages are released. Absent if values always fit.
   */
  writeOverflow?(key: Key, value: Value): number;
  /**
   * After `writeOverflow`: whether leaves of such pairs would be much fuller if the value gave up a fragment. That
   * costs its lookup a read, so it is true only for a pair of about the `usualBytes` that those of its index take.
   */
  gainsByFragment?(key: Key, value: Value, usualBytes: number): boolean;
  abstract tryInsert(leaf: Page, slot: number, key: Key, value: Value): boolean;
  /** Replaces a value where it lies. It need not try hard: the caller can remove the pair and insert it anew. */
  abstract tryReplace(leaf: Page, slot: number, value: Value): boolean;
  /** Does not free what lies outside the leaf. */
  abstract remove(leaf: Page, from: number, to: number): void;
  /** Moves pairs of `source` to before slot `at` of `target`. */
  abstract tryMove(source: Page, from: number, to: number, target: Page, at: number): boolean;
  /** `fill` is the share of each leaf to use. `editLeaf` returns the leaf being filled, even after a release. */
  abstract createFiller(fill: number, editLeaf: () => Page): LeafFiller;
}
