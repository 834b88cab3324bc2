import { corruptPage } from '@aulid/pager';
import { countOf, PREVIOUS_WORD } from '../leaf/leaf.ts';
import { Value } from '../leaf/value.ts';
import { LeafPointer } from '../tree/leaf-pointer.ts';
import type { Tree } from '../tree/tree.ts';
import type { BulkLoader } from './bulk-loader.ts';

/** A leaf can name hundreds of long values, so a step also ends once it has copied this much of them. */
const STEP_VALUE_BYTES = 64 * 1024;

/**
 * Feeds `loader` with all pairs of a tree that lies in other pages. After each step of at most one leaf it releases
 * those pages, and yields the number of pairs in that step.
 */
export function* copyPairs(source: Tree, loader: BulkLoader): Generator<number, void> {
  const { layout, pages, first } = source.chain;
  const pointer = new LeafPointer(source);
  const key = layout.keys.createKey();
  const value = new Value();
  if (!pointer.moveTo(first)) return;
  // Together with each leaf's link back, this rules out a cycle in the chain.
  if (pointer.leaf.word(PREVIOUS_WORD) !== 0)
    throw corruptPage(first, 'is the first leaf, but follows another');
  do {
    const start = pointer.slot;
    for (let bytes = 0; pointer.slot < countOf(pointer.leaf) && bytes < STEP_VALUE_BYTES; pointer.slot++) {
      layout.readKey(pointer.leaf, pointer.slot, key);
      layout.readValue(pointer.leaf, pointer.slot, value);
      if (!loader.accepts(key))
        throw corruptPage(pointer.leafNumber, `has a key out of order in slot ${pointer.slot}`);
      bytes += value.length;
      loader.append(key, value);
    }
    pages.release();
    yield pointer.slot - start;
  } while (pointer.faceForward());
}
