import assert from 'node:assert/strict';
import { renameSync } from 'node:fs';
import { openDatabase } from 'aulid';

function publish(prices: [number, string][]): void {
  const next = openDatabase('shop.next.aulid');
  next.index('prices', { values: 'string' }).bulkLoad(prices);
  next.close();
  renameSync('shop.next.aulid', 'shop.aulid');
}

publish([[1, '9.50']]);
const db = openDatabase('shop.aulid', { readOnly: true });
const prices = db.index('prices', { values: 'string' });

publish([[1, '9.90']]);
assert.equal(prices.get(1), '9.50');
db.refresh();
assert.equal(prices.get(1), '9.90');
db.close();
