import { AulidError, type Rule } from '@aulid/pager';

export const LOG_SUFFIX = '-wal';
export const IMPORT_SUFFIX = '-import';

export const FILE_NAME: Rule = {
  accepts: (name) =>
    typeof name === 'string' &&
    name.split('/').every((part) => !/^\.{0,2}$|[\\\0]|\p{Surrogate}/u.test(part)) &&
    ![LOG_SUFFIX, IMPORT_SUFFIX].some((suffix) => name.endsWith(suffix)),
  expected: `a relative path, such as 'notes.aulid', that does not end in ${LOG_SUFFIX} or ${IMPORT_SUFFIX}`,
};

/** A name in the origin's private file system. */
export class PrivateFile {
  readonly #folder: FileSystemDirectoryHandle;
  readonly #name: string;

  /** Creates the folders on the way. */
  static async at(path: string): Promise<PrivateFile> {
    const parts = path.split('/');
    let folder = await rootFolder(path);
    for (const part of parts.slice(0, -1)) folder = await folder.getDirectoryHandle(part, { create: true });
    return new PrivateFile(folder, parts[parts.length - 1]);
  }

  private constructor(folder: FileSystemDirectoryHandle, name: string) {
    this.#folder = folder;
    this.#name = name;
  }

  withSuffix(suffix: string): PrivateFile {
    return new PrivateFile(this.#folder, this.#name + suffix);
  }

  exists(): Promise<boolean> {
    return succeedsUnless(['NotFoundError'], this.#folder.getFileHandle(this.#name));
  }

  /** Creates the file if need be. No other worker can open it until the handle is closed. */
  async open(): Promise<FileSystemSyncAccessHandle> {
    return (await this.#folder.getFileHandle(this.#name, { create: true })).createSyncAccessHandle();
  }

  /** Leaves a file that another worker has opened meanwhile. */
  async remove(): Promise<void> {
    await succeedsUnless(['NotFoundError', ...HELD], this.#folder.removeEntry(this.#name));
  }
}

/** How browsers refuse a file that has an access handle. The second is Safari's. */
export const HELD = ['NoModificationAllowedError', 'InvalidStateError'];

async function succeedsUnless(names: string[], request: Promise<unknown>): Promise<boolean> {
  try {
    await request;
    return true;
  } catch (error) {
    if (names.includes((error as Error).name)) return false;
    throw error;
  }
}

export function requireWorker(caller: string): void {
  if ('DedicatedWorkerGlobalScope' in globalThis) return;
  throw new AulidError(
    'MISUSE',
    `${caller} works only in a dedicated worker, and not on the main thread of a page: browsers give synchronous files to no other.`,
  );
}

export function requireSecureContext(caller: string): void {
  if (globalThis.isSecureContext) return;
  throw new AulidError('MISUSE', `${caller} needs a secure context: a page from https or from localhost.`);
}

async function rootFolder(path: string): Promise<FileSystemDirectoryHandle> {
  try {
    return await navigator.storage.getDirectory();
  } catch (cause) {
    throw new AulidError(
      'IO',
      `Could not open ${path}: the browser gives this site no private file system, as in a private window or where site data is blocked. memoryBackend() works there.`,
      { cause },
    );
  }
}
