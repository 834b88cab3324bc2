import { crc32 } from '@aulid/platform';
import type { CommitId } from '../format/commit-record.ts';
import { PageFile } from '../io/page-file.ts';
import { getUint48, setUint48, viewOf } from '../support/views.ts';

const HEADER_BYTES = 32;
const COMMIT_OFFSET = 4;
const SALT_OFFSET = 10;
const LOG_BYTES_OFFSET = 18;
const FILE_PAGES_OFFSET = 24;
const COUNT_OFFSET = 28;

const STEP_BYTES = 512 * 1024;

/** What one checkpoint is about to overwrite. */
export interface Segment {
  /** The commit that the checkpoint brings the data file to. */
  readonly to: CommitId;
  /** How much of the log to save, from its start. */
  readonly logBytes: number;
  /** The data file's length in pages. */
  readonly filePages: number;
  /** In ascending order. */
  readonly numbers: Uint32Array;
}

/**
 * A file of pages as they were before checkpoints overwrote them. Each checkpoint appends a segment: a header, the
 * numbers of the pages, a copy of the log in the first segment, and the pages. A page is saved once, so the file grows
 * no larger than the index and its log. The header goes in last and has a checksum, so a reader sees only whole
 * segments. Nothing is synced: no reader outlives a power loss.
 */
export class SavedPages {
  /** The commits that the segments' checkpoints led to, in order. */
  readonly checkpoints: CommitId[] = [];
  /** The end of the last whole segment. */
  end = 0;
  /** The data file's length in pages at the first checkpoint. No reader of this file needs a page beyond that. */
  filePages = Infinity;
  readonly #pageSize: number;
  readonly #positions = new Map<number, number>();
  #log = { position: 0, length: 0 };

  constructor(pageSize: number) {
    this.#pageSize = pageSize;
  }

  has(number: number): boolean {
    return this.#positions.has(number);
  }

  bytesOf({ logBytes, numbers }: Segment): number {
    return HEADER_BYTES + logBytes + numbers.length * (4 + this.#pageSize);
  }

  /** Takes in the segments that `file` has gained. */
  catchUp(file: PageFile): void {
    const header = new Uint8Array(HEADER_BYTES);
    const view = viewOf(header);
    while (file.read(this.end, header) === HEADER_BYTES) {
      const count = view.getUint32(COUNT_OFFSET, true);
      if (this.end + count * this.#pageSize > file.length()) return;
      const numbers = new Uint32Array(count);
      if (count > 0) file.read(this.end + HEADER_BYTES, bytesIn(numbers));
      if (view.getUint32(0, true) !== checksumOf(header, numbers)) return;
      this.#add({
        to: { commit: getUint48(view, COMMIT_OFFSET), salt: view.getBigUint64(SALT_OFFSET, true) },
        logBytes: getUint48(view, LOG_BYTES_OFFSET),
        filePages: view.getUint32(FILE_PAGES_OFFSET, true),
        numbers,
      });
    }
  }

  /** Copies a segment's contents from `data` and `log` to the end of `file`, and yields where it can pause. */
  *append(file: PageFile, segment: Segment, data: PageFile, log: PageFile): Generator<undefined, void> {
    const { to, logBytes, filePages, numbers } = segment;
    const pageSize = this.#pageSize;
    const buffer = new Uint8Array(Math.min(STEP_BYTES, Math.max(logBytes, numbers.length * pageSize)));
    let position = this.end + HEADER_BYTES;
    const write = (bytes: Uint8Array): void => {
      file.write(position, bytes);
      position += bytes.length;
    };

    write(bytesIn(numbers));
    for (let at = 0; at < logBytes; at += buffer.length) {
      const part = buffer.subarray(0, logBytes - at);
      log.read(at, part);
      yield void write(part);
    }
    for (let done = 0; done < numbers.length;) {
      let filled = 0;
      while (done < numbers.length && filled + pageSize <= buffer.length) {
        let run = 1;
        while (numbers[done + run] === numbers[done] + run && filled + (run + 1) * pageSize <= buffer.length)
          run++;
        data.read(numbers[done] * pageSize, buffer.subarray(filled, filled + run * pageSize));
        filled += run * pageSize;
        done += run;
      }
      yield void write(buffer.subarray(0, filled));
    }

    const header = new Uint8Array(HEADER_BYTES);
    const view = viewOf(header);
    setUint48(view, COMMIT_OFFSET, to.commit);
    view.setBigUint64(SALT_OFFSET, to.salt, true);
    setUint48(view, LOG_BYTES_OFFSET, logBytes);
    view.setUint32(FILE_PAGES_OFFSET, filePages, true);
    view.setUint32(COUNT_OFFSET, numbers.length, true);
    view.setUint32(0, checksumOf(header, numbers), true);
    file.write(this.end, header);
    this.#add(segment);
  }

  /** The data file as it was before the checkpoints, for reading one page at a time. */
  dataBefore(file: PageFile, data: PageFile): PageFile {
    return PageFile.reading('the saved pages', (offset, into) => {
      const position = this.#positions.get(offset / this.#pageSize);
      return position === undefined ? data.read(offset, into) : file.read(position, into);
    });
  }

  /** The log as it was before the first checkpoint. It is empty if no reader needed it. */
  logBefore(file: PageFile): PageFile {
    return PageFile.reading('the saved log', (offset, into) => {
      const { position, length } = this.#log;
      return offset < length ? file.read(position + offset, into.subarray(0, length - offset)) : 0;
    });
  }

  #add(segment: Segment): void {
    const logPosition = this.end + HEADER_BYTES + segment.numbers.byteLength;
    if (this.checkpoints.push(segment.to) === 1) {
      this.#log = { position: logPosition, length: segment.logBytes };
      this.filePages = segment.filePages;
    }
    const pagesPosition = logPosition + segment.logBytes;
    segment.numbers.forEach((number, index) =>
      this.#positions.set(number, pagesPosition + index * this.#pageSize),
    );
    this.end += this.bytesOf(segment);
  }
}

function bytesIn(numbers: Uint32Array): Uint8Array {
  return new Uint8Array(numbers.buffer, numbers.byteOffset, numbers.byteLength);
}

function checksumOf(header: Uint8Array, numbers: Uint32Array): number {
  const ofHeader = crc32(header.subarray(COMMIT_OFFSET));
  return numbers.length === 0 ? ofHeader : crc32(bytesIn(numbers), ofHeader);
}
