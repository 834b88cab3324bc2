import { setImmediate } from 'node:timers/promises';
import test from 'ava';
import { pino } from 'pino';
import { faultBackend, memoryBackend, openDatabase } from 'aulid';
import { randomBits, sequence } from '../index/support.ts';
import { hotSpot } from './growth.ts';
import { STRUCTURES } from './tour.ts';

const loggerThat = (listens) => ({ debug: listens, info: listens, warn: listens, error: listens });

test('a pino logger hears of rebuilds, checkpoints, faults and recovery', (t) => {
  const records = [];
  const logger = pino({ level: 'debug', base: null }, { write: (line) => records.push(JSON.parse(line)) });
  const first = (event) => records.find((record) => record.event === event);
  const backend = faultBackend(memoryBackend());
  const script = hotSpot(STRUCTURES.aulid, 1, 200);
  const index = script.run(script.open(backend, { logger }));
  t.like(first('rebuild'), { level: 20, layer: 1 });
  t.like(first('checkpoint'), { level: 20, commit: script.steps.length + 1 });
  t.deepEqual([first('recovery'), first('fault')], [undefined, undefined]);

  index.put(1n, 'one');
  backend.inject({ kind: 'disk-full' });
  const { message } = t.throws(() => index.put(2n, 'two'));
  t.like(first('fault'), { level: 50, code: 'IO', msg: message });
  index.close();

  script.open(backend, { logger });
  t.like(first('recovery'), { level: 30, commits: 1 });
});

/** A database whose logger looks up a key, and counts how often it has. */
function withReadingLogger(options) {
  const opened = { lookups: 0 };
  const logger = loggerThat(() => opened.index?.get(0) === 7n && opened.lookups++);
  opened.database = openDatabase(memoryBackend(), { ...options, logger });
  opened.index = opened.database.index('main');
  opened.index.put(0, 7);
  return opened;
}

for (const poolPages of [0, 1000]) {
  test(`a logger that reads the index does not disturb a transaction: a pool of ${poolPages}`, (t) => {
    const opened = withReadingLogger({ pageSize: 512, poolPages });
    const { database, index } = opened;
    const random = randomBits(1);
    const keys = new Set(sequence(60_000, () => 1n + random(Number(random(5)) + 32)));
    database.transaction(() => keys.forEach((key) => index.put(key, key)));
    t.true(opened.lookups > 0);
    t.deepEqual([index.get(0), index.size], [7n, keys.size + 1]);
    t.true([...keys].every((key) => index.get(key) === key));
    database.check();
  });
}

test('a logger that reads the index does not disturb a write that first finishes a checkpoint', async (t) => {
  const opened = withReadingLogger({ checkpointPages: 1 });
  const { database, index } = opened;
  const calls = [database.transactionAsync(() => index.put(1, 1))];
  await setImmediate();
  calls.push(database.transactionAsync(() => index.put(2, 2)));
  opened.lookups = 0;
  index.put(3, 3);
  t.true(opened.lookups > 0);
  await Promise.all(calls);
  t.is([...index].join(' '), '0,7 1,1 2,2 3,3');
});

for (const durability of ['full', 'off']) {
  for (const method of durability === 'off' ? ['compact'] : ['sync', 'checkpoint', 'compact', 'close']) {
    test(`a logger's write during ${method}() is kept, or refused: ${durability}`, async (t) => {
      const backend = memoryBackend();
      let write;
      const logger = loggerThat(() => write?.());
      const database = openDatabase(backend, { durability, checkpointPages: 1, logger });
      const index = database.index('main');
      const calls = [database.transactionAsync(() => index.put(1, 1))];
      await setImmediate();
      calls.push(database.transactionAsync(() => index.put(2, 2)));
      write = () => index.put(3, 3);
      database[method]();
      write = undefined;
      await Promise.all(calls);
      database.close();
      const reopened = openDatabase(backend);
      reopened.check();
      t.deepEqual([...reopened.index('main').keys()], method === 'close' ? [1n, 2n] : [1n, 2n, 3n]);
    });
  }
}

test('a logger that meets the fault that it is told of hears of it once', (t) => {
  const backend = faultBackend(memoryBackend());
  let events = 0;
  const index = openDatabase(backend, {
    poolPages: 0,
    logger: loggerThat(() => (events++, index.get(1))),
  }).index('main');
  index.put(1, 1);
  backend.inject({ kind: 'io-error', persistent: true, when: ({ type }) => type === 'read' });
  t.throws(() => index.get(1), { code: 'IO' });
  t.is(events, 1);
});
