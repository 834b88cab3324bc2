import { AulidError, ioError } from '@aulid/pager';
import type { ByteRange, Reply } from './reply.ts';

/** How reading fails once the file behind a `File` has changed. The last is Firefox's. */
const CHANGED = ['NotReadableError', 'NotFoundError', 'AbortError'];

/** Gives ranges of a `Blob` or a `File` as a server without ETags would: not every browser notices a changed file. */
export class BlobReader {
  readonly name: string;
  readonly #blob: Blob;
  readonly #closed: AbortSignal;

  constructor(blob: Blob, closed: AbortSignal) {
    this.name = (blob as Partial<File>).name || '(blob)';
    this.#blob = blob;
    this.#closed = closed;
  }

  async get({ start, end }: ByteRange): Promise<Reply> {
    let bytes;
    try {
      bytes = new Uint8Array(await this.#blob.slice(start, end).arrayBuffer());
    } catch (cause) {
      if (!CHANGED.includes((cause as Error).name)) throw ioError(`read ${this.name}`, cause);
      const problem = `${this.name} can no longer be read. It has probably been changed or moved: choose it again.`;
      throw new AulidError('FILE_REPLACED', problem, { cause });
    }
    this.#closed.throwIfAborted();
    return {
      bytes,
      fileBytes: this.#blob.size,
      etag: undefined,
      redirectedTo: undefined,
      pauseMilliseconds: 0,
    };
  }
}
