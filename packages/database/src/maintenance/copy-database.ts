import type { BackupOptions, Progress } from '@aulid/core';
import type { Backend, StoreOptions } from '@aulid/pager';
import { DATABASE_SCHEMA } from '../catalog/named-indexes.ts';
import type { OpenDatabase } from '../handles/database.ts';
import { parseSchema, schemaText, withTuning, type Schema } from '../schema/schema.ts';

/** Each page is read or written about once, so a larger pool would gain nothing. */
const POOL_PAGES = 256;
const LEAVES_PER_STEP = 16;

export type Opener = (backend: Backend, options: StoreOptions) => OpenDatabase;

/** A new file that appears whole or not at all. It is filled through `backend`, which need not sync. */
export interface PendingCopy {
  readonly backend: Backend;
  /** Syncs what has been written so far. */
  flush(): Promise<void>;
  publish(): void | Promise<void>;
  /** Must be called last, after success or failure. It never throws. */
  discard(): void;
}

/** Starts a copy of `source` at a path. Only an entry point knows what a path is. */
export type StartCopy = (path: string | URL, options: { overwrite: boolean; source: Backend }) => PendingCopy;

export function openSource(backend: Backend, open: Opener): OpenDatabase {
  return open(backend, { schema: DATABASE_SCHEMA, readOnly: true, poolPages: POOL_PAGES });
}

/** Builds a copy of `source` on an empty backend, in short steps. The copy is of no use unless they all run. */
export function* copyDatabase(
  source: OpenDatabase,
  backend: Backend,
  fileVersion: 1 | 2,
  open: Opener,
  tuning?: BackupOptions['tuning'],
): Generator<Progress, void> {
  const { schema, pages } = source.file.store;
  const target = open(backend, {
    fileVersion,
    schema:
      fileVersion === 1 ? schemaText(withTuning(parseSchema(schema) as Schema, tuning)) : DATABASE_SCHEMA,
    pageSize: pages.pageSize,
    durability: 'off',
    poolPages: POOL_PAGES,
  });
  try {
    yield* source.copyInto(target, LEAVES_PER_STEP, tuning);
    target.close();
  } finally {
    closeQuietly(target);
  }
}

/** After a failure, that failure is the one to report. */
function closeQuietly(database: OpenDatabase): void {
  try {
    database.close();
  } catch {
    // The unfinished copy is thrown away.
  }
}
