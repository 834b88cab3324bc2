// programs/ holds the examples and the documented programs of the first release, which must never be edited.
// test/docs/programs.test.ts runs and type-checks them along with today's. Its files are in test/golden/v1.
import { readFileSync } from 'node:fs';
import test from 'ava';
import { memoryBackend, open } from 'aulid';
import { countBlocks } from 'aulid/testkit';
import { digestOf } from './workload.ts';

const QUICK_SEEDS = 30;

test('version 1 gives the answers, the reads, the writes and the pages of the first release', (t) => {
  const recorded = JSON.parse(readFileSync(new URL('digests.json', import.meta.url), 'utf8'));
  const expected = process.env.AULID_LONG === '1' ? recorded : recorded.slice(0, QUICK_SEEDS);
  t.deepEqual(
    expected.map((_, seed) => digestOf({ countBlocks, memoryBackend, open }, seed)),
    expected,
  );
});
