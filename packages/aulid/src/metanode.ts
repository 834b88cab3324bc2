import { damaged, loadBigInt, lowerBound, storeBigInt, type Uint64 } from '@aulid/core';
import type { Pages } from '@aulid/pager';
import type { NodeContext } from './inner-node.ts';
import { MixedNode, RECORD_WORDS } from './mixed-node.ts';
import { METANODE_KIND } from './page-kinds.ts';
import { LAST_LEAF_OFFSET, METANODE_PAGES_OFFSET, ROOT_COUNT_OFFSET } from './state.ts';

/** A row of the table is a root's greatest bound, then its record. */
export const ROW_WORDS = 2 + RECORD_WORDS;
export const ROW_RECORD_WORD = 2;

const HEADER_WORDS = 4;
const MAX_PAGES = 4;
const MAX_TABLE_BYTES = 16 * 1024;

/** A mixed node in the first layer. It takes the keys above the root before it, up to `lastBound`. */
export interface Root {
  readonly node: MixedNode;
  readonly lastBound: bigint;
}

/**
 * The top of the index, kept in memory: the last leaf, which takes all keys above the roots', and the table of
 * roots. The paper's has one root. Changes are written through to its pages.
 */
export class Metanode {
  readonly table: Uint32Array;
  readonly capacity: number;
  rootCount = 0;
  readonly #context: NodeContext;
  readonly #pages: Pages;
  readonly #rowsPerPage: number;
  #epoch = -1;

  constructor(context: NodeContext) {
    this.#context = context;
    this.#pages = context.pages;
    const pageBytes = Math.min(this.#pages.pageSize, MAX_TABLE_BYTES);
    this.#rowsPerPage = Math.floor((pageBytes / 4 - HEADER_WORDS) / ROW_WORDS);
    this.capacity = this.#rowsPerPage * Math.min(MAX_TABLE_BYTES / pageBytes, MAX_PAGES);
    this.table = new Uint32Array(this.capacity * ROW_WORDS);
  }

  /** 0 in an empty index. */
  get lastLeaf(): number {
    return this.#context.state.getUint32(LAST_LEAF_OFFSET, true);
  }

  set lastLeaf(leaf: number) {
    this.#context.state.setUint32(LAST_LEAF_OFFSET, leaf, true);
  }

  get pageNumbers(): number[] {
    return Array.from({ length: this.#pagesFor(this.rootCount) }, (_, index) => this.#pageNumber(index));
  }

  /** Must come before any other use in an operation: a rollback or a refresh may have replaced the pages. */
  keepCurrent(): void {
    if (this.#epoch !== this.#pages.epoch) this.load();
  }

  load(): void {
    this.#epoch = -1;
    this.rootCount = this.#context.state.getUint32(ROOT_COUNT_OFFSET, true);
    if (this.rootCount > this.capacity) throw damaged(`its metanode cannot hold ${this.rootCount} roots`);
    this.pageNumbers.forEach((number, index) => {
      const { words, base } = this.#pages.read(number, METANODE_KIND);
      const rows = this.#rowsOf(index);
      rows.set(words.subarray(base + HEADER_WORDS, base + HEADER_WORDS + rows.length));
    });
    this.#epoch = this.#pages.epoch;
  }

  /** The index of the root that takes `key`, or `rootCount` if the last leaf does. */
  indexFor(key: Uint64): number {
    return lowerBound(this.table, 0, ROW_WORDS, this.rootCount, key);
  }

  root(index: number): Root {
    return {
      node: MixedNode.fromRecord(this.#context, this.table, index * ROW_WORDS + ROW_RECORD_WORD, 1),
      lastBound: loadBigInt(this.table, index * ROW_WORDS),
    };
  }

  roots(): Root[] {
    return Array.from({ length: this.rootCount }, (_, index) => this.root(index));
  }

  /** Stores a root that has changed. */
  update(index: number, root: Root): void {
    const page = this.#pages.edit(this.#pageNumber(Math.floor(index / this.#rowsPerPage)), METANODE_KIND);
    storeRow(page.words, page.base + HEADER_WORDS + (index % this.#rowsPerPage) * ROW_WORDS, root);
    storeRow(this.table, index * ROW_WORDS, root);
  }

  /** Puts `roots` in the place of `count` roots from `index`. */
  splice(index: number, count: number, roots: readonly Root[]): void {
    const { table, rootCount } = this;
    table.copyWithin((index + roots.length) * ROW_WORDS, (index + count) * ROW_WORDS, rootCount * ROW_WORDS);
    roots.forEach((root, offset) => storeRow(table, (index + offset) * ROW_WORDS, root));
    this.#resize(rootCount + roots.length - count);
    const end = this.#pagesFor(roots.length === count ? index + count : this.rootCount);
    for (let page = Math.floor(index / this.#rowsPerPage); page < end; page++) {
      const { words, base } = this.#pages.edit(this.#pageNumber(page), METANODE_KIND);
      words.set(this.#rowsOf(page), base + HEADER_WORDS);
    }
  }

  #resize(rootCount: number): void {
    const pages = this.#pages;
    const [before, after] = [this.#pagesFor(this.rootCount), this.#pagesFor(rootCount)];
    for (let index = Math.min(before, after); index < Math.max(before, after); index++) {
      if (after < before) pages.free(this.#pageNumber(index));
      const number = after < before ? 0 : pages.create(pages.allocate(), METANODE_KIND).number;
      this.#context.state.setUint32(METANODE_PAGES_OFFSET + 4 * index, number, true);
    }
    this.table.fill(0, rootCount * ROW_WORDS, this.rootCount * ROW_WORDS);
    this.rootCount = rootCount;
    this.#context.state.setUint32(ROOT_COUNT_OFFSET, rootCount, true);
  }

  #pagesFor(rows: number): number {
    return Math.ceil(rows / this.#rowsPerPage);
  }

  #pageNumber(index: number): number {
    return this.#context.state.getUint32(METANODE_PAGES_OFFSET + 4 * index, true);
  }

  #rowsOf(page: number): Uint32Array {
    const words = this.#rowsPerPage * ROW_WORDS;
    return this.table.subarray(page * words, (page + 1) * words);
  }
}

function storeRow(words: Uint32Array, at: number, { node, lastBound }: Root): void {
  storeBigInt(words, at, lastBound);
  node.toRecord(words, at + ROW_RECORD_WORD);
}
