import type { Seat } from './seat.ts';

/** The unit that a disk writes whole or not at all, and the smallest page size. */
export const SECTOR_BYTES = 512;

/**
 * One file of pages. Its required methods are synchronous and report failure by throwing.
 *
 * A pager needs no page size, which is only known once the first sector has been read: it is addressed in
 * bytes. Transfers start and end on a multiple of 512, except one that resumes a short transfer. A pager
 * must not keep a buffer that it is handed.
 */
export interface Pager {
  /**
   * Reads from `offset` and returns the bytes read. That may be fewer than asked for, but is 0 only at the
   * end of the file. A read sees every write that has returned, through any pager of the same file. Bytes
   * that were never written read as zeros.
   */
  read(offset: number, into: Uint8Array): number;

  /**
   * Like `read`, without blocking the thread. Several can be pending, and other calls may come meanwhile, `close` too.
   * The bytes of a write among those may be seen in part. Without this method, `preload` calls `read`.
   */
  readAsync?: ((offset: number, into: Uint8Array) => Promise<number>) | undefined;

  /**
   * Writes at `offset`, growing the file as needed, and returns the bytes written, which may be fewer than
   * given. Until the next `sync`, a crash may lose or garble these sectors, but no others.
   */
  write(offset: number, bytes: Uint8Array): number;

  /** The file's length in bytes. */
  length(): number;

  /** Sets the length, cutting the file or extending it with zeros. What another process has mapped may be left uncut. */
  truncate(length: number): void;

  /** Returns only once all earlier writes and the file's length will survive a power loss. */
  sync(): void;

  /**
   * Like `sync` for the writes before this call, without blocking the thread. Other calls may come while it is
   * pending, `close` too. A `sync` among them must not succeed unless those earlier writes are durable as well.
   * Without this method, `transactionAsync` calls `sync`.
   */
  syncAsync?: (() => Promise<void>) | undefined;

  /**
   * How long `syncAsync` has lately taken. With it, the callers of one turn of the event loop may be split between two
   * commits. Wrappers leave it out, so that counts of syncs do not depend on the clock.
   * @internal
   */
  readonly syncMilliseconds?: number | undefined;

  /**
   * Extends the file with zeros to `length`, in such a way that overwriting them cannot find the disk full. It may
   * get part of the way before it throws. Without this method, version 2 calls `truncate`.
   */
  reserve?: ((length: number) => void) | undefined;

  /** Releases the pager without syncing. It is not used afterwards. */
  close(): void;

  /**
   * For a file that other programs can move, delete or overwrite. Its `peek` and its `shelf` carry the file's bytes, so
   * only a wrapper that changes none may pass it on as it is. `wrapBackend` makes one that does change them.
   */
  readonly watch?: FileWatch | undefined;
}

/**
 * What has become of an open file and its name.
 *
 * - `'in place'`: the name still leads to this file.
 * - `'overwritten'`: the file has lost the start or the length that this pager gave it.
 * - `'moved'`: the name is free, and the file has another.
 * - `'deleted'`: the name is free, and the file has none.
 * - `'replaced'`: the name leads to another file.
 */
export type FileStatus = 'in place' | 'overwritten' | 'moved' | 'deleted' | 'replaced';

/** Lets a store notice what other programs do to a file. These calls are not part of the store's own I/O. */
export interface FileWatch {
  status(): FileStatus;
  /** Reads as `Pager.read` does, from any offset. */
  peek(offset: number, into: Uint8Array): number;
  /** The room left on the file's disk, or `Infinity` if that is unknown. */
  freeBytes?(): number;
  /**
   * Where the file lies, if it is one of the system's.
   * @internal
   */
  readonly path?: (() => string) | undefined;
  /** Present for the data file. Without it, readers have no leases. */
  readonly shelf?: Shelf | undefined;
}

/** A place beside an index for short-lived files that its readers and its writer share. None need survive a crash. */
export interface Shelf {
  /** All names at one moment. */
  list(): string[];
  /** Creates an empty file, which should go when this process exits. Returns false if that is not allowed. */
  mark(name: string): boolean;
  /** Like `mark`, for a file that is held until the returned function removes it, or this thread ends. */
  hold?: ((name: string) => (() => void) | undefined) | undefined;
  /** Returns false, and removes the file, only if its holder has certainly ended. */
  isHeld?: ((name: string) => boolean) | undefined;
  /** The transfers of this pager can have any offset and length. */
  open(name: string, mode: OpenMode): Pager | undefined;
  /** Removes those of the files that exist. Returns true if the shelf is then known to be empty. */
  remove(names: readonly string[]): boolean;
  freeBytes(): number;
}

/** The files of one index: its pages, and the redo log that exists while a writer has it open. */
export type FileRole = 'data' | 'log';

/** `'read'` and `'write'` open a file that exists; `'create'` opens for writing and makes it if need be. */
export type OpenMode = 'read' | 'write' | 'create';

/** What a database tells the test kit, which could not learn it from the I/O. */
export interface Observer {
  onOpen?(database: { resume(): void }): void;
  /** The leaves that carry `id` belong to this index. */
  onIndex?(id: number, name: string): void;
  /** Runs within `transactionAsync`, whose writes come later, when its caller is no longer on the stack. */
  onCommitPending?(commit: Promise<unknown>): void;
}

/** Where one index lives. A backend outlives its handles: opening it again finds the same files. */
export interface Backend {
  /** Names the index in error messages, as a path does. */
  readonly name: string;

  /**
   * Opens a file, or returns `undefined` if it is missing and `mode` is not `'create'`. A created file is
   * empty, and its existence survives a power loss. `'read'` must change nothing.
   */
  open(file: FileRole, mode: OpenMode): Pager | undefined;

  /** Deletes a file, if it exists. */
  remove(file: FileRole): void;

  /**
   * Takes the one writer's lock and returns the function that releases it. Throws an `AulidError` with the
   * code `LOCKED` while it is held. The death of its holder must release it.
   */
  lock(): () => void;

  /**
   * How many milliseconds ago another thread or process took the lock, or `undefined` if none seems to have it. A reader
   * that finds no database goes by this, to wait for one that is being created.
   */
  lockAge?: (() => number | undefined) | undefined;

  /**
   * Gives a handle that is opened with `shared: true` its place among the others. It carries none of the files' bytes, so
   * a wrapper passes it on as it is. Without it, only the handles on this very object share, and together hold `lock`.
   */
  share?: (() => Seat) | undefined;

  /**
   * Has `listener` called soon after any process has written to the files, until the returned function is called. Without
   * it, or if it returns nothing, `changes` looks every few milliseconds.
   */
  onChange?: ((listener: () => void) => (() => void) | undefined) | undefined;

  /** @internal */
  readonly observer?: Observer | undefined;
}
