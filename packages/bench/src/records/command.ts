import { statSync } from 'node:fs';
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
import { STORES, type StoreName } from './stores.ts';
import type { RecordMethods } from './worker.ts';
import { WORKLOADS, type WorkloadName } from './workloads.ts';

interface RecordOptions {
  contenders: StoreName[];
  count: number;
  addIndex?: number[];
  rounds: number;
  milliseconds: number;
  folder: string;
}

type Worker = WorkerProcess<RecordMethods>;

const NAMES = Object.keys(STORES) as StoreName[];
const inMebibytes = (bytes: number): string => (bytes / 2 ** 20).toFixed(0);

/** Runs `action` with a process for each contender, on the stores in `folder`. */
async function withWorkers<T>(
  contenders: StoreName[],
  script: string,
  folder: string,
  action: (workers: Worker[]) => Promise<T>,
): Promise<T> {
  const workers = contenders.map((name) => new WorkerProcess<RecordMethods>(name, script));
  try {
    await Promise.all(
      contenders.map((name, at) => workers[at].call('open', name, join(folder, name), PEERS_FOLDER)),
    );
    const result = await action(workers);
    await Promise.all(workers.map((worker) => worker.call('close')));
    return result;
  } finally {
    await Promise.all(workers.map((worker) => worker.stop()));
  }
}

/** The stores are loaded by other processes than those that `action` gets, whose memory thus starts low. */
function withLoaded<T>(
  { contenders, folder: parent }: RecordOptions,
  count: number,
  action: (workers: Worker[], fileBytes: number[]) => Promise<T>,
): Promise<T> {
  return inScratchFolder(parent, async (folder) => {
    const script = await bundleWorker(new URL('worker.ts', import.meta.url), folder);
    await withWorkers(contenders, script, folder, (workers) =>
      Promise.all(workers.map((worker) => worker.call('load', count))),
    );
    const fileBytes = contenders.map((name) => statSync(join(folder, name)).size);
    return withWorkers(contenders, script, folder, (workers) => action(workers, fileBytes));
  });
}

function measureWorkloads(options: RecordOptions): Promise<string[][]> {
  const { contenders, count, rounds, milliseconds } = options;
  return withLoaded(options, count, async (workers, fileBytes) => {
    const rows = [['Operations a second', ...contenders, ...contenders.slice(1).map(() => 'Relative speed')]];
    for (const workload of Object.keys(WORKLOADS) as WorkloadName[]) {
      const round = (worker: Worker): Promise<number> => worker.call('round', workload, count, milliseconds);
      for (const worker of workers) await round(worker);
      // A round with a checkpoint counts in full.
      const summaries = await alternate(workers, rounds, round, { areParts: workload.includes('commit') });
      const ratios = summaries.slice(1).map(({ rate }) => formatRatio(summaries[0].rate / rate));
      rows.push([workload, ...summaries.map((summary) => formatSummary(summary, rounds)), ...ratios]);
    }
    return [...rows, ['Loaded file, MiB', ...fileBytes.map(inMebibytes)]];
  });
}

async function measureAddingIndex(options: RecordOptions, counts: number[]): Promise<string[][]> {
  const rows = [
    ['Records', ...options.contenders.flatMap((name) => [`${name}, seconds`, 'Peak memory, MiB'])],
  ];
  for (const count of counts) {
    const row = [formatCount(count)];
    await withLoaded(options, count, async (workers) => {
      for (const worker of workers) {
        const { seconds, peakBytes } = await worker.call('addIndex');
        row.push(seconds.toFixed(1), inMebibytes(peakBytes));
      }
    });
    rows.push(row);
  }
  return rows;
}

async function runRecords(options: RecordOptions): Promise<void> {
  const { contenders, count, addIndex } = options;
  const peers = contenders.includes('better-sqlite3') ? `\n${installPeers()}` : '';
  const job = addIndex ? 'Adding a third index to' : formatCount(count);
  console.log(`${describeMachine()}${peers}\n${job} records of seven fields, with two secondary indexes.`);
  const rows = await (addIndex ? measureAddingIndex(options, addIndex) : measureWorkloads(options));
  console.log(`\n${markdownTable(rows)}`);
}

export function recordsCommand(): Command {
  return new Command('records')
    .description('Measure a collection beside a better-sqlite3 table with the same columns and indexes')
    .option('-c, --contenders <list>', 'stores to measure', listOf(oneOf(NAMES)), NAMES)
    .option('--count <count>', 'records to start with', parseCount, 1e6)
    .option(
      '--add-index <counts>',
      'measure adding an index instead, such as to 1M,10M records',
      listOf(parseCount),
    )
    .option('-r, --rounds <count>', 'rounds of each workload, after one to warm up', parseCount, 5)
    .option('--milliseconds <count>', 'the length of a round', parseCount, 500)
    .option('--folder <path>', 'a folder on the disk to measure', tmpdir())
    .action(runRecords);
}
