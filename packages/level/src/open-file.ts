import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { backendAt } from '@aulid/backends';
import { openDatabase } from '@aulid/database';
import { AulidError, cleaningUpOnError, hasCode, ioError, type Backend } from '@aulid/pager';
import type { AbstractOpenOptions } from 'abstract-level';
import { INDEX_NAME, LevelFile } from './level-file.ts';
import { FILE_OPTIONS, type FileOptions } from './options.ts';

export function openLevelFile(
  source: string | URL | Backend,
  options: AbstractOpenOptions & FileOptions,
): LevelFile {
  const backend = backendAt(source);
  if (!exists(backend)) {
    if (!options.createIfMissing || options.readOnly)
      throw new AulidError('NOT_FOUND', `${backend.name} does not exist.`);
    if (typeof source === 'string' || source instanceof URL) createFolderOf(backend.name);
  } else if (options.errorIfExists) {
    throw new AulidError('MISUSE', `${backend.name} already exists, and errorIfExists is set.`);
  }
  try {
    const fileOptions = Object.fromEntries(FILE_OPTIONS.map((name) => [name, options[name]]));
    const database = openDatabase(backend, { ...fileOptions, durability: 'relaxed' });
    return cleaningUpOnError(
      () => {
        if (options.createIfMissing || database.names().includes(INDEX_NAME)) return new LevelFile(database);
        throw new AulidError(
          'NOT_FOUND',
          `${backend.name} has no index '${INDEX_NAME}', and createIfMissing is false.`,
        );
      },
      () => database.close(),
    );
  } catch (cause) {
    // Libraries that share a database among processes look for this code.
    if (hasCode(cause, 'LOCKED'))
      throw Object.assign(new Error(cause.message, { cause }), { code: 'LEVEL_LOCKED' });
    throw cause;
  }
}

function exists(backend: Backend): boolean {
  try {
    const file = backend.open('data', 'read');
    file?.close();
    return file !== undefined;
  } catch (cause) {
    throw ioError(`open ${backend.name}`, cause);
  }
}

/** Programs that were written for LevelDB expect this. */
function createFolderOf(path: string): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
  } catch (cause) {
    throw ioError(`create the folder of ${path}`, cause);
  }
}
