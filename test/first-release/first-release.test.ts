// programs/ holds the examples and the documented programs of the first release, which must never be edited.
// test/docs/programs.test.ts type-checks them along with today's.
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import test from 'ava';
import { memoryBackend, open } from 'aulid';
import { countBlocks } from 'aulid/testkit';
import { digestOf } from './workload.ts';

const QUICK_SEEDS = 30;
const PROGRAMS = new URL('programs/', import.meta.url);

for (const name of readdirSync(PROGRAMS).filter((file) => file.endsWith('.ts') && file !== 'types.ts')) {
  test.serial(`${name} of the first release runs unchanged`, async (t) => {
    const [cwd, { log }] = [process.cwd(), console];
    const folder = mkdtempSync(join(tmpdir(), 'aulid-program-'));
    t.teardown(() => {
      console.log = log;
      process.chdir(cwd);
      rmSync(folder, { recursive: true });
    });
    process.chdir(folder);
    console.log = () => {};
    await t.notThrowsAsync(import(new URL(name, PROGRAMS).href));
  });
}

test.serial('version 1 gives the answers, the reads, the writes and the pages of the first release', (t) => {
  const recorded = JSON.parse(readFileSync(new URL('digests.json', import.meta.url), 'utf8'));
  const expected = process.env.AULID_LONG === '1' ? recorded : recorded.slice(0, QUICK_SEEDS);
  t.deepEqual(
    expected.map((_, seed) => digestOf({ countBlocks, memoryBackend, open }, seed)),
    expected,
  );
});
