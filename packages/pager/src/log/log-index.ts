import { allocateBytes, crc32 } from '@aulid/platform';
import { viewOf } from '../support/views.ts';
import type { Checksum } from '../checksum/checksum.ts';
import { decodeRecord, type CommitRecord } from '../format/commit-record.ts';
import { DELTA_HEADER_BYTES, DELTA_LENGTH_OFFSET, NO_DELTAS } from '../format/delta.ts';
import type { LogHeader } from '../format/file-header.ts';
import { MAX_PAGE_COUNT, RECORD_PAGE } from '../format/page.ts';
import type { PageFile } from '../io/page-file.ts';
import { damaged } from '../support/errors.ts';
import { LogReader } from './log-reader.ts';
import { LoggedPages, type LoggedImage } from './logged-pages.ts';

/**
 * Once a transaction is rolled back, its writer cuts off the images that lie this far past the last commit. So an
 * image of the next commit that lies further out shows that its transaction is still open.
 */
export const MAX_DISCARDED_BYTES = 1024 * 1024;

/** By page number, in log order. */
export type LoggedImages = ReadonlyMap<number, LoggedImage>;

/** What the whole commits in one generation of the log hold. Positions are in bytes. */
export class LogIndex {
  readonly header: LogHeader;
  readonly checksum: Checksum;
  readonly pages: LoggedPages;
  /** The last commit record, unless there is none yet. */
  last: CommitRecord | undefined;
  /** The position after that record. */
  end: number;
  /** The shortest that a commit has made the data file. */
  leastPageCount = Infinity;
  /** The position after the header, and after each commit. */
  readonly #ends: number[];
  /** What `scan` has seen of a large open transaction: its first image's checksum, and its last image's position. */
  #open: { firstChecksum: number; lastPosition: number } | undefined;

  constructor(header: LogHeader) {
    this.header = header;
    this.checksum = header.version.checksum(header.fileId);
    this.pages = new LoggedPages(header.baseCommit, header.pageSize);
    this.end = header.pageSize;
    this.#ends = [this.end];
  }

  get lastCommit(): number {
    return this.last?.commit ?? this.header.baseCommit;
  }

  /** The position after a commit of this generation, or after the header for an earlier one. */
  endOf(commit: number): number {
    return this.#ends[Math.max(commit - this.header.baseCommit, 0)] ?? this.end;
  }

  /** The running checksum that a record must carry if it follows `images` and holds `deltas`. */
  chainAfter(images: LoggedImages, deltas: Uint8Array): number {
    let chain = this.last?.chain ?? Number(BigInt.asUintN(32, this.header.salt));
    if (images.size > 0) {
      const checksums = allocateBytes(4 * images.size);
      const view = viewOf(checksums);
      let offset = -4;
      for (const { checksum } of images.values()) view.setUint32((offset += 4), checksum, true);
      chain = crc32(checksums, chain);
    }
    return deltas.length > 0 ? crc32(deltas, chain) : chain;
  }

  /** Takes in a commit, whose record stops at `end`. */
  append(images: LoggedImages, deltas: Uint8Array, record: CommitRecord, end: number): void {
    const { commit } = record;
    if (deltas.length > 0) this.#appendDeltas(deltas, commit);
    for (const [number, image] of images) this.pages.addImage(number, commit, image);
    this.#ends.push((this.end = end));
    this.last = record;
    this.leastPageCount = Math.min(this.leastPageCount, record.pageCount);
    this.#open = undefined;
  }

  /** Takes in the whole commits that follow `end`, up to the first thing that is not part of one. */
  scan(file: PageFile): void {
    const reader = this.reader(file);
    if (this.#isStillOpen(reader)) return;
    const images = new Map<number, LoggedImage>();
    for (;;) {
      const { position, record } = this.#readImages(reader, this.end, images, this.lastCommit + 1);
      const tail = record && reader.deltasAt(position);
      if (tail === undefined || record?.chain !== this.chainAfter(images, tail.deltas)) {
        this.#rememberOpen(images.values().next().value?.checksum, position);
        return;
      }
      this.append(images, tail.deltas, record, tail.end);
      images.clear();
    }
  }

  /** The images that a checkpoint has put after `end`, of the pages that it may be overwriting. */
  protectiveImages(file: PageFile): LoggedImages {
    const images = new Map<number, LoggedImage>();
    if (!this.header.version.logsDeltas) return images;
    const { record } = this.#readImages(this.reader(file), this.end, images, this.lastCommit);
    if (record?.chain !== this.chainAfter(images, NO_DELTAS)) images.clear();
    return images;
  }

  reader(file: PageFile): LogReader {
    return new LogReader(file, this.header, this.checksum);
  }

  /** Collects images from `position` on. Returns where they stop, and the record of `commit` if it lies there. */
  #readImages(
    reader: LogReader,
    position: number,
    images: Map<number, LoggedImage>,
    commit: number,
  ): { position: number; record?: CommitRecord | undefined } {
    const { version, pageSize, salt } = this.header;
    // A commit's images carry its number. Protective ones carry that of the last commit to change them.
    const leastCommit = commit > this.lastCommit ? commit : 0;
    for (; ; position += pageSize) {
      const frame = reader.frameAt(position);
      if (frame === undefined || frame.commit < leastCommit || frame.commit > commit) return { position };
      if (frame.number === RECORD_PAGE) {
        const record = decodeRecord(frame, version);
        return { position, record: record?.salt === salt && record.commit === commit ? record : undefined };
      }
      const isPage = frame.number >= version.headerPages && frame.number < MAX_PAGE_COUNT;
      if (!isPage || images.has(frame.number)) return { position };
      images.set(frame.number, { position, checksum: frame.checksum });
    }
  }

  #rememberOpen(firstChecksum: number | undefined, imagesEnd: number): void {
    const lastPosition = imagesEnd - this.header.pageSize;
    const isLarge = firstChecksum !== undefined && lastPosition >= this.end + MAX_DISCARDED_BYTES;
    this.#open = isLarge ? { firstChecksum, lastPosition } : undefined;
  }

  /** Whether the large transaction that the last scan met has not ended. Reads only the images that it has gained. */
  #isStillOpen(reader: LogReader): boolean {
    if (this.#open === undefined) return false;
    const { firstChecksum, lastPosition } = this.#open;
    // A writer that knows only file version 1 does not cut off what it rolls back, but its next transaction starts here.
    if (reader.frameAt(this.end)?.checksum !== firstChecksum) return false;
    const { position, record } = this.#readImages(reader, lastPosition, new Map(), this.lastCommit + 1);
    if (position === lastPosition || record !== undefined) return false;
    this.#rememberOpen(firstChecksum, position);
    return true;
  }

  #appendDeltas(deltas: Uint8Array, commit: number): void {
    const view = viewOf(deltas);
    const { version, pageSize } = this.header;
    for (let at = 0, size; at < deltas.length; at += size) {
      const hasHeader = at + DELTA_HEADER_BYTES <= deltas.length;
      size = hasHeader ? DELTA_HEADER_BYTES + view.getUint16(at + DELTA_LENGTH_OFFSET, true) : Infinity;
      const number = at + size <= deltas.length ? view.getInt32(at, true) : 0;
      if (number < version.headerPages || this.pages.deltaBytesOf(number) + size > pageSize) {
        throw damaged(`commit ${commit} has a malformed delta in the log`);
      }
      this.pages.addDelta(number, commit, view, at + DELTA_HEADER_BYTES, size - DELTA_HEADER_BYTES);
    }
  }
}
