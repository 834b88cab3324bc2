import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { memoryBackend, openDatabase } from 'aulid';

export function bytesOf(backend) {
  const file = backend.open('data', 'read');
  const bytes = Buffer.alloc(file.length());
  for (let done = 0; done < bytes.length;) done += file.read(done, bytes.subarray(done));
  return bytes;
}

/** The bytes of a database that `fill` has written, which starts as a copy of `from` if that is given. */
export function fileOf(fill, { from, open = openDatabase, ...options } = {}) {
  const backend = memoryBackend();
  if (from !== undefined) backend.open('data', 'create').write(0, from);
  const handle = open(backend, { durability: 'relaxed', ...options });
  fill(handle);
  handle.close();
  return bytesOf(backend);
}

/** One file, served as RFC 9110 asks. `requests` lists the ranges asked for. */
export class Site {
  requests = [];

  constructor(bytes, { etag = () => `"${randomUUID()}"` } = {}) {
    this.nextEtag = etag;
    this.replace(bytes);
  }

  replace(bytes) {
    this.bytes = bytes;
    this.etag = this.nextEtag();
  }

  answer(rangeHeader, maxBytes = Infinity) {
    const [start, last] = rangeHeader.match(/\d+/g).map(Number);
    this.requests.push({ start, length: last + 1 - start });
    const { length } = this.bytes;
    if (start >= length) return { status: 416, headers: { 'content-range': `bytes */${length}` }, body: '' };
    const body = this.bytes.subarray(start, Math.min(last + 1, start + maxBytes));
    const headers = { 'content-range': `bytes ${start}-${start + body.length - 1}/${length}` };
    return { status: 206, headers: this.etag ? { ...headers, etag: this.etag } : headers, body };
  }

  /** Answers without a socket, and only once the caller has nothing else to do. So round trips can be counted. */
  fetch = async (_url, { headers }) => {
    this.mostAtOnce = Math.max(this.mostAtOnce, ++this.#underWay);
    await (this.#roundTrip ??= new Promise((resolve) =>
      setImmediate(() => {
        this.roundTrips++;
        resolve((this.#roundTrip = undefined));
      }),
    ));
    this.#underWay--;
    const { body, ...init } = this.answer(headers.range);
    return { status: init.status, headers: new Headers(init.headers), body: [body], bodyUsed: true };
  };
  roundTrips = 0;
  mostAtOnce = 0;
  #underWay = 0;
  #roundTrip;

  /** What `action` gives, and what it costs. */
  async measure(action) {
    this.requests = [];
    this.roundTrips = this.mostAtOnce = 0;
    const result = await action();
    const { requests, roundTrips, mostAtOnce } = this;
    const bytes = requests.reduce((sum, { length }) => sum + length, 0);
    return { result, requests: requests.length, bytes, roundTrips, mostAtOnce };
  }
}

export function send(response, { status, headers = {}, body = '' }) {
  response.writeHead(status, { 'content-length': body.length, ...headers }).end(body);
}

/** Serves on loopback until the test ends, and returns the URL. */
export async function listen(t, handle) {
  const server = createServer(handle).listen(0, '127.0.0.1');
  t.teardown(() => server.close().closeAllConnections());
  await once(server, 'listening');
  return `http://127.0.0.1:${server.address().port}/data.aulid`;
}

export async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}
