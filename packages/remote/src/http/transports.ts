import { Buffer } from 'node:buffer';
import type { ClientRequest } from 'node:http';
import { AulidError } from '@aulid/pager';
import type { RemoteFetch } from '../api/options.ts';

/** What a server has answered. The body may still be on its way. */
export interface Answer {
  readonly status: number;
  /** `name` is in lower case. */
  header(name: string): string | undefined;
  readonly body: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
  /** The URL that has answered, if that is not the one that was asked. */
  readonly redirectedTo: string | undefined;
}

export interface SentRequest {
  readonly answer: Promise<Answer>;
  /** Hangs up on whatever has not been read. `failure` says why, if the caller has given up. */
  end(failure: unknown): void;
}

/** Sends a GET with this `Range`, and follows redirects. */
export type Transport = (url: string, range: string) => SentRequest;

export const REDIRECT_STATUSES = [301, 302, 303, 307, 308];
export const MAX_REDIRECTS = 20;

/**
 * The default is `node:http`, since `fetch` takes far more processor time for a request, and a `getMany` makes
 * a hundred at once. It is loaded at the first request, so that a program without remote files does not pay for that.
 * Node.js 22.2 lacks the function that does so. Bun and Deno have a native `fetch`, and only imitate `node:http`: under
 * Deno it can keep a process from ending.
 */
export function transportFor(fetch: RemoteFetch | undefined): Transport {
  const isNode = !('bun' in process.versions || 'deno' in process.versions);
  if (fetch === undefined && isNode && typeof process.getBuiltinModule === 'function') return sendByNode;
  return (url, range) => sendByFetch(fetch ?? globalThis.fetch, url, range);
}

/** Uses the global agents, which keep connections open and are where a program sets up its proxy. */
function sendByNode(firstUrl: string, range: string): SentRequest {
  const headers = { range, accept: '*/*', 'accept-encoding': 'identity', 'user-agent': 'aulid' };
  const requests: ClientRequest[] = [];
  const send = (url: string): Promise<Answer> =>
    new Promise((resolve, reject) => {
      const client = process.getBuiltinModule(url.startsWith('https:') ? 'node:https' : 'node:http');
      const request = client.get(url, { headers }, (response) => {
        const status = response.statusCode as number;
        const header = (name: string): string | undefined => response.headers[name]?.toString();
        const mayFollow = REDIRECT_STATUSES.includes(status) && requests.length <= MAX_REDIRECTS;
        const target = mayFollow ? redirectTarget(header('location'), url) : undefined;
        const redirectedTo = url === firstUrl ? undefined : url;
        if (target === undefined) return resolve({ status, header, body: response, redirectedTo });
        response.resume();
        resolve(send(target));
      });
      requests.push(request.on('error', reject));
    });
  // A request that was read to its end has given its connection back, and `destroy` leaves that alone.
  return { answer: send(firstUrl), end: () => requests.forEach((request) => request.destroy()) };
}

function redirectTarget(location: string | undefined, from: string): string | undefined {
  // Node.js reads headers as Latin-1, and some servers send a path in UTF-8.
  const target = location && Buffer.from(location, 'latin1').toString();
  if (!target || !URL.canParse(target, from)) return undefined;
  const { href, protocol, username, password } = new URL(target, from);
  return /^https?:$/.test(protocol) && username + password === '' ? href : undefined;
}

/**
 * The standard has `fetch` add `Accept-Encoding: identity` to a request with a `Range`, and only Bun's does not.
 * Elsewhere the value would be sent twice, which breaks a signature.
 */
function sendByFetch(fetch: RemoteFetch, url: string, range: string): SentRequest {
  const controller = new AbortController();
  const { signal } = controller;
  const headers = { range, ...('Bun' in globalThis && { 'accept-encoding': 'identity' }) };
  const sent = (async () => fetch(url, { headers, signal }))();
  return {
    answer: sent.then(answerIn),
    end(failure) {
      if (failure !== undefined) controller.abort(failure);
      // Ends the download of a body that was not wanted, even if the user's `fetch` has dropped the signal.
      sent.then((response) => (response.bodyUsed ? undefined : response.body?.cancel())).catch(() => {});
    },
  };
}

function answerIn(response: Response): Answer {
  if (typeof response?.headers?.get !== 'function') {
    throw new AulidError('INVALID_OPTION', 'The fetch option must return a promise of a Response.');
  }
  const { status, headers, body } = response;
  const redirectedTo = response.redirected ? response.url : undefined;
  return { status, header: (name) => headers.get(name) ?? undefined, body: body ?? [], redirectedTo };
}
