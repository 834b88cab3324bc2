import assert from 'node:assert/strict';
import { open } from 'aulid';
import { crashTest } from 'aulid/testkit';

const report = crashTest({
  open: (backend) => open(backend),
  workload(index, acknowledge) {
    for (let key = 0; key < 10; key++) {
      index.put(key, key);
      acknowledge();
    }
  },
  verify(index, { acknowledged }) {
    index.check();
    assert.ok(index.size === acknowledged || index.size === acknowledged + 1);
  },
});
console.log(report.crashes);
