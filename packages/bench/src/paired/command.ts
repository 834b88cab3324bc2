import { mkdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Command } from 'commander';
import { markdownTable } from 'markdown-table';
import { listOf, oneOf, parseCount } from '../arguments.ts';
import { bundleWorker } from '../bundle.ts';
import { describeMachine } from '../figures.ts';
import { keysOption, nameOf } from '../keys/key-set.ts';
import { provideData, readData } from '../peers/data.ts';
import { takesTextKeys, WORKLOAD_NAMES, WORKLOADS, type WorkloadName } from '../peers/workloads.ts';
import { inScratchFolder } from '../scratch-folder.ts';
import { compareBuilds, startService, startWorkload, type Build, type Entrant } from './measure.ts';

type Row = WorkloadName | 'service';
const ROWS: Row[] = [...WORKLOAD_NAMES, 'service'];

interface PairedOptions {
  keys?: string[];
  count: number;
  workloads: Row[];
  launches: number;
  rounds: number;
  folder: string;
  keep?: string;
}

async function buildOf(checkout: string, folder: string): Promise<Build> {
  const bundle = (bench: string): Promise<string> =>
    bundleWorker(
      pathToFileURL(join(checkout, 'packages/bench/src', bench, 'worker.ts')),
      join(folder, bench),
    );
  return { folder, peersScript: await bundle('peers'), serviceScript: await bundle('service') };
}

async function runPaired(checkouts: string[], options: PairedOptions): Promise<void> {
  console.log(
    `${describeMachine()}\nSpeed over that of ${checkouts[0]}. In brackets: its range over the launches.`,
  );
  const table = [['Workload', ...checkouts.slice(1).map((checkout) => basename(resolve(checkout)))]];
  await inScratchFolder(options.folder, async (root) => {
    const builds: Build[] = [];
    for (const checkout of checkouts)
      builds.push(await buildOf(resolve(checkout), join(root, `${builds.length}`)));
    const addRow = async (title: string, start: (build: Build) => Promise<Entrant>): Promise<void> => {
      table.push([title, ...(await compareBuilds(builds, start, options))]);
      console.error(table.at(-1)?.join('  '));
    };
    for (const [position, source] of (options.keys ?? ['clustered']).entries()) {
      const dataFile = provideData(
        source,
        options.count,
        join(options.keep ?? root, `keys-${nameOf(source)}-${options.count}`),
      );
      const keyKind = readData(dataFile).stored.keys.kind;
      for (const { folder } of builds) mkdirSync(join(folder, `${position}`));
      for (const name of options.workloads) {
        if (name === 'service' || (keyKind !== 'uint64' && !takesTextKeys(WORKLOADS[name]))) continue;
        await addRow(`${nameOf(source)}: ${WORKLOADS[name].title}`, (build) =>
          startWorkload(
            WORKLOADS[name],
            build.peersScript,
            join(build.folder, `${position}`),
            dataFile,
            keyKind,
          ),
        );
      }
    }
    if (options.workloads.includes('service'))
      await addRow('Service, 50 writers', (build) => startService(build, options.count));
  });
  console.log(`\n${markdownTable(table)}`);
}

export function pairedCommand(): Command {
  return new Command('paired')
    .description('Time checkouts of this project against the first, on the workloads of peers and service')
    .argument('<checkouts...>', 'folders, each with its dependencies installed')
    .addOption(keysOption())
    .option('--count <keys>', 'how many keys to generate', parseCount, 2_000_000)
    .option('-w, --workloads <list>', 'which to run', listOf(oneOf(ROWS)), ROWS)
    .option('--launches <count>', 'how often each checkout gets a new process', parseCount, 3)
    .option('-r, --rounds <count>', 'timed rounds in each process', parseCount, 15)
    .option('--folder <path>', 'a folder on the disk to measure', tmpdir())
    .option('--keep <path>', 'a folder that keeps the prepared keys for later runs')
    .action(runPaired);
}
