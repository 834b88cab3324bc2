import { Buffer } from 'node:buffer';
import type { ClientRequest } from 'node:http';
import {
  MAX_REDIRECTS,
  REDIRECT_STATUSES,
  type Answer,
  type SentRequest,
  type Transport,
} from './http/transport.ts';

/**
 * The default is `node:http`, since `fetch` takes far more processor time for a request, and a `getMany` makes
 * a hundred at once. It is loaded at the first request, so that a program without remote files does not pay for that.
 * Node.js 22.2 lacks the function that does so. Bun and Deno have a native `fetch`, and only imitate `node:http`: under
 * Deno it can keep a process from ending.
 */
export function nodeTransport(): Transport | undefined {
  const isNode = !('bun' in process.versions || 'deno' in process.versions);
  return isNode && typeof process.getBuiltinModule === 'function' ? sendByNode : undefined;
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
