import test from 'ava';
import { open, openRemote } from 'aulid';
import { sequence } from '../../../test/index/support.ts';
import { fileOf, listen, send, Site } from './server.ts';

export const COUNT = 4000;
export const LATE_KEY = 3000;
export const valueOf = (edition) => edition.repeat(100);
export const pairsOf = (edition) => sequence(COUNT, (key) => [key, valueOf(edition)]);
export const editionOf = (edition, fileVersion = 2) =>
  fileOf((index) => index.bulkLoad(pairsOf(edition)), { open, fileVersion, values: 'string' });
export const FILE = editionOf('a');

/** Serves `FILE`. `site.faults` holds handlers, each of which takes the place of one answer. */
export async function serve(t, { fetch, ...siteOptions } = {}) {
  const site = Object.assign(new Site(FILE, siteOptions), { faults: [] });
  site.url = await listen(t, (request, response) => {
    const answer = site.answer(request.headers.range, site.maxBytes);
    site.lastRequest = request;
    (site.faults.shift() ?? site.always ?? send)(response, answer);
  });
  site.open = async (options, query = '') =>
    (await openRemote(site.url + query, { fetch, ...options })).index('main');
  return site;
}

/** Runs a test through the default transport, and through the `fetch` option. */
export function testEachTransport(title, run) {
  test(title, (t) => run(t, {}));
  test(`${title}, through fetch`, (t) => run(t, { fetch }));
}

export const status = (code, headers, body) => (response) => send(response, { status: code, headers, body });
export const withHeaders = (headers) => (response, answer) =>
  send(response, { ...answer, headers: { ...answer.headers, ...headers } });
