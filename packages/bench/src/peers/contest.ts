import { existsSync, readdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { KeyKind } from '../keys/key-set.ts';
import { alternate, type Summary } from '../rounds.ts';
import { WorkerProcess } from '../worker-process.ts';
import { isOwn, type ContenderName } from './contenders.ts';
import { PEERS_FOLDER } from './install.ts';
import type { Job, PeerMethods } from './worker.ts';
import { LARGE_CACHE_BYTES, type Workload } from './workloads.ts';

export interface Contest {
  contenders: readonly ContenderName[];
  rounds: number;
  roundSeconds: number;
  patienceSeconds: number;
  keyKind: KeyKind;
  dataFile: string;
  /** Keeps the loaded stores from one workload to the next. */
  folder: string;
  /** Does so for the other projects' stores, which may also be kept from one run to the next. */
  keptFolder: string;
  workerScript: string;
  nodeArguments: readonly string[];
}

export interface Measurement {
  /** Pairs a second. */
  rates: Partial<Record<ContenderName, Summary>>;
  /** The size of each loaded store that the workload started from. */
  bytes: Partial<Record<ContenderName, number>>;
  rounds: number;
}

/** Enough work to get the code compiled. */
export const WARM_UP_EFFORT = 0.2;

export function jobOf(
  contender: ContenderName,
  { task, cacheBytes }: Workload,
  contest: Pick<Contest, 'folder' | 'keptFolder' | 'dataFile' | 'keyKind' | 'roundSeconds'>,
): Job {
  const name = `${contender}-${task.kind === 'get-bytes' ? 'bytes' : 'integers'}`;
  const folder = join(isOwn(contender) ? contest.folder : contest.keptFolder, name);
  return {
    contender,
    task,
    settings: { folder, keyKind: contest.keyKind, cacheBytes, peersFolder: PEERS_FOLDER },
    scratchFolder: join(contest.folder, `${contender}-scratch`),
    dataFile: contest.dataFile,
    roundSeconds: contest.roundSeconds,
  };
}

/** A store gets its name only once it is whole. */
export async function buildStore(job: Job, workerScript: string): Promise<void> {
  if (job.task.kind === 'load' || existsSync(job.settings.folder)) return;
  const folder = `${job.settings.folder}-unfinished`;
  const builder = new WorkerProcess<PeerMethods>(job.contender, workerScript);
  try {
    await builder.call('build', {
      ...job,
      settings: { ...job.settings, folder, cacheBytes: LARGE_CACHE_BYTES },
    });
    renameSync(folder, job.settings.folder);
  } finally {
    await builder.stop();
  }
}

function bytesIn(folder: string): number | undefined {
  if (!existsSync(folder)) return undefined;
  return readdirSync(folder).reduce((sum, name) => sum + statSync(join(folder, name)).size, 0);
}

/** Measures one workload, with a new process for each contender. */
export async function runWorkload(workload: Workload, contest: Contest): Promise<Measurement> {
  const names = (workload.contenders ?? contest.contenders).filter(
    (name) => name !== 'aulid-v1' || contest.keyKind === 'uint64',
  );
  const jobs = names.map((contender) => jobOf(contender, workload, contest));
  const byName = <T>(values: T[]): Record<string, T> =>
    Object.fromEntries(names.map((name, at) => [name, values[at]]));
  for (const job of jobs) await buildStore(job, contest.workerScript);
  const bytes = byName(jobs.map(({ settings }) => bytesIn(settings.folder)));
  const parts = workload.task.kind === 'insert' ? workload.task.parts : undefined;
  const rounds = parts ?? contest.rounds;
  const workers = names.map(
    (name) => new WorkerProcess<PeerMethods>(name, contest.workerScript, contest.nodeArguments),
  );
  try {
    await Promise.all(workers.map((worker, at) => worker.call('start', jobs[at])));
    for (const worker of workers) await worker.call('round', WARM_UP_EFFORT);
    const summaries = await alternate(workers, rounds, (worker) => worker.call('round', 1), {
      patienceSeconds: (worker) =>
        workload.finishers?.includes(names[workers.indexOf(worker)]) ? Infinity : contest.patienceSeconds,
      areParts: parts !== undefined,
    });
    for (const worker of workers) await worker.call('finish');
    return { rates: byName(summaries), bytes, rounds };
  } finally {
    await Promise.all(workers.map((worker) => worker.stop()));
    for (const job of jobs) rmSync(job.scratchFolder, { recursive: true, force: true });
  }
}
