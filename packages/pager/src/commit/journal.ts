import type { DataFile } from '../format/data-file.ts';
import type { Frame } from '../format/page.ts';
import { quietly, runAll } from '../io/page-file.ts';
import type { PageSaver } from '../lease/page-saver.ts';
import type { View } from '../log/view.ts';
import { isDiskFull } from '../support/errors.ts';
import type { SafeLogger } from '../support/logger.ts';
import type { Changes, PageSink } from '../transaction/page-source.ts';
import { announceCommit } from './announcements.ts';
import type { FailureLatch } from './failure-latch.ts';
import { BackgroundSteps, runSteps, type Steps } from './steps.ts';

/** What a commit survives: a power loss, a killed process, or neither. */
export type Durability = 'full' | 'relaxed' | 'off';

/** Finds a page in memory as it was committed, to spare a checkpoint the read. */
export type CommittedPageLookup = (number: number) => Frame | undefined;

export const NOTHING_CACHED: CommittedPageLookup = () => undefined;

const NONE_WAITS = (): boolean => false;

export interface JournalSettings {
  readonly durability: Durability;
  readonly checkpointPages: number;
  readonly latch: FailureLatch;
  readonly saver: PageSaver;
  readonly logger: SafeLogger | undefined;
}

/**
 * Takes a writer's pages to disk. A subclass says what to write, and this class has each write pass the latch. At most
 * one sync or checkpoint runs in the background, and a call that must come after it finishes it first.
 */
export abstract class Journal implements PageSink {
  /** The last commit. */
  view: View;
  isCheckpointing = false;
  findCommitted = NOTHING_CACHED;
  readonly settings: JournalSettings;
  readonly latch: FailureLatch;
  abstract readonly hasLog: boolean;
  abstract readonly takesDeltas: boolean;
  abstract readonly loggedPages: number;
  abstract readonly canDiscard: boolean;
  /** Whether every commit is durable. */
  abstract readonly isSynced: boolean;
  /** Whether a checkpoint has stopped for commits, and is yet to be finished. */
  abstract readonly isHalfway: boolean;
  protected readonly data: DataFile;
  #background: BackgroundSteps | undefined;

  constructor(view: View, settings: JournalSettings) {
    this.view = view;
    this.data = view.data;
    this.settings = settings;
    this.latch = settings.latch;
  }

  abstract read(number: number, into: Frame): void;

  spill(frames: readonly Frame[]): void {
    if (this.isCheckpointing) this.#finishBackground();
    this.latch.assertWritable();
    try {
      this.writeAhead(frames);
    } catch (error) {
      this.#failTransaction(error);
    }
  }

  commit(changes: Changes, syncsLater: boolean): void {
    this.#finishBackground();
    this.latch.assertWritable();
    try {
      this.writeCommit(changes, this.settings.durability === 'full' && !syncsLater);
    } catch (error) {
      this.#failTransaction(error);
    }
    announceCommit(this.data.header.fileId);
  }

  discard(): void {
    this.forgetTransaction();
    this.latch.guardQuietly(() => this.giveBack(false));
  }

  /** Makes every commit durable. A failure can still follow `onDurable`. */
  sync(onDurable?: () => void): void {
    this.#run(this.#syncAndWitness(onDurable));
  }

  /** Leaves the data file complete, durable and of the right length. */
  checkpoint(): void {
    this.#run(this.checkpointSteps(this.findCommitted, NONE_WAITS));
  }

  /** Keeps the log within its bound. A checkpoint that goes `inParts` leaves the rest to later calls. */
  checkpointIfDue(inParts = this.isHalfway): void {
    if (this.#isCheckpointDue())
      this.latch.guardQuietly(() => runSteps(this.checkpointSteps(this.findCommitted, () => inParts)));
  }

  /**
   * Syncs the commits so far off the main thread, calls `onDurable`, and then checkpoints in short steps if that is
   * due. No page of an open transaction may have been spilled. Resolves when all that has ended or failed, or when the
   * checkpoint has stopped for a commit. The call that follows that commit goes on with it.
   */
  async syncInBackground(onDurable: () => void, isCommitWaiting: () => boolean): Promise<void> {
    this.latch.assertWritable();
    const checkpoints = this.#isCheckpointDue();
    let isDurable = false;
    const mustStop = (): boolean => this.#background !== background || isCommitWaiting();
    const steps = this.#syncAndWitness(
      () => ((isDurable = true), onDurable()),
      checkpoints ? mustStop : undefined,
    );
    const background: BackgroundSteps = (this.#background = new BackgroundSteps(steps));
    // Without a log, a sync is a checkpoint.
    this.isCheckpointing = checkpoints || !this.hasLog;
    try {
      await background.run();
    } catch (error) {
      this.latch.fail(error, !isDurable);
      // The failed sync is what the next write reports.
      if (this.#background !== background) quietly(() => this.afterOvertakenSyncFailed?.());
    } finally {
      if (this.#background === background) this.#endBackground();
    }
  }

  /** Finishes a sync that runs in the background. A checkpoint may go on, since its commits are durable. */
  finishSync(): void {
    if (this.#background !== undefined && !this.isSynced) this.#finishBackground();
  }

  /** Checkpoints and removes the log. Without `checkpoint`, or after a failure, leaves the files as a crash would. */
  close(checkpoint: boolean): void {
    let isCheckpointed = false;
    runAll(
      () => {
        // A caller who has seen the failure is told again only if commits that returned are at risk.
        if (!checkpoint || (this.latch.failure?.isReported && this.isSynced)) return;
        this.checkpoint();
        isCheckpointed = true;
        this.settings.saver.sweep();
      },
      () => this.#background?.abandon(),
      () => this.data.releaseBuffer(),
      () => this.closeLog?.(isCheckpointed),
    );
  }

  /** After a failure: stops all work, and leaves the files fit to be recovered. Reads go on, even if this throws. */
  prepareToResume(): void {
    this.#background?.abandon();
    this.#endBackground();
    this.data.releaseBuffer();
    this.mend();
  }

  /** Releases the log, and removes it if it `isCheckpointed`. */
  closeLog?(isCheckpointed: boolean): void;

  /** Writes pages of the open transaction. */
  protected abstract writeAhead(frames: readonly Frame[]): void;
  /** Writes the transaction's remaining changes, and moves `view` on. */
  protected abstract writeCommit(changes: Changes, syncs: boolean): void;
  /** Does no I/O. */
  protected abstract forgetTransaction(): void;
  /** Cuts off the room that a discarded transaction took: all of it if `isDiskFull`, else only what is large. */
  protected abstract giveBack(isDiskFull: boolean): void;
  /** Makes the next sync a real one for whatever a failed sync had covered, or throws. */
  protected abstract mend(): void;
  protected abstract syncSteps(): Steps;
  /** Nothing may be spilled until these have ended. */
  protected abstract checkpointSteps(
    findCommitted: CommittedPageLookup,
    isCommitWaiting: () => boolean,
  ): Steps;
  /** Whether the log has outgrown its bound. */
  protected wantsCheckpoint?(): boolean;
  /** Notes in the log that its commits are durable, after a sync that may have covered several. */
  protected leaveWitness?(): void;
  /** A background sync has failed after a blocking call went on without it. It may have covered later commits too. */
  protected afterOvertakenSyncFailed?(): void;

  /** With `isCommitWaiting`, a checkpoint follows. */
  *#syncAndWitness(onDurable?: () => void, isCommitWaiting?: () => boolean): Steps {
    const wasSynced = this.isSynced;
    yield* this.syncSteps();
    onDurable?.();
    if (!wasSynced && this.latch.failure === undefined) this.leaveWitness?.();
    if (isCommitWaiting === undefined) return;
    // Yield, so that waiting callers resume before the checkpoint starts. If it began here, one of them could finish it
    // before a failure of its sync had arrived, and so try that sync again.
    yield;
    yield* this.checkpointSteps(this.findCommitted, isCommitWaiting);
  }

  #isCheckpointDue(): boolean {
    if (this.latch.failure !== undefined || this.#background !== undefined) return false;
    return this.isHalfway || this.wantsCheckpoint?.() === true;
  }

  #run(steps: Steps): void {
    this.#finishBackground();
    this.latch.guard(() => runSteps(steps));
  }

  #finishBackground(): void {
    const background = this.#background;
    if (background === undefined) return;
    this.latch.guard(() => {
      this.#endBackground();
      background.finishNow();
    });
  }

  #endBackground(): void {
    this.#background = undefined;
    this.isCheckpointing = false;
  }

  /** A transaction that fills the disk gives its room back at once. */
  #failTransaction(error: unknown): never {
    if (isDiskFull(error)) quietly(() => this.giveBack(true));
    this.latch.fail(error, true);
    throw error;
  }
}
