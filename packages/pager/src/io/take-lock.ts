import { sleep } from '@aulid/platform';
import { AulidError, hasCode } from '../support/errors.ts';
import { attempt } from './page-file.ts';
import type { Backend } from './pager.ts';

const MAX_PAUSE_MILLISECONDS = 50;
/** A reader gives a creation this long, or its `lockTimeout` if that is longer. */
const CREATION_MILLISECONDS = 2000;
const CREATION_PAUSE_MILLISECONDS = 2;

/** Takes the writer's lock, trying for up to `timeout` milliseconds. Returns the function that releases it. */
export function takeLock(backend: Backend, timeout: number): () => void {
  const deadline = performance.now() + timeout;
  for (let pause = 1; ; pause = Math.min(2 * pause, MAX_PAUSE_MILLISECONDS)) {
    try {
      const release = attempt(`lock ${backend.name}`, () => backend.lock());
      return () => attempt(`unlock ${backend.name}`, release);
    } catch (error) {
      if (!hasCode(error, 'LOCKED') || timeout === 0) throw error;
      const left = deadline - performance.now();
      if (left <= 0)
        throw new AulidError('LOCKED', `Gave up after ${timeout} ms. ${error.message}`, { cause: error });
      // The pauses vary, so that contenders who collide once do not go on colliding.
      sleep(Math.min(left, pause * (0.5 + Math.random() / 2)));
    }
  }
}

/** The same files, for one who already holds the writer's lock, or a seat in its place. */
export function alreadyLocked(backend: Backend): Backend {
  return {
    name: backend.name,
    open: (file, mode) => backend.open(file, mode),
    remove: (file) => backend.remove(file),
    lock: () => () => {},
  };
}

/**
 * Runs `open`, for a reader. While that finds no database and a writer has only just taken the lock, the writer is
 * probably creating it, and `open` is tried again.
 */
export function afterCreation<T>(backend: Backend, timeout: number, open: () => T): T {
  for (let wasDamaged = false; ; sleep(CREATION_PAUSE_MILLISECONDS)) {
    // Check the lock first: the writer may have finished and closed by the time that `open` fails.
    const age = attempt(`look for the lock of ${backend.name}`, () => backend.lockAge?.()) ?? Infinity;
    try {
      return open();
    } catch (error) {
      const isMissing = hasCode(error, 'NOT_FOUND') || error instanceof UnfinishedFile;
      // A creation that ends during the attempt can look like damage, but only once.
      const mayBeRace = !wasDamaged && (hasCode(error, 'CORRUPT') || hasCode(error, 'NOT_AN_INDEX'));
      if (age >= Math.max(timeout, CREATION_MILLISECONDS) || !(isMissing || mayBeRace)) throw error;
      wasDamaged = !isMissing;
    }
  }
}

export class UnfinishedFile extends AulidError {
  constructor({ name }: Backend) {
    super('NOT_AN_INDEX', `${name} is not an AULID index: it is empty, or its creation has not finished.`);
  }
}
