import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command } from 'commander';
import { markdownTable } from 'markdown-table';
import { listOf, oneOf, parseCount } from '../arguments.ts';
import { bundleWorker } from '../bundle.ts';
import { describeMachine, formatCount, formatRatio } from '../figures.ts';
import { HARDNESSES, type Hardness } from '../keys/key-generators.ts';
import { keysOption, loadKeySet, nameOf, type KeySet } from '../keys/key-set.ts';
import { alternate } from '../rounds.ts';
import { inScratchFolder } from '../scratch-folder.ts';
import { WorkerProcess } from '../worker-process.ts';
import type { Cost, OneReadMethods, Order, Shape, Workload } from './worker.ts';

type Measure = Order | Workload;
type Worker = WorkerProcess<OneReadMethods>;

interface OneReadOptions {
  keys: string[];
  count: number;
  measures: Measure[];
  rounds: number;
  folder: string;
}

const ORDERS: readonly Order[] = ['loaded', 'random', 'ascending', 'descending'];
const WORKLOADS: readonly Workload[] = ['direct', 'get', 'load', 'transaction', 'batches'];
/** More generated keys than this are streamed into a load, and not grown or timed warm. */
const MAX_HELD_KEYS = 20e6;
const PAGE_SIZE = 4096;

const LEGEND = `An order gives the reads of a lookup with no pool, and the models' bytes for each leaf. "direct" is the speed of
lookups with direct I/O and no pool, over a B+-tree whose pool is as large as the models and the table of roots.
The other speeds are over the default tuning.`;

/** The cells of one key set's row, by heading. */
async function measureSet(
  source: string,
  options: OneReadOptions,
  script: string,
): Promise<Map<string, string>> {
  const { count, measures, rounds } = options;
  const isStreamed = count > MAX_HELD_KEYS && HARDNESSES.includes(source as Hardness);
  const keys = isStreamed ? undefined : loadKeySet(source, count);
  const cells = new Map([['Keys', nameOf(source)]]);
  const load = (worker: Worker): Promise<Cost> =>
    isStreamed ? worker.call('stream', source as Hardness, count) : worker.call('fill', 'loaded');
  const speedOver = async (other: Worker, own: Worker, workload: Workload): Promise<void> => {
    const [ours, theirs] = await alternate([own, other], rounds, (worker) => worker.call('time', workload));
    cells.set(workload, formatRatio(ours.rate / theirs.rate));
  };

  await withWorker({ tuning: 'one-read' }, keys, options, script, async (own) => {
    for (const order of ORDERS.slice(1).filter((each) => !isStreamed && measures.includes(each)))
      cells.set(order, describeCost(await own.call('fill', order)));
    const cost = await load(own);
    const memoryBytes = cost.modelBytes + cost.tableBytes;
    cells.set('loaded', describeCost(cost)).set('Leaves', formatCount(cost.leaves));
    cells.set('All memory, KiB', (memoryBytes / 1024).toFixed(0));
    cells.set('Router pages, bytes a leaf', (cost.routerBytes / cost.leaves).toFixed(1));

    if (measures.includes('direct')) {
      await withWorker({ structure: 'btree' }, keys, options, script, async (btree) => {
        await load(btree);
        await btree.call('reopen', Math.ceil(memoryBytes / PAGE_SIZE));
        if (!(await own.call('reopen', 0)))
          console.error('There is no O_DIRECT here: lookups may hit a cache.');
        await speedOver(btree, own, 'direct');
      });
    }
    const warm = WORKLOADS.slice(1).filter((each) => !isStreamed && measures.includes(each));
    if (warm.length === 0) return;
    await withWorker({}, keys, options, script, async (usual) => {
      await load(usual);
      for (const worker of [own, usual]) await worker.call('reopen');
      for (const workload of warm) await speedOver(usual, own, workload);
    });
  });
  return cells;
}

function describeCost({ reads, modelBytes, leaves }: Cost): string {
  return `${reads.toFixed(3)}, ${(modelBytes / leaves).toFixed(2)}`;
}

/** Each index has a process and a file of its own. */
function withWorker(
  shape: Shape,
  keys: KeySet | undefined,
  { folder }: OneReadOptions,
  script: string,
  use: (worker: Worker) => Promise<void>,
): Promise<void> {
  return inScratchFolder(folder, async (scratch) => {
    const worker: Worker = new WorkerProcess(JSON.stringify(shape), script);
    try {
      await worker.call('start', join(scratch, 'index'), shape, keys);
      await use(worker);
    } finally {
      await worker.stop();
    }
  });
}

async function runOneRead(options: OneReadOptions): Promise<void> {
  console.log(`${describeMachine()}\n${LEGEND}\n`);
  await inScratchFolder(options.folder, async (folder) => {
    const script = await bundleWorker(new URL('worker.ts', import.meta.url), folder);
    const rows: Map<string, string>[] = [];
    for (const source of options.keys) {
      rows.push(await measureSet(source, options, script));
      console.error([...rows[rows.length - 1]].map((cell) => cell.join(' ')).join('; '));
    }
    const headings = [...new Set(['Keys', 'Leaves', 'loaded', ...rows.flatMap((row) => [...row.keys()])])];
    console.log(
      markdownTable([headings, ...rows.map((row) => headings.map((each) => row.get(each) ?? '-'))]),
    );
  });
}

export function oneReadCommand(): Command {
  const measures = [...ORDERS, ...WORKLOADS];
  return new Command('one-read')
    .description("Measure the reads, the memory and the speed of tuning: 'one-read'")
    .addOption(keysOption().default(HARDNESSES))
    .option('--count <count>', 'keys to generate; above 20M they are only loaded and read', parseCount, 2e6)
    .option('-m, --measures <list>', `any of ${measures.join(', ')}`, listOf(oneOf(measures)), measures)
    .option('-r, --rounds <count>', 'timed rounds', parseCount, 9)
    .option('--folder <path>', 'a folder on the disk to measure', tmpdir())
    .action(runOneRead);
}
