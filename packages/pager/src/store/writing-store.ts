import { emptySuperblock } from '../format/commit-record.ts';
import type { DataFile } from '../format/data-file.ts';
import { AulidError } from '../support/errors.ts';
import type { CommittedPageLookup } from '../commit/journal.ts';
import type { SafeLogger } from '../support/logger.ts';
import { runAll } from '../io/page-file.ts';
import type { PageLedger } from '../space/page-ledger.ts';
import type { Frame } from '../format/page.ts';
import type { Pages } from '../transaction/pages.ts';
import type { Savepoint } from '../transaction/savepoint.ts';
import { checkPages, closedError, notWithinTransaction, runSynchronously } from './store-support.ts';
import type { PendingCommit, PostponedWrites, Store } from './store.ts';
import { Workspace } from '../transaction/workspace.ts';
import { Committer, type CommitSettings } from '../commit/committer.ts';
import { SharedCommits } from './shared-commits.ts';
import type { WriterFiles } from './writer-files.ts';

/** Without a log, a transaction can be rolled back while the pages that it changed fit in this. */
const MAX_UNLOGGED_UNDO_BYTES = 64 * 1024 * 1024;
const REWRITE_POOL_PAGES = 64;

/** The one store of a file that may write to it. */
export class WritingStore implements Store {
  readonly pages: Workspace;
  readonly schema: string;
  readonly logger: SafeLogger | undefined;
  readonly refreshes = 0;
  readonly isReadOnly = false;
  readonly #data: DataFile;
  readonly #committer: Committer;
  readonly #files: WriterFiles;
  readonly #findCommitted: CommittedPageLookup = (number) => this.pages.findCommitted(number);
  readonly #shared: SharedCommits;
  readonly #checkpoint = (): void => {
    this.#shared.flush();
    this.#committer.checkpoint(this.#findCommitted);
  };
  #postponed: PostponedWrites | undefined;
  /** Set while the pages are half changed, until the transaction that holds the changes has rolled back. */
  #abortedBy: { error: unknown } | undefined;
  /** Set for good once the store is closed, or holds changes that cannot be undone. */
  #end: 'closed' | AulidError | undefined;

  constructor(data: DataFile, poolPages: number, settings: CommitSettings, files: WriterFiles) {
    this.#data = data;
    this.#files = files;
    this.#committer = new Committer(data, settings);
    this.schema = data.header.schema;
    this.logger = settings.logger;
    this.pages = new Workspace(this.#committer, data.header, poolPages, settings.logger);
    this.#shared = new SharedCommits(this.#committer, {
      isChanged: () => this.pages.isChanged,
      commit: () => this.#commitShared(),
      rollBack: (error) => this.#rollBack(error, undefined),
      closedError: () => closedError(data),
      findCommitted: this.#findCommitted,
    });
  }

  get pendingCommit(): PendingCommit | undefined {
    return this.#shared.gathering;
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
    this.assertUsable();
    if (!this.#isInTransaction()) return this.#outermost(() => this.pages.operate(action), false);
    const { edits } = this.pages;
    try {
      const result = this.pages.operate(action);
      this.pages.release();
      return result;
    } catch (error) {
      if (this.pages.edits !== edits) this.#abortedBy ??= { error };
      throw error;
    }
  }

  transaction<T>(action: () => T): T {
    this.assertUsable();
    const run = (): T => runSynchronously(action);
    if (this.#isInTransaction()) return this.#nested(run);
    return this.#outermost(run, true);
  }

  async transactionAsync<T>(action: () => T): Promise<T> {
    this.#assertIdle('transactionAsync');
    const [result, durable] = this.#holdingLog(() => this.#joinShared(() => runSynchronously(action)));
    await durable;
    return result;
  }

  acceptPostponed(writes: PostponedWrites): boolean {
    this.#postponed = writes;
    return this.#committer.keepsCommitted;
  }

  rewrite(build: (previous: Pages) => void): void {
    this.#assertIdle('compact');
    this.#holdingLog(() => this.#rewrite(build));
  }

  #rewrite(build: (previous: Pages) => void): void {
    this.#shared.flush();
    this.#files.beforeWrite(this.#checkpoint);
    const committer = this.#committer;
    committer.beginLogging();
    const source = {
      committed: committer.committed,
      read: (number: number, into: Frame) => committer.readCommitted(number, into),
    };
    const previous = new Workspace(source, this.#data.header, REWRITE_POOL_PAGES, this.logger);
    previous.validateLike(this.pages);
    runAll(
      () =>
        this.write(() => {
          this.pages.pool.dropWhere(() => true);
          this.pages.adopt(emptySuperblock(this.pages.version));
          build(previous);
        }),
      // At once, as pages past the new end may bypass the log only when no older commit can come back.
      () => {
        committer.checkpoint(this.#findCommitted);
        committer.endLogging();
      },
    );
  }

  check(claimPages: (ledger: PageLedger) => void): void {
    this.read(() => checkPages(this.pages, claimPages).assertComplete());
    this.#data.checkCopies(() => this.#committer.hasFailed);
  }

  checkSome(claimPages: (ledger: PageLedger) => void): void {
    this.read(() => checkPages(this.pages, claimPages));
  }

  /** Every operation comes by here, so the usual case is kept short enough to be inlined. */
  assertUsable(): void {
    if (this.#end !== undefined || this.#abortedBy !== undefined || this.#committer.hasFailed)
      this.#assertUsableAfterFailure();
  }

  #assertUsableAfterFailure(): void {
    if (this.#end !== undefined) throw this.#end === 'closed' ? closedError(this.#data) : this.#end;
    // A spill that failed has taken pages of the open transaction with it.
    if (this.#isInTransaction()) {
      if (this.#abortedBy !== undefined) throw this.#abortedBy.error;
      this.#committer.assertWritable();
    } else if (this.pendingCommit !== undefined && this.#committer.hasFailed) {
      this.#shared.abort(this.#committer.failure);
      this.assertUsable();
    }
  }

  sync(): void {
    this.#assertIdle('sync');
    this.#holdingLog(() => {
      this.#files.beforeSync(this.#checkpoint);
      this.#shared.flush();
      this.#committer.sync();
      // No other checkpoint follows the commit that `flush` has made.
      this.#committer.checkpointIfDue(this.#findCommitted);
    });
  }

  checkpoint(): void {
    this.#assertIdle('checkpoint');
    this.#holdingLog(() => {
      this.#files.beforeSync(this.#checkpoint);
      this.#checkpoint();
    });
  }

  refresh(): void {
    this.assertUsable();
  }

  close(): void {
    if (this.#end === 'closed') return;
    if (this.#isInTransaction()) throw notWithinTransaction('close');
    this.#holdingLog(() => this.#close());
  }

  #close(): void {
    this.#shared.flush();
    const isSound = this.#end === undefined;
    this.#end = 'closed';
    runAll(
      () =>
        this.#files.close((mayCheckpoint) =>
          this.#committer.close(this.#findCommitted, isSound && mayCheckpoint),
        ),
      () => this.pages.close(),
    );
  }

  #beforeWrite(): void {
    this.#committer.assertWritable();
    this.#files.beforeWrite(this.#checkpoint);
  }

  /** A logger that used the store during a write would meet half-changed pages, and overwrite the write's arguments. */
  #holdingLog<T>(write: () => T): T {
    return this.logger === undefined ? write() : this.logger.holdDuring(write);
  }

  /** A write or a transaction that commits before it returns. The callers who wait for a sync come first. */
  #outermost<T>(action: () => T, isTransaction: boolean): T {
    return this.#holdingLog(() => {
      this.#shared.flush();
      this.#committer.finishSync();
      this.#beforeWrite();
      const result = this.#change(action, isTransaction, true);
      this.#committer.checkpointIfDue(this.#findCommitted);
      this.pages.release();
      return result;
    });
  }

  #joinShared<T>(action: () => T): [result: T, durable: Promise<void>] {
    this.#beforeWrite();
    const start = performance.now();
    const result = this.pages.isChanged ? this.#besideOthers(action) : this.#change(action, true, false);
    return [result, this.#shared.join(performance.now() - start)];
  }

  /** Runs `action` on unchanged pages, and goes back to the last commit if it throws. */
  #change<T>(action: () => T, isTransaction: boolean, commits: boolean): T {
    const { pages } = this;
    // A writer without a log can roll back only by what it keeps in memory.
    const keepsUndo = isTransaction && !this.#committer.keepsCommitted;
    const undo = keepsUndo ? pages.beginSavepoint(MAX_UNLOGGED_UNDO_BYTES / pages.pageSize) : undefined;
    pages.isWritable = true;
    try {
      const result = action();
      this.assertUsable();
      if (commits) this.#commit(false);
      else pages.release();
      return result;
    } catch (error) {
      throw this.#rollBack(error, undo);
    } finally {
      this.#endChange();
    }
  }

  /** Runs `action` within the transaction that other callers of `transactionAsync` have left open. */
  #besideOthers<T>(action: () => T): T {
    this.pages.isWritable = true;
    try {
      return this.#nested(action);
    } catch (error) {
      if (this.#abortedBy !== undefined) this.#shared.abort(this.#committer.failure ?? this.#abortedBy.error);
      throw error;
    } finally {
      this.#endChange();
    }
  }

  #endChange(): void {
    this.pages.isWritable = false;
    this.pages.savepoint = undefined;
    this.#abortedBy = undefined;
  }

  #nested<T>(action: () => T): T {
    const savepoint = this.pages.beginSavepoint(Infinity);
    try {
      const result = action();
      this.assertUsable();
      this.pages.endSavepoint(savepoint);
      this.pages.release();
      return result;
    } catch (error) {
      this.#abortedBy = { error };
      if (this.#tryRollBackTo(savepoint)) this.#abortedBy = undefined;
      throw error;
    }
  }

  #commit(syncsLater: boolean): void {
    if (this.pages.isChanged) this.pages.commitWith((changes) => this.#committer.commit(changes, syncsLater));
  }

  #commitShared(): void {
    // The pages may hold half of a transaction that could not be undone.
    if (this.#end instanceof AulidError) throw this.#end;
    this.pages.isWritable = true;
    try {
      this.#files.beforeSharedCommit();
      this.#postponed?.write();
      this.#commit(true);
    } catch (error) {
      throw this.#rollBack(error, undefined);
    } finally {
      this.#endChange();
    }
    this.pages.release();
  }

  /** Goes back to the last commit, and returns the error to throw. */
  #rollBack(error: unknown, undo: Savepoint | undefined): unknown {
    this.#postponed?.forget();
    if (this.#committer.canDiscard()) {
      this.#committer.discard();
      this.pages.discardChanges();
      this.#committer.checkpointIfDue(this.#findCommitted);
      return error;
    }
    if (undo !== undefined && this.#tryRollBackTo(undo, () => this.#commit(false))) return error;
    this.#end = new AulidError(
      'UNCLEAN',
      `A write to ${this.#data.backend.name} failed after it had outgrown memory or reached the disk, and ` +
        "durability 'off' has no log to roll it back by. The file is refused from now on.",
      { cause: error },
    );
    return this.#committer.hasFailed ? error : this.#end;
  }

  /** A failure here gives way to the error that caused the rollback, and aborts any transaction around it. */
  #tryRollBackTo(savepoint: Savepoint, afterwards?: () => void): boolean {
    if (this.#committer.hasFailed || !savepoint.complete || this.pages.savepoint !== savepoint) return false;
    try {
      this.pages.rollBackTo(savepoint);
      afterwards?.();
      return true;
    } catch (error) {
      this.#abortedBy = { error };
      // The savepoints around this one no longer describe the pages.
      this.pages.savepoint = undefined;
      return false;
    }
  }

  #isInTransaction(): boolean {
    return this.pages.isWritable;
  }

  #assertIdle(method: string): void {
    this.assertUsable();
    if (this.#isInTransaction()) throw notWithinTransaction(method);
  }
}
