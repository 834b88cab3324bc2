import { unlessDamaged } from '@aulid/pager';
import type { AnyKeyType } from '../api/data-types.ts';
import type { Bounds } from '../api/options.ts';
import type { Codecs } from '../codecs/codecs.ts';
import type { Key, PlainKey } from '../keys/key.ts';
import { countOf } from '../leaf/leaf.ts';
import { Value } from '../leaf/value.ts';
import { LeafPointer } from '../tree/leaf-pointer.ts';
import type { Tree } from '../tree/tree.ts';
import type { FoundLeaf } from './find-leaves.ts';

export interface Rescue {
  pairs: number;
  readonly lost: Bounds<AnyKeyType>[];
  readonly uncertain: Bounds<AnyKeyType>[];
}

/**
 * Hands each pair of `leaves` to `take`, which returns false for one that it cannot use, and finds the key ranges
 * between them that were lost. Only the layout of `tree` is used.
 */
export function rescuePairs(
  tree: Tree,
  leaves: readonly FoundLeaf[],
  codecs: Codecs,
  take: (key: Key, value: Value) => boolean,
): Rescue {
  const { layout, pages } = tree.chain;
  const rescue: Rescue = { pairs: 0, lost: [], uncertain: [] };
  const pointer = new LeafPointer(tree);
  const key = layout.keys.createKey();
  const value = new Value();
  const bound = (name: string, plain: PlainKey | undefined): Bounds<AnyKeyType> => {
    const decoded = plain === undefined ? undefined : unlessDamaged(() => codecs.keys.decode(key.set(plain)));
    return decoded === undefined ? {} : { [name]: decoded };
  };
  const from = (first: PlainKey, last: PlainKey): Bounds<AnyKeyType> => ({
    ...bound('gte', first),
    ...bound('lte', last),
  });
  const noteGap = (left: FoundLeaf | undefined, right: FoundLeaf | undefined): void => {
    const isLinked =
      (left?.next ?? right?.number) === (right?.number ?? 0) &&
      (right?.previous ?? left?.number) === (left?.number ?? 0);
    // With duplicates, pairs of the keys on either side may have been in the gap too.
    const [above, below] = tree.duplicates ? ['gte', 'lte'] : ['gt', 'lt'];
    if (!isLinked) rescue.lost.push({ ...bound(above, left?.last), ...bound(below, right?.first) });
  };

  const rescuePair = (slot: number): boolean => {
    // These throw for bytes that are not of the index's types, which would be damage in the copy too.
    codecs.keys.decode(key);
    codecs.valueAt(pointer.leaf, slot);
    layout.readValue(pointer.leaf, slot, value);
    return take(key, value);
  };
  for (const [position, leaf] of leaves.entries()) {
    noteGap(leaves[position - 1], leaf);
    if (!leaf.isCertain) rescue.uncertain.push(from(leaf.first, leaf.last));
    const isRead = unlessDamaged(() => {
      pointer.moveTo(leaf.number);
      for (let slot = 0; slot < countOf(pointer.leaf); slot++) {
        layout.readKey(pointer.leaf, slot, key);
        if (unlessDamaged(() => rescuePair(slot))) rescue.pairs++;
        else rescue.lost.push(from(key.toPlain(), key.toPlain()));
      }
      return true;
    });
    if (!isRead) rescue.lost.push(from(leaf.first, leaf.last));
    pages.release();
  }
  if (leaves.length > 0) noteGap(leaves.at(-1), undefined);
  return rescue;
}
