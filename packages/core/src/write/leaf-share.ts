import type { Page } from '@aulid/pager';
import type { Key } from '../keys/key.ts';
import { countOf, NEXT_WORD, PREVIOUS_WORD } from '../leaf/leaf.ts';
import type { Value } from '../leaf/value.ts';
import type { Tree } from '../tree/tree.ts';
import { moveBound } from './routes.ts';

/**
 * Makes room for a pair by handing some of a full leaf's to a neighbour that has `roomWorthSharing`.
 *
 * Returns whether the pair is in, or `undefined` if no neighbour could help and nothing has changed. May release all
 * pages if it has changed anything.
 */
export function shareAndInsert(
  tree: Tree,
  leaf: Page,
  slot: number,
  key: Key,
  value: Value,
): boolean | undefined {
  const { chain } = tree;
  const { layout } = chain;
  if (layout.roomWorthSharing === undefined) return undefined;
  const count = countOf(leaf);
  const pairBytes = layout.usedBytes(leaf) / count;
  for (const link of [PREVIOUS_WORD, NEXT_WORD] as const) {
    const neighbour = chain.neighbour(leaf, link);
    const free = neighbour === undefined ? 0 : layout.capacity - layout.usedBytes(neighbour);
    if (neighbour === undefined || free < Math.max(layout.capacity * layout.roomWorthSharing, pairBytes))
      continue;

    const isLeft = link === PREVIOUS_WORD;
    const [left, right] = isLeft ? [neighbour, leaf] : [leaf, neighbour];
    const keyOfLeft = chain.keyAt(left, 0);
    // The new pair counts among those that the neighbour gets, if it falls on that side.
    const given = Math.min(Math.max(Math.floor(free / 2 / pairBytes), 1), count);
    const givesNew = isLeft ? slot < given : slot > count - given;
    const moved = givesNew ? given - 1 : given;
    const held = countOf(chain.edit(neighbour.number));
    const hasMoved = isLeft
      ? chain.tryMove(leaf, 0, moved, neighbour, held)
      : chain.tryMove(leaf, count - moved, count, neighbour, 0);
    if (!hasMoved) continue;
    const slotInLeaf = isLeft ? slot - moved : slot;
    const slotInNeighbour = isLeft ? held + slot : slot - (count - moved);
    const isInserted = givesNew
      ? chain.tryInsert(neighbour, slotInNeighbour, key, value)
      : chain.tryInsert(leaf, slotInLeaf, key, value);
    if (!isInserted && moved === 0) continue;
    moveBound(tree, left, right, keyOfLeft);
    return isInserted;
  }
  return undefined;
}
