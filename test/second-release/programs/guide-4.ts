import assert from 'node:assert/strict';
import { fileBackend, openDatabase } from 'aulid';
import { countBlocks } from 'aulid/testkit';

const keys = BigUint64Array.from({ length: 50_000 }, (_, rank) => BigInt(rank) * 1000n);
const writer = openDatabase('ids.aulid');
writer.index('ids').bulkLoad({ keys, values: keys });
const { pages } = writer.index('ids').stats();
writer.close();

function readsPerLookup(poolPages: number): number {
  const backend = countBlocks(fileBackend('ids.aulid'));
  using db = openDatabase(backend, { readOnly: true, poolPages });
  const ids = db.index('ids');
  const sample = keys.filter((_, rank) => rank % 1000 === 0);
  const lookUp = () => sample.forEach((key) => ids.get(key));
  lookUp(); // warms the pool
  return backend.measure(lookUp).reads / sample.length;
}

assert.deepEqual([pages.total, 2 * pages.inner, 0].map(readsPerLookup), [0, 1, 2]);
