import type { Page } from '@aulid/pager';
import type { Key } from '../keys/key.ts';
import type { LeafLayout } from '../leaf/leaf-layout.ts';
import { countOf, NEXT_WORD, PREVIOUS_WORD } from '../leaf/leaf.ts';
import type { Value } from '../leaf/value.ts';
import { firstWhere } from '../support/bisect.ts';
import type { Tree } from '../tree/tree.ts';
import { boundBetween, splitRoute } from './routes.ts';

/** How full a split leaves the old leaf when keys arrive in order, or nearly so. */
const ORDERED_FILL = 0.9;

/**
 * Splits a leaf that has no room for a pair, and inserts the pair if it then fits. Returns false if it does
 * not, as when it would widen all the others. The caller then splits again, until the pair fits.
 *
 * The greater keys stay in the old leaf, so its entry in the router stands and a split adds just one. May release
 * all pages.
 */
export function splitAndInsert(tree: Tree, right: Page, slot: number, key: Key, value: Value): boolean {
  const { chain } = tree;
  const count = countOf(right);
  // A half may start out empty only if the new pair goes there.
  const cut = Math.min(chooseCut(chain.layout, right, slot, key), slot === count ? count : count - 1);
  const left = chain.createBetween(right.word(PREVIOUS_WORD), right.number);
  chain.tryMove(right, 0, cut, left, 0);
  const isInserted =
    slot < cut || cut === 0
      ? chain.tryInsert(left, slot, key, value)
      : chain.tryInsert(right, slot - cut, key, value);
  chain.modifications.count('leafSplits');
  splitRoute(tree, left.number, right.number, boundBetween(tree, left, right));
  return isInserted;
}

/** The least number of a leaf's first pairs that take `bytes` or more. */
export function slotsFilling(layout: LeafLayout, leaf: Page, bytes: number): number {
  return firstWhere(0, countOf(leaf), (slots) => layout.bytesOf(leaf, 0, slots) >= bytes);
}

/** How many pairs move to the new leaf: at least one. */
function chooseCut(layout: LeafLayout, leaf: Page, slot: number, key: Key): number {
  const used = layout.usedBytes(leaf);
  const cutAt = (share: number): number => slotsFilling(layout, leaf, used * share);
  const half = cutAt(0.5);
  if (slot >= half && layout.hasKeyAt(leaf, 0, key)) return slot; // A run grows at its end alone.
  if (leaf.word(NEXT_WORD) === 0 && slot >= cutAt(ORDERED_FILL)) return cutAt(ORDERED_FILL);
  if (leaf.word(PREVIOUS_WORD) === 0 && slot < cutAt(1 - ORDERED_FILL)) return cutAt(1 - ORDERED_FILL);
  return half;
}
