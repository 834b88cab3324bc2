import { constants, existsSync } from 'node:fs';
import { AulidError } from '@aulid/pager';
import { kernelLock, type KernelLock } from './kernel-lock.ts';
import { LockFile } from './lock-file.ts';

function locked(path: string, how: string): AulidError {
  return new AulidError(
    'LOCKED',
    `${path} is already open for writing${how}. Close that handle first, or open with readOnly: true.`,
  );
}

/**
 * The one writer's lock on an index file. It has two parts: a lock file guards the name, which need not exist
 * yet, and a lock on the inode guards the file against its other names (hard links, a rename).
 */
export class WriterLock {
  readonly #path: string;
  #name: LockFile | undefined;
  #inode: KernelLock | undefined;

  /** `path` must be free of symbolic links. */
  constructor(path: string) {
    this.#path = path;
    this.#name = LockFile.acquire(`${path}-lock`);
    if (!this.#name) throw locked(path, ', in this process or another');
    try {
      this.coverFile();
    } catch (error) {
      this.release();
      throw error;
    }
  }

  /** Extends a held lock to the file itself, once that exists. */
  coverFile(): void {
    if (!this.#name || this.#inode || !existsSync(this.#path)) return;
    this.#inode = kernelLock(this.#path, constants.O_RDWR);
    if (!this.#inode) throw locked(this.#path, ' under another name');
  }

  /** A second call does nothing. */
  release(): void {
    const [inode, name] = [this.#inode, this.#name];
    this.#inode = this.#name = undefined;
    inode?.release();
    name?.release();
  }
}
