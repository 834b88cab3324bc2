// programs/ holds the examples and the documented programs of the second release, which must never be edited.
// test/docs/programs.test.ts runs and type-checks them along with today's. Its files are in test/golden/v2.
import { readFileSync } from 'node:fs';
import test from 'ava';
import { memoryBackend, openDatabase } from 'aulid';
import { countBlocks } from 'aulid/testkit';
import { outcomeOf } from './workload.ts';

const QUICK_SEEDS = 20;

// The counts are those that users get. An audit can cut the log's deltas differently.
globalThis[Symbol.for('aulid.audit')] = false;

test('version 2 gives the answers, the reads, the writes and the pages of the second release', async (t) => {
  const recorded = JSON.parse(readFileSync(new URL('outcomes.json', import.meta.url), 'utf8'));
  for (const outcome of process.env.AULID_LONG === '1' ? recorded : recorded.slice(0, QUICK_SEEDS))
    t.deepEqual(await outcomeOf({ countBlocks, memoryBackend, openDatabase }, outcome.seed), outcome);
});
