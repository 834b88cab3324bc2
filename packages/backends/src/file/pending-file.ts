import { randomUUID } from 'node:crypto';
import { constants, linkSync, openSync, type BigIntStats } from 'node:fs';
import { dirname, join } from 'node:path';
import { AulidError, ioError, runAll, type Backend } from '@aulid/pager';
import { scratchBackend } from '../memory/memory-backend.ts';
import { atExit } from '../support/at-exit.ts';
import { fileAt, isSameFile, removeFile, renameFile, syncDirectory } from '../support/file-names.ts';
import { DENIED, isSystemError, unless } from '../support/system-error.ts';
import { withFile } from '../support/whole-file.ts';
import { fileBackend } from './file-backend.ts';
import { FilePager } from './file-pager.ts';
import { absolutePath, pathOf, realPath } from './paths.ts';
import { isSyncDenied, WRITE_THROUGH, WriteThroughPager } from './write-through.ts';

const NO_HARD_LINKS = ['EPERM', 'ENOTSUP', 'ENOSYS', 'EINVAL', 'EISDIR', 'EMLINK', ...DENIED];

export interface PendingOptions {
  /** Whether the file may take the place of one that is there. An empty file always may be replaced. */
  readonly overwrite: boolean;
  /** The index that this is a copy of. The copy is no easier to read, and never replaces its files. */
  readonly source: Backend;
}

/**
 * A new index that appears under its name whole or not at all. It is built in a hidden file beside that name: open
 * `backend` with `durability: 'off'`, fill it, close it and `publish`. Call `discard` in the end, whatever happened.
 */
export class PendingFile {
  readonly backend: Backend;
  readonly #name: string;
  readonly #path: string;
  readonly #partialPath: string;
  readonly #overwrite: boolean;
  readonly #pager: FilePager;
  readonly #cancelAtExit: () => void;

  /** Throws at once if the name is taken. */
  constructor(target: string | URL, { overwrite, source }: PendingOptions) {
    this.#name = pathOf(target);
    this.#overwrite = overwrite;
    try {
      this.#path = realPath(absolutePath(this.#name));
      this.#partialPath = join(dirname(this.#path), `.aulid-${randomUUID()}.partial`);
      const original = this.#refuseFilesOf(pathOfData(source));
      this.#requireRoom();
      this.#pager = createFile(this.#partialPath, Number(original?.mode ?? 0o666) & 0o666);
    } catch (cause) {
      if (!isSystemError(cause, 'ENOENT')) throw ioError(`create ${this.#name}`, cause);
      throw new AulidError('NOT_FOUND', `The directory of ${this.#name} does not exist.`, { cause });
    }
    this.#cancelAtExit = atExit(() => this.discard());
    this.backend = unsynced(this.#name, this.#pager);
  }

  /** Syncs what has been written so far, off the main thread. That leaves `publish` little to wait for. */
  async flush(): Promise<void> {
    try {
      await this.#pager.syncAsync();
    } catch (cause) {
      throw ioError(`sync ${this.#name}`, cause);
    }
  }

  /** Throws `LOCKED` if a writer has the name. */
  publish(): void {
    const target = fileBackend(this.#path);
    try {
      this.#pager.sync();
      this.#pager.close();
      const unlock = target.lock();
      runAll(() => {
        this.#takeName(this.#requireRoom());
        // Under the lock, a log can only be that of the file that was replaced.
        target.remove('log');
        syncDirectory(dirname(this.#path));
      }, unlock);
    } catch (cause) {
      throw ioError(`create ${this.#name}`, cause);
    }
  }

  /** Removes the hidden file. It does no harm after `publish`, and never throws. */
  discard(): void {
    this.#cancelAtExit();
    try {
      runAll(
        () => this.#pager.close(),
        () => removeFile(this.#partialPath),
      );
    } catch {
      // The failure that led here is the one to report.
    }
  }

  /** Unlike a rename, a link fails if a file has taken the name since the last look. */
  #takeName(existing: BigIntStats | undefined): void {
    try {
      const link = (): true => (linkSync(this.#partialPath, this.#path), true);
      if (existing === undefined && !this.#overwrite && unless(NO_HARD_LINKS, link))
        removeFile(this.#partialPath);
      else renameFile(this.#partialPath, this.#path);
    } catch (error) {
      throw isSystemError(error, 'EEXIST') ? taken(this.#name) : error;
    }
  }

  /** Returns the file that is to be replaced, if any. */
  #requireRoom(): BigIntStats | undefined {
    const existing = fileAt(this.#path);
    if (existing?.isFile() === false)
      throw new AulidError('NOT_AN_INDEX', `${this.#name} is not a regular file.`);
    const owner = this.#path.replace(/-(wal|lock)$/, '');
    if (existing !== undefined && owner !== this.#path && fileAt(owner) !== undefined)
      throw new AulidError(
        'MISUSE',
        `${this.#name} may be the log or the lock of ${owner}, and is never replaced.`,
      );
    if (this.#overwrite) return existing;
    if (existing !== undefined && existing.size > 0) throw taken(this.#name);
    if (fileAt(`${this.#path}-wal`) !== undefined)
      throw taken(`${this.#name}-wal, the log of an index of that name,`);
    return existing;
  }

  /** Returns the data file of `source`, if that is a path. */
  #refuseFilesOf(source: string): BigIntStats | undefined {
    const original = unless(['EACCES', 'ENAMETOOLONG', 'EINVAL', 'ERR_INVALID_ARG_VALUE', ...DENIED], () =>
      fileAt(source),
    );
    if (original === undefined) return undefined;
    const sideFiles = ['-wal', '-lock', '-readers'].map((suffix) => realPath(absolutePath(source)) + suffix);
    if (isSameFile(fileAt(this.#path), original) || sideFiles.includes(this.#path)) {
      throw new AulidError('MISUSE', `${this.#name} is a file of the index that is being copied.`);
    }
    if (isSameFile(fileAt(`${this.#path}-wal`), original))
      throw new AulidError(
        'MISUSE',
        `The index that is being copied has the name of the log of ${this.#name}.`,
      );
    return original;
  }
}

/** A backend's name may be relative to an earlier working directory, so it serves only if its pagers hide their path. */
function pathOfData(backend: Backend): string {
  return withFile(backend, 'data', 'read', ({ watch }) => watch?.path?.()) ?? backend.name;
}

function taken(what: string): AulidError {
  return new AulidError('ALREADY_EXISTS', `${what} already exists. Choose another name.`);
}

function createFile(path: string, mode: number): FilePager {
  const writesThrough = isSyncDenied();
  const flags = constants.O_RDWR | constants.O_CREAT | constants.O_EXCL | (writesThrough ? WRITE_THROUGH : 0);
  const file = { descriptor: openSync(path, flags, mode | 0o600), path: () => path };
  return writesThrough ? new WriteThroughPager(file, 'data') : new FilePager(file);
}

function unsynced(name: string, data: FilePager): Backend {
  return scratchBackend(name, {
    read: (offset, into) => data.read(offset, into),
    write: (offset, bytes) => data.write(offset, bytes),
    length: () => data.length(),
    truncate: (length) => data.truncate(length),
    sync() {},
    close() {},
  });
}
