import { EntryList, EntryArray, type Entry } from '@aulid/core';
import { corruptPage } from '@aulid/pager';
import { TWO_LAYER_KIND } from '../format/page-kinds.ts';
import { TWO_LAYER_COUNT_WORD } from '../format/two-layer-page.ts';
import type { EntrySpan } from '../model/entry-span.ts';
import type { NodeContext, NodeVisitor } from './inner-node.ts';

/**
 * A page of entries, or at a `height` above 0 a page of lower trees, each under its greatest bound. The height
 * never changes: a tree that is full or has become too tall is built anew.
 */
export class EntryTree {
  readonly page: number;
  readonly #height: number;
  readonly #context: NodeContext;

  constructor(context: NodeContext, page: number, height: number) {
    this.#context = context;
    this.page = page;
    this.#height = height;
  }

  /** Spreads the entries evenly. May release all pages. */
  static build(context: NodeContext, entries: EntrySpan, height: number): EntryTree {
    if (height === 0) return EntryTree.#create(context, entries.list, entries.from, entries.to, 0);
    const lower = new EntryList();
    for (const part of entries.divide(
      Math.ceil(entries.length / context.geometry.builtEntries(height - 1)),
    )) {
      lower.push(part.lastBound, EntryTree.build(context, part, height - 1).page);
      context.pages.release();
    }
    return EntryTree.#create(context, lower, 0, lower.length, height);
  }

  static #create(context: NodeContext, list: EntryList, from: number, to: number, height: number): EntryTree {
    const page = context.pages.create(context.pages.allocate(), TWO_LAYER_KIND);
    new EntryArray(page, TWO_LAYER_COUNT_WORD).assign(list, from, to);
    return new EntryTree(context, page.number, height);
  }

  get isEmpty(): boolean {
    return this.#read().count === 0;
  }

  get lastBound(): bigint {
    return this.#read().lastBound;
  }

  first(): Entry {
    return this.#height === 0 ? this.#read().entry(0) : this.#lower(0).first();
  }

  /** Whether some page on the way to `bound` has room, so that the splits of an insert end there. */
  hasRoomFor(bound: bigint): boolean {
    if (this.#read().count < this.#context.geometry.twoLayerPageEntries) return true;
    return this.#height > 0 && this.#lower(this.#indexFor(bound)).hasRoomFor(bound);
  }

  /** The tree must have room for `bound`. */
  insert(bound: bigint, leaf: number): void {
    if (this.#height === 0) return this.#add(bound, leaf);
    let index = this.#indexFor(bound);
    if (!this.#lower(index).hasRoomFor(bound)) {
      const lesserHalf = this.#lower(index).#split();
      this.#add(lesserHalf.lastBound, lesserHalf.page);
      if (bound > lesserHalf.lastBound) index++;
    }
    this.#lower(index).insert(bound, leaf);
    this.#follow(index);
  }

  remove(bound: bigint): void {
    if (this.#height === 0) return this.#edit().remove(this.#read().indexOf(bound));
    const index = this.#indexFor(bound);
    this.#lower(index).remove(bound);
    this.#follow(index);
  }

  repoint(bound: bigint, leaf: number): void {
    if (this.#height === 0) this.#edit().set(this.#read().indexOf(bound), bound, leaf);
    else this.#lower(this.#indexFor(bound)).repoint(bound, leaf);
  }

  /** Appends the entries to `list` and frees the pages. May release all pages. */
  drainInto(list: EntryList): void {
    const { pages } = this.#context;
    const { pointers, length } = this.#read().appendTo(this.#height === 0 ? list : new EntryList());
    pages.free(this.page);
    for (let index = 0; this.#height > 0 && index < length; index++) {
      new EntryTree(this.#context, pointers[index], this.#height - 1).drainInto(list);
      pages.release();
    }
  }

  /** Returns the number of entries. `layer` is that of the tree's own page, and `pivot` the bound it must end at. */
  visit(visitor: NodeVisitor, layer: number, pivot: bigint | undefined): number {
    const { bounds, pointers, length } = this.#read().appendTo(new EntryList());
    if (pivot !== undefined && pivot !== bounds[length - 1])
      throw corruptPage(this.page, 'does not end at its pivot');
    visitor.pages(this.page, 1);
    if (this.#height === 0) {
      for (let index = 0; index < length; index++) visitor.entry(bounds[index], pointers[index], layer);
      return length;
    }
    let size = 0;
    for (let index = 0; index < length; index++) {
      size += this.#lower(index).visit(visitor, layer + 1, bounds[index]);
      this.#context.pages.release();
    }
    return size;
  }

  #add(bound: bigint, pointer: number): void {
    const array = this.#edit();
    array.insert(array.search(bound), bound, pointer);
  }

  /** Moves the lesser half of the page to a new one. */
  #split(): EntryTree {
    const array = this.#edit();
    const entries = array.appendTo(new EntryList());
    array.remove(0, entries.length >> 1);
    return EntryTree.#create(this.#context, entries, 0, entries.length >> 1, this.#height);
  }

  /** Brings an entry up to date with the lower tree that it names, which has changed. */
  #follow(index: number): void {
    const lower = this.#lower(index);
    if (lower.isEmpty) {
      this.#context.pages.free(lower.page);
      this.#edit().remove(index);
    } else if (lower.lastBound !== this.#read().bound(index)) {
      this.#edit().set(index, lower.lastBound, lower.page);
    }
  }

  #indexFor(bound: bigint): number {
    const array = this.#read();
    return Math.min(array.search(bound), array.count - 1);
  }

  #lower(index: number): EntryTree {
    return new EntryTree(this.#context, this.#read().pointer(index), this.#height - 1);
  }

  #read(): EntryArray {
    return new EntryArray(this.#context.pages.read(this.page, TWO_LAYER_KIND), TWO_LAYER_COUNT_WORD);
  }

  #edit(): EntryArray {
    return new EntryArray(this.#context.pages.patch(this.page, TWO_LAYER_KIND), TWO_LAYER_COUNT_WORD);
  }
}
