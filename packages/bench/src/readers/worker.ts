import { readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { openDatabase, type Database } from 'aulid';
import { generateKeys } from '../keys/key-generators.ts';
import { randomBelow, seededRandom } from '../random.ts';
import { serve } from '../worker-process.ts';

const LEAST_BALANCE = 1_000_000;
const NAMES = ['left', 'right'];
const CLIENTS = 50;

export type Pace = 'single' | 'batches' | 'async';
export type Read = 'scan' | 'check' | 'backup';

/** What the writer did since it was last asked. */
export interface WriterReport {
  transfers: number;
  checkpoints: number;
  mostSavedBytes: number;
}

const random = seededRandom(1);
let path: string;
let database: Database;
let keys: BigUint64Array;
let report: WriterReport = { transfers: 0, checkpoints: 0, mostSavedBytes: 0 };
let writing: { isStopped: boolean; ended: Promise<unknown> } | undefined;

function savedBytes(): number {
  const shelf = `${path}-readers`;
  try {
    return readdirSync(shelf).reduce((sum, name) => sum + statSync(join(shelf, name)).size, 0);
  } catch {
    // The folder and its files come and go.
    return 0;
  }
}

function onCheckpoint({ event }: Record<string, unknown>): void {
  if (event !== 'checkpoint') return;
  report.checkpoints++;
  report.mostSavedBytes = Math.max(report.mostSavedBytes, savedBytes());
}

/** Each writer moves units between random accounts of the two indexes, without pause. */
async function write(pace: Pace, state: { isStopped: boolean }): Promise<void> {
  const [left, right] = NAMES.map((name) => database.index(name));
  const transfer = (): void => {
    const [from, to] = [keys[randomBelow(keys.length, random)], keys[randomBelow(keys.length, random)]];
    left.put(from, (left.get(from) as bigint) - 1n);
    right.put(to, (right.get(to) as bigint) + 1n);
    report.transfers++;
  };
  while (!state.isStopped) {
    if (pace === 'async') {
      await database.transactionAsync(transfer);
      continue;
    }
    if (pace === 'single') for (let count = 0; count < 100; count++) database.transaction(transfer);
    else database.transaction(() => Array.from({ length: 1000 }, transfer));
    await setImmediate();
  }
}

function totalOf(source: Database): bigint {
  return source.transaction(() => {
    let total = 0n;
    for (const name of NAMES) for (const [, value] of source.index(name).range()) total += value as bigint;
    return total;
  });
}

const methods = {
  /** Makes this process the writer, and returns the total that every commit has. */
  create(file: string, count: number, checkpointPages: number | undefined): bigint {
    const logger = { debug: onCheckpoint, info() {}, warn() {}, error() {} };
    database = openDatabase((path = file), { durability: 'relaxed', checkpointPages, logger });
    keys = generateKeys('uniform', Math.ceil(count / NAMES.length));
    // Equal balances would pack into no bytes at all, and every first transfer would split a leaf.
    const values = keys.map(() => BigInt(LEAST_BALANCE + randomBelow(LEAST_BALANCE, random)));
    for (const name of NAMES) database.index(name).bulkLoad({ keys, values });
    return BigInt(NAMES.length) * values.reduce((sum, value) => sum + value);
  },

  attach(file: string): void {
    database = openDatabase((path = file), { readOnly: true });
  },

  async setPace(pace: Pace | undefined): Promise<void> {
    if (writing !== undefined) writing.isStopped = true;
    await writing?.ended;
    if (pace === undefined) return;
    const state = { isStopped: false };
    const writers = Array.from({ length: pace === 'async' ? CLIENTS : 1 }, () => write(pace, state));
    writing = Object.assign(state, { ended: Promise.all(writers) });
  },

  takeReport(): WriterReport {
    const taken = report;
    report = { transfers: 0, checkpoints: 0, mostSavedBytes: 0 };
    return taken;
  },

  /** Returns the seconds that it took, and the total that it found. A check finds none. */
  async read(kind: Read): Promise<{ seconds: number; total: bigint | undefined }> {
    const start = performance.now();
    let total: bigint | undefined;
    if (kind === 'scan') total = totalOf(database);
    else if (kind === 'check') database.check();
    else await database.backup(`${path}.copy`);
    return { seconds: (performance.now() - start) / 1000, total };
  },

  /** The total in the last backup, which is then deleted. */
  totalOfCopy(): bigint {
    const copy = openDatabase(`${path}.copy`, { readOnly: true });
    const total = totalOf(copy);
    copy.close();
    rmSync(`${path}.copy`);
    return total;
  },

  close(): void {
    database.close();
  },
};

export type ReaderMethods = typeof methods;

serve(methods);
