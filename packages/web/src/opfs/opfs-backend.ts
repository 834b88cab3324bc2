import { memoryBackend, withFile } from '@aulid/backends/portable';
import { openDatabase } from '@aulid/database';
import {
  AulidError,
  checkOptions,
  checkValue,
  ioError,
  STORE_RULES,
  type Backend,
  type FileRole,
  type OpenMode,
  type Pager,
  type Rule,
} from '@aulid/pager';
import { withQuotaCode } from './access-pager.ts';
import { HeldFiles } from './held-files.ts';
import { blobOf } from './import-file.ts';
import { FILE_NAME, requireSecureContext, requireWorker } from './private-file.ts';

export interface OpfsOptions {
  /** How many milliseconds to wait for another tab or worker to let go. The default, 3,000, outlasts a reload. */
  lockTimeout?: number | undefined;
}

/** What can be done to a database as a whole. */
export interface WholeDatabase {
  /** The latest commit, as the file that a server would have. */
  export(): Promise<Blob>;
  /** Checks the file, and replaces the database by it, all or nothing. That takes room for a second copy. */
  import(file: Blob): Promise<void>;
  delete(): Promise<void>;
}

/** Close the database before `import`, `delete` and `close`. */
export interface OpfsBackend extends Backend, WholeDatabase {
  /** Lets go of the files at once. Without this, they go to the first tab that asks once the database is closed. */
  close(): void;
}

/** Chrome gives the worker of a closed page two seconds to end. */
const LOCK_MILLISECONDS = 3000;

const BLOB: Rule = { accepts: (value) => value instanceof Blob, expected: 'a Blob or a File' };

/** A file can be opened only once, so all callers in a worker share one backend. */
const backends = new Map<string, PrivateBackend>();

/** A database in the origin's private file system. Call this in a dedicated worker. */
export async function opfsBackend(name: string, options: OpfsOptions = {}): Promise<OpfsBackend> {
  checkValue('The name of a database', name, FILE_NAME);
  checkOptions('opfsBackend', options, { lockTimeout: STORE_RULES.lockTimeout });
  requireWorker('opfsBackend');
  requireSecureContext('opfsBackend');
  const backend = backends.get(name) ?? new PrivateBackend(name);
  backends.set(name, backend);
  await backend.take(options.lockTimeout ?? LOCK_MILLISECONDS);
  return backend;
}

class PrivateBackend implements OpfsBackend {
  readonly name: string;
  #files: HeldFiles | undefined;
  #lockHolder: symbol | undefined;
  /** On this, a worker that finds the files held asks for them. */
  readonly #requests: BroadcastChannel;
  /** The asynchronous operations run one at a time. */
  #lastOperation: Promise<unknown> = Promise.resolve();
  #isOperating = false;
  #isReplacing = false;

  constructor(name: string) {
    this.name = name;
    this.#requests = new BroadcastChannel(`aulid:files:${name}`);
    this.#requests.onmessage = () => {
      if (this.#files?.wasUsed && !this.#isInUse && !this.#isOperating) this.close();
    };
  }

  open(role: FileRole, mode: OpenMode): Pager | undefined {
    return this.#held.open(role, mode);
  }

  remove(role: FileRole): void {
    this.#held.remove(role);
  }

  lock(): () => void {
    if (this.#lockHolder !== undefined) {
      throw new AulidError(
        'LOCKED',
        `${this.name} already has a writer in this worker. Close it first, or open with readOnly: true.`,
      );
    }
    const holder = (this.#lockHolder = Symbol());
    return () => {
      if (this.#lockHolder === holder) this.#lockHolder = undefined;
    };
  }

  /** No other thread can write to the files, so `changes` need not look for its commits. */
  onChange(): () => void {
    return () => {};
  }

  take(timeout: number): Promise<void> {
    return this.#operate('open', timeout, async (files) => void (files.wasUsed = false));
  }

  export(): Promise<Blob> {
    return this.#operate('export', LOCK_MILLISECONDS, async () => {
      // A closed file is given as it is, so that a damaged one can be salvaged elsewhere.
      const isClosed = this.#lockHolder === undefined && !withFile(this, 'log', 'read', () => true);
      const blob = withFile(isClosed ? this : await copyOf(this), 'data', 'read', blobOf);
      if (blob === undefined) throw new AulidError('NOT_FOUND', `${this.name} does not exist.`);
      return blob;
    });
  }

  async import(file: Blob): Promise<void> {
    checkValue('The file to import', file, BLOB);
    return this.#replace('import', (files) => files.import(file));
  }

  delete(): Promise<void> {
    return this.#replace('delete', (files) => {
      this.#files = undefined;
      return files.delete().finally(() => files.close());
    });
  }

  close(): void {
    this.#requireUnused('close');
    this.#files?.close();
    this.#files = undefined;
  }

  get #held(): HeldFiles {
    if (this.#isReplacing) throw new AulidError('LOCKED', `${this.name} is being imported or deleted.`);
    if (this.#files !== undefined) return this.#files;
    throw new AulidError(
      'CLOSED',
      `${this.name} was closed, deleted or given to another tab. Call opfsBackend again.`,
    );
  }

  get #isInUse(): boolean {
    return this.#lockHolder !== undefined || (this.#files?.users ?? 0) > 0;
  }

  #requireUnused(action: string): void {
    if (!this.#isInUse) return;
    throw new AulidError('LOCKED', `Could not ${action} ${this.name}: close the database on it first.`);
  }

  #replace(action: string, work: (files: HeldFiles) => Promise<void>): Promise<void> {
    return this.#operate(action, LOCK_MILLISECONDS, async (files) => {
      this.#requireUnused(action);
      this.#isReplacing = true;
      try {
        await work(files);
      } catch (error) {
        // Taking the files again finishes a copy that is half done.
        this.close();
        await this.#takeFiles(LOCK_MILLISECONDS).catch(() => {});
        throw error;
      } finally {
        this.#isReplacing = false;
      }
    });
  }

  #operate<T>(action: string, timeout: number, work: (files: HeldFiles) => Promise<T>): Promise<T> {
    const operation = this.#lastOperation.then(async () => {
      this.#isOperating = true;
      try {
        return await work(await this.#takeFiles(timeout));
      } catch (cause) {
        throw ioError(`${action} ${this.name}`, withQuotaCode(cause));
      } finally {
        this.#isOperating = false;
      }
    });
    this.#lastOperation = operation.catch(() => {});
    return operation;
  }

  async #takeFiles(timeout: number): Promise<HeldFiles> {
    return (this.#files ??= await HeldFiles.take(this.name, timeout, () => this.#requests.postMessage(null)));
  }
}

async function copyOf(backend: Backend): Promise<Backend> {
  const copy = memoryBackend();
  const reader = openDatabase(backend, { readOnly: true });
  try {
    await reader.backup(copy);
    return copy;
  } finally {
    reader.close();
  }
}
