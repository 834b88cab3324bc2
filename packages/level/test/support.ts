import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export function folderFor(t) {
  const folder = mkdtempSync(join(tmpdir(), 'aulid-level-'));
  t.teardown(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export async function causeOfFailure(t, db) {
  return (await t.throwsAsync(db.open(), { code: 'LEVEL_DATABASE_NOT_OPEN' })).cause;
}

export const puts = (keys, value = 'value') => keys.map((key) => ({ type: 'put', key, value }));
