import { closeSync, constants, lstatSync, openSync, readdirSync, rmdirSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { cleaningUpOnError, type OpenMode, type Pager, type Shelf } from '@aulid/pager';
import { LockFile } from '../lock/lock-file.ts';
import { atExit } from '../support/at-exit.ts';
import { freeBytesAt } from '../support/free-bytes.ts';
import { makeFolderBeside, modeLike, shareAccess } from '../support/side-files.ts';
import { DENIED, unless } from '../support/system-error.ts';

const { O_CREAT, O_EXCL, O_NOFOLLOW = 0, O_NONBLOCK = 0, O_RDONLY, O_RDWR } = constants;

/** Others remove the folder whenever it is empty, so making it and a file in it can take a few tries. */
const MAX_ATTEMPTS = 5;
const NOT_ALLOWED = ['EACCES', 'EPERM', 'EROFS', ...DENIED];

/** The folder `NAME-readers`, which exists only while something is in it. */
export class FileShelf implements Shelf {
  readonly #dataPath: string;
  readonly #folder: string;
  readonly #pagerOver: (descriptor: number, path: string) => Pager;
  /** For each of this shelf's marks, what cancels its removal at exit. */
  readonly #marks = new Map<string, () => void>();

  constructor(dataPath: string, pagerOver: (descriptor: number, path: string) => Pager) {
    this.#dataPath = dataPath;
    this.#folder = `${dataPath}-readers`;
    this.#pagerOver = pagerOver;
  }

  list(): string[] {
    const list = (): string[] => (this.#exists() ? readdirSync(this.#folder) : []);
    return unless(['ENOENT', ...NOT_ALLOWED], list) ?? [];
  }

  mark(name: string): boolean {
    const descriptor = unless(NOT_ALLOWED, () => this.#create(name, 0o444));
    if (descriptor === undefined) return false;
    closeSync(descriptor);
    this.#marks.set(
      name,
      atExit(() => this.remove([name])),
    );
    return true;
  }

  hold(name: string): (() => void) | undefined {
    // The lease that goes with it has made the folder, and keeps others from removing it.
    const lock = LockFile.acquire(this.#dataPath, join(this.#folder, name));
    if (lock === undefined) return undefined;
    const cancelAtExit = atExit(() => letGo());
    const letGo = (): void => {
      cancelAtExit();
      lock.release();
      this.remove([]);
    };
    return letGo;
  }

  isHeld(name: string): boolean {
    const lock = unless(['LOCKED', 'ENOENT', ...NOT_ALLOWED], () =>
      LockFile.acquire(this.#dataPath, join(this.#folder, name)),
    );
    lock?.release();
    return lock === undefined;
  }

  open(name: string, mode: OpenMode): Pager | undefined {
    const path = join(this.#folder, name);
    if (mode === 'create') {
      const descriptor = unless(['EEXIST'], () => this.#create(name, modeLike(this.#dataPath)));
      if (descriptor !== undefined) {
        cleaningUpOnError(
          () => shareAccess(descriptor, path, this.#dataPath),
          () => closeSync(descriptor),
        );
        return this.#pagerOver(descriptor, path);
      }
    }
    const flags = (mode === 'read' ? O_RDONLY : O_RDWR) | O_NOFOLLOW | O_NONBLOCK;
    const descriptor = unless(['ENOENT'], () => openSync(path, flags));
    return descriptor === undefined ? undefined : this.#pagerOver(descriptor, path);
  }

  remove(names: readonly string[]): boolean {
    for (const name of names) {
      this.#marks.get(name)?.();
      this.#marks.delete(name);
      unless(['ENOENT', ...NOT_ALLOWED], () => unlinkSync(join(this.#folder, name)));
    }
    if (this.#marks.size > 0) return false;
    const removeFolder = (): boolean => !this.#exists() || (rmdirSync(this.#folder), true);
    return unless(['ENOENT', 'ENOTEMPTY', 'EEXIST', 'EBUSY', ...NOT_ALLOWED], removeFolder) ?? false;
  }

  freeBytes(): number {
    return unless(['ENOSYS', ...DENIED], () => freeBytesAt(this.#dataPath)) ?? Infinity;
  }

  /** A link of that name is not followed. */
  #exists(): boolean {
    return lstatSync(this.#folder, { throwIfNoEntry: false })?.isDirectory() ?? false;
  }

  #create(name: string, mode: number): number | undefined {
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      const descriptor = unless(['ENOENT'], () => {
        if (!this.#exists() && !unless(['EEXIST'], () => makeFolderBeside(this.#folder))) return undefined;
        return openSync(join(this.#folder, name), O_RDWR | O_CREAT | O_EXCL, mode);
      });
      if (descriptor !== undefined) return descriptor;
    }
    return undefined;
  }
}
