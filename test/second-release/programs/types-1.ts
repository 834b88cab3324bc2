import assert from 'node:assert/strict';
import { memoryBackend, openDatabase } from 'aulid';

const db = openDatabase(memoryBackend());
const stock = db.index('stock', { keys: ['string', 'uint64'] });
stock.put(['york', 7], 12);
stock.put(['york', 9], 3);
stock.put(['yorkshire', 7], 40);

assert.equal(stock.count({ prefix: ['york'] }), 2); // 'yorkshire' is another element
assert.deepEqual([...stock.keys({ prefix: ['york'], gt: ['york', 7] })], [['york', 9n]]);
db.close();
