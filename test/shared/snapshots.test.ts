import { readdirSync } from 'node:fs';
import { dirname } from 'node:path';
import test from 'ava';
import { fileBackend, memoryBackend, open, openDatabase } from 'aulid';
import { fresh, run } from '../files/support.ts';

const KEYS = Array.from({ length: 600 }, (_, key) => key);
const valuesIn = (source, name) => [...new Set([...source.index(name)].map(([, value]) => Number(value)))];

function fill(db, value) {
  db.transaction(() => {
    for (const name of ['left', 'right']) for (const key of KEYS) db.index(name).put(key, value);
  });
}

const BACKENDS = { memory: () => memoryBackend(), file: () => fileBackend(fresh()) };
const HANDLES = {
  writer: {},
  'writer without a pool': { poolPages: 0 },
  "writer with durability 'off'": { durability: 'off' },
  'shared handle': { shared: true },
  reader: { readOnly: true },
};

for (const [backendName, makeBackend] of Object.entries(BACKENDS)) {
  for (const [handleName, { readOnly, ...options }] of Object.entries(HANDLES)) {
    test(`snapshots of a ${handleName} stay through writes, checkpoints and compaction: ${backendName}`, (t) => {
      const backend = makeBackend();
      const writer = openDatabase(backend, { pageSize: 512, checkpointPages: 30, ...options });
      const db = readOnly ? openDatabase(backend, { readOnly }) : writer;
      const views = [1, 2, 3, 4].map((value) => {
        fill(writer, value * 1000);
        if (value === 2) writer.checkpoint();
        if (value === 3) writer.compact();
        return db.snapshot();
      });
      const scan = views[0].index('left').range();
      scan.next();
      writer.drop('left');
      writer.compact();
      fill(writer, 9);
      t.is([...scan].length, KEYS.length - 1);
      for (const [at, view] of views.entries()) {
        t.deepEqual(
          view.names().map((name) => valuesIn(view, name)),
          [[1000 * at + 1000], [1000 * at + 1000]],
        );
        view.index('right').check();
      }
      t.throws(() => views[0].index('left').put(1, 1), { code: 'READ_ONLY', message: /^A snapshot/ });
      t.throws(() => views[0].index('new'), { code: 'NOT_FOUND' });
      views[0].close();
      db.close();
      for (const view of views) t.throws(() => view.names(), { code: 'CLOSED' });
      writer.close();
      if (backendName === 'file') t.deepEqual(readdirSync(dirname(backend.name)), ['index']);
    });
  }
}

test('a snapshot has the writes that still wait for their sync, and none of a running transaction', async (t) => {
  for (const options of [{ fileVersion: 1 }, { shared: true }]) {
    const index = open(memoryBackend(), options);
    const durable = index.transactionAsync(() => index.put(1, 1));
    const view = index.snapshot();
    index.transaction(() => {
      index.put(1, 2);
      t.is(view.index('main').get(1), 1n);
      t.throws(() => index.snapshot(), { code: 'MISUSE' });
    });
    await durable;
  }
});

test('a snapshot that outlasts leaseBytes fails, and never shows another commit', (t) => {
  const db = openDatabase(memoryBackend(), { pageSize: 512, leaseBytes: 2000 });
  fill(db, 1);
  db.checkpoint();
  const view = db.snapshot();
  fill(db, 2);
  db.checkpoint();
  t.throws(() => valuesIn(view, 'left'), { code: 'SNAPSHOT_EXPIRED', message: /leaseBytes/ });
  t.deepEqual(valuesIn(db.snapshot(), 'left'), [2]);
});

test('a snapshot stays while its thread is blocked past its lease, and goes with its process', (t) => {
  const path = fresh();
  const db = openDatabase(path, { pageSize: 512, shared: true });
  fill(db, 1);
  const view = db.snapshot();
  const overwrite = `const now = Date.now; Date.now = () => now() + 60000;
    const db = openDatabase(path, { shared: true }), index = db.index('left');
    db.transaction(() => { for (const [key, value] of [...index]) index.put(key, value + 1n); });
    db.checkpoint();`;
  t.deepEqual([run(path, overwrite), run(path, overwrite)], ['', '']);
  t.deepEqual(valuesIn(view, 'left'), [1]);
  view.close();

  t.is(
    run(path, "openDatabase(path, { readOnly: true }).snapshot(); process.kill(process.pid, 'SIGKILL')"),
    '',
  );
  t.true(readdirSync(`${path}-readers`).some((name) => name.startsWith('held')));
  t.is(run(path, overwrite), '');
  db.close();
  t.deepEqual(readdirSync(dirname(path)), ['index']);
});

test('a snapshot stays wherever a checkpoint in parts is given up', (t) => {
  const write = (db, letter, count) =>
    db.transaction(() => {
      for (let key = 0; key < count; key++)
        db.index('texts', { values: 'string' }).put(key, letter.repeat(60_000));
    });
  const lettersIn = (view) => [...view.index('texts')].map(([, text]) => text[0]).join('');
  let parts = 0;
  for (let isFinished = false; !isFinished;) {
    const options = { shared: true, durability: 'relaxed', pageSize: 65536 };
    const path = fresh();
    const db = openDatabase(path, options);
    // New pages lie whole in the log, so the snapshots need a copy of that too.
    write(db, 'b', 100);
    const views = [db.snapshot()];
    write(db, 'c', 1);
    const expected = ['b'.repeat(100)];
    const leaver = openDatabase(path, {
      ...options,
      checkpointPages: 90,
      logger: {
        debug: ({ event }) => (isFinished ||= event === 'checkpoint'),
        info() {},
        warn() {},
        error() {},
      },
    });
    parts++;
    for (let part = 0; part < parts; part++) {
      write(leaver, `${part % 10}`, 1);
      views.push(db.snapshot());
      expected.push(`${part % 10}`.padEnd(100, 'b'));
    }
    leaver.close();
    for (const letter of 'de') {
      write(db, letter, 100);
      db.checkpoint();
    }
    t.deepEqual(views.map(lettersIn), expected, `after ${parts} parts`);
    db.close();
  }
  t.true(parts > 3);
});
