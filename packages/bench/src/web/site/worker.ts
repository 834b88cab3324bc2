// Holds one store, and runs a round of a workload on each order.
import { INSERTS, type Order, type Outcome } from '../plan.ts';
import { aulid } from './aulid.ts';
import { dexie } from './dexie.ts';
import { indexeddb } from './indexed-db.ts';
import { sqlite } from './sqlite.ts';
import { SUITES, type Batch, type Suite } from './suites.ts';

const CONTENDERS = { aulid, sqlite, indexeddb, dexie };
const READ_MILLISECONDS = 100;

let suite: Suite;
let stored = 0;

async function read(nextBatch: () => Batch): Promise<number> {
  let [operations, milliseconds] = [0, 0];
  while (milliseconds < READ_MILLISECONDS) {
    const { size, expected, run } = nextBatch();
    const start = performance.now();
    const sum = await run();
    milliseconds += performance.now() - start;
    operations += size;
    if (sum !== expected) throw new Error(`The answers add up to ${sum}, not ${expected}.`);
  }
  return (1000 * operations) / milliseconds;
}

async function insert(
  { commits, size }: { commits: number; size: number },
  isLast: boolean,
): Promise<number> {
  const { store, itemAt } = suite;
  const batches = Array.from({ length: commits }, () => Array.from({ length: size }, () => itemAt(stored++)));
  const start = performance.now();
  for (const batch of batches) await store.insert(batch);
  if (isLast) store.checkpoint?.();
  const milliseconds = performance.now() - start;
  if (isLast && (await store.count()) !== stored) throw new Error('Some inserts are missing.');
  return (1000 * commits * size) / milliseconds;
}

async function obey(order: Order): Promise<number> {
  if (order.action === 'read') return read(suite.reads[order.workload]);
  if (order.action === 'insert') return insert(INSERTS[order.workload], order.isLast);
  suite = await SUITES[order.suite](CONTENDERS[order.store], (stored = order.count));
  return 0;
}

onmessage = async ({ data }: MessageEvent<Order>) => {
  const outcome: Outcome = await obey(data).then(
    (rate) => ({ rate }),
    (error) => ({ error: String(error) }),
  );
  postMessage(outcome);
};
