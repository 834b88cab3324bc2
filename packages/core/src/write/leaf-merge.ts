import type { Page } from '@aulid/pager';
import { MAX_KEY } from '../keys/uint64.ts';
import type { LeafLayout } from '../leaf/leaf-layout.ts';
import { slotsFilling } from './leaf-split.ts';
import { countOf, keyAt, NEXT_WORD, PREVIOUS_WORD } from '../leaf/leaf.ts';
import { joinRoutes, splitRoute } from './routes.ts';
import type { Tree } from '../tree/tree.ts';

const MIN_FILL = 0.25;
/** A fuller merge would soon be split again. */
const MAX_MERGED_FILL = 0.9;

/**
 * Merges a leaf that is under a quarter full with a neighbour, or evens the two out. `key` is any key that
 * the leaf holds or held. May release all pages.
 */
export function rebalance(tree: Tree, leaf: Page, key: bigint): void {
  const { chain } = tree;
  if (usedBytes(chain.layout, leaf) >= chain.layout.capacity * MIN_FILL) return;
  const next = chain.neighbour(leaf, NEXT_WORD);
  if (next !== undefined) return combine(tree, leaf, next, key);
  const previous = chain.neighbour(leaf, PREVIOUS_WORD);
  if (previous !== undefined) return combine(tree, previous, leaf, keyAt(previous, 0));
  if (countOf(leaf) > 0) return;
  chain.unlinkAndFree(leaf);
  tree.router.remove(MAX_KEY);
}

function combine(tree: Tree, left: Page, right: Page, keyOfLeft: bigint): void {
  const { chain } = tree;
  const { layout } = chain;
  const [leftNumber, rightNumber] = [left.number, right.number];
  chain.edit(leftNumber);
  chain.edit(rightNumber);
  const total = usedBytes(layout, left) + usedBytes(layout, right);

  if (total <= layout.capacity * MAX_MERGED_FILL || countOf(left) === 0 || countOf(right) === 0) {
    layout.copy(left, 0, countOf(left), right, 0);
    chain.unlinkAndFree(left);
    chain.modifications.count('leafMerges');
    joinRoutes(tree, leftNumber, rightNumber, keyOfLeft);
    return;
  }

  evenOut(layout, left, right, total / 2);
  const bound = keyAt(left, countOf(left) - 1);
  chain.modifications.count('leafBorrows');
  joinRoutes(tree, leftNumber, rightNumber, keyOfLeft);
  splitRoute(tree, leftNumber, rightNumber, bound);
}

function evenOut(layout: LeafLayout, left: Page, right: Page, half: number): void {
  const count = countOf(left);
  const missing = half - usedBytes(layout, left);
  if (missing > 0) {
    const moved = slotsFilling(layout, right, missing);
    layout.copy(right, 0, moved, left, count);
    layout.remove(right, 0, moved);
  } else {
    const kept = slotsFilling(layout, left, half);
    layout.copy(left, kept, count, right, 0);
    layout.remove(left, kept, count);
  }
}

function usedBytes(layout: LeafLayout, leaf: Page): number {
  return layout.bytesOf(leaf, 0, countOf(leaf));
}
