import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { openDatabase } from 'aulid';
import { host, inBrowsers, newFolder, ROOT, until } from './harness.ts';

const MARKUP = '<img src=x onerror="document.title=1"><b>bold</b>';

const folder = newFolder();
const path = join(folder, 'shop.aulid');
cpSync(join(ROOT, 'dist/explorer'), folder, { recursive: true });
{
  using database = openDatabase(path);
  const squares = Array.from({ length: 50_000 }, (_, at) => [at * at, at]);
  database.index('1 squares', { tuning: 'one-read' }).bulkLoad(squares);
  database
    .index(`2 ${MARKUP}`, { keys: 'string', values: 'string' })
    .put(MARKUP, `${MARKUP}\u202e`.repeat(3));
  const users = database.collection('3 users', {
    key: { id: 'uint64' },
    indexes: { city: { key: { city: 'string' } } },
  });
  database.index('4 lines', { keys: 'string' }).put('one\ntwo', 12);
  users.bulkLoad(['Oslo', 'Bergen', 'Lima'].map((city, id) => ({ id, city })));
}

const textOf = (page, selector) =>
  page.evaluate((each) => document.querySelector(each)?.textContent ?? '', selector);
const shows = (page, selector, pattern) =>
  until(async () => pattern.test(await textOf(page, selector)), `${pattern} in ${selector}`);

/** Presses Tab until the element has the focus. */
async function tabTo(page, selector) {
  for (let presses = 0; presses < 60; presses++) {
    if (await page.evaluate((each) => document.activeElement.matches(each), selector)) return;
    await page.keyboard.press('Tab');
  }
  throw new Error(`The keyboard does not reach ${selector}.`);
}

async function startCommand(t) {
  const child = spawn(process.execPath, [join(ROOT, 'dist/bin.mjs'), 'explore', path]);
  t.teardown(() => child.kill());
  return { child, url: String(await once(child.stdout, 'data')).trim() };
}

inBrowsers('aulid explore works by keyboard alone, and leaves the file as it was', async (t, browser) => {
  const before = readFileSync(path);
  const { child, url } = await startCommand(t);
  const page = await browser.newPage();
  await page.goto(url);
  await shows(page, '#summary', /50,000 pairs.*one-read/);
  await shows(page, '#spread', /The router has \d+ models/);
  await shows(page, '#lookup', /Found, in 1 block.*reads page \d+.*Model \d+ of/);

  await tabTo(page, '#position');
  await page.keyboard.press('Home');
  await shows(page, '#lookup .value', /^0$/);
  await tabTo(page, '#key');
  await page.keyboard.type('x\n');
  await shows(page, '#lookup [role=alert]', /not a whole number/);
  await tabTo(page, '#from');
  await page.keyboard.type('100\n');
  await shows(page, 'tbody tr', /^10010$/);
  await tabTo(page, 'tbody button');
  await page.keyboard.press('Enter');
  await shows(page, '#lookup .value', /^10$/);
  await tabTo(page, '#next');
  await page.keyboard.press('Enter');
  await shows(page, 'tbody tr', /^90030$/);

  await page.focus('nav input:checked');
  for (let presses = 0; presses < 3; presses++) await page.keyboard.press('ArrowDown');
  await shows(page, 'tbody tr', /^Bergen\{"id": 1/);

  // A text field drops line breaks, so this key must be there as an escape.
  await page.keyboard.press('ArrowDown');
  await shows(page, '#lookup .value', /^12$/);
  t.is(await page.$eval('#key', ({ value }) => value), '"one\\ntwo"');

  child.kill();
  await once(child, 'exit');
  await page.keyboard.press('ArrowUp');
  await shows(page, '#rows', /aulid explore has stopped/);
  t.true(readFileSync(path).equals(before));
});

inBrowsers('a page of another origin gets nothing from aulid explore', async (t, browser) => {
  const { url } = await startCommand(t);
  const page = await browser.newPage();
  await page.goto((await host(t, folder)).url);
  const call = (address) =>
    fetch(address, { method: 'POST', body: '[]' }).then(
      () => 'read',
      () => 'refused',
    );
  t.is(await page.evaluate(call, `${url}contents`), 'refused');
});

inBrowsers(
  'the static page opens a URL, shows text as text, and fits a narrow screen',
  async (t, browser) => {
    const page = await browser.newPage();
    await page.setViewport({ width: 340, height: 700 });
    await page.goto(`${(await host(t, folder)).url}?url=shop.aulid`);
    const overflow = () => page.$eval('html', ({ scrollWidth, clientWidth }) => scrollWidth - clientWidth);
    await shows(page, '#lookup', /Found, in 1 block/);
    t.is(await overflow(), 0);

    await page.click('nav label:nth-child(2)');
    await shows(page, '#lookup .value', /bold/);
    t.is(await textOf(page, 'tbody tr'), MARKUP + `${MARKUP}\\u202e`.repeat(3));
    t.is(await textOf(page, '#title'), `2 ${MARKUP}`);
    t.deepEqual([await page.$$('img, b'), await overflow()], [[], 0]);
  },
);

inBrowsers(
  'from a folder, the page opens a chosen or dropped file, and names what is no database',
  async (t, browser) => {
    const page = await browser.newPage();
    await page.goto(pathToFileURL(join(folder, 'index.html')).href);
    writeFileSync(join(folder, 'notes.txt'), 'some text');
    await (await page.$('#picker')).uploadFile(join(folder, 'notes.txt'));
    await shows(page, 'nav [role=alert]', /notes\.txt is not an AULID index/);

    await page.evaluate(
      (base64) => {
        const dataTransfer = new DataTransfer();
        const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
        dataTransfer.items.add(new File([bytes], 'dropped.aulid'));
        document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
      },
      readFileSync(path, 'base64'),
    );
    await shows(page, '#lookup', /Found, in 1 block/);
    t.regex(await textOf(page, '#file'), /^dropped\.aulid/);
  },
);
