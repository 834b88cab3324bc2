import { join } from 'node:path';
import { openDatabase, structured } from 'aulid';
import { build } from 'vite';
import { host, inBrowsers, newFolder, ROOT, until } from './harness.ts';

const outDir = newFolder();
const building = build({
  root: join(ROOT, 'examples/notes'),
  configFile: false,
  logLevel: 'warn',
  build: { outDir, emptyOutDir: true },
});

const NOTES = "[...document.querySelectorAll('li span')].map((note) => note.textContent).join()";
const shows = (page, notes) => until(async () => (await page.evaluate(NOTES)) === notes, notes);

async function add(page, text) {
  await page.bringToFront();
  await page.type('#text', `${text}\n`);
}

inBrowsers('the notes example builds under Vite, and works in two tabs and offline', async (t, browser) => {
  await building;
  const site = await host(t, outDir);
  const [first, second] = [await browser.newPage(), await browser.newPage()];
  // The first visit reloads the page.
  await first.goto(site.url).catch(() => {});
  const isKept = "navigator.serviceWorker.controller !== null && document.readyState === 'complete'";
  await until(() => first.evaluate(isKept).catch(() => false));
  await add(first, '<b>milk');
  await second.goto(site.url);
  await shows(second, '<b>milk');

  site.close();
  await add(second, 'tea');
  await shows(first, 'tea,<b>milk');
  await first.close();
  await second.reload();
  await shows(second, 'tea,<b>milk');
  await second.click('li button');
  await shows(second, '<b>milk');

  const path = join(newFolder(), 'notes.aulid');
  const db = openDatabase(path);
  db.collection('notes', { of: structured(), key: { id: 'uint64' } }).add({
    text: 'from Node.js',
    written: new Date(),
  });
  db.close();
  await (await second.$('#import')).uploadFile(path);
  await shows(second, 'from Node.js');
  t.is(await second.evaluate("document.querySelector('[role=alert]').textContent"), '');
});
