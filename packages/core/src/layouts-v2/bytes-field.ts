import { corruptPage, type Page, type Pages } from '@aulid/pager';
import { fragmentBytes, readFragment, type Fragment } from '../leaf/fragments.ts';
import {
  overflowPageBytes,
  overflowPageCount,
  readOverflow,
  writeOverflow,
  type Overflow,
} from '../leaf/overflow.ts';
import { MAX_VALUE_BYTES, type Value } from '../leaf/value.ts';
import { copyBytes } from '../support/copy-bytes.ts';
import type { Draft } from './draft.ts';
import type { ValueField } from './value-fields.ts';

/** The tag is the sum of the pointers that follow it, in this order. */
const WHOLE = 0;
const OVERFLOWS = 1;
const HAS_FRAGMENT = 2;
/** As 32-bit numbers, how many bytes lie in overflow pages, and the first of those. */
const OVERFLOW_POINTER_BYTES = 8;
/** A 32-bit page, and a slot in one byte. */
const FRAGMENT_POINTER_BYTES = 5;
/** A value of this many pages keeps no tail in the leaf: a partly empty last page then wastes little. */
const MANY_PAGES = 16;

/** A stored value that is not whole in its leaf. */
interface Parts {
  readonly overflowBytes: number;
  readonly overflowPage: number;
  readonly tail: Uint8Array;
  readonly fragment: Fragment | undefined;
}

/**
 * Values of any length: a tag, and then the bytes. One that no leaf could hold puts whole pages' worth into overflow
 * pages and keeps its *tail* in the leaf, so that no page is left mostly empty. A fragment may follow the tail.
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
    if (isWhole(leaf, at, size)) into.borrow(leaf, at + 1, size - 1);
    else into.set(this.#join(partsAt(leaf, at, size)));
  }

  overflowOf(leaf: Page, at: number, size: number): Overflow | undefined {
    if (isWhole(leaf, at, size)) return undefined;
    const { overflowBytes, overflowPage, tail, fragment } = partsAt(leaf, at, size);
    const valueLength = overflowBytes + tail.length + (fragment ? fragmentBytes(this.#pages) : 0);
    const count = overflowPageCount(this.#pages, overflowBytes);
    return { first: overflowPage, count, fragment, valueLength };
  }

  writeOverflow(value: Value, room: number): number {
    value.overflowBytes = 0;
    value.fragment = undefined;
    if (1 + value.length <= room) return 0;
    const pageBytes = overflowPageBytes(this.#pages);
    const tail = value.length % pageBytes;
    const keepsTail = 1 + OVERFLOW_POINTER_BYTES + tail <= room && value.length < MANY_PAGES * pageBytes;
    value.overflowBytes = keepsTail ? value.length - tail : value.length;
    value.overflowPage = writeOverflow(this.#pages, value.subarray(0, value.overflowBytes));
    return overflowPageCount(this.#pages, value.overflowBytes);
  }

  savingByFragment({ length, overflowBytes }: Value): number {
    const bytes = fragmentBytes(this.#pages);
    return length - overflowBytes < bytes ? 0 : bytes - FRAGMENT_POINTER_BYTES;
  }

  sizeIn(_leaf: Page, value: Value): number {
    return this.likelySize(value);
  }

  likelySize(value: Value): number {
    const { length, overflowBytes, fragment } = value;
    const size = 1 + (overflowBytes === 0 ? length : OVERFLOW_POINTER_BYTES + length - overflowBytes);
    return fragment === undefined ? size : size - this.savingByFragment(value);
  }

  write(leaf: Page, at: number, value: Value): void {
    this.#write(value, leaf.slabBytes, at);
  }

  needWholeWidth(): boolean {
    return true;
  }

  add(value: Value, { byteValues }: Draft): void {
    const at = byteValues.add(this.likelySize(value));
    this.#write(value, byteValues.bytes, at);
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

  #join({ overflowBytes, overflowPage, tail, fragment }: Parts): Uint8Array {
    const rest = fragment === undefined ? tail : readFragment(this.#pages, fragment, tail);
    return overflowBytes === 0 ? rest : readOverflow(this.#pages, overflowPage, overflowBytes, rest);
  }

  #write(value: Value, target: Uint8Array, at: number): void {
    const { overflowBytes, fragment } = value;
    const end = at + this.likelySize(value);
    target[at++] = (overflowBytes === 0 ? 0 : OVERFLOWS) | (fragment === undefined ? 0 : HAS_FRAGMENT);
    if (overflowBytes > 0) at = writeWord(target, writeWord(target, at, overflowBytes), value.overflowPage);
    if (fragment !== undefined) {
      at = writeWord(target, at, fragment.page);
      target[at++] = fragment.slot;
    }
    copyBytes(value.bytes, value.start + overflowBytes, target, at, end - at);
  }
}

function isWhole(leaf: Page, at: number, size: number): boolean {
  return leaf.slabBytes[at] === WHOLE && size > 0;
}

function partsAt(leaf: Page, at: number, size: number): Parts {
  const { slabView: view } = leaf;
  const tag = view.getUint8(at);
  const fragmentAt = at + 1 + (tag & OVERFLOWS ? OVERFLOW_POINTER_BYTES : 0);
  const tailAt = fragmentAt + (tag & HAS_FRAGMENT ? FRAGMENT_POINTER_BYTES : 0);
  if (tag > OVERFLOWS + HAS_FRAGMENT || tailAt > at + size) throw malformed(leaf);
  const overflowBytes = tag & OVERFLOWS ? view.getUint32(at + 1, true) : 0;
  if (tag & OVERFLOWS && (overflowBytes === 0 || overflowBytes > MAX_VALUE_BYTES)) throw malformed(leaf);
  return {
    overflowBytes,
    overflowPage: tag & OVERFLOWS ? view.getUint32(at + 5, true) : 0,
    tail: leaf.slabBytes.subarray(tailAt, at + size),
    fragment:
      tag & HAS_FRAGMENT
        ? { page: view.getUint32(fragmentAt, true), slot: view.getUint8(fragmentAt + 4) }
        : undefined,
  };
}

function malformed(leaf: Page): Error {
  return corruptPage(leaf.number, 'has a malformed value');
}

/** Returns where the word ends. */
function writeWord(target: Uint8Array, at: number, word: number): number {
  for (let byte = 0; byte < 4; byte++) target[at + byte] = word >>> (8 * byte);
  return at + 4;
}
