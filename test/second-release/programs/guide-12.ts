import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { openDatabase, salvage, type AnyKeyType, type AnyValueType } from 'aulid';

const db = openDatabase('shop.aulid');
const stock = db.index('stock', { duplicates: true }); // 100 items on each of 50 shelves
stock.bulkLoad(Array.from({ length: 5000 }, (_, item) => [Math.floor(item / 100), item]));
const leaf = stock.explain(25).steps.at(-1)?.page ?? 0;
await db.backup('backup.aulid');
db.close();

// Damage one leaf.
writeFileSync('shop.aulid', readFileSync('shop.aulid').fill(0, leaf * 4096, leaf * 4096 + 100));

const report = salvage('shop.aulid', 'rescued.aulid');
assert.deepEqual(report.damagedPages, [leaf]);

const rescued = openDatabase('rescued.aulid');
const backup = openDatabase('backup.aulid', { readOnly: true });
rescued.transaction(() => {
  for (const { name, lost } of report.indexes) {
    const [from, to] = [backup, rescued].map((each) => each.index<AnyKeyType, AnyValueType>(name));
    for (const bounds of lost) {
      to.deleteRange(bounds); // with duplicates, some pairs of the range may have survived
      for (const [key, value] of from.range(bounds)) to.put(key, value);
    }
  }
});
assert.equal(rescued.index('stock').size, 5000);
backup.close();
rescued.close();
