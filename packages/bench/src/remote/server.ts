import { once } from 'node:events';
import { openSync, fstatSync, readSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { serve } from '../worker-process.ts';

/** Room for the connections of a `getMany`, which all open at once. */
const BACKLOG = 1024;

const methods = {
  /** Serves ranges of one file on loopback, each after a delay, and returns its URL. */
  async listen(path: string, delayMilliseconds: number): Promise<string> {
    const file = openSync(path, 'r');
    const { size } = fstatSync(file);
    const server = createServer({ keepAliveTimeout: 60_000 }, (request, response) => {
      const [first, last] = (request.headers.range?.match(/\d+/g) ?? []).map(Number);
      const body = Buffer.allocUnsafe(Math.min(last + 1, size) - first);
      readSync(file, body, { position: first });
      const headers = { etag: '"1"', 'content-range': `bytes ${first}-${first + body.length - 1}/${size}` };
      setTimeout(() => response.writeHead(206, headers).end(body), delayMilliseconds);
    });
    await once(server.listen(0, '127.0.0.1', BACKLOG), 'listening');
    return `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  },
};

export type ServerMethods = typeof methods;

serve(methods);
