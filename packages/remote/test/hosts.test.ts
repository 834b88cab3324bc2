// The habits of real hosts: object stores, CDNs and data hubs.
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { open, openRemote } from 'aulid';
import { refusal, sequence } from '../../../test/index/support.ts';
import { editionOf, FILE, LATE_KEY, serve, status, testEachTransport, valueOf, withHeaders } from './host.ts';
import { fileOf, listen, send } from './server.ts';

const SMALL_FILE = fileOf((index) => index.put(1, 2), { open });
const FAR_KEYS = sequence(6, (_, n) => 1500 + 450 * n);
const FAR_VALUES = FAR_KEYS.map(() => valueOf('a'));
const chunked = (body) => (response) => response.writeHead(200).end(body);

testEachTransport(
  'reads plain bytes that are labelled aws-chunked, but no compressed ones',
  async (t, transport) => {
    const site = await serve(t, transport);
    site.always = withHeaders({ 'content-encoding': 'aws-chunked' });
    t.is(await (await site.open()).get(LATE_KEY), valueOf('a'));
    site.always = withHeaders({ 'content-encoding': 'aws-chunked,gzip' });
    await t.throwsAsync(site.open(), refusal('IO', /compressed its reply/));
  },
);

testEachTransport('retries a stray 200 after good ranges', async (t, transport) => {
  const site = await serve(t, transport);
  const index = await site.open({ poolPages: 0, retries: 1 });
  const strays = [
    status(200, { etag: site.etag }, FILE),
    status(200, { 'content-encoding': 'gzip' }, gzipSync(FILE)),
    status(200, { 'content-type': 'text/html' }, 'One moment'),
    chunked(FILE),
  ];
  for (const stray of strays) {
    site.faults.push(stray);
    t.is(await index.get(LATE_KEY), valueOf('a'));
  }
  site.always = strays[0];
  await t.throwsAsync(
    index.get(LATE_KEY),
    refusal('IO', /in 2 attempts: the server ignored the Range header/),
  );
  site.always = status(200, { etag: '"new"' }, SMALL_FILE);
  await t.throwsAsync(index.get(LATE_KEY), refusal('FILE_REPLACED'));
});

const promising = (headers) => (response, answer) =>
  response.writeHead(206, { ...answer.headers, ...headers }).write(answer.body);
const { length } = SMALL_FILE;

/** Each answer to a range past the end, and the requests that opening then takes. */
const PAST_THE_END = [
  [status(416, { 'content-range': `bytes */${length}` }), 3],
  [status(416), 3],
  [status(200, { 'accept-ranges': 'bytes' }, SMALL_FILE), 1],
  [status(200, {}, SMALL_FILE), 3],
  [chunked(SMALL_FILE), 3],
  [withHeaders({ 'content-range': `bytes 0-131071/${length}` }), 2],
  [withHeaders({ 'content-range': `bytes 0-${length}/${length}` }), 2],
  [promising({ 'content-range': `bytes 0-131071/${length}`, 'content-length': 131_072 }), 2],
  [promising({ 'content-length': 131_072 }), 2],
];

testEachTransport(
  'opens a small file on a server that mishandles a range past the end',
  async (t, transport) => {
    const site = await serve(t, transport);
    site.replace(SMALL_FILE);
    for (const [mishandle, requests] of PAST_THE_END) {
      site.always = (response, answer) =>
        (site.requests.at(-1).length > length ? mishandle : send)(response, answer);
      t.like(await site.measure(async () => (await site.open({ retries: 0 })).get(1)), {
        result: 2n,
        requests,
      });
    }
    for (site.always of [status(200, {}, SMALL_FILE), chunked(FILE)])
      await t.throwsAsync(site.open(), refusal('IO', /must support range requests/));
  },
);

/** Redirects to `site` with a new signature each time. `site` accepts those that `isValid` does. */
async function hubBefore(t, site, isValid) {
  const hub = { redirects: 0 };
  hub.url = await listen(t, (_, response) =>
    status(302, { location: `${site.url}?${++hub.redirects}` })(response),
  );
  site.always = (response, answer) =>
    (isValid(Number(response.req.url.split('?')[1])) ? send : status(403))(response, answer);
  hub.open = async (options) => (await openRemote(hub.url, { poolPages: 0, ...options })).index('main');
  return hub;
}

testEachTransport(
  'uses the target of a redirect until it fails, and then asks once',
  async (t, transport) => {
    const site = await serve(t);
    let oldestValid = 1;
    const hub = await hubBefore(t, site, (signature) => signature >= oldestValid);
    const index = await hub.open({ ...transport, retries: 0 });
    for (; oldestValid <= 5; oldestValid++) {
      t.deepEqual(await index.getMany(FAR_KEYS), FAR_VALUES);
      t.is(hub.redirects, oldestValid);
    }
    oldestValid = Infinity;
    await t.throwsAsync(index.getMany(FAR_KEYS), refusal('IO', /answered 403/));
    oldestValid = 7;
    t.is(await index.get(LATE_KEY), valueOf('a'));
  },
);

test('notices that a new target holds another edition', async (t) => {
  const site = await serve(t);
  let oldestValid = 1;
  const index = await (await hubBefore(t, site, (signature) => signature >= oldestValid)).open();
  oldestValid++;
  site.replace(editionOf('b'));
  await t.throwsAsync(index.get(LATE_KEY), refusal('FILE_REPLACED'));
});

test('stops trying targets that are good for one request', async (t) => {
  const site = await serve(t);
  const used = new Set();
  const hub = await hubBefore(t, site, (signature) => !used.has(signature) && used.add(signature));
  const index = await hub.open({ retries: 0 });
  for (const key of FAR_KEYS) t.is(await index.get(key), valueOf('a'));
  t.is(site.requests.length - hub.redirects, 3);
});

test('gives a fetch with credentials a target only at its own origin', async (t) => {
  const site = await serve(t);
  const withToken = (url, { headers, signal }) =>
    fetch(url, { headers: { ...headers, authorization: 'token' }, signal });
  const hub = await hubBefore(t, site, () => site.lastRequest.headers.authorization === undefined);
  const index = await hub.open({ fetch: withToken });
  t.deepEqual(await index.getMany(FAR_KEYS), FAR_VALUES);
  t.is(site.requests.length, hub.redirects);

  site.always = undefined;
  site.faults.push(status(302, { location: '/moved' }));
  await (await site.open({ fetch: withToken })).get(LATE_KEY);
  t.is(site.lastRequest.url, '/moved');
});

test('takes the wait from each spelling of RateLimit', async (t) => {
  const site = await serve(t);
  const waits = [
    [429, { ratelimit: '"files";r=0;t=300' }, '300'],
    [429, { ratelimit: '"day";r=7;t=9000, "minute";t=60;r=0' }, '60'],
    [429, { ratelimit: 'limit=100, remaining=0, reset=45' }, '45'],
    [403, { 'ratelimit-remaining': 0, 'ratelimit-reset': 30 }, '30'],
    [429, { 'ratelimit-remaining': 0, 'ratelimit-reset': Math.floor(Date.now() / 1000) + 9900 }, '9\\d{3}'],
    [429, { ratelimit: '"files";r=0;t=300', 'retry-after': 25 }, '25'],
  ];
  for (const [code, headers, seconds] of waits) {
    site.faults.push(status(code, headers));
    await t.throwsAsync(site.open(), refusal('IO', new RegExp(`asks for a wait of ${seconds} seconds`)));
  }
});

test('makes no request while a quota is used up', async (t) => {
  const site = await serve(t);
  const ratelimit = '"files";r=0;t=1';
  const times = [];
  site.always = (response, answer) =>
    withHeaders(times.push(performance.now()) === 1 ? { ratelimit } : {})(response, answer);
  t.is(await (await site.open()).get(LATE_KEY), valueOf('a'));
  t.true(times[1] - times[0] > 990);
});

const s3Error = (code, more = '') => `<?xml version="1.0"?><Error><Code>${code}</Code>${more}</Error>`;
const PAGE = Buffer.from('\n<!DOCTYPE html><title>geo.aulid at main</title>'.padEnd(200_000));

const CAUSES = [
  [
    status(301, { 'x-amz-bucket-region': 'eu-west-1' }, s3Error('PermanentRedirect')),
    /in the region eu-west-1/,
  ],
  [status(301, {}, s3Error('PermanentRedirect')), /in another region/],
  [
    status(400, {}, s3Error('AuthorizationHeaderMalformed', '<Region>us-west-2</Region>')),
    /region us-west-2/,
  ],
  [status(400, {}, s3Error('IllegalLocationConstraintException')), /in another region/],
  [status(400, {}, s3Error('AuthorizationHeaderMalformed')), /\(AuthorizationHeaderMalformed\)\.$/],
  [status(403, { 'x-amz-bucket-region': 'eu-west-1' }, s3Error('AccessDenied')), /for a missing file/],
  [status(403, {}, s3Error('SignatureDoesNotMatch')), /has not expired\.$/],
  [
    status(200, { 'content-type': 'text/html', 'content-encoding': 'gzip' }, gzipSync(PAGE)),
    /a web page.*raw file/,
  ],
];

testEachTransport(
  'names the likely cause of a refusal, and what came in place of the file',
  async (t, transport) => {
    const site = await serve(t, transport);
    for (const [fault, message] of CAUSES) {
      site.faults.push(fault);
      await t.throwsAsync(site.open(), refusal('IO', message));
    }
    site.always = withHeaders({ 'content-type': 'text/html' });
    t.is(await (await site.open()).get(LATE_KEY), valueOf('a'));
    site.replace(PAGE);
    await t.throwsAsync(site.open(), refusal('NOT_AN_INDEX', /sent a web page.*raw file/));
    site.replace(Buffer.from('version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 8192\n'));
    await t.throwsAsync(site.open(), refusal('NOT_AN_INDEX', /Git LFS pointer/));
  },
);
