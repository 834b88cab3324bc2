import { AulidError, SafeLogger, type Logger } from '@aulid/pager';
import { DEFAULTS, type RemoteOptions } from '../api/options.ts';
import type { Address } from './address.ts';
import { PassingFault } from './faults.ts';
import { sendByFetch } from './fetch-transport.ts';
import { readReply, type ByteRange, type Reply } from './reply.ts';
import { Route } from './route.ts';
import type { Transport } from './transport.ts';

const FIRST_WAIT_MILLISECONDS = 100;
const MAX_WAIT_MILLISECONDS = 20_000;

/**
 * Makes range requests to one URL, each with a timeout and retries.
 *
 * It sends no `If-Match`. To that, `fetch` would add `Cache-Control: no-cache`, which sends a request past the caches
 * on its way. So `Edition` compares ETags itself.
 */
export class RangeClient {
  readonly name: string;
  readonly #address: Address;
  readonly #options: RemoteOptions;
  readonly #logger: Logger | undefined;
  readonly #closed: AbortSignal;
  readonly #send: Transport;
  readonly #route: Route;
  #hasServedRanges = false;
  /** When a quota that has been used up is reset, by `performance.now`. */
  #pausedUntil = 0;
  /** For each attempt and each wait, what makes it give up. */
  readonly #underWay = new Set<(reason: unknown) => void>();

  /** Once `closed` aborts, all requests reject with its reason. `native` serves in place of the global `fetch`. */
  constructor(address: Address, options: RemoteOptions, closed: AbortSignal, native?: Transport) {
    this.name = address.name;
    this.#address = address;
    this.#options = { ...options };
    this.#logger = SafeLogger.around(options.logger);
    this.#closed = closed;
    const { fetch } = options;
    const byFetch: Transport = (url, range) => sendByFetch(fetch ?? globalThis.fetch, url, range);
    this.#send = fetch === undefined ? (native ?? byFetch) : byFetch;
    // The user's `fetch` may add credentials, which must not reach another origin.
    const addsNothing = fetch === undefined || fetch === globalThis.fetch;
    const { origin } = new URL(address.href);
    this.#route = new Route(address.href, (target) => addsNothing || target.startsWith(`${origin}/`));
    closed.addEventListener('abort', () => this.#underWay.forEach((giveUp) => giveUp(closed.reason)));
  }

  async get(range: ByteRange): Promise<Reply> {
    const { retries = DEFAULTS.retries } = this.#options;
    for (let attempt = 1; ; attempt++) {
      const pause = this.#pausedUntil - performance.now();
      if (pause > 0) await this.#sleep(pause);
      this.#closed.throwIfAborted();
      const fields = { url: this.name, ...range, attempt };
      this.#logger?.debug({ event: 'request', ...fields }, 'Requesting a range');
      try {
        const reply = await this.#route.send((url) => this.#exchange(url, range));
        this.#learnFrom(reply);
        return reply;
      } catch (error) {
        this.#closed.throwIfAborted();
        if (error instanceof AulidError) throw error;
        const cause = this.#withoutSecrets(error);
        const wait = Math.max(backoff(attempt), error instanceof PassingFault ? error.waitMilliseconds : 0);
        if (attempt > retries || wait > MAX_WAIT_MILLISECONDS) throw this.#giveUp(cause, attempt, wait);
        this.#logger?.warn({ event: 'retry', ...fields, wait }, `Retrying a request: ${cause.message}`);
        await this.#sleep(wait);
      }
    }
  }

  #learnFrom({ bytes, pauseMilliseconds }: Reply): void {
    this.#hasServedRanges ||= bytes.length > 0;
    // A longer pause is not waited for. If the server insists, its refusal says how long it wants.
    if (pauseMilliseconds > 0 && pauseMilliseconds <= MAX_WAIT_MILLISECONDS)
      this.#pausedUntil = performance.now() + pauseMilliseconds;
  }

  /** Ends early if the handle is closed. */
  #sleep(milliseconds: number): Promise<void> {
    return new Promise((resolve) => {
      const wake = (): void => {
        clearTimeout(timer);
        this.#underWay.delete(wake);
        resolve();
      };
      const timer = setTimeout(wake, this.#closed.aborted ? 0 : milliseconds);
      this.#underWay.add(wake);
    });
  }

  async #exchange(url: string, range: ByteRange): Promise<Reply> {
    this.#closed.throwIfAborted();
    const known = { name: this.name, range, hasServedRanges: this.#hasServedRanges };
    const { timeout = DEFAULTS.timeout } = this.#options;
    const request = this.#send(url, `bytes=${range.start}-${range.end - 1}`);
    let timer: ReturnType<typeof setTimeout> | undefined;
    let isOver = false;
    const onProgress = (): void => {
      clearTimeout(timer);
      if (!isOver)
        timer = setTimeout(() => giveUp(new PassingFault(`timed out after ${timeout} ms`)), timeout);
    };
    onProgress();
    let giveUp!: (reason: unknown) => void;
    let failure: unknown;
    try {
      return await new Promise((resolve, reject) => {
        this.#underWay.add((giveUp = reject));
        // The `fetch` option has run, and may have closed the handle.
        if (this.#closed.aborted) reject(this.#closed.reason);
        request.answer.then((answer) => readReply({ ...known, answer, onProgress })).then(resolve, reject);
      });
    } catch (error) {
      throw (failure = error);
    } finally {
      isOver = true;
      clearTimeout(timer);
      this.#underWay.delete(giveUp);
      request.end(failure);
    }
  }

  /** The error of a `fetch` may hold the whole URL, in its message or in any property. So it is never passed on. */
  #withoutSecrets(error: unknown): Error {
    type Failure = { message?: unknown; code?: unknown; cause?: Failure } | undefined;
    const outer = error as Failure;
    const messages = [outer?.message || outer?.code || error, outer?.cause?.message || outer?.cause?.code];
    const code = outer?.cause?.code ?? outer?.code;
    const copy = new Error(this.#address.redact(messages.filter(Boolean).map(String).join(': ')));
    return typeof code === 'string' ? Object.assign(copy, { code }) : copy;
  }

  #giveUp(cause: Error, attempts: number, wait: number): AulidError {
    const tries = attempts === 1 ? '' : ` in ${attempts} attempts`;
    const advice =
      wait > MAX_WAIT_MILLISECONDS ? `, and asks for a wait of ${Math.ceil(wait / 1000)} seconds` : '';
    return new AulidError('IO', `Could not read ${this.name}${tries}: ${cause.message}${advice}.`, { cause });
  }
}

/** Doubles with each attempt. It is partly random, so that requests that failed together do not return together. */
function backoff(attempt: number): number {
  const longest = Math.min(FIRST_WAIT_MILLISECONDS * 2 ** (attempt - 1), MAX_WAIT_MILLISECONDS);
  return Math.round((longest * (1 + Math.random())) / 2);
}
