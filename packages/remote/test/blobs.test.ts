import { mkdtempSync, openAsBlob, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import test from 'ava';
import { openRemote } from 'aulid';
import { COUNT, editionOf, FILE, LATE_KEY, valueOf } from './host.ts';

test('a blob is read in place, and only where needed', async (t) => {
  const ranges = [];
  class Watched extends Blob {
    slice(start, end) {
      ranges.push(end - start);
      return super.slice(start, end);
    }
  }
  await using remote = await openRemote(new Watched([FILE]));
  const index = await remote.index('main');
  t.is(await index.get(LATE_KEY), valueOf('a'));
  t.true(ranges.reduce((sum, length) => sum + length) < FILE.length / 2);
  t.is(await index.count({ gte: 1 }), COUNT - 1);
});

test('a file that is no index is refused by its name', async (t) => {
  for (const parts of [[], ['id,name\n']]) {
    await t.throwsAsync(openRemote(new File(parts, 'users.csv')), {
      code: 'NOT_AN_INDEX',
      message: /^users\.csv is not/,
    });
  }
});

test('a file that changes under its blob is reported as replaced', async (t) => {
  const folder = mkdtempSync(join(tmpdir(), 'aulid-blob-'));
  t.teardown(() => rmSync(folder, { recursive: true }));
  const path = join(folder, 'a.aulid');
  writeFileSync(path, FILE);
  await using remote = await openRemote(await openAsBlob(path));
  const index = await remote.index('main');
  writeFileSync(path, editionOf('bb'));
  await t.throwsAsync(index.get(LATE_KEY), { code: 'FILE_REPLACED' });
});
