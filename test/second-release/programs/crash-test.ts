// Shows that transfers between accounts survive any crash, and that they do not without a transaction.
import assert from 'node:assert/strict';
import { openDatabase, type Database } from 'aulid';
import { crashTest, type CrashReport } from 'aulid/testkit';

const TRANSFERS = 20;
const [SAVINGS, CURRENT] = [1n, 2n];

function transfer(db: Database): void {
  const balances = db.index('balances');
  balances.put(SAVINGS, (balances.get(SAVINGS) ?? 100n) - 1n);
  balances.put(CURRENT, (balances.get(CURRENT) ?? 0n) + 1n);
}

function testTransfers(run: (db: Database) => void): CrashReport {
  return crashTest({
    open: (backend) => openDatabase(backend),
    workload(db, acknowledge) {
      for (let count = 0; count < TRANSFERS; count++) {
        run(db);
        acknowledge();
      }
    },
    verify(db, { acknowledged }) {
      db.check();
      const balances = db.index('balances');
      const moved = balances.get(CURRENT) ?? 0n;
      assert.equal((balances.get(SAVINGS) ?? 100n) + moved, 100n, 'money has gone missing');
      assert.ok(moved >= acknowledged, 'a transfer that had returned is lost');
    },
  });
}

console.log(testTransfers((db) => db.transaction(() => transfer(db))));

assert.throws(() => testTransfers(transfer), /Replay it with .*\n.*money has gone missing/);
