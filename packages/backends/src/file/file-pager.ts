import { closeSync, fdatasyncSync, fstatSync, ftruncateSync, readSync, writeSync } from 'node:fs';
import { AulidError, type Pager } from '@aulid/pager';

const CLOSED = -1;

/** Given any other position, Node.js silently uses the file's cursor. */
function position(offset: number): number {
  if (Number.isSafeInteger(offset) && offset >= 0) return offset;
  throw new AulidError('MISUSE', `A file offset must be a safe integer from 0 up, not ${offset}.`);
}

/** A pager over a file descriptor, which it owns. */
export class FilePager implements Pager {
  #descriptor: number;

  constructor(descriptor: number) {
    this.#descriptor = descriptor;
  }

  read(offset: number, into: Uint8Array): number {
    return readSync(this.#descriptor, into, 0, into.length, position(offset));
  }

  write(offset: number, bytes: Uint8Array): number {
    return writeSync(this.#descriptor, bytes, 0, bytes.length, position(offset));
  }

  length(): number {
    return fstatSync(this.#descriptor).size;
  }

  truncate(length: number): void {
    ftruncateSync(this.#descriptor, position(length));
  }

  sync(): void {
    fdatasyncSync(this.#descriptor);
  }

  close(): void {
    // The system reuses the number, so a stray later call must not reach it.
    const descriptor = this.#descriptor;
    this.#descriptor = CLOSED;
    if (descriptor !== CLOSED) closeSync(descriptor);
  }
}
