import type { Page, Pages } from '@aulid/pager';
import type { Uint64 } from '../keys/uint64.ts';
import type { IntegerColumns } from '../leaf/leaf-layout.ts';
import type { Value } from '../leaf/value.ts';
import { FIXED_LEAF_KIND } from '../support/page-kinds.ts';
import { openSlots, SLOT_BYTES, SLOT_WORDS, SlotLayout, slotWord, VALUE_WORD } from './slot-layout.ts';

/** 64-bit values, each beside its key. This is also the leaf of the paper. */
export class FixedLayout extends SlotLayout {
  constructor(pages: Pages) {
    super(pages, FIXED_LEAF_KIND);
  }

  readValue(leaf: Page, slot: number, into: Value): void {
    into.integer.load(leaf.words, slotWord(leaf, slot) + VALUE_WORD);
  }

  override readColumns(
    leaf: Page,
    slot: number,
    count: number,
    step: 1 | -1,
    { keys, values }: IntegerColumns,
    row: number,
  ): void {
    const { longs } = leaf;
    let at = slotWord(leaf, slot) >> 1;
    for (const end = row + count; row < end; row++, at += (step * SLOT_WORDS) >> 1) {
      keys[row] = longs[at];
      values[row] = longs[at + VALUE_WORD / 2];
    }
  }

  bytesFor(): number {
    return SLOT_BYTES;
  }

  bytesOf(_leaf: Page, from: number, to: number): number {
    return (to - from) * SLOT_BYTES;
  }

  insert(leaf: Page, slot: number, key: Uint64, value: Value): void {
    openSlots(leaf, slot, 1);
    key.store(leaf.words, slotWord(leaf, slot));
    this.tryReplace(leaf, slot, value);
  }

  tryReplace(leaf: Page, slot: number, value: Value): boolean {
    value.integer.store(leaf.words, slotWord(leaf, slot) + VALUE_WORD);
    return true;
  }
}
