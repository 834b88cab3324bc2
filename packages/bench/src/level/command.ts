import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command } from 'commander';
import { markdownTable } from 'markdown-table';
import { listOf, oneOf, parseCount } from '../arguments.ts';
import { bundleWorker } from '../bundle.ts';
import { describeMachine, formatCount, formatRatio, formatSummary } from '../figures.ts';
import { installPeers, PEERS_FOLDER } from '../peers/install.ts';
import { alternate } from '../rounds.ts';
import { inScratchFolder } from '../scratch-folder.ts';
import { WorkerProcess } from '../worker-process.ts';
import type { LevelMethods, LevelName } from './worker.ts';
import { WORKLOADS, type WorkloadName } from './workloads.ts';

interface LevelOptions {
  contenders: LevelName[];
  count: number;
  rounds: number;
  milliseconds: number;
  folder: string;
}

const NAMES: LevelName[] = ['aulid', 'classic-level'];

async function measure(
  { contenders, count, rounds, milliseconds }: LevelOptions,
  root: string,
): Promise<string[][]> {
  const script = await bundleWorker(new URL('worker.ts', import.meta.url), root);
  const workers = contenders.map((name) => new WorkerProcess<LevelMethods>(name, script));
  try {
    await Promise.all(
      contenders.map((name, at) => workers[at].call('load', name, count, join(root, name), PEERS_FOLDER)),
    );
    const rows = [];
    for (const workload of Object.keys(WORKLOADS) as WorkloadName[]) {
      const round = (worker: (typeof workers)[number]): Promise<number> =>
        worker.call('round', workload, milliseconds);
      for (const worker of workers) await round(worker);
      // A round with a checkpoint or a compaction counts in full.
      const summaries = await alternate(workers, rounds, round, { areParts: /put|batch/.test(workload) });
      const ratios = summaries.slice(1).map(({ rate }) => formatRatio(summaries[0].rate / rate));
      rows.push([workload, ...summaries.map((summary) => formatSummary(summary, rounds)), ...ratios]);
    }
    await Promise.all(workers.map((worker) => worker.call('close')));
    return rows;
  } finally {
    await Promise.all(workers.map((worker) => worker.stop()));
  }
}

async function runLevel(options: LevelOptions): Promise<void> {
  const { contenders, count } = options;
  const peers = contenders.includes('classic-level') ? `\n${installPeers()}` : '';
  console.log(`${describeMachine()}${peers}
Entries a second through the Level API, on ${formatCount(count)} entries with 16-character keys and 100-character values.`);
  const rows = await inScratchFolder(options.folder, (root) => measure(options, root));
  const header = ['Workload', ...contenders, ...contenders.slice(1).map(() => 'Relative speed')];
  console.log(`\n${markdownTable([header, ...rows])}`);
}

export function levelCommand(): Command {
  return new Command('level')
    .description('Measure AulidLevel beside classic-level, through the Level API')
    .option('-c, --contenders <list>', 'databases to measure', listOf(oneOf(NAMES)), NAMES)
    .option('--count <count>', 'entries to start with', parseCount, 300e3)
    .option('-r, --rounds <count>', 'rounds of each workload, after one to warm up', parseCount, 5)
    .option('--milliseconds <count>', 'the length of a round', parseCount, 200)
    .option('--folder <path>', 'a folder on the disk to measure', tmpdir())
    .action(runLevel);
}
