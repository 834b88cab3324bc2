import type { BackupOptions, Progress } from '@aulid/core';
import { AulidError, quietly, type Backend, type StoreOptions } from '@aulid/pager';
import { DATABASE_SCHEMA } from '../catalog/named-indexes.ts';
import { copyIndexes } from '../handles/copy.ts';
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

/**
 * Builds a copy of `source` on an empty backend, in short steps that are one commit each. The copy is of no use unless
 * they all run. If `source` moves to another commit meanwhile, a step throws `SNAPSHOT_EXPIRED`.
 */
export function* copyDatabase(
  source: OpenDatabase,
  backend: Backend,
  fileVersion: 1 | 2,
  open: Opener,
  tuning?: BackupOptions['tuning'],
): Generator<Progress, void> {
  const { store, catalog, name } = source.file;
  const { schema, pages } = store;
  const target = open(backend, {
    fileVersion,
    schema:
      fileVersion === 1 ? schemaText(withTuning(parseSchema(schema) as Schema, tuning)) : DATABASE_SCHEMA,
    pageSize: pages.pageSize,
    durability: 'off',
    poolPages: POOL_PAGES,
  });
  const steps = copyIndexes(pages, catalog, target, 1, tuning);
  const startedAt = pages.clock;
  // The store runs an expired read again, but steps that have thrown cannot go on.
  let isMidStep = false;
  const takeStep = (): Progress | undefined => {
    if (pages.clock !== startedAt || isMidStep) {
      throw new AulidError(
        'SNAPSHOT_EXPIRED',
        `The commit of ${name} that was being copied has been replaced. Copy it again, or give its writer more leaseBytes.`,
      );
    }
    isMidStep = true;
    let progress: Progress | undefined;
    for (let leaves = 0, step; leaves < LEAVES_PER_STEP && !(step = steps.next()).done; leaves++)
      progress = step.value;
    isMidStep = false;
    return progress;
  };
  try {
    for (let progress; (progress = target.file.store.write(() => store.read(takeStep)));) yield progress;
    target.close();
  } finally {
    // After a failure, that failure is the one to report.
    quietly(() => target.close());
  }
}
