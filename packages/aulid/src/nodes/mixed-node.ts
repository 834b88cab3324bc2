import { ENTRY_BYTES, EntryList, type Entry } from '@aulid/core';
import { corruptPage } from '@aulid/pager';
import {
  BUILT_WORD,
  DEEP_WORD,
  FIRST_PAGE_WORD,
  INSERTED_WORD,
  MIXED_TYPE,
  MODEL_WORDS,
  SIZE_WORD,
} from '../format/descriptor.ts';
import { NODE_BYTES } from '../format/geometry.ts';
import { EntrySpan } from '../model/entry-span.ts';
import { fitByFmcd } from '../model/fmcd.ts';
import { Model } from '../model/model.ts';
import type { InnerNode, NodeContext, NodeVisitor } from './inner-node.ts';
import { writeMixedPages } from './mixed-build.ts';
import { checkMixedPages } from './mixed-check.ts';
import { MixedExtent } from './mixed-extent.ts';
import { childIn, fullestSlot, slotFor, type Slot } from './mixed-slots.ts';

/** A node is rebuilt smaller once it has lost all but this share of the entries that it was built with. */
const SHRUNK_SHARE = 0.25;

/** A node whose model predicts a slot for each key. The writes are the paper's Algorithms 1 and 2. */
export class MixedNode implements InnerNode {
  readonly conversion = 'toMixed';
  size = 0;
  deep = 0;
  /** The size that it was built at, and the inserts since. Deletes are not subtracted, or churn could put off a rebuild for ever. */
  #built = 0;
  #inserted = 0;
  readonly #extent: MixedExtent;
  readonly #context: NodeContext;

  constructor(extent: MixedExtent) {
    this.#extent = extent;
    this.#context = extent.context;
  }

  static fromSummary(context: NodeContext, words: Uint32Array, at: number, layer: number): MixedNode {
    const model = new Model(words.slice(at, at + MODEL_WORDS), context.geometry.slotsPerPage);
    const node = new MixedNode(new MixedExtent(context, layer, model, words[at + FIRST_PAGE_WORD]));
    node.size = words[at + SIZE_WORD];
    node.deep = words[at + DEEP_WORD];
    node.#built = words[at + BUILT_WORD];
    node.#inserted = words[at + INSERTED_WORD];
    return node;
  }

  static modelFor({ geometry }: NodeContext, entries: EntrySpan): Model {
    return fitByFmcd(entries, Math.ceil(entries.length / geometry.fmcdPageEntries), geometry.slotsPerPage);
  }

  static build(
    context: NodeContext,
    entries: EntrySpan,
    layer: number,
    model = MixedNode.modelFor(context, entries),
  ): MixedNode {
    const firstPage = context.pages.allocate(model.pageCount);
    const node = new MixedNode(new MixedExtent(context, layer, model, firstPage));
    node.size = node.#built = entries.length;
    node.deep = writeMixedPages(node.#extent, entries);
    return node;
  }

  get pageCount(): number {
    return this.#extent.model.pageCount;
  }

  writeSummary(words: Uint32Array, at: number): void {
    words.set(this.#extent.model.words, at);
    words[at + FIRST_PAGE_WORD] = this.#extent.firstPage;
    words[at + SIZE_WORD] = this.size;
    words[at + DEEP_WORD] = this.deep;
    words[at + BUILT_WORD] = this.#built;
    words[at + INSERTED_WORD] = this.#inserted;
  }

  encode(words: Uint32Array, at: number): void {
    words[at] = MIXED_TYPE;
    this.writeSummary(words, at + 1);
  }

  first(): Entry {
    return this.#extent.firstEntryOf(this.#extent.nextOccupied(0, 1)) as Entry;
  }

  lastBound(removed: bigint): bigint {
    return this.#extent.nextOccupied(this.#extent.model.pageOf(removed), -1).items.lastBound;
  }

  /** Whether `bound` would go into a page that has `maxItems` items already, or into a child. */
  isCrowdedAt(bound: bigint, maxItems: number): boolean {
    const slot = slotFor(this.#extent, bound);
    return this.#extent.read(slot.index).items.count >= maxItems || childIn(this.#extent, slot) !== undefined;
  }

  insert(bound: bigint, leaf: number): boolean {
    const { inlineConflicts } = this.#context.tuning;
    let slot = slotFor(this.#extent, bound);
    const isFull = inlineConflicts && this.#extent.read(slot.index).freeBytes < ENTRY_BYTES;
    if (isFull && childIn(this.#extent, slot) === undefined) {
      const fullest = fullestSlot(this.#extent, slot.index);
      this.#fill(fullest, this.#empty(fullest), false);
      slot = slotFor(this.#extent, bound);
    }

    const child = childIn(this.#extent, slot);
    if (child !== undefined) {
      if (this.#wouldNestTooDeep(child)) return false;
      this.#insertBeneath(slot, child, bound, leaf);
    } else if (inlineConflicts || slot.from === slot.to) {
      const page = this.#extent.patch(slot.index);
      page.insertData(page.items.search(bound), bound, leaf);
      this.deep += this.#deepAmong(1);
    } else {
      const entries = this.#empty(slot);
      entries.insert(bound, leaf);
      this.#fill(slot, entries, false);
    }
    this.size++;
    this.#inserted = Math.min(this.#inserted + 1, 2 ** 32 - 1);
    this.#mendFences(slot);
    return true;
  }

  remove(bound: bigint): void {
    const slot = slotFor(this.#extent, bound);
    const child = childIn(this.#extent, slot);
    if (child === undefined) {
      const { items } = this.#extent.patch(slot.index);
      items.remove(items.indexOf(bound));
      this.deep -= this.#deepAmong(1);
    } else {
      this.#removeBeneath(slot, child, bound);
    }
    this.size--;
    this.#mendFences(slot);
  }

  repoint(bound: bigint, leaf: number): void {
    const slot = slotFor(this.#extent, bound);
    const child = childIn(this.#extent, slot);
    if (child === undefined) {
      const { items } = this.#extent.patch(slot.index);
      items.set(items.indexOf(bound), bound, leaf);
    } else {
      child.repoint(bound, leaf);
    }
    this.#mendFences(slot);
  }

  isSkewed(): boolean {
    const { alpha, beta } = this.#context.tuning;
    return (
      this.#built + this.#inserted >= beta * this.#built && this.deep > 0 && this.deep >= alpha * this.size
    );
  }

  isOversized(): boolean {
    return this.size <= this.#built * SHRUNK_SHARE;
  }

  drainInto(list: EntryList): void {
    const { model, firstPage } = this.#extent;
    for (let index = 0; index < model.pageCount; index++) {
      const items = this.#extent.itemsOf(index);
      this.#context.pages.free(firstPage + index);
      for (const { bound, leaf, child } of items) {
        if (child === undefined) list.push(bound, leaf);
        else child.drainInto(list);
      }
      this.#context.pages.release();
    }
  }

  visit(visitor: NodeVisitor): void {
    const { size, deep } = checkMixedPages(this.#extent, visitor);
    if (size !== this.size || deep !== this.deep) {
      throw corruptPage(this.#extent.firstPage, 'starts a node that its parent miscounts');
    }
  }

  /** Under `segmentedRoot`, a mixed node below a root has only children that cost one read. */
  #wouldNestTooDeep(child: InnerNode): boolean {
    const { tuning, geometry } = this.#context;
    return tuning.segmentedRoot && this.#extent.layer > 1 && child.size >= geometry.maxTwoLayer;
  }

  #insertBeneath(slot: Slot, child: InnerNode, bound: bigint, leaf: number): void {
    this.deep -= child.deep;
    const hadRoom = child.insert(bound, leaf);
    if (hadRoom && !child.isSkewed?.())
      return this.#store(slot, child, (last) => (bound > last ? bound : last));
    const entries = this.#drain(slot, child);
    if (hadRoom) noteRebuild(this.#context, this.#extent.layer + 1, entries.length);
    else entries.insert(bound, leaf);
    this.#fill(slot, entries, false);
  }

  #removeBeneath(slot: Slot, child: InnerNode, bound: bigint): void {
    this.deep -= child.deep;
    child.remove(bound);
    if (!child.isOversized() && !this.#couldInline(slot, child.size)) {
      return this.#store(slot, child, (last) => (bound === last ? child.lastBound(bound) : last));
    }
    this.#context.modifications.count('shrinks');
    const isInlined = child.size === 1 || this.#couldInline(slot, child.size);
    this.#fill(slot, this.#drain(slot, child), isInlined);
  }

  /** Whether a child's entries would fit in its parent's page, with room to spare. */
  #couldInline({ index }: Slot, entries: number): boolean {
    const room = this.#extent.read(index).freeBytes + NODE_BYTES;
    return this.#context.tuning.inlineConflicts && 2 * entries * ENTRY_BYTES <= room;
  }

  /** Writes a changed child's descriptor back, with the greatest bound that `nextBound` makes of the old one. */
  #store({ index, from }: Slot, child: InnerNode, nextBound: (last: bigint) => bigint): void {
    const bound = nextBound(this.#extent.read(index).items.bound(from));
    this.#extent.edit(index).updateNode(from, bound, child);
    this.deep += child.deep;
  }

  /** Takes the entries out of a NODE slot, which becomes NULL. */
  #drain({ index, from }: Slot, child: InnerNode): EntryList {
    const entries = new EntryList();
    child.drainInto(entries);
    this.#extent.edit(index).removeNode(from);
    return entries;
  }

  /** Takes the entries out of a DATA slot, which becomes NULL. */
  #empty({ index, from, to }: Slot): EntryList {
    const { items } = this.#extent.edit(index);
    const entries = new EntryList();
    for (let item = from; item < to; item++) entries.push(items.bound(item), items.pointer(item));
    items.remove(from, to);
    this.deep -= this.#deepAmong(entries.length);
    return entries;
  }

  /** Puts entries into a NULL slot: as DATA, or in the kind of child that their number calls for. */
  #fill({ index, from }: Slot, list: EntryList, asData: boolean): void {
    const entries = new EntrySpan(list);
    const child = asData ? undefined : this.#context.build(entries, this.#extent.layer + 1);
    const page = this.#extent.edit(index);
    if (child !== undefined) page.insertNode(from, entries.lastBound, child);
    else
      for (let at = 0; at < entries.length; at++)
        page.insertData(from + at, entries.bound(at), entries.leaf(at));
    this.deep += child?.deep ?? this.#deepAmong(entries.length);
    this.#context.modifications.count(child?.conversion ?? 'toData');
  }

  #mendFences({ index, from }: Slot): void {
    if (from === 0) this.#extent.mendFences(index);
  }

  #deepAmong(entries: number): number {
    return this.#context.geometry.deepAmong(entries, this.#extent.layer);
  }
}

export function noteRebuild({ modifications, logger }: NodeContext, layer: number, entries: number): void {
  modifications.count('rebuilds');
  logger?.debug({ event: 'rebuild', layer, entries }, 'rebuilding an inner node');
}
