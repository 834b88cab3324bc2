import { AulidError } from '@aulid/pager';
import type { RemoteFetch } from '../api/options.ts';
import type { Answer, SentRequest } from './transport.ts';

/** Pages and their workers have this. Servers and edge runtimes do not. */
const isBrowser = (): boolean => 'crossOriginIsolated' in globalThis;

/**
 * The standard has `fetch` add `Accept-Encoding: identity` to a request with a `Range`, and only Bun's does not.
 * Elsewhere the value would be sent twice, which breaks a signature.
 *
 * A browser's own cache is left out. It would send the requests for one URL one at a time, and could answer a check
 * of the edition from an older one.
 */
export function sendByFetch(fetch: RemoteFetch, url: string, range: string): SentRequest {
  const controller = new AbortController();
  const headers = { range, ...('Bun' in globalThis && { 'accept-encoding': 'identity' }) };
  const init = { headers, signal: controller.signal, ...(isBrowser() && { cache: 'no-store' }) };
  const sent = (async () => fetch(url, init))();
  return {
    answer: sent.then(answerIn, async (error) => {
      const mayBeCors = isBrowser() && error instanceof TypeError;
      throw mayBeCors && (await answersOpaquely(fetch, url, init)) ? missingCorsHeader() : error;
    }),
    end(failure) {
      if (failure !== undefined) controller.abort(failure);
      // Ends the download of a body that was not wanted, even if the user's `fetch` has dropped the signal.
      sent.then((response) => (response.bodyUsed ? undefined : response.body?.cancel())).catch(() => {});
    },
  };
}

/** A script sees the same error for a missing CORS header as for a server that is down. This tells them apart. */
async function answersOpaquely(
  fetch: RemoteFetch,
  url: string,
  init: Parameters<RemoteFetch>[1],
): Promise<boolean> {
  const probe = { ...init, method: 'HEAD', mode: 'no-cors', credentials: 'omit' };
  try {
    return (await fetch(url, probe)).type === 'opaque';
  } catch {
    return false;
  }
}

/** It is retried, since a host that has the header often leaves it off a passing error. */
function missingCorsHeader(): Error {
  return new Error(
    'the server is at another origin, and its reply lacks a CORS header. It must send Access-Control-Allow-Origin, and Access-Control-Expose-Headers: Content-Range, ETag',
  );
}

function answerIn(response: Response): Answer {
  if (typeof response?.headers?.get !== 'function') {
    throw new AulidError('INVALID_OPTION', 'The fetch option must return a promise of a Response.');
  }
  const { status, headers, body } = response;
  return {
    status,
    header: (name) => headers.get(name) ?? undefined,
    body: body === null ? [] : isBrowser() ? chunksOf(body) : body,
    redirectedTo: response.redirected ? response.url : undefined,
    hidesHeaders: isBrowser() && response.type === 'cors',
  };
}

/** Safari's streams are not iterable. */
async function* chunksOf(body: ReadableStream<Uint8Array>): AsyncGenerator<Uint8Array> {
  const reader = body.getReader();
  try {
    for (let part; !(part = await reader.read()).done;) yield part.value;
  } finally {
    reader.cancel().catch(() => {});
  }
}
