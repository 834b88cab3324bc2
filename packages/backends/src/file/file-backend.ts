import { closeSync, constants, fsyncSync, openSync, statSync, unlinkSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { AulidError, ioError, type Backend, type FileRole, type OpenMode, type Pager } from '@aulid/pager';
import { FilePager } from './file-pager.ts';
import { realPath } from './real-path.ts';
import { isSystemError, unless } from '../support/system-error.ts';
import { WriterLock } from '../lock/writer-lock.ts';

const FLAGS: Record<OpenMode, number> = {
  read: constants.O_RDONLY,
  write: constants.O_RDWR,
  create: constants.O_RDWR | constants.O_CREAT,
};

/** Windows, some file systems and a directory that may not be listed offer no such sync. */
function syncDirectory(path: string): void {
  unless(['EPERM', 'EISDIR', 'EINVAL', 'ENOTSUP', 'EACCES'], () => {
    const descriptor = openSync(path, 'r');
    try {
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
  });
}

/** Opening a named pipe would block, and a directory or a device would fail obscurely later. */
function requireRegularFile(path: string): void {
  if (statSync(path, { throwIfNoEntry: false })?.isFile() === false) {
    throw new AulidError('NOT_AN_INDEX', `${path} is not a regular file.`);
  }
}

export class FileBackend implements Backend {
  readonly name: string;
  readonly #paths: Record<FileRole, string>;
  #lock: WriterLock | undefined;

  constructor(path: string | URL) {
    const name: unknown = path instanceof URL && path.protocol === 'file:' ? fileURLToPath(path) : path;
    if (typeof name !== 'string' || name === '' || name.includes('\0')) {
      throw new AulidError('INVALID_OPTION', 'The path of an index must be a file name or a file: URL.');
    }
    this.name = name;
    try {
      // Resolved once: neither a change of directory nor a redirected link can part the data from its log.
      const data = realPath(name);
      this.#paths = { data, log: `${data}-wal` };
    } catch (error) {
      throw ioError(`resolve the path ${name}`, error);
    }
  }

  open(file: FileRole, mode: OpenMode): Pager | undefined {
    const descriptor = this.openDescriptor(file, mode, 0);
    return descriptor === undefined ? undefined : new FilePager(descriptor);
  }

  remove(file: FileRole): void {
    unless(['ENOENT'], () => unlinkSync(this.#paths[file]));
  }

  lock(): () => void {
    try {
      requireRegularFile(this.#paths.data);
      const lock = (this.#lock = new WriterLock(this.#paths.data));
      return () => lock.release();
    } catch (error) {
      if (isSystemError(error, 'ENOENT')) {
        throw new AulidError('NOT_FOUND', `The directory of ${this.name} does not exist.`, { cause: error });
      }
      const readable = isSystemError(error, 'EROFS', 'EACCES', 'EPERM', 'ENOSPC', 'EDQUOT');
      throw ioError(
        `lock ${this.name} for writing${readable ? ' (readOnly: true needs no lock)' : ''}`,
        error,
      );
    }
  }

  protected openDescriptor(file: FileRole, mode: OpenMode, extraFlags: number): number | undefined {
    const path = this.#paths[file];
    const flags = FLAGS[mode] | extraFlags;
    requireRegularFile(path);
    const descriptor =
      mode === 'create'
        ? openSync(path, flags, this.#permissions())
        : unless(['ENOENT'], () => openSync(path, flags));
    if (descriptor === undefined || mode === 'read') return descriptor;
    try {
      this.#lock?.coverFile();
      // Also for a file that exists: its creator may have been killed before it synced the name.
      syncDirectory(dirname(path));
      return descriptor;
    } catch (error) {
      closeSync(descriptor);
      throw error;
    }
  }

  /** The log holds the same data as the index, so it must be no easier to read. */
  #permissions(): number {
    return (statSync(this.#paths.data, { throwIfNoEntry: false })?.mode ?? 0o666) & 0o666;
  }
}

/** Keeps an index in the file at `path`, and its log beside that file, with `-wal` added to the name. */
export function fileBackend(path: string | URL): Backend {
  return new FileBackend(path);
}
