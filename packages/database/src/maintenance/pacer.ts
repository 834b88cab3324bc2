import { inNextTurn } from '@aulid/platform';
import type { PendingCopy } from './copy-database.ts';

const MIN_SLICE_MILLISECONDS = 4;
const MAX_SLICE_MILLISECONDS = 50;
/** The copy is synced this often as it grows, so that the system never has much of it left to write. */
const FLUSH_MILLISECONDS = 500;

/**
 * Shares the thread between a backup and the rest of the program. The backup works in short slices. Where the rest
 * takes long turns, the slices grow to half as long, so that a busy program cannot starve it.
 */
export class Pacer {
  readonly #file: PendingCopy;
  #pauseAt = 0;
  #flushAt = performance.now() + FLUSH_MILLISECONDS;
  /** The last sync. One that has failed stays here, and no other follows it. */
  #flushed: Promise<void> = Promise.resolve();
  #isFlushing = false;

  constructor(file: PendingCopy) {
    this.#file = file;
  }

  get isDue(): boolean {
    return performance.now() >= this.#pauseAt;
  }

  async pause(): Promise<void> {
    const start = performance.now();
    if (start >= this.#flushAt && !this.#isFlushing) this.#startFlush();
    await new Promise<void>(inNextTurn);
    const end = performance.now();
    this.#pauseAt =
      end + Math.min(Math.max((end - start) / 2, MIN_SLICE_MILLISECONDS), MAX_SLICE_MILLISECONDS);
  }

  /** Resolves when all of the copy is on disk, and rejects if any sync has failed. */
  async finish(): Promise<void> {
    await this.#flushed;
    await this.#file.flush();
  }

  #startFlush(): void {
    this.#isFlushing = true;
    this.#flushed = this.#file.flush().then(() => {
      this.#isFlushing = false;
      this.#flushAt = performance.now() + FLUSH_MILLISECONDS;
    });
    // `finish` reports a failure.
    this.#flushed.catch(() => {});
  }
}
