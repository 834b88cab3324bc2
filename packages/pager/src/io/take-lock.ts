import { AulidError, hasCode } from '../support/errors.ts';
import { attempt } from './page-file.ts';
import type { Backend } from './pager.ts';

const MAX_PAUSE_MILLISECONDS = 50;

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

function sleep(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}
