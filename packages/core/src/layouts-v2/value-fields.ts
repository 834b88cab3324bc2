import { Buffer } from 'node:buffer';
import { corruptPage, type Page, type Pages } from '@aulid/pager';
import { Uint64 } from '../keys/uint64.ts';
import { LEAF_HEADER_BYTES } from '../leaf/leaf.ts';
import {
  overflowPageBytes,
  overflowPageCount,
  readOverflow,
  writeOverflow,
  type Extent,
} from '../leaf/overflow.ts';
import { MAX_VALUE_BYTES, Value } from '../leaf/value.ts';
import { copyBytes } from '../support/copy-bytes.ts';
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
  holds(leaf: Page, at: number, size: number, value: Value): boolean;
  overflowOf(leaf: Page, at: number, size: number): Extent | undefined;

  /** `room` is the most that an empty leaf has for the value. */
  writeOverflow(value: Value, room: number): number;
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
  holds: (leaf, at, _size, value) => INTEGERS.read(leaf, at, scratch).compare(value.integer) === 0,
  overflowOf: () => undefined,
  writeOverflow: () => 0,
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

const WHOLE = 0;
const OVERFLOWS = 1;
/** The tag, then as 32-bit numbers how many bytes lie in overflow pages, and the first of those. */
const POINTER_BYTES = 9;
/** A value of this many pages keeps no tail in the leaf: a partly empty last page then wastes little. */
const MANY_PAGES = 16;

/**
 * Values of any length: a tag, and then the bytes. One that no leaf could hold puts whole pages' worth into overflow
 * pages and keeps its tail in the leaf, so that no page is left mostly empty.
 */
export class BytesField implements ValueField {
  readonly headerBytes = 0;
  readonly #pages: Pages;

  constructor(pages: Pages) {
    this.#pages = pages;
  }

  isValid(): boolean {
    return true;
  }

  fixedSize(): number {
    return -1;
  }

  read(leaf: Page, at: number, size: number, into: Value): void {
    const overflowBytes = overflowBytesAt(leaf, at, size);
    if (overflowBytes === 0) return into.borrow(leaf, at + 1, size - 1);
    const tail = leaf.slabBytes.subarray(at + POINTER_BYTES, at + size);
    into.set(readOverflow(this.#pages, firstPageAt(leaf, at), overflowBytes, tail));
  }

  holds(leaf: Page, at: number, size: number, value: Value): boolean {
    const overflowBytes = overflowBytesAt(leaf, at, size);
    if (size - tagBytesFor(overflowBytes) + overflowBytes !== value.length) return false;
    const stored = new Value();
    this.read(leaf, at, size, stored);
    return Buffer.compare(stored.subarray(), value.subarray()) === 0;
  }

  overflowOf(leaf: Page, at: number, size: number): Extent | undefined {
    const overflowBytes = overflowBytesAt(leaf, at, size);
    if (overflowBytes === 0) return undefined;
    return { first: firstPageAt(leaf, at), count: overflowPageCount(this.#pages, overflowBytes) };
  }

  writeOverflow(value: Value, room: number): number {
    value.overflowBytes = 0;
    if (1 + value.length <= room) return 0;
    const pageBytes = overflowPageBytes(this.#pages);
    const tail = value.length % pageBytes;
    const keepsTail = POINTER_BYTES + tail <= room && value.length < MANY_PAGES * pageBytes;
    value.overflowBytes = keepsTail ? value.length - tail : value.length;
    value.overflowPage = writeOverflow(this.#pages, value.subarray(0, value.overflowBytes));
    return overflowPageCount(this.#pages, value.overflowBytes);
  }

  sizeIn(_leaf: Page, value: Value): number {
    return sizeOf(value);
  }

  likelySize(value: Value): number {
    return sizeOf(value);
  }

  write(leaf: Page, at: number, value: Value): void {
    writeValue(value, leaf.slabBytes, at);
  }

  needWholeWidth(): boolean {
    return true;
  }

  add(value: Value, { byteValues }: Draft): void {
    const at = byteValues.add(sizeOf(value));
    writeValue(value, byteValues.bytes, at);
  }

  addStored(leaf: Page, at: number, size: number, to: Draft): void {
    to.byteValues.push(leaf.slabBytes, at, size);
  }

  bytesFor(pairs: Draft): number {
    return pairs.byteValues.totalBytes;
  }

  setUp(): void {
    // Nothing is shared between these values.
  }

  sizeFrom(pairs: Draft, index: number): number {
    return pairs.byteValues.sizeOf(index);
  }

  writeFrom({ byteValues }: Draft, index: number, leaf: Page, at: number): void {
    copyBytes(byteValues.bytes, byteValues.offsets[index], leaf.slabBytes, at, byteValues.sizeOf(index));
  }
}

function tagBytesFor(overflowBytes: number): number {
  return overflowBytes === 0 ? 1 : POINTER_BYTES;
}

function sizeOf({ length, overflowBytes }: Value): number {
  return tagBytesFor(overflowBytes) + length - overflowBytes;
}

function writeValue(value: Value, target: Uint8Array, at: number): void {
  const { overflowBytes } = value;
  target[at] = overflowBytes === 0 ? WHOLE : OVERFLOWS;
  if (overflowBytes > 0) {
    const view = new DataView(target.buffer, target.byteOffset + at, POINTER_BYTES);
    view.setUint32(1, overflowBytes, true);
    view.setUint32(5, value.overflowPage, true);
  }
  const tailAt = at + tagBytesFor(overflowBytes);
  copyBytes(value.bytes, value.start + overflowBytes, target, tailAt, value.length - overflowBytes);
}

/** How many bytes of a stored value lie in overflow pages. */
function overflowBytesAt(leaf: Page, at: number, size: number): number {
  const tag = leaf.slabBytes[at];
  if (tag === WHOLE && size > 0) return 0;
  const bytes = tag === OVERFLOWS && size >= POINTER_BYTES ? leaf.slabView.getUint32(at + 1, true) : 0;
  if (bytes === 0 || bytes > MAX_VALUE_BYTES) throw corruptPage(leaf.number, 'has a malformed value');
  return bytes;
}

function firstPageAt(leaf: Page, at: number): number {
  return leaf.slabView.getUint32(at + 5, true);
}
