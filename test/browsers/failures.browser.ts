import { readdirSync } from 'node:fs';
import { createSite, inBrowsers, kill, newFolder, startBrowser, until } from './harness.ts';

/**
 * Starts to commit for ever, and tells the page of each commit that has returned. Each adds 20 entries and counts them
 * in another index. Checkpoints are frequent, so that kills meet them too.
 */
async function startWriting({ openDatabase, opfsBackend }) {
  const db = openDatabase(await opfsBackend('ledger.aulid', { lockTimeout: 30_000 }), {
    checkpointPages: 32,
  });
  const [entries, totals] = [db.index('entries', { values: 'string' }), db.index('totals')];
  db.check();
  const found = { entries: entries.size, total: Number(totals.get(0) ?? 0) };
  const commit = () => {
    db.transaction(() => {
      for (let count = 20; count > 0; count--)
        entries.put((entries.size * 7919) % 1_000_003, 'x'.repeat(200));
      totals.put(0, entries.size);
    });
    postMessage(entries.size);
  };
  // A browser lets a task end before it kills a worker, but waits only so long.
  const commitMany = () => {
    for (let count = 0; count < 10; count++) commit();
    setTimeout(commitMany);
  };
  setTimeout(commitMany);
  return found;
}

/** Checks what survived of `acknowledged` entries, and resolves to the number acknowledged once there are more. */
async function recoverAndWrite(t, tab, acknowledged) {
  const { entries, total } = await tab.inWorker(startWriting);
  t.is(entries, total);
  t.true(entries >= acknowledged && entries % 20 === 0, `${entries} of ${acknowledged} entries are left`);
  await tab.inPage(() => void (self.worker.onmessage = ({ data }) => (self.acknowledged = data)));
  await until(async () => (await tab.page.evaluate('self.acknowledged')) > entries + 500);
  return tab.page.evaluate('self.acknowledged');
}

inBrowsers('a worker killed or reloaded in the middle of commits loses none', async (t, browser) => {
  const tab = await (await createSite(t)).openTab(browser);
  let acknowledged = 0;
  for (let round = 0; round < 5; round++) {
    acknowledged = await recoverAndWrite(t, tab, acknowledged);
    if (round === 2) await tab.page.reload();
    else await tab.inPage(() => (self.worker.terminate(), delete self.worker));
  }
});

inBrowsers('a browser killed in the middle of commits loses none', async (t, _, name) => {
  const [site, profile] = [await createSite(t), newFolder()];
  let acknowledged = 0;
  for (let round = 0; round < 3; round++) {
    const browser = await startBrowser(name, profile);
    acknowledged = await recoverAndWrite(t, await site.openTab(browser), acknowledged);
    await kill(browser);
    // Puppeteer now puts Firefox's preferences back from its copies, and a launch meanwhile would fail.
    await until(() => !readdirSync(profile).some((file) => file.endsWith('.js.puppeteer')));
  }
});

const QUOTA_BYTES = 4 * 1024 * 1024;

inBrowsers('a full quota is named, loses nothing, and can be mended by deleting', async (t, _, name) => {
  const site = await createSite(t);
  const preferences = { 'dom.quotaManager.temporaryStorage.fixedLimit': QUOTA_BYTES / 1024 };
  const tab = await site.openTab(await startBrowser(name, undefined, preferences));
  if (name === 'chromium') {
    const session = await tab.page.createCDPSession();
    const { origin } = new URL(site.url);
    await session.send('Storage.overrideQuotaForOrigin', { origin, quotaSize: QUOTA_BYTES });
  }
  const { committed, failure } = await tab.inWorker(async ({ openDatabase, opfsBackend, failureOf }) => {
    const values = openDatabase(await opfsBackend('full.aulid')).index('values', { values: 'string' });
    let committed = 0;
    const failure = await failureOf(() => {
      for (; committed < 1000; committed++) values.put(committed, 'x'.repeat(30_000));
    });
    return { committed, failure };
  });
  t.like(failure, { isOurs: true, code: 'IO' });
  t.regex(failure.message, /storage quota is full/);
  t.true(committed >= 20, `only ${committed} values fitted`);
  await tab.page.reload();
  const mended = await tab.inWorker(async ({ openDatabase, opfsBackend, failureOf }) => {
    const backend = await opfsBackend('full.aulid', { lockTimeout: 30_000 });
    const file = await backend.export();
    const refusal = await failureOf(() => backend.import(new Blob([file, new Uint8Array(2 ** 22)])));
    const db = openDatabase(backend);
    const values = db.index('values');
    const found = values.size;
    for (let key = 0; key < 10; key++) values.delete(key);
    values.put(0, 'y'.repeat(30_000));
    db.check();
    return { found, left: values.size, refusal };
  });
  t.like(mended, { found: committed, left: committed - 9, refusal: { code: 'IO' } });
  t.regex(mended.refusal.message, /storage quota is full/);
});

inBrowsers('an import or a deletion that stops at any write is all or nothing', async (t, browser) => {
  const tab = await (await createSite(t)).openTab(browser);
  const outcomes = await tab.inWorker(async ({ openDatabase, opfsBackend, failureOf }) => {
    let writesLeft = Infinity;
    const { prototype } = self.FileSystemSyncAccessHandle;
    for (const [name, real] of ['write', 'truncate', 'flush'].map((name) => [name, prototype[name]])) {
      prototype[name] = function (...args) {
        if (writesLeft-- <= 0) throw new Error('stopped');
        return real.apply(this, args);
      };
    }
    const use = async (name, action) => {
      const db = openDatabase(await opfsBackend(name));
      db.check();
      const result = action(db);
      db.close();
      return result;
    };
    await use('source', (db) => db.index('new').put(1, 1));
    const file = await (await opfsBackend('source')).export();
    const outcomes = { import: [], delete: [] };
    for (const [action, found] of Object.entries(outcomes)) {
      for (let failure; failure !== 'no failure';) {
        const name = `${action}-${found.length}`;
        await use(name, (db) => db.index('old').put(1, 1));
        const backend = await opfsBackend(name);
        writesLeft = found.length;
        failure = await failureOf(() => backend[action](file));
        backend.close();
        writesLeft = Infinity;
        found.push(await use(name, (db) => db.names().join() || 'none'));
      }
    }
    return outcomes;
  });
  t.regex(outcomes.import.join(' '), /^(old ){4,}(new ){4,}new$/);
  t.regex(outcomes.delete.join(' '), /^old (none )+none$/);
});
