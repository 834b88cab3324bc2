import { BatchWriter } from '../io/batch-writer.ts';
import { encodeRecord, type CommitRecord, type Superblock } from '../format/commit-record.ts';
import type { DataFile } from '../format/data-file.ts';
import { corruptPage } from '../support/errors.ts';
import { encodeLogHeader, randomId, type LogHeader } from '../format/file-header.ts';
import type { CleanPageLookup, Journal } from './journal.ts';
import { LogIndex, readImage, type LoggedPage } from '../log/log-index.ts';
import type { Logger } from '../support/logger.ts';
import { cleaningUpOnError, PageFile } from '../io/page-file.ts';
import type { Frame } from '../format/page.ts';
import type { Recovered } from '../log/recovery.ts';

/** With this many new pages in a commit, writing them once is worth a second sync. */
const BYPASS_PAGES = 256;

export interface LogSettings {
  readonly syncEachCommit: boolean;
  readonly checkpointPages: number;
  readonly logger: Logger | undefined;
}

/**
 * The redo log. Changed pages are appended to it, and reach the data file at a checkpoint. Pages past the
 * committed end of the file may bypass it, as no committed state refers to them.
 *
 * `checkpoint` must succeed once before the first write: it starts this writer's generation of the log.
 */
export class LoggedJournal implements Journal {
  readonly keepsCommitted = true;
  committed: CommitRecord;
  readonly #data: DataFile;
  readonly #settings: LogSettings;
  #log: { file: PageFile; writer: BatchWriter } | undefined;
  #index: LogIndex;
  #started = false;
  #syncedCommit: number;
  /** The position after the last commit that was synced. */
  #syncedEnd: number;
  /** The position after the last image of a transaction that was rolled back. */
  #discardedEnd = 0;
  /** The open transaction's images, in log order. A page that spills again overwrites its image. */
  readonly #pending = new Map<number, LoggedPage>();
  /** Whether the open transaction has written to the data file. */
  #bypassed = false;
  /** A length, in pages, that the data file is sure to have after a crash. */
  #durableDataPages = 0;

  constructor(data: DataFile, log: PageFile | undefined, recovered: Recovered, settings: LogSettings) {
    this.committed = recovered.record;
    this.#data = data;
    this.#settings = settings;
    this.#log = log && { file: log, writer: new BatchWriter(log) };
    this.#index = recovered.logIndex ?? new LogIndex(this.#nextHeader());
    this.#syncedCommit = recovered.record.commit;
    this.#syncedEnd = this.#index.end;
  }

  read(number: number, into: Frame): void {
    this.#read(number, this.#pending.get(number) ?? this.#index.pages.get(number), into);
  }

  readCommitted(number: number, into: Frame): void {
    this.#read(number, this.#index.pages.get(number), into);
  }

  spill(frames: readonly Frame[]): void {
    this.#stage(frames, true);
    this.#data.writer.flush();
    const followsSync = !this.#settings.syncEachCommit && this.#index.last !== undefined && this.isSynced();
    if (followsSync) this.#addWitness();
    this.#openLog().writer.flush();
  }

  commit(frames: readonly Frame[], superblock: Superblock): void {
    const log = this.#openLog();
    this.#stage(frames, this.#bypassed || superblock.pageCount - this.committed.pageCount >= BYPASS_PAGES);
    const position = this.#index.end + this.#pending.size;

    // Recovery refuses a page count that the two files cannot account for. Pages that were freed before they
    // were ever written can cause one.
    if (this.#bypassed || superblock.pageCount > this.#durableDataPages + position) {
      this.#data.writer.flush();
      this.#durableDataPages = Math.max(superblock.pageCount, this.committed.pageCount);
      this.#data.resize(this.#durableDataPages);
      this.#data.file.sync();
    }

    // Spelt out: V8 takes microseconds over a spread that further fields follow.
    const record: CommitRecord = {
      pageCount: superblock.pageCount,
      freeMap: superblock.freeMap,
      state: superblock.state,
      commit: this.committed.commit + 1,
      fileId: this.committed.fileId,
      salt: this.#index.header.salt,
      syncedCommit: this.#syncedCommit,
      chain: this.#index.chainAfter(this.#pending),
      unclean: false,
    };
    log.writer.add(position, encodeRecord(record, this.#data.scratch));
    cleaningUpOnError(
      () => {
        log.writer.flush();
        if (this.#settings.syncEachCommit) log.file.sync();
      },
      // The record may be in the system's cache and never reach the disk: keep recovery from building on it.
      () => log.file.write(position * this.#data.header.pageSize, this.#data.scratch.bytes.fill(0)),
    );

    this.#index.append(this.#pending, record);
    this.committed = record;
    if (this.#settings.syncEachCommit) this.#markSynced();
    this.#pending.clear();
    this.#bypassed = false;
  }

  canDiscard(): boolean {
    return true;
  }

  discard(): void {
    this.#discardedEnd = this.#index.end + this.#pending.size;
    this.#pending.clear();
    this.#bypassed = false;
  }

  sync(): void {
    if (this.isSynced()) return;
    this.#syncLog();
    this.#addWitness();
    this.#openLog().writer.flush();
  }

  isSynced(): boolean {
    return this.#syncedCommit === this.committed.commit;
  }

  wantsCheckpoint(): boolean {
    return Math.max(this.#index.end, this.#discardedEnd) > this.#settings.checkpointPages;
  }

  checkpoint(findClean: CleanPageLookup): void {
    const { pageCount, commit } = this.committed;
    this.#discardedEnd = 0;
    if (this.#started && this.#index.last === undefined) {
      // Nothing to copy, though a transaction that was rolled back may have left pages past the ends.
      this.#data.resize(pageCount);
      this.#shrinkLog();
      return;
    }
    // What an earlier writer left in the log may be in the system's cache alone.
    const isInherited = !this.#started && this.#log !== undefined;
    if (isInherited || !this.isSynced()) this.#syncLog();
    const numbers = Uint32Array.from(this.#index.pages.keys()).sort();
    for (const number of numbers) {
      if (number >= pageCount) break;
      const cached = findClean(number);
      if (cached === undefined) this.readCommitted(number, this.#data.scratch);
      this.#data.writer.add(number, (cached ?? this.#data.scratch).bytes);
    }
    if (this.#index.last !== undefined) this.#data.writeRecord(this.committed);
    this.#data.resize(pageCount);
    this.#data.file.sync();
    this.#durableDataPages = pageCount;
    this.#startGeneration();
    if (numbers.length > 0) {
      this.#settings.logger?.debug(
        { event: 'checkpoint', commit, pages: numbers.length },
        'checkpointed the log',
      );
    }
  }

  close(checkpointed: boolean): void {
    this.#log?.file.close();
    if (checkpointed) PageFile.remove(this.#data.backend, 'log');
  }

  #read(number: number, image: LoggedPage | undefined, into: Frame): void {
    if (image === undefined) {
      this.#data.readPage(number, into, this.committed.commit + Number(this.#bypassed));
    } else if (!readImage(this.#openLog().file, number, image, into)) {
      throw corruptPage(number, `has a damaged image at page ${image.position} of the log`);
    }
  }

  #stage(frames: readonly Frame[], mayBypass: boolean): void {
    const { writer } = this.#openLog();
    for (const frame of frames) {
      frame.seal(this.committed.commit + 1);
      if (mayBypass && frame.number >= this.committed.pageCount) {
        this.#bypassed = true;
        this.#data.writer.add(frame.number, frame.bytes);
      } else {
        const position = this.#pending.get(frame.number)?.position ?? this.#index.end + this.#pending.size;
        this.#pending.set(frame.number, { position, checksum: frame.checksum });
        writer.add(position, frame.bytes);
      }
    }
  }

  /**
   * A copy of the last record, after any images, tells recovery that damage before it is no torn write. It is
   * kept up until the next commit's record says the same.
   */
  #addWitness(): void {
    const witness = { ...this.committed, syncedCommit: this.#syncedCommit };
    this.#openLog().writer.add(
      this.#index.end + this.#pending.size,
      encodeRecord(witness, this.#data.scratch),
    );
  }

  /**
   * Empties the log by giving it a new salt, which keeps its blocks for reuse. The header is synced before
   * any old image is overwritten: otherwise a crash could leave a prefix of the old commits to be replayed.
   */
  #startGeneration(): void {
    const header = this.#nextHeader();
    this.#index = new LogIndex(header);
    const { file } = this.#openLog();
    file.write(0, encodeLogHeader(header));
    file.sync();
    this.#markSynced();
    this.#shrinkLog();
    this.#started = true;
  }

  /** Gives back the room that one large transaction took. The log must hold no commit. */
  #shrinkLog(): void {
    const { file } = this.#openLog();
    const boundBytes = this.#settings.checkpointPages * this.#data.header.pageSize;
    if (file.length() > 2 * boundBytes) file.resize(boundBytes);
  }

  #syncLog(): void {
    const { file } = this.#openLog();
    cleaningUpOnError(
      () => file.sync(),
      // Linux now counts these pages as clean. Writing them again makes the next open's sync a real one.
      () => {
        const { bytes } = this.#data.scratch;
        for (let position = this.#syncedEnd; position < this.#index.end; position++) {
          if (file.read(position * bytes.length, bytes) < bytes.length) return;
          file.write(position * bytes.length, bytes);
        }
      },
    );
    this.#markSynced();
  }

  #markSynced(): void {
    this.#syncedCommit = this.committed.commit;
    this.#syncedEnd = this.#index.end;
  }

  #nextHeader(): LogHeader {
    const { version, pageSize, fileId } = this.#data.header;
    const { salt: baseSalt, commit: baseCommit } = this.committed;
    return { version, pageSize, fileId, salt: randomId(), baseSalt, baseCommit };
  }

  #openLog(): { file: PageFile; writer: BatchWriter } {
    if (this.#log === undefined) {
      const file = PageFile.create(this.#data.backend, 'log');
      this.#log = { file, writer: new BatchWriter(file) };
    }
    return this.#log;
  }
}
