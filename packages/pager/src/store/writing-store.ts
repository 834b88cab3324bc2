import type { Journal } from '../commit/journal.ts';
import { beginLogging, endLogging, resumeJournal } from '../commit/open-journal.ts';
import { runAll } from '../io/page-file.ts';
import type { PageLedger } from '../space/page-ledger.ts';
import { AulidError } from '../support/errors.ts';
import { holdingRecords, type SafeLogger } from '../support/logger.ts';
import type { Pages } from '../transaction/pages.ts';
import { Transaction, type ChangeKind, type QueuedPuts } from '../transaction/transaction.ts';
import type { Workspace } from '../transaction/workspace.ts';
import { GroupCommit } from './group-commit.ts';
import { ReadingStore } from './reading-store.ts';
import {
  checkPages,
  closedError,
  notWithinTransaction,
  rebuildPages,
  runSynchronously,
} from './store-support.ts';
import type { PendingCommit, Store } from './store.ts';
import type { WriterFiles } from './writer-files.ts';

/** The one store of a file that may write to it. To follow a write, start at `#change`. */
export class WritingStore implements Store {
  readonly pages: Workspace;
  readonly schema: string;
  readonly logger: SafeLogger | undefined;
  readonly refreshes = 0;
  readonly isReadOnly = false;
  openTransaction: Transaction | undefined;
  readonly #name: string;
  readonly #files: WriterFiles;
  readonly #queued: QueuedPuts = { bytes: 0, rolledBack: new Set() };
  #journal!: Journal;
  /** Made by the first `transactionAsync`. */
  #groups: GroupCommit | undefined;
  #keepsLog = false;
  /** Set for good once the store is closed, or holds changes that cannot be undone. */
  #end: 'closed' | AulidError | undefined;

  constructor(pages: Workspace, journal: Journal, files: WriterFiles) {
    this.pages = pages;
    this.schema = journal.view.data.header.schema;
    this.logger = journal.settings.logger;
    this.#name = journal.view.data.backend.name;
    this.#files = files;
    this.#useJournal(journal);
  }

  get pendingCommit(): PendingCommit | undefined {
    return this.#groups?.gathering;
  }

  read<T>(action: () => T): T {
    this.assertUsable();
    try {
      return this.pages.operate(action);
    } finally {
      this.pages.release();
    }
  }

  write<T>(action: () => T): T {
    return this.#change(action, 'operation');
  }

  transaction<T>(action: () => T): T {
    return this.#change(() => runSynchronously(action), 'callback');
  }

  async transactionAsync<T>(action: () => T): Promise<T> {
    const [result, durable] = this.#whileIdle('transactionAsync', () => {
      const groups = (this.#groups ??= this.#newGroups());
      const start = performance.now();
      return [
        this.#change(() => runSynchronously(action), 'group callback'),
        groups.join(performance.now() - start),
      ] as const;
    });
    await durable;
    return result;
  }

  rewrite(build: (previous: Pages) => void): void {
    this.#whileIdle('compact', () => {
      this.#groups?.flush();
      this.#files.beforeWrite(this.#checkpoint);
      beginLogging(this.#journal, this.#useJournal);
      runAll(
        () => this.write(() => rebuildPages(this.pages, this.logger, build)),
        // At once, as pages past the new end may bypass the log only when no older commit can come back.
        () => {
          this.#journal.checkpoint();
          if (!this.#keepsLog) endLogging(this.#journal, this.#useJournal);
        },
      );
    });
  }

  check(claimPages: (ledger: PageLedger) => void): void {
    this.read(() => {
      checkPages(this.pages, claimPages).assertComplete();
      this.#journal.view.data.checkCopies(() => this.#journal.latch.failure !== undefined);
    });
  }

  checkSome(claimPages: (ledger: PageLedger) => void): void {
    this.read(() => checkPages(this.pages, claimPages));
  }

  snapshot(): Store {
    this.#whileIdle('snapshot', () => {
      this.#files.assertInPlace();
      this.#groups?.flush();
    });
    this.keepLog();
    return ReadingStore.snapshotOf(this.#journal.view, this.pages, this.logger);
  }

  keepLog(): void {
    this.#keepsLog = true;
    if (this.#journal.hasLog) return;
    this.#whileIdle('changes', () => {
      this.#groups?.flush();
      beginLogging(this.#journal, this.#useJournal);
    });
  }

  /** Every operation comes by here, so the usual case is kept short enough to be inlined. */
  assertUsable(): void {
    if (this.#end !== undefined || this.openTransaction !== undefined) this.#assertTransactionUsable();
  }

  sync(): void {
    this.#whileIdle('sync', () => {
      this.#files.beforeSync(this.#checkpoint);
      this.#groups?.flush();
      this.#journal.sync();
      // No other checkpoint follows the commit that `flush` has made.
      this.#journal.checkpointIfDue();
    });
  }

  checkpoint(): void {
    this.#whileIdle('checkpoint', () => {
      this.#files.beforeSync(this.#checkpoint);
      this.#checkpoint();
    });
  }

  resume(): void {
    this.#whileIdle('resume', () => {
      if (this.#journal.latch.failure === undefined) return;
      this.#files.assertUndisturbed();
      resumeJournal(this.#journal, (journal) => {
        this.#useJournal(journal);
        this.pages.moveTo(journal.view.record, undefined);
      });
      if (this.#keepsLog) beginLogging(this.#journal, this.#useJournal);
    });
  }

  refresh(): void {
    this.assertUsable();
  }

  close(): void {
    if (this.#end === 'closed') return;
    if (this.openTransaction?.isRunning) throw notWithinTransaction('close');
    holdingRecords(this.logger, () => {
      this.#groups?.flush();
      const isSound = this.#end === undefined;
      this.#end = 'closed';
      runAll(
        () => this.#files.close((mayCheckpoint) => this.#journal.close(isSound && mayCheckpoint)),
        () => this.pages.close(),
        () => this.#queued.rolledBack.forEach((index) => index.discardQueuedPuts()),
      );
    });
  }

  /**
   * Runs a change in the transaction that is running, or else in a new one, which it commits. The transaction of a
   * group callback stays open for further callbacks, and `GroupCommit` commits it later.
   */
  #change<T>(action: () => T, kind: ChangeKind): T {
    this.assertUsable();
    if (this.openTransaction?.isRunning) return this.openTransaction.run(action, kind);
    return holdingRecords(this.logger, () => {
      const commits = kind !== 'group callback';
      if (commits) {
        // The callers who wait for a sync come first.
        this.#groups?.flush();
        this.#journal.finishSync();
      }
      this.#journal.latch.assertWritable();
      this.#files.beforeWrite(this.#checkpoint);
      const result = this.#runOutermost(action, kind);
      if (commits) this.#commit(false);
      return result;
    });
  }

  #runOutermost<T>(action: () => T, kind: ChangeKind): T {
    // Earlier callbacks of a group may have left their changes in the transaction.
    const holdsOthers = this.openTransaction !== undefined && this.pages.isChanged;
    const transaction = (this.openTransaction ??= new Transaction(this.pages, this.#journal, this.#queued));
    try {
      return transaction.run(action, kind);
    } catch (error) {
      // A savepoint has undone this callback alone.
      if (transaction.abortedBy === undefined) throw error;
      if (!holdsOthers) throw this.#rollBack(error);
      this.#groups?.abort(this.#journal.latch.failure?.error ?? transaction.abortedBy.error);
      throw error;
    }
  }

  /** Under `durability: 'full'` the commit is durable when this returns, unless it `syncsLater`. */
  #commit(syncsLater: boolean): void {
    try {
      if (syncsLater) this.#files.beforeGroupCommit();
      this.openTransaction?.commit(syncsLater);
    } catch (error) {
      throw this.#rollBack(error);
    }
    this.openTransaction = undefined;
    if (!syncsLater) this.#journal.checkpointIfDue();
    this.pages.release();
  }

  /** Goes back to the last commit, and returns the error to throw. */
  #rollBack(error: unknown): unknown {
    const isUndone = this.openTransaction?.rollBack() ?? true;
    this.openTransaction = undefined;
    if (isUndone) {
      this.#journal.checkpointIfDue();
      return error;
    }
    this.#end = new AulidError(
      'UNCLEAN',
      `A write to ${this.#name} failed after it had outgrown memory or reached the disk, and ` +
        "durability 'off' has no log to roll it back by. The file is refused from now on.",
      { cause: error },
    );
    return this.#journal.latch.failure === undefined ? this.#end : error;
  }

  readonly #checkpoint = (): void => {
    this.#groups?.flush();
    this.#journal.checkpoint();
  };

  readonly #useJournal = (journal: Journal): void => {
    this.pages.source = this.#journal = journal;
    journal.findCommitted = (number) => this.pages.findCommitted(number);
  };

  #newGroups(): GroupCommit {
    return new GroupCommit({
      journal: () => this.#journal,
      isChanged: () => this.pages.isChanged,
      commit: () => {
        // The pages may hold half of a transaction that could not be undone.
        if (this.#end instanceof AulidError) throw this.#end;
        this.#commit(true);
      },
      rollBack: (error) => this.#rollBack(error),
    });
  }

  #assertTransactionUsable(): void {
    if (this.#end !== undefined) throw this.#end === 'closed' ? closedError(this.#name) : this.#end;
    const { failure } = this.#journal.latch;
    if (this.openTransaction?.isRunning) return this.openTransaction.assertUsable();
    if (failure === undefined || this.pendingCommit === undefined) return;
    // The group that is gathering can no longer commit, so reads must not see its writes.
    this.#groups?.abort(failure.error);
    this.assertUsable();
  }

  /** Runs the work of a method that no transaction's callback may call. */
  #whileIdle<T>(method: string, work: () => T): T {
    this.assertUsable();
    if (this.openTransaction?.isRunning) throw notWithinTransaction(method);
    return holdingRecords(this.logger, work);
  }
}
