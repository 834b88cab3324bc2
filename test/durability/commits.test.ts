import test from 'ava';
import { memoryBackend, open } from 'aulid';
import { countBlocks } from 'aulid/testkit';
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
