import assert from 'node:assert/strict';
import { openDatabase } from 'aulid';

const db = openDatabase('shop.aulid');
const orders = db.index('orders', { values: 'json' });
orders.put(1, { total: 40 });

const backup = db.backup('copy.aulid', { overwrite: true });
orders.put(2, { total: 15 }); // comes after the commit that is being copied
await backup;
db.close();

const copy = openDatabase('copy.aulid', { readOnly: true });
assert.deepEqual([...copy.index('orders').keys()], [1n]);
copy.close();
