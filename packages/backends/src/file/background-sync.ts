import { closeSync, constants, fdatasync, openSync } from 'node:fs';
import { promisify } from 'node:util';
import { identityOf, isSameFile, type FileIdentity } from '../support/file-names.ts';

const fdatasyncAsync = promisify(fdatasync);

/**
 * Syncs a file in the thread pool, through a descriptor of its own. Linux reports a failed write once to each
 * descriptor, so of two overlapping syncs on one descriptor, one could succeed although the data was lost.
 */
export class BackgroundSync {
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
    this.#pending++;
    try {
      await fdatasyncAsync(this.#descriptor);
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
