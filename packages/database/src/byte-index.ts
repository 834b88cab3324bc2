import { ByteScan, type ByteScanOptions, type DatabaseIndex } from '@aulid/core';
import { cleaningUpOnError, type Store } from '@aulid/pager';
import type { OpenDatabase } from './handles/database.ts';

const TYPES = { keys: 'bytes', values: 'bytes', duplicates: false } as const;

/** Tells whether a handle still reads the commit that it read before, and keeps that commit readable. */
export type Commits = Pick<Store, 'refreshes' | 'pendingCommit' | 'lease'>;

/** All that an adapter to another key-value API, such as Level's, may use of a database beyond its public methods. */
export interface ByteIndex {
  readonly pairs: DatabaseIndex<'bytes', 'bytes'>;
  readonly commits: Commits;
  scan(options: ByteScanOptions): ByteScan;
  /** The same index in a `Database.snapshot`. */
  snapshot(): { readonly index: ByteIndex; close(): void };
}

/** Creates the index if it is missing, and refuses one of other types. */
export function byteIndex(database: OpenDatabase, name: string): ByteIndex {
  const stored = database.storedIndex(name, TYPES);
  return {
    pairs: database.index(name, TYPES),
    commits: database.file.store,
    scan: (options) => new ByteScan(stored, options),
    snapshot() {
      const frozen = database.openSnapshot();
      const close = (): void => frozen.close();
      return { index: cleaningUpOnError(() => byteIndex(frozen, name), close), close };
    },
  };
}
