import { mkdirSync, rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { pairsFrom } from '../keys/pair-set.ts';
import { serve } from '../worker-process.ts';
import type { ContenderName } from './contenders.ts';
import { bytesOf, keysWithBytes, readData } from './data.ts';
import { getBytesTrial, getTrial, scanTrial } from './read-trials.ts';
import type { Contender, StoreSettings } from './store.ts';
import { aulidContender } from './stores/aulid.ts';
import { level } from './stores/level.ts';
import { lmdb } from './stores/lmdb.ts';
import { betterSqlite, nodeSqlite, wasmSqlite } from './stores/sqlite-drivers.ts';
import { sqliteContender } from './stores/sqlite.ts';
import type { Setup, Trial } from './trial.ts';
import type { Task } from './workloads.ts';
import { insertTrial, loadTrial } from './write-trials.ts';

export interface Job extends Pick<Setup, 'scratchFolder' | 'roundSeconds'> {
  contender: ContenderName;
  settings: StoreSettings;
  dataFile: string;
  task: Task;
}

const CONTENDERS: Record<ContenderName, Contender> = {
  aulid: aulidContender({}),
  'aulid-get': aulidContender({ loopsOverGet: true }),
  'aulid-mapped': aulidContender({ isMapped: true }),
  'aulid-v1': aulidContender({ fileVersion: 1 }),
  btree: aulidContender({ structure: 'btree' }),
  lmdb,
  sqlite: sqliteContender(betterSqlite),
  'sqlite-wasm': sqliteContender(wasmSqlite),
  'node-sqlite': sqliteContender(nodeSqlite),
  level,
};

function startTrial(setup: Setup, task: Task): Trial | Promise<Trial> {
  switch (task.kind) {
    case 'get':
      return getTrial(setup, task);
    case 'get-bytes':
      return getBytesTrial(setup);
    case 'scan':
      return scanTrial(setup, task);
    case 'load':
      return loadTrial(setup);
    case 'insert':
      return insertTrial(setup, task);
  }
}

/** Waits, for ten seconds at most, until no thread works on: a compaction must not slow the next contender. */
async function settle(): Promise<void> {
  const pauseMilliseconds = 10;
  for (let pauses = 0; pauses < 1000; pauses++) {
    const before = process.cpuUsage();
    await sleep(pauseMilliseconds);
    const { user, system } = process.cpuUsage(before);
    if ((user + system) / 1000 < pauseMilliseconds / 10) return;
  }
}

let trial: Trial;

const methods = {
  /** Makes the loaded store that the job's task starts from. */
  async build({ contender, settings, dataFile, task }: Job): Promise<void> {
    const { stored } = readData(dataFile);
    rmSync(settings.folder, { recursive: true, force: true });
    mkdirSync(settings.folder);
    if (task.kind === 'get-bytes') {
      const store = await CONTENDERS[contender].bytes(settings);
      await store.load(keysWithBytes(stored.keys), bytesOf);
      await settle();
      await store.close();
    } else {
      const store = await CONTENDERS[contender].integers(settings);
      await store.load(pairsFrom(stored));
      await settle();
      await store.close();
    }
  },

  async start(job: Job): Promise<void> {
    const setup = { ...job, contender: CONTENDERS[job.contender], data: readData(job.dataFile) };
    trial = await startTrial(setup, job.task);
  },

  async round(effort: number): Promise<number> {
    const rate = await trial.round(effort);
    await settle();
    return rate;
  },

  async finish(): Promise<void> {
    await trial.close();
  },
};

export type PeerMethods = typeof methods;

serve(methods);
