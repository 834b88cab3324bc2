import { scratchBackend } from '@aulid/backends/portable';
import type { UpgradeOptions } from '@aulid/core';
import {
  alreadyLocked,
  AulidError,
  checkOptions,
  closingAfter,
  damaged,
  FUNCTION,
  hasStagedFile,
  replaceDataFile,
  runAll,
  STORE_RULES,
  takeLock,
  type Backend,
} from '@aulid/pager';
import { MAIN } from './catalog/catalog.ts';
import { DATABASE_SCHEMA } from './catalog/named-indexes.ts';
import { copyDatabase, openSource } from './maintenance/copy-database.ts';
import { openFile } from './open.ts';

/** Converts a version 1 file to version 2 in place, and returns whether it had to. */
export function upgrade(backend: Backend, options: UpgradeOptions = {}): boolean {
  checkOptions('upgrade', options, { lockTimeout: STORE_RULES.lockTimeout, onProgress: FUNCTION });
  // This refuses what is missing or is no index, where a writer would create one.
  const reader = openSource(backend, openFile);
  reader.close();
  if (reader.fileVersion === 2 && !hasStagedFile(backend)) return false;

  const unlock = takeLock(backend, options.lockTimeout ?? 0);
  let isUpgraded = reader.fileVersion === 2;
  runAll(() => {
    // Opening it for writing replays the log, or finishes an upgrade that was interrupted.
    const writer = openFile(alreadyLocked(backend), {
      schema: DATABASE_SCHEMA,
      fileVersion: 2,
      poolPages: 0,
    });
    // A writer whose recovery could not write still opens and closes. Only a checkpoint reports that.
    closingAfter(writer, () => writer.checkpoint());
    if (writer.fileVersion === 2) return;
    convert(backend, options);
    isUpgraded = true;
  }, unlock);
  return isUpgraded;
}

function convert(backend: Backend, { onProgress }: UpgradeOptions): void {
  closingAfter(openSource(backend, openFile), (old) =>
    replaceDataFile(backend, (staged) => {
      const copy = scratchBackend(backend.name, staged);
      for (const progress of copyDatabase(old, copy, 2, openFile)) onProgress?.(progress);
      checkCopy(copy, old.index(MAIN).size);
    }),
  );
}

/** The old file is about to be overwritten, so a fault of the copy must show now. */
function checkCopy(backend: Backend, pairs: number): void {
  const copy = openSource(backend, openFile);
  try {
    copy.check();
    if (copy.index(MAIN).size !== pairs) throw damaged('it lacks pairs');
  } catch (cause) {
    if (!(cause instanceof AulidError) || cause.code === 'IO') throw cause;
    const message = `The upgraded copy of ${backend.name} failed its check, and the old file is unchanged.`;
    throw new AulidError('CORRUPT', message, { cause });
  } finally {
    copy.close();
  }
}
