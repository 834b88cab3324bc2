import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command } from 'commander';
import { markdownTable } from 'markdown-table';
import { median } from 'simple-statistics';
import { parseCount } from '../arguments.ts';
import { bundleWorker } from '../bundle.ts';
import { describeMachine, formatCount } from '../figures.ts';
import { alternate } from '../rounds.ts';
import { inScratchFolder } from '../scratch-folder.ts';
import { WorkerProcess } from '../worker-process.ts';
import type { PreloadMethods, Way } from './worker.ts';

interface PreloadOptions {
  keys: string;
  count: number;
  batch: number;
  rounds: number;
  folder: string;
}

const TITLES: Record<Way, string> = { get: 'A loop of `get`', preload: '`preload` and `getMany`' };
const WARM_UP_ROUNDS = 10;

async function measure({ keys, count, batch, rounds }: PreloadOptions, root: string): Promise<string[][]> {
  const script = await bundleWorker(new URL('worker.ts', import.meta.url), root);
  const worker = new WorkerProcess<PreloadMethods>('preload', script);
  const ways = Object.keys(TITLES) as Way[];
  const stalls: Record<Way, number[]> = { get: [], preload: [] };
  const round = async (way: Way): Promise<number> => {
    const { rate, longestStall } = await worker.call('round', way, batch);
    stalls[way].push(longestStall);
    return rate;
  };
  try {
    await worker.call('load', join(root, 'index'), keys, count);
    await alternate(ways, WARM_UP_ROUNDS, round);
    for (const way of ways) stalls[way] = [];
    const rates = await alternate(ways, rounds, round);
    return ways.map((way, at) => [
      TITLES[way],
      formatCount(rates[at].rate),
      `${(rates[at].rate / rates[0].rate).toFixed(2)}x`,
      median(stalls[way]).toFixed(1),
      Math.max(...stalls[way]).toFixed(1),
    ]);
  } finally {
    await worker.stop();
  }
}

async function runPreload(options: PreloadOptions): Promise<void> {
  console.log(
    `${describeMachine()}\n${formatCount(options.batch)} random keys a round, with an empty pool and O_DIRECT.`,
  );
  const rows = await inScratchFolder(options.folder, (root) => measure(options, root));
  const header = ['', 'Keys a second', 'Speed', "A round's longest stall, ms: median", 'Worst'];
  console.log(`\n${markdownTable([header, ...rows])}`);
}

export function preloadCommand(): Command {
  return new Command('preload')
    .description('Time preload and getMany beside a loop of get, on a cold disk')
    .option('--keys <source>', 'a file of 64-bit keys, or a hardness', 'clustered')
    .option('--count <keys>', 'how many keys to generate', parseCount, 10e6)
    .option('--batch <keys>', 'keys in a round', parseCount, 1000)
    .option('-r, --rounds <count>', 'timed rounds', parseCount, 31)
    .option('--folder <path>', 'a folder on the disk to measure', tmpdir())
    .action(runPreload);
}
