import type { AsyncRead } from '../io/async-read.ts';
import type { View } from '../log/view.ts';
import type { PageCache } from './page-cache.ts';
import type { Pages } from './pages.ts';

/** Thrown out of an operation that needs a page which has not arrived. */
const NOT_YET = new Error('A page is still being read.');

type Generation = object | bigint;

interface Request {
  readonly read: AsyncRead;
  /** What said where the page lies. Once a checkpoint has come between, its bytes there may be out of date. */
  readonly generation: Generation;
}

/**
 * Fills a pool without blocking. An operation is attempted, stops at the first page that is not in the pool, and is
 * attempted again once that page's bytes have been read in the background. They then take the usual way into the pool,
 * with all its checks. So only a page that is still wanted gets there, whatever was committed meanwhile.
 */
export class ReadAhead {
  readonly #requests = new Map<number, Request>();
  #readsLeft: number;
  #pages!: PageCache;
  #awaited: Promise<void> | undefined;

  constructor(maxReads: number) {
    this.#readsLeft = maxReads;
  }

  /**
   * Runs `action` within an operation that only reads. Returns `true` if it finished, `false` if it needs more reads
   * than are left, and else what to wait for before the next attempt.
   */
  attempt(pages: Pages, action: () => void): boolean | Promise<void> {
    const cache = (this.#pages = pages as Pages & PageCache);
    cache.readAhead = this;
    try {
      action();
      return true;
    } catch (error) {
      if (error !== NOT_YET) throw error;
      return this.#awaited ?? false;
    } finally {
      cache.readAhead = undefined;
    }
  }

  /** Within `attempt`: starts to read those of these consecutive pages that the pool lacks. */
  expect(first: number, count: number): void {
    for (let number = first; number < first + count; number++)
      if (this.#pages.pool.peek(number) === undefined) this.#request(number);
  }

  /**
   * For the pool: the finished read of a page, or else this ends the attempt. A page whose read a write has overtaken
   * gives `undefined`, and is read as usual: under steady writes, a second try would fare no better.
   */
  take(number: number): AsyncRead | undefined {
    const request = this.#request(number);
    if (!request?.read.isDone) {
      this.#awaited = request?.read.done;
      throw NOT_YET;
    }
    this.#requests.delete(number);
    const { read, generation } = request;
    return read.isOutdated || generation !== generationOf(this.#pages.source.view) ? undefined : read;
  }

  #request(number: number): Request | undefined {
    const { view } = this.#pages.source;
    if (!this.#requests.has(number) && this.#readsLeft > 0) {
      this.#readsLeft--;
      this.#requests.set(number, { read: view.startRead(number), generation: generationOf(view) });
    }
    return this.#requests.get(number);
  }
}

function generationOf({ index, record }: View): Generation {
  return index ?? record.salt;
}
