// What happens when other programs move, replace, overwrite or delete the files of an open index.
import { copyFileSync, mkdirSync, readdirSync, renameSync, rmSync, symlinkSync, truncateSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import test from 'ava';
import { directBackend, faultBackend, fileBackend, open } from 'aulid';
import { countBlocks } from 'aulid/testkit';
import { shuffle } from './shuffle.ts';
import { folder, table, using } from './support.ts';

const LONG = process.env.AULID_LONG === '1';
const REPLACED = { code: 'FILE_REPLACED' };

const fresh = (name = 'index') => join(folder(), name);
const valuesOf = (index) => [...new Set(Array.from(index.range(), ([, value]) => Number(value)))];

const BACKENDS = {
  file: fileBackend,
  direct: directBackend,
  wrapped: (path) => countBlocks(faultBackend(fileBackend(path))),
};

for (const fileVersion of [1, 2]) {
  test(`no mix of opening, killing, renaming, copying and deleting loses or misreads: version ${fileVersion}`, (t) => {
    const done = new Set();
    for (let seed = 0; seed < (LONG ? 150 : 2) || (done.size < 11 && seed < 8); seed++) {
      const durability = seed % 2 ? 'full' : 'relaxed';
      const counts = shuffle(1000 * fileVersion + seed, 400, { fileVersion, durability });
      for (const action of Object.keys(counts)) done.add(action);
    }
    t.is(done.size, 11);
  });

  for (const [kind, backendOf] of Object.entries(BACKENDS)) {
    test(`a reader never mixes in the pages of a file copied over its own: version ${fileVersion}, ${kind}`, (t) => {
      const path = table(fresh(), 1, { fileVersion });
      const rewrite = (file, value) =>
        using(file, (index) =>
          index.transaction(() => [0, 1000, 1999].forEach((key) => index.put(key, value))),
        );
      const [older, diverged] = [fresh(), fresh()];
      for (const copy of [older, diverged]) copyFileSync(path, copy);
      rewrite(diverged, 3);
      for (const key of [500, 501]) using(diverged, (index) => index.put(key, 1));
      rewrite(path, 2);
      const current = fresh();
      copyFileSync(path, current);

      for (const [edition, value] of [
        [table(fresh(), 4, { fileVersion }), 4n],
        [older, 1n],
        [diverged, 3n],
      ]) {
        copyFileSync(current, path);
        const reader = open(backendOf(path), { readOnly: true });
        const mixed = () => {
          t.is(reader.get(0), 2n);
          copyFileSync(edition, path);
          reader.get(1000);
        };
        t.throws(() => reader.transaction(mixed), { code: 'SNAPSHOT_EXPIRED' });
        t.deepEqual([reader.get(1999), reader.get(0)], [value, value]);
        reader.close();
      }
    });
  }
}

test('a reader finds its log again after a link is pointed at a file that it refuses, and back', (t) => {
  const [link, path] = [fresh('link'), fresh()];
  const pointAt = (target) => (rmSync(link, { force: true }), symlinkSync(target, link));
  const writer = open(path);
  pointAt(path);
  const reader = open(link, { readOnly: true });
  pointAt(table(fresh(), 'text', { values: 'string' }));
  t.throws(() => reader.refresh(), { code: 'FILE_REPLACED' });
  pointAt(path);
  writer.put(1, 1);
  reader.refresh();
  t.is(reader.get(1), 1n);
  for (const each of [reader, writer]) each.close();
});

test('refresh follows a file that is renamed over, and a link that is pointed elsewhere', (t) => {
  const link = fresh('link');
  const path = table(fresh(), 1);
  symlinkSync(path, link);
  const reader = open(link, { readOnly: true, poolPages: 0 });
  renameSync(table(fresh(), 2), path);
  const writer = open(path);
  writer.put(0, 3);
  t.deepEqual(valuesOf(reader), [1]);
  reader.refresh();
  t.deepEqual(valuesOf(reader), [3, 2]);
  writer.close();

  symlinkSync(table(fresh(), 4), `${link}.new`);
  renameSync(`${link}.new`, link);
  t.deepEqual(
    reader.transaction(() => valuesOf(reader)),
    [4],
  );
  reader.close();
});

test('refresh refuses a file of other types, and the reader goes on with its own', (t) => {
  const path = table(fresh(), 1);
  const reader = open(path, { readOnly: true, poolPages: 0 });
  renameSync(table(fresh(), 'text', { values: 'string' }), path);
  t.throws(() => reader.refresh(), { ...REPLACED, message: /string/ });
  rmSync(path);
  reader.refresh();
  t.deepEqual(valuesOf(reader), [1]);
  reader.close();
});

test('a reader whose folder is moved does not go back to an earlier commit', (t) => {
  const path = table(fresh(), 1);
  const writer = open(path);
  const reader = open(path, { readOnly: true });
  renameSync(dirname(path), `${dirname(path)}.moved`);
  writer.put(0, 2);
  reader.refresh();
  t.is(reader.get(0), 2n);
  writer.close();
  reader.close();
  t.is(
    using(join(`${dirname(path)}.moved`, 'index'), (index) => index.get(0)),
    2n,
  );
});

test('closing a handle whose folder was moved aside leaves the new index alone, and its own whole', (t) => {
  const path = fresh();
  const old = open(path);
  old.put(1, 1);
  renameSync(dirname(path), `${dirname(path)}.old`);
  mkdirSync(dirname(path));
  const backend = faultBackend(fileBackend(path));
  const current = open(backend);
  t.throws(() => old.close(), REPLACED);
  t.throws(() => open(path), { code: 'LOCKED' });
  current.put(2, 2);
  backend.crash('kill');
  t.deepEqual([using(path, valuesOf), using(join(`${dirname(path)}.old`, 'index'), valuesOf)], [[2], [1]]);
});

/** What is done to the files, and the values that the name holds once the writer has closed. */
const LOSSES = {
  'the data file is deleted': [(path) => rmSync(path), []],
  'the log is deleted': [(path) => rmSync(`${path}-wal`), [2, 1]],
  'the log is emptied': [(path) => truncateSync(`${path}-wal`), [1]],
  'a file is renamed over it': [(path) => renameSync(table(fresh(), 5), path), [5]],
  'a file is copied over it': [(path) => copyFileSync(table(fresh(), 5), path), [5]],
  'a copy of it takes its place': [
    (path) => (copyFileSync(path, `${path}.copy`), renameSync(`${path}.copy`, path)),
    [2, 1],
  ],
};

for (const [event, [interfere, values]] of Object.entries(LOSSES)) {
  test(`a writer says so when ${event}`, (t) => {
    for (const backendOf of Object.values(BACKENDS)) {
      const path = table(fresh(), 1);
      const writer = open(backendOf(path));
      writer.put(0, 2);
      interfere(path);
      t.throws(() => writer.sync(), REPLACED);
      t.throws(() => writer.put(1, 3), REPLACED);
      t.throws(() => writer.close(), REPLACED);
      t.deepEqual(using(path, valuesOf), values);
    }
  });
}

for (const event of ['the log is emptied', 'a file is copied over it', 'a copy of it takes its place']) {
  test(`a commit that waits is refused once the writer has noticed that ${event}`, async (t) => {
    const [interfere, values] = LOSSES[event];
    const path = table(fresh(), 1);
    const writer = open(path);
    writer.put(0, 2);
    const waiting = writer.transactionAsync(() => writer.put(1, 3));
    interfere(path);
    t.throws(() => writer.sync(), REPLACED);
    await t.throwsAsync(waiting, REPLACED);
    t.throws(() => writer.close(), REPLACED);
    t.deepEqual(using(path, valuesOf), values);
  });
}

test('a writer without a log neither reads nor harms a file that is copied over its own', (t) => {
  const path = table(fresh(), 1);
  const writer = open(path, { durability: 'off', poolPages: 0 });
  copyFileSync(table(fresh(), 5), path);
  t.throws(() => writer.get(1000), REPLACED);
  t.throws(() => writer.put(1000, 2), REPLACED);
  t.throws(() => writer.close(), REPLACED);
  t.deepEqual(using(path, valuesOf), [5]);
});

test('a data file that is renamed without its log closes whole, and takes no further write', (t) => {
  const path = fresh();
  const writer = open(path);
  writer.put(1, 1);
  renameSync(path, `${path}.done`);
  writer.sync();
  t.throws(() => writer.put(2, 2), { ...REPLACED, message: /apart from its log/ });
  writer.close();
  t.deepEqual(readdirSync(dirname(path)), ['index.done']);
  t.deepEqual(using(`${path}.done`, valuesOf), [1]);
});

test('a new writer does not share the log of one whose data file and lock are gone', (t) => {
  const path = fresh();
  const old = open(path);
  for (const suffix of ['', '-lock']) rmSync(path + suffix);
  const backend = faultBackend(fileBackend(path));
  open(backend).put(1, 1);
  t.throws(() => old.close(), REPLACED);
  backend.crash('kill');
  t.deepEqual(using(path, valuesOf), [1]);
});

test('behind a wrapper that hides the watch, close still reports a deleted file', (t) => {
  const path = fresh();
  const inner = fileBackend(path);
  const methodsOf = (object, ...names) =>
    object && Object.fromEntries(names.map((name) => [name, (...given) => object[name](...given)]));
  const writer = open({
    name: path,
    ...methodsOf(inner, 'remove', 'lock'),
    open: (file, mode) =>
      methodsOf(inner.open(file, mode), 'read', 'write', 'length', 'truncate', 'sync', 'close'),
  });
  rmSync(path);
  writer.put(1, 1);
  t.throws(() => writer.close(), REPLACED);
  t.deepEqual(readdirSync(dirname(path)), []);
});

test("no message advises deleting a running writer's log", (t) => {
  const path = fresh();
  const writer = open(path);
  writer.put(1, 1);
  renameSync(table(fresh(), 5), path);
  const { message } = t.throws(() => open(path, { readOnly: true }), { code: 'FOREIGN_LOG' });
  t.notRegex(message, /delete|remove/i);
  t.throws(() => writer.close(), REPLACED);
});

test('open takes a file: URL, and no other', (t) => {
  const path = table(fresh('naïve #1'), 1);
  t.deepEqual(using(pathToFileURL(path), valuesOf), [1]);
  for (const url of ['data:,index', 'file:///a%2Fb']) {
    t.throws(() => open(new URL(url)), { code: 'INVALID_OPTION' });
  }
});

test('a logger that throws or rejects changes nothing', (t) => {
  let calls = 0;
  const fail = () => {
    calls++;
    throw new Error('the logger is broken');
  };
  for (const method of [fail, async () => fail()]) {
    const logger = { debug: method, info: method, warn: method, error: method };
    const put = (index) => [1, 2, 3].forEach((key) => index.put(key, key));
    const path = fresh();
    using(path, put, { logger, checkpointPages: 1 });
    t.deepEqual(using(path, valuesOf), [1, 2, 3]);
  }
  t.true(calls >= 6);
});
