import { allocateBytes } from '@aulid/platform';
import { ioError } from '../support/errors.ts';
import { AsyncRead, AsyncReads } from './async-read.ts';
import { OverwriteGuard } from './overwrite-guard.ts';
import type { Backend, FileRole, FileStatus, OpenMode, Pager, Shelf } from './pager.ts';
import { readFully, writeFully } from './transfers.ts';

/** A `Pager` whose transfers are whole and whose errors are typed. */
export class PageFile {
  onSyncFailure: (() => void) | undefined;
  readonly #pager: Pager;
  readonly #name: string;
  #guard: OverwriteGuard | undefined;
  #asyncReads: AsyncReads | undefined;
  #isClosed = false;

  constructor(pager: Pager, name: string) {
    this.#pager = pager;
    this.#name = name;
  }

  static open(backend: Backend, role: FileRole, mode: OpenMode): PageFile | undefined {
    const name = nameOf(backend, role);
    const pager = attempt(`open ${name}`, () => backend.open(role, mode));
    return pager && new PageFile(pager, name);
  }

  static create(backend: Backend, role: FileRole): PageFile {
    const file = PageFile.open(backend, role, 'create');
    if (file === undefined) throw ioError(`create ${nameOf(backend, role)}`, 'the backend made no file');
    return file;
  }

  static onShelf(shelf: Shelf, name: string, mode: OpenMode): PageFile | undefined {
    const pager = attempt(`open ${name}`, () => shelf.open(name, mode));
    return pager && new PageFile(pager, name);
  }

  /** A file that can only be read. */
  static reading(name: string, read: Pager['read']): PageFile {
    return new PageFile({ read } as Pager, name);
  }

  static remove(backend: Backend, role: FileRole): void {
    attempt(`remove ${nameOf(backend, role)}`, () => backend.remove(role));
  }

  /** Fills `into`, or as much of it as the file has. Returns the bytes read. */
  read(offset: number, into: Uint8Array): number {
    try {
      const size =
        this.#asyncReads?.takeOffered(offset)?.copyTo(into) ?? readFully(this.#pager, offset, into);
      this.#guard?.afterRead(offset, into, size);
      return size;
    } catch (cause) {
      throw ioError(`read ${this.#name} at byte ${offset}`, cause);
    }
  }

  startRead(offset: number, length: number): AsyncRead {
    return new AsyncRead((this.#asyncReads ??= new AsyncReads()), this.#pager, offset, allocateBytes(length));
  }

  /** Must come between reading the pages of a guarded file and trusting them: see `OverwriteGuard`. */
  confirmReads(): void {
    this.#guard?.confirm();
  }

  write(offset: number, bytes: Uint8Array): void {
    this.#asyncReads?.noteWrite(offset, bytes.length);
    try {
      if (this.#guard === undefined) writeFully(this.#pager, offset, bytes);
      else this.#guard.write(this.#pager, offset, bytes);
    } catch (cause) {
      throw ioError(`write ${this.#name} at byte ${offset}`, cause);
    }
  }

  length(): number {
    return attempt(`measure ${this.#name}`, () => this.#pager.length());
  }

  /** Whether the file's pager can set room aside on the disk. */
  get canReserve(): boolean {
    return this.#pager.reserve !== undefined;
  }

  /** Sets the length, unless the file has it already. */
  resize(length: number): void {
    if (this.length() === length) return;
    attempt(`resize ${this.#name}`, () => {
      this.#guard?.check();
      this.#pager.truncate(length);
    });
  }

  /** Like `resize`, but never lengthens the file. */
  cutTo(length: number): void {
    if (this.length() > length) this.resize(length);
  }

  /** Makes the file at least this long, with blocks of its own where the pager can take them. */
  reserve(length: number): void {
    if (this.length() >= length) return;
    attempt(`reserve room for ${this.#name}`, () => {
      this.#guard?.check();
      if (this.#pager.reserve === undefined) this.#pager.truncate(length);
      else this.#pager.reserve(length);
    });
  }

  sync(): void {
    try {
      this.#pager.sync();
    } catch (cause) {
      this.#failSync(cause);
    }
  }

  /** Off the main thread, if the pager can do that. */
  async syncAsync(): Promise<void> {
    try {
      await (this.#pager.syncAsync === undefined ? this.#pager.sync() : this.#pager.syncAsync());
    } catch (cause) {
      this.#failSync(cause);
    }
  }

  /** `Infinity` if it is unknown. */
  get syncMilliseconds(): number {
    return this.#pager.syncMilliseconds ?? Infinity;
  }

  /** A second call does nothing. */
  close(): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.#guard?.forgetPages();
    attempt(`close ${this.#name}`, () => this.#pager.close());
  }

  get shelf(): Shelf | undefined {
    return this.#pager.watch?.shelf;
  }

  status(): FileStatus {
    const { watch } = this.#pager;
    return watch === undefined ? 'in place' : attempt(`look for ${this.#name}`, () => watch.status());
  }

  freeBytes(): number {
    return this.#pager.watch?.freeBytes?.() ?? Infinity;
  }

  /** The same file for reads that reach no `Pager`, and so count as no block. Only a watched file has one. */
  unmetered(): PageFile | undefined {
    const { watch } = this.#pager;
    return watch && PageFile.reading(this.#name, (offset, into) => watch.peek(offset, into));
  }

  /** This file from `start` on, as a file of its own. Syncing and closing are left to this one's owner. */
  windowFrom(start: number): Pager {
    return {
      read: (offset, into) => this.read(start + offset, into),
      write: (offset, bytes) => (this.write(start + offset, bytes), bytes.length),
      length: () => Math.max(0, this.length() - start),
      truncate: (length) => this.resize(start + length),
      sync() {},
      close() {},
    };
  }

  /** Puts all further transfers of a watched data file under a guard. See `OverwriteGuard` for `onChange`. */
  guard(pageSize: number, onChange: () => void): OverwriteGuard | undefined {
    const file = this.unmetered();
    return (this.#guard = file && new OverwriteGuard(file, pageSize, onChange));
  }

  #failSync(cause: unknown): never {
    return throwAfter(ioError(`sync ${this.#name}`, cause), () => this.onSyncFailure?.());
  }
}

/** Runs `action` on a file opened for reading, or gives `undefined` if that is missing. */
export function withPageFile<T>(
  backend: Backend,
  role: FileRole,
  action: (file: PageFile) => T,
): T | undefined {
  const file = PageFile.open(backend, role, 'read');
  return file && closingAfter(file, action);
}

/** Whether either of its files holds anything. */
export function hasContents(backend: Backend): boolean {
  return (['data', 'log'] as const).some((role) => withPageFile(backend, role, (file) => file.length() > 0));
}

function nameOf(backend: Backend, role: FileRole): string {
  return role === 'data' ? backend.name : `the log of ${backend.name}`;
}

/** Runs a backend's method, and types what it throws. */
export function attempt<T>(action: string, call: () => T): T {
  try {
    return call();
  } catch (cause) {
    throw ioError(action, cause);
  }
}

/** Runs `action` and closes `resource`. If both throw, the error is that of `action`. */
export function closingAfter<R extends { close(): void }, T>(resource: R, action: (resource: R) => T): T {
  const result = cleaningUpOnError(
    () => action(resource),
    () => resource.close(),
  );
  resource.close();
  return result;
}

/** For work whose failure must not be reported. It then gives `undefined`. */
export function quietly<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** Runs every step, even after one has thrown, and then throws the first error. */
export function runAll(...steps: (() => void)[]): void {
  const errors: unknown[] = [];
  for (const step of steps) {
    try {
      step();
    } catch (error) {
      errors.push(error);
    }
  }
  if (errors.length > 0) throw errors[0];
}

/** Runs `action`. If it throws, cleans up and throws that error, not one from the cleaning. */
export function cleaningUpOnError<T>(action: () => T, ...cleanUp: (() => void)[]): T {
  try {
    return action();
  } catch (error) {
    return throwAfter(error, ...cleanUp);
  }
}

/** Cleans up and throws `error`, not one from the cleaning. */
export function throwAfter(error: unknown, ...cleanUp: (() => void)[]): never {
  for (const step of cleanUp) quietly(step);
  throw error;
}
