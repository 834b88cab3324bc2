import { corruptPage } from '@aulid/pager';
import { MAX_KEY } from '../keys/uint64.ts';
import type { Tree } from '../tree/tree.ts';

// Keeps the router in step with the leaves. Both functions may release all pages.

/** The lower pairs of `right`, up to the key `bound`, have moved to `left`, which has no route yet. */
export function splitRoute({ router, duplicates }: Tree, left: number, right: number, bound: bigint): void {
  const entry = duplicates ? router.ceiling(bound) : undefined;
  if (entry?.bound !== bound) router.insert(bound, left);
  else if (entry.leaf === right) router.repoint(bound, left);
  // Otherwise an earlier leaf has this bound, and `left` is its continuation.
}

/** Hands the keys of `left` to the leaf after it. `key` is any key that `left` holds or held. */
export function joinRoutes({ router, duplicates }: Tree, left: number, right: number, key: bigint): void {
  let entry = router.ceiling(key);
  if (duplicates && entry.leaf !== left && key < MAX_KEY) entry = router.ceiling(key + 1n);
  if (entry.leaf !== left) {
    if (duplicates) return; // A continuation.
    throw corruptPage(left, 'is not where the router sends its keys');
  }
  const isRightRouted =
    entry.bound < MAX_KEY && (!duplicates || router.ceiling(entry.bound + 1n).leaf === right);
  if (isRightRouted) router.remove(entry.bound);
  else router.repoint(entry.bound, right);
}
