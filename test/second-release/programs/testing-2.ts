import assert from 'node:assert/strict';
import { openDatabase, type Database } from 'aulid';
import { crashTest, crashTestAsync, type CrashContext } from 'aulid/testkit';

function addPair(db: Database, key: number): void {
  db.index('forward').put(key, key + 100);
  db.index('backward').put(key + 100, key);
}

function verify(db: Database, { acknowledged }: CrashContext): void {
  db.check();
  assert.equal(db.index('forward').size, db.index('backward').size);
  assert.ok(db.index('forward').size >= acknowledged);
}

crashTest({
  open: openDatabase,
  workload(db, acknowledge) {
    for (const key of [1, 2, 3]) {
      db.transaction(() => addPair(db, key));
      acknowledge();
    }
  },
  verify,
});

await crashTestAsync({
  open: openDatabase,
  async workload(db, acknowledge) {
    await Promise.all([1, 2, 3].map((key) => db.transactionAsync(() => addPair(db, key)).then(acknowledge)));
  },
  verify,
});
