// The engine knows only backends. These functions add paths, for the platforms that have files.
import { backendAt, isPath, PendingFile, type PendingOptions } from '@aulid/backends';
import type {
  AnyKeyType,
  AnyValueType,
  Database,
  DatabaseOptions,
  Index,
  IndexOptions,
  Options,
  UpgradeOptions,
} from '@aulid/core';
import * as engine from '@aulid/database';
import type { SalvageReport } from '@aulid/database';
import { BACKEND, checkValue, type Backend } from '@aulid/pager';

const startCopy = (path: string | URL, options: PendingOptions): PendingFile =>
  new PendingFile(path, options);

/** Opens the database at a path or on a backend, and creates it if it is missing. A version 1 file has one index, `main`. */
export function openDatabase(source: string | URL | Backend, options: DatabaseOptions = {}): Database {
  return engine.openDatabase(backendAt(source), options, startCopy);
}

/**
 * Opens the index at a path or on a backend, and creates it if it is missing. An existing index needs no
 * options, and refuses any that contradict it; passing `keys` and `values` again gives TypeScript their types.
 */
export function open<const K extends AnyKeyType = 'uint64', V extends AnyValueType = 'uint64'>(
  source: string | URL | Backend,
  options: Options<K, V> = {},
): Index<K, V> {
  return engine.open(backendAt(source), options, startCopy);
}

/**
 * Converts a version 1 file to version 2 in place, and returns whether it had to. After a crash at any point the file
 * opens whole, as one version or the other. It takes the writer's lock, and room for the new file beside the old.
 */
export function upgrade(source: string | URL | Backend, options: UpgradeOptions = {}): boolean {
  return engine.upgrade(backendAt(source), options);
}

/**
 * Copies every pair of every sound leaf of a damaged file into a new file of the same version, and reports what is
 * missing. It never changes `source`, and overwrites nothing. A copy at a path appears whole or not at all, and a
 * backend must be empty. `types` are needed only for a version 1 file whose header is lost.
 */
export function salvage(
  source: string | URL | Backend,
  copy: string | URL | Backend,
  types: IndexOptions = {},
): SalvageReport {
  const damaged = backendAt(source);
  checkValue('The source of salvage', damaged, BACKEND);
  if (!isPath(copy)) return engine.salvage(damaged, copy, types);
  const pending = startCopy(copy, { overwrite: false, source: damaged });
  try {
    const report = engine.salvage(damaged, pending.backend, types);
    pending.publish();
    return report;
  } finally {
    pending.discard();
  }
}
