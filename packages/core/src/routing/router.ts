import type { Logger, Pages } from '@aulid/pager';
import type { ExplainStep, ModelStats } from '../api/reports.ts';
import type { Key, KeySpace, PlainKey } from '../keys/key.ts';
import type { Counters } from '../support/counters.ts';
import type { Entries } from './entry-list.ts';

export interface Entry<Bound extends PlainKey = bigint> {
  /** No key of the leaf is greater, and none need be equal. */
  readonly bound: Bound;
  readonly leaf: number;
}

/** Is called with each part of a router. Entries come in key order. */
export interface RouterVisitor<Bound extends PlainKey = bigint> {
  /** `height` is the number of inner pages that a lookup reads on its way to the entry. */
  entry(bound: Bound, leaf: number, height: number): void;
  node(kind: string): void;
  /** Each page of the router is named once. */
  pages(first: number, count: number): void;
}

/** The size of `RouterContext.state`. */
export const ROUTER_STATE_BYTES = 144;

/** What a router is made with. Making one does no I/O. */
export interface RouterContext {
  readonly pages: Pages;
  /**
   * The router's own bytes, which commit and roll back with the pages. All zero means that it is empty. They are
   * up to date whenever a method is called, and whatever was derived from them is stale once `pages.epoch` changes.
   */
  readonly state: DataView;
  readonly logger: Logger | undefined;
  readonly keys: KeySpace;
  /** Reads a leaf, and returns the `crowdingOf` its keys below its bound. */
  readonly crowdingOf: (leaf: number, bound: PlainKey) => number;
  /** Reads a leaf and returns the next. Absent with duplicates, where the next may be a leaf without an entry. */
  readonly leafAfter: ((leaf: number) => number) | undefined;
}

/**
 * A map from distinct bounds to leaves: the one part in which the structures differ. Unless it is empty, it has an
 * entry for the greatest key, so every key has a leaf.
 *
 * The methods that change it, and `load` and `visit`, may release all pages.
 */
export interface Router<K extends Key = Key, Bound extends PlainKey = PlainKey> {
  readonly modifications: Pick<Counters<string>, 'toRecord'>;
  /** How many of its pages it keeps in memory, apart from the pool. */
  readonly residentPages: number;
  /** For the statistics of models that stand in front of it. */
  readonly residentBytes?: number;
  /** Whether it keeps only the leading bits of bounds. They are then chosen clear of the keys, and `build` gets their crowding. */
  readonly fitsKeys?: boolean;
  /** Reads what it keeps in memory: when the index is opened, and after its state has been replaced. */
  load(): void;

  /** The leaf of the first entry whose bound is at least `key`, or 0 if there are no entries. */
  find(key: K): number;
  /** Takes the same path as `find`, and describes each page on it in `steps`. */
  explain(key: K, steps: ExplainStep[]): number;
  /** The entry that `find` follows. The router must not be empty. */
  ceiling(key: Bound): Entry<Bound>;

  /**
   * Fills an empty router. `fill` is the share of each leaf that is in use. `reserved` holds pages that are
   * allocated but not yet created, near the start of the file: it takes its resident pages out of that list, as far
   * as the list goes, and allocates the others.
   */
  build(entries: Entries<Bound>, fill: number, reserved: number[]): void;
  insert(bound: Bound, leaf: number): void;
  /** The entry for the greatest key must be the last to be removed. */
  remove(bound: Bound): void;
  repoint(bound: Bound, leaf: number): void;

  /** Shows `visitor` every part, and throws where an invariant of its own is broken. */
  visit(visitor: RouterVisitor<Bound>): void;
  modelStats?(): ModelStats;
}
