import { damaged, EntryList, Uint64 } from '@aulid/core';
import type { NodeContext } from './inner-node.ts';
import type { Metanode, Root } from './metanode.ts';
import { MixedNode, noteRebuild } from './mixed-node.ts';
import { fitSegments } from './segments.ts';
import { Span } from './span.ts';

/** How full a segment's pages are made: by a rebuild, by appends, and at least by a bulk load. */
const REBUILD_FILL = 0.6;
const APPEND_FILL = 0.9;
/** The share of the table that a bulk load may take. */
const LOADED_TABLE_SHARE = 0.9;
/** No segment is cut larger than this many times the mean of a full table. */
const MAX_SEGMENT_RATIO = 4;
/** A table with fewer free rows than this gets them by refitting twice as many neighbours into as many. */
const SPARE_ROWS = 4;

/** The writes to the first layer: which root takes an entry, and when roots are rebuilt, opened and merged. */
export class Roots {
  readonly #context: NodeContext;
  readonly #metanode: Metanode;

  constructor(context: NodeContext, metanode: Metanode) {
    this.#context = context;
    this.#metanode = metanode;
  }

  build(entries: Span, fill: number): void {
    const maxSegments = Math.floor(this.#metanode.capacity * LOADED_TABLE_SHARE);
    this.#metanode.splice(0, 0, this.#fit(entries, Math.max(fill, REBUILD_FILL), maxSegments));
  }

  insert(bound: bigint, leaf: number): void {
    const metanode = this.#metanode;
    const index = Math.min(metanode.indexFor(Uint64.of(bound)), metanode.rootCount - 1);
    const root = index < 0 ? undefined : metanode.root(index);
    if (root === undefined || this.#overflowsByAppend(root, bound)) return this.#append(bound, leaf);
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
    if (node.isOversized()) this.#rebuild(root.lastBound);
  }

  repoint(bound: bigint, leaf: number): void {
    this.#metanode.root(this.#indexOf(bound)).node.repoint(bound, leaf);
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

  #append(bound: bigint, leaf: number): void {
    this.#makeSpareRows();
    const entries = new EntryList();
    entries.push(bound, leaf);
    this.#metanode.splice(this.#metanode.rootCount, 0, this.#fit(new Span(entries), APPEND_FILL, 1));
    if (this.#metanode.rootCount > 1) this.#context.modifications.count('segmentAppends');
  }

  #rebuild(bound: bigint): void {
    this.#makeSpareRows();
    const { capacity, rootCount } = this.#metanode;
    const index = this.#indexOf(bound);
    noteRebuild(this.#context, 1, this.#metanode.root(index).node.size);
    this.#refit(index, 1, capacity - rootCount + 1);
  }

  /** Merges the run of neighbouring roots that has the fewest entries. */
  #makeSpareRows(): void {
    const { capacity, rootCount } = this.#metanode;
    if (capacity - rootCount >= SPARE_ROWS) return;
    const width = 2 * SPARE_ROWS;
    const sizes = this.#metanode.roots().map(({ node }) => node.size);
    const totals = sizes.slice(width - 1).map((_, start) => sum(sizes.slice(start, start + width)));
    this.#refit(totals.indexOf(Math.min(...totals)), width, SPARE_ROWS);
    this.#context.modifications.count('segmentMerges');
  }

  #refit(index: number, count: number, maxSegments: number): void {
    const entries = new EntryList();
    for (let offset = 0; offset < count; offset++)
      this.#metanode.root(index + offset).node.drainInto(entries);
    this.#metanode.splice(index, count, this.#fit(new Span(entries), REBUILD_FILL, maxSegments));
  }

  #fit(entries: Span, fill: number, maxSegments: number): Root[] {
    const context = this.#context;
    const { segmentPageEntries, slotsPerPage } = context.geometry;
    entries.assertAscending();
    if (!context.tuning.segmentedRoot)
      return [{ node: MixedNode.build(context, entries, 1), lastBound: entries.lastBound }];

    const densePages = Math.ceil(entries.length / Math.max(Math.floor(segmentPageEntries * fill), 1));
    const allEntries = sum(this.#metanode.roots().map(({ node }) => node.size));
    const meanEntries = Math.max(allEntries / this.#metanode.capacity, entries.length / maxSegments);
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

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}
