import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import type { Database } from 'aulid';
import { sourceOf, type Source } from './source.ts';

export interface ExplorerOptions {
  /** What the page calls the file. */
  readonly name: string;
  /** The default is any free port. */
  readonly port?: number | undefined;
  /** The folder of the built page. The default is that of the installed package. */
  readonly page?: URL | undefined;
}

export interface ExplorerServer {
  readonly url: string;
  close(): void;
}

interface Reply {
  readonly status: number;
  readonly type: string;
  readonly body: string;
}

/** Enough for three keys of the greatest length, with every byte escaped. */
const MAX_REQUEST_BYTES = 1024 * 1024;

const HEADERS = {
  'content-security-policy': "default-src 'self'; img-src data:; frame-ancestors 'none'",
  'cross-origin-resource-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'same-origin',
  'cache-control': 'no-store',
};

const refusal = (status: number, body: string): Reply => ({ status, type: 'text/plain', body });

/**
 * Serves the page, and answers its calls from the latest commit of `database`.
 *
 * Only this machine can connect. The address holds a secret, which keeps out its other users. Other sites are refused by
 * their `Origin`, and also by their `Host` if they have pointed a name of their own at this machine.
 */
export async function serveExplorer(database: Database, options: ExplorerOptions): Promise<ExplorerServer> {
  const files = readPage(
    options.page ?? new URL('dist/explorer/', import.meta.resolve('aulid/package.json')),
  );
  const source = sourceOf(database, options.name);
  const root = `/${randomUUID()}/`;

  async function answer(request: IncomingMessage): Promise<Reply> {
    const { url = '', method, headers } = request;
    if (!isFromOwnPage(request)) return refusal(403, 'The explorer answers only its own page.');
    const name = url.startsWith(root) ? url.slice(root.length).replace(/\?.*/, '') : undefined;
    const file = name !== undefined && method === 'GET' && files.get(name);
    if (file) return file;
    if (name === undefined || method !== 'POST' || !Object.hasOwn(source, name))
      return refusal(404, 'Open the whole address that aulid explore has printed.');
    if (!(Number(headers['content-length']) <= MAX_REQUEST_BYTES))
      return refusal(413, 'The request is longer than any key can be.');
    const parameters = (await json(request)) as [never, never];
    database.refresh();
    const body = JSON.stringify(await source[name as keyof Source](...parameters));
    return { status: 200, type: 'application/json', body };
  }

  const server = createServer(async (request, response) => {
    const { status, type, body } = await answer(request).catch((error: Error) => refusal(400, error.message));
    response.writeHead(status, { ...HEADERS, 'content-type': `${type}; charset=utf-8` });
    response.end(new TextEncoder().encode(body));
  });
  await once(server.listen(options.port ?? 0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${root}`,
    close: () => server.close().closeAllConnections(),
  };
}

/** The port may be any, as it is through a tunnel. */
function isFromOwnPage({ headers: { host = '', origin } }: IncomingMessage): boolean {
  return (
    /^(127\.0\.0\.1|localhost)(:\d+)?$/.test(host) && (origin === undefined || origin === `http://${host}`)
  );
}

function readPage(folder: URL): Map<string, Reply> {
  const read = (name: string): string => readFileSync(new URL(name, folder), 'utf8');
  return new Map([
    ['', { status: 200, type: 'text/html', body: read('index.html').replace('<body', '<body data-served') }],
    ['style.css', { status: 200, type: 'text/css', body: read('style.css') }],
    ['explorer.js', { status: 200, type: 'text/javascript', body: read('explorer.js') }],
  ]);
}
