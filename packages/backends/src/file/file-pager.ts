import {
  close,
  closeSync,
  fdatasyncSync,
  fstatSync,
  ftruncateSync,
  read,
  readSync,
  writeSync,
} from 'node:fs';
import { AulidError, writeFully, type FileStatus, type FileWatch, type Pager } from '@aulid/pager';
import { fileAt, identityOf, isSameFile, type FileIdentity } from '../support/file-names.ts';
import { freeBytesAt } from '../support/free-bytes.ts';
import { isSystemError } from '../support/system-error.ts';
import { BackgroundSync } from './background-sync.ts';
import type { FileShelf } from './file-shelf.ts';
import { truncateUnclaimed } from './map-claims.ts';

const CLOSED = -1;
/** Enough of a header to hold its file id and salt. */
const START_BYTES = 64;
const ZEROS = new Uint8Array(128 * 1024);

/** Given any other position, Node.js silently uses the file's cursor. */
function position(offset: number): number {
  if (Number.isSafeInteger(offset) && offset >= 0) return offset;
  throw new AulidError('MISUSE', `A file offset must be a safe integer from 0 up, not ${offset}.`);
}

/** A file that a backend has opened. */
export interface OpenFile {
  readonly descriptor: number;
  /** Where the backend would look for this file now. */
  readonly path: () => string;
  readonly shelf?: FileShelf | undefined;
}

/** A pager over a file descriptor, which it owns. */
export class FilePager implements Pager, FileWatch {
  readonly watch: FileWatch = this;
  readonly identity: FileIdentity;
  readonly shelf: FileShelf | undefined;
  /** Runs just before the descriptor is closed. */
  onClose: (() => void) | undefined;
  /** Where the backend would look for this file now. */
  readonly path: () => string;
  #descriptor: number;
  /** A length that this pager's own calls have given the file. */
  #leastLength = 0;
  /** The first bytes of the file, if this pager has written them. */
  #start: Uint8Array | undefined;
  #backgroundSync: BackgroundSync | undefined;
  /** The pager itself and each pending `readAsync`. The last of them closes the descriptor. */
  #users = 1;

  constructor({ descriptor, path, shelf }: OpenFile) {
    this.shelf = shelf;
    this.#descriptor = descriptor;
    this.path = path;
    this.identity = identityOf(descriptor);
  }

  read(offset: number, into: Uint8Array): number {
    return readSync(this.#descriptor, into, 0, into.length, position(offset));
  }

  readAsync(offset: number, into: Uint8Array): Promise<number> {
    const descriptor = this.#descriptor;
    return new Promise((resolve, reject) => {
      read(descriptor, into, 0, into.length, position(offset), (error, size) => {
        // The descriptor has only been read since `close`, so a failure to close it loses nothing.
        if (--this.#users === 0) close(descriptor, () => {});
        if (error === null) resolve(size);
        else reject(error);
      });
      this.#users++;
    });
  }

  write(offset: number, bytes: Uint8Array): number {
    if (offset < START_BYTES) this.#start = undefined;
    const size = writeSync(this.#descriptor, bytes, 0, bytes.length, position(offset));
    if (size > 0 && offset + size > this.#leastLength) this.#leastLength = offset + size;
    if (offset === 0 && size >= START_BYTES) this.#start = new Uint8Array(bytes.subarray(0, START_BYTES));
    return size;
  }

  length(): number {
    return fstatSync(this.#descriptor).size;
  }

  truncate(length: number): void {
    this.#leastLength = Math.min(this.#leastLength, position(length));
    if (length < START_BYTES) this.#start = undefined;
    const { identity, shelf } = this;
    if (shelf === undefined) ftruncateSync(this.#descriptor, length);
    else truncateUnclaimed({ descriptor: this.#descriptor, identity, shelf }, length);
  }

  sync(): void {
    fdatasyncSync(this.#descriptor);
  }

  /** Opens the descriptor that `syncAsync` uses. Linux does not tell it of a failure that another has been told of before. */
  prepareSyncAsync(): void {
    if (this.#descriptor !== CLOSED) this.#backgroundSync ??= BackgroundSync.open(this.path(), this.identity);
  }

  async syncAsync(): Promise<void> {
    this.prepareSyncAsync();
    if (this.#backgroundSync === undefined) fdatasyncSync(this.#descriptor);
    else await this.#backgroundSync.sync();
  }

  get syncMilliseconds(): number | undefined {
    return this.#backgroundSync?.milliseconds;
  }

  /** Node.js has no `fallocate`, so this writes zeros. */
  reserve(length: number): void {
    for (let at = this.length(); at < length; at += ZEROS.length) {
      writeFully(this, at, ZEROS.subarray(0, length - at));
    }
  }

  close(): void {
    const descriptor = this.#descriptor;
    if (descriptor === CLOSED) return;
    try {
      this.onClose?.();
    } finally {
      // The system reuses the number, so a stray later call must not reach it.
      this.#descriptor = CLOSED;
      if (--this.#users === 0) closeSync(descriptor);
      this.#backgroundSync?.close();
      this.#backgroundSync = undefined;
    }
  }

  peek(offset: number, into: Uint8Array): number {
    return readSync(this.#descriptor, into, 0, into.length, position(offset));
  }

  freeBytes(): number {
    try {
      return freeBytesAt(this.path());
    } catch {
      // The name may be gone, or the runtime may refuse the question.
      return Infinity;
    }
  }

  status(): FileStatus {
    let named;
    try {
      named = fileAt(this.path());
    } catch (error) {
      // A process that has given up its privileges may no longer see the name.
      if (!isSystemError(error, 'EACCES', 'EPERM')) throw error;
      return this.#isDeleted() ? 'deleted' : 'in place';
    }
    if (!this.#hasKeptStart()) return 'overwritten';
    if (named === undefined) return this.#isDeleted() ? 'deleted' : 'moved';
    if (!isSameFile(named, this.identity)) return 'replaced';
    return named.size < this.#leastLength ? 'overwritten' : 'in place';
  }

  #hasKeptStart(): boolean {
    if (this.#start === undefined) return true;
    const start = Buffer.alloc(START_BYTES);
    this.peek(0, start);
    return start.equals(this.#start);
  }

  #isDeleted(): boolean {
    return fstatSync(this.#descriptor).nlink === 0;
  }
}
