import { isSameCommit, type CommitRecord } from '../format/commit-record.ts';
import type { DataFile } from '../format/data-file.ts';
import { withPageFile } from '../io/page-file.ts';
import { AulidError, hasCode } from '../support/errors.ts';
import type { Logger } from '../support/logger.ts';
import type { PageLedger } from '../space/page-ledger.ts';
import { Snapshot } from '../log/snapshot.ts';
import { checkPages, closedError, notWithinTransaction, runSynchronously } from './store-support.ts';
import type { Store } from './store.ts';
import { Workspace } from '../transaction/workspace.ts';

/** How often an operation is begun again before a writer is taken to be too quick for it. */
const MAX_ATTEMPTS = 20;

/** A read-only store. It takes no lock and writes nothing. */
export class ReadingStore implements Store {
  readonly pages: Workspace;
  readonly schema: string;
  readonly logger: Logger | undefined;
  refreshes = 0;
  readonly isReadOnly = true;
  readonly #snapshot: Snapshot;
  /** The commit that the pool's pages belong to. */
  #commit: CommitRecord;
  #inTransaction = false;
  #closed = false;

  constructor(data: DataFile, poolPages: number, logger: Logger | undefined) {
    this.#snapshot = new Snapshot(data);
    this.#commit = this.#snapshot.committed;
    this.schema = data.header.schema;
    this.logger = logger;
    this.pages = new Workspace(this.#snapshot, data.header, poolPages, logger);
  }

  read<T>(action: () => T): T {
    this.assertUsable();
    for (let attempt = 1; ; attempt++) {
      try {
        return action();
      } catch (error) {
        if (!hasCode(error, 'SNAPSHOT_EXPIRED') || this.#inTransaction || attempt === MAX_ATTEMPTS)
          throw error;
        this.refresh();
      } finally {
        this.pages.release();
      }
    }
  }

  transaction<T>(action: () => T): T {
    const outer = this.#inTransaction;
    if (!outer) this.refresh();
    this.#inTransaction = true;
    try {
      return runSynchronously(action);
    } finally {
      this.#inTransaction = outer;
      this.pages.release();
    }
  }

  async transactionAsync<T>(action: () => T): Promise<T> {
    return this.transaction(action);
  }

  write(): never {
    this.assertUsable();
    throw new AulidError('READ_ONLY', `${this.#snapshot.data.backend.name} was opened with readOnly.`);
  }

  rewrite(): never {
    this.write();
  }

  check(claimPages: (ledger: PageLedger) => void): void {
    this.read(() => {
      const { data } = this.#snapshot;
      checkPages(this.pages, claimPages).assertComplete();
      data.checkCopies(() => withPageFile(data.backend, 'log', () => true) ?? false);
    });
  }

  checkSome(claimPages: (ledger: PageLedger) => void): void {
    this.read(() => checkPages(this.pages, claimPages));
  }

  assertUsable(): void {
    if (this.#closed) throw closedError(this.#snapshot.data);
  }

  sync(): void {
    this.assertUsable();
  }

  checkpoint(): void {
    this.assertUsable();
  }

  refresh(): void {
    this.assertUsable();
    if (this.#inTransaction) throw notWithinTransaction('refresh');
    try {
      this.#snapshot.refresh();
    } finally {
      this.#followSnapshot();
    }
  }

  close(): void {
    if (this.#closed) return;
    this.#closed = true;
    this.pages.close();
    this.#snapshot.close();
  }

  #followSnapshot(): void {
    const { committed } = this.#snapshot;
    if (isSameCommit(committed, this.#commit)) return;
    this.#commit = committed;
    this.pages.pool.dropWhere(() => true);
    this.pages.adopt(committed);
    this.refreshes++;
  }
}
