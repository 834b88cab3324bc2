import { statfsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { Command } from 'commander';
import { fileVersionOption, listOf, oneOf, parseCount } from '../arguments.ts';
import { bundleWorker } from '../bundle.ts';
import { describeMachine, formatCount } from '../figures.ts';
import { HARDNESSES, type Hardness } from '../keys/key-generators.ts';
import { inScratchFolder } from '../scratch-folder.ts';
import { measure, type Outcome } from './measure.ts';
import { scaleTables } from './report.ts';

interface ScaleOptions {
  sizes: number[];
  hardnesses: Hardness[];
  pools: number[];
  countedPools: number[];
  fileVersion: 1 | 2;
  rounds: number;
  folder: string;
}

/** For the files of both structures, in version 1, which is the larger. */
const DISK_BYTES_PER_KEY = 37;

const LEGEND = `Each cell is AULID / B+-tree. AULID's targets at 200M keys: at most 2.02 blocks a lookup with no pool,
and 1.05 with 8 MiB; a file within 3% of the B+-tree's; a load within 256 MiB.`;

function parsePools(text: string): number[] {
  return text === 'none' ? [] : listOf((pages) => (pages === '0' ? 0 : parseCount(pages)))(text);
}

function assertRoom({ sizes, folder }: ScaleOptions): void {
  const { bavail, bsize } = statfsSync(folder);
  const needed = DISK_BYTES_PER_KEY * Math.max(...sizes);
  if (needed > bavail * bsize)
    throw new Error(`${folder} needs ${Math.ceil(needed / 1e9)} GB free for this run.`);
}

async function runScale(options: ScaleOptions): Promise<void> {
  assertRoom(options);
  console.log(`${describeMachine()}\n${LEGEND}`);
  await inScratchFolder(options.folder, async (root) => {
    const workerScript = await bundleWorker(new URL('worker.ts', import.meta.url), root);
    for (const count of options.sizes) {
      const outcomes: Outcome[] = [];
      for (const hardness of options.hardnesses) {
        console.error(`Measuring ${formatCount(count)} ${hardness} keys`);
        outcomes.push(
          await inScratchFolder(root, (folder) =>
            measure({ ...options, hardness, count, folder, workerScript }),
          ),
        );
      }
      console.log(`\n${scaleTables(outcomes, options)}`);
    }
  });
}

export function scaleCommand(): Command {
  return new Command('scale')
    .description('Measure AULID beside its B+-tree on streams of up to hundreds of millions of keys')
    .option('--sizes <list>', 'numbers of keys', listOf(parseCount), [2e6, 20e6, 200e6])
    .option('--hardnesses <list>', 'kinds of keys', listOf(oneOf(HARDNESSES)), HARDNESSES)
    .option(
      '--pools <list>',
      "pages of pool to time direct lookups with, or 'none'",
      parsePools,
      [0, 16, 16_384],
    )
    .option(
      '--counted-pools <list>',
      "pages of pool to count reads with, or 'none'",
      parsePools,
      [2048, 1024],
    )
    .addOption(fileVersionOption())
    .option('-r, --rounds <count>', 'timed rounds of direct lookups', parseCount, 21)
    .option('--folder <path>', 'a folder on the disk to measure', tmpdir())
    .action(runScale);
}
