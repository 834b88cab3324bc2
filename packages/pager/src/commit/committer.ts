import type { CommitRecord, Superblock } from '../format/commit-record.ts';
import type { DataFile } from '../format/data-file.ts';
import { AulidError, hasCode } from '../support/errors.ts';
import type { CleanPageLookup, Durability, Journal } from './journal.ts';
import type { PageSource } from '../transaction/page-source.ts';
import { LoggedJournal, type LogSettings } from './logged-journal.ts';
import { logFault, type Logger } from '../support/logger.ts';
import { cleaningUpOnError, PageFile, runAll } from '../io/page-file.ts';
import type { Frame } from '../format/page.ts';
import { recover } from '../log/recovery.ts';
import { UnloggedJournal } from './unlogged-journal.ts';
import type { PageSink } from '../transaction/workspace.ts';

export interface CommitSettings {
  readonly isNewFile: boolean;
  readonly durability: Durability;
  readonly checkpointPages: number;
  readonly logger: Logger | undefined;
}

const NOTHING_CACHED: CleanPageLookup = () => undefined;

/**
 * Every write and sync of a store passes through here, and none does after one has failed: what a failed
 * write or sync left on disk is unknown, and a second try could report a success that is not one.
 */
export class Committer implements PageSource, PageSink {
  readonly #data: DataFile;
  readonly #settings: CommitSettings;
  #journal: Journal;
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

  get hasFailed(): boolean {
    return this.#failure !== undefined;
  }

  read(number: number, into: Frame): void {
    this.#journal.read(number, into);
  }

  readCommitted(number: number, into: Frame): void {
    this.#journal.readCommitted(number, into);
  }

  canDiscard(): boolean {
    return this.#journal.canDiscard();
  }

  discard(): void {
    this.#journal.discard();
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
    this.#guard(() => this.#journal.spill(frames));
  }

  commit(frames: readonly Frame[], superblock: Superblock): void {
    this.#guard(() => this.#journal.commit(frames, superblock));
  }

  sync(): void {
    this.#guard(() => this.#journal.sync());
  }

  checkpoint(findClean: CleanPageLookup): void {
    this.#guard(() => this.#journal.checkpoint(findClean));
  }

  /** Keeps the log within its bound. The commit before it stands, so a failure is left to the next call. */
  checkpointIfDue(findClean: CleanPageLookup): void {
    if (!this.#journal.wantsCheckpoint() || this.hasFailed) return;
    try {
      this.checkpoint(findClean);
    } catch (error) {
      this.#failure = { error, reported: false };
    }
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
  close(findClean: CleanPageLookup, checkpoint: boolean): void {
    let checkpointed = false;
    runAll(
      () => {
        // A caller who has seen the failure is told again only if commits that returned are at risk.
        const settled = this.#failure?.reported && this.#journal.isSynced();
        if (!checkpoint || settled) return;
        this.checkpoint(findClean);
        checkpointed = true;
      },
      () => this.#journal.close(checkpointed),
    );
  }

  /**
   * A reader may have seen a commit that the last writer withdrew. An empty commit takes its number, so that the
   * reader knows every page written from now on for a later one.
   */
  #retireCommitNumber(): void {
    this.commit([], this.committed);
    this.checkpoint(NOTHING_CACHED);
  }

  #guard(action: () => void): void {
    this.assertWritable();
    try {
      action();
    } catch (error) {
      this.#failure = { error, reported: true };
      logFault(this.#settings.logger, error);
      throw error;
    }
  }

  #logSettings(): LogSettings {
    return { ...this.#settings, syncEachCommit: this.#settings.durability === 'full' };
  }
}
