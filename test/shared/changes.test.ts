import { setImmediate } from 'node:timers/promises';
import test from 'ava';
import { fileBackend, memoryBackend, open, openDatabase, upgrade } from 'aulid';
import { fresh, run, start } from '../files/support.ts';

const heard = async (changes) => [...(await changes.next()).value].sort();

const BACKENDS = { memory: () => memoryBackend(), file: () => fileBackend(fresh()) };
const HANDLES = {
  writer: {},
  "writer with durability 'off'": { durability: 'off' },
  'shared handle': { shared: true },
  reader: { readOnly: true },
};

for (const [backendName, makeBackend] of Object.entries(BACKENDS)) {
  for (const [handleName, { readOnly, ...options }] of Object.entries(HANDLES)) {
    test(`a ${handleName} hears just the indexes that changed, in every way that they can: ${backendName}`, async (t) => {
      const backend = makeBackend();
      const writer = openDatabase(backend, { pageSize: 512, ...options });
      const [numbers, texts] = [writer.index('numbers'), writer.index('texts', { values: 'string' })];
      writer.index('quiet').put(1, 1);
      const db = readOnly ? openDatabase(backend, { readOnly }) : writer;
      const changes = db.changes();
      const STEPS = [
        [['numbers', 'texts'], () => (numbers.put(1, 1), texts.put(1, 'a'.repeat(3000)))],
        [['numbers'], () => numbers.put(1, 2)],
        [['texts'], () => texts.put(1, 'b'.repeat(3000))],
        [['texts'], () => texts.put(1, 'c'.repeat(3000))],
        [['numbers'], () => (numbers.put(1, 3), writer.checkpoint(), writer.checkpoint())],
        [['numbers'], () => (numbers.put(1, 4), numbers.put(1, 3), texts.delete(2))],
        [['texts'], () => texts.clear()],
        [['texts'], () => texts.bulkLoad(Array.from({ length: 2000 }, (_, key) => [key, 'x'.repeat(100)]))],
        [['new'], () => writer.index('new')],
        [['new', 'newer'], () => writer.rename('new', 'newer')],
        [['newer'], () => writer.drop('newer')],
        [['users'], () => writer.collection('users', { key: { id: 'uint64' } }).add({})],
      ];
      for (const [at, [names, change]] of STEPS.entries()) {
        // By turns, the listener is already waiting and comes late.
        const early = at % 2 === 0 && heard(changes);
        await setImmediate();
        t.throws(() => writer.transaction(() => (writer.index('quiet').put(1, 2), numbers.put(-1, 1))));
        change();
        t.deepEqual(await (early || heard(changes)), names, `step ${at}`);
        t.is(db.index('numbers').get(1), numbers.get(1));
      }
      const last = changes.next();
      db.close();
      t.true((await last).done);
      writer.close();
    });
  }
}

test('a reader that was behind shows all that came before it began to listen', (t) => {
  const backend = memoryBackend();
  const writer = open(backend);
  const reader = open(backend, { readOnly: true });
  writer.put(1, 1);
  reader.changes();
  t.is(reader.get(1), 1n);
});

test('changes ends with its signal, also one that was aborted before', async (t) => {
  const db = openDatabase(memoryBackend());
  const controller = new AbortController();
  const next = db.changes({ signal: controller.signal }).next();
  await setImmediate();
  controller.abort();
  t.true((await next).done);
  t.true((await db.changes({ signal: controller.signal }).next()).done);
  t.throws(() => db.changes({ signal: true }), { code: 'INVALID_OPTION' });
});

test('a reader hears a process that came, wrote and left, and follows an upgrade', async (t) => {
  const path = fresh();
  open(path).close();
  const reader = open(path, { readOnly: true });
  const changes = reader.changes();
  for (const value of [1n, 2n]) {
    t.is(run(path, `const index = open(path); index.put(1, ${value}); index.close()`), '');
    t.deepEqual(await heard(changes), ['main']);
    t.is(reader.get(1), value);
  }
  upgrade(path);
  t.deepEqual(await heard(changes), ['main']);
  reader.close();
});

test('a listener keeps its process alive, and lets it end once it has left the loop', async (t) => {
  const path = fresh();
  const db = openDatabase(path, { shared: true });
  const listen = `const changes = openDatabase(path, { shared: true }).changes(); console.log('ready');
    (async () => { process.stdin.destroy(); for await (const names of changes) { console.log(...names); break; } })()`;
  const { child } = await start(t, path, listen);
  const output = child.stdout.toArray();
  db.index('jobs');
  t.is(String(await output).trim(), 'jobs');
  db.close();
});
