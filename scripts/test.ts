// Runs the tests and ends with a one-line summary. `--all` adds the slowest files and the tests of the package and the
// benchmarks, and `--long` also runs the long variants. `--coverage` runs all, most under c8, and holds each published
// package to its coverage. Other arguments go to ava.
import { stripVTControlCharacters } from 'node:util';
import { execa } from 'execa';
import { bundleOf, bundleTests } from './bundle-tests.ts';
import { reportCoverage } from './coverage.ts';

/** These repeat, over every layout and shape of keys, what other files test on a few. */
const WIDE_SWEEPS = [
  'test/durability/{crashes,damage,fuzz,io-failures,processes}.test.ts',
  'test/index/{key-families,model-formats}.test.ts',
  'packages/aulid/test/tall-trees.test.ts',
  'packages/core/test/space.test.ts',
];

/** A plain run leaves these out, to stay at about three minutes on two cores. */
const SLOW = [
  ...WIDE_SWEEPS,
  'test/docs/{demo,programs}.test.ts',
  'packages/aulid/test/model-tunings.test.ts',
  'packages/cli/test/process.test.ts',
  'packages/level/test/suite.test.ts',
];

/** These repeat the same code many times, which counting makes a third slower. The rest must reach the coverage. */
const UNMEASURED = [
  ...WIDE_SWEEPS,
  'packages/database/test/model-database.test.ts',
  'test/{docs,first-release,second-release}/*.test.ts',
  'packages/pager/test/crashes.test.ts',
];

/** These run npm and the compiler, or test the benchmarks and their rival indexes, which are not published. */
const ONLY_WITH_ALL = ['test/package/package.test.ts', 'packages/{baselines,bench}/test/*.test.ts'];

const BUNDLED = ['--config', 'ava.bundled.config.js'];

const allBut = (patterns: string[]): string[] => ['**/*.test.ts', ...patterns.map((each) => `!${each}`)];
const bundled = (patterns: string[]): string[] => patterns.map(bundleOf);

const args = process.argv.slice(2);
const avaArguments = args.filter((argument) => !['--long', '--all', '--coverage'].includes(argument));
const measuresCoverage = args.includes('--coverage');

/** The commands to run, in order. Chosen files and coverage need the source, and the rest run faster from bundles. */
async function plan(): Promise<string[][]> {
  if (avaArguments.length > 0) return [['ava', ...avaArguments]];
  await bundleTests();
  const fromSource = ['ava', ...ONLY_WITH_ALL];
  if (measuresCoverage) {
    const measured = ['c8', 'ava', ...allBut([...UNMEASURED, ...ONLY_WITH_ALL])];
    return [['ava', ...BUNDLED, ...bundled(UNMEASURED)], fromSource, measured];
  }
  if (args.length === 0) return [['ava', ...BUNDLED, ...bundled(allBut([...ONLY_WITH_ALL, ...SLOW]))]];
  return [['ava', ...BUNDLED, ...bundled(allBut(ONLY_WITH_ALL))], fromSource];
}

const run = execa({
  preferLocal: true,
  reject: false,
  stdout: ['pipe', 'inherit'],
  stderr: 'inherit',
  env: args.includes('--long') ? { AULID_LONG: '1' } : {},
});
const runs = [];
for (const [command, ...rest] of await plan()) runs.push(await run(command, rest));
const isCovered = !measuresCoverage || reportCoverage();
const failed = runs.some((each) => each.failed) || !isCovered;

// After a failure ava's own totals leave out the tests that passed, so its result lines are counted.
const output = stripVTControlCharacters(runs.map(({ stdout }) => stdout).join('\n'));
const count = (line: RegExp): number => output.match(line)?.length ?? 0;
const passes = count(/^ {2}[✔√] /gm);
const skips = count(/^ {2}- \[skip\] /gm);
// A crash, a timeout or too little coverage fails the run without failing a test.
const failures = Math.max(count(/^ {2}[✘×] \[fail\]: /gm), Number(failed));

console.log(`\n${passes} passed, ${failures} failed${skips > 0 ? `, ${skips} skipped` : ''}`);
process.exitCode = Number(failed);
