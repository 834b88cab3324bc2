import { logRecordBytes } from '../format/commit-record.ts';
import type { DataFile } from '../format/data-file.ts';
import type { PageFile } from '../io/page-file.ts';
import { isDiskFull } from '../support/errors.ts';

const MIN_SPARE_PAGES = 16;
const MAX_SPARE_BYTES = 2 * 1024 * 1024;
/** The log grows by its own size, up to this. */
const MAX_GROWTH_BYTES = 1024 * 1024;
/** Version 1 asks for the disk's free room each time that it has used this much, and wants four times as much. */
const CHECK_BYTES = 1024 * 1024;

/**
 * The room that the files take on the disk.
 *
 * Room is reserved before each commit so that a checkpoint never needs more: the data
 * file has blocks for all its pages, and the log has spare ones past its end for protective images. A full disk can
 * then always be checkpointed, after which the log has room for the commits that free pages. Commits also sync faster
 * into blocks that the file already has.
 *
 * Version 1 reserves only when the disk is nearly full, because programs rely on its exact block counts.
 */
export class Room {
  readonly #data: DataFile;
  readonly #log: PageFile;
  readonly #boundPages: number;
  readonly #pageSize: number;
  readonly #recordBytes: number;
  /** A length that the log is known to have. */
  #logLength = 0;
  /** Whether the log has found the disk full, since it was last shrunk to its spare room. */
  hasMetFullDisk = false;
  isReserving: boolean;
  #bytesUntilCheck = 0;

  constructor(data: DataFile, log: PageFile, checkpointPages: number) {
    this.#data = data;
    this.#log = log;
    this.isReserving = data.header.version.logsDeltas;
    this.#boundPages = checkpointPages;
    this.#pageSize = data.header.pageSize;
    this.#recordBytes = logRecordBytes(data.header);
  }

  /** The most that protective images, or a witness, can take past the last commit. */
  get maxSpareBytes(): number {
    return (this.isReserving ? MAX_SPARE_BYTES : 0) + this.#recordBytes;
  }

  /** Starts to reserve if a checkpoint might not fit after a commit of `bytes` that follows `logEnd`. */
  watchFreeRoom(logEnd: number, bytes: number): void {
    if (this.isReserving || (this.#bytesUntilCheck -= bytes) > 0) return;
    this.#bytesUntilCheck = CHECK_BYTES;
    // The data file can need a block for each page in the log.
    this.isReserving = this.#log.freeBytes() < logEnd + 2 * bytes + 4 * CHECK_BYTES;
  }

  /**
   * Reserves room for a commit that ends at `logEnd` and takes the file from `pageCount` to `newPageCount` pages. One
   * that adds no page may use up half of the spare room, or as its `lastResort` nearly all.
   */
  reserve(logEnd: number, pageCount: number, newPageCount: number, lastResort: boolean): void {
    const spare = this.#sparePages(newPageCount);
    const grows = newPageCount > pageCount;
    if (grows) this.#data.file.reserve(newPageCount * this.#pageSize);
    const least = grows ? spare : lastResort ? 1 : Math.ceil(spare / 2);
    this.#reserveLog(logEnd, spare, least);
  }

  /** Whether a log that cannot grow has used a quarter of its spare room, so that a checkpoint should empty it. */
  isRunningOut(logEnd: number, pageCount: number): boolean {
    return (
      this.hasMetFullDisk && this.#logLength < this.#lengthWith(logEnd, 0.75 * this.#sparePages(pageCount))
    );
  }

  /** How many protective images fit after `logEnd`: at least one. */
  reserveBatch(logEnd: number, pageCount: number): number {
    const batch = this.#batchPages(pageCount);
    this.#reserveLog(logEnd, batch, 1);
    return Math.min(batch, Math.floor((this.#logLength - logEnd - this.#recordBytes) / this.#pageSize));
  }

  /** Gives back the room that one large transaction took. The log must hold no commit. */
  shrinkLongLog(pageCount: number): void {
    const extraPages = this.isReserving ? this.#sparePages(pageCount) - this.#batchPages(pageCount) : 0;
    const boundBytes = (this.#boundPages + 2 * extraPages) * this.#pageSize;
    if (this.#log.length() <= 2 * boundBytes) return;
    this.#logLength = 0;
    this.#log.resize(boundBytes);
  }

  /** Gives back all but the spare room. The log must hold no commit. */
  shrinkLogToSpare(pageCount: number): void {
    this.hasMetFullDisk = false;
    this.cutLog(this.#lengthWith(this.#pageSize, this.#sparePages(pageCount)));
  }

  cutLog(length: number): void {
    this.#logLength = 0;
    this.#log.cutTo(length);
  }

  #reserveLog(end: number, wantedPages: number, leastPages: number): void {
    const wanted = this.#lengthWith(end, wantedPages);
    if (wanted <= this.#logLength) return;
    const growthPages =
      Math.min(end, MAX_GROWTH_BYTES, (this.#boundPages * this.#pageSize) / 4) / this.#pageSize;
    const length = Math.ceil(wanted / this.#pageSize + growthPages) * this.#pageSize;
    try {
      this.#log.reserve(length);
      this.#logLength = length;
    } catch (error) {
      if (!isDiskFull(error)) throw error;
      this.hasMetFullDisk = true;
      // A backend may refuse the whole of a request that it could grant in part.
      const least = this.#lengthWith(end, leastPages);
      this.#log.reserve(least);
      this.#logLength = this.#log.length();
    }
  }

  #lengthWith(end: number, sparePages: number): number {
    return end + sparePages * this.#pageSize + this.#recordBytes;
  }

  /** Room for a batch of protective images. On a disk that can fill up, it is also enough for a commit that deletes. */
  #sparePages(pageCount: number): number {
    return Math.max(this.#batchPages(pageCount), this.#log.canReserve ? MIN_SPARE_PAGES : 0);
  }

  /** A sixteenth of the data file, within limits. */
  #batchPages(pageCount: number): number {
    const pages = Math.min(Math.max(pageCount / 16, MIN_SPARE_PAGES), MAX_SPARE_BYTES / this.#pageSize);
    return Math.ceil(Math.min(pages, this.#boundPages / 4));
  }
}
