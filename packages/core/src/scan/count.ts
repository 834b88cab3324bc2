import type { KeyRange } from '../keys/key-range.ts';
import { countOf } from '../leaf/leaf.ts';
import { LeafPointer } from '../tree/leaf-pointer.ts';
import type { Tree } from '../tree/tree.ts';

/** The number of pairs in `range`, from the counts of its leaves. */
export function countRange(tree: Tree, range: KeyRange): number {
  if (range.isEmpty) return 0;
  if (range.low.isLeast && range.high.isGreatest && !range.excludesHigh) return tree.chain.pairs;
  const pointer = new LeafPointer(tree);
  let count = 0;
  for (
    let goesOn = pointer.seekBefore(range.low);
    goesOn && pointer.faceForward();
    tree.chain.pages.release()
  ) {
    const end = pointer.slotAbove(range);
    count += Math.max(end - pointer.slot, 0);
    pointer.slot = end;
    goesOn = end === countOf(pointer.leaf);
  }
  return count;
}
