import { constants } from 'node:fs';
import { AulidError } from '@aulid/pager';
import { fileAt, isSameFile, type FileIdentity } from '../support/file-names.ts';
import { KernelLock } from './kernel-lock.ts';
import { LockFile } from './lock-file.ts';

export function locked(path: string, how = ', in this process or another'): AulidError {
  return new AulidError(
    'LOCKED',
    `${path} is already open for writing${how}. Close that handle first, or open with readOnly: true.`,
  );
}

/**
 * The one writer's lock on an index. Node.js has no `flock`, so it is built in four steps:
 *
 * 1. Lock the name. The writer opens `NAME-lock` and takes a kernel lock on it (`KernelLock`). That excludes every
 *    other writer, except on Linux those in another network namespace or on another machine.
 * 2. Judge the last claim. On Linux the lock file describes its last holder. The writer goes on only with evidence
 *    that this holder has ended (`hasEnded`).
 * 3. Claim. It appends its own description, which of several contenders only one can do (`appendClaim`). A writer
 *    that others could not judge by its pid, as in a container, first opens a socket for them to try (`Beacon`).
 * 4. Lock the file. A kernel lock on the data file's inode guards it against its other names: hard links, a rename.
 *
 * Releasing deletes the lock file. A process that exits empties it and deletes its beacon. One that is killed
 * leaves both, and the next writer takes them over in step 2.
 *
 * Invariants:
 *
 * - Two running writers never both hold the lock. Where a holder's fate is unknown, the contender is refused.
 * - Only the holder deletes the lock file, and only while the name still leads to the file that it locked. A
 *   contender checks the same after claiming, as it may have locked a file that was being deleted.
 * - The kernel locks and the claims never change their form, so that writers of all releases exclude each other.
 */
export class WriterLock {
  readonly #path: string;
  #name: LockFile | undefined;
  #inode: KernelLock | undefined;

  /** `path` must be free of symbolic links. For `followsShared`, see `LockFile.acquire`. */
  constructor(path: string, followsShared = false) {
    this.#path = path;
    this.#name = LockFile.acquire(path, `${path}-lock`, followsShared);
    if (!this.#name) throw locked(path);
    try {
      if (fileAt(path) !== undefined) this.#lockInode();
    } catch (error) {
      this.release();
      throw error;
    }
  }

  /** Extends the lock to the data file that the caller has opened, and will keep open. */
  cover(file: FileIdentity): void {
    if (!isSameFile(this.#inode?.identity, file)) this.#lockInode();
    if (!isSameFile(this.#inode?.identity, file)) {
      throw new AulidError('FILE_REPLACED', `${this.#path} was replaced while it was being opened.`);
    }
    this.#inode?.closeFile();
  }

  /** Like `release`, but the name stays locked. */
  passToSharedHandles(): void {
    const name = this.#name;
    this.#name = undefined;
    this.release();
    name?.passToSharedHandles();
  }

  /** A second call does nothing. */
  release(): void {
    const [inode, name] = [this.#inode, this.#name];
    this.#inode = this.#name = undefined;
    inode?.release();
    name?.release();
  }

  #lockInode(): void {
    this.#inode?.release();
    this.#inode = KernelLock.acquire(this.#path, constants.O_RDWR);
    if (!this.#inode) throw locked(this.#path, ' under another name');
    // Windows reuses no file's number, and cannot rename a file over one that is open.
    if (process.platform === 'win32') this.#inode.closeFile();
  }
}
