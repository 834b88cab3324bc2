import { accessSync, constants, mkdirSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { Command, Option } from 'commander';
import { listOf, oneOf, parseCount } from '../arguments.ts';
import { describeMachine } from '../figures.ts';
import { distinctKeys, readKeyFile } from '../keys/key-file.ts';
import { generateKeys } from '../keys/key-generators.ts';
import { drawCharts } from './charts.ts';
import { EXPERIMENT_NAMES, INDEX_NAMES } from './experiments.ts';
import { report } from './report.ts';
import { contendersOf, runPlan, type KeySet, type Plan, type Row } from './run.ts';

interface PaperOptions extends Plan {
  keys?: string[];
  count: number;
  ablations?: boolean;
  out?: string;
  charts?: string;
}

const ABLATIONS = EXPERIMENT_NAMES.filter((name) => name !== 'comparison');
/** One to load and one to insert. */
const MIN_KEYS = 2;

function loadKeySet(path: string | undefined, count: number): KeySet {
  const keySet =
    path === undefined
      ? { name: 'clustered', keys: generateKeys('clustered', count) }
      : { name: basename(path).replace(/_uint(32|64)$/, ''), keys: distinctKeys(readKeyFile(path)) };
  if (keySet.keys.length < MIN_KEYS)
    throw new Error(`${keySet.name} has fewer than ${MIN_KEYS} distinct keys.`);
  return keySet;
}

async function runPaper(options: PaperOptions): Promise<void> {
  const { keys: paths, count, ablations, out, charts } = options;
  const plan = ablations ? { ...options, experiments: ABLATIONS } : options;
  if (plan.experiments.every((experiment) => contendersOf(plan, experiment).length === 0)) {
    throw new Error(`None of those indexes takes part in: ${plan.experiments.join(', ')}.`);
  }
  // A wrong path should not come to light after minutes of measuring.
  for (const path of paths ?? []) accessSync(path, constants.R_OK);
  if (out !== undefined) accessSync(dirname(out), constants.W_OK);
  if (charts !== undefined) mkdirSync(charts, { recursive: true });

  console.log(describeMachine());
  const start = performance.now();
  const progress = (message: string): void =>
    console.error(`[${((performance.now() - start) / 1000).toFixed(0)} s] ${message}`);
  const rows: Row[] = [];
  for (const path of paths ?? [undefined]) {
    const measured = await runPlan(plan, loadKeySet(path, count), progress);
    console.log(`\n${report(measured)}`);
    rows.push(...measured);
    if (out !== undefined) writeFileSync(out, `${JSON.stringify(rows, undefined, 2)}\n`);
  }
  if (charts !== undefined)
    for (const [name, svg] of drawCharts(rows)) writeFileSync(join(charts, name), svg);
  progress('done');
}

export function paperCommand(): Command {
  return new Command('paper')
    .description("Rerun the AULID paper's comparison of indexes, or its ablations")
    .option('--keys <files...>', 'SOSD key files, in place of generated keys; duplicates are dropped')
    .addOption(
      new Option('--count <count>', 'keys to generate').argParser(parseCount).default(2e6).conflicts('keys'),
    )
    .option(
      '--experiments <list>',
      `any of ${EXPERIMENT_NAMES.join(', ')}`,
      listOf(oneOf(EXPERIMENT_NAMES)),
      ['comparison'],
    )
    .addOption(new Option('--ablations', 'run every experiment but the comparison').conflicts('experiments'))
    .option('--indexes <list>', 'run only these, such as aulid,btree', listOf(oneOf(INDEX_NAMES)))
    .option('--lookups <count>', 'operations of W1 and W2', parseCount, 20_000)
    .option(
      '--operations <count>',
      'keys loaded before a workload that writes, and its operations',
      parseCount,
      100_000,
    )
    .option('--out <file>', 'write the results as a JSON array of rows')
    .option('--charts <folder>', 'draw the block counts as SVG files')
    .option('--folder <path>', 'where to put the index files, which take up to 300 bytes a key', tmpdir())
    .action(runPaper);
}
