import { crc32 } from 'node:zlib';
import { decodeRecord, type CommitRecord } from '../format/commit-record.ts';
import type { FileIdentity, LogHeader } from '../format/file-header.ts';
import type { PageFile } from '../io/page-file.ts';
import { FIRST_FREE_PAGE, Frame } from '../format/page.ts';

/** Where the latest image of a page lies in the log, and the checksum that it must have there. */
export interface LoggedPage {
  readonly position: number;
  readonly checksum: number;
}

/** What the whole commits in one generation of the log hold. */
export class LogIndex {
  readonly header: LogHeader;
  readonly pages = new Map<number, LoggedPage>();
  /** The last commit record, unless there is none yet. */
  last: CommitRecord | undefined;
  /** The position after that record, in pages. Position 0 is the header. */
  end = 1;
  /** The shortest that a commit has made the data file. */
  leastPageCount = Infinity;

  constructor(header: LogHeader) {
    this.header = header;
  }

  get lastCommit(): number {
    return this.last?.commit ?? this.header.baseCommit;
  }

  /** The running checksum that a commit of `images`, in log order, must carry. */
  chainAfter(images: ReadonlyMap<number, LoggedPage>): number {
    const chain = this.last?.chain ?? Number(BigInt.asUintN(32, this.header.salt));
    const checksums = Buffer.allocUnsafe(4 * images.size);
    let offset = 0;
    for (const { checksum } of images.values()) offset = checksums.writeUInt32LE(checksum, offset);
    return offset === 0 ? chain : crc32(checksums, chain);
  }

  /** Takes in a commit: `images` from `end` on, and then `record`. */
  append(images: ReadonlyMap<number, LoggedPage>, record: CommitRecord): void {
    for (const [number, image] of images) this.pages.set(number, image);
    this.end += images.size + 1;
    this.last = record;
    this.leastPageCount = Math.min(this.leastPageCount, record.pageCount);
  }

  /** Takes in the whole commits that follow `end`, up to the first page that is not part of one. */
  scan(file: PageFile): void {
    const frame = new Frame(this.header.pageSize);
    const images = new Map<number, LoggedPage>();
    for (let position = this.end; readWhole(file, position, frame); position++) {
      if (!frame.unseal() || frame.commit !== this.lastCommit + 1) return;
      if (frame.number >= FIRST_FREE_PAGE && !images.has(frame.number)) {
        images.set(frame.number, { position, checksum: frame.checksum });
        continue;
      }
      const record = decodeRecord(frame);
      if (record?.salt !== this.header.salt || record.chain !== this.chainAfter(images)) return;
      this.append(images, record);
      images.clear();
    }
  }
}

/** Reads the image of page `number`. Returns false if something else lies in its place. */
export function readImage(file: PageFile, number: number, image: LoggedPage, into: Frame): boolean {
  const found =
    readWhole(file, image.position, into) &&
    into.unseal() &&
    into.number === number &&
    into.checksum === image.checksum;
  if (!found) into.vacate();
  return found;
}

/** Every valid commit record of this data file from `position` on, whatever its generation. */
export function* recordsFrom(
  file: PageFile,
  identity: FileIdentity,
  position: number,
): Generator<CommitRecord> {
  const frame = new Frame(identity.pageSize);
  for (; readWhole(file, position, frame); position++) {
    const record = frame.unseal() ? decodeRecord(frame) : undefined;
    if (record?.fileId === identity.fileId) yield record;
  }
}

function readWhole(file: PageFile, position: number, into: Frame): boolean {
  return file.read(position * into.bytes.length, into.bytes) === into.bytes.length;
}
