import { corruptPage } from '@aulid/pager';
import type { NodeVisitor } from './inner-node.ts';
import type { Item, MixedExtent } from './mixed-extent.ts';

/** Visits a mixed node, and verifies that each entry is where the model puts it. Returns what it counted. */
export function checkMixedPages(extent: MixedExtent, visitor: NodeVisitor): { size: number; deep: number } {
  const { context, model, layer, firstPage } = extent;
  const counted = { size: 0, deep: 0 };
  visitor.node('mixed');
  visitor.pages(firstPage, model.pageCount);
  for (let index = 0; index < model.pageCount; index++) {
    const items = extent.itemsOf(index);
    if (items.filter(({ child }) => child !== undefined).length !== extent.read(index).nodeCount) {
      throw corruptPage(firstPage + index, 'miscounts its children');
    }
    context.pages.release();
    items.forEach((item, at) => {
      const previous = at === 0 ? undefined : items[at - 1];
      if (
        model.pageOf(item.bound) !== index ||
        (previous !== undefined && conflicts(extent, previous, item))
      ) {
        throw corruptPage(firstPage + index, `has the entry for ${item.bound} in a wrong slot`);
      }
      if (item.child === undefined) visitor.entry(item.bound, item.leaf, layer);
      else if (!checkChild(extent, item, visitor))
        throw corruptPage(firstPage + index, 'has a child that does not fit its slot');
      counted.size += item.child?.size ?? 1;
      counted.deep += item.child?.deep ?? context.geometry.deepAmong(1, layer);
    });
  }
  if (context.tuning.fences) extent.checkFences();
  return counted;
}

function conflicts({ model, context }: MixedExtent, left: Item, right: Item): boolean {
  const mayShare = context.tuning.inlineConflicts && left.child === undefined && right.child === undefined;
  return !mayShare && model.slotOf(left.bound) === model.slotOf(right.bound);
}

function checkChild({ model }: MixedExtent, { bound, child }: Item, visitor: NodeVisitor): boolean {
  let least: bigint | undefined;
  let greatest: bigint | undefined;
  child?.visit({
    ...visitor,
    entry(each, leaf, height) {
      least ??= each;
      greatest = each;
      visitor.entry(each, leaf, height);
    },
  });
  return greatest === bound && model.slotOf(least ?? bound) === model.slotOf(bound);
}
