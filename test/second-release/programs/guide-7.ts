import assert from 'node:assert/strict';
import { once } from 'node:events';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { openDatabase } from 'aulid';

if (isMainThread) {
  const db = openDatabase('sales.aulid');
  const sales = db.index('sales', { values: 'float64' });
  sales.put(1, 9.5);
  sales.put(2, 20);

  const worker = new Worker(new URL(import.meta.url), { workerData: 'sales.aulid' });
  const [total] = await once(worker, 'message');
  assert.equal(total, 29.5);
  db.close();
} else {
  const db = openDatabase(workerData, { readOnly: true });
  let total = 0;
  for (const { values } of db.index('sales', { values: 'float64' }).columns()) {
    for (const amount of values) total += amount;
  }
  db.close();
  parentPort?.postMessage(total);
}
