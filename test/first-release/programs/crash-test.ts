// Shows that transfers between accounts survive any crash, and that they do not without a transaction.
import assert from 'node:assert/strict';
import { open, type Index } from 'aulid';
import { crashTest, type CrashReport } from 'aulid/testkit';

const TRANSFERS = 20;
const [SAVINGS, CURRENT] = [1n, 2n];

function transfer(index: Index): void {
  index.put(SAVINGS, (index.get(SAVINGS) ?? 100n) - 1n);
  index.put(CURRENT, (index.get(CURRENT) ?? 0n) + 1n);
}

function testTransfers(run: (index: Index) => void): CrashReport {
  return crashTest({
    open: (backend) => open(backend),
    workload(index, acknowledge) {
      for (let count = 0; count < TRANSFERS; count++) {
        run(index);
        acknowledge();
      }
    },
    verify(index, { acknowledged }) {
      index.check();
      const moved = index.get(CURRENT) ?? 0n;
      assert.equal((index.get(SAVINGS) ?? 100n) + moved, 100n, 'money has gone missing');
      assert.ok(moved >= acknowledged, 'a transfer that had returned is lost');
    },
  });
}

console.log(testTransfers((index) => index.transaction(() => transfer(index))));

assert.throws(() => testTransfers(transfer), /Replay it with .*\n.*money has gone missing/);
