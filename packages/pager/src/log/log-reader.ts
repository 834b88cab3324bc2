import { allocateUnsharedBytes } from '@aulid/platform';
import { viewOf } from '../support/views.ts';
import type { Checksum } from '../checksum/checksum.ts';
import { decodeRecord, deltaRangeOf, logRecordBytes, type CommitRecord } from '../format/commit-record.ts';
import { NO_DELTAS } from '../format/delta.ts';
import type { FileIdentity } from '../format/file-header.ts';
import { Frame, NUMBER_OFFSET, RECORD_PAGE } from '../format/page.ts';
import type { PageFile } from '../io/page-file.ts';

const MAX_READ_AHEAD_BYTES = 256 * 1024;

/** Reads forwards through a log. It keeps what it has read, so each pass over a live log needs a new one. */
export class LogReader {
  readonly #file: PageFile;
  readonly #identity: FileIdentity;
  readonly #checksum: Checksum;
  readonly #image: Frame;
  readonly #record: Frame;
  #window: Uint8Array = new Uint8Array(0);
  #windowStart = 0;
  #windowLength = 0;
  /** Doubles with each read, where records are smaller than pages. */
  #readAheadBytes: number;

  constructor(file: PageFile, identity: FileIdentity, checksum: Checksum) {
    this.#file = file;
    this.#identity = identity;
    this.#checksum = checksum;
    this.#image = new Frame(identity.pageSize);
    this.#record = new Frame(logRecordBytes(identity));
    this.#readAheadBytes = identity.pageSize;
  }

  /** The page image or the commit record at `position`, if it passes its checksum. The next call overwrites it. */
  frameAt(position: number): Frame | undefined {
    const number = this.#numberAt(position);
    if (number === undefined) return undefined;
    const frame = number === RECORD_PAGE ? this.#record : this.#image;
    const at = this.#load(position, frame.bytes.length);
    if (at === undefined) return undefined;
    frame.bytes.set(this.#window.subarray(at, at + frame.bytes.length));
    return frame.unseal(this.#checksum) ? frame : undefined;
  }

  /** The deltas of the record that `frameAt(position)` has just returned, and the position after them. */
  deltasAt(position: number): { deltas: Uint8Array; end: number } | undefined {
    const { start, length, recordBytes } = deltaRangeOf(this.#record);
    const end = position + recordBytes;
    if (length === 0) return { deltas: NO_DELTAS, end };
    const at = this.#load(position, recordBytes);
    return at === undefined
      ? undefined
      : { deltas: this.#window.subarray(at + start, at + start + length), end };
  }

  /** Every valid commit record of this data file from `position` on, whatever its generation. */
  *recordsFrom(position: number): Generator<CommitRecord> {
    for (
      let number;
      (number = this.#numberAt(position)) !== undefined;
      position += this.#record.bytes.length
    ) {
      const frame = number === RECORD_PAGE ? this.frameAt(position) : undefined;
      const record = frame && decodeRecord(frame, this.#identity.version);
      if (record?.fileId === this.#identity.fileId) yield record;
    }
  }

  #numberAt(position: number): number | undefined {
    const at = this.#load(position, this.#record.bytes.length);
    return at === undefined ? undefined : viewOf(this.#window).getUint32(at + NUMBER_OFFSET, true);
  }

  /** Brings a range into the window and returns its offset there, or `undefined` if the file ends before it does. */
  #load(position: number, length: number): number | undefined {
    const at = position - this.#windowStart;
    if (at >= 0 && at + length <= this.#windowLength) return at;
    const wanted = Math.max(length, this.#readAheadBytes);
    if (wanted > this.#window.length) this.#window = allocateUnsharedBytes(wanted);
    this.#windowStart = position;
    this.#windowLength = this.#file.read(position, this.#window.subarray(0, wanted));
    if (this.#identity.version.logsDeltas) this.#readAheadBytes = Math.min(2 * wanted, MAX_READ_AHEAD_BYTES);
    return this.#windowLength >= length ? 0 : undefined;
  }
}
