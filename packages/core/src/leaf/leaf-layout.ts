import type { Page } from '@aulid/pager';
import type { Uint64 } from '../keys/uint64.ts';
import type { Value } from '../codecs/value.ts';

export interface Extent {
  readonly first: number;
  readonly count: number;
}

/** How a leaf holds its values. No pair takes more than a quarter of `capacity`. Ranges exclude `to`. */
export interface LeafLayout {
  readonly kind: number;
  /** The bytes that a leaf has for its pairs. */
  readonly capacity: number;

  /** The bytes that a pair with this value takes in a leaf. */
  bytesFor(value: Value): number;
  bytesOf(leaf: Page, from: number, to: number): number;

  /** Moves a large value to overflow pages, and returns their number. If there are any, all pages are released. */
  writeOverflow(value: Value): number;
  overflowOf(leaf: Page, slot: number): Extent | undefined;

  /** The leaf must have room, and `writeOverflow` must have seen the value. */
  insert(leaf: Page, slot: number, key: Uint64, value: Value): void;
  /** Replaces a value with one that takes as many bytes. */
  overwrite(leaf: Page, slot: number, value: Value): void;
  /** Does not free overflow pages. */
  remove(leaf: Page, from: number, to: number): void;
  /** Inserts pairs of `source` before slot `at` of `target`, which must have room. */
  copy(source: Page, from: number, to: number, target: Page, at: number): void;

  /** These two read an overflow value, which releases all pages. */
  load(leaf: Page, slot: number, into: Value): void;
  holds(leaf: Page, slot: number, value: Value): boolean;
}
