import type { Entry } from '@aulid/core';
import { corruptPage } from '@aulid/pager';
import { MixedPage, NO_FENCE } from '../format/mixed-page.ts';
import { MIXED_KIND } from '../format/page-kinds.ts';
import type { Model } from '../model/model.ts';
import type { InnerNode, NodeContext } from './inner-node.ts';

/** An item of a mixed page, copied out of it: an entry, or a child with its greatest bound. */
export interface Item extends Entry {
  readonly child: InnerNode | undefined;
}

/** The consecutive pages of a mixed node, by their index, and the model that spreads keys over them. */
export class MixedExtent {
  readonly context: NodeContext;
  readonly layer: number;
  readonly model: Model;
  readonly firstPage: number;

  constructor(context: NodeContext, layer: number, model: Model, firstPage: number) {
    this.context = context;
    this.layer = layer;
    this.model = model;
    this.firstPage = firstPage;
  }

  read(index: number): MixedPage {
    return new MixedPage(this.context.pages.read(this.firstPage + index, MIXED_KIND));
  }

  edit(index: number): MixedPage {
    return new MixedPage(this.context.pages.edit(this.firstPage + index, MIXED_KIND));
  }

  /** Like `edit`, for changes to DATA items alone, which the log can hold in place of the page. */
  patch(index: number): MixedPage {
    return new MixedPage(this.context.pages.patch(this.firstPage + index, MIXED_KIND));
  }

  childAt(page: MixedPage, item: number): InnerNode | undefined {
    return page.isNode(item)
      ? this.context.decode(page.page.words, page.descriptorOf(item), this.layer + 1)
      : undefined;
  }

  /** Copies out a page's items, so that they outlast a release. */
  itemsOf(index: number): Item[] {
    const page = this.read(index);
    return Array.from({ length: page.items.count }, (_, item) => ({
      bound: page.items.bound(item),
      leaf: page.items.pointer(item),
      child: this.childAt(page, item),
    }));
  }

  /** The first entry in or beneath a page. */
  firstEntryOf(page: MixedPage): Entry | undefined {
    if (page.items.count === 0) return undefined;
    return this.childAt(page, 0)?.first() ?? page.items.entry(0);
  }

  /** The first page from `start` that has an item, going by `step`. There must be one. */
  nextOccupied(start: number, step: 1 | -1): MixedPage {
    for (let index = start; index >= 0 && index < this.model.pageCount; index += step) {
      const page = this.read(index);
      if (page.items.count > 0) return page;
    }
    throw corruptPage(this.firstPage, 'starts a node that lacks an entry it should have');
  }

  /** Call after a page's first entry may have changed. It is the fence of each page before, back to one that has items. */
  mendFences(index: number): void {
    if (!this.context.tuning.fences || index === 0) return;
    const changed = this.read(index);
    const fence = this.firstEntryOf(changed) ?? changed.fence;
    for (let before = index - 1; before >= 0; before--) {
      if (isSameEntry(this.read(before).fence, fence)) return;
      const page = this.edit(before);
      page.fence = fence;
      if (page.items.count > 0) return;
      this.context.pages.release();
    }
  }

  checkFences(): void {
    let expected = NO_FENCE;
    for (let index = this.model.pageCount - 1; index >= 0; index--) {
      const page = this.read(index);
      if (!isSameEntry(page.fence, expected)) throw corruptPage(this.firstPage + index, 'has a wrong fence');
      expected = this.firstEntryOf(page) ?? expected;
      this.context.pages.release();
    }
  }
}

function isSameEntry(left: Entry, right: Entry): boolean {
  return left.bound === right.bound && left.leaf === right.leaf;
}
