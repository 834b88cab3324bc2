import { existsSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import test from 'ava';
import { memoryBackend, open, openDatabase } from 'aulid';
import { AulidLevel } from 'aulid/level';
import { refusal } from '../../../test/index/support.ts';
import { causeOfFailure, folderFor } from './support.ts';

/** Opens `location`, and counts how often that has been done. */
async function visit(location, options?) {
  const db = new AulidLevel(location, { valueEncoding: 'json', ...options });
  await db.open();
  const visits = ((await db.get('visits')) ?? 0) + 1;
  await db.put('visits', visits);
  await db.close();
  return visits;
}

test('keeps its pairs in an ordinary file, whose folder it creates', async (t) => {
  const path = join(folderFor(t), 'new', 'folder', 'data.aulid');
  const db = new AulidLevel(pathToFileURL(path), { valueEncoding: 'json', pageSize: 1024, cacheSize: 1 });
  await db.put('ada', { born: 1815 });
  t.like(await causeOfFailure(t, new AulidLevel(path)), { code: 'LEVEL_LOCKED', cause: { code: 'LOCKED' } });
  const reader = new AulidLevel(path, { readOnly: true });
  t.is(await reader.get('ada'), '{"born":1815}');
  await t.throwsAsync(reader.del('ada'), refusal('READ_ONLY'));
  await Promise.all([reader.close(), db.close()]);

  const index = open(path);
  t.like(index.format, { keys: 'bytes', values: 'bytes', pageSize: 1024 });
  t.is(String(index.get(Buffer.from('ada'))), '{"born":1815}');
  index.close();
  await db.open();
  t.deepEqual(db.getSync('ada'), { born: 1815 });
  await db.close();
});

test('refuses a location that holds something else, and leaves it unlocked', async (t) => {
  const folder = folderFor(t);
  const path = join(folder, 'numbers.aulid');
  open(path).close();
  t.regex((await causeOfFailure(t, new AulidLevel(path))).message, /was created with "uint64"/);
  open(path).close();
  t.regex((await causeOfFailure(t, new AulidLevel(folder))).message, /is not a regular file/);
  t.is((await causeOfFailure(t, new AulidLevel(join(path, 'in', 'a file')))).name, 'AulidError');
  for (const location of ['', undefined, {}]) t.throws(() => new AulidLevel(location), refusal('MISUSE'));
});

test('createIfMissing: false adds no index to a database', async (t) => {
  const backend = memoryBackend();
  openDatabase(backend).close();
  const cause = await causeOfFailure(t, new AulidLevel(backend, { createIfMissing: false }));
  t.like(cause, { code: 'NOT_FOUND' });
  t.regex(cause.message, /no index 'main'/);
  using database = openDatabase(backend);
  t.deepEqual(database.names(), []);
});

test('lockTimeout waits for the lock', async (t) => {
  const backend = memoryBackend();
  const [unlock, lock] = [backend.lock(), backend.lock.bind(backend)];
  // The holder lets go after the first attempt.
  backend.lock = () => {
    backend.lock = lock;
    try {
      return lock();
    } finally {
      unlock();
    }
  };
  await t.notThrowsAsync(new AulidLevel(backend, { lockTimeout: 10_000 }).open());
});

test('a final slash asks for a folder, which then opens by any spelling', async (t) => {
  const folder = join(folderFor(t), 'new', 'heads');
  const spellings = [
    `${folder}/`,
    `${folder}/`,
    folder,
    `${folder}/.`,
    pathToFileURL(`${folder}/`),
    `${folder}/level.aulid`,
  ];
  for (const [before, location] of spellings.entries()) t.is(await visit(location), before + 1);
  t.is(await visit(`${folder}/nested/`), 1);
  t.deepEqual(readdirSync(folder), ['level.aulid', 'nested']);
});

test('a file opens with a final slash too', async (t) => {
  const path = join(folderFor(t), 'heads');
  t.deepEqual([await visit(path), await visit(`${path}/`), await visit(path)], [1, 2, 3]);
});

test('an existing folder takes the file, also through a link or beside other files', async (t) => {
  const [empty, volume] = [folderFor(t), folderFor(t)];
  t.like(await causeOfFailure(t, new AulidLevel(empty, { createIfMissing: false })), { code: 'NOT_FOUND' });
  t.is(await visit(empty, { errorIfExists: true }), 1);
  t.regex(
    (await causeOfFailure(t, new AulidLevel(empty, { errorIfExists: true }))).message,
    /already exists/,
  );
  mkdirSync(join(volume, 'lost+found'));
  symlinkSync(empty, join(volume, 'link'));
  t.deepEqual([await visit(volume), await visit(join(volume, 'link'))], [1, 2]);
});

test('an open that may not create makes no folder', async (t) => {
  const folder = join(folderFor(t), 'missing');
  for (const options of [{ readOnly: true }, { createIfMissing: false }])
    t.like(await causeOfFailure(t, new AulidLevel(`${folder}/`, options)), { code: 'NOT_FOUND' });
  t.false(existsSync(folder));
});

test("LevelDB's folder is refused, and left as it was", async (t) => {
  const folder = folderFor(t);
  const files = ['000003.log', 'CURRENT', 'LOCK', 'MANIFEST-000002'];
  for (const name of files) writeFileSync(join(folder, name), '');
  t.regex(
    (await causeOfFailure(t, new AulidLevel(`${folder}/`))).message,
    /LevelDB's files cannot be opened/,
  );
  t.deepEqual(readdirSync(folder), files);
});

test('open settles on a later turn, whether it succeeds or fails', async (t) => {
  for (const createIfMissing of [true, false]) {
    const db = new AulidLevel(memoryBackend(), { createIfMissing });
    for (let step = 0; step < 100; step++) await undefined;
    t.is(db.status, 'opening');
    await db.open().catch(() => {});
    t.is(db.status, createIfMissing ? 'open' : 'closed');
  }
});

test('timers run while open waits for the lock, until it gives up', async (t) => {
  const path = join(folderFor(t), 'data.aulid');
  const holder = new AulidLevel(path);
  await holder.put('a', 'kept');
  const cause = await causeOfFailure(t, new AulidLevel(path, { lockTimeout: 20 }));
  t.like(cause, { code: 'LEVEL_LOCKED', cause: { code: 'LOCKED' } });
  t.regex(cause.message, /^Gave up after 20 ms/);
  t.like(await causeOfFailure(t, new AulidLevel(path, { lockTimeout: -1 })), { code: 'INVALID_OPTION' });
  const waiter = new AulidLevel(path, { lockTimeout: 60_000 });
  setTimeout(() => holder.close(), 30);
  t.is(await waiter.get('a'), 'kept');
  await waiter.close();
});
