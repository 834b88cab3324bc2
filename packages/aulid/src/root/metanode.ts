import { loadBigInt, searchBounds, storeBigInt, type Uint64 } from '@aulid/core';
import { damaged, type Pages } from '@aulid/pager';
import { SIZE_WORD } from '../format/descriptor.ts';
import { LAST_LEAF_OFFSET, METANODE_PAGES_OFFSET, ROOT_COUNT_OFFSET } from '../format/state.ts';
import type { NodeContext } from '../nodes/inner-node.ts';
import { MixedNode } from '../nodes/mixed-node.ts';
import { ChainedTablePages } from './chained-table-pages.ts';
import { FixedTablePages } from './fixed-table-pages.ts';
import { ROW_SUMMARY_WORD, ROW_WORDS, type Rows, type TablePages } from './table-pages.ts';

/** A mixed node in the first layer. It takes the keys above those of the root before it, up to `lastBound`. */
export interface Root {
  readonly node: MixedNode;
  readonly lastBound: bigint;
}

/**
 * The top of the index, kept in memory: the table of roots, and the last leaf, which takes all keys above the
 * roots'. The paper's has one root. Changes are written through to its pages.
 */
export class Metanode implements Rows {
  /** Replaced when it grows. */
  table: Uint32Array;
  rootCount = 0;
  /** The entries in and beneath all roots. */
  entryCount = 0;
  readonly tablePages: TablePages;
  readonly #context: NodeContext;
  readonly #pages: Pages;
  #epoch = -1;

  constructor(context: NodeContext) {
    this.#context = context;
    this.#pages = context.pages;
    const { growsRootTable } = context.pages.version;
    this.tablePages = growsRootTable ? new ChainedTablePages(context) : new FixedTablePages(context);
    this.table = new Uint32Array(this.tablePages.initialRoom * ROW_WORDS);
  }

  /** 0 in an empty index. */
  get lastLeaf(): number {
    return this.#context.state.getUint32(LAST_LEAF_OFFSET, true);
  }

  set lastLeaf(leaf: number) {
    this.#context.state.setUint32(LAST_LEAF_OFFSET, leaf, true);
  }

  /** Must come before any other use in an operation: a rollback or a refresh may have replaced the pages. */
  keepCurrent(): void {
    if (this.#epoch === this.#pages.epoch) return;
    const { state } = this.#context;
    const { numbers } = this.tablePages;
    const isSameTable =
      state.getUint32(ROOT_COUNT_OFFSET, true) === this.rootCount &&
      state.getUint32(METANODE_PAGES_OFFSET, true) === numbers[0];
    if (!isSameTable || this.#pages.isReplacedSince(this.#epoch, numbers)) this.load();
    this.#epoch = this.#pages.epoch;
  }

  load(): void {
    this.#epoch = -1;
    const rootCount = this.#context.state.getUint32(ROOT_COUNT_OFFSET, true);
    if (rootCount > this.tablePages.capacity) throw damaged(`its metanode cannot hold ${rootCount} roots`);
    this.#makeRoom(rootCount);
    this.rootCount = rootCount;
    this.tablePages.load(this);
    this.entryCount = this.entriesIn(0, rootCount);
    this.#epoch = this.#pages.epoch;
  }

  /** The index of the root that takes `key`, or `rootCount` if the last leaf does. */
  indexFor(key: Uint64): number {
    return searchBounds(this.table, 0, ROW_WORDS, this.rootCount, key);
  }

  root(index: number): Root {
    return {
      node: MixedNode.fromSummary(this.#context, this.table, index * ROW_WORDS + ROW_SUMMARY_WORD, 1),
      lastBound: loadBigInt(this.table, index * ROW_WORDS),
    };
  }

  /** The entries in and beneath `count` roots from `index`. */
  entriesIn(index: number, count: number): number {
    let entries = 0;
    for (let row = index; row < index + count; row++) {
      entries += this.table[row * ROW_WORDS + ROW_SUMMARY_WORD + SIZE_WORD];
    }
    return entries;
  }

  /** Stores a root that has changed. */
  update(index: number, root: Root): void {
    this.entryCount -= this.entriesIn(index, 1);
    this.#setRow(index, root);
    this.tablePages.update(this, index);
  }

  /** Puts `roots` in the place of `count` roots from `index`. For `reserved`, see `Router.build`. */
  splice(index: number, count: number, roots: readonly Root[], reserved: number[] = []): void {
    const rootCount = this.rootCount + roots.length - count;
    this.entryCount -= this.entriesIn(index, count);
    this.#makeRoom(rootCount);
    this.table.copyWithin(
      (index + roots.length) * ROW_WORDS,
      (index + count) * ROW_WORDS,
      this.rootCount * ROW_WORDS,
    );
    roots.forEach((root, offset) => this.#setRow(index + offset, root));
    this.table.fill(0, rootCount * ROW_WORDS, this.rootCount * ROW_WORDS);
    this.rootCount = rootCount;
    this.tablePages.splice(this, index, count, roots.length, reserved);
    this.#context.state.setUint32(ROOT_COUNT_OFFSET, rootCount, true);
  }

  #setRow(index: number, { node, lastBound }: Root): void {
    storeBigInt(this.table, index * ROW_WORDS, lastBound);
    node.writeSummary(this.table, index * ROW_WORDS + ROW_SUMMARY_WORD);
    this.entryCount += node.size;
  }

  #makeRoom(rootCount: number): void {
    const { table } = this;
    if (rootCount * ROW_WORDS <= table.length) return;
    this.table = new Uint32Array(
      Math.min(rootCount + (rootCount >> 3), this.tablePages.capacity) * ROW_WORDS,
    );
    this.table.set(table);
  }
}
