import { isSameCommit, type CommitId, type CommitRecord } from '../format/commit-record.ts';
import { DataFile } from '../format/data-file.ts';
import { readLogHeader, type DataHeader } from '../format/file-header.ts';
import type { Frame } from '../format/page.ts';
import type { OverwriteGuard } from '../io/overwrite-guard.ts';
import { runAll, type PageFile } from '../io/page-file.ts';
import { hasCode } from '../support/errors.ts';
import type { Shelf } from '../io/pager.ts';
import type { LeasedSnapshot } from '../lease/reader-lease.ts';
import { SavedView } from '../lease/saved-view.ts';
import type { PageSource } from '../transaction/page-source.ts';
import { LogIndex } from './log-index.ts';
import { readLoggedPage } from './read-page.ts';
import { isDueToReplacement, isReplaced, openForReader } from './replacement.ts';
import { expired, openLog, stableView, type View } from './stable-view.ts';

/**
 * One commit, read without a lock, perhaps beside a live writer.
 *
 * 1. Taking it. The reader recovers as a writer would, but writes nothing, and starts over if a checkpoint came
 *    between (`stableView`). That gives a commit record, and the place of each page that the log holds.
 * 2. Reading. A page is its image in the log or else in the data file, plus its deltas (`readLoggedPage`).
 * 3. Being overtaken. Each checkpoint overwrites pages in the data file and then reuses the log. A read that
 *    finds its page gone looks among those saved for its lease (lease/reader-lease.ts), or throws `SNAPSHOT_EXPIRED`.
 * 4. Moving on. `refresh` reads what the log has gained. After a checkpoint it takes a new snapshot, and if
 *    another file has taken the name, it takes that snapshot of the new file.
 *
 * The invariant is that `read` gives the page as of `committed`, or throws. It rests on the reader's own checks,
 * and on nothing that the writer does for it:
 *
 * - A page in the data file names the commit that wrote it, which must not be later than `committed`.
 * - A page from the log must have the checksum that it had when the snapshot was taken.
 * - The data file must be the same file, changed by checkpoints alone (`OverwriteGuard`). Only the saved pages, or
 *   the log that the reader holds open, can vouch for a checkpoint. Any other change expires the snapshot.
 */
export class Snapshot implements PageSource, LeasedSnapshot {
  committed!: CommitRecord;
  data!: DataFile;
  #guard: OverwriteGuard | undefined;
  #log: PageFile | undefined;
  #logIndex: LogIndex | undefined;
  /** The index of a log without commits, kept for what it knows of an open transaction. */
  #emptyIndex: LogIndex | undefined;
  /** The data file again, for reads that count as no block. */
  #unmetered: DataFile | undefined;
  #isLeased = false;
  #saved: SavedView | undefined;

  /** Owns `data` once it has returned. */
  constructor(data: DataFile) {
    this.#moveTo(data);
  }

  get shelf(): Shelf | undefined {
    return this.data.file.shelf;
  }

  get fileId(): bigint {
    return this.data.header.fileId;
  }

  read(number: number, into: Frame): void {
    const index = this.#logIndex;
    const logged = index?.pages.get(number);
    for (;;) {
      const checkpoints = this.#saved?.checkpoints.length ?? 0;
      const saved = checkpoints > 0 ? this.#saved : undefined;
      const data = saved?.data ?? this.data;
      const log = saved?.log ?? this.#log;
      try {
        if (log && index && logged) return readLoggedPage(data, log, index, number, logged, into);
        return data.readPage(number, into, this.committed.commit);
      } catch (error) {
        if (!hasCode(error, 'CORRUPT')) throw error;
        if (this.#savedCheckpoints().length > checkpoints) continue;
        throw this.#isOvertaken() ? expired(this.data.backend.name) : error;
      }
    }
  }

  /** Returns whether pages were read that may be another file's. The caller must then drop all that it has read. */
  forgetUnconfirmed(): boolean {
    if (!this.#guard?.hasUnconfirmedReads) return false;
    this.#guard.forgetPages();
    return true;
  }

  checkpointedCommit(): number {
    return this.#peekRecord()?.commit ?? this.committed.commit + 1;
  }

  setLeased(isLeased: boolean): void {
    this.#isLeased = isLeased;
    if (!isLeased) this.#closeSaved();
  }

  /**
   * Moves on to the latest commit. After a failure the snapshot is whole, at `committed`. `checkReplacement` sees the
   * header of a file that has taken this one's place, and throws to refuse it.
   */
  refresh(checkReplacement: (header: DataHeader) => void): void {
    this.#closeSaved();
    if (this.#refreshSameFile()) return;
    const previous = this.data;
    openForReader(previous.backend, (data) => {
      checkReplacement(data.header);
      this.#moveTo(data);
    });
    previous.file.close();
  }

  close(): void {
    this.#logIndex = undefined;
    runAll(
      () => this.#closeSaved(),
      () => this.#log?.close(),
      () => this.data.file.close(),
    );
  }

  /** Returns false if the file has been replaced. */
  #refreshSameFile(): boolean {
    const hasChanged = this.#guard?.hasChanged() ?? false;
    if (isReplaced(this.data, hasChanged)) return false;
    try {
      const isLatest = this.#logIndex === undefined ? this.#isLatest() : this.#followLog();
      if (!isLatest) this.#adopt(stableView(this.data, this.#log));
      if (hasChanged || !isLatest) this.#guard?.acceptChange();
      return true;
    } catch (error) {
      if (isDueToReplacement(error, this.data)) return false;
      throw error;
    }
  }

  #moveTo(data: DataFile): void {
    const guard = data.file.guard(data.header.pageSize, () => this.#requireSameHistory());
    const view = stableView(data);
    this.data = data;
    this.#unmetered = undefined;
    this.#guard = guard;
    this.#adopt(view);
  }

  #adopt(view: View): void {
    this.committed = view.record;
    this.#logIndex = view.logIndex;
    this.#hold(view.log);
  }

  #hold(log: PageFile | undefined): void {
    const previous = this.#log;
    this.#log = log;
    if (previous !== log) previous?.close();
  }

  /** Reads only what the log has gained. Returns false if it has started a new generation. */
  #followLog(): boolean {
    if (this.#logIndex === undefined || this.#log?.status() !== 'in place') return false;
    try {
      this.#logIndex.scan(this.#log);
    } finally {
      this.committed = this.#logIndex.last ?? this.committed;
    }
    const { salt, baseSalt, baseCommit } = this.#logIndex.header;
    if (readLogHeader(this.#log, this.data.backend.name)?.salt !== salt) return false;
    return this.#dataFileIsAt(baseSalt, baseCommit);
  }

  /** Whether nothing has followed a checkpointed commit. The log is opened anew: it may be another writer's. */
  #isLatest(): boolean {
    const { salt, commit } = this.committed;
    const log = openLog(this.data, this.#log);
    if (log === undefined) return false;
    let isLatest = false;
    try {
      const header = readLogHeader(log, this.data.backend.name);
      if (header?.baseSalt !== salt || header.baseCommit !== commit) return false;
      const index = this.#emptyIndex?.header.salt === header.salt ? this.#emptyIndex : new LogIndex(header);
      this.#emptyIndex = undefined;
      index.scan(log);
      if (index.last === undefined) this.#emptyIndex = index;
      return (isLatest = index.last === undefined && this.#dataFileIsAt(salt, commit));
    } finally {
      if (isLatest) this.#hold(log);
      else if (log !== this.#log) log.close();
    }
  }

  #dataFileIsAt(salt: bigint, commit: number): boolean {
    const checkpointed = this.data.readRecord();
    return checkpointed?.salt === salt && checkpointed.commit === commit && !checkpointed.unclean;
  }

  #isOvertaken(): boolean {
    try {
      const latest = stableView(this.data, this.#log);
      if (latest.log !== this.#log) latest.log?.close();
      return !isSameCommit(latest.record, this.committed);
    } catch (error) {
      if (isDueToReplacement(error, this.data)) return true;
      throw error;
    }
  }

  /** Throws unless the data file's new commit record follows from this snapshot's commit. */
  #requireSameHistory(): void {
    const { backend } = this.data;
    const record = this.#peekRecord();
    const base = this.#logIndex?.header;
    // A checkpoint came while the snapshot was being taken.
    if (record !== undefined && record.salt === base?.baseSalt && record.commit === base.baseCommit) return;
    if (record !== undefined && record.commit >= this.committed.commit) {
      if (isSameCommit(record, this.committed)) return;
      const log = this.#log && readLogHeader(this.#log.unmetered() ?? this.#log, backend.name);
      if (log?.salt === record.salt || log?.baseSalt === record.salt) return;
      if (this.#savedCheckpoints().some((checkpoint) => isSameCommit(checkpoint, record))) return;
    }
    throw expired(backend.name);
  }

  /** A checkpoint may be writing the record at this moment, so a torn one is read again. */
  #peekRecord(): CommitRecord | undefined {
    const { backend, file, header } = this.data;
    const data = (this.#unmetered ??= new DataFile(backend, file.unmetered() ?? file, header));
    return data.readRecord() ?? data.readRecord() ?? data.readRecord();
  }

  /** The checkpoints since this commit for which the writer has saved pages. */
  #savedCheckpoints(): readonly CommitId[] {
    if (!this.#isLeased) return [];
    try {
      this.#saved ??= SavedView.find(this.data, this.committed);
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
