import type { HandleOptions } from '@aulid/pager';
import type { KeyBound, KeyPrefix, KeyType, ValueType, AnyKeyType, AnyValueType } from './data-types.ts';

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
  /** Models in memory name a key's leaf, so that a lookup reads one page. Absent from a format unless it is on. */
  oneRead?: boolean;
}

/** The options that shaped an index. They are stored with it and fixed for its life. */
export interface Format<K extends AnyKeyType = KeyType, V extends AnyValueType = ValueType> {
  readonly structure: 'aulid' | 'btree';
  /** Absent for a B+-tree, and for keys that are not 64 bits long unless `oneRead` is on. */
  readonly tuning?: Readonly<Tuning>;
  readonly keys: K;
  readonly values: V;
  readonly duplicates: boolean;
  /**
   * The property names that its structured values write as numbers. Only the records of a collection have any.
   * @internal
   */
  readonly names?: readonly string[];
  readonly pageSize: number;
  /** Always there. In version 1 it is not enumerable, so a format still equals one that is written without it. */
  readonly fileVersion?: 1 | 2;
}

export interface IndexOptions<K extends AnyKeyType = AnyKeyType, V extends AnyValueType = AnyValueType> {
  structure?: 'aulid' | 'btree' | undefined;
  /**
   * `'one-read'` keeps a few bytes for each leaf in memory, so that a lookup reads only its leaf. It is for every key
   * type, in file version 2. An object changes single switches of `'default'`.
   */
  tuning?: 'default' | 'paper' | 'one-read' | Partial<Tuning> | undefined;
  keys?: K | undefined;
  values?: V | undefined;
  /** Whether `put` adds to the pairs of a key, in place of replacing its value. */
  duplicates?: boolean | undefined;
}

export interface DatabaseIndexOptions<
  K extends AnyKeyType = AnyKeyType,
  V extends AnyValueType = AnyValueType,
> extends IndexOptions<K, V> {
  /** With `false`, an index that the file lacks gives `NOT_FOUND`. */
  create?: boolean | undefined;
}

export interface DatabaseOptions extends HandleOptions {
  /** A power of two from 512 to 65,536. The default is 4,096. */
  pageSize?: number | undefined;
}

export interface Options<K extends AnyKeyType = KeyType, V extends AnyValueType = ValueType>
  extends IndexOptions<K, V>, DatabaseOptions {
  /** The version of a file that has to be created. The default is 1, unless the types need 2. */
  fileVersion?: 1 | 2 | undefined;
}

/** Limits on keys. A key must meet all that are given. The start of a tuple is compared with as much of each key. */
export interface Bounds<K extends AnyKeyType> {
  gte?: KeyBound<K> | undefined;
  gt?: KeyBound<K> | undefined;
  lte?: KeyBound<K> | undefined;
  lt?: KeyBound<K> | undefined;
  /** For strings, bytes and tuples. On a tuple it matches whole leading elements. */
  prefix?: KeyPrefix<K> | undefined;
}

export interface RangeOptions<K extends AnyKeyType> extends Bounds<K> {
  reverse?: boolean | undefined;
  /** How many pairs to pass over first. It reads their leaves, and decodes nothing. */
  offset?: number | undefined;
  limit?: number | undefined;
}

export interface ColumnOptions<K extends AnyKeyType> extends RangeOptions<K> {
  /** The most pairs in a batch. The default is 4,096. */
  batchSize?: number | undefined;
}

export interface FillOptions {
  /** How full to make each leaf: above 0 and at most 1. */
  fill?: number | undefined;
}

/** How far a copy of a file has got. */
export interface Progress {
  readonly pairs: number;
  readonly totalPairs: number;
}

export interface BackupOptions {
  /** Whether the copy may replace a file. The default is to throw `ALREADY_EXISTS`. */
  overwrite?: boolean | undefined;
  /** Gives this tuning to each index of the copy that can have it. `'one-read'` makes the copy a file of version 2. */
  tuning?: 'default' | 'paper' | 'one-read' | undefined;
  onProgress?: ((progress: Progress) => void) | undefined;
  /** An `AbortSignal`. Aborting rejects with its reason, and leaves no copy. */
  signal?: { throwIfAborted(): void } | undefined;
}

export interface ChangesOptions {
  /** An `AbortSignal`. Aborting ends the iteration, without an error. */
  signal?:
    | {
        readonly aborted: boolean;
        addEventListener(type: 'abort', listener: () => void): void;
        removeEventListener(type: 'abort', listener: () => void): void;
      }
    | undefined;
}

export interface UpgradeOptions extends Pick<HandleOptions, 'lockTimeout'> {
  onProgress?: ((progress: Progress) => void) | undefined;
}
