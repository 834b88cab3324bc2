import { ENTRY_BYTES } from '@aulid/core';
import { NODE_BYTES } from '../format/geometry.ts';
import { MixedPage } from '../format/mixed-page.ts';
import { MIXED_KIND } from '../format/page-kinds.ts';
import type { EntrySpan } from '../model/entry-span.ts';
import type { NodeContext } from './inner-node.ts';
import type { MixedExtent } from './mixed-extent.ts';

/** The entries from `from` up to `to`, which share a slot. */
interface Group {
  readonly from: number;
  readonly to: number;
}

/** Writes the pages of a new mixed node, and its children. Returns how many of the entries lie deep. */
export function writeMixedPages(extent: MixedExtent, entries: EntrySpan): number {
  const { context, model, layer } = extent;
  let deep = 0;
  let next = 0;
  for (let index = 0; index < model.pageCount; index++) {
    const groups: Group[] = [];
    while (next < entries.length && model.pageOf(entries.bound(next)) === index) {
      const [from, slot] = [next, model.slotOf(entries.bound(next))];
      while (next < entries.length && model.slotOf(entries.bound(next)) === slot) next++;
      groups.push({ from, to: next });
    }

    // The children come first, for building one may release pages.
    const children = new Map(
      groupsToMoveOut(context, groups).map((group) => [
        group,
        context.build(entries.slice(group.from, group.to), layer + 1),
      ]),
    );
    const page = new MixedPage(context.pages.create(extent.firstPage + index, MIXED_KIND));
    for (const group of groups) {
      const child = children.get(group);
      deep += child?.deep ?? context.geometry.deepAmong(sizeOf(group), layer);
      if (child !== undefined) page.insertNode(page.items.count, entries.bound(group.to - 1), child);
      else
        for (let at = group.from; at < group.to; at++)
          page.insertData(page.items.count, entries.bound(at), entries.leaf(at));
    }
    if (next < entries.length) page.fence = { bound: entries.bound(next), leaf: entries.leaf(next) };
    context.pages.release();
  }
  return deep;
}

/** In the paper, every conflict. With `inlineConflicts`, the fullest slots, until the rest fit. */
function groupsToMoveOut({ tuning, geometry }: NodeContext, groups: readonly Group[]): Group[] {
  if (!tuning.inlineConflicts) return groups.filter((group) => sizeOf(group) > 1);
  const moved: Group[] = [];
  let bytes = groups.reduce((sum, group) => sum + sizeOf(group) * ENTRY_BYTES, 0);
  for (const group of groups.toSorted((left, right) => sizeOf(right) - sizeOf(left))) {
    if (bytes <= geometry.mixedBytes) break;
    bytes += NODE_BYTES - sizeOf(group) * ENTRY_BYTES;
    moved.push(group);
  }
  return moved;
}

function sizeOf({ from, to }: Group): number {
  return to - from;
}
