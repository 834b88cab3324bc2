// Taking turns, from start to end. docs/shared.md tells users what follows from it.
//
// Between its turns a shared handle is a reader (log/moving-view.ts). The handles tell each other a few numbers, the
// notices, through their seats (io/seat.ts).
//
// A turn
//   1. Take the turn, and read the notices.
//   2. Catch up with the log, unless `version` shows that nobody has written since.
//   3. Recover as a writer does after a crash, if the last turn left risky work half done or a sync has failed.
//   4. Run the transaction, and append its commit without a sync. Do a part of a checkpoint if one is due.
//   5. Post the new `version` and `commit`, and give the turn back.
//   6. Sync the log, which covers every commit before this one too. The next handle works meanwhile.
//   7. Post `syncedCommit`, unless `failures` has risen since step 1. THE COMMIT IS ACKNOWLEDGED after that.
//
// Invariants
//   - The files are written only within a turn, and only on top of the log's last whole commit. So the commits form one
//     history, and a crash leaves a prefix of it.
//   - A commit whose turn has ended is never withdrawn, as others may have built on it. If its process dies, the next
//     sync makes it durable. If its sync fails, the next turn writes it again before it syncs.
//   - A transaction is acknowledged only once all that it could have read is durable, even if it changed nothing.
//   - Before a spill, a large commit or a checkpoint, the holder posts a `riskyCommit` beyond the commit that the log
//     continues from. A turn that ends well takes that back. Otherwise it stands until recovery has passed it.
//   - A turn that ends well leaves a commit in the log, if only an empty one. That shows its header to be on disk.
//   - The log stays one file, which only the last handle removes.

import type { JournalSettings } from '../commit/journal.ts';
import { LogFile } from '../commit/log-file.ts';
import { commitNothing, logReplay, startWriting } from '../commit/open-journal.ts';
import { runAll, throwAfter, type PageFile } from '../io/page-file.ts';
import type { Notices } from '../io/seat.ts';
import { recover } from '../log/recovery.ts';
import type { View } from '../log/view.ts';
import type { ReadingStore } from '../store/reading-store.ts';
import { AulidError, SALVAGE_ADVICE } from '../support/errors.ts';
import type { SharedFiles } from './shared-files.ts';
import { SharedJournal } from './shared-journal.ts';
import type { Turns } from './turns.ts';

/** A checkpoint whose last part is this old has lost its handle, and another may begin afresh. */
const STALLED_MILLISECONDS = 500;

/** What a sync has to make durable: a commit, in a log that has been repaired after this many failures. */
export interface Claim {
  readonly commit: number;
  readonly failures: number;
}

export class SharedWriter {
  /** Present if the last turn ended at a commit that was not known to be durable. */
  unsynced: Claim | undefined;
  settings: JournalSettings;
  readonly #reader: ReadingStore;
  readonly #turns: Turns;
  readonly #own: Notices;
  readonly #files: SharedFiles;
  readonly #log: PageFile;
  /** The notices at the start of the turn. */
  readonly #notices: Notices;
  #journal: SharedJournal | undefined;
  /** The `version` that the reader's view has caught up with. */
  #version = -1;
  #isRisky = false;

  constructor(reader: ReadingStore, turns: Turns, files: SharedFiles, settings: JournalSettings) {
    this.settings = settings;
    this.#reader = reader;
    this.#turns = turns;
    this.#own = turns.seat.own;
    this.#notices = { ...this.#own };
    this.#files = files;
    this.#log = files.log;
    this.#log.onSyncFailure = () => this.#postFailure();
  }

  /** Whether this handle has a checkpoint to go on with. */
  get isHalfway(): boolean {
    return this.#journal?.isHalfway ?? false;
  }

  /** Outside a turn: brings the reader to the last commit that any handle has posted. */
  freshen(): void {
    const { version, commit } = this.#turns.read();
    // A handle that dies as it reaches for the turn uses up the `version` that the holder is about to post.
    if (version === this.#version && this.#view.record.commit >= commit) return;
    this.#reader.refresh();
    this.#version = version;
  }

  /** Steps 2 to 5, for a caller that has taken the turn and read `notices`. The caller then gives it back. */
  runTurn<T>(notices: Readonly<Notices>, work: (journal: SharedJournal) => T): T {
    const { pages } = this.#reader;
    const { source } = pages;
    Object.assign(this.#notices, notices);
    this.#files.check(() => this.#catchUp() && this.#rescue());
    const journal = this.#catchUp() ?? this.#recover();
    pages.source = journal;
    try {
      return work(journal);
    } finally {
      pages.source = source;
      this.#endTurn(journal);
    }
  }

  /** Within a turn, after a commit or a rollback. One handle at a time has a checkpoint under way. */
  checkpointIfDue(journal: SharedJournal): void {
    const { checkpointAt } = this.#notices;
    const { isOverdue, isHalfway } = journal;
    const isAnothers = !isHalfway && Math.abs(Date.now() - checkpointAt) < STALLED_MILLISECONDS;
    if (isAnothers && !isOverdue) return;
    journal.checkpointIfDue(!isOverdue);
    if (journal.isHalfway) this.#own.checkpointAt = Math.max(Date.now(), checkpointAt + 1);
  }

  /** What would make every commit so far durable, or `'repair'` if only a turn can. */
  claimAll(): Claim | 'repair' | undefined {
    const { commit, syncedCommit, failures, repairs } = this.#turns.read();
    if (failures > repairs) return 'repair';
    return syncedCommit < commit ? { commit, failures } : undefined;
  }

  /** Steps 6 and 7. */
  sync(claim: Claim): void {
    try {
      this.#log.sync();
    } catch (error) {
      this.#afterFailedSync(error);
    }
    this.#confirm(claim);
  }

  async syncAsync(claim: Claim): Promise<void> {
    try {
      await this.#log.syncAsync();
    } catch (error) {
      this.#afterFailedSync(error);
    }
    this.#confirm(claim);
  }

  /** In the last handle's last turn: leaves the data file complete, and removes the log. */
  closeLog(notices: Readonly<Notices>): void {
    this.runTurn(notices, (journal) => {
      this.#journal = undefined;
      journal.close(true);
    });
  }

  /** Lets writes pass again after a failure. The next turn recovers. */
  renewLatch(): void {
    this.settings = { ...this.settings, latch: this.settings.latch.renewed() };
    this.#journal?.abandonCheckpoint();
    this.#journal = undefined;
  }

  close(): void {
    this.#log.onSyncFailure = undefined;
    this.#journal?.abandonCheckpoint();
  }

  /** Gives the journal for this turn, or `undefined` if the files must first be recovered. */
  #catchUp(): SharedJournal | undefined {
    const { version, commit, syncedCommit, failures, repairs } = this.#notices;
    const reader = this.#reader;
    if (version !== this.#version && this.#isLogSound()) reader.move((moving) => moving.readNewCommits());
    if (!this.#isLogSound() || this.#view.record.commit < commit) reader.refresh();
    this.#version = version;
    if (!this.#isLogSound() || this.#view.record.commit < commit || failures > repairs) return undefined;
    if (this.#notices.checkpointAt !== this.#own.checkpointAt) this.#journal?.abandonCheckpoint();
    const view = this.#view;
    const journal = this.#journal?.view.index === view.index ? this.#journal : undefined;
    (journal ?? this.#newJournal(view, false)).beginTurn(view, syncedCommit);
    return this.#journal;
  }

  /** Whether the view's generation of the log is the latest, and nothing was left half done in it. */
  #isLogSound(): boolean {
    const { index } = this.#view;
    return index?.last !== undefined && this.#notices.riskyCommit <= index.header.baseCommit;
  }

  /** It starts from the files, since the view may hold a commit that a failed write has withdrawn. */
  #recover(): SharedJournal {
    const { commit, syncedCommit, failures, repairs } = this.#notices;
    const { data } = this.#view;
    const view = recover(data, this.#log);
    if (view.record.commit < commit) {
      throw new AulidError(
        'CORRUPT',
        `The log of ${data.backend.name} ends at commit ${view.record.commit}, and its writers had reached commit ` +
          `${commit}. ${SALVAGE_ADVICE}`,
      );
    }
    this.#reader.move((moving) => moving.moveTo(view));
    logReplay(view, this.settings);
    const journal = this.#newJournal(view, true);
    journal.beginTurn(view, syncedCommit);
    try {
      // Any failure stops this handle, or ending the turn would commit to a log that has not been started.
      this.settings.latch.guard(() => {
        if (failures > repairs) this.#rewriteUnsynced(syncedCommit);
        startWriting(journal, this.#log.length() > 0, () => {});
        commitNothing(journal, true);
      });
    } catch (error) {
      this.#endTurn(journal);
      throw error;
    }
    this.#own.repairs = failures;
    return journal;
  }

  /** Another program has taken the log away, and the commits in it would be lost with the last handle. */
  #rescue(): void {
    const journal = this.#journal as SharedJournal;
    runAll(
      () => journal.checkpoint(),
      () => this.#endTurn(journal),
    );
  }

  /** Readies the notices that giving the turn back will post. */
  #endTurn(journal: SharedJournal): void {
    if (this.#journal !== journal) return;
    const { latch } = this.settings;
    const own = this.#own;
    if (journal.view.index?.last === undefined) latch.guardQuietly(() => commitNothing(journal, true));
    const { view, syncedCommit } = journal;
    const { commit } = view.record;
    const endsWell = latch.failure === undefined && !journal.hasCutLog;
    if (commit !== this.#notices.commit || this.#isRisky || !endsWell)
      own.version = this.#version = this.#notices.version + 1;
    own.commit = commit;
    own.syncedCommit = Math.max(own.syncedCommit, syncedCommit);
    own.riskyCommit = endsWell ? (view.index?.header.baseCommit ?? 0) : commit + 1;
    this.#isRisky = false;
    this.#reader.moving.view = view;
    this.unsynced = syncedCommit < commit ? { commit, failures: this.#notices.failures } : undefined;
    if (endsWell) return;
    journal.abandonCheckpoint();
    this.#journal = undefined;
  }

  get #view(): View {
    return this.#reader.moving.view;
  }

  #newJournal(view: View, isRecovering: boolean): SharedJournal {
    this.#journal?.abandonCheckpoint();
    const journal = new SharedJournal(view, this.settings, () => this.#postRisk(journal), isRecovering);
    journal.findCommitted = (number) => this.#reader.pages.findCommitted(number);
    return (this.#journal = journal);
  }

  #postRisk({ view }: SharedJournal): void {
    this.#isRisky = true;
    if (this.#own.riskyCommit > view.record.commit) return;
    this.#own.riskyCommit = view.record.commit + 1;
    this.#turns.post();
  }

  #postFailure(): void {
    this.#own.failures = this.#turns.read().failures + 1;
    this.#turns.post();
  }

  /** If no other handle is writing, there may be none left to do what `LogFile.rewriteUnsynced` explains. */
  #afterFailedSync(error: unknown): never {
    this.settings.latch.fail(error, true);
    return throwAfter(error, () => {
      const syncedCommit = this.#turns.tryTake()?.syncedCommit;
      if (syncedCommit === undefined) return this.#turns.stopWaiting();
      runAll(
        () => (this.#reader.refresh(), this.#rewriteUnsynced(syncedCommit)),
        () => this.#turns.release(),
      );
    });
  }

  #rewriteUnsynced(syncedCommit: number): void {
    const { index } = this.#view;
    if (index === undefined) return;
    const log = new LogFile(this.#log, index);
    log.syncedCommit = syncedCommit;
    log.rewriteUnsynced();
  }

  /** After a sync has failed for one handle, the system may tell the next that all is well. */
  #confirm(claim: Claim): void {
    const { syncedCommit, failures } = this.#turns.read();
    if (this.unsynced !== undefined && this.unsynced.commit <= claim.commit) this.unsynced = undefined;
    if (syncedCommit >= claim.commit) return;
    if (failures > claim.failures) {
      throw new AulidError(
        'IO',
        `Another handle could not sync the log of ${this.#view.data.backend.name}. This commit may still take effect.`,
      );
    }
    this.#own.syncedCommit = claim.commit;
    this.#turns.post();
  }
}
