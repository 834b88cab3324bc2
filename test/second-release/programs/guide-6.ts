import assert from 'node:assert/strict';
import { openDatabase } from 'aulid';

const writer = openDatabase('site.aulid');
writer.index('visits').put(1, 10);

// The same works in another process.
const reader = openDatabase('site.aulid', { readOnly: true });
const visits = reader.index('visits');
writer.index('visits').put(2, 20);
assert.equal(visits.get(2), undefined);

const total = reader.transaction(() => [...visits].reduce((sum, [, count]) => sum + count, 0n));
assert.equal(total, 30n);

reader.close();
writer.close();
