// A job queue that several processes work on. A worker claims a job for a while, so one that dies only delays it.
// Idle workers sleep until `changes` tells of new jobs.
import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { openDatabase } from 'aulid';

const JOBS = 60;
const CLAIM_MILLISECONDS = 500;

const [given, flaw] = process.argv.slice(2);
const folder = given ?? mkdtempSync(join(tmpdir(), 'aulid-'));
const db = openDatabase(join(folder, 'queue.aulid'), { shared: true });
// The key is the time from which a job may be taken, and then its number.
const queue = db.index('queue', { keys: ['date', 'uint64'], values: 'string' });
const results = db.index('results', { values: 'string' });

/** Takes the job that is due first. No other worker can come between the read and the write. */
function claim(): Promise<{ key: [Date, bigint]; text: string } | undefined> {
  return db.transactionAsync(() => {
    const first = queue.first();
    if (first === undefined) return undefined;
    const [[dueAt, id], text] = first;
    if (dueAt > new Date()) return undefined;
    const key: [Date, bigint] = [new Date(Date.now() + CLAIM_MILLISECONDS), id];
    queue.delete([dueAt, id]);
    queue.put(key, text);
    return { key, text };
  });
}

async function work(): Promise<void> {
  const changes = db.changes();
  let changed = changes.next();
  process.send?.('ready');
  while (results.size < JOBS) {
    const job = await claim();
    if (job === undefined) {
      // A claim that runs out is no change, so an idle worker also looks now and then.
      const step = await Promise.race([changed, setTimeout(CLAIM_MILLISECONDS, undefined, { ref: false })]);
      if (step !== undefined) changed = changes.next();
      continue;
    }
    if (flaw === 'dies') process.kill(process.pid, 'SIGKILL');
    // If the claim has run out meanwhile, the job is another worker's by now.
    await db.transactionAsync(() => queue.delete(job.key) && results.put(job.key[1], job.text.toUpperCase()));
  }
}

async function supervise(): Promise<void> {
  const workers = ['dies', 'none', 'none'].map((each) =>
    fork(fileURLToPath(import.meta.url), [folder, each]),
  );
  const ended = workers.map((worker) => once(worker, 'exit'));
  await Promise.all(workers.map((worker) => once(worker, 'message')));
  for (let id = 0; id < JOBS; id++) queue.put([new Date(), id], `job ${id}`);
  await Promise.all(ended);
  assert.deepEqual([queue.size, results.size, results.get(7)], [0, JOBS, 'JOB 7']);
  console.log(`${results.size} jobs are done.`);
}

await (given === undefined ? supervise() : work());
db.close();
if (given === undefined) rmSync(folder, { recursive: true });
