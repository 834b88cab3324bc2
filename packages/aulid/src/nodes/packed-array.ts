import { EntryArray, type Entry, type EntryList } from '@aulid/core';
import { corruptPage } from '@aulid/pager';
import type { Cell } from '../format/cells.ts';
import { PACKED_CELL_WORD, PACKED_PAGE_WORD, PACKED_SIZE_WORD, PACKED_TYPE } from '../format/descriptor.ts';
import { PACKED_SIZES, type PackedSize } from '../format/geometry.ts';
import { PACKED_KIND } from '../format/page-kinds.ts';
import type { Modification } from '../format/state.ts';
import type { EntrySpan } from '../model/entry-span.ts';
import type { InnerNode, NodeContext, NodeVisitor } from './inner-node.ts';

/** Up to 64 entries in one sorted array, in a page that it shares with others. */
export class PackedArray implements InnerNode {
  size: number;
  readonly #context: NodeContext;
  readonly #layer: number;
  readonly #cell: Cell;

  constructor(context: NodeContext, layer: number, cell: Cell, size: number) {
    this.#context = context;
    this.#layer = layer;
    this.#cell = cell;
    this.size = size;
  }

  static decode(context: NodeContext, words: Uint32Array, at: number, layer: number): PackedArray {
    const cell = { page: words[at + PACKED_PAGE_WORD], word: words[at + PACKED_CELL_WORD] };
    return new PackedArray(context, layer, cell, words[at + PACKED_SIZE_WORD]);
  }

  static build(context: NodeContext, entries: EntrySpan, layer: number): PackedArray {
    const capacity = PACKED_SIZES.find((size) => size >= entries.length) as PackedSize;
    const cell = context.cells.allocate(capacity, (array) =>
      array.assign(entries.list, entries.from, entries.to),
    );
    return new PackedArray(context, layer, cell, entries.length);
  }

  get conversion(): Modification {
    return `toPacked${this.#capacity}`;
  }

  get deep(): number {
    return this.#context.geometry.deepAmong(this.size, this.#layer);
  }

  encode(words: Uint32Array, at: number): void {
    words.set([PACKED_TYPE, this.#cell.page, this.#cell.word, this.size], at);
  }

  first(): Entry {
    return this.#read().entry(0);
  }

  lastBound(): bigint {
    return this.#read().lastBound;
  }

  insert(bound: bigint, leaf: number): boolean {
    if (this.#read().count === this.#capacity) return false;
    const array = this.#edit();
    array.insert(array.search(bound), bound, leaf);
    this.size++;
    return true;
  }

  remove(bound: bigint): void {
    const array = this.#edit();
    array.remove(array.indexOf(bound));
    this.size--;
  }

  repoint(bound: bigint, leaf: number): void {
    const array = this.#edit();
    array.set(array.indexOf(bound), bound, leaf);
  }

  isOversized(): boolean {
    return this.size === 1 || (this.#capacity > PACKED_SIZES[0] && this.size <= this.#capacity / 4);
  }

  drainInto(list: EntryList): void {
    this.#read().appendTo(list);
    this.#context.cells.free(this.#cell);
  }

  visit(visitor: NodeVisitor): void {
    const array = this.#read();
    if (array.count !== this.size)
      throw corruptPage(this.#cell.page, 'has a packed array that its parent miscounts');
    visitor.node(`packed${this.#capacity}`);
    visitor.cell(this.#cell.page, this.#cell.word);
    for (let index = 0; index < array.count; index++)
      visitor.entry(array.bound(index), array.pointer(index), this.#layer);
  }

  get #capacity(): PackedSize {
    return this.#context.cells.sizeOf(this.#read().page);
  }

  #read(): EntryArray {
    return new EntryArray(this.#context.cells.read(this.#cell.page, this.#cell.word), this.#cell.word);
  }

  #edit(): EntryArray {
    this.#context.pages.patch(this.#cell.page, PACKED_KIND);
    return this.#read();
  }
}
