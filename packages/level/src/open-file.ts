import { setImmediate, setTimeout } from 'node:timers/promises';
import { fileBackend, isPath } from '@aulid/backends';
import { byteIndex, openDatabase } from '@aulid/database';
import {
  afterCreation,
  AulidError,
  checkOptions,
  cleaningUpOnError,
  hasCode,
  ioError,
  STORE_RULES,
  type Backend,
} from '@aulid/pager';
import type { AbstractOpenOptions } from 'abstract-level';
import { LevelFile } from './level-file.ts';
import { createFolderOf, fileOf } from './location.ts';
import { FILE_OPTIONS, type FileOptions } from './options.ts';

type OpenOptions = AbstractOpenOptions & FileOptions;

const INDEX_NAME = 'main';
const MAX_PAUSE_MILLISECONDS = 50;

/** Settles on a later turn of the event loop, and leaves the loop free while it waits for the lock. */
export async function openLevelFile(
  location: string | URL | Backend,
  options: OpenOptions,
): Promise<LevelFile> {
  // Libraries start to listen for 'open' after awaits of their own, and would miss an earlier event.
  await setImmediate();
  const { lockTimeout = 0, readOnly } = options;
  checkOptions('AulidLevel', { lockTimeout }, STORE_RULES);
  const backend = isPath(location) ? fileBackend(fileOf(location)) : location;
  if (isPath(location) && options.createIfMissing && !readOnly) createFolderOf(backend.name);

  const deadline = performance.now() + lockTimeout;
  const open = (): LevelFile => openNow(backend, options);
  for (let pause = 1; ; pause = Math.min(2 * pause, MAX_PAUSE_MILLISECONDS)) {
    try {
      return readOnly ? afterCreation(backend, 0, open) : open();
    } catch (error) {
      const left = deadline - performance.now();
      if (left <= 0 || !isWorthWaiting(error, backend, options)) throw asLevelError(error, lockTimeout);
      // The pauses vary, so that contenders who collide once do not go on colliding.
      await setTimeout(Math.min(left, pause * (0.5 + Math.random() / 2)));
    }
  }
}

function openNow(backend: Backend, options: OpenOptions): LevelFile {
  if (!exists(backend)) {
    if (!options.createIfMissing || options.readOnly)
      throw new AulidError('NOT_FOUND', `${backend.name} does not exist.`);
  } else if (options.errorIfExists) {
    throw new AulidError('MISUSE', `${backend.name} already exists, and errorIfExists is set.`);
  }
  const fileOptions = Object.fromEntries(FILE_OPTIONS.map((name) => [name, options[name]]));
  // As in LevelDB, an iterator lasts however much is written beside it.
  const { leaseBytes = Number.MAX_SAFE_INTEGER } = options;
  const database = openDatabase(backend, {
    ...fileOptions,
    leaseBytes,
    lockTimeout: 0,
    durability: 'relaxed',
  });
  return cleaningUpOnError(
    () => {
      if (options.createIfMissing || database.names().includes(INDEX_NAME))
        return new LevelFile(
          database,
          byteIndex(database, INDEX_NAME),
          options.readOnly ? backend.name : undefined,
        );
      throw new AulidError(
        'NOT_FOUND',
        `${backend.name} has no index '${INDEX_NAME}', and createIfMissing is false.`,
      );
    },
    () => database.close(),
  );
}

/** A writer waits for the lock. A reader waits for a writer that may still be creating the database. */
function isWorthWaiting(
  error: unknown,
  backend: Backend,
  { readOnly, lockTimeout = 0 }: OpenOptions,
): boolean {
  if (!readOnly) return hasCode(error, 'LOCKED');
  const isUnfinished = hasCode(error, 'NOT_FOUND') || hasCode(error, 'NOT_AN_INDEX');
  return isUnfinished && (backend.lockAge?.() ?? Infinity) < lockTimeout;
}

/** Libraries that share a database among processes look for the code `LEVEL_LOCKED`. */
function asLevelError(cause: unknown, lockTimeout: number): unknown {
  if (!hasCode(cause, 'LOCKED')) return cause;
  const message = lockTimeout > 0 ? `Gave up after ${lockTimeout} ms. ${cause.message}` : cause.message;
  return Object.assign(new Error(message, { cause }), { code: 'LEVEL_LOCKED' });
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
