import type { BackupOptions, Progress } from '@aulid/core';
import {
  AulidError,
  BACKEND,
  BOOLEAN,
  checkOptions,
  FUNCTION,
  hasCode,
  type Backend,
  type Rule,
  type Store,
} from '@aulid/pager';
import { NAMED_TUNING } from '../schema/schema.ts';
import { copyDatabase, openSource, type Opener, type PendingCopy, type StartCopy } from './copy-database.ts';
import { Pacer } from './pacer.ts';
import { PendingOnBackend } from './pending-on-backend.ts';

const SIGNAL: Rule = {
  accepts: (value) => typeof (value as AbortSignal | null)?.throwIfAborted === 'function',
  expected: 'an AbortSignal',
};

/**
 * Copies the latest commit of the file that `store` has open on `backend`. A read-only handle of its own reads that
 * commit under a lease, so the caller's handle is free meanwhile, even to close.
 */
export async function backUp(
  store: Store,
  backend: Backend,
  target: string | URL | Backend,
  options: BackupOptions,
  open: Opener,
  startCopy: StartCopy,
): Promise<void> {
  checkOptions('backup', options, {
    overwrite: BOOLEAN,
    onProgress: FUNCTION,
    signal: SIGNAL,
    tuning: NAMED_TUNING,
  });
  options.signal?.throwIfAborted();
  try {
    await copyLatest(true);
  } catch (error) {
    if (!hasCode(error, 'SNAPSHOT_EXPIRED') && !hasCode(error, 'UNCLEAN')) throw error;
    // The lease was refused or has expired. Copy again without yielding, so that this thread cannot commit meanwhile.
    await copyLatest(false);
  }

  async function copyLatest(pauses: boolean): Promise<void> {
    const settings = { overwrite: options.overwrite ?? false, source: backend };
    const pending = BACKEND.accepts(target)
      ? new PendingOnBackend(target as Backend, settings)
      : startCopy(target as string | URL, settings);
    try {
      showCommits(store, !pauses);
      await copy(backend, pending, options, pauses, open);
      options.signal?.throwIfAborted();
      await pending.publish();
    } finally {
      pending.discard();
    }
  }
}

/** Makes a writer's commits visible to other handles. After a failed write there is nothing left to publish. */
function showCommits(store: Store, mayBeClosed: boolean): void {
  try {
    store.sync();
  } catch (error) {
    if (hasCode(error, 'MISUSE'))
      throw new AulidError('MISUSE', 'backup cannot be called within a transaction.');
    if (!hasCode(error, 'IO') && !(mayBeClosed && hasCode(error, 'CLOSED'))) throw error;
  }
}

async function copy(
  backend: Backend,
  pending: PendingCopy,
  { onProgress, signal, tuning }: BackupOptions,
  pauses: boolean,
  open: Opener,
): Promise<void> {
  const source = openSource(backend, open);
  try {
    const lease = source.file.store.lease?.();
    const pacer = new Pacer(pending);
    let progress: Progress = { pairs: 0, totalPairs: 0 };
    const fileVersion = tuning === 'one-read' ? 2 : source.fileVersion;
    for (progress of copyDatabase(source, pending.backend, fileVersion, open, tuning)) {
      lease?.renew();
      if (!pacer.isDue) continue;
      if (progress.pairs < progress.totalPairs) onProgress?.(progress);
      if (pauses) await pacer.pause();
      signal?.throwIfAborted();
    }
    await pacer.finish();
    onProgress?.(progress);
  } finally {
    source.close();
  }
}
