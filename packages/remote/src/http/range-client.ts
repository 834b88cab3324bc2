import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { AulidError, harmless, type Logger } from '@aulid/pager';
import { DEFAULTS, type RemoteOptions } from '../api/options.ts';
import type { Address } from './address.ts';
import { PassingFault, readReply, type ByteRange, type Reply } from './reply.ts';

const FIRST_WAIT_MILLISECONDS = 100;
const MAX_WAIT_MILLISECONDS = 20_000;

/**
 * Makes range requests to one URL, each with a timeout and retries.
 *
 * It sends `Range` alone. `fetch` adds `Accept-Encoding: identity` to that. To `If-Match` it would add
 * `Cache-Control: no-cache`, which sends a request past the caches on its way, so `Edition` compares ETags itself.
 */
export class RangeClient {
  readonly name: string;
  readonly #address: Address;
  readonly #options: RemoteOptions;
  readonly #logger: Logger | undefined;
  readonly #closed: AbortSignal;

  /** Once `closed` aborts, all requests reject with its reason. */
  constructor(address: Address, options: RemoteOptions, closed: AbortSignal) {
    this.name = address.name;
    this.#address = address;
    this.#options = { ...options };
    this.#logger = harmless(options.logger);
    this.#closed = closed;
    setMaxListeners(0, closed);
  }

  async get(range: ByteRange): Promise<Reply> {
    const { retries = DEFAULTS.retries } = this.#options;
    for (let attempt = 1; ; attempt++) {
      this.#closed.throwIfAborted();
      const fields = { url: this.name, ...range, attempt };
      this.#logger?.debug({ event: 'request', ...fields }, 'Requesting a range');
      try {
        return await this.#attempt(range);
      } catch (error) {
        this.#closed.throwIfAborted();
        if (error instanceof AulidError) throw error;
        const cause = this.#withoutSecrets(error);
        const wait = Math.max(backoff(attempt), error instanceof PassingFault ? error.waitMilliseconds : 0);
        if (attempt > retries || wait > MAX_WAIT_MILLISECONDS) throw this.#giveUp(cause, attempt, wait);
        this.#logger?.warn({ event: 'retry', ...fields, wait }, `Retrying a request: ${cause.message}`);
        await sleep(wait, undefined, { signal: this.#closed }).catch(() => {});
      }
    }
  }

  async #attempt(range: ByteRange): Promise<Reply> {
    const { fetch = globalThis.fetch, timeout = DEFAULTS.timeout } = this.#options;
    const request = new AbortController();
    const { signal } = request;
    const cancel = (): void => request.abort();
    const timer = setTimeout(() => request.abort(new PassingFault(`timed out after ${timeout} ms`)), timeout);
    const exchange = async (): Promise<Reply> => {
      const headers = { range: `bytes=${range.start}-${range.end - 1}` };
      const response = await fetch(this.#address.href, { headers, signal });
      if (typeof response?.headers?.get !== 'function') {
        throw new AulidError('INVALID_OPTION', 'The fetch option must return a promise of a Response.');
      }
      try {
        return await readReply({ name: this.name, range, response, onProgress: () => timer.refresh() });
      } finally {
        // Ends the download of a body that was not wanted, even if the user's `fetch` has dropped the signal.
        if (!response.bodyUsed) response.body?.cancel?.().catch(() => {});
      }
    };
    this.#closed.addEventListener('abort', cancel);
    try {
      return await new Promise((resolve, reject) => {
        signal.addEventListener('abort', () => reject(signal.reason));
        exchange().then(resolve, reject);
      });
    } finally {
      clearTimeout(timer);
      this.#closed.removeEventListener('abort', cancel);
    }
  }

  /** The error of a `fetch` may hold the whole URL, in its message or in any property. So it is never passed on. */
  #withoutSecrets(error: unknown): Error {
    type Failure = { message?: unknown; code?: unknown; cause?: Failure } | undefined;
    const outer = error as Failure;
    const messages = [outer?.message ?? error, outer?.cause?.message || outer?.cause?.code].filter(Boolean);
    const code = outer?.cause?.code ?? outer?.code;
    const copy = new Error(this.#address.redact(messages.map(String).join(': ')));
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
