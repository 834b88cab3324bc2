import type { Backend } from '@aulid/pager';
import type { CollectionSource } from './collections.ts';
import type {
  Columns,
  KeyInput,
  KeyOutput,
  AnyKeyType,
  Pair,
  ValueInput,
  ValueOutput,
  AnyValueType,
} from './data-types.ts';
import type {
  BackupOptions,
  Bounds,
  ChangesOptions,
  ColumnOptions,
  FillOptions,
  Format,
  DatabaseIndexOptions,
  RangeOptions,
} from './options.ts';
import type { Explanation, Stats } from './reports.ts';

/** The methods of one index. Every method but `preload` is synchronous, and fails with an `AulidError`. */
export interface IndexHandle<K extends AnyKeyType, V extends AnyValueType> {
  readonly format: Format<K, V>;
  /** The number of pairs. */
  readonly size: number;

  /** The value of `key`; with duplicates, the first. */
  get(key: KeyInput<K>): ValueOutput<V> | undefined;
  /** What `get` gives for each key, in the same order, from one commit. */
  getMany(keys: Iterable<KeyInput<K>>): (ValueOutput<V> | undefined)[];
  /**
   * Reads into the pool, side by side and without blocking, the pages that hold these keys or this range, with their
   * values. It stops once it has read as many pages as the pool holds.
   */
  preload(keysOrBounds: Iterable<KeyInput<K>> | Bounds<K>): Promise<void>;
  /** Every value of `key`, in insertion order. */
  getAll(key: KeyInput<K>): IterableIterator<ValueOutput<V>>;
  has(key: KeyInput<K>): boolean;
  /** The last pair whose key is at most `key`. */
  floor(key: KeyInput<K>): Pair<K, V> | undefined;
  /** The first pair whose key is at least `key`. */
  ceiling(key: KeyInput<K>): Pair<K, V> | undefined;
  first(): Pair<K, V> | undefined;
  last(): Pair<K, V> | undefined;
  /** The number of pairs within `bounds`. It reads their leaves, and decodes nothing. */
  count(bounds?: Bounds<K>): number;
  /** Pairs in key order. Writes may be made meanwhile: the scan goes on from where it was. */
  range(options?: RangeOptions<K>): IterableIterator<Pair<K, V>>;
  /** Like `range`, without reading the values. With duplicates, a key comes once for each of its pairs. */
  keys(options?: RangeOptions<K>): IterableIterator<KeyOutput<K>>;
  /** Like `range`, a batch at a time. Each batch is newly allocated and the caller's to keep. */
  columns(options?: ColumnOptions<K>): IterableIterator<Columns<K, V>>;
  [Symbol.iterator](): IterableIterator<Pair<K, V>>;

  /** Fills an empty index from pairs in key order, all or nothing. `fill` defaults to 0.9. */
  bulkLoad(
    pairs: Columns<K, V> | Iterable<readonly [KeyInput<K>, ValueInput<V>]>,
    options?: FillOptions,
  ): void;
  put(key: KeyInput<K>, value: ValueInput<V>): void;
  /**
   * Removes all pairs of `key`, or the first that holds `value`. Returns whether there was one. On what `open`
   * returns, a `value` of `undefined` counts as left out. A database's index refuses it.
   */
  delete(key: KeyInput<K>, value?: ValueInput<V>): boolean;
  /**
   * Removes the pairs within `bounds` and returns their number. On what `open` returns, a bound of `undefined` counts
   * as left out, so `{ lt: undefined }` deletes everything. A database's index refuses it.
   */
  deleteRange(bounds: Bounds<K>): number;
  /** Removes all pairs, and frees their pages. It refuses any argument: for bounds, use `deleteRange`. */
  clear(): void;
  /** The same as the `transaction` of its database: it covers every index of the file. */
  transaction<T>(action: () => T): T;

  /** The pages that `get(key)` visits, and why. */
  explain(key: KeyInput<K>): Explanation;
  /** Describes the structure. Reads the inner pages, but no leaf. */
  stats(): Stats;
  /** Reads every page of this index and verifies every invariant. Throws an error that says what is broken. */
  check(): void;
}

/** The methods of a file as a whole, whether `open` or `openDatabase` opened it. */
export interface FileHandle {
  /**
   * Runs `action`, which must be synchronous, and commits its writes together; a throw undoes them. A nested
   * call undoes only its own writes, and commits with the outermost. On a read-only handle, `action` sees
   * the latest commit and no other.
   */
  transaction<T>(action: () => T): T;
  /**
   * Like `transaction`, but waits for the disk without blocking. `action` must be synchronous and runs at once, and
   * reads on this handle see its writes from then on. The promise resolves with its result once they are durable,
   * whatever the `durability`. Callers who wait at the same time share one sync. A throw undoes this call alone.
   * On a shared handle, `action` runs later, when the handle has its turn.
   */
  transactionAsync<T>(action: () => T): Promise<T>;
  /** Moves every commit from the log into the data file now, before it returns. That puts off the next automatic one. */
  checkpoint(): void;
  /** Makes every commit so far survive a power loss, whatever the `durability`. */
  sync(): void;
  /**
   * After a write or a sync has failed, as on a full disk: recovers as reopening would, and takes writes again. Every
   * index and scan stays usable. It throws `IO` if the disk still fails, and can be called again. Without a failure it does nothing.
   */
  resume(): void;
  /** Moves a read-only handle on to the writer's latest commit. On a writer it does nothing. */
  refresh(): void;
  /** The latest commit, which stays as it is until the snapshot or this handle is closed. Writes go on meanwhile. */
  snapshot(): Snapshot;
  /**
   * Gives the names of the indexes and collections that have changed, in any process, since this call or the last step.
   * This handle then shows those changes. It ends with the `signal` or with `close`.
   */
  changes(options?: ChangesOptions): AsyncIterableIterator<Set<string>>;
  /** Reads every page and verifies every invariant. Throws an error that says what is broken, and where. */
  check(): void;
  /** Rewrites the file densely, all or nothing, and shrinks it. `fill` defaults to 1. */
  compact(options?: FillOptions): void;
  /**
   * Copies the latest commit to a path or a backend, compacted, while reads and writes go on. The copy opens whole or
   * not at all, and is durable when the promise resolves. A path gets a plain file, even if this handle's backend encrypts.
   */
  backup(target: string | URL | Backend, options?: BackupOptions): Promise<void>;
  close(): void;
  [Symbol.dispose](): void;
}

/** One commit of a database, across indexes and awaits. Its indexes and collections refuse writes with `READ_ONLY`. */
export type Snapshot = Pick<
  Database,
  'index' | 'collection' | 'names' | 'collections' | 'close' | typeof Symbol.dispose
> & {
  /** @internal */
  readonly migrationCount: number;
};

/** What `open` returns: a file and its index named `main`, in one. */
export interface Index<K extends AnyKeyType = 'uint64', V extends AnyValueType = 'uint64'>
  extends IndexHandle<K, V>, FileHandle {}

/** What `Database.index` returns. */
export interface DatabaseIndex<
  K extends AnyKeyType = 'uint64',
  V extends AnyValueType = 'uint64',
> extends IndexHandle<K, V> {
  readonly database: Database;
  /**
   * Up to `count` keys at about even ranks, from the first to the last. It reads the router and at most `count` leaves.
   * With duplicates, a run of equal keys that fills several leaves weighs as much as one.
   */
  sample(count: number): KeyOutput<K>[];
}

/** Named indexes in one file, under one pool, one log and one transaction. */
export interface Database extends FileHandle, CollectionSource {
  readonly fileVersion: 1 | 2;
  /**
   * The index of that name, which is created if it is missing. An existing index needs no options, and refuses any
   * that contradict it; passing `keys` and `values` again gives TypeScript their types.
   */
  index<const K extends AnyKeyType = 'uint64', V extends AnyValueType = 'uint64'>(
    name: string,
    options?: DatabaseIndexOptions<K, V>,
  ): DatabaseIndex<K, V>;
  /** The names of the indexes and the collections, in the order of their UTF-8 bytes. */
  names(): string[];
  /** Removes an index or a collection, and frees its pages. Returns whether there was one. */
  drop(name: string): boolean;
  /** Gives an index or a collection a name that is free. Handles under the old name give `NOT_FOUND` from then on. */
  rename(from: string, to: string): void;
  /**
   * Runs the steps that this file has not had, in order, each in a transaction of its own. Append to the list, and never
   * change it. A file that has had more steps gives `UNSUPPORTED_VERSION`.
   */
  migrate(steps: readonly ((database: Database) => unknown)[]): void;
  /** @internal */
  readonly migrationCount: number;
  /** @internal */
  readonly pageSize: number;
}
