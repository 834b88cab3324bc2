import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import test from 'ava';
import { memoryBackend, openDatabase } from 'aulid';
import { serveExplorer } from '../src/index.ts';

async function served(t) {
  const folder = mkdtempSync(join(tmpdir(), 'aulid-explorer-'));
  for (const name of ['index.html', 'style.css', 'explorer.js']) writeFileSync(join(folder, name), '<body>');
  const backend = memoryBackend();
  const writer = openDatabase(backend);
  writer.index('names', { values: 'string' }).put(1, 'Müller');
  const page = pathToFileURL(`${folder}/`);
  const { url, close } = await serveExplorer(openDatabase(backend, { readOnly: true }), {
    name: 'shop',
    page,
  });
  t.teardown(() => (close(), rmSync(folder, { recursive: true })));

  /** `fetch` would not send a `Host` of our choice. */
  async function ask(path, { body = undefined, headers = {} } = {}) {
    const sent = request(new URL(path, url), { method: body ? 'POST' : 'GET', headers }).end(body);
    const [reply] = await once(sent, 'response');
    return { status: reply.statusCode, headers: reply.headers, body: await text(reply) };
  }
  return { url, writer, ask };
}

const lookUp = (key) => JSON.stringify([{ name: 'names', kind: 'index' }, key]);

test('it serves the page on loopback, and answers from the latest commit of a live writer', async (t) => {
  const { url, writer, ask } = await served(t);
  t.regex(url, /^http:\/\/127\.0\.0\.1:\d+\/[\da-f-]{36}\/$/);
  const page = await ask('');
  t.is(page.body, '<body data-served>');
  t.regex(page.headers['content-security-policy'], /^default-src 'self'.*frame-ancestors 'none'/);
  t.like(JSON.parse((await ask('lookUp', { body: lookUp('1') })).body), { value: 'Müller' });
  writer.index('names').put(2, 'Ada');
  t.like(JSON.parse((await ask('lookUp', { body: lookUp('2') })).body), { value: 'Ada' });
  t.like(await ask('lookUp', { body: lookUp('two') }), { status: 400, body: '"two" is not a whole number.' });
});

test('it answers no other origin or host, and nobody who lacks the address', async (t) => {
  const { url, ask } = await served(t);
  const statusOf = async (path, headers, body = '[]') => (await ask(path, { headers, body })).status;
  t.is(await statusOf('contents', { origin: new URL(url).origin }), 200);
  t.is(await statusOf('contents', { host: 'localhost:9000', origin: 'http://localhost:9000' }), 200);
  for (const origin of ['https://example.org', 'http://127.0.0.1:1', 'null'])
    t.is(await statusOf('contents', { origin }), 403);
  t.is(await statusOf('contents', { host: 'example.org', origin: 'http://example.org' }), 403);
  for (const path of ['/contents', '/another/contents', 'constructor', 'put'])
    t.is(await statusOf(path, {}), 404);
  t.is((await ask('/')).status, 404);
  t.is(await statusOf('contents', { 'transfer-encoding': 'chunked' }), 413);
  t.is(await statusOf('contents', {}, '{'), 400);
});

test('an index that the file lacks is an error, and is not created', async (t) => {
  const { writer, ask } = await served(t);
  const reply = await ask('summary', { body: JSON.stringify([{ name: 'gone', kind: 'index' }]) });
  t.regex(reply.body, /has no index 'gone'/);
  t.deepEqual(writer.names(), ['names']);
});
