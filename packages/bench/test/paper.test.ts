import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import test from 'ava';
import { writeKeyFile } from '../src/keys/key-file.ts';
import { generateKeys } from '../src/keys/key-generators.ts';
import { CONTENDERS } from '../src/paper/contenders.ts';
import { EXPERIMENTS } from '../src/paper/experiments.ts';
import { measure } from '../src/paper/measure.ts';
import { GET, PUT, readPhase, writeTrial } from '../src/paper/workloads.ts';
import { runBench } from './command.ts';

const INDEXES = [
  'aulid',
  'aulid-one-read',
  'aulid-paper',
  'btree',
  'fiting',
  'pgm',
  'alex',
  'lipp',
  'lipp-btree',
];
const WORKLOADS = ['W1', 'W2', 'W3', 'W4', 'W5', 'W6', 'append'];
const SCALE = { lookups: 50, operations: 500 };

const keys = generateKeys('clustered', 3000);
const folder = mkdtempSync(join(tmpdir(), 'aulid-paper-'));
test.after.always(() => rmSync(folder, { recursive: true }));

function bench(...inputs) {
  return runBench('paper', ...inputs);
}

function countsOf({ workload, readsPerOp, writesPerOp, fileBytes, modifications }) {
  return { workload, readsPerOp, writesPerOp, fileBytes, modifications };
}

test('the command reports every index and workload, with counts that a second run repeats', async (t) => {
  const [keyFile, out, charts] = ['some_uint64', 'rows.json', 'charts'].map((name) => join(folder, name));
  writeKeyFile(keyFile, BigUint64Array.from([...keys, ...keys.subarray(0, 10)]));
  const scale = Object.entries(SCALE).map(([name, count]) => `--${name}=${count}`);
  const { stdout, stderr } = await bench('--keys', keyFile, '--out', out, '--charts', charts, ...scale);
  t.regex(stdout, /3000 distinct keys/);
  t.regex(stderr, /some, comparison 9\/9: lipp-btree/);
  t.deepEqual(readdirSync(charts), ['paper-w1.svg', 'paper-w2.svg', 'paper-w3.svg']);

  const rows = JSON.parse(readFileSync(out, 'utf8'));
  t.deepEqual(
    rows.map(({ index, workload }) => [index, workload]),
    INDEXES.flatMap((index) => WORKLOADS.map((workload) => [index, workload])),
  );
  t.true(rows.every((row) => row.blocksPerOp >= 1 && row.opsPerSecond > 0 && row.p99Microseconds > 0));
  t.like(
    rows.find(({ index }) => index === 'btree'),
    { workload: 'W1', blocksPerOp: 2, writesPerOp: 0, meanHeight: 1 },
  );

  const trials = EXPERIMENTS.comparison.trials(keys, SCALE);
  const again = CONTENDERS.flatMap((contender) =>
    trials.flatMap((trial) => measure(contender, trial, join(folder, 'again'))),
  );
  t.deepEqual(again.map(countsOf), rows.map(countsOf));
});

test('ablations run on generated keys, and a pool that holds the index leaves nothing to read', async (t) => {
  const [out, charts] = ['ablations.json', 'pool-charts'].map((name) => join(folder, name));
  await bench(
    '--ablations',
    '--indexes=btree,fences',
    '--count=1k',
    '--lookups=100',
    '--operations=100',
    '--out',
    out,
    '--charts',
    charts,
  );
  const rows = JSON.parse(readFileSync(out, 'utf8'));
  t.deepEqual([...new Set(rows.map(({ experiment }) => experiment))], ['additions', 'pool', 'memory']);
  const pooled = rows.filter(({ experiment, index }) => experiment === 'pool' && index === 'btree');
  t.deepEqual([pooled[0].readsPerOp, pooled.at(-1).readsPerOp], [2, 0]);
  t.deepEqual(readdirSync(charts), ['paper-memory-clustered.svg', 'paper-pool-clustered.svg']);
});

test('every contender of every ablation runs', (t) => {
  for (const [name, { contenders, trials }] of Object.entries(EXPERIMENTS).slice(1)) {
    const [trial] = trials(keys.subarray(0, 500), { lookups: 5, operations: 50 });
    const reads = contenders.map((contender) => measure(contender, trial, join(folder, name))[0].readsPerOp);
    t.true(
      reads.every((count) => count >= 1),
      name,
    );
  }
});

test('a mixed workload has its share of writes, inserts new keys and looks up present ones', (t) => {
  for (const [workload, writes] of Object.entries({ W3: 500, W4: 50, W5: 250, W6: 450, append: 500 })) {
    const { loaded, phases } = writeTrial(workload, keys, SCALE);
    const { actions, keys: chosen } = phases[0].operations;
    const present = new Set(loaded);
    const isRight = (key, step) =>
      actions[step] === PUT
        ? !present.has(key) && present.add(key)
        : actions[step] === GET && present.has(key);
    t.true(chosen.every(isRight), workload);
    t.is(present.size, 500 + writes);
    t.is(
      [...loaded, ...chosen].every((key, at, all) => at === 0 || all[at - 1] < key),
      workload === 'append',
    );
  }
});

test('a wrong answer stops the benchmark', (t) => {
  const trial = { loaded: keys.subarray(0, 10), phases: [readPhase('W1', keys, SCALE)] };
  t.throws(() => measure(CONTENDERS[0], trial, join(folder, 'wrong')), {
    message: /gave undefined in place of/,
  });
});
