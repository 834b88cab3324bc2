import type { Page } from '@aulid/pager';
import type { PlainKey } from '../keys/key.ts';
import { countOf, NEXT_WORD, PREVIOUS_WORD } from '../leaf/leaf.ts';
import type { LeafChain } from '../tree/leaf-chain.ts';
import type { Tree } from '../tree/tree.ts';
import { slotsFilling } from './leaf-split.ts';
import { joinRoutes, moveBound } from './routes.ts';

const MIN_FILL = 0.25;
/** A merged leaf that was fuller than this would soon be split again. */
const MAX_MERGED_FILL = 0.9;

/**
 * Merges a leaf that is under a quarter full with a neighbour, or evens the two out. `key` is any key that
 * the leaf holds or held. May release all pages.
 */
export function rebalance(tree: Tree, leaf: Page, key: PlainKey): void {
  const { chain } = tree;
  if (!isSparse(chain, leaf)) return;
  const next = chain.neighbour(leaf, NEXT_WORD);
  if (next !== undefined) return combine(tree, leaf, next, key);
  const previous = chain.neighbour(leaf, PREVIOUS_WORD);
  if (previous !== undefined) return combine(tree, previous, leaf, chain.keyAt(previous, 0));
  if (countOf(leaf) > 0) return;
  chain.unlinkAndFree(leaf);
  tree.router.remove(chain.layout.keys.greatest);
}

export function isSparse({ layout }: LeafChain, leaf: Page): boolean {
  return layout.usedBytes(leaf) < layout.capacity * MIN_FILL;
}

function combine(tree: Tree, left: Page, right: Page, keyOfLeft: PlainKey): void {
  const { chain } = tree;
  const { layout } = chain;
  const [leftNumber, rightNumber] = [left.number, right.number];
  chain.edit(leftNumber);
  chain.edit(rightNumber);

  const isOneEmpty = countOf(left) === 0 || countOf(right) === 0;
  if (isOneEmpty || layout.bytesIfJoined(left, right) <= layout.capacity * MAX_MERGED_FILL) {
    chain.tryMove(left, 0, countOf(left), right, 0);
    chain.unlinkAndFree(left);
    chain.modifications.count('leafMerges');
    joinRoutes(tree, leftNumber, rightNumber, keyOfLeft);
    return;
  }

  evenOut(chain, left, right);
  moveBound(tree, left, right, keyOfLeft);
}

/** Pairs can take more room in another leaf than they did in their own. Then fewer of them move. */
function evenOut(chain: LeafChain, left: Page, right: Page): void {
  const { layout } = chain;
  const count = countOf(left);
  const half = (layout.usedBytes(left) + layout.usedBytes(right)) / 2;
  const missing = half - layout.usedBytes(left);
  if (missing > 0) {
    let moved = Math.min(slotsFilling(layout, right, missing), countOf(right) - 1);
    while (!chain.tryMove(right, 0, moved, left, count)) moved >>= 1;
  } else {
    let moved = count - slotsFilling(layout, left, half);
    while (!chain.tryMove(left, count - moved, count, right, 0)) moved >>= 1;
  }
}
