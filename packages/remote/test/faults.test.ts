import { getEventListeners, once } from 'node:events';
import { inspect } from 'node:util';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { open, openRemote } from 'aulid';
import { refusal } from '../../../test/index/support.ts';
import {
  COUNT,
  editionOf,
  FILE,
  LATE_KEY,
  pairsOf,
  serve,
  status,
  testEachTransport,
  valueOf,
  withHeaders,
} from './host.ts';
import { collect, fileOf, send, Site } from './server.ts';

const hangUp = (response) => response.destroy();
const hang = () => {};
const halfThen =
  (finish) =>
  (response, { status, headers, body }) =>
    response.writeHead(status, headers).write(body.subarray(0, 100), () => finish(response));

testEachTransport('asks for plain bytes, in a way that caches may answer', async (t, transport) => {
  const site = await serve(t, transport);
  t.is(await (await site.open()).get(LATE_KEY), valueOf('a'));
  const { method, headers } = site.lastRequest;
  t.deepEqual([method, headers['accept-encoding'], headers['cache-control']], ['GET', 'identity', undefined]);
});

const PASSING_FAULTS = {
  429: status(429),
  500: status(500),
  503: status(503, { 'retry-after': new Date(0).toUTCString() }),
  'a connection that breaks': hangUp,
  'a connection that breaks within the body': halfThen(hangUp),
  'a body that ends early': halfThen((response) => response.end()),
};

for (const [name, fault] of Object.entries(PASSING_FAULTS)) {
  testEachTransport(`retries after ${name}, up to the bound`, async (t, transport) => {
    const site = await serve(t, transport);
    site.faults.push(fault);
    const index = await site.open({ retries: 2, timeout: 600_000 });
    site.faults.push(fault, fault, fault);
    const failed = await site.measure(() =>
      t.throwsAsync(index.get(LATE_KEY), refusal('IO', / in 3 attempts: /)),
    );
    t.is(failed.requests, 3);
    site.faults.push(fault, fault);
    t.is(await index.get(LATE_KEY), valueOf('a'));
  });
}

test('waits longer each time, and as long as Retry-After asks unless that is too long', async (t) => {
  const site = await serve(t);
  const waits = [];
  const logger = { debug() {}, info() {}, error() {}, warn: ({ wait }) => waits.push(wait) };
  site.faults.push(status(503), status(503), status(429, { 'retry-after': '1' }));
  await site.open({ logger, timeout: 600_000 });
  t.true(waits[0] >= 50 && waits[0] <= 100 && waits[1] >= 100 && waits[1] <= 200);
  t.is(waits[2], 1000);
  site.faults.push(status(429, { 'retry-after': '3600' }));
  await t.throwsAsync(site.open(), refusal('IO', /429, and asks for a wait of 3600 seconds/));
});

testEachTransport(
  'times out on a silent server, on a body that stalls, and on a fetch that ignores its signal',
  async (t, transport) => {
    const site = await serve(t, transport);
    const expected = refusal('IO', /in 2 attempts: timed out after 30 ms/);
    for (site.always of [hang, halfThen(hang)])
      await t.throwsAsync(site.open({ timeout: 30, retries: 1 }), expected);
    await t.throwsAsync(site.open({ timeout: 30, retries: 1, fetch: () => new Promise(hang) }), expected);
  },
);

testEachTransport('a signal ends the opening, requests, waits and later calls', async (t, transport) => {
  const site = await serve(t, transport);
  const reason = new Error('enough');
  await t.throwsAsync(site.open({ signal: AbortSignal.abort(reason) }), { is: reason });
  t.is(site.requests.length, 0);
  for (const fault of [hang, status(503, { 'retry-after': '19' })]) {
    const controller = new AbortController();
    const index = await site.open({ signal: controller.signal, concurrency: 1 });
    site.faults.push((response) => {
      fault(response);
      setTimeout(() => controller.abort(reason), 20);
    });
    const calls = [index.get(LATE_KEY), index.getMany([2000, 2500]), collect(index)];
    await Promise.all(calls.map((call) => t.throwsAsync(call, { is: reason })));
    await t.throwsAsync(index.get(0), { is: reason });
  }
});

testEachTransport('close cancels requests, and lets go of the signal', async (t, transport) => {
  const site = await serve(t);
  const { signal } = new AbortController();
  const remote = await openRemote(site.url, { ...transport, signal });
  const index = await remote.index('main');
  const cancelled = new Promise((resolve) =>
    site.faults.push((response) => resolve(Promise.all([once(response, 'close'), remote.close()]))),
  );
  await t.throwsAsync(index.get(LATE_KEY), refusal('CLOSED'));
  await cancelled;
  await t.throwsAsync(remote.names(), refusal('CLOSED'));
  await remote[Symbol.asyncDispose]();
  t.deepEqual(getEventListeners(signal, 'abort'), []);
});

testEachTransport('names a server that ignores Range, and hangs up on it', async (t, transport) => {
  const site = await serve(t, transport);
  // The body never ends, so the test would not either if the client waited for it.
  const hungUp = new Promise((resolve) =>
    site.faults.push((response) => response.writeHead(200).on('close', resolve).write(FILE)),
  );
  await t.throwsAsync(
    site.open(),
    refusal('IO', /ignored the Range header, and began to send the whole file/),
  );
  await hungUp;
  t.is(site.requests.length, 1);
});

const UNFIT_ANSWERS = [
  [
    status(200, { 'content-encoding': 'gzip' }, gzipSync(FILE)),
    'IO',
    /compressed its reply \(Content-Encoding: gzip/,
  ],
  [withHeaders({ 'content-encoding': 'br' }), 'IO', /compressed its reply/],
  [status(200, { 'content-type': 'text/html' }, 'Please sign in'), 'IO', /began to send a web page/],
  [status(206), 'IO', /with no Content-Range/],
  [withHeaders({ 'content-range': 'bytes 512-1023/9999' }), 'IO', /with Content-Range: bytes 512-1023/],
  [withHeaders({ 'content-range': 'bytes 0-131071/*' }), 'IO', /and the length of the file/],
  [status(404), 'NOT_FOUND', /data.aulid does not exist: the server answered 404\.$/],
  [status(403, {}, '<Error><Code>AccessDenied</Code>'), 'IO', /403 \(AccessDenied\)\. Check the credentials/],
  [status(400), 'IO', /answered 400\.$/],
  [status(416, { 'content-range': 'bytes */0' }), 'NOT_AN_INDEX', /is empty/],
  [status(200), 'NOT_AN_INDEX', /is empty/],
  [status(200, { 'accept-ranges': 'bytes' }, 'id,name'), 'NOT_AN_INDEX', /does not begin like one/],
];

testEachTransport('names the cause of each answer that a retry would not mend', async (t, transport) => {
  const site = await serve(t, transport);
  for (const [fault, code, message] of UNFIT_ANSWERS) {
    site.faults.push(fault);
    const { requests } = await site.measure(() => t.throwsAsync(site.open(), refusal(code, message)));
    t.is(requests, 1);
  }
  site.always = status(416);
  await t.throwsAsync(site.open(), refusal('NOT_AN_INDEX', /is empty/));
  site.always = status(416, { 'content-range': `bytes */${FILE.length}` });
  await t.throwsAsync(site.open(), refusal('IO', /refused a valid Range/));
});

test('asks for the rest when a server sends a part of a range, and follows a redirect', async (t) => {
  for (const etag of [undefined, () => undefined]) {
    const site = Object.assign(await serve(t, { etag }), { maxBytes: 50_001 });
    site.faults.push(status(302, { location: '/elsewhere' }));
    t.deepEqual(await collect(await site.open()), pairsOf('a'));
  }
});

test('follows each kind of redirect, but not in a circle, out of HTTP or to a password', async (t) => {
  const site = await serve(t);
  const mirror = await serve(t, { etag: () => site.etag });
  for (const code of [301, 302, 303, 307, 308]) {
    site.faults.push(status(code, { location: `${mirror.url}?${code}` }, 'Moved'));
    await site.open();
    t.is(mirror.lastRequest.url, `/data.aulid?${code}`);
  }
  site.faults.push(status(302, { location: Buffer.from('/café').toString('latin1') }), (response, answer) => {
    t.is(response.req.url, '/caf%C3%A9');
    send(response, answer);
  });
  await site.open();
  const withPassword = mirror.url.replace('//', '//user:password@');
  for (const [location, requests] of [
    ['/again', 21],
    ['file:///data.aulid', 1],
    [withPassword, 1],
    ['http://', 1],
  ]) {
    site.always = status(302, { location });
    const refused = await site.measure(() =>
      t.throwsAsync(site.open(), refusal('IO', /302, with a redirect that cannot be followed/)),
    );
    t.is(refused.requests, requests);
  }
});

test('uses one connection again and again, and names one that is refused', async (t) => {
  const site = await serve(t);
  const index = await site.open({ poolPages: 0, retries: 1 });
  const sockets = new Set();
  for (let round = 0; round < 5; round++) {
    await index.get(LATE_KEY);
    sockets.add(site.lastRequest.socket);
  }
  t.is(sockets.size, 1);
  const { server } = site.lastRequest.socket;
  await new Promise((resolve) => server.close(resolve));
  const { cause } = await t.throwsAsync(index.get(LATE_KEY), refusal('IO', /in 2 attempts: .*ECONNREFUSED/));
  t.is(cause.code, 'ECONNREFUSED');
});

test('a damaged page and a file that is cut short are reported as on a disk', async (t) => {
  const site = await serve(t);
  const { steps } = await (await site.open()).explain(LATE_KEY);
  const { page } = steps.at(-1);
  site.replace(Buffer.from(FILE).fill(7, page * 4096 + 100, page * 4096 + 101));
  const index = await site.open();
  await t.throwsAsync(index.get(LATE_KEY), refusal('CORRUPT', new RegExp(`page ${page} fails its checksum`)));
  await t.throwsAsync(collect(index), refusal('CORRUPT'));
  t.is(await index.get(COUNT - 1), valueOf('a'));
  site.replace(FILE.subarray(0, FILE.length - 100));
  await t.throwsAsync(site.open(), refusal('CORRUPT', /cut short/));
});

const VALIDATORS = {
  'a strong ETag': undefined,
  'a weak ETag': () => 'W/"same"',
  'no ETag': () => undefined,
};

for (const fileVersion of [1, 2]) {
  const first = editionOf('a', fileVersion);
  const changed = (edition) =>
    fileOf((index) => index.transaction(() => pairsOf(edition).forEach((pair) => index.put(...pair))), {
      open,
      from: first,
    });
  const [second, sibling] = [changed('b'), changed('c')];
  const replacements = {
    'another file': [first, editionOf('b', fileVersion)],
    'a later state': [first, second],
    'an earlier state': [second, first],
    'a copy with other changes': [second, sibling],
    'a shorter file': [first, first.subarray(0, 8192)],
  };
  for (const [validator, etag] of Object.entries(VALIDATORS)) {
    test(`version ${fileVersion} with ${validator}: editions are never mixed`, async (t) => {
      t.deepEqual([second.length, sibling.length], [first.length, first.length]);
      for (const [name, [before, after]] of Object.entries(replacements)) {
        const site = new Site(before, { etag });
        const index = await (await openRemote('http://127.0.0.1/a', { fetch: site.fetch })).index('main');
        const value = await index.get(2000);
        site.replace(after);
        for (const call of [
          () => index.get(LATE_KEY),
          () => collect(index),
          () => index.getMany([2500, 3500]),
        ]) {
          await t.throwsAsync(call, refusal('FILE_REPLACED', /openRemote again/), name);
        }
        t.is(await index.get(2000), value);
      }
    });
  }
}

test('without an ETag, concurrent lookups share the requests that check the edition', async (t) => {
  const site = new Site(FILE, { etag: () => undefined });
  const index = await (await openRemote('http://127.0.0.1/a', { fetch: site.fetch })).index('main');
  t.like(await site.measure(() => index.get(2000)), { requests: 4 });
  const keys = [2400, 2900, 3400, 3900];
  t.like(await site.measure(() => index.getMany(keys)), { requests: 5, roundTrips: 2 });
});

test('another file under the same strong ETag is not taken for damage', async (t) => {
  const site = await serve(t, { etag: () => '"same"' });
  const index = await site.open();
  site.replace(editionOf('b'));
  await t.throwsAsync(index.get(LATE_KEY), refusal('FILE_REPLACED'));
});

testEachTransport(
  'the query reaches the server, and no error, log or printed handle',
  async (t, transport) => {
    const site = await serve(t, transport);
    const query = '?X-Amz-Signature=SECRET&a=%2F';
    const records = [];
    const log = (...record) => records.push(record);
    const options = { retries: 1, logger: { debug: log, info: log, warn: log, error: log } };
    const index = await site.open(options, query);
    t.is(site.lastRequest.url, `/data.aulid${query}`);
    const fail = async (call) => records.push(await t.throwsAsync(call));
    const echo = `<Code>SignatureDoesNotMatch</Code>${query}`;
    for (site.always of [status(403, {}, echo), status(404, {}, echo), status(500, {}, echo), hangUp]) {
      await fail(index.get(LATE_KEY));
    }
    const fetch = async (url) => {
      throw Object.assign(new Error(`request to ${url} failed`, { cause: new Error(query.slice(1)) }), {
        url,
      });
    };
    await fail(site.open({ ...options, fetch }, query));
    for (const url of ['http://', 'ftp://127.0.0.1/', 'http://user:SECRET@127.0.0.1/'])
      await fail(openRemote(url + query));
    const text = inspect([records, index], { depth: Infinity, showHidden: true });
    t.regex(text, /request to http:\S+data.aulid failed/);
    t.notRegex(text, /SECRET/);
  },
);

test('refuses bad options', async (t) => {
  const { url } = await serve(t);
  const bad = [
    { timeout: 2 ** 31 },
    { concurrency: 0 },
    { signal: {} },
    { readOnly: true },
    { fetch: () => 'text' },
  ];
  for (const options of bad) await t.throwsAsync(openRemote(url, options), refusal('INVALID_OPTION'));
  await t.throwsAsync(openRemote('data.aulid'), refusal('MISUSE', /starts with http/));
});
