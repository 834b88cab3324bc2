import { mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { harmonicMean, median } from 'simple-statistics';
import type { KeyKind } from '../keys/key-set.ts';
import { buildStore, jobOf, WARM_UP_EFFORT } from '../peers/contest.ts';
import type { PeerMethods } from '../peers/worker.ts';
import type { Workload } from '../peers/workloads.ts';
import { alternate } from '../rounds.ts';
import type { ServiceMethods } from '../service/worker.ts';
import { WorkerProcess } from '../worker-process.ts';

const ROUND_SECONDS = 0.04;
const SERVICE_ROUND_MILLISECONDS = 200;
const SERVICE_ROUNDS = 20;
const SERVICE_CLIENTS = 50;
const PATIENCE_SECONDS = 4;

/** One checkout's bundled workers, and a folder of its own. */
export interface Build {
  readonly folder: string;
  readonly peersScript: string;
  readonly serviceScript: string;
}

/** A process that is warmed up for one workload. */
export interface Entrant {
  /** Present if the rounds are that many parts of one job, so that one with a checkpoint must count in full. */
  readonly parts: number | undefined;
  /** Returns a rate. */
  round(): Promise<number>;
  stop(): Promise<void>;
}

export async function startWorkload(
  workload: Workload,
  script: string,
  folder: string,
  dataFile: string,
  keyKind: KeyKind,
): Promise<Entrant> {
  const job = jobOf('aulid', workload, {
    folder,
    keptFolder: folder,
    dataFile,
    keyKind,
    roundSeconds: ROUND_SECONDS,
  });
  await buildStore(job, script);
  const worker = new WorkerProcess<PeerMethods>(script, script);
  await worker.call('start', job);
  await worker.call('round', WARM_UP_EFFORT);
  const parts = workload.task.kind === 'insert' ? workload.task.parts : undefined;
  return {
    parts,
    round: () => worker.call('round', 1),
    stop: () => stopAndRemove(worker, job.scratchFolder),
  };
}

export async function startService({ folder, serviceScript }: Build, count: number): Promise<Entrant> {
  const scratch = mkdtempSync(join(folder, 'service-'));
  const worker = new WorkerProcess<ServiceMethods>(serviceScript, serviceScript);
  const round = (): Promise<number> => worker.call('round', SERVICE_CLIENTS, SERVICE_ROUND_MILLISECONDS);
  await worker.call('load', 'aulid-async', count, scratch, '');
  await round();
  return { parts: SERVICE_ROUNDS, round, stop: () => stopAndRemove(worker, scratch) };
}

async function stopAndRemove(worker: { stop(): Promise<void> }, folder: string): Promise<void> {
  await worker.stop();
  rmSync(folder, { recursive: true, force: true });
}

/**
 * The speed of each build after the first, over the first's. A ratio is taken within a round, in which the builds take
 * turns, so that the machine's drift cancels out. Two processes of one build can differ by several percent for as long
 * as they run, which only several launches can show.
 */
export async function compareBuilds(
  builds: readonly Build[],
  start: (build: Build) => Promise<Entrant>,
  { launches, rounds }: { launches: number; rounds: number },
): Promise<string[]> {
  const ratios = builds.slice(1).map((): number[] => []);
  for (let launch = 0; launch < launches; launch++) {
    const entrants: (Entrant & { rates: number[] })[] = [];
    try {
      // All that did start must be stopped, even if another fails to.
      const starts = await Promise.allSettled(builds.map(start));
      for (const each of starts) if (each.status === 'fulfilled') entrants.push({ ...each.value, rates: [] });
      for (const each of starts) if (each.status === 'rejected') throw each.reason;
      const round = async (entrant: (typeof entrants)[number]): Promise<number> => {
        const rate = await entrant.round();
        entrant.rates.push(rate);
        return rate;
      };
      const { parts } = entrants[0];
      await alternate(entrants, parts ?? rounds, round, {
        patienceSeconds: () => (parts ? Infinity : PATIENCE_SECONDS),
      });
    } finally {
      await Promise.all(entrants.map((entrant) => entrant.stop()));
    }
    const [{ rates: first, parts }, ...others] = entrants;
    for (const [at, { rates }] of others.entries()) {
      const byRound = rates.slice(0, first.length).map((rate, round) => rate / first[round]);
      ratios[at].push(parts ? harmonicMean(rates) / harmonicMean(first) : median(byRound));
    }
  }
  const format = (ratio: number): string => ratio.toFixed(2);
  return ratios.map(
    (each) => `${format(median(each))} (${format(Math.min(...each))} to ${format(Math.max(...each))})`,
  );
}
