import assert from 'node:assert/strict';
import { openDatabase } from 'aulid';

// In a restart, wait up to ten seconds for the old process to close the file.
const db = openDatabase('site.aulid', { lockTimeout: 10_000 });
const visits = db.index('visits', { keys: 'string' });

function countVisit(page: string): Promise<void> {
  return db.transactionAsync(() => visits.put(page, (visits.get(page) ?? 0n) + 1n));
}

await Promise.all(Array.from({ length: 50 }, () => countVisit('/home')));
assert.equal(visits.get('/home'), 50n);
db.close();
