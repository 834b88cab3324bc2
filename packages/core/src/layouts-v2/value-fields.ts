import type { Page } from '@aulid/pager';
import { Uint64 } from '../keys/uint64.ts';
import { LEAF_HEADER_BYTES } from '../leaf/leaf.ts';
import type { Overflow } from '../leaf/overflow.ts';
import type { Value } from '../leaf/value.ts';
import type { Draft } from './draft.ts';
import { MAX_WIDTH, NarrowIntegers } from './narrow-integers.ts';

/** How a `CellLayout` stores a value, as the `size` bytes from byte `at` of the leaf's slab. */
export interface ValueField {
  /** What it keeps in the leaf's header, right after the part that all leaves have. */
  readonly headerBytes: number;
  isValid(leaf: Page): boolean;
  /** The size of every value in the leaf, or -1 if they differ. */
  fixedSize(leaf: Page): number;

  read(leaf: Page, at: number, size: number, into: Value): void;
  overflowOf(leaf: Page, at: number, size: number): Overflow | undefined;

  /** `room` is the most that an empty leaf has for the value. */
  writeOverflow(value: Value, room: number): number;
  /** How much smaller the value would be in the leaf if it gave up a fragment. 0 if it cannot. */
  savingByFragment(value: Value): number;
  /** The size that the value would have in the leaf, or -1 if it does not suit it. */
  sizeIn(leaf: Page, value: Value): number;
  /** About the size that the value will have in a leaf that is yet to be packed. */
  likelySize(value: Value): number;
  write(leaf: Page, at: number, value: Value): void;
  /** Whether two values show that packing the leaf anew could not make its values smaller. */
  needWholeWidth(leaf: Page, at: number, otherAt: number): boolean;

  add(value: Value, to: Draft): void;
  addStored(leaf: Page, at: number, size: number, to: Draft): void;
  bytesFor(pairs: Draft): number;
  /** Comes before the two that follow. */
  setUp(leaf: Page, pairs: Draft): void;
  sizeFrom(pairs: Draft, index: number, leaf: Page): number;
  writeFrom(pairs: Draft, index: number, leaf: Page, at: number): void;
}

const INTEGERS = new NarrowIntegers(LEAF_HEADER_BYTES + 8, LEAF_HEADER_BYTES, 0);
const scratch = new Uint64();

/** 64-bit values, as narrow integers. */
export const INTEGER_FIELD: ValueField = {
  headerBytes: 10,
  isValid: (leaf) => INTEGERS.isValid(leaf),
  fixedSize: (leaf) => INTEGERS.widthOf(leaf),
  read: (leaf, at, _size, into) => void INTEGERS.read(leaf, at, into.integer),
  overflowOf: () => undefined,
  writeOverflow: () => 0,
  savingByFragment: () => 0,
  sizeIn: (leaf, value) => (INTEGERS.reaches(leaf, value.integer) ? INTEGERS.widthOf(leaf) : -1),
  likelySize: () => MAX_WIDTH / 2,
  write: (leaf, at, value) => INTEGERS.write(leaf, at, value.integer),
  needWholeWidth: (leaf, at, otherAt) => INTEGERS.needWholeWidth(leaf, at, otherAt),
  add: (value, to) => to.integerValues.push(value.integer),
  addStored: (leaf, at, _size, to) => to.integerValues.push(INTEGERS.read(leaf, at, scratch)),
  bytesFor: (pairs) => pairs.count * INTEGERS.widthFor(pairs.integerValues, pairs.isGenerous),
  setUp: (leaf, pairs) => INTEGERS.setUp(leaf, pairs.integerValues, pairs.isGenerous),
  sizeFrom: (_pairs, _index, leaf) => INTEGERS.widthOf(leaf),
  writeFrom: (pairs, index, leaf, at) => INTEGERS.writeFrom(pairs.integerValues, index, leaf, at),
};
