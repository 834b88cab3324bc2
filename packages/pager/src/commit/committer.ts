import type { CommitRecord } from '../format/commit-record.ts';
import type { DataFile } from '../format/data-file.ts';
import { NO_DELTAS } from '../format/delta.ts';
import type { Frame } from '../format/page.ts';
import { cleaningUpOnError, PageFile, runAll, throwAfter } from '../io/page-file.ts';
import type { PageSaver } from '../lease/page-saver.ts';
import { recover } from '../log/recovery.ts';
import { AulidError, hasCode, isDiskFull } from '../support/errors.ts';
import { logFault, type SafeLogger } from '../support/logger.ts';
import type { PageSink } from '../transaction/page-source.ts';
import type { Changes } from '../transaction/workspace.ts';
import { NOTHING_CACHED, type CommittedPageLookup, type Durability, type Journal } from './journal.ts';
import { LoggedJournal, type LogSettings } from './logged-journal.ts';
import { BackgroundSteps, runSteps, type Steps } from './steps.ts';
import { UnloggedJournal } from './unlogged-journal.ts';

export interface CommitSettings {
  readonly isNewFile: boolean;
  readonly durability: Durability;
  readonly checkpointPages: number;
  readonly saver: PageSaver | undefined;
  readonly logger: SafeLogger | undefined;
}

/**
 * Every write and sync of a store passes through here, and none does after one has failed: what a failed write or
 * sync left on disk is unknown, and a second try could report a success that is not one.
 *
 * At most one sync or checkpoint runs in the background. A call that must come after it finishes it first.
 */
export class Committer implements PageSink {
  isCheckpointing = false;
  readonly #data: DataFile;
  readonly #settings: CommitSettings;
  #journal: Journal;
  #background: BackgroundSteps | undefined;
  #failure: { error: unknown; reported: boolean } | undefined;

  /** Recovers the last commit. If the files then cannot be written, as on a full disk, they can still be read. */
  constructor(data: DataFile, settings: CommitSettings) {
    this.#data = data;
    this.#settings = settings;
    const log = PageFile.open(data.backend, 'log', 'write');
    const recovered = cleaningUpOnError(
      () => recover(data, log),
      () => log?.close(),
    );
    if (recovered.logIndex !== undefined) {
      const { header, lastCommit, pages } = recovered.logIndex;
      const fields = { event: 'recovery', commits: lastCommit - header.baseCommit, pages: pages.size };
      settings.logger?.info(fields, 'replaying the log');
    }

    if (settings.durability === 'off' && log === undefined) {
      this.#journal = new UnloggedJournal(data, recovered.record);
      return;
    }
    this.#journal = new LoggedJournal(data, log, recovered, this.#logSettings());
    try {
      this.checkpoint(NOTHING_CACHED);
      if (log !== undefined && !settings.isNewFile) this.#retireCommitNumber();
      this.endLogging();
    } catch (error) {
      if (hasCode(error, 'IO')) return;
      this.#journal.close(false);
      throw error;
    }
  }

  get committed(): CommitRecord {
    return this.#journal.committed;
  }

  get keepsCommitted(): boolean {
    return this.#journal.keepsCommitted;
  }

  get takesDeltas(): boolean {
    return this.#journal.takesDeltas;
  }

  get loggedPages(): number {
    return this.#journal.loggedPages;
  }

  get syncMilliseconds(): number {
    return this.#journal.syncMilliseconds;
  }

  get hasFailed(): boolean {
    return this.#failure !== undefined;
  }

  /** What made the first write or sync fail. */
  get failure(): unknown {
    return this.#failure?.error;
  }

  /** Whether a checkpoint should follow the last commit. */
  get isCheckpointDue(): boolean {
    return !this.hasFailed && this.#background === undefined && this.#journal.wantsCheckpoint();
  }

  read(number: number, into: Frame): void {
    this.#journal.read(number, into);
  }

  confirmReads(): void {
    this.#data.file.confirmReads();
  }

  readCommitted(number: number, into: Frame): void {
    this.#journal.readCommitted(number, into);
  }

  committedDeltaWeight(number: number): number {
    return this.#journal.committedDeltaWeight(number);
  }

  canDiscard(): boolean {
    return this.#journal.canDiscard();
  }

  /** Forgets the open transaction. A failure to give back its room is left to the next write. */
  discard(): void {
    this.#journal.discard();
    if (!this.hasFailed) this.#unreported(() => this.#guard(() => this.#journal.giveBack(false)));
  }

  assertWritable(): void {
    if (this.#failure === undefined) return;
    const { error } = this.#failure;
    this.#failure.reported = true;
    const reason = error instanceof Error ? error.message : String(error);
    throw new AulidError(
      error instanceof AulidError ? error.code : 'IO',
      `${this.#data.backend.name} takes no more writes until it is reopened, after this failure: ${reason}`,
      { cause: hasCode(error, 'IO') ? error.cause : error },
    );
  }

  spill(frames: readonly Frame[]): void {
    if (this.isCheckpointing) this.finishBackground();
    this.#guardTransaction(() => this.#journal.spill(frames));
  }

  /** With `syncsLater`, the commit is left unsynced even under `'full'`. */
  commit(changes: Changes, syncsLater = false): void {
    this.finishBackground();
    const syncs = this.#settings.durability === 'full' && !syncsLater;
    this.#guardTransaction(() => this.#journal.commit(changes, syncs));
  }

  /** A failure can still follow `onDurable`. */
  sync(onDurable?: () => void): void {
    this.#run(this.#syncSteps(onDurable));
  }

  checkpoint(findCommitted: CommittedPageLookup): void {
    this.#run(this.#journal.checkpoint(findCommitted));
  }

  /** Keeps the log within its bound. The commit before it stands, so a failure is left to the next call. */
  checkpointIfDue(findCommitted: CommittedPageLookup): void {
    if (this.isCheckpointDue) this.#unreported(() => this.checkpoint(findCommitted));
  }

  /**
   * Syncs the commits so far off the main thread, calls `onDurable`, and then checkpoints in short steps if that is
   * due. No page of an open transaction may have been spilled. Resolves when all that has ended or failed.
   */
  async syncInBackground(findCommitted: CommittedPageLookup, onDurable: () => void): Promise<void> {
    this.assertWritable();
    const journal = this.#journal;
    const checkpoints = this.isCheckpointDue;
    let isDurable = false;
    const sync = this.#syncSteps(() => {
      isDurable = true;
      onDurable();
    });
    function* steps(): Steps {
      yield* sync;
      if (!checkpoints) return;
      // The callers go on first. A failure takes some microtasks to arrive, and one of theirs could come between,
      // finish the checkpoint and so try a failed sync again.
      yield;
      yield* journal.checkpoint(findCommitted);
    }
    const background = (this.#background = new BackgroundSteps(steps()));
    // Without a log, a sync is a checkpoint.
    this.isCheckpointing = checkpoints || !journal.keepsCommitted;
    try {
      await background.run();
    } catch (error) {
      this.#fail(error, !isDurable);
      if (this.#background !== background) rewriteIfPossible(journal);
    } finally {
      if (this.#background === background) this.#endBackground();
    }
  }

  /** Runs what is left of a background sync or checkpoint at once. */
  finishBackground(): void {
    const background = this.#background;
    if (background === undefined) return;
    this.#guard(() => {
      this.#endBackground();
      background.finishNow();
    });
  }

  /** Like `finishBackground`, but lets a checkpoint go on if its commits are durable. */
  finishSync(): void {
    if (this.#background !== undefined && !this.#journal.isSynced()) this.finishBackground();
  }

  /** Gives a writer that has no log one, until `endLogging`. */
  beginLogging(): void {
    if (this.keepsCommitted) return;
    this.sync();
    const recovered = { record: this.committed, logIndex: undefined };
    this.#journal = new LoggedJournal(this.#data, undefined, recovered, this.#logSettings());
    this.checkpoint(NOTHING_CACHED);
  }

  /** Under `durability: 'off'`, removes the log, which must have been checkpointed. */
  endLogging(): void {
    if (this.#settings.durability !== 'off') return;
    const logged = this.#journal;
    this.#journal = new UnloggedJournal(this.#data, this.committed);
    this.#guard(() => logged.close(true));
  }

  /** Without `checkpoint`, or after a failure, leaves the files as a crash would. */
  close(findCommitted: CommittedPageLookup, checkpoint: boolean): void {
    let checkpointed = false;
    runAll(
      () => {
        // A caller who has seen the failure is told again only if commits that returned are at risk.
        const settled = this.#failure?.reported && this.#journal.isSynced();
        if (!checkpoint || settled) return;
        this.checkpoint(findCommitted);
        checkpointed = true;
        this.#settings.saver?.sweep();
      },
      () => this.#background?.abandon(),
      () => this.#data.releaseBuffer(),
      () => this.#journal.close(checkpointed),
    );
  }

  /**
   * A reader may have seen a commit that the last writer withdrew. An empty commit takes its number, so that the
   * reader knows every page written from now on for a later one.
   */
  #retireCommitNumber(): void {
    this.commit({ frames: [], deltas: NO_DELTAS, superblock: this.committed });
    this.checkpoint(NOTHING_CACHED);
  }

  *#syncSteps(onDurable?: () => void): Steps {
    const journal = this.#journal;
    const wasSynced = journal.isSynced();
    yield* journal.sync();
    onDurable?.();
    if (!wasSynced && !this.hasFailed) journal.leaveWitness();
  }

  #run(steps: Steps): void {
    this.finishBackground();
    this.#guard(() => runSteps(steps));
  }

  #endBackground(): void {
    this.#background = undefined;
    this.isCheckpointing = false;
  }

  #guard(action: () => void): void {
    this.assertWritable();
    try {
      action();
    } catch (error) {
      this.#fail(error, true);
      throw error;
    }
  }

  /** A transaction that fills the disk gives its room back at once. */
  #guardTransaction(action: () => void): void {
    this.#guard(() => {
      try {
        action();
      } catch (error) {
        throwAfter(error, () => isDiskFull(error) && this.#journal.giveBack(true));
      }
    });
  }

  #unreported(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.#failure = { error, reported: false };
    }
  }

  #fail(error: unknown, reported: boolean): void {
    this.#failure ??= { error, reported };
    logFault(this.#settings.logger, error);
  }

  #logSettings(): LogSettings {
    return { ...this.#settings, isRelaxed: this.#settings.durability !== 'full' };
  }
}

function rewriteIfPossible(journal: Journal): void {
  try {
    journal.rewriteUnsynced();
  } catch {
    // The failed sync is what the next write reports.
  }
}
