import type { Page } from '@aulid/pager';
import { FIXED_LEAF_KIND, FRAGMENT_KIND } from '../support/page-kinds.ts';

// What the leaves of every layout have in common: a count of pairs, two links and an owner.

export const COUNT_OFFSET = 16;
export const COUNT_WORD = COUNT_OFFSET / 4;
export const PREVIOUS_WORD = 5;
export const NEXT_WORD = 6;
/** The id of the leaf's index, or 0 in a file that has only one. */
export const OWNER_WORD = 7;
/** The bytes from here on are the layout's, and so are the two after the count. */
export const LEAF_HEADER_BYTES = 32;

export type Link = typeof NEXT_WORD | typeof PREVIOUS_WORD;

/** Where a search has ended: the slot if that has the key sought, and otherwise `~slot`, which is negative. */
export type Finding = number;

export function slotOf(finding: Finding): number {
  return finding ^ (finding >> 31);
}

/** Gives `undefined` for a page of any other kind. */
export function ownerOfLeaf(page: Page): number | undefined {
  return page.kind >= FIXED_LEAF_KIND && page.kind < FRAGMENT_KIND ? page.word(OWNER_WORD) : undefined;
}

export function countOf(leaf: Page): number {
  return leaf.words[leaf.base + COUNT_WORD] & 0xffff;
}

export function setCount(leaf: Page, count: number): void {
  leaf.slabView.setUint16(4 * leaf.base + COUNT_OFFSET, count, true);
  leaf.declareSet(COUNT_OFFSET, 2);
}
