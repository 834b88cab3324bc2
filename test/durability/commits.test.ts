import test from 'ava';
import { pino } from 'pino';
import { faultBackend, memoryBackend, open } from 'aulid';
import { countBlocks } from 'aulid/testkit';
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
