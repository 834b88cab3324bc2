import { FUNCTION, integerFrom, STORE_RULES, type Logger, type Rule } from '@aulid/pager';

/** Makes one GET request, as the global `fetch` does. It must pass on both the headers and the signal. */
export type RemoteFetch = (
  url: string,
  init: { headers: Record<string, string>; signal: AbortSignal },
) => Promise<Response>;

export interface RemoteOptions {
  /** The size of the buffer pool, or 0 for none. The default is 64 MiB's worth. */
  poolPages?: number | undefined;
  /** Makes each request in place of the platform's own client, for instance to sign it. */
  fetch?: RemoteFetch | undefined;
  /** Closes the handle when it aborts. Operations under way, and later ones, reject with its reason. */
  signal?: AbortSignal | undefined;
  /** The most requests that are under way at once. The default is 128. */
  concurrency?: number | undefined;
  /** How often a request that has failed is made again. The default is 4. */
  retries?: number | undefined;
  /** A request fails once nothing has arrived for this many milliseconds. The default is 10,000. */
  timeout?: number | undefined;
  logger?: Logger | undefined;
}

export const DEFAULTS = { concurrency: 128, retries: 4, timeout: 10_000 };

/** A timer with a longer delay fires at once. */
const MAX_TIMEOUT = 2 ** 31 - 1;

export const REMOTE_RULES: Readonly<Record<keyof RemoteOptions, Rule>> = {
  poolPages: STORE_RULES.poolPages,
  fetch: FUNCTION,
  signal: { accepts: (value) => value instanceof AbortSignal, expected: 'an AbortSignal' },
  concurrency: integerFrom(1),
  retries: integerFrom(0),
  timeout: {
    accepts: (value) => integerFrom(1).accepts(value) && (value as number) <= MAX_TIMEOUT,
    expected: `a number of milliseconds from 1 to ${MAX_TIMEOUT}`,
  },
  logger: STORE_RULES.logger,
};
