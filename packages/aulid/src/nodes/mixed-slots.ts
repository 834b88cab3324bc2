import type { MixedPage } from '../format/mixed-page.ts';
import type { InnerNode } from './inner-node.ts';
import type { MixedExtent } from './mixed-extent.ts';

/** The items of one slot: from `from` up to `to`, in the node's page of this index. A NULL slot has none. */
export interface Slot {
  readonly index: number;
  readonly from: number;
  readonly to: number;
}

/** The slot that the model predicts for `bound`. */
export function slotFor(extent: MixedExtent, bound: bigint): Slot {
  const index = extent.model.pageOf(bound);
  const page = extent.read(index);
  return slotAround(extent, index, page, page.items.search(bound), bound);
}

export function fullestSlot(extent: MixedExtent, index: number): Slot {
  const page = extent.read(index);
  let fullest: Slot = { index, from: 0, to: 0 };
  for (let item = 0; item < page.items.count;) {
    const slot = slotAround(extent, index, page, item, page.items.bound(item));
    if (slot.to - slot.from > fullest.to - fullest.from) fullest = slot;
    item = slot.to;
  }
  return fullest;
}

/** The child of a NODE slot. */
export function childIn(extent: MixedExtent, { index, from, to }: Slot): InnerNode | undefined {
  return from === to ? undefined : extent.childAt(extent.read(index), from);
}

/** Gathers the items on both sides of `item` that share the slot of `bound`. */
function slotAround(
  { model }: MixedExtent,
  index: number,
  { items }: MixedPage,
  item: number,
  bound: bigint,
): Slot {
  const { words } = items.page;
  const slot = model.slotOf(bound);
  let [from, to] = [item, item];
  while (from > 0 && model.slotOfStored(words, items.wordOf(from - 1)) === slot) from--;
  while (to < items.count && model.slotOfStored(words, items.wordOf(to)) === slot) to++;
  return { index, from, to };
}
