// The commit protocol, from start to end. recovery.ts tells how the result is read back, and docs/format.md gives
// the bytes.
//
// While a transaction is open
//   Changed pages that leave the pool are spilled: their images are appended to the log, past its last commit.
//   A page past the committed end of the data file bypasses the log and goes straight to its place there.
//   A page that has only deltas is not written at all.
//
// A commit
//   1. Reserves the room that this commit and the next checkpoint need (room.ts).
//   2. Writes the remaining images in the same way.
//   3. If any page bypassed the log, syncs the data file.
//   4. Appends the commit record, with the deltas. Its chain is a running checksum of all the images and deltas since
//      the log's header, so the record is valid only if they all are.
//   5. Syncs the log. THE COMMIT IS DURABLE when this returns. Under 'relaxed', and for commits that share a sync,
//      this step comes later.
//
// A checkpoint
//   1. Syncs the log, and saves the pages that readers with a lease still need (lease/reader-lease.ts).
//   2. Writes each page that the log has changed to the data file, protecting it from a torn write (copy-pages.ts).
//   3. Writes the last commit record to page 1, and syncs the data file.
//   4. Starts a new generation of the log: writes a header with a new salt, which disowns every old record, and
//      syncs it.
//
// Invariants
//   - A committed page in the data file is overwritten only by a checkpoint, and only while a synced image of it is
//     in the log.
//   - No sector of the log that holds part of a commit is written again within its generation, unless its sync failed.
//   - A page carries the number of the last commit that changed it. That tells which deltas it lacks, and tells a
//     reader that it is too new.
//   - Within one commit a page has an image or deltas, and never both.

import { maxRecordBytes, type CommitRecord } from '../format/commit-record.ts';
import type { DataFile } from '../format/data-file.ts';
import { randomId, type LogHeader } from '../format/file-header.ts';
import type { Frame } from '../format/page.ts';
import { PageFile } from '../io/page-file.ts';
import type { PageSaver } from '../lease/page-saver.ts';
import { LogIndex, MAX_DISCARDED_BYTES } from '../log/log-index.ts';
import { damagedImage, readImage, readLoggedPage } from '../log/read-page.ts';
import type { Recovered } from '../log/recovery.ts';
import { isDiskFull } from '../support/errors.ts';
import type { Logger } from '../support/logger.ts';
import type { Changes } from '../transaction/workspace.ts';
import { copyPages, restoreProtectedPages } from './copy-pages.ts';
import { NOTHING_CACHED, type CommittedPageLookup, type Journal } from './journal.ts';
import { LogFile } from './log-file.ts';
import { Room } from './room.ts';
import { runSteps, type Steps } from './steps.ts';

/** With this many new pages in a commit, writing them once is worth a second sync. */
const BYPASS_PAGES = 256;
/** A small log of deltas can change many pages. This many times its bound in changed pages calls for a checkpoint. */
const CHANGED_PAGES_FACTOR = 4;
/** The deltas of a log are kept in memory, so no setting lets it grow past this. */
const MAX_DELTA_LOG_BYTES = 512 * 1024 * 1024;

export interface LogSettings {
  /** Whether commits may be left unsynced for long. */
  readonly isRelaxed: boolean;
  readonly checkpointPages: number;
  readonly saver: PageSaver | undefined;
  readonly logger: Logger | undefined;
}

/** The redo log. `checkpoint` must succeed once before the first write: it starts this writer's generation. */
export class LoggedJournal implements Journal {
  readonly keepsCommitted = true;
  readonly takesDeltas: boolean;
  committed: CommitRecord;
  readonly #data: DataFile;
  readonly #settings: LogSettings;
  /** Missing until the first checkpoint creates the log. */
  #opened: { log: LogFile; room: Room } | undefined;
  #started = false;
  /** The position after the last image of a transaction that was rolled back. */
  #discardedEnd = 0;
  /** The commit whose number the last such images carry. */
  #discardedCommit = 0;
  /** Whether the open transaction has written to the data file. */
  #bypassed = false;
  /** Whether a transaction that was rolled back has, since `giveBack`. */
  #discardedBypass = false;
  /** Whether a commit has failed after its record may have reached the disk. */
  #isInDoubt = false;
  /** A length, in pages, that the data file is sure to have after a crash. */
  #durableDataPages = 0;

  constructor(data: DataFile, log: PageFile | undefined, recovered: Recovered, settings: LogSettings) {
    this.takesDeltas = data.header.version.logsDeltas;
    this.committed = recovered.record;
    this.#data = data;
    this.#settings = settings;
    if (log !== undefined) this.#open(log, recovered.logIndex);
  }

  get logBytes(): number {
    return this.#opened?.log.index.end ?? 0;
  }

  get loggedPages(): number {
    return this.#log.openImages.size;
  }

  get syncMilliseconds(): number {
    return this.#opened?.log.file.syncMilliseconds ?? Infinity;
  }

  read(number: number, into: Frame): void {
    const log = this.#opened?.log;
    const image = log?.openImages.get(number);
    if (log === undefined || image === undefined) this.readCommitted(number, into);
    else if (!readImage(this.#data, log.file, number, image, into)) throw damagedImage(number, image);
  }

  readCommitted(number: number, into: Frame): void {
    const log = this.#opened?.log;
    const logged = log?.index.pages.get(number);
    if (log !== undefined && logged !== undefined) {
      readLoggedPage(this.#data, log.file, log.index, number, logged, into);
    } else {
      this.#data.readPage(number, into, this.committed.commit + (this.#bypassed ? 1 : 0));
    }
  }

  committedDeltaWeight(number: number): number {
    return this.#log.index.pages.deltaWeightOf(number);
  }

  spill(frames: readonly Frame[]): void {
    this.#addImages(frames, true);
    this.#data.flush();
    this.leaveWitness();
  }

  commit(changes: Changes, syncs: boolean): void {
    const log = this.#log;
    const { pageCount, freeMap, state } = changes.superblock;
    const bypasses = this.#bypassed || pageCount - this.committed.pageCount >= BYPASS_PAGES;
    this.#room.watchFreeRoom(log.openEnd, (changes.frames.length + 1) * this.#data.header.pageSize);
    if (this.#room.isReserving) this.#makeRoom(changes, bypasses);
    this.#addImages(changes.frames, bypasses);

    // Recovery refuses a page count that the two files cannot account for. Pages that were freed before they
    // were ever written can cause one.
    if (this.#bypassed || pageCount > this.#durableDataPages + log.openEnd / this.#data.header.pageSize) {
      const dataPages = Math.max(pageCount, this.committed.pageCount);
      this.#data.flush();
      this.#data.resize(dataPages);
      this.#data.file.sync();
      this.#durableDataPages = dataPages;
    }

    const record: CommitRecord = {
      pageCount,
      freeMap,
      state,
      commit: this.committed.commit + 1,
      fileId: this.committed.fileId,
      salt: log.index.header.salt,
      syncedCommit: log.syncedCommit,
      chain: log.index.chainAfter(log.openImages, changes.deltas),
      unclean: false,
    };
    this.#isInDoubt = true;
    log.commit(record, changes.deltas, syncs);
    this.#isInDoubt = false;
    this.committed = record;
    this.#bypassed = false;
  }

  canDiscard(): boolean {
    return true;
  }

  discard(): void {
    this.#discardedEnd = this.#log.openImages.size > 0 ? this.#log.openEnd : 0;
    if (this.#discardedEnd > 0) this.#discardedCommit = this.committed.commit + 1;
    this.#discardedBypass = this.#bypassed;
    this.#log.discardImages();
    this.#bypassed = false;
  }

  giveBack(isDiskFull: boolean): void {
    const { end } = this.#log.index;
    if (isDiskFull) {
      this.#room.cutLog(end + this.#room.maxSpareBytes);
    } else if (this.#discardedEnd > end + MAX_DISCARDED_BYTES) {
      this.#room.cutLog(end + MAX_DISCARDED_BYTES);
      this.leaveWitness();
    }
    // Bypassing pages can leave holes, which `Room` would take for reserved blocks.
    const cutsData = isDiskFull ? !this.#isInDoubt : this.#discardedBypass && this.#room.isReserving;
    if (cutsData) this.#data.cutTo(Math.max(this.#durableDataPages, this.committed.pageCount));
  }

  *sync(): Steps {
    if (!this.isSynced()) yield* this.#log.sync();
  }

  /** Also flushes the log. Spilled images overwrite a witness, so this follows them too. */
  leaveWitness(): void {
    if (this.#settings.isRelaxed && this.isSynced()) this.#log.addWitness();
    this.#log.flush();
  }

  rewriteUnsynced(): void {
    this.#opened?.log.rewriteUnsynced();
  }

  isSynced(): boolean {
    return this.#opened === undefined || this.#log.syncedCommit === this.committed.commit;
  }

  wantsCheckpoint(): boolean {
    const { end, pages } = this.#log.index;
    const { checkpointPages } = this.#settings;
    return (
      Math.max(end, this.#discardedEnd) > checkpointPages * this.#data.header.pageSize ||
      pages.size > CHANGED_PAGES_FACTOR * checkpointPages ||
      (this.takesDeltas && end > MAX_DELTA_LOG_BYTES) ||
      this.#room.isRunningOut(end, this.committed.pageCount)
    );
  }

  *checkpoint(findCommitted: CommittedPageLookup): Steps {
    const data = this.#data;
    const { committed } = this;
    const isInherited = !this.#started && this.#opened !== undefined;
    this.#discardedEnd = 0;
    if (this.#started && this.#log.index.last === undefined) {
      // Nothing to copy, though a transaction that was rolled back may have left pages past the ends.
      data.resize(committed.pageCount);
      this.#room.shrinkLongLog(committed.pageCount);
      return;
    }
    // What an earlier writer left in the log may be in the system's cache alone.
    if (isInherited || !this.isSynced()) yield* this.#log.sync();
    const pages = this.#opened?.log.index.pages.size ?? 0;
    if (this.#opened?.log.index.last !== undefined) {
      yield* this.#saveForReaders();
      if (isInherited) yield* this.#clearUpAfterCrash();
      const batchPages = this.takesDeltas ? this.#room.reserveBatch(this.logBytes, committed.pageCount) : 0;
      yield* copyPages(data, this.#log, committed, batchPages, findCommitted);
      data.addRecordCopy(committed);
      data.writeRecord(committed);
      this.#settings.saver?.sweep();
    }
    data.resize(committed.pageCount);
    yield data.file;
    this.#durableDataPages = committed.pageCount;

    if (this.#opened === undefined) this.#open(PageFile.create(data.backend, 'log'), undefined);
    yield* this.#log.startGeneration(this.#nextHeader());
    // Images that were rolled back now lie further past the last commit, where readers would take them for open ones.
    if (this.#discardedCommit > committed.commit) this.#room.cutLog(this.logBytes + MAX_DISCARDED_BYTES);
    if (this.#room.isReserving && (isInherited || this.#room.hasMetFullDisk))
      this.#room.shrinkLogToSpare(committed.pageCount);
    else this.#room.shrinkLongLog(committed.pageCount);
    this.#started = true;
    const fields = { event: 'checkpoint', commit: committed.commit, pages };
    if (pages > 0) this.#settings.logger?.debug(fields, 'checkpointed the log');
  }

  close(checkpointed: boolean): void {
    const file = this.#opened?.log.file;
    this.#opened = undefined;
    file?.close();
    if (checkpointed) PageFile.remove(this.#data.backend, 'log');
  }

  get #log(): LogFile {
    return this.#opened?.log as LogFile;
  }

  get #room(): Room {
    return this.#opened?.room as Room;
  }

  #open(file: PageFile, index: LogIndex | undefined): void {
    const log = new LogFile(file, index ?? new LogIndex(this.#nextHeader()));
    this.#opened = { log, room: new Room(this.#data, file, this.#settings.checkpointPages) };
  }

  #addImages(frames: readonly Frame[], mayBypass: boolean): void {
    for (const frame of frames) {
      frame.seal(this.committed.commit + 1, this.#data.checksum);
      if (mayBypass && frame.number >= this.committed.pageCount) {
        this.#bypassed = true;
        this.#data.addPage(frame.number, frame.bytes);
      } else {
        this.#log.addImage(frame);
      }
    }
  }

  /** If the disk is full, a checkpoint may free enough of the log. A failure here has written nothing. */
  #makeRoom({ frames, deltas, superblock }: Changes, bypasses: boolean): void {
    const log = this.#log;
    const { header } = this.#data;
    const { pageCount } = this.committed;
    let bytes = maxRecordBytes(header, deltas.length);
    for (const { number } of frames) {
      if (!(bypasses && number >= pageCount) && !log.openImages.has(number)) bytes += header.pageSize;
    }
    try {
      this.#room.reserve(log.openEnd + bytes, pageCount, superblock.pageCount, false);
    } catch (error) {
      if (!isDiskFull(error)) throw error;
      if (!this.#bypassed && log.openImages.size === 0) {
        runSteps(this.checkpoint(NOTHING_CACHED));
        this.#room.shrinkLogToSpare(pageCount);
      }
      this.#room.reserve(log.openEnd + bytes, pageCount, superblock.pageCount, true);
    }
  }

  *#saveForReaders(): Steps {
    const { file: log, index } = this.#log;
    const { pages, header, end: logBytes } = index;
    const from = { commit: header.baseCommit, salt: header.baseSalt };
    yield* this.#settings.saver?.save({ from, to: this.committed, log, logBytes, pages }) ?? [];
  }

  /** First gives back what an unfinished transaction took, as the checkpoint may need that room. */
  *#clearUpAfterCrash(): Steps {
    this.#room.cutLog(this.logBytes + this.#room.maxSpareBytes);
    this.#data.cutTo(this.committed.pageCount);
    yield* restoreProtectedPages(this.#data, this.#log);
  }

  #nextHeader(): LogHeader {
    const { version, pageSize, fileId } = this.#data.header;
    const { salt: baseSalt, commit: baseCommit } = this.committed;
    return { version, pageSize, fileId, salt: randomId(), baseSalt, baseCommit };
  }
}
