import type { Page } from '@aulid/pager';
import type { Uint64 } from '../keys/uint64.ts';
import type { LeafLayout } from '../leaf/leaf-layout.ts';
import { countOf, hasKeyAt, keyAt, NEXT_WORD, PREVIOUS_WORD } from '../leaf/leaf.ts';
import { splitRoute } from './routes.ts';
import type { Tree } from '../tree/tree.ts';
import type { Value } from '../codecs/value.ts';

/** Keys that arrive in order, or nearly so, leave leaves this full behind them. */
const ORDERED_FILL = 0.9;

/**
 * Inserts a pair into a full leaf. The greater keys stay in the old leaf, so its entry in the router stands
 * and a split adds just one. May release all pages.
 */
export function splitAndInsert(tree: Tree, right: Page, slot: number, key: Uint64, value: Value): void {
  const { chain } = tree;
  const { layout } = chain;
  const cut = chooseCut(layout, right, slot, key);
  const left = chain.createBetween(right.word(PREVIOUS_WORD), right.number);
  layout.copy(right, 0, cut, left, 0);
  layout.remove(right, 0, cut);
  if (slot < cut) layout.insert(left, slot, key, value);
  else layout.insert(right, slot - cut, key, value);
  chain.modifications.count('leafSplits');
  splitRoute(tree, left.number, right.number, keyAt(left, countOf(left) - 1));
}

/** The least number of a leaf's first pairs that take `bytes` or more. */
export function slotsFilling(layout: LeafLayout, leaf: Page, bytes: number): number {
  let least = 0;
  for (let most = countOf(leaf); least < most;) {
    const middle = (least + most) >> 1;
    if (layout.bytesOf(leaf, 0, middle) < bytes) least = middle + 1;
    else most = middle;
  }
  return least;
}

/** How many pairs move to the new leaf. Whichever leaf gets the new pair is at most three quarters full. */
function chooseCut(layout: LeafLayout, leaf: Page, slot: number, key: Uint64): number {
  const used = layout.bytesOf(leaf, 0, countOf(leaf));
  const cutAt = (share: number): number => slotsFilling(layout, leaf, used * share);
  const half = cutAt(0.5);
  if (slot >= half && hasKeyAt(leaf, 0, key)) return slot; // A run grows at its end alone.
  if (leaf.word(NEXT_WORD) === 0 && slot >= cutAt(ORDERED_FILL)) return cutAt(ORDERED_FILL);
  if (leaf.word(PREVIOUS_WORD) === 0 && slot < cutAt(1 - ORDERED_FILL)) return cutAt(1 - ORDERED_FILL);
  return half;
}
