import type { Page } from '@aulid/pager';
import type { Uint64 } from '../keys/uint64.ts';
import { lowerBound } from '../keys/search.ts';

// What all leaves have in common: a header, then 16-byte slots in key order, each starting with its key.

export const COUNT_WORD = 4;
export const PREVIOUS_WORD = 5;
export const NEXT_WORD = 6;
const FIRST_SLOT_WORD = 8;

export const LEAF_HEADER_BYTES = FIRST_SLOT_WORD * 4;
export const SLOT_WORDS = 4;
export const SLOT_BYTES = SLOT_WORDS * 4;
/** Where the layout's two words lie within a slot. */
export const VALUE_WORD = 2;

/** Where a slot starts in the leaf's slab. */
export function slotWord(leaf: Page, slot: number): number {
  return leaf.base + FIRST_SLOT_WORD + slot * SLOT_WORDS;
}

export function countOf(leaf: Page): number {
  return leaf.words[leaf.base + COUNT_WORD] | 0;
}

export function keyAt(leaf: Page, slot: number): bigint {
  return leaf.longs[slotWord(leaf, slot) >> 1];
}

export function hasKeyAt(leaf: Page, slot: number, key: Uint64): boolean {
  return slot >= 0 && slot < countOf(leaf) && key.equals(leaf.words, slotWord(leaf, slot));
}

/** The first slot whose key is at least `key`, or the count. */
export function firstSlotFrom(leaf: Page, key: Uint64): number {
  return lowerBound(leaf.words, slotWord(leaf, 0), SLOT_WORDS, countOf(leaf), key);
}

/** The first slot whose key is greater than `key`, or the count. */
export function firstSlotAfter(leaf: Page, key: Uint64, scratch: Uint64): number {
  const count = countOf(leaf);
  if (count === 0 || key.minus(leaf.words, slotWord(leaf, count - 1)) >= 0) return count;
  return firstSlotFrom(leaf, scratch.setAfter(key));
}

/** Makes room for `added` slots at `slot`. */
export function openSlots(leaf: Page, slot: number, added: number): void {
  const count = countOf(leaf);
  if (slot < count)
    leaf.words.copyWithin(slotWord(leaf, slot + added), slotWord(leaf, slot), slotWord(leaf, count));
  leaf.setWord(COUNT_WORD, count + added);
}

/** Removes the slots from `from` up to `to`, and leaves no trace of them. */
export function closeSlots(leaf: Page, from: number, to: number): void {
  const count = countOf(leaf);
  const left = count - (to - from);
  leaf.words.copyWithin(slotWord(leaf, from), slotWord(leaf, to), slotWord(leaf, count));
  leaf.words.fill(0, slotWord(leaf, left), slotWord(leaf, count));
  leaf.setWord(COUNT_WORD, left);
}

export function copySlots(source: Page, from: number, to: number, target: Page, at: number): void {
  openSlots(target, at, to - from);
  target.words.set(source.words.subarray(slotWord(source, from), slotWord(source, to)), slotWord(target, at));
}
