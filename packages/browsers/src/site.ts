import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import sirv from 'sirv';

export interface Site {
  /** Ends in a slash. */
  readonly url: string;
  close(): void;
}

/** Sees each request first. It may set headers and call `next`, or answer by itself. */
export type Middleware = (request: IncomingMessage, response: ServerResponse, next: () => void) => void;

/** A static host on loopback, with range requests. Each has a port, and so an origin, of its own. */
export async function serveFolder(
  folder: string,
  middleware: Middleware = (_request, _response, next) => next(),
): Promise<Site> {
  const files = sirv(folder, { dev: true, etag: true });
  const server = createServer((request, response) =>
    middleware(request, response, () => files(request, response)),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    close: () => server.close().closeAllConnections(),
  };
}
