import { backendAt, isPath, PendingFile, withFile } from '@aulid/backends';
import type { IndexOptions } from '@aulid/core';
import {
  AulidError,
  BACKEND,
  checkOptions,
  checkValue,
  cleaningUpOnError,
  ioError,
  type Backend,
} from '@aulid/pager';
import { openFile } from './open.ts';
import { salvageInto, type SalvageReport } from './salvage/salvage-into.ts';
import { SCHEMA_RULES } from './schema/schema.ts';

/**
 * Copies every pair of every sound leaf of a damaged file into a new file of the same version, and reports what is
 * missing. It never changes `source`, and overwrites nothing. A copy at a path appears whole or not at all, and a
 * backend must be empty. `types` are needed only for a version 1 file whose header
 * is lost.
 */
export function salvage(
  source: string | URL | Backend,
  copy: string | URL | Backend,
  types: IndexOptions = {},
): SalvageReport {
  checkOptions('salvage', types, SCHEMA_RULES);
  const damaged = backendAt(source);
  checkValue('The source of salvage', damaged, BACKEND);
  const copyTo = (target: Backend): SalvageReport =>
    salvageInto(damaged, (options) => openFile(target, options), types);
  if (!isPath(copy)) {
    requireEmpty(copy);
    return cleaningUpOnError(
      () => copyTo(copy),
      () => removeUnlessLocked(copy),
    );
  }
  const pending = new PendingFile(copy, { overwrite: false, source: damaged });
  try {
    const report = copyTo(pending.backend);
    pending.publish();
    return report;
  } finally {
    pending.discard();
  }
}

function requireEmpty(backend: Backend): void {
  checkValue('The copy', backend, BACKEND);
  let isTaken;
  try {
    isTaken = (['data', 'log'] as const).some((file) =>
      withFile(backend, file, 'read', (pager) => pager.length() > 0),
    );
  } catch (cause) {
    throw ioError(`read ${backend.name}`, cause);
  }
  if (isTaken)
    throw new AulidError('ALREADY_EXISTS', `${backend.name} is not empty, and salvage overwrites nothing.`);
}

function removeUnlessLocked(backend: Backend): void {
  const unlock = backend.lock();
  try {
    backend.remove('data');
  } finally {
    unlock();
  }
}
