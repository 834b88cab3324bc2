import { emptySuperblock } from '../format/commit-record.ts';
import type { DataFile } from '../format/data-file.ts';
import { AulidError } from '../support/errors.ts';
import type { CleanPageLookup } from '../commit/journal.ts';
import type { Logger } from '../support/logger.ts';
import { runAll } from '../io/page-file.ts';
import type { PageLedger } from '../space/page-ledger.ts';
import type { Frame } from '../format/page.ts';
import type { Pages } from '../transaction/pages.ts';
import type { Savepoint } from '../transaction/savepoint.ts';
import { checkPages, closedError, notWithinTransaction, runSynchronously } from './store-support.ts';
import type { Store } from './store.ts';
import { Workspace } from '../transaction/workspace.ts';
import { Committer, type CommitSettings } from '../commit/committer.ts';
import type { WriterFiles } from './writer-files.ts';

/** Without a log, a transaction can be rolled back while the pages that it changed fit in this. */
const MAX_UNLOGGED_UNDO_BYTES = 64 * 1024 * 1024;
const REWRITE_POOL_PAGES = 64;

/** The one store of a file that may write to it. */
export class WritingStore implements Store {
  readonly pages: Workspace;
  readonly schema: string;
  readonly logger: Logger | undefined;
  readonly refreshes = 0;
  readonly isReadOnly = false;
  readonly #data: DataFile;
  readonly #committer: Committer;
  readonly #files: WriterFiles;
  readonly #findClean: CleanPageLookup = (number) => this.pages.pool.peek(number);
  readonly #checkpoint = (): void => this.#committer.checkpoint(this.#findClean);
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
  }

  read<T>(action: () => T): T {
    this.assertUsable();
    try {
      return action();
    } finally {
      this.pages.release();
    }
  }

  write<T>(action: () => T): T {
    this.assertUsable();
    if (!this.#isInTransaction()) return this.#outermost(action, undefined);
    const { edits } = this.pages;
    try {
      const result = action();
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
    if (this.#committer.keepsCommitted) return this.#outermost(run, undefined);
    this.#committer.assertWritable();
    return this.#outermost(run, this.pages.beginSavepoint(MAX_UNLOGGED_UNDO_BYTES / this.pages.pageSize));
  }

  rewrite(build: (previous: Pages) => void): void {
    this.#assertIdle('compact');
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
          this.pages.adopt(emptySuperblock());
          build(previous);
        }),
      // At once, as pages past the new end may bypass the log only when no older commit can come back.
      () => {
        committer.checkpoint(this.#findClean);
        committer.endLogging();
      },
    );
  }

  check(claimPages: (ledger: PageLedger) => void): void {
    this.read(() => checkPages(this.pages, claimPages).assertComplete());
  }

  checkSome(claimPages: (ledger: PageLedger) => void): void {
    this.read(() => checkPages(this.pages, claimPages));
  }

  assertUsable(): void {
    if (this.#end !== undefined) throw this.#end === 'closed' ? closedError(this.#data) : this.#end;
    if (!this.#isInTransaction()) return;
    if (this.#abortedBy !== undefined) throw this.#abortedBy.error;
    // A spill that failed has taken pages of the transaction with it.
    this.#committer.assertWritable();
  }

  sync(): void {
    this.#assertIdle('sync');
    this.#files.beforeSync(this.#checkpoint);
    this.#committer.sync();
  }

  refresh(): void {
    this.assertUsable();
  }

  close(): void {
    if (this.#end === 'closed') return;
    if (this.#isInTransaction()) throw notWithinTransaction('close');
    const isSound = this.#end === undefined;
    this.#end = 'closed';
    this.pages.clock++;
    this.#files.close((mayCheckpoint) => this.#committer.close(this.#findClean, isSound && mayCheckpoint));
  }

  /** `undo` is what a writer without a log rolls back by. */
  #outermost<T>(action: () => T, undo: Savepoint | undefined): T {
    this.#committer.assertWritable();
    this.#files.beforeWrite(this.#checkpoint);
    this.pages.sink = this.#committer;
    let result: T;
    try {
      result = action();
      this.assertUsable();
      this.#commit();
    } catch (error) {
      throw this.#rollBack(error, undo);
    } finally {
      this.pages.sink = undefined;
      this.pages.savepoint = undefined;
      this.#abortedBy = undefined;
    }
    this.#committer.checkpointIfDue(this.#findClean);
    this.pages.release();
    return result;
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

  #commit(): void {
    if (this.pages.isChanged)
      this.pages.commitWith((frames, superblock) => this.#committer.commit(frames, superblock));
  }

  /** Goes back to the last commit, and returns the error to throw. */
  #rollBack(error: unknown, undo: Savepoint | undefined): unknown {
    if (this.#committer.canDiscard()) {
      this.#committer.discard();
      this.pages.discardChanges();
      this.#committer.checkpointIfDue(this.#findClean);
      return error;
    }
    if (undo !== undefined && this.#tryRollBackTo(undo, () => this.#commit())) return error;
    this.#end = new AulidError(
      'UNCLEAN',
      `A write to ${this.#data.backend.name} failed after it had outgrown memory or reached the disk, and ` +
        "durability 'off' has no log to roll it back by. The file is refused from now on.",
      { cause: error },
    );
    return this.#committer.hasFailed ? error : this.#end;
  }

  /** A failure here gives way to the error that caused the rollback, and dooms any transaction around it. */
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
    return this.pages.sink !== undefined;
  }

  #assertIdle(method: string): void {
    this.assertUsable();
    if (this.#isInTransaction()) throw notWithinTransaction(method);
  }
}
