import type { IndexOptions } from '@aulid/core';
import {
  AulidError,
  BACKEND,
  checkOptions,
  checkValue,
  cleaningUpOnError,
  hasContents,
  type Backend,
} from '@aulid/pager';
import { openFile } from './open.ts';
import { salvageInto, type SalvageReport } from './salvage/salvage-into.ts';
import { SCHEMA_RULES } from './schema/schema.ts';

/** Copies what is sound of a damaged file onto an empty backend. After a failure, that is empty again. */
export function salvage(damaged: Backend, copy: Backend, types: IndexOptions = {}): SalvageReport {
  checkOptions('salvage', types, SCHEMA_RULES);
  requireEmpty(copy);
  return cleaningUpOnError(
    () => salvageInto(damaged, (options) => openFile(copy, options), types),
    () => removeUnlessLocked(copy),
  );
}

function requireEmpty(backend: Backend): void {
  checkValue('The copy', backend, BACKEND);
  if (hasContents(backend))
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
