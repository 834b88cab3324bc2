import type { Entry, EntryList, RouterVisitor, Counters, Tuning } from '@aulid/core';
import type { Logger, Pages } from '@aulid/pager';
import type { Cells } from '../format/cells.ts';
import type { Describable } from '../format/descriptor.ts';
import type { Geometry } from '../format/geometry.ts';
import type { Modification } from '../format/state.ts';
import type { EntrySpan } from '../model/entry-span.ts';

export interface NodeVisitor extends RouterVisitor {
  cell(page: number, word: number): void;
}

/**
 * A node, decoded from its descriptor for a write or a check. It holds at least one entry. Changes to its
 * fields last only if the parent stores the descriptor again. Any method may release all pages.
 */
export interface InnerNode extends Describable {
  /** The modification that is counted when a slot turns into this node. */
  readonly conversion: Modification;
  /** The entries in and beneath it. */
  readonly size: number;
  /** Those of them that cost more reads than the tuning aims at. */
  readonly deep: number;

  first(): Entry;
  /** The greatest bound, after `removed`, which was the greatest, has gone. */
  lastBound(removed: bigint): bigint;

  /** Returns false, having changed nothing, if the node has no room. */
  insert(bound: bigint, leaf: number): boolean;
  /** May leave the node empty, or otherwise unfit for anything but `drainInto`; it then `isOversized`. */
  remove(bound: bigint): void;
  repoint(bound: bigint, leaf: number): void;
  /** Whether inserts have left too many entries deep: the paper's Adjust criteria. Only a mixed node can be. */
  isSkewed?(): boolean;
  /** Whether deletes have left it much larger than its entries need. */
  isOversized(): boolean;

  /** Appends its entries to `list` and frees its pages. */
  drainInto(list: EntryList): void;
  visit(visitor: NodeVisitor): void;
}

/** What all nodes of one index share. A node's `layer` is the number of pages read to reach its entries. */
export interface NodeContext {
  readonly pages: Pages;
  readonly state: DataView;
  readonly tuning: Tuning;
  readonly geometry: Geometry;
  readonly cells: Cells;
  readonly modifications: Counters<Modification>;
  readonly logger: Logger | undefined;
  // Factories for child nodes. Through them, a mixed node makes children of any kind without importing their classes.
  decode(words: Uint32Array, at: number, layer: number): InnerNode;
  /** Makes the smallest kind of node that holds `entries`. */
  build(entries: EntrySpan, layer: number): InnerNode;
}
