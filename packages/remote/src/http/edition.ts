import { AulidError } from '@aulid/pager';
import { equalBytes } from '@aulid/platform';
import { PROBE, type ByteRange, type Reply } from './reply.ts';

/** A server or a blob. */
export interface RangeSource {
  readonly name: string;
  get(range: ByteRange): Promise<Reply>;
}

/** Fetched bytes, and where they lie in the file. */
export interface Chunk extends ByteRange {
  readonly bytes: Uint8Array;
}

/**
 * The first request. With 4 KiB pages that is the headers, the catalog and the top of the routers of a compacted
 * file of about 3 GB. It holds pages 0 and 1 whatever their size.
 */
const FRONT_BYTES = 128 * 1024;
/** The start of page 1, which differs between any two files and any two checkpoints of one. */
const STAMP_BYTES = 64;

/**
 * The file that was at a URL when it was opened. It gives bytes of that file, or throws `FILE_REPLACED`.
 *
 * Checksums cannot tell editions apart, since a copy with other changes has valid pages too. A reply with the strong
 * ETag of the first is of this edition. If there is no such ETag, the file's stamp is requested after the reply has
 * arrived, and must be the same as at first.
 */
export class Edition {
  readonly fileBytes: number;
  /** The start of the file. It is kept for as long as the file is open. */
  front: Chunk;
  readonly #client: RangeSource;
  readonly #etag: string | undefined;
  /** Until the page size is known, the whole front serves as the stamp. */
  #stamp: ByteRange | undefined;
  #runningCheck: Promise<unknown> = Promise.resolve();
  #nextCheck: Promise<void> | undefined;

  static async open(client: RangeSource): Promise<Edition> {
    // Only this range can run past the end of the file. A server that mishandles that may not even give the length.
    const first = await client.get({ start: 0, end: FRONT_BYTES });
    const edition = new Edition(client, first.fileBytes === undefined ? await client.get(PROBE) : first);
    const range = { start: 0, end: Math.min(FRONT_BYTES, edition.fileBytes) };
    if (edition.front.end < range.end) {
      const { chunk, isVouchedFor } = await edition.#request(range);
      edition.front = chunk;
      if (!isVouchedFor) await edition.checkStamp();
    }
    return edition;
  }

  private constructor(client: RangeSource, { bytes, fileBytes = 0, etag }: Reply) {
    this.fileBytes = fileBytes;
    this.front = { start: 0, end: bytes.length, bytes };
    this.#client = client;
    this.#etag = etag;
  }

  setPageSize(pageSize: number): void {
    this.#stamp = { start: pageSize, end: pageSize + STAMP_BYTES };
  }

  async fetch(range: ByteRange): Promise<Chunk> {
    const { chunk, isVouchedFor } = await this.#request(range);
    if (!isVouchedFor) await this.checkStamp();
    return chunk;
  }

  /** Throws if the file has been replaced. Callers share a request, but never one that began before their call. */
  checkStamp(): Promise<void> {
    return (this.#nextCheck ??= this.#runningCheck.then(() => {
      const check = this.#compareStamp();
      this.#nextCheck = undefined;
      this.#runningCheck = check.catch(() => {});
      return check;
    }));
  }

  async #compareStamp(): Promise<void> {
    const { start, end } = this.#stamp ?? this.front;
    const { chunk } = await this.#request({ start, end });
    if (!equalBytes(chunk.bytes, this.front.bytes.subarray(start, end))) throw this.#replaced();
  }

  /** Takes one request, unless the server chooses to send the range in parts. `range` lies within the file. */
  async #request({ start, end }: ByteRange): Promise<{ chunk: Chunk; isVouchedFor: boolean }> {
    const parts: Uint8Array[] = [];
    let isVouchedFor = true;
    for (let at = start; at < end; at += parts[parts.length - 1].length) {
      const { bytes, fileBytes, etag } = await this.#client.get({ start: at, end });
      const canCompare = etag !== undefined && this.#etag !== undefined;
      if (fileBytes !== this.fileBytes || (canCompare && etag !== this.#etag)) throw this.#replaced();
      if (bytes.length === 0) {
        throw new AulidError('IO', `Could not read ${this.#client.name}: the server refused a valid Range.`);
      }
      isVouchedFor &&= canCompare;
      parts.push(bytes);
    }
    const bytes = parts.length === 1 ? parts[0] : joined(parts, end - start);
    return { chunk: { start, end, bytes }, isVouchedFor };
  }

  #replaced(): AulidError {
    return new AulidError(
      'FILE_REPLACED',
      `${this.#client.name} has been replaced or changed since it was opened. Call openRemote again to read the new file.`,
    );
  }
}

function joined(parts: readonly Uint8Array[], length: number): Uint8Array {
  const whole = new Uint8Array(length);
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}
