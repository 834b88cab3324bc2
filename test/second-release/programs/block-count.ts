// Counts the pages that an operation reads and writes, below the index and with no buffer pool.
import assert from 'node:assert/strict';
import { memoryBackend, openDatabase } from 'aulid';
import { countBlocks } from 'aulid/testkit';

const keys = BigUint64Array.from({ length: 400_000 }, (_, rank) => BigInt(rank) * 1000n);

function blocksOfLookup(structure: 'aulid' | 'btree'): number {
  const backend = countBlocks(memoryBackend());
  const db = openDatabase(backend, { poolPages: 0 });
  const index = db.index('ids', { structure });
  index.bulkLoad({ keys, values: keys });

  const lookup = backend.measure(() => index.get(77_000_000n));
  assert.equal(lookup.result, 77_000_000n);

  // A commit appends the bytes that it changed to the log, in one write, and syncs once.
  const commit = backend.measure(() => index.put(77_000_001n, 77_000_001n));
  assert.deepEqual([commit.writes, commit.syncs], [1, 1]);

  console.log(structure, lookup.trace);
  db.close();
  return lookup.reads;
}

assert.equal(blocksOfLookup('btree'), 3);
assert.equal(blocksOfLookup('aulid'), 2);
