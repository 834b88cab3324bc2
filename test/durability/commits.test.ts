import { setImmediate } from 'node:timers/promises';
import test from 'ava';
import { pino } from 'pino';
import { faultBackend, memoryBackend, open, openDatabase } from 'aulid';
import { countBlocks } from 'aulid/testkit';
import { randomBits, sequence } from '../index/support.ts';
import { hotSpot } from './growth.ts';
import { STRUCTURES } from './tour.ts';

for (const [name, options] of Object.entries({ ...STRUCTURES, 'version 2': { fileVersion: 2 } })) {
  test(`a one-pair commit costs one sync under 'full', and none under 'relaxed': ${name}`, (t) => {
    for (const [durability, syncs] of [
      ['full', 1],
      ['relaxed', 0],
    ]) {
      const backend = countBlocks(memoryBackend());
      const index = open(backend, { ...options, durability, pageSize: 512 });
      const counts = new Set();
      for (let key = 0; key < 2000; key++)
        counts.add(backend.measure(() => index.put(BigInt((key * 7919) % 2003) << 50n, key ** 4)).syncs);
      t.deepEqual([...counts], [syncs]);
      t.true(index.stats().modifications.leafSplits > 50);
    }
  });

  test(`a bulk load logs nothing but its commit record: ${name}`, (t) => {
    const backend = countBlocks(memoryBackend());
    const index = open(backend, options);
    const keys = BigUint64Array.from({ length: 100_000 }, (_, at) => BigInt(at) << 44n);
    const { trace, syncs } = backend.measure(() => index.bulkLoad({ keys, values: keys }));
    const logged = trace.filter(({ operation, file }) => operation === 'write' && file === 'log');
    t.deepEqual([logged.length, syncs], [1, 2]);
  });
}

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
  const debug = () => opened.index?.get(0) === 7n && opened.lookups++;
  const logger = { debug, info() {}, warn() {}, error() {} };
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
