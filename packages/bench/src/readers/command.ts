import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command } from 'commander';
import { markdownTable } from 'markdown-table';
import { listOf, oneOf, parseCount } from '../arguments.ts';
import { bundleWorker } from '../bundle.ts';
import { describeMachine, formatCount } from '../figures.ts';
import { inScratchFolder } from '../scratch-folder.ts';
import { WorkerProcess } from '../worker-process.ts';
import type { Pace, Read, ReaderMethods } from './worker.ts';

interface ReadersOptions {
  writers: Pace[];
  count: number;
  rounds: number;
  checkpointPages?: number;
  folder: string;
}

type Worker = WorkerProcess<ReaderMethods>;

const PACES: Record<Pace, string> = {
  single: 'One transfer a commit',
  batches: '1,000 transfers a commit',
  async: '50 clients, transactionAsync',
};

const READS: [title: string, kind: Read, byWriter: boolean][] = [
  ['Scan', 'scan', false],
  ['Check', 'check', false],
  ['Backup', 'backup', false],
  ['Backup by the writer', 'backup', true],
];

const HEADER = [
  'Writer',
  'Read',
  'Right',
  'Seconds each',
  'Transfers a second',
  'Checkpoints',
  'Most saved, MB',
];

/** A read that throws ends the benchmark. */
async function measureRead(
  [title, kind, byWriter]: (typeof READS)[number],
  { writer, reader, expected }: { writer: Worker; reader: Worker; expected: bigint },
  rounds: number,
): Promise<string[]> {
  const sum = { right: 0, seconds: 0, transfers: 0, checkpoints: 0, saved: 0 };
  for (let round = 0; round < rounds; round++) {
    await writer.call('takeReport');
    const { seconds, total } = await (byWriter ? writer : reader).call('read', kind);
    const { transfers, checkpoints, mostSavedBytes } = await writer.call('takeReport');
    const found = kind === 'backup' ? await reader.call('totalOfCopy') : total;
    if (kind === 'check' || found === expected) sum.right++;
    sum.seconds += seconds;
    sum.transfers += transfers;
    sum.checkpoints += checkpoints;
    sum.saved = Math.max(sum.saved, mostSavedBytes);
  }
  return [
    title,
    `${sum.right} of ${rounds}`,
    (sum.seconds / rounds).toFixed(1),
    formatCount(sum.transfers / sum.seconds),
    String(sum.checkpoints),
    (sum.saved / 1e6).toFixed(0),
  ];
}

async function measure(options: ReadersOptions, root: string): Promise<string[][]> {
  const script = await bundleWorker(new URL('worker.ts', import.meta.url), root);
  const [writer, reader] = ['writer', 'reader'].map((name) => new WorkerProcess<ReaderMethods>(name, script));
  try {
    const path = join(root, 'accounts.aulid');
    const expected = await writer.call('create', path, options.count, options.checkpointPages);
    await reader.call('attach', path);
    const rows: string[][] = [];
    for (const pace of options.writers) {
      await writer.call('setPace', pace);
      for (const read of READS) {
        rows.push([PACES[pace], ...(await measureRead(read, { writer, reader, expected }, options.rounds))]);
      }
    }
    await writer.call('setPace', undefined);
    await Promise.all([writer.call('close'), reader.call('close')]);
    return rows;
  } finally {
    await Promise.all([writer.stop(), reader.stop()]);
  }
}

async function runReaders(options: ReadersOptions): Promise<void> {
  console.log(`${describeMachine()}
${formatCount(options.count)} pairs in two indexes. A writer in another process moves units between them without pause, under 'relaxed'.
A scan or a backup is right if its total is that of every commit.`);
  const rows = await inScratchFolder(options.folder, (root) => measure(options, root));
  console.log(`\n${markdownTable([HEADER, ...rows])}`);
}

export function readersCommand(): Command {
  const paces = Object.keys(PACES) as Pace[];
  return new Command('readers')
    .description('Measure full scans, checks and backups beside a writer at full speed')
    .option('-w, --writers <list>', 'ways to write', listOf(oneOf(paces)), paces)
    .option('--count <count>', 'pairs in both indexes together', parseCount, 10e6)
    .option('-r, --rounds <count>', 'how often to run each read', parseCount, 3)
    .option('--checkpoint-pages <count>', "the writer's checkpointPages, if not the default", parseCount)
    .option('--folder <path>', 'a folder on the disk to measure', tmpdir())
    .action(runReaders);
}
