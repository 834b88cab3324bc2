import { closeSync, constants, openSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import {
  AulidError,
  cleaningUpOnError,
  ioError,
  type Backend,
  type FileRole,
  type FileStatus,
  type OpenMode,
  type Pager,
  type Seat,
} from '@aulid/pager';
import { LockFile } from '../lock/lock-file.ts';
import { locked, WriterLock } from '../lock/writer-lock.ts';
import { fileAt, isSameFile, removeFile, syncDirectory, type FileIdentity } from '../support/file-names.ts';
import { modeLike, shareAccess } from '../support/side-files.ts';
import { isSystemError, unless } from '../support/system-error.ts';
import { FileSeat, lockedBySharers } from '../turns/file-seat.ts';
import { FilePager, type OpenFile } from './file-pager.ts';
import { FileShelf } from './file-shelf.ts';
import { absolutePath, isUrl, pathOf, realPath } from './paths.ts';
import { watchFiles } from './watch-files.ts';
import { isSyncDenied, WRITE_THROUGH, WriteThroughPager } from './write-through.ts';

/** The lock, and the files that its holder has opened for writing. */
interface Writer {
  readonly lock: WriterLock;
  readonly files: Partial<Record<FileRole, FileIdentity>>;
}

export class FileBackend implements Backend {
  readonly name: string;
  /** The name with the working directory of its time before it, and its links unresolved. */
  readonly #absolute: string;
  /** The data file's real path, beside which the other files lie. While there is a writer it does not change. */
  #path: string;
  #writer: Writer | undefined;

  constructor(path: string | URL) {
    this.name = pathOf(path);
    this.#absolute = absolutePath(this.name);
    this.#path = this.#resolve();
  }

  open(file: FileRole, mode: OpenMode): Pager | undefined {
    // A link may have been redirected since a reader last opened its data file, and also back again.
    if (!this.#writer && (file === 'data' || this.#path !== this.#absolute)) this.#path = this.#resolve();
    const path = this.#pathOf(file);
    requireRegularFile(path);
    const writer = mode === 'read' ? undefined : this.#writer;
    if (file === 'log' && this.#isReplaced(writer, 'data')) throw this.#lost('replaced');
    const pager = this.openPager(file, mode);
    if (pager === undefined || mode === 'read') return pager;
    cleaningUpOnError(
      () => {
        if (file === 'data') writer?.lock.cover(pager.identity);
        // Also for a file that exists: its creator may have been killed before it synced the name.
        syncDirectory(dirname(path));
      },
      () => pager.close(),
    );
    if (writer) writer.files[file] = pager.identity;
    // A shared handle's commits rest on those of others, whose syncs can fail from now on.
    else if (file === 'log') pager.prepareSyncAsync();
    // The store notices this sooner, unless a wrapper hides `watch` from it.
    if (writer && file === 'data') pager.onClose = () => this.#requireNotLost(pager);
    return pager;
  }

  /** A writer removes only the file that it opened, and not another that has taken the name. */
  remove(file: FileRole): void {
    if (!this.#isReplaced(this.#writer, file)) removeFile(this.#pathOf(file));
  }

  lock(): () => void {
    if (this.#writer) throw locked(this.#path);
    return this.#locking(() => {
      if (!FileSeat.clearIfEnded(this.#path)) throw lockedBySharers(this.#path);
      const writer = (this.#writer = { lock: new WriterLock(this.#path), files: {} });
      return () => {
        if (this.#writer === writer) this.#writer = undefined;
        writer.lock.release();
      };
    });
  }

  share(): Seat {
    return this.#locking(() => FileSeat.open(this.#path));
  }

  onChange(listener: () => void): (() => void) | undefined {
    return watchFiles([this.#pathOf('data'), this.#pathOf('log')], listener);
  }

  lockAge(): number | undefined {
    return LockFile.ageOf(this.#path);
  }

  protected openPager(role: FileRole, mode: OpenMode): FilePager | undefined {
    const writesThrough = mode !== 'read' && isSyncDenied();
    const file = this.openFile(role, mode, writesThrough ? WRITE_THROUGH : 0);
    return file && (writesThrough ? new WriteThroughPager(file, role) : new FilePager(file));
  }

  protected openFile(role: FileRole, mode: OpenMode, extraFlags: number): OpenFile | undefined {
    const path = this.#pathOf(role);
    const flags = (mode === 'read' ? constants.O_RDONLY : constants.O_RDWR) | extraFlags;
    const descriptor =
      mode === 'create' && fileAt(path) === undefined
        ? openDescriptor(path, flags | constants.O_CREAT, modeLike(this.#path))
        : unless(['ENOENT'], () => openDescriptor(path, flags));
    if (descriptor === undefined) return undefined;
    if (role === 'log' && mode !== 'read') {
      cleaningUpOnError(
        () => shareAccess(descriptor, path, this.#path),
        () => closeSync(descriptor),
      );
    }
    // A reader follows a link that is pointed at another file.
    const followsLinks = role === 'data' && mode === 'read';
    const shelf = role === 'data' ? new FileShelf(path, plainPager) : undefined;
    return { descriptor, path: () => (followsLinks && !this.#writer ? this.#absolute : path), shelf };
  }

  #locking<T>(lock: () => T): T {
    try {
      if (!this.#writer) this.#path = this.#resolve();
      requireRegularFile(this.#path);
      return lock();
    } catch (error) {
      if (isSystemError(error, 'ENOENT')) {
        throw new AulidError('NOT_FOUND', `The directory of ${this.name} does not exist.`, { cause: error });
      }
      throw ioError(`lock ${this.name} for writing${adviceOnLock(error)}`, error);
    }
  }

  #pathOf(file: FileRole): string {
    return file === 'data' ? this.#path : `${this.#path}-wal`;
  }

  #resolve(): string {
    try {
      return realPath(this.#absolute);
    } catch (error) {
      throw ioError(`resolve the path ${this.name}`, error);
    }
  }

  #isReplaced(writer: Writer | undefined, file: FileRole): boolean {
    const opened = writer?.files[file];
    const named = opened && fileAt(this.#pathOf(file));
    return opened !== undefined && named !== undefined && !isSameFile(named, opened);
  }

  #requireNotLost(data: FilePager): void {
    const status = data.status();
    if (status !== 'in place' && status !== 'moved') throw this.#lost(status);
  }

  #lost(how: FileStatus): AulidError {
    return new AulidError('FILE_REPLACED', `${this.name} was ${how} while it was open for writing.`);
  }
}

/**
 * A writer's reads skip the file's time of last access, which takes a twentieth off a pool miss. Only Linux offers
 * that, and only to the file's owner. Readers keep the time up, since cleaners of unused files go by it.
 */
function openDescriptor(path: string, flags: number, mode?: number): number {
  const skipsTime = (flags & constants.O_RDWR) !== 0 && constants.O_NOATIME !== undefined;
  const open = (extraFlags: number): number => openSync(path, flags | extraFlags, mode);
  return (skipsTime ? unless(['EPERM'], () => open(constants.O_NOATIME)) : undefined) ?? open(0);
}

function adviceOnLock(error: unknown): string {
  if (isSystemError(error, 'ENOSPC', 'EDQUOT'))
    return ', which takes one free block (readOnly: true needs no lock)';
  return isSystemError(error, 'EROFS', 'EACCES', 'EPERM') ? ' (readOnly: true needs no lock)' : '';
}

function plainPager(descriptor: number, path: string): Pager {
  return new FilePager({ descriptor, path: () => path });
}

/** Opening a named pipe would block, and a directory or a device would fail obscurely later. */
function requireRegularFile(path: string): void {
  if (statSync(path, { throwIfNoEntry: false })?.isFile() === false) {
    throw new AulidError('NOT_AN_INDEX', `${path} is not a regular file.`);
  }
}

/** Keeps an index in the file at `path`, and its log beside that file, with `-wal` added to the name. */
export function fileBackend(path: string | URL): Backend {
  return new FileBackend(path);
}

/** The backend for what a user has given as the place of an index. */
export function backendAt(source: string | URL | Backend): Backend {
  return isPath(source) ? fileBackend(source) : source;
}

export function isPath(source: unknown): source is string | URL {
  return typeof source === 'string' || isUrl(source);
}
