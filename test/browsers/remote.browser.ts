import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { serveFolder } from '@aulid/browsers';
import { openDatabase } from 'aulid';
import { createSite, host, inBrowsers, newFolder, STRICT_POLICY } from './harness.ts';

const COUNT = 20_000;
const published = newFolder();
const [FIRST, SECOND] = ['a', 'b'].map((edition) => {
  const path = join(published, `${edition}.aulid`);
  using db = openDatabase(path);
  const pairs = Array.from({ length: COUNT }, (_, key) => [key, `${edition}${key}`.padEnd(100)]);
  db.index('words', { values: 'string' }).bulkLoad(pairs);
  db.compact();
  return path;
});

const ALLOWED = { 'access-control-allow-origin': '*' };
const EXPOSED = { ...ALLOWED, 'access-control-expose-headers': 'Content-Range, ETag' };

/** Reads from a URL, or from the file that the page's input holds. */
async function sample({ openRemote }, url) {
  const remote = await openRemote(url ?? document.querySelector('input').files[0]);
  const words = (self.words = await remote.index('words'));
  const values = await words.getMany([3, 9000, 12_000, 15_000, 19_999, 20_000]);
  const keys = await Array.fromAsync(words.keys({ gte: 5000, limit: 2000 }), Number);
  return [...values.map((value) => value?.trim() ?? null), keys.length, keys.at(-1)];
}
const SAMPLE = ['a3', 'a9000', 'a12000', 'a15000', 'a19999', null, 2000, 6999];

const failureOfLookup = ({ failureOf }) => failureOf(() => self.words.get(17_500));

inBrowsers('openRemote reads a relative URL, in a page and in a worker', async (t, browser) => {
  const site = await createSite(t, STRICT_POLICY);
  copyFileSync(FIRST, join(site.folder, 'words.aulid'));
  const tab = await site.openTab(browser);
  t.deepEqual(await tab.inPage(sample, 'words.aulid'), SAMPLE);
  t.deepEqual(await tab.inWorker(sample, '/words.aulid'), SAMPLE);
  const missing = await tab.inPage(({ openRemote, failureOf }) => failureOf(() => openRemote('none.aulid')));
  t.like(missing, { isOurs: true, code: 'NOT_FOUND' });
});

inBrowsers('across origins, each missing CORS header is named', async (t, browser) => {
  const tab = await (await createSite(t)).openTab(browser);
  const failureAt = ({ url }) =>
    tab.inPage(
      ({ openRemote, failureOf }, url) => failureOf(() => openRemote(url, { retries: 0 })),
      `${url}a.aulid?signature=secret`,
    );
  const closed = await host(t, published);
  const [notAllowed, notExposed] = [
    await failureAt(closed),
    await failureAt(await host(t, published, ALLOWED)),
  ];
  closed.close();
  const down = await failureAt(closed);
  t.regex(notAllowed.message, /CORS.*Access-Control-Allow-Origin/);
  t.regex(notExposed.message, /CORS header Access-Control-Expose-Headers: Content-Range/);
  t.notRegex(down.message, /CORS/);
  for (const failure of [notAllowed, notExposed, down]) {
    t.like(failure, { isOurs: true, code: 'IO' });
    t.notRegex(failure.message, /secret/);
  }
});

inBrowsers('across origins, requests run side by side and need no preflight', async (t, browser) => {
  const methods = new Set();
  let [underWay, most] = [0, 0];
  const other = await serveFolder(published, async (request, response, next) => {
    response.setHeaders(new Map(Object.entries(EXPOSED)));
    methods.add(request.method);
    most = Math.max(most, ++underWay);
    await sleep(150);
    underWay--;
    next();
  });
  t.teardown(() => other.close());
  const tab = await (await createSite(t)).openTab(browser);
  t.deepEqual(await tab.inPage(sample, `${other.url}a.aulid`), SAMPLE);
  t.deepEqual([...methods], ['GET']);
  t.true(most > 1);
});

inBrowsers(
  'a replaced file is noticed, though its ETag is hidden and it may be cached',
  async (t, browser) => {
    const folder = newFolder();
    copyFileSync(FIRST, join(folder, 'words.aulid'));
    const headers = {
      ...ALLOWED,
      'access-control-expose-headers': 'Content-Range',
      'cache-control': 'max-age=999',
    };
    const url = `${(await host(t, folder, headers)).url}words.aulid`;
    const tab = await (await createSite(t)).openTab(browser);
    t.deepEqual(await tab.inPage(sample, url), SAMPLE);
    copyFileSync(SECOND, join(folder, 'words.aulid'));
    t.like(await tab.inPage(failureOfLookup), { code: 'FILE_REPLACED' });
    t.is((await tab.inPage(sample, url))[0], 'b3');
  },
);

inBrowsers('a File that the user has chosen is read in place, until it changes', async (t, browser) => {
  const path = join(newFolder(), 'chosen.aulid');
  copyFileSync(FIRST, path);
  const tab = await (await createSite(t)).openTab(browser);
  await tab.inPage(() => void (document.body.innerHTML = '<input type="file" />'));
  await (await tab.page.$('input')).uploadFile(path);
  t.deepEqual(await tab.inPage(sample), SAMPLE);
  copyFileSync(SECOND, path);
  const failure = await tab.inPage(failureOfLookup);
  t.like(failure, { code: 'FILE_REPLACED' });
  t.regex(failure.message, /^chosen\.aulid/);
});
