import { EntryList, Uint64 } from '@aulid/core';
import { damaged } from '@aulid/pager';
import { EntrySpan } from '../model/entry-span.ts';
import { fitSegments } from '../model/segments.ts';
import type { NodeContext } from '../nodes/inner-node.ts';
import { MixedNode, noteRebuild } from '../nodes/mixed-node.ts';
import type { Metanode, Root } from './metanode.ts';

/** How full a root's pages are made: by a rebuild, by appends, and at least by a bulk load. */
const REBUILD_FILL = 0.6;
const APPEND_FILL = 0.9;
/** The share of the table that a bulk load may take. */
const LOADED_TABLE_SHARE = 0.9;
/** No root is made larger than this many times the mean of a full table. */
const MAX_SEGMENT_RATIO = 4;
/** A table with fewer free rows than this gets them by refitting twice as many neighbours into as many. */
const SPARE_ROWS = 4;
/** Those neighbours are sought among this many rows. In a larger table, each search takes the next so many. */
const SEARCHED_ROWS = 512;

/**
 * The writes to the first layer: which root takes an entry, and when roots are rebuilt, split, opened and merged.
 *
 * Where the table can grow, each root is one page for as long as the table has rows to spare. Such roots split and
 * merge like the pages of a B+-tree, and never have children. In a full table, a split gets its rows by refitting
 * neighbours as roots of several pages. Any other root that is too full moves entries out to children, and is rebuilt
 * with a new model once too many lie there.
 */
export class RootEditor {
  readonly #context: NodeContext;
  readonly #metanode: Metanode;
  readonly #splitsRoots: boolean;

  constructor(context: NodeContext, metanode: Metanode) {
    const { pages, tuning } = context;
    this.#context = context;
    this.#metanode = metanode;
    this.#splitsRoots = pages.version.growsRootTable && tuning.segmentedRoot && tuning.inlineConflicts;
  }

  /** Roots that can split need no room to grow, and full ones take the least of the pool. */
  build(entries: EntrySpan, leafFill: number, reserved: number[]): void {
    const maxSegments = Math.floor(this.#metanode.tablePages.capacity * LOADED_TABLE_SHARE);
    const willSplit =
      this.#splitsRoots && entries.length <= maxSegments * this.#context.geometry.segmentPageEntries;
    const fill = willSplit ? 1 : Math.max(leafFill, REBUILD_FILL);
    this.#metanode.splice(0, 0, this.#fit(entries, fill, maxSegments), reserved);
  }

  insert(bound: bigint, leaf: number): void {
    const metanode = this.#metanode;
    const index = Math.min(metanode.indexFor(Uint64.of(bound)), metanode.rootCount - 1);
    const root = index < 0 ? undefined : metanode.root(index);
    if (root === undefined || this.#overflowsByAppend(root, bound)) return this.#append(bound, leaf);
    if (this.#mustSplit(root)) {
      this.#rebuild(root.lastBound);
      return this.insert(bound, leaf);
    }
    root.node.insert(bound, leaf);
    metanode.update(index, { node: root.node, lastBound: bound > root.lastBound ? bound : root.lastBound });
    if (root.node.isSkewed()) this.#rebuild(bound);
  }

  remove(bound: bigint): void {
    const index = this.#indexOf(bound);
    const { node, lastBound } = this.#metanode.root(index);
    node.remove(bound);
    if (node.size === 0) {
      node.drainInto(new EntryList());
      this.#metanode.splice(index, 1, []);
      return;
    }
    const root = { node, lastBound: bound === lastBound ? node.lastBound(bound) : lastBound };
    this.#metanode.update(index, root);
    if (this.#splitsRoots && node.pageCount === 1) this.#mergeIfSparse(index);
    else if (node.isOversized()) this.#rebuild(root.lastBound);
  }

  repoint(bound: bigint, leaf: number): void {
    this.#metanode.root(this.#indexOf(bound)).node.repoint(bound, leaf);
  }

  get #spareRows(): number {
    return this.#metanode.tablePages.capacity - this.#metanode.rootCount;
  }

  #indexOf(bound: bigint): number {
    const index = this.#metanode.indexFor(Uint64.of(bound));
    if (index === this.#metanode.rootCount) throw damaged(`no root has the entry for ${bound}`);
    return index;
  }

  #overflowsByAppend({ node, lastBound }: Root, bound: bigint): boolean {
    const { tuning, geometry } = this.#context;
    if (!tuning.segmentedRoot || bound < lastBound) return false;
    return node.isCrowdedAt(bound, geometry.segmentPageEntries * APPEND_FILL);
  }

  #mustSplit({ node }: Root): boolean {
    const isFull = node.pageCount === 1 && node.size >= this.#context.geometry.segmentPageEntries;
    return this.#splitsRoots && isFull;
  }

  #mergeIfSparse(index: number): void {
    const metanode = this.#metanode;
    const maxEntries = Math.floor(this.#context.geometry.segmentPageEntries * REBUILD_FILL);
    for (let first = Math.max(index - 1, 0); first <= index && first + 1 < metanode.rootCount; first++) {
      if (metanode.entriesIn(first, 2) > maxEntries) continue;
      this.#refit(first, 2, 1);
      return this.#context.modifications.count('segmentMerges');
    }
  }

  #append(bound: bigint, leaf: number): void {
    this.#makeSpareRows();
    const entries = new EntryList();
    entries.push(bound, leaf);
    this.#metanode.splice(this.#metanode.rootCount, 0, this.#fit(new EntrySpan(entries), APPEND_FILL, 1));
    if (this.#metanode.rootCount > 1) this.#context.modifications.count('segmentAppends');
  }

  #rebuild(bound: bigint): void {
    this.#makeSpareRows();
    const index = this.#indexOf(bound);
    noteRebuild(this.#context, 1, this.#metanode.entriesIn(index, 1));
    this.#refit(index, 1, this.#spareRows + 1);
  }

  /** Merges the neighbouring roots that have the fewest entries. */
  #makeSpareRows(): void {
    if (this.#spareRows >= SPARE_ROWS) return;
    const metanode = this.#metanode;
    const { modifications } = this.#context;
    const width = 2 * SPARE_ROWS;
    const starts = metanode.rootCount - width + 1;
    const turn = (modifications.toRecord().segmentMerges >>> 0) % Math.ceil(starts / SEARCHED_ROWS);
    const first = Math.max(Math.min(turn * SEARCHED_ROWS, starts - SEARCHED_ROWS), 0);
    const totals = Array.from({ length: Math.min(starts, SEARCHED_ROWS) }, (_, at) =>
      metanode.entriesIn(first + at, width),
    );
    this.#refit(first + totals.indexOf(Math.min(...totals)), width, SPARE_ROWS);
    modifications.count('segmentMerges');
  }

  #refit(index: number, count: number, maxSegments: number): void {
    const entries = new EntryList();
    for (let offset = 0; offset < count; offset++)
      this.#metanode.root(index + offset).node.drainInto(entries);
    this.#metanode.splice(index, count, this.#fit(new EntrySpan(entries), REBUILD_FILL, maxSegments));
  }

  #fit(entries: EntrySpan, fill: number, maxSegments: number): Root[] {
    const context = this.#context;
    const { segmentPageEntries, slotsPerPage } = context.geometry;
    entries.assertAscending();
    if (!context.tuning.segmentedRoot)
      return [{ node: MixedNode.build(context, entries, 1), lastBound: entries.lastBound }];

    const densePages = Math.ceil(entries.length / Math.max(Math.floor(segmentPageEntries * fill), 1));
    const { entryCount, tablePages } = this.#metanode;
    const meanEntries = Math.max(entryCount / tablePages.capacity, entries.length / maxSegments);
    const segments = fitSegments(entries, {
      entriesPerPage: Math.ceil(entries.length / densePages),
      maxSegments,
      maxEntries: Math.ceil(MAX_SEGMENT_RATIO * meanEntries),
      slotsPerPage,
    });
    return segments.map((segment) => ({
      node: MixedNode.build(context, segment.entries, 1, segment.model),
      lastBound: segment.entries.lastBound,
    }));
  }
}
