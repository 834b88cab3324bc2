import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import suite from 'abstract-level/test/index.js';
import test from 'ava';
import tape from 'tape';
import { memoryBackend } from 'aulid';
import { AulidLevel } from 'aulid/level';
import { IS_LONG } from '../../../test/index/support.ts';

test("abstract-level's own suite passes whole", async (t) => {
  const folder = mkdtempSync(join(tmpdir(), 'aulid-level-'));
  t.teardown(() => rmSync(folder, { recursive: true, force: true }));
  // The suite creates some 1,500 databases, and each on a disk costs several syncs.
  let count = 0;
  const location = (count) =>
    IS_LONG || count % 20 === 0 ? join(folder, `${count}.aulid`) : memoryBackend();

  const harness = tape.createHarness();
  const results = [];
  const titles = [];
  harness.createStream({ objectMode: true }).on('data', (result) => {
    if (result.type === 'test') titles[result.id] = result.name;
    if (result.type === 'assert') results.push(result);
  });
  suite({ test: harness, factory: (options) => new AulidLevel(location(count++), options) });
  await new Promise((resolve) => harness.onFinish(resolve));

  const failures = results.filter(({ ok, skip }) => !ok || skip);
  t.deepEqual(
    failures.map(({ test, name, actual, expected }) => ({ test: titles[test], name, actual, expected })),
    [],
  );
  t.log(`${results.length} assertions in ${titles.length} tests`);
  t.true(results.length > 5000);
});
