import { writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { resolve } from 'node:path';
import { Command } from 'commander';
import { listOf, oneOf, parseCount } from '../arguments.ts';
import { bundleWorker } from '../bundle.ts';
import { describeMachine, formatCount } from '../figures.ts';
import { HARDNESSES, type Hardness } from '../keys/key-generators.ts';
import { isGenerated, keysOption, nameOf } from '../keys/key-set.ts';
import { inScratchFolder } from '../scratch-folder.ts';
import { CONTENDER_NAMES, defaultContenders, PEERS, type ContenderName } from './contenders.ts';
import { runWorkload, type Contest } from './contest.ts';
import { provideData, readData } from './data.ts';
import { installPeers } from './install.ts';
import { ratioChart, resultTable, type Result } from './report.ts';
import { syncRate } from './sync-rate.ts';
import { takesTextKeys, WORKLOAD_NAMES, WORKLOADS, type WorkloadName } from './workloads.ts';

interface PeersOptions {
  keys?: string[];
  hardness: Hardness;
  count: number;
  workloads: WorkloadName[];
  contenders: ContenderName[];
  rounds: number;
  milliseconds: number;
  patience: number;
  folder: string;
  keep?: string;
  chart?: string;
  profile?: string;
}

async function runKeySet(
  source: string,
  options: PeersOptions,
  folder: string,
  workerScript: string,
): Promise<Result[]> {
  const keptName = isGenerated(source) ? `${source}-${options.count}` : nameOf(source);
  const keptFolder = options.keep === undefined ? folder : resolve(options.keep, keptName);
  const dataFile = provideData(source, options.count, keptFolder);
  const { keys, rows } = readData(dataFile).stored;
  const contest: Contest = {
    ...options,
    roundSeconds: options.milliseconds / 1000,
    patienceSeconds: options.patience,
    keyKind: keys.kind,
    dataFile,
    folder,
    keptFolder,
    workerScript,
    nodeArguments: options.profile ? ['--cpu-prof', `--cpu-prof-dir=${resolve(options.profile)}`] : [],
  };
  const results: Result[] = [];
  let footnote = '';
  for (const name of options.workloads) {
    const workload = WORKLOADS[name];
    if (keys.kind !== 'uint64' && !takesTextKeys(workload)) continue;
    const measurement = await runWorkload(workload, contest);
    results.push({ workload, ...measurement });
    const rates = Object.entries(measurement.rates).map(
      ([contender, { rate }]) => `${contender} ${formatCount(rate)}`,
    );
    console.error(`${name}: ${rates.join(', ')}`);
    if (name === 'commits')
      footnote = `\n\nA bare write and sync: ${formatCount(syncRate(folder))} a second.`;
  }
  const table = resultTable(results, options.contenders, keys.kind);
  console.log(`\n${nameOf(source)}: ${rows.length.toLocaleString('en')} keys\n\n${table}${footnote}`);
  return results;
}

async function runPeers(options: PeersOptions): Promise<void> {
  console.log(describeMachine());
  if (PEERS.some((name) => options.contenders.includes(name))) console.log(installPeers());
  await inScratchFolder(options.folder, async (root) => {
    const workerScript = await bundleWorker(new URL('worker.ts', import.meta.url), root);
    const finished = [];
    for (const source of options.keys ?? [options.hardness]) {
      const results = await inScratchFolder(root, (folder) =>
        runKeySet(source, options, folder, workerScript),
      );
      finished.push({ name: nameOf(source), results });
    }
    if (options.chart !== undefined) writeFileSync(options.chart, ratioChart(finished));
  });
}

export function peersCommand(): Command {
  return new Command('peers')
    .description('Time AULID beside lmdb, SQLite and LevelDB')
    .addOption(keysOption())
    .option('--hardness <name>', 'the keys to generate without --keys', oneOf(HARDNESSES), 'clustered')
    .option('--count <keys>', 'how many keys to generate', parseCount, 2_000_000)
    .option('-w, --workloads <list>', 'which to run', listOf(oneOf(WORKLOAD_NAMES)), WORKLOAD_NAMES)
    .option(
      '-c, --contenders <list>',
      `some of: ${CONTENDER_NAMES.join(', ')}`,
      listOf(oneOf<ContenderName>(CONTENDER_NAMES)),
      defaultContenders(),
    )
    .option('-r, --rounds <count>', 'timed rounds of each workload', parseCount, 21)
    .option('--milliseconds <count>', 'the least length of a round of reads or loads', parseCount, 40)
    .option(
      '--patience <seconds>',
      'a store starts no new round of a workload after this long',
      parseCount,
      4,
    )
    .option('--folder <path>', 'a folder on the disk to measure', tmpdir())
    .option('--keep <folder>', "keep the keys and the peers' loaded stores there, by name, for later runs")
    .option('--chart <file>', 'draw the ratios as SVG')
    .option('--profile <folder>', 'write a CPU profile of each timed process')
    .action(runPeers);
}
