import { Buffer } from 'node:buffer';
import type { Page, Pages } from '@aulid/pager';
import type { Uint64 } from '../keys/uint64.ts';
import type { Extent, LeafLayout } from './leaf-layout.ts';
import {
  closeSlots,
  copySlots,
  countOf,
  LEAF_HEADER_BYTES,
  openSlots,
  SLOT_BYTES,
  slotWord,
  VALUE_WORD,
} from './leaf.ts';
import { overflowPageCount, readOverflow, writeOverflow } from './overflow.ts';
import { HEAP_LEAF_KIND } from '../support/page-kinds.ts';
import type { Value } from '../codecs/value.ts';

export const MAX_VALUE_BYTES = 256 * 2 ** 20;

const OFFSET_WORD = VALUE_WORD;
const LENGTH_WORD = VALUE_WORD + 1;
const POINTER_BYTES = 4;
/** Up to this length, a loop copies a value sooner than a view can be made of it. */
const SHORT_VALUE_BYTES = 192;

/**
 * Values of any length. A slot gives the offset and the length of its value. The values lie in slot order
 * from the end of the page downwards, with no gaps. One that is too long leaves only its first page's number.
 */
export class HeapLayout implements LeafLayout {
  readonly kind = HEAP_LEAF_KIND;
  readonly capacity: number;
  readonly #pages: Pages;
  readonly #maxInline: number;

  constructor(pages: Pages) {
    this.#pages = pages;
    this.capacity = pages.pageSize - LEAF_HEADER_BYTES;
    this.#maxInline = this.capacity / 4 - SLOT_BYTES;
    pages.validate(this.kind, (leaf) => this.#isValid(leaf));
  }

  bytesFor(value: Value): number {
    return SLOT_BYTES + this.#heapBytes(value.bytes.length);
  }

  bytesOf(leaf: Page, from: number, to: number): number {
    return (to - from) * SLOT_BYTES + this.#endOf(leaf, from) - this.#endOf(leaf, to);
  }

  writeOverflow(value: Value): number {
    if (value.bytes.length <= this.#maxInline) return 0;
    value.overflowPage = writeOverflow(this.#pages, value.bytes);
    return overflowPageCount(this.#pages, value.bytes.length);
  }

  overflowOf(leaf: Page, slot: number): Extent | undefined {
    const length = lengthOf(leaf, slot);
    if (length <= this.#maxInline) return undefined;
    return { first: pointerOf(leaf, slot), count: overflowPageCount(this.#pages, length) };
  }

  insert(leaf: Page, slot: number, key: Uint64, value: Value): void {
    const size = this.#heapBytes(value.bytes.length);
    const offset = this.#endOf(leaf, slot) - size;
    this.#shiftValues(leaf, slot, -size);
    openSlots(leaf, slot, 1);
    key.store(leaf.words, slotWord(leaf, slot));
    leaf.words[slotWord(leaf, slot) + OFFSET_WORD] = offset;
    this.overwrite(leaf, slot, value);
  }

  overwrite(leaf: Page, slot: number, { bytes, overflowPage }: Value): void {
    leaf.words[slotWord(leaf, slot) + LENGTH_WORD] = bytes.length;
    if (bytes.length <= this.#maxInline) leaf.bytes.set(bytes, offsetOf(leaf, slot));
    else leaf.view.setUint32(offsetOf(leaf, slot), overflowPage, true);
  }

  remove(leaf: Page, from: number, to: number): void {
    const size = this.#endOf(leaf, from) - this.#endOf(leaf, to);
    const bottom = this.#endOf(leaf, countOf(leaf));
    this.#shiftValues(leaf, to, size);
    leaf.bytes.fill(0, bottom, bottom + size);
    closeSlots(leaf, from, to);
  }

  copy(source: Page, from: number, to: number, target: Page, at: number): void {
    const values = source.bytes.subarray(this.#endOf(source, to), this.#endOf(source, from));
    const end = this.#endOf(target, at);
    this.#shiftValues(target, at, -values.length);
    target.bytes.set(values, end - values.length);
    copySlots(source, from, to, target, at);
    shiftOffsets(target, at, at + to - from, end - this.#endOf(source, from));
  }

  load(leaf: Page, slot: number, into: Value): void {
    into.bytes = this.readBytes(leaf, slot);
  }

  holds(leaf: Page, slot: number, { bytes }: Value): boolean {
    return lengthOf(leaf, slot) === bytes.length && this.readBytes(leaf, slot).equals(bytes);
  }

  /** A copy of a value. Reading an overflow value releases all pages. */
  readBytes(leaf: Page, slot: number): Buffer {
    const length = lengthOf(leaf, slot);
    if (length > this.#maxInline) return readOverflow(this.#pages, pointerOf(leaf, slot), length);
    const offset = offsetOf(leaf, slot);
    const copy = Buffer.allocUnsafe(length);
    if (length <= SHORT_VALUE_BYTES) copyOutOfWords(leaf.words, leaf.base * 4 + offset, copy);
    else copy.set(leaf.bytes.subarray(offset, offset + length));
    return copy;
  }

  readText(leaf: Page, slot: number): string {
    return this.readBytes(leaf, slot).toString();
  }

  #heapBytes(length: number): number {
    return length <= this.#maxInline ? length : POINTER_BYTES;
  }

  /** Where the value of `slot` ends, or would end. */
  #endOf(leaf: Page, slot: number): number {
    return slot === 0 ? this.#pages.pageSize : offsetOf(leaf, slot - 1);
  }

  /** Moves the values of the slots from `from` on. */
  #shiftValues(leaf: Page, from: number, by: number): void {
    const count = countOf(leaf);
    if (from === count) return;
    const bottom = this.#endOf(leaf, count);
    leaf.bytes.copyWithin(bottom + by, bottom, this.#endOf(leaf, from));
    shiftOffsets(leaf, from, count, by);
  }

  #isValid(leaf: Page): boolean {
    const count = countOf(leaf);
    if (count < 1 || count * SLOT_BYTES > this.capacity) return false;
    let offset = this.#pages.pageSize;
    for (let slot = 0; slot < count; slot++) {
      const length = lengthOf(leaf, slot);
      offset -= this.#heapBytes(length);
      if (length > MAX_VALUE_BYTES || offsetOf(leaf, slot) !== offset) return false;
    }
    return offset >= LEAF_HEADER_BYTES + count * SLOT_BYTES;
  }
}

function offsetOf(leaf: Page, slot: number): number {
  return leaf.words[slotWord(leaf, slot) + OFFSET_WORD];
}

function lengthOf(leaf: Page, slot: number): number {
  return leaf.words[slotWord(leaf, slot) + LENGTH_WORD];
}

function pointerOf(leaf: Page, slot: number): number {
  return leaf.view.getUint32(offsetOf(leaf, slot), true);
}

function shiftOffsets(leaf: Page, from: number, to: number, by: number): void {
  for (let slot = from; slot < to; slot++) leaf.words[slotWord(leaf, slot) + OFFSET_WORD] += by;
}

/** Fills `into` from byte `from` of `words` on. */
function copyOutOfWords(words: Uint32Array, from: number, into: Uint8Array): void {
  const { length } = into;
  for (let done = 0; done < length;) {
    const at = from + done;
    const word = words[at >> 2] >> ((at & 3) * 8);
    into[done++] = word;
    if ((at & 3) !== 0 || done + 3 > length) continue;
    into[done++] = word >> 8;
    into[done++] = word >> 16;
    into[done++] = word >> 24;
  }
}
