import type { Page, Pages } from '@aulid/pager';
import type { Uint64 } from '../keys/uint64.ts';
import { countOf, LEAF_HEADER_BYTES } from '../leaf/leaf.ts';
import { overflowPageCount, readOverflow, writeOverflow, type Overflow } from '../leaf/overflow.ts';
import { MAX_VALUE_BYTES, type Value } from '../leaf/value.ts';
import { HEAP_LEAF_KIND } from '../support/page-kinds.ts';
import { openSlots, SLOT_BYTES, SlotLayout, slotWord, VALUE_WORD } from './slot-layout.ts';

const OFFSET_WORD = VALUE_WORD;
const LENGTH_WORD = VALUE_WORD + 1;
const POINTER_BYTES = 4;

/**
 * Values of any length. A slot gives the offset and the length of its value. The values lie in slot order
 * from the end of the page downwards, with no gaps. One that is too long leaves only its first page's number.
 */
export class HeapLayout extends SlotLayout {
  readonly #maxInline = this.capacity / 4 - SLOT_BYTES;

  constructor(pages: Pages) {
    super(pages, HEAP_LEAF_KIND);
  }

  override isValid(leaf: Page): boolean {
    if (!super.isValid(leaf)) return false;
    const count = countOf(leaf);
    let offset = this.pages.pageSize;
    for (let slot = 0; slot < count; slot++) {
      const length = lengthOf(leaf, slot);
      offset -= this.#heapBytes(length);
      if (length > MAX_VALUE_BYTES || offsetOf(leaf, slot) !== offset) return false;
    }
    return offset >= LEAF_HEADER_BYTES + count * SLOT_BYTES;
  }

  offsetOfValue(leaf: Page, slot: number): number {
    return offsetOf(leaf, slot);
  }

  readValue(leaf: Page, slot: number, into: Value): void {
    const length = lengthOf(leaf, slot);
    if (length <= this.#maxInline) into.borrow(leaf, 4 * leaf.base + offsetOf(leaf, slot), length);
    else into.set(readOverflow(this.pages, pointerOf(leaf, slot), length));
  }

  override overflowOf(leaf: Page, slot: number): Overflow | undefined {
    const length = lengthOf(leaf, slot);
    if (length <= this.#maxInline) return undefined;
    return {
      first: pointerOf(leaf, slot),
      count: overflowPageCount(this.pages, length),
      valueLength: length,
    };
  }

  bytesFor(value: Value): number {
    return SLOT_BYTES + this.#heapBytes(value.length);
  }

  bytesOf(leaf: Page, from: number, to: number): number {
    return (to - from) * SLOT_BYTES + this.#endOf(leaf, from) - this.#endOf(leaf, to);
  }

  override writeOverflow(_key: Uint64, value: Value): number {
    if (value.length <= this.#maxInline) return 0;
    value.overflowPage = writeOverflow(this.pages, value.subarray());
    return overflowPageCount(this.pages, value.length);
  }

  insert(leaf: Page, slot: number, key: Uint64, value: Value): void {
    const size = this.#heapBytes(value.length);
    const offset = this.#endOf(leaf, slot) - size;
    this.#shiftValues(leaf, slot, -size);
    openSlots(leaf, slot, 1);
    key.store(leaf.words, slotWord(leaf, slot));
    leaf.words[slotWord(leaf, slot) + OFFSET_WORD] = offset;
    this.#writeValue(leaf, slot, value);
  }

  tryReplace(leaf: Page, slot: number, value: Value): boolean {
    if (this.bytesOf(leaf, slot, slot + 1) !== this.bytesFor(value)) return false;
    this.#writeValue(leaf, slot, value);
    return true;
  }

  override remove(leaf: Page, from: number, to: number): void {
    const size = this.#endOf(leaf, from) - this.#endOf(leaf, to);
    const bottom = this.#endOf(leaf, countOf(leaf));
    this.#shiftValues(leaf, to, size);
    leaf.bytes.fill(0, bottom, bottom + size);
    super.remove(leaf, from, to);
  }

  protected override copy(source: Page, from: number, to: number, target: Page, at: number): void {
    const values = source.bytes.subarray(this.#endOf(source, to), this.#endOf(source, from));
    const end = this.#endOf(target, at);
    this.#shiftValues(target, at, -values.length);
    target.bytes.set(values, end - values.length);
    super.copy(source, from, to, target, at);
    shiftOffsets(target, at, at + to - from, end - this.#endOf(source, from));
  }

  #writeValue(leaf: Page, slot: number, value: Value): void {
    leaf.words[slotWord(leaf, slot) + LENGTH_WORD] = value.length;
    if (value.length <= this.#maxInline) leaf.bytes.set(value.subarray(), offsetOf(leaf, slot));
    else leaf.view.setUint32(offsetOf(leaf, slot), value.overflowPage, true);
  }

  #heapBytes(length: number): number {
    return length <= this.#maxInline ? length : POINTER_BYTES;
  }

  /** Where the value of `slot` ends, or would end. */
  #endOf(leaf: Page, slot: number): number {
    return slot === 0 ? this.pages.pageSize : offsetOf(leaf, slot - 1);
  }

  /** Moves the values of the slots from `from` on. */
  #shiftValues(leaf: Page, from: number, by: number): void {
    const count = countOf(leaf);
    if (from === count) return;
    const bottom = this.#endOf(leaf, count);
    leaf.bytes.copyWithin(bottom + by, bottom, this.#endOf(leaf, from));
    shiftOffsets(leaf, from, count, by);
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
