import { inCallersContext, startIdleTimer } from '@aulid/platform';
import type { FailureLatch } from '../commit/failure-latch.ts';
import { attempt, runAll } from '../io/page-file.ts';
import type { Notices } from '../io/seat.ts';
import type { PageLedger } from '../space/page-ledger.ts';
import type { ReadingStore } from '../store/reading-store.ts';
import { checkPages, notWithinTransaction, rebuildPages, runSynchronously } from '../store/store-support.ts';
import type { Store } from '../store/store.ts';
import { hasCode } from '../support/errors.ts';
import { holdingRecords, type SafeLogger } from '../support/logger.ts';
import type { Pages } from '../transaction/pages.ts';
import { Transaction, type ChangeKind, type QueuedPuts } from '../transaction/transaction.ts';
import type { Workspace } from '../transaction/workspace.ts';
import type { SharedFiles } from './shared-files.ts';
import type { SharedJournal } from './shared-journal.ts';
import type { SharedWriter } from './shared-writer.ts';
import type { Turns } from './turns.ts';
import { WaitingCallers, type Caller } from './waiting-callers.ts';

/** A handle that closes waits this long for a turn. Without one, it leaves the clearing up to the others. */
const CLOSE_MILLISECONDS = 1000;
/** A handle that has begun a checkpoint, and has no more commits to make, does a part of it this often. */
const IDLE_PART_MILLISECONDS = 20;

/** The stores of this thread that have looked for new commits since the code that is running began. */
const freshStores = new Set<SharedStore>();

/** A reader that takes turns at writing: see shared-writer.ts. */
export class SharedStore implements Store {
  readonly pages: Workspace;
  readonly schema: string;
  readonly logger: SafeLogger | undefined;
  readonly isReadOnly = false;
  readonly isShared = true;
  openTransaction: Transaction | undefined;
  readonly #reader: ReadingStore;
  readonly #writer: SharedWriter;
  readonly #turns: Turns;
  readonly #files: SharedFiles;
  readonly #callers: WaitingCallers;
  readonly #queued: QueuedPuts = { bytes: 0, rolledBack: new Set() };
  #isFresh = false;
  #isClosed = false;
  #cancelIdlePart: (() => void) | undefined;

  constructor(reader: ReadingStore, writer: SharedWriter, turns: Turns, files: SharedFiles) {
    this.pages = reader.pages;
    this.schema = reader.schema;
    this.logger = writer.settings.logger;
    this.#reader = reader;
    this.#writer = writer;
    this.#turns = turns;
    this.#files = files;
    this.#callers = new WaitingCallers(turns, writer, (callers, notices) => {
      if (this.#latch.failure === undefined)
        return this.#writeInTurn(notices, (journal) => this.#runGroup(journal, callers));
      turns.release();
      this.#latch.assertWritable();
    });
  }

  /** Scans go by the clock, and so come back through `read`. */
  static #endFreshness(): void {
    for (const store of freshStores) {
      store.#isFresh = false;
      store.pages.clock++;
    }
    freshStores.clear();
  }

  get refreshes(): number {
    return this.#reader.refreshes;
  }

  read<T>(action: () => T): T {
    if (this.openTransaction !== undefined) return this.#readInTransaction(action);
    if (!this.#isFresh) this.#freshen();
    return this.#reader.read(action);
  }

  write<T>(action: () => T): T {
    return this.#change(action, 'operation');
  }

  transaction<T>(action: () => T): T {
    this.runWaiting();
    return this.#change(() => runSynchronously(action), 'callback');
  }

  async transactionAsync<T>(action: () => T): Promise<T> {
    this.#assertIdle('transactionAsync');
    this.#latch.assertWritable();
    return this.#callers.add(inCallersContext(() => runSynchronously(action))) as Promise<T>;
  }

  readTransaction<T>(reads: () => T): T {
    if (this.openTransaction !== undefined) return reads();
    if (!this.#isFresh) this.#freshen();
    return this.#reader.transaction(reads);
  }

  runWaiting(): void {
    if (this.openTransaction === undefined && !this.#callers.isEmpty) this.#callers.flush();
  }

  rewrite(build: (previous: Pages) => void): void {
    this.#maintain('compact', (journal) => {
      journal.abandonCheckpoint();
      const rebuild = (): void => rebuildPages(this.pages, this.logger, build);
      runAll(
        () => this.#commitAfter(() => this.#begin(journal).run(rebuild, 'operation')),
        () => journal.checkpoint(),
      );
    });
  }

  check(claimPages: (ledger: PageLedger) => void): void {
    if (this.openTransaction !== undefined)
      return this.read(() => checkPages(this.pages, claimPages).assertComplete());
    this.#freshen();
    this.#reader.check(claimPages);
  }

  checkSome(claimPages: (ledger: PageLedger) => void): void {
    if (this.openTransaction !== undefined) return void this.read(() => checkPages(this.pages, claimPages));
    this.#freshen();
    this.#reader.checkSome(claimPages);
  }

  snapshot(): Store {
    this.#assertIdle('snapshot');
    this.runWaiting();
    return this.#reader.snapshot();
  }

  assertUsable(): void {
    this.#reader.assertUsable();
    this.openTransaction?.assertUsable();
  }

  sync(): void {
    this.#assertIdle('sync');
    this.runWaiting();
    this.#latch.assertWritable();
    this.#syncAll();
  }

  checkpoint(): void {
    this.#maintain('checkpoint', (journal) => journal.checkpoint());
  }

  resume(): void {
    this.#assertIdle('resume');
    if (this.#latch.failure === undefined) return;
    const notices = this.#turns.take();
    this.#writer.renewLatch();
    this.#inTurn(notices, () => {});
  }

  refresh(): void {
    this.assertUsable();
    if (this.openTransaction === undefined) this.#reader.refresh();
  }

  close(): void {
    if (this.#isClosed) return;
    this.#assertIdle('close');
    holdingRecords(this.logger, () => {
      this.runWaiting();
      this.#callers.finishSync(() => this.#syncAll());
      this.#isClosed = true;
      freshStores.delete(this);
      this.#cancelIdlePart?.();
      const latch = this.#latch;
      runAll(
        () => latch.failure?.isReported === false && latch.assertWritable(),
        () => latch.failure === undefined && this.#writer.unsynced !== undefined && this.#syncAll(),
        () => this.#leave(),
        () => this.#writer.close(),
        () => this.#reader.close(),
        () => this.#files.close(),
        () => this.#turns.seat.abandon(),
        () => this.#queued.rolledBack.forEach((index) => index.discardQueuedPuts()),
      );
    });
  }

  /** Runs a change in the transaction that is running, or else in a turn of its own. */
  #change<T>(action: () => T, kind: ChangeKind): T {
    this.assertUsable();
    if (this.openTransaction !== undefined) return this.openTransaction.run(action, kind);
    const writer = this.#writer;
    this.#latch.assertWritable();
    return holdingRecords(this.logger, () => {
      const result = this.#writeInTurn(this.#turns.take(), (journal) =>
        this.#begin(journal).run(action, kind),
      );
      if (writer.unsynced !== undefined && writer.settings.durability === 'full')
        writer.sync(writer.unsynced);
      return result;
    });
  }

  /** A callback that throws is undone alone. If that fails, the error ends the whole group. */
  #runGroup(journal: SharedJournal, callers: readonly Caller[]): void {
    let transaction = this.#begin(journal);
    for (const caller of callers) {
      const followsOthers = this.pages.isChanged;
      try {
        caller.result = transaction.run(caller.action, 'group callback');
      } catch (error) {
        caller.reject(error);
        if (transaction.abortedBy === undefined) continue;
        if (followsOthers || journal.latch.failure !== undefined) throw transaction.abortedBy.error;
        transaction.rollBack();
        transaction = this.#begin(journal);
      }
    }
  }

  #begin(journal: SharedJournal): Transaction {
    return (this.openTransaction = new Transaction(this.pages, journal, this.#queued));
  }

  /** Commits the transaction that `changes` begins, without a sync, or rolls it back if that throws. */
  #commitAfter<T>(changes: () => T): T {
    try {
      const result = changes();
      this.openTransaction?.commit(true);
      return result;
    } catch (error) {
      this.openTransaction?.rollBack();
      throw error;
    } finally {
      this.openTransaction = undefined;
      this.pages.release();
    }
  }

  /** The usual turn: one commit, and then a part of a checkpoint if one is due. */
  #writeInTurn<T>(notices: Readonly<Notices>, changes: (journal: SharedJournal) => T): T {
    return this.#inTurn(notices, (journal) => {
      try {
        return this.#commitAfter(() => changes(journal));
      } finally {
        this.#writer.checkpointIfDue(journal);
      }
    });
  }

  #maintain(method: string, work: (journal: SharedJournal) => void): void {
    this.#assertIdle(method);
    this.runWaiting();
    this.#latch.assertWritable();
    this.#files.distrust();
    this.#inTurn(this.#turns.take(), work);
  }

  /** For a caller that has just taken the turn. It is given back whatever happens. */
  #inTurn<T>(notices: Readonly<Notices>, work: (journal: SharedJournal) => T): T {
    return holdingRecords(this.logger, () => {
      try {
        return this.#writer.runTurn(notices, work);
      } finally {
        // A scan that has stepped within the turn must also come back through `read`.
        freshStores.add(this);
        SharedStore.#endFreshness();
        if (this.#writer.isHalfway) this.#goOnWhenIdle();
        this.#turns.release();
      }
    });
  }

  #goOnWhenIdle(): void {
    this.#cancelIdlePart?.();
    this.#cancelIdlePart = startIdleTimer(() => {
      const isIdle = this.#callers.isEmpty && this.#latch.failure === undefined;
      if (!isIdle || !this.#writer.isHalfway) return;
      try {
        const notices = this.#turns.tryTake();
        if (notices !== undefined)
          return this.#inTurn(notices, (journal) => this.#writer.checkpointIfDue(journal));
        this.#turns.stopWaiting();
        this.#goOnWhenIdle();
      } catch {
        // The next write meets the same failure, and has a caller to tell.
      }
    }, IDLE_PART_MILLISECONDS);
  }

  #syncAll(): void {
    const claim = this.#writer.claimAll();
    if (claim === 'repair') this.#inTurn(this.#turns.take(), () => {});
    else if (claim !== undefined) this.#writer.sync(claim);
  }

  /** The last handle checkpoints and removes the log, unless it has failed. Then it leaves the files as a crash would. */
  #leave(): void {
    let notices: Readonly<Notices>;
    try {
      notices = { ...this.#turns.take(CLOSE_MILLISECONDS) };
    } catch (error) {
      if (hasCode(error, 'LOCKED') || this.#latch.failure !== undefined) return;
      throw error;
    }
    const { seat } = this.#turns;
    const { name } = this.#reader.moving.view.data.backend;
    const isSound = this.#latch.failure === undefined && this.#files.interference === undefined;
    this.#files.distrust();
    runAll(
      () => isSound && attempt(`leave ${name}`, () => seat.isAlone()) && this.#writer.closeLog(notices),
      () => attempt(`leave ${name}`, () => seat.leave()),
    );
  }

  /** A promise job runs before any other callback can, so each callback sees what was acknowledged before it began. */
  #freshen(): void {
    this.#reader.assertUsable();
    this.#writer.freshen();
    if (freshStores.size === 0) void Promise.resolve().then(SharedStore.#endFreshness);
    freshStores.add(this);
    this.#isFresh = true;
  }

  #readInTransaction<T>(action: () => T): T {
    this.assertUsable();
    try {
      return this.pages.operate(action);
    } finally {
      this.pages.release();
    }
  }

  get #latch(): FailureLatch {
    return this.#writer.settings.latch;
  }

  #assertIdle(method: string): void {
    this.assertUsable();
    if (this.openTransaction !== undefined) throw notWithinTransaction(method);
  }
}
