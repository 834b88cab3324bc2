import { join } from 'node:path';
import type { Hardness } from '../keys/key-generators.ts';
import { alternate, type Summary } from '../rounds.ts';
import { WorkerProcess } from '../worker-process.ts';
import type { Sample } from './pair-stream.ts';
import type { Load, Reads, ScaleMethods, Structure } from './worker.ts';

export interface Experiment {
  hardness: Hardness;
  count: number;
  /** The sizes of pool, in pages, to time direct lookups with. */
  pools: readonly number[];
  /** Those to count reads with. */
  countedPools: readonly number[];
  fileVersion: 1 | 2;
  rounds: number;
  folder: string;
  workerScript: string;
}

export interface Figures extends Load, Reads {
  /** Lookups a second for each of the pools. */
  directRates: Summary[];
  /** The peak of resident memory under lookups and writes. */
  workingBytes: number;
}

export interface Outcome extends Record<Structure, Figures> {
  hardness: Hardness;
  count: number;
}

interface Subject {
  structure: Structure;
  path: string;
  sample: Sample;
  figures: Omit<Figures, 'workingBytes'>;
}

type Worker = WorkerProcess<ScaleMethods>;

const LOOKUPS_PER_ROUND = 500;

/** A process for each step, so that its peak of memory is that step's. */
async function inNewProcess<T>(
  name: string,
  script: string,
  action: (worker: Worker) => Promise<T>,
): Promise<T> {
  const worker: Worker = new WorkerProcess(name, script);
  try {
    return await action(worker);
  } finally {
    await worker.stop();
  }
}

function loadAndCount(
  structure: Structure,
  { hardness, count, countedPools, fileVersion, folder, workerScript }: Experiment,
): Promise<Subject> {
  const path = join(folder, structure);
  return inNewProcess(structure, workerScript, async (worker) => {
    const { sample, ...load } = await worker.call('load', path, { structure, fileVersion }, hardness, count);
    const reads = await worker.call('countReads', path, sample, countedPools);
    return { structure, path, sample, figures: { ...load, ...reads, directRates: [] } };
  });
}

async function timeDirect(subjects: Subject[], poolPages: number, experiment: Experiment): Promise<void> {
  const workers = subjects.map(
    ({ structure }): Worker => new WorkerProcess(structure, experiment.workerScript),
  );
  try {
    const native = await Promise.all(
      subjects.map(({ path, sample }, at) => workers[at].call('openDirect', path, sample, poolPages)),
    );
    if (native.includes(false)) console.error('There is no O_DIRECT here: direct lookups may hit a cache.');
    const rates = await alternate(workers, experiment.rounds, (worker) =>
      worker.call('timeDirect', LOOKUPS_PER_ROUND),
    );
    subjects.forEach(({ figures }, at) => figures.directRates.push(rates[at]));
    for (const worker of workers) await worker.call('closeDirect');
  } finally {
    await Promise.all(workers.map((worker) => worker.stop()));
  }
}

async function withWorkingMemory(
  { structure, path, sample, figures }: Subject,
  script: string,
): Promise<Figures> {
  const workingBytes = await inNewProcess(structure, script, (worker) =>
    worker.call('readAndWrite', path, sample),
  );
  return { ...figures, workingBytes };
}

/** Loads one set of keys into both structures, and measures them side by side. */
export async function measure(experiment: Experiment): Promise<Outcome> {
  const { hardness, count, pools, workerScript } = experiment;
  const aulid = await loadAndCount('aulid', experiment);
  const btree = await loadAndCount('btree', experiment);
  for (const poolPages of pools) await timeDirect([aulid, btree], poolPages, experiment);
  return {
    hardness,
    count,
    aulid: await withWorkingMemory(aulid, workerScript),
    btree: await withWorkingMemory(btree, workerScript),
  };
}
