import { closeSync, constants, fdatasync, openSync } from 'node:fs';
import { promisify } from 'node:util';
import { identityOf, isSameFile, type FileIdentity } from '../support/file-names.ts';

const fdatasyncAsync = promisify(fdatasync);

/** The weight of the latest sync in the running mean. */
const LATEST_WEIGHT = 1 / 8;

/**
 * Syncs a file in the thread pool, through a descriptor of its own. Linux reports a failed write once to each
 * descriptor, so of two overlapping syncs on one descriptor, one could succeed although the data was lost.
 */
export class BackgroundSync {
  /** A running mean of the time until a sync was seen to have ended. That is later if the main thread is busy. */
  milliseconds: number | undefined;
  readonly #descriptor: number;
  #pending = 0;
  #isClosed = false;

  private constructor(descriptor: number) {
    this.#descriptor = descriptor;
  }

  /** Returns `undefined` if `path` cannot be opened, or no longer leads to the file. */
  static open(path: string, identity: FileIdentity): BackgroundSync | undefined {
    let descriptor;
    try {
      descriptor = openSync(path, constants.O_RDWR);
      if (isSameFile(identityOf(descriptor), identity)) return new BackgroundSync(descriptor);
    } catch {
      // The caller syncs on its own descriptor instead, which reports any real fault.
    }
    if (descriptor !== undefined) closeSync(descriptor);
    return undefined;
  }

  async sync(): Promise<void> {
    const start = performance.now();
    this.#pending++;
    try {
      await fdatasyncAsync(this.#descriptor);
      const latest = performance.now() - start;
      this.milliseconds = LATEST_WEIGHT * latest + (1 - LATEST_WEIGHT) * (this.milliseconds ?? latest);
    } finally {
      this.#pending--;
      if (this.#isClosed) this.close();
    }
  }

  /** The descriptor stays open while a sync is using it. */
  close(): void {
    this.#isClosed = true;
    if (this.#pending === 0) closeSync(this.#descriptor);
  }
}
