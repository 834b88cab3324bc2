import { AulidError, hasCode, type Backend, type FileRole, type Pager } from '@aulid/pager';
import type { Edition } from '../http/edition.ts';
import type { ByteRange } from '../http/reply.ts';
import type { Chunks } from './chunks.ts';
import { SharedRequests } from './shared-requests.ts';
import { Turns } from './turns.ts';

/**
 * Ends an attempt. It is an `AulidError` so that the store passes it on as it is, and never reaches the user. There is
 * only one, since taking a stack trace would cost more than the attempt.
 */
const NOT_FETCHED = new AulidError('IO', 'The page has not been fetched yet.');

/** What an attempt has lacked. */
interface Missing {
  readonly page: ByteRange;
  /** The page, or the whole value that it is a part of. */
  readonly needed: ByteRange;
}

/**
 * Lets the synchronous engine read a remote file. `run` attempts a step of an operation. When the step needs a page
 * that is neither in the pool nor fetched, the read throws, the page is fetched, and the step is attempted again.
 * Fetched pages enter the pool as those of a local file do, so they pass the same checks.
 */
export class FetchingBackend implements Backend {
  readonly name: string;
  readonly #edition: Edition;
  readonly #requests: SharedRequests;
  readonly #closed: AbortSignal;
  /** A step holds a turn from its first request to its end. That bounds the requests, and the bytes held for them. */
  readonly #turns: Turns;
  // Of the attempt under way.
  #chunks: Chunks | undefined;
  #extent: ByteRange | undefined;
  #missing!: Missing;

  constructor(name: string, edition: Edition, concurrency: number, closed: AbortSignal) {
    this.name = name;
    this.#edition = edition;
    this.#requests = new SharedRequests(edition);
    this.#closed = closed;
    this.#turns = new Turns(concurrency);
  }

  /** A closed file has no log. */
  open(file: FileRole): Pager | undefined {
    if (file === 'log') return undefined;
    return {
      read: (offset, into) => this.#read(offset, into),
      length: () => this.#edition.fileBytes,
      close: () => {},
      write: this.remove,
      truncate: this.remove,
      sync: this.remove,
    };
  }

  readonly remove = (): never => {
    throw new AulidError('READ_ONLY', `${this.name} is remote, and can only be read.`);
  };

  readonly lock = this.remove;

  /** Learns where a large value lies as it is read, so that one request gets all of its pages. */
  readonly beforeExtent = (start: number, end: number): void => {
    this.#extent = { start, end };
  };

  /** `step` must be fit to run again after a read has failed. The steps of one operation share their `chunks`. */
  async run<T>(chunks: Chunks, step: () => T): Promise<T> {
    let hasTurn = false;
    try {
      for (;;) {
        this.#closed.throwIfAborted();
        const result = this.#attempt(chunks, step);
        if (result !== NOT_FETCHED) return result as T;
        if ((hasTurn ||= this.#turns.tryTake())) {
          await this.#fetch(chunks, this.#missing);
        } else {
          await this.#turns.wait();
          hasTurn = true;
        }
      }
    } catch (error) {
      // Some servers give two editions one ETag. A page of the other one is no damage.
      if (hasCode(error, 'CORRUPT')) await this.#edition.checkStamp();
      throw error;
    } finally {
      if (hasTurn) this.#turns.giveBack();
    }
  }

  #attempt<T>(chunks: Chunks, step: () => T): T | typeof NOT_FETCHED {
    this.#chunks = chunks;
    try {
      const result = step();
      chunks.trim();
      return result;
    } catch (error) {
      if (error === NOT_FETCHED) return NOT_FETCHED;
      throw error;
    } finally {
      this.#chunks = this.#extent = undefined;
    }
  }

  async #fetch(chunks: Chunks, { page, needed }: Missing): Promise<void> {
    const edition = this.#edition;
    const range = chunks.rangeFor(page, needed, { start: edition.front.end, end: edition.fileBytes });
    chunks.add(await this.#requests.fetch(page.start, range));
  }

  #read(offset: number, into: Uint8Array): number {
    const { front, fileBytes } = this.#edition;
    if (offset >= fileBytes) return 0;
    const chunk = offset < front.end ? front : this.#chunks?.use(offset);
    if (chunk === undefined) {
      const page = { start: offset, end: offset + into.length };
      const extent = this.#extent ?? page;
      this.#missing = { page, needed: extent.start <= offset && offset < extent.end ? extent : page };
      throw NOT_FETCHED;
    }
    const bytes = chunk.bytes.subarray(offset - chunk.start, offset - chunk.start + into.length);
    into.set(bytes);
    return bytes.length;
  }
}
