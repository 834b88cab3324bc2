import { AulidError, type FileRole, type OpenMode, type Pager } from '@aulid/pager';
import { AccessPager } from './access-pager.ts';
import { empty, finishImport, importFile } from './import-file.ts';
import { HELD, IMPORT_SUFFIX, LOG_SUFFIX, PrivateFile } from './private-file.ts';

const RETRY_MILLISECONDS = 25;

/**
 * The data file and the log of one database, while this worker holds them.
 *
 * A backend must create and remove files synchronously, and a browser does neither. So both files are opened first and
 * stay open. To remove one is to empty it, and one that is found empty counts as missing.
 */
export class HeldFiles {
  /** The pagers that are open. */
  users = 0;
  /** False until the first pager has been opened. */
  wasUsed = false;
  readonly #file: PrivateFile;
  readonly #handles: Record<FileRole, FileSystemSyncAccessHandle>;
  readonly #pagers: Record<FileRole, AccessPager>;
  /** Files that exist even while they are empty. */
  readonly #created = new Set<FileRole>();

  /** While another worker holds the files, calls `onHeld` and tries again, for up to `timeout` milliseconds. */
  static async take(name: string, timeout: number, onHeld: () => void): Promise<HeldFiles> {
    const file = await PrivateFile.at(name);
    const deadline = performance.now() + timeout;
    for (;;) {
      try {
        return await HeldFiles.#open(file);
      } catch (cause) {
        // A file that another worker has just deleted is not found.
        if (![...HELD, 'NotFoundError'].includes((cause as Error).name)) throw cause;
        onHeld();
        if (performance.now() >= deadline) throw heldElsewhere(name, cause);
        await new Promise((resolve) => setTimeout(resolve, RETRY_MILLISECONDS));
      }
    }
  }

  /** The data file comes first, so that two workers never hold one file each. */
  static async #open(file: PrivateFile): Promise<HeldFiles> {
    const data = await file.open();
    let log;
    try {
      log = await file.withSuffix(LOG_SUFFIX).open();
      const files = new HeldFiles(file, { data, log });
      await finishImport(file.withSuffix(IMPORT_SUFFIX), files.#pagers);
      // A deletion was interrupted.
      if (data.getSize() === 0 && log.getSize() > 0) files.remove('log');
      return files;
    } catch (error) {
      log?.close();
      data.close();
      throw error;
    }
  }

  private constructor(file: PrivateFile, handles: Record<FileRole, FileSystemSyncAccessHandle>) {
    this.#file = file;
    this.#handles = handles;
    this.#pagers = { data: new AccessPager(handles.data), log: new AccessPager(handles.log) };
  }

  open(role: FileRole, mode: OpenMode): Pager | undefined {
    const handle = this.#handles[role];
    if (mode !== 'create' && !this.#created.has(role) && handle.getSize() === 0) return undefined;
    this.#created.add(role);
    this.users++;
    this.wasUsed = true;
    return new AccessPager(handle, mode !== 'read', () => this.users--);
  }

  remove(role: FileRole): void {
    empty(this.#pagers[role]);
    this.#created.delete(role);
  }

  import(source: Blob): Promise<void> {
    this.#created.clear();
    return importFile(source, this.#file.withSuffix(IMPORT_SUFFIX), this.#pagers);
  }

  /** Closes the files too. The data file is emptied first, which is the moment of the deletion. */
  async delete(): Promise<void> {
    this.remove('data');
    this.remove('log');
    this.#handles.log.close();
    await this.#file.withSuffix(LOG_SUFFIX).remove();
    this.#handles.data.close();
    await this.#file.remove();
  }

  close(): void {
    this.#handles.log.close();
    this.#handles.data.close();
  }
}

function heldElsewhere(name: string, cause: unknown): AulidError {
  return new AulidError(
    'LOCKED',
    `${name} is open in another tab or worker. Close it there, or share it with serve() and connect().`,
    { cause },
  );
}
