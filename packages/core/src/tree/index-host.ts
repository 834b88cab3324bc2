import type { Store } from '@aulid/pager';
import type { AnyKeyType, AnyValueType } from '../api/data-types.ts';
import type { FileHandle } from '../api/handles.ts';
import type { Format } from '../api/options.ts';
import type { Key } from '../keys/key.ts';
import type { Value } from '../leaf/value.ts';
import type { MovedScans } from './moved-scans.ts';
import type { Tree } from './tree.ts';

/**
 * What an index needs of the file around it, which holds its state and runs its transactions. This is `StoredIndex`, in
 * the package `database`.
 */
export interface IndexHost {
  /** A read-only handle gets a new tree if its index is replaced by one of another structure, version or page size. */
  readonly tree: Tree;
  /** Called by `keepCurrent` when it has made a new tree. */
  onNewTree: (() => void) | undefined;
  readonly format: Format<AnyKeyType, AnyValueType>;
  /** Throws while a bulk load of this index runs the caller's code, because the tree is then half built. */
  readonly store: Store;
  readonly file: { readonly movedScans: MovedScans; readonly database: Pick<FileHandle, 'transaction'> };
  /**
   * Comes first in each read of the tree. Makes the puts that are queued, brings its state up to date after a
   * rollback or a refresh, and throws if the index no longer exists.
   */
  keepCurrent(): void;
  /** Like `Store.write`. The tree's state is current for `action`, and commits with its pages. */
  write<T>(action: () => T): T;
  /** A write of one pair, to an index without duplicates. Within a transaction it may be queued: see `PutQueue`. */
  put(key: Key, value: Value): void;
  /** Runs the part of a bulk load that calls the caller's code. */
  whileLoading(action: () => void): void;
  /** Empties the tree. It runs within `write`. */
  clear(): void;
}
