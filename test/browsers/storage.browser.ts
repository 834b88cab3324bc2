import assert from 'node:assert/strict';
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { memoryBackend, openDatabase } from 'aulid';
import { checkBackend } from 'aulid/testkit';
import { bundle, createSite, inBrowsers, ROOT, startBrowser, STRICT_POLICY } from './harness.ts';

inBrowsers('opfsBackend passes checkBackend', async (t, browser) => {
  const site = await createSite(t);
  const standIns = join(ROOT, 'test/browsers/node-stand-ins.js');
  const checks = await bundle("export { checkBackend } from './packages/testkit/src/check-backend.ts';", {
    tsconfig: join(ROOT, 'tsconfig.web.json'),
    inject: [standIns],
    alias: {
      '@aulid/backends': join(ROOT, 'packages/backends/src/portable.ts'),
      ...Object.fromEntries(
        ['assert/strict', 'fs', 'path', 'util'].map((name) => [`node:${name}`, standIns]),
      ),
    },
  });
  const tab = await site.openTab(browser);
  writeFileSync(join(site.folder, 'checks.js'), checks);
  const duties = await tab.inWorker(async ({ opfsBackend }, checks) => {
    const { checkBackend } = await import(checks);
    const backends = await Promise.all(Array.from({ length: 25 }, (_, at) => opfsBackend(`in/folder/${at}`)));
    return checkBackend(() => backends.pop());
  }, `${site.url}checks.js`);
  t.deepEqual(duties, checkBackend(memoryBackend));
});

inBrowsers('commits outlive a reload, with no eval and no WebAssembly', async (t, browser) => {
  const tab = await (await createSite(t, STRICT_POLICY)).openTab(browser);
  const addOne = async ({ openDatabase, opfsBackend, failureOf }) => {
    const db = openDatabase(await opfsBackend('notes.aulid'));
    const notes = db.index('notes', { values: 'string' });
    notes.put(notes.size, `é${notes.size}😀`);
    db.check();
    const emptyModule = Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0);
    const refusals = [() => new Function(''), () => new WebAssembly.Module(emptyModule)].map(failureOf);
    return { notes: [...notes.range()].map(([, text]) => text), refusals: await Promise.all(refusals) };
  };
  await tab.inWorker(addOne);
  await tab.page.reload();
  const { notes, refusals } = await tab.inWorker(addOne);
  t.deepEqual(notes, ['é0😀', 'é1😀']);
  t.false(refusals.includes('no failure'));
});

inBrowsers(
  'the memory and fault backends work on the main thread, and opfsBackend says why not',
  async (t, browser) => {
    const tab = await (await createSite(t)).openTab(browser);
    const { value, failures } = await tab.inPage(async (aulid) => {
      const { openDatabase, opfsBackend, memoryBackend, faultBackend, failureOf } = aulid;
      const db = openDatabase(faultBackend(memoryBackend()));
      const words = db.index('words', { keys: 'string', values: 'json' });
      await db.transactionAsync(() => words.put('a', { b: 1 }));
      const misuses = [() => opfsBackend('a'), () => opfsBackend('../a'), () => openDatabase('a.aulid')];
      return { value: words.get('a'), failures: await Promise.all(misuses.map(failureOf)) };
    });
    t.deepEqual(value, { b: 1 });
    t.like(failures, [
      { isOurs: true, code: 'MISUSE' },
      { code: 'INVALID_OPTION' },
      { code: 'INVALID_OPTION' },
    ]);
    t.regex(failures[0].message, /dedicated worker.*main thread/);
    t.regex(failures[2].message, /opfsBackend/);
  },
);

inBrowsers('a snapshot outlasts checkpoints, and a backup goes to another backend', async (t, browser) => {
  const tab = await (await createSite(t)).openTab(browser);
  const sizes = await tab.inWorker(async ({ openDatabase, opfsBackend }) => {
    const db = openDatabase(await opfsBackend('live.aulid'));
    const numbers = db.index('numbers');
    const fill = (count) =>
      db.transaction(() => Array.from({ length: count }, (_, key) => numbers.put(key, count)));
    fill(5000);
    const view = db.snapshot();
    for (const count of [6000, 7000]) {
      fill(count);
      db.checkpoint();
    }
    const copy = await opfsBackend('copy.aulid');
    await db.backup(copy);
    const unchanged = [...view.index('numbers')].filter(([, value]) => value === 5000n);
    return [unchanged.length, openDatabase(copy).index('numbers').size];
  });
  t.deepEqual(sizes, [5000, 7000]);
});

inBrowsers('a file that another tab holds is refused, until its database is closed', async (t, browser) => {
  const site = await createSite(t);
  const [first, second] = [await site.openTab(browser), await site.openTab(browser)];
  await first.inWorker(async ({ openDatabase, opfsBackend }) => {
    self.db = openDatabase(await opfsBackend('held.aulid'));
    self.db.index('numbers').put(1, 2);
  });
  const failure = await second.inWorker(({ opfsBackend, failureOf }) =>
    failureOf(() => opfsBackend('held.aulid', { lockTimeout: 100 })),
  );
  t.like(failure, { isOurs: true, code: 'LOCKED' });
  t.regex(failure.message, /held\.aulid is open in another tab/);
  await first.inWorker(() => self.db.close());
  const value = await second.inWorker(async ({ openDatabase, opfsBackend }) =>
    Number(
      openDatabase(await opfsBackend('held.aulid'))
        .index('numbers')
        .get(1),
    ),
  );
  t.is(value, 2);
});

inBrowsers(
  'a private window is named as the cause',
  async (t, _, name) => {
    const browser = await startBrowser(name, undefined, { 'browser.privatebrowsing.autostart': true });
    const tab = await (await createSite(t)).openTab(browser);
    const failure = await tab.inWorker(({ opfsBackend, failureOf }) => failureOf(() => opfsBackend('a')));
    t.like(failure, { isOurs: true, code: 'IO' });
    t.regex(failure.message, /private window/);
  },
  ['firefox'],
);

/** Every pair and every record, as text. Runs both here and in the browser. */
function contentsOf(db) {
  const holderOf = (name) => (db.collections().includes(name) ? db.collection(name) : db.index(name));
  const all = db.names().map((name) => [name, [...holderOf(name).range()]]);
  return JSON.stringify(all, function (name, converted) {
    const value = this[name];
    if (ArrayBuffer.isView(value) || value instanceof Map || value instanceof Set) return [...value];
    return typeof value === 'object' ? converted : `${typeof value} ${value}`;
  });
}

const GOLDEN = ['v1', 'v2'].flatMap((version) =>
  readdirSync(join(ROOT, 'test/golden', version))
    .filter((name) => name.endsWith('.aulid') && !name.includes('log'))
    .map((name) => ({ path: join(ROOT, 'test/golden', version, name), name: `${version}-${name}` })),
);

for (const [policy, headers] of Object.entries({ with: {}, without: STRICT_POLICY })) {
  inBrowsers(`the golden files go to the browser and back, ${policy} WebAssembly`, async (t, browser) => {
    const site = await createSite(t, headers);
    const tab = await site.openTab(browser);
    /** Writes each pair again, so that the browser encodes every type. Exports the file untouched, open and closed. */
    const carry = async ({ openDatabase, opfsBackend, download, upload }, name, reader) => {
      const backend = await opfsBackend('carried.aulid');
      await backend.import(await download(name));
      await upload(`untouched-${name}`, await backend.export());
      const db = openDatabase(backend);
      const contents = (await import(reader)).default(db);
      db.transaction(() => {
        for (const name of db.names()) {
          const isCollection = db.collections().includes(name);
          const holder = isCollection ? db.collection(name) : db.index(name);
          const items = [...holder.range()];
          holder.clear();
          for (const item of items) holder.put(...(isCollection ? [item] : item));
        }
      });
      await upload(`open-${name}`, await backend.export());
      db.close();
      await upload(`closed-${name}`, await backend.export());
      return contents;
    };
    const reader = site.publish(contentsOf);
    const read = (name) => {
      using db = openDatabase(join(site.folder, name), { readOnly: true });
      db.check();
      return contentsOf(db);
    };
    for (const { path, name } of GOLDEN) {
      copyFileSync(path, join(site.folder, name));
      const inBrowser = await tab.inWorker(carry, name, reader);
      for (const contents of [inBrowser, read(`open-${name}`), read(`closed-${name}`)])
        assert.ok(contents === read(name), name);
      t.true(readFileSync(path).equals(readFileSync(join(site.folder, `untouched-${name}`))), name);
    }
  });
}

inBrowsers('a refused import changes nothing, and delete leaves no file', async (t, browser) => {
  const tab = await (await createSite(t)).openTab(browser);
  const outcome = await tab.inWorker(async ({ openDatabase, opfsBackend, failureOf }) => {
    const backend = await opfsBackend('kept.aulid');
    const db = openDatabase(backend);
    db.index('numbers').put(1, 2);
    const file = await backend.export();
    const whileOpen = [await failureOf(() => backend.import(file)), await failureOf(() => backend.delete())];
    db.index('numbers').put(3, 4);
    db.close();
    const damaged = new Uint8Array(await file.arrayBuffer()).map((byte, at) => byte ^ (at > 8192));
    const badFiles = [[], ['id,name\n'], [new Uint8Array(8192)], [file.slice(0, 8192)], [damaged]];
    const refusals = [];
    for (const parts of badFiles) refusals.push(await failureOf(() => backend.import(new Blob(parts))));
    const reader = openDatabase(backend, { readOnly: true });
    const size = reader.index('numbers').size;
    reader.close();
    await backend.delete();
    const files = await Array.fromAsync((await navigator.storage.getDirectory()).keys());
    const afterDelete = await failureOf(() => openDatabase(backend));
    const names = openDatabase(await opfsBackend('kept.aulid')).names();
    return { codes: [...whileOpen, ...refusals, afterDelete].map(({ code }) => code), size, files, names };
  });
  t.deepEqual(outcome, {
    codes: [
      'LOCKED',
      'LOCKED',
      'NOT_AN_INDEX',
      'NOT_AN_INDEX',
      'NOT_AN_INDEX',
      'CORRUPT',
      'CORRUPT',
      'CLOSED',
    ],
    size: 2,
    files: [],
    names: [],
  });
});

inBrowsers('the same texts are IP addresses as on a server', async (t, browser) => {
  const tab = await (await createSite(t)).openTab(browser);
  const starts = ['', '::', '::ffff:', '1:2:3:4:5:6:', '1:2:3:4:5:6:7:', '1::2::', 'ABCD::', '12345::', ':'];
  const ends = ['', '1', '1:2', '1.2.3.4', '01.2.3.4', '1.2.3', '1.2.3.4.', '256.0.0.1', '0x1.2.3.4', '1]/['];
  const texts = starts.flatMap((start) => ends.map((end) => start + end));
  const accepted = ({ openDatabase, memoryBackend }, texts) => {
    const hosts = openDatabase(memoryBackend()).index('hosts', { keys: 'ip' });
    return texts.filter((text) => {
      try {
        return !hosts.has(text);
      } catch {
        return false;
      }
    });
  };
  const onServer = accepted({ openDatabase, memoryBackend }, texts);
  t.true(onServer.length > 10 && onServer.length < 30);
  t.deepEqual(await tab.inPage(accepted, texts), onServer);
});
