import type { Page, Pages } from '@aulid/pager';
import type { Uint64 } from '../keys/uint64.ts';
import type { LeafLayout } from './leaf-layout.ts';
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
import { FIXED_LEAF_KIND } from '../support/page-kinds.ts';
import type { Value } from '../codecs/value.ts';

/** 64-bit values, each beside its key. */
export class FixedLayout implements LeafLayout {
  readonly kind = FIXED_LEAF_KIND;
  readonly capacity: number;

  constructor(pages: Pages) {
    this.capacity = pages.pageSize - LEAF_HEADER_BYTES;
    pages.validate(this.kind, (leaf) => countOf(leaf) > 0 && countOf(leaf) * SLOT_BYTES <= this.capacity);
  }

  bytesFor(): number {
    return SLOT_BYTES;
  }

  bytesOf(_leaf: Page, from: number, to: number): number {
    return (to - from) * SLOT_BYTES;
  }

  writeOverflow(): number {
    return 0;
  }

  overflowOf(): undefined {
    return undefined;
  }

  insert(leaf: Page, slot: number, key: Uint64, value: Value): void {
    openSlots(leaf, slot, 1);
    key.store(leaf.words, slotWord(leaf, slot));
    this.overwrite(leaf, slot, value);
  }

  overwrite(leaf: Page, slot: number, value: Value): void {
    value.integer.store(leaf.words, slotWord(leaf, slot) + VALUE_WORD);
  }

  remove(leaf: Page, from: number, to: number): void {
    closeSlots(leaf, from, to);
  }

  copy(source: Page, from: number, to: number, target: Page, at: number): void {
    copySlots(source, from, to, target, at);
  }

  load(leaf: Page, slot: number, into: Value): void {
    into.integer.load(leaf.words, slotWord(leaf, slot) + VALUE_WORD);
  }

  holds(leaf: Page, slot: number, value: Value): boolean {
    return value.integer.equals(leaf.words, slotWord(leaf, slot) + VALUE_WORD);
  }
}
