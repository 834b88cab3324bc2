import { constants, fdatasyncSync } from 'node:fs';
import { readFully, SECTOR_BYTES, writeFully, type FileRole } from '@aulid/pager';
import { DENIED, isSystemError } from '../support/system-error.ts';
import { FilePager, type OpenFile } from './file-pager.ts';

const REWRITE_BYTES = 2 ** 20;
const NO_DESCRIPTOR = 2 ** 30;

/** `O_DSYNC`. On Windows Node.js has no name for it, but passes on libuv's flag for `FILE_FLAG_WRITE_THROUGH`. */
export const WRITE_THROUGH = constants.O_DSYNC ?? 0x04000000;

/** Node.js's permission model refuses every call that syncs a file, whatever is granted. */
export function isSyncDenied(): boolean {
  if (!('permission' in process)) return false;
  try {
    fdatasyncSync(NO_DESCRIPTOR);
    return false;
  } catch (error) {
    return isSystemError(error, ...DENIED);
  }
}

/**
 * For a file that cannot be synced, and was opened with `O_DSYNC`: each write is durable when it returns. `sync`
 * sees to the rest by writing it again. That is a change of length, and a log that a killed writer left unsynced.
 */
export class WriteThroughPager extends FilePager {
  /** The bytes from here on may not be durable. */
  #unsyncedFrom: number;

  constructor(file: OpenFile, role: FileRole) {
    super(file);
    this.#unsyncedFrom = role === 'log' ? 0 : Infinity;
  }

  override truncate(length: number): void {
    super.truncate(length);
    this.#unsyncedFrom = Math.min(this.#unsyncedFrom, Math.max(0, length - SECTOR_BYTES));
  }

  override async syncAsync(): Promise<void> {
    this.sync();
  }

  override sync(): void {
    if (this.#unsyncedFrom === Infinity) return;
    const buffer = new Uint8Array(REWRITE_BYTES);
    for (let at = this.#unsyncedFrom, size; (size = readFully(this, at, buffer)) > 0; at += size) {
      writeFully(this, at, buffer.subarray(0, size));
    }
    this.#unsyncedFrom = Infinity;
  }
}
