// The commit protocol, from start to end. log/recovery.ts tells how the result is read back, and docs/format.md gives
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
//   2. Writes each page that the log has changed to the data file, protecting it from a torn write. Commits that
//      are waiting can come in between (checkpoint.ts).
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
import { randomId, type LogHeader } from '../format/file-header.ts';
import type { Frame } from '../format/page.ts';
import { PageFile } from '../io/page-file.ts';
import { LogIndex, MAX_DISCARDED_BYTES } from '../log/log-index.ts';
import { damagedImage, View } from '../log/view.ts';
import { isDiskFull } from '../support/errors.ts';
import type { Changes } from '../transaction/page-source.ts';
import { Checkpoint } from './checkpoint.ts';
import { Journal, NOTHING_CACHED, type CommittedPageLookup, type JournalSettings } from './journal.ts';
import { LogFile } from './log-file.ts';
import { restoreProtectedPages } from './page-batch.ts';
import { Room } from './room.ts';
import { runSteps, type Steps } from './steps.ts';

/** With this many new pages in a commit, writing them once is worth a second sync. */
const BYPASS_PAGES = 256;
/** A small log of deltas can change many pages. This many times its bound in changed pages calls for a checkpoint. */
const CHANGED_PAGES_FACTOR = 4;
/** The deltas of a log are kept in memory, so no setting lets it grow past this. */
const MAX_DELTA_LOG_BYTES = 512 * 1024 * 1024;

/** The redo log. `checkpoint` must succeed once before the first write: it starts this writer's generation. */
export class LoggedJournal extends Journal {
  readonly hasLog = true;
  readonly canDiscard = true;
  readonly takesDeltas: boolean;
  /** Missing until the first checkpoint creates the log. */
  #opened: { log: LogFile; room: Room } | undefined;
  /** Whether the log's generation is this writer's. */
  protected isStarted = false;
  #checkpoint: Checkpoint | undefined;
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

  /** Takes over the view's log, which must be open for writing. `failed` is the journal that had it, if this one resumes. */
  constructor(view: View, settings: JournalSettings, failed?: Journal) {
    super(view, settings);
    this.takesDeltas = view.data.header.version.logsDeltas;
    if (view.log !== undefined) this.#open(view.log, view.index);
    if (!(failed instanceof LoggedJournal) || failed.#opened === undefined) return;
    this.log.inheritDoubts(failed.log);
    failed.#opened = undefined;
  }

  get loggedPages(): number {
    return this.log.openImages.size;
  }

  get isSynced(): boolean {
    return this.#opened === undefined || this.log.syncedCommit === this.#committed.commit;
  }

  get isHalfway(): boolean {
    return this.#checkpoint !== undefined;
  }

  /** The pages that it has written stay, and the next one starts afresh. */
  abandonCheckpoint(): void {
    this.#checkpoint?.abandon();
    this.#checkpoint = undefined;
  }

  read(number: number, into: Frame): void {
    const { view } = this;
    const image = this.#opened?.log.openImages.get(number);
    if (image !== undefined) {
      if (!view.readImage(number, image, into)) throw damagedImage(number, image);
    } else if (this.#bypassed && number >= view.record.pageCount) {
      this.data.readPage(number, into, view.record.commit + 1);
    } else {
      view.read(number, into);
    }
  }

  override closeLog(isCheckpointed: boolean): void {
    const file = this.#opened?.log.file;
    this.abandonCheckpoint();
    this.#opened = undefined;
    this.view = new View(this.data, this.#committed);
    file?.close();
    if (isCheckpointed) PageFile.remove(this.data.backend, 'log');
  }

  protected writeAhead(frames: readonly Frame[]): void {
    this.#addImages(frames, true);
    this.data.flush();
    this.leaveWitness();
  }

  protected writeCommit(changes: Changes, syncs: boolean): void {
    const log = this.log;
    const { pageCount, freeMap, state } = changes.superblock;
    const bypasses = this.#bypassed || pageCount - this.#committed.pageCount >= BYPASS_PAGES;
    this.#room.watchFreeRoom(log.openEnd, (changes.frames.length + 1) * this.data.header.pageSize);
    if (this.#room.isReserving) this.#makeRoom(changes, bypasses);
    this.#addImages(changes.frames, bypasses);

    // Recovery refuses a page count that the two files cannot account for. Pages that were freed before they
    // were ever written can cause one.
    if (this.#bypassed || pageCount > this.#durableDataPages + log.openEnd / this.data.header.pageSize) {
      const dataPages = Math.max(pageCount, this.#committed.pageCount);
      this.data.flush();
      this.data.resize(dataPages);
      this.data.file.sync();
      this.#durableDataPages = dataPages;
    }

    const record: CommitRecord = {
      pageCount,
      freeMap,
      state,
      commit: this.#committed.commit + 1,
      fileId: this.#committed.fileId,
      salt: log.index.header.salt,
      syncedCommit: log.syncedCommit,
      chain: log.index.chainAfter(log.openImages, changes.deltas),
      unclean: false,
    };
    this.#isInDoubt = true;
    log.commit(record, changes.deltas, syncs);
    this.#isInDoubt = false;
    this.#moveTo(record);
    this.#bypassed = false;
  }

  protected forgetTransaction(): void {
    this.#discardedEnd = this.log.openImages.size > 0 ? this.log.openEnd : 0;
    if (this.#discardedEnd > 0) this.#discardedCommit = this.#committed.commit + 1;
    this.#discardedBypass = this.#bypassed;
    this.log.discardImages();
    this.#bypassed = false;
  }

  protected giveBack(isDiskFull: boolean): void {
    const { end } = this.log.index;
    if (isDiskFull) {
      this.#room.cutLog(end + this.#room.maxSpareBytes);
    } else if (this.#discardedEnd > end + MAX_DISCARDED_BYTES) {
      this.#room.cutLog(end + MAX_DISCARDED_BYTES);
      this.leaveWitness();
    }
    // Bypassing pages can leave holes, which `Room` would take for reserved blocks.
    const cutsData = isDiskFull ? !this.#isInDoubt : this.#discardedBypass && this.#room.isReserving;
    if (cutsData) this.data.cutTo(Math.max(this.#durableDataPages, this.#committed.pageCount));
  }

  protected mend(): void {
    this.abandonCheckpoint();
    this.#opened?.log.mend();
  }

  protected *syncSteps(): Steps {
    if (!this.isSynced) yield* this.log.sync();
  }

  /** Also flushes the log. Spilled images overwrite a witness, so this follows them too. */
  protected override leaveWitness(): void {
    if (this.settings.durability !== 'full' && this.isSynced) this.log.addWitness();
    this.log.flush();
  }

  protected override afterOvertakenSyncFailed(): void {
    this.#opened?.log.rewriteUnsynced();
  }

  protected override wantsCheckpoint(checkpointPages = this.settings.checkpointPages): boolean {
    const { end, pages } = this.log.index;
    return (
      Math.max(end, this.#discardedEnd) > checkpointPages * this.data.header.pageSize ||
      pages.size > CHANGED_PAGES_FACTOR * checkpointPages ||
      (this.takesDeltas && end > MAX_DELTA_LOG_BYTES) ||
      this.#room.isRunningOut(end, this.#committed.pageCount)
    );
  }

  protected *checkpointSteps(findCommitted: CommittedPageLookup, isCommitWaiting: () => boolean): Steps {
    const data = this.data;
    const committed = this.#committed;
    const isInherited = !this.isStarted && this.#opened !== undefined;
    this.#discardedEnd = 0;
    if (this.isStarted && this.log.index.last === undefined) {
      // Nothing to copy, though a transaction that was rolled back may have left pages past the ends.
      data.resize(committed.pageCount);
      this.#room.shrinkLongLog(committed.pageCount);
      return;
    }
    // What an earlier writer left in the log may be in the system's cache alone.
    if (isInherited || !this.isSynced) yield* this.log.sync();
    const pages = this.#opened?.log.index.pages.size ?? 0;
    if (this.#opened?.log.index.last !== undefined) {
      const checkpoint = (this.#checkpoint ??= new Checkpoint(this.log, this.settings.saver, committed));
      const prepare = (): Generator<PageFile | undefined, number> => this.#prepareBatches(isInherited);
      if (!(yield* checkpoint.advance({ view: this.view, findCommitted, isCommitWaiting, prepare }))) return;
      this.#checkpoint = undefined;
      data.addRecordCopy(committed);
      data.writeRecord(committed);
      this.settings.saver.sweep();
    }
    data.resize(committed.pageCount);
    yield data.file;
    this.#durableDataPages = committed.pageCount;

    if (this.#opened === undefined) this.#open(PageFile.create(data.backend, 'log'), undefined);
    this.log.index = new LogIndex(this.#nextHeader());
    this.#moveTo(committed);
    yield* this.log.writeHeader();
    // Images that were rolled back now lie further past the last commit, where readers would take them for open ones.
    if (this.#discardedCommit > committed.commit) this.#room.cutLog(this.log.index.end + MAX_DISCARDED_BYTES);
    if (this.#room.isReserving && (isInherited || this.#room.hasMetFullDisk))
      this.#room.shrinkLogToSpare(committed.pageCount);
    else this.#room.shrinkLongLog(committed.pageCount);
    this.isStarted = true;
    const fields = { event: 'checkpoint', commit: committed.commit, pages };
    if (pages > 0) this.settings.logger?.debug(fields, 'checkpointed the log');
  }

  protected get log(): LogFile {
    return this.#opened?.log as LogFile;
  }

  get #room(): Room {
    return this.#opened?.room as Room;
  }

  get #committed(): CommitRecord {
    return this.view.record;
  }

  #moveTo(record: CommitRecord): void {
    this.view = new View(this.data, record, this.log.file, this.log.index);
  }

  #open(file: PageFile, index: LogIndex | undefined): void {
    const log = new LogFile(file, index ?? new LogIndex(this.#nextHeader()));
    this.#opened = { log, room: new Room(this.data, file, this.settings.checkpointPages) };
  }

  #addImages(frames: readonly Frame[], mayBypass: boolean): void {
    for (const frame of frames) {
      frame.seal(this.#committed.commit + 1, this.data.checksum);
      if (mayBypass && frame.number >= this.#committed.pageCount) {
        this.#bypassed = true;
        this.data.addPage(frame.number, frame.bytes);
      } else {
        this.log.addImage(frame);
      }
    }
  }

  /** If the disk is full, a checkpoint may free enough of the log. A failure here has written nothing. */
  #makeRoom({ frames, deltas, superblock }: Changes, bypasses: boolean): void {
    const log = this.log;
    const { header } = this.data;
    const { pageCount } = this.#committed;
    let bytes = maxRecordBytes(header, deltas.length);
    for (const { number } of frames) {
      if (!(bypasses && number >= pageCount) && !log.openImages.has(number)) bytes += header.pageSize;
    }
    try {
      this.#room.reserve(log.openEnd + bytes, pageCount, superblock.pageCount, false);
    } catch (error) {
      if (!isDiskFull(error)) throw error;
      if (!this.#bypassed && log.openImages.size === 0) {
        runSteps(this.checkpointSteps(NOTHING_CACHED, () => false));
        this.#room.shrinkLogToSpare(pageCount);
      }
      this.#room.reserve(log.openEnd + bytes, pageCount, superblock.pageCount, true);
    }
  }

  /** After a crash, it first gives back what an unfinished transaction took, as the checkpoint may need that room. */
  *#prepareBatches(followsCrash: boolean): Generator<PageFile | undefined, number> {
    const { end } = this.log.index;
    const { pageCount } = this.#committed;
    if (followsCrash) {
      this.#room.cutLog(end + this.#room.maxSpareBytes);
      this.data.cutTo(pageCount);
      yield* restoreProtectedPages(this.view, this.log);
    }
    return this.takesDeltas ? this.#room.reserveBatch(end, pageCount) : 0;
  }

  #nextHeader(): LogHeader {
    const { version, pageSize, fileId } = this.data.header;
    const { salt: baseSalt, commit: baseCommit } = this.#committed;
    return { version, pageSize, fileId, salt: randomId(), baseSalt, baseCommit };
  }
}
