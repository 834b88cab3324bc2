import { mkdirSync } from 'node:fs';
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
import type { ServiceMethods } from './worker.ts';
import { WRITERS, type WriterName } from './writers.ts';

interface ServiceOptions {
  contenders: WriterName[];
  count: number;
  clients: number;
  rounds: number;
  milliseconds: number;
  folder: string;
}

const WARM_UP_MILLISECONDS = 500;
const NAMES = Object.keys(WRITERS) as WriterName[];
const HEADER = [
  'Store',
  'Commits a second',
  "The first's speed over it",
  'Longest stall, ms',
  '99th percentile, ms',
  'Longest wait, ms',
  'Checkpoints',
];

async function measure(options: ServiceOptions, root: string): Promise<string[][]> {
  const { contenders, count, clients, rounds, milliseconds } = options;
  const script = await bundleWorker(new URL('worker.ts', import.meta.url), root);
  const workers = contenders.map((name) => new WorkerProcess<ServiceMethods>(name, script));
  try {
    await Promise.all(
      contenders.map((name, at) => {
        mkdirSync(join(root, name));
        return workers[at].call('load', name, count, join(root, name), PEERS_FOLDER);
      }),
    );
    // A first round, which is not counted, compiles the code and collects the garbage of the load.
    for (const worker of workers) {
      await worker.call('round', clients, Math.min(milliseconds, WARM_UP_MILLISECONDS));
      await worker.call('reset');
    }
    // The rounds are parts of one run, so that those with a checkpoint count in full.
    const summaries = await alternate(
      workers,
      rounds,
      (worker) => worker.call('round', clients, milliseconds),
      {
        areParts: true,
        patienceSeconds: () => Infinity,
      },
    );
    const stalls = await Promise.all(workers.map((worker) => worker.call('close')));
    return contenders.map((name, at) => [
      name,
      formatSummary(summaries[at], rounds),
      formatRatio(summaries[0].rate / summaries[at].rate),
      stalls[at].longestMilliseconds.toFixed(1),
      stalls[at].p99Milliseconds.toFixed(1),
      stalls[at].longestWaitMilliseconds.toFixed(0),
      String(stalls[at].checkpoints ?? ''),
    ]);
  } finally {
    await Promise.all(workers.map((worker) => worker.stop()));
  }
}

async function runService(options: ServiceOptions): Promise<void> {
  const peers = options.contenders.some((name) => name.startsWith('lmdb')) ? `\n${installPeers()}` : '';
  console.log(`${describeMachine()}${peers}
${options.clients} clients on ${formatCount(options.count)} keys. Each writes one random pair, and waits until it is durable.
A stall is the gap between two ticks of a 1 ms timer. A wait is the time that one commit took.`);
  const rows = await inScratchFolder(options.folder, (root) => measure(options, root));
  console.log(`\n${markdownTable([HEADER, ...rows])}`);
}

export function serviceCommand(): Command {
  return new Command('service')
    .description('Measure many concurrent writers of one pair each, and how long they stall the event loop')
    .option('-c, --contenders <list>', 'stores to measure', listOf(oneOf(NAMES)), NAMES)
    .option('--count <count>', 'keys to start with', parseCount, 10e6)
    .option('--clients <count>', 'concurrent writers', parseCount, 50)
    .option('-r, --rounds <count>', 'rounds for each store', parseCount, 10)
    .option('--milliseconds <count>', 'the length of a round', parseCount, 3000)
    .option('--folder <path>', 'a folder on the disk to measure', tmpdir())
    .action(runService);
}
