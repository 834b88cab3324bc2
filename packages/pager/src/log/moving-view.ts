import { isSameCommit, type CommitId, type CommitRecord } from '../format/commit-record.ts';
import { DataFile } from '../format/data-file.ts';
import { readLogHeader, type DataHeader } from '../format/file-header.ts';
import type { Frame } from '../format/page.ts';
import type { OverwriteGuard } from '../io/overwrite-guard.ts';
import { runAll, type PageFile } from '../io/page-file.ts';
import type { LeasedView } from '../lease/reader-lease.ts';
import { SavedView } from '../lease/saved-view.ts';
import { hasCode } from '../support/errors.ts';
import { LogIndex } from './log-index.ts';
import { isBeingUpgraded, isDueToReplacement, isReplaced, openForReader } from './replacement.ts';
import { expired, openLog, stableView } from './stable-view.ts';
import { View } from './view.ts';

/** What a moving view tells its reader. */
export interface ViewListener {
  /** Sees the header of a file that has taken this one's place, and throws to refuse it. */
  checkReplacement(header: DataHeader): void;
  /** The view has moved to another commit. For `changed`, see `View.changedSince`. */
  onMove(changed: Iterable<number> | undefined): void;
}

export interface ViewStart {
  /** For a shared handle, whose log is never replaced: the one to read. It then follows no other data file either. */
  readonly keptLog?: PageFile;
  /** A view that another handle has of this file. Starting from it spares reading the log. */
  readonly from?: View | undefined;
}

/**
 * A reader's view, which it takes and moves without a lock, perhaps beside a live writer.
 *
 * 1. Taking it. The reader recovers as a writer would, but writes nothing, and starts over if a checkpoint came
 *    between (`stableView`).
 * 2. Being overtaken. Each checkpoint overwrites pages in the data file and then reuses the log. A read that
 *    finds its page gone looks among those saved for its lease (lease/reader-lease.ts), or throws `SNAPSHOT_EXPIRED`.
 * 3. Moving on. `refresh` reads what the log has gained. After a checkpoint it takes a new view, and if another file
 *    has taken the name, it takes a view of that file.
 *
 * The invariant is that `read` gives the page as of `view`, or throws. It rests on the reader's own checks, and on
 * nothing that the writer does for it:
 *
 * - A page in the data file names the commit that wrote it, which must not be later than the view's.
 * - A page from the log must have the checksum that it had when the view was taken.
 * - The data file must be the same file, changed by checkpoints alone (`OverwriteGuard`). Only the saved pages, or
 *   the log that the reader holds open, can vouch for a checkpoint. Any other change expires the view.
 */
export class MovingView implements LeasedView {
  view: View;
  readonly #listener: ViewListener;
  readonly #keptLog: PageFile | undefined;
  #guard: OverwriteGuard | undefined;
  /** Set once a read has met the pages of a file that is being copied over this one. */
  #isBeingReplaced = false;
  /** The index of a log without commits, kept for what it knows of an open transaction. */
  #emptyIndex: LogIndex | undefined;
  /** The data file again, for reads that count as no block. */
  #unmetered: DataFile | undefined;
  #isLeased = false;
  #saved: SavedView | undefined;

  /** Owns `data` once it has returned. */
  constructor(data: DataFile, listener: ViewListener, { keptLog, from }: ViewStart) {
    this.#listener = listener;
    this.#keptLog = keptLog;
    this.view = this.#firstViewOf(data, from);
  }

  read(number: number, into: Frame): void {
    const { view } = this;
    for (;;) {
      const checkpoints = this.#saved?.checkpoints.length ?? 0;
      const saved = checkpoints > 0 ? this.#saved : undefined;
      try {
        return (saved ? new View(saved.data, view.record, saved.log, view.index) : view).read(number, into);
      } catch (error) {
        if (!hasCode(error, 'CORRUPT')) throw error;
        if (this.#savedCheckpoints().length > checkpoints) continue;
        throw this.#isOvertaken() ? expired(view.data.backend.name) : error;
      }
    }
  }

  checkpointedCommit(): number {
    return this.#peekRecord()?.commit ?? this.view.record.commit + 1;
  }

  setLeased(isLeased: boolean): void {
    this.#isLeased = isLeased;
    if (!isLeased) this.#closeSaved();
  }

  /** Moves on to the latest commit. After a failure the view is whole, though it may have moved part of the way. */
  refresh(): void {
    this.#closeSaved();
    if (this.#guard?.hasUnconfirmedReads) {
      // The pool may hold pages of a file that was copied over this one.
      this.#guard.forgetPages();
      this.#listener.onMove(undefined);
    }
    if (this.#keptLog !== undefined) return this.#refreshKeptLog(this.#keptLog);
    if (!this.#isBeingReplaced && this.#refreshSameFile()) return;
    const previous = this.view.data;
    openForReader(previous.backend, (data) => {
      this.#listener.checkReplacement(data.header);
      this.moveTo(this.#firstViewOf(data, undefined));
    });
    previous.file.close();
  }

  /** Like `refresh`, for one who knows that the log has not begun a new generation. */
  readNewCommits(): void {
    const { data, record, log, index } = this.view;
    if (log === undefined || index === undefined) return;
    try {
      index.scan(log);
    } finally {
      this.moveTo(new View(data, index.last ?? record, log, index));
    }
  }

  /** Every move ends here. The listener then drops the pages that differ from its pool. */
  moveTo(view: View): void {
    const previous = this.view;
    this.view = view;
    if (!isSameCommit(view.record, previous.record)) this.#listener.onMove(view.changedSince(previous));
    if (previous.log !== view.log) previous.log?.close();
  }

  close(): void {
    const { data, record, log } = this.view;
    this.view = new View(data, record);
    runAll(
      () => this.#closeSaved(),
      () => log?.close(),
      () => data.file.close(),
    );
  }

  /** Returns false if the file has been replaced. */
  #refreshSameFile(): boolean {
    const { data, log, index } = this.view;
    const hasChanged = this.#guard?.hasChanged() ?? false;
    if (isReplaced(data, hasChanged)) return false;
    try {
      const isLatest = log && index ? this.#followLog(log, index) : this.#followEmptyLog();
      if (!isLatest) this.moveTo(this.#stableView());
      if (hasChanged || !isLatest) this.#guard?.acceptChange();
      return true;
    } catch (error) {
      if (isDueToReplacement(error, data)) return false;
      throw error;
    }
  }

  /** Shared handles know which commit they must reach, so a new generation needs no search for damage after its end. */
  #refreshKeptLog(log: PageFile): void {
    const hasChanged = this.#guard?.hasChanged() ?? false;
    const { data, index } = this.view;
    this.readNewCommits();
    if (index === undefined || !this.#isLatestGeneration(log, index)) {
      const header = readLogHeader(log, data.backend.name);
      const next = header && new LogIndex(header);
      next?.scan(log);
      const last = next && this.#isLatestGeneration(log, next) ? next.last : undefined;
      this.moveTo(last ? new View(data, last, log, next) : this.#stableView());
    }
    if (hasChanged) this.#guard?.acceptChange();
  }

  #firstViewOf(data: DataFile, from: View | undefined): View {
    const guard = data.file.guard(data.header.pageSize, () => this.#requireSameHistory());
    const view =
      from?.record.fileId === data.header.fileId
        ? new View(data, from.record, openLog(data, undefined), from.index)
        : stableView(data, this.#keptLog, this.#keptLog !== undefined);
    this.#unmetered = undefined;
    this.#isBeingReplaced = false;
    this.#guard = guard;
    return view;
  }

  #stableView(): View {
    return stableView(this.view.data, this.view.log, this.#keptLog !== undefined);
  }

  /** Reads only what the log has gained. Returns false if it has started a new generation. */
  #followLog(log: PageFile, index: LogIndex): boolean {
    if (log.status() !== 'in place') return false;
    this.readNewCommits();
    return this.#isLatestGeneration(log, index);
  }

  #isLatestGeneration(log: PageFile, { header: { salt, baseSalt, baseCommit } }: LogIndex): boolean {
    const header = readLogHeader(log, this.view.data.backend.name);
    return header?.salt === salt && this.#dataFileIsAt(baseSalt, baseCommit);
  }

  /**
   * For a view of a checkpointed commit. Opens the log anew, as it may be another writer's, and keeps it if nothing has
   * followed that commit. Otherwise it returns false.
   */
  #followEmptyLog(): boolean {
    const { data, record, log: held } = this.view;
    const { salt, commit } = record;
    const log = openLog(data, held);
    if (log === undefined) return false;
    let isLatest = false;
    try {
      const header = readLogHeader(log, data.backend.name);
      if (header?.baseSalt !== salt || header.baseCommit !== commit) return false;
      const index = this.#emptyIndex?.header.salt === header.salt ? this.#emptyIndex : new LogIndex(header);
      this.#emptyIndex = undefined;
      index.scan(log);
      if (index.last === undefined) this.#emptyIndex = index;
      return (isLatest = index.last === undefined && this.#dataFileIsAt(salt, commit));
    } finally {
      if (isLatest) this.moveTo(new View(data, record, log));
      else if (log !== held) log.close();
    }
  }

  #dataFileIsAt(salt: bigint, commit: number): boolean {
    const checkpointed = this.view.data.readRecord();
    return checkpointed?.salt === salt && checkpointed.commit === commit && !checkpointed.unclean;
  }

  #isOvertaken(): boolean {
    this.#isBeingReplaced ||= isBeingUpgraded(this.view.data);
    if (this.#isBeingReplaced) return true;
    try {
      const latest = this.#stableView();
      if (latest.log !== this.view.log) latest.log?.close();
      return !isSameCommit(latest.record, this.view.record);
    } catch (error) {
      if (isDueToReplacement(error, this.view.data)) return true;
      throw error;
    }
  }

  /** Throws unless the data file's new commit record follows from this view's commit. */
  #requireSameHistory(): void {
    const { backend } = this.view.data;
    const record = this.#peekRecord();
    const base = this.view.index?.header;
    // A checkpoint came while the view was being taken.
    if (record !== undefined && record.salt === base?.baseSalt && record.commit === base.baseCommit) return;
    if (record !== undefined && record.commit >= this.view.record.commit) {
      if (isSameCommit(record, this.view.record)) return;
      const log = this.view.log && readLogHeader(this.view.log.unmetered() ?? this.view.log, backend.name);
      if (log?.salt === record.salt || log?.baseSalt === record.salt) return;
      if (this.#savedCheckpoints().some((checkpoint) => isSameCommit(checkpoint, record))) return;
    }
    throw expired(backend.name);
  }

  /** A checkpoint may be writing the record at this moment, so a torn one is read again. */
  #peekRecord(): CommitRecord | undefined {
    const { backend, file, header } = this.view.data;
    const data = (this.#unmetered ??= new DataFile(backend, file.unmetered() ?? file, header));
    return data.readRecord() ?? data.readRecord() ?? data.readRecord();
  }

  /** The checkpoints since this commit for which the writer has saved pages. */
  #savedCheckpoints(): readonly CommitId[] {
    if (!this.#isLeased) return [];
    try {
      this.#saved ??= SavedView.find(this.view.data, this.view.record);
      this.#saved?.catchUp();
    } catch (error) {
      if (!hasCode(error, 'IO')) throw error;
    }
    return this.#saved?.checkpoints ?? [];
  }

  #closeSaved(): void {
    const saved = this.#saved;
    this.#saved = undefined;
    saved?.close();
  }
}
