import type { Answer } from './transport.ts';

// How long a server asks its client to wait. All results are milliseconds, and 0 if it does not ask.

type Header = Answer['header'];

/** A reset above this many seconds is a Unix time, as some hosts send in place of a delay. */
const LEAST_UNIX_TIME = 1e9;

/** `Retry-After` holds seconds or a date (RFC 9110, 10.2.3), and takes precedence over `RateLimit`. */
export function waitAskedFor(header: Header): number {
  const retryAfter = header('retry-after');
  if (retryAfter === undefined) return waitForQuota(header);
  const wait = /^\d+$/.test(retryAfter) ? 1000 * Number(retryAfter) : Date.parse(retryAfter) - Date.now();
  return wait > 0 ? wait : 0;
}

/**
 * The time until every quota that is used up has been reset. The IETF's drafts have spelled it in three ways, and
 * hosts use them all: `RateLimit: "a";r=0;t=5, "b";r=9;t=60`, `RateLimit: limit=9, remaining=0, reset=5`, and the two
 * headers `RateLimit-Remaining` and `RateLimit-Reset`.
 */
export function waitForQuota(header: Header): number {
  // A cache repeats the figures of an earlier request.
  if (Number(header('age')) > 0) return 0;
  const field = header('ratelimit') ?? '';
  const numberIn = (text: string, name: string): string | undefined =>
    new RegExp(`(?:^|[;,])\\s*${name}=(\\d+)`).exec(text)?.[1];
  const quotas = [
    ...field.split(',').map((policy) => [numberIn(policy, 'r'), numberIn(policy, 't')]),
    [numberIn(field, 'remaining'), numberIn(field, 'reset')],
    [header('ratelimit-remaining'), header('ratelimit-reset')],
  ];
  const waits = quotas.map(([remaining, reset]) =>
    remaining === '0' ? millisecondsUntil(Number(reset)) : 0,
  );
  return Math.max(0, ...waits);
}

function millisecondsUntil(reset: number): number {
  return 1000 * reset - (reset > LEAST_UNIX_TIME ? Date.now() : 0) || 0;
}
