import type { HandleOptions } from '@aulid/pager';

/** For each key type: what goes in, what comes out, and the typed array of a column. */
interface KeyTypes {
  uint64: { input: bigint | number; output: bigint; column: BigUint64Array };
  int64: { input: bigint | number; output: bigint; column: BigInt64Array };
  float64: { input: number; output: number; column: Float64Array };
  /** A column of dates holds milliseconds since 1970. */
  date: { input: Date; output: Date; column: Float64Array };
}

interface ValueTypes {
  uint64: { input: bigint | number; output: bigint; column: BigUint64Array };
  bytes: { input: Uint8Array; output: Uint8Array; column: Uint8Array[] };
  string: { input: string; output: string; column: string[] };
  json: { input: unknown; output: Json; column: Json[] };
}

export type Json = null | boolean | number | string | Json[] | { [name: string]: Json };

export type KeyType = keyof KeyTypes;
export type ValueType = keyof ValueTypes;
export type KeyInput<K extends KeyType> = KeyTypes[K]['input'];
export type KeyOutput<K extends KeyType> = KeyTypes[K]['output'];
export type ValueInput<V extends ValueType> = ValueTypes[V]['input'];
export type ValueOutput<V extends ValueType> = ValueTypes[V]['output'];
export type Pair<K extends KeyType, V extends ValueType> = [key: KeyOutput<K>, value: ValueOutput<V>];

/** Pairs as two columns of equal length. */
export interface Columns<K extends KeyType, V extends ValueType> {
  keys: KeyTypes[K]['column'];
  values: ValueTypes[V]['column'];
}

/** The switches of the learned router. */
export interface Tuning {
  /** The paper's ScanFward: look on through the page when the predicted slot holds a smaller key. */
  scanForward: boolean;
  /** The paper's Fulfill: after a bulk load, and until a leaf splits or merges, NULL slots name a leaf. */
  fulfill: boolean;
  /** Keys that share a slot stay in their page until it is full. */
  inlineConflicts: boolean;
  /** Each page of a mixed node names the leaf that follows its last entry. */
  fences: boolean;
  /** The metanode holds a table of root nodes in place of one. */
  segmentedRoot: boolean;
  /** A node is rebuilt once this share of its entries lies deep (0 to 1)... */
  alpha: number;
  /** ...and inserts have taken it to this multiple of the size it was built at (1 to 16). */
  beta: number;
}

/** The options that shape a file. They are stored in it and fixed for its life. */
export interface Format<K extends KeyType = KeyType, V extends ValueType = ValueType> {
  readonly structure: 'aulid' | 'btree';
  /** Absent for a B+-tree. */
  readonly tuning?: Readonly<Tuning>;
  readonly keys: K;
  readonly values: V;
  readonly duplicates: boolean;
  readonly pageSize: number;
}

export interface Options<K extends KeyType = KeyType, V extends ValueType = ValueType> extends HandleOptions {
  structure?: 'aulid' | 'btree' | undefined;
  /** An object changes single switches of `'default'`. */
  tuning?: 'default' | 'paper' | Partial<Tuning> | undefined;
  keys?: K | undefined;
  values?: V | undefined;
  /** Whether `put` adds to the pairs of a key, in place of replacing its value. */
  duplicates?: boolean | undefined;
  /** A power of two from 512 to 65,536. The default is 4,096. */
  pageSize?: number | undefined;
}

/** Limits on keys. A key must meet all that are given. */
export interface Bounds<K extends KeyType> {
  gte?: KeyInput<K> | undefined;
  gt?: KeyInput<K> | undefined;
  lte?: KeyInput<K> | undefined;
  lt?: KeyInput<K> | undefined;
}

export interface RangeOptions<K extends KeyType> extends Bounds<K> {
  reverse?: boolean | undefined;
  limit?: number | undefined;
}

export interface ColumnOptions<K extends KeyType> extends RangeOptions<K> {
  /** The most pairs in a batch. The default is 4,096. */
  batchSize?: number | undefined;
}

export interface FillOptions {
  /** How full to make each leaf: above 0 and at most 1. */
  fill?: number | undefined;
}

export interface ExplainStep {
  /** The page read, or `undefined` for the metanode, which is held in memory. */
  page: number | undefined;
  kind: 'metanode' | 'mixed' | 'packed-array' | 'two-layer' | 'branch' | 'leaf' | 'overflow';
  /** What the lookup found there, in words. */
  reason: string;
}

export interface Explanation {
  found: boolean;
  steps: ExplainStep[];
}

export interface Stats {
  pairs: number;
  fileBytes: number;
  pages: { total: number; leaf: number; inner: number; overflow: number; free: number };
  /** The share of the leaves' room that is in use. */
  leafFill: number;
  /** `heights[n]` is the number of leaves that lie behind `n` inner pages. */
  heights: number[];
  /** How many inner nodes there are of each kind. */
  nodes: Record<string, number>;
  /** How many structure modifications of each kind there were since creation or the last `compact`. */
  modifications: Record<string, number>;
}

/** An open index. Every method is synchronous, and fails with an `AulidError`. */
export interface Index<K extends KeyType = 'uint64', V extends ValueType = 'uint64'> {
  readonly format: Format<K, V>;
  /** The number of pairs. */
  readonly size: number;

  /** The value of `key`; with duplicates, the first. */
  get(key: KeyInput<K>): ValueOutput<V> | undefined;
  /** Every value of `key`, in insertion order. */
  getAll(key: KeyInput<K>): IterableIterator<ValueOutput<V>>;
  has(key: KeyInput<K>): boolean;
  /** The last pair whose key is at most `key`. */
  floor(key: KeyInput<K>): Pair<K, V> | undefined;
  /** The first pair whose key is at least `key`. */
  ceiling(key: KeyInput<K>): Pair<K, V> | undefined;
  first(): Pair<K, V> | undefined;
  last(): Pair<K, V> | undefined;
  /** Pairs in key order. Writes may be made meanwhile: the scan goes on from where it was. */
  range(options?: RangeOptions<K>): IterableIterator<Pair<K, V>>;
  /** Like `range`, a batch at a time. Each batch is newly allocated and the caller's to keep. */
  columns(options?: ColumnOptions<K>): IterableIterator<Columns<K, V>>;

  /** Fills an empty index from pairs in key order, all or nothing. `fill` defaults to 0.9. */
  bulkLoad(
    pairs: Columns<K, V> | Iterable<readonly [KeyInput<K>, ValueInput<V>]>,
    options?: FillOptions,
  ): void;
  put(key: KeyInput<K>, value: ValueInput<V>): void;
  /** Removes all pairs of `key`, or the first that holds `value`. Returns whether there was one. */
  delete(key: KeyInput<K>, value?: ValueInput<V>): boolean;
  /** Removes the pairs within `bounds` and returns their number. */
  deleteRange(bounds: Bounds<K>): number;
  /**
   * Runs `action`, which must be synchronous, and commits its writes together; a throw undoes them. A nested
   * call undoes only its own writes, and commits with the outermost. On a read-only handle, `action` sees
   * the latest commit and no other.
   */
  transaction<T>(action: () => T): T;
  /** Makes every commit so far survive a power loss, whatever the `durability`. */
  sync(): void;
  /** Moves a read-only handle on to the writer's latest commit. A writer is always there. */
  refresh(): void;

  /** The pages that `get(key)` visits, and why. */
  explain(key: KeyInput<K>): Explanation;
  /** Describes the structure. Reads the inner pages, but no leaf. */
  stats(): Stats;
  /** Reads every page and verifies every invariant. Throws an error that says what is broken, and where. */
  check(): void;
  /** Rewrites the index densely, all or nothing, and shrinks the file. `fill` defaults to 1. */
  compact(options?: FillOptions): void;
  close(): void;
  [Symbol.dispose](): void;
}
