import { corruptPage, type Page } from '@aulid/pager';
import type { PlainKey } from '../keys/key.ts';
import { countOf } from '../leaf/leaf.ts';
import { separatorOf, type Tree } from '../tree/tree.ts';

// Keeps the router in step with the leaves.

/** A bound that separates the keys of `left` from those of the next leaf, `right`. Neither may be empty. */
export function boundBetween(tree: Tree, left: Page, right: Page): PlainKey {
  const { chain } = tree;
  return separatorOf(tree, chain.keyAt(left, countOf(left) - 1), chain.keyAt(right, 0));
}

/** The pairs of `right` up to `bound` have moved to `left`, which has no entry yet. May release all pages. */
export function splitRoute({ router, duplicates }: Tree, left: number, right: number, bound: PlainKey): void {
  const entry = duplicates ? router.ceiling(bound) : undefined;
  if (entry?.bound !== bound) router.insert(bound, left);
  else if (entry.leaf === right) router.repoint(bound, left);
  // Otherwise an earlier leaf has this bound, and `left` is its continuation.
}

/** Hands the keys of `left` to the leaf after it. `key` is any that `left` holds or held. May release all pages. */
export function joinRoutes(
  { chain, router, duplicates }: Tree,
  left: number,
  right: number,
  key: PlainKey,
): void {
  const { keys } = chain.layout;
  let entry = router.ceiling(key);
  if (duplicates && entry.leaf !== left && key < keys.greatest) entry = router.ceiling(keys.after(key));
  if (entry.leaf !== left) {
    if (duplicates) return; // A continuation.
    throw corruptPage(left, 'is not where the router sends its keys');
  }
  const isRightRouted =
    entry.bound < keys.greatest && (!duplicates || router.ceiling(keys.after(entry.bound)).leaf === right);
  if (isRightRouted) router.remove(entry.bound);
  else router.repoint(entry.bound, right);
}

/** Pairs have moved between two neighbours. `keyOfLeft` is any that `left` held before. May release all pages. */
export function moveBound(tree: Tree, left: Page, right: Page, keyOfLeft: PlainKey): void {
  const [leftNumber, rightNumber, bound] = [left.number, right.number, boundBetween(tree, left, right)];
  tree.chain.modifications.count('leafBorrows');
  joinRoutes(tree, leftNumber, rightNumber, keyOfLeft);
  splitRoute(tree, leftNumber, rightNumber, bound);
}
