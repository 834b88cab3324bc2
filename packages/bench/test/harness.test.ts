import test from 'ava';
import { listOf, oneOf, parseCount } from '../src/arguments.ts';
import { getBytesTrial, getTrial, scanTrial } from '../src/peers/read-trials.ts';
import { ratioChart, resultTable } from '../src/peers/report.ts';
import { pairsFrom, withScatteredRows } from '../src/keys/pair-set.ts';
import { bytesOf } from '../src/peers/data.ts';
import { WORKLOADS } from '../src/peers/workloads.ts';
import { alternate } from '../src/rounds.ts';

test('rounds rotate, and are summed up by median and spread', async (t) => {
  const order = [];
  const rates = { a: [10, 40, 20], b: [5, 5, 5] };
  const summaries = await alternate(['a', 'b'], 3, async (name) => {
    order.push(name);
    return rates[name].pop();
  });
  t.is(order.join(''), 'abbaab');
  t.deepEqual(summaries, [
    { rate: 20, spread: 0.375, rounds: 3 },
    { rate: 5, spread: 0, rounds: 3 },
  ]);
});

test('in the parts of one job, a slow one counts in full', async (t) => {
  const rates = [100, 100, 100, 1];
  const [{ rate }] = await alternate(['a'], 4, async () => rates.pop(), { areParts: true });
  t.is(rate.toFixed(2), '3.88');
});

function resultOf(workload, rates, bytes = {}) {
  const summaries = Object.entries(rates).map(([name, rate]) => [name, { rate, spread: 0.04, rounds: 5 }]);
  return { workload, rates: Object.fromEntries(summaries), bytes, rounds: 5 };
}

function ratioCells(result, keyKind = 'uint64') {
  const row = resultTable([result], [], keyKind).split('\n')[2];
  return row.split(/\s*\|\s*/).slice(2, -1);
}

test('the table and the chart have the ratio over the faster rival, and a miss is marked', (t) => {
  const rates = { aulid: 900, btree: 1000, lmdb: 600, sqlite: 300, level: 5000 };
  t.deepEqual(ratioCells(resultOf(WORKLOADS.get, rates)), ['1.50x', '3x, missed']);
  t.deepEqual(ratioCells(resultOf(WORKLOADS.get, rates, { aulid: 1e8 })), ['1.50x', '1x']);
  t.deepEqual(ratioCells(resultOf(WORKLOADS.get, rates), 'uuid'), ['1.50x', '1.2x']);
  t.deepEqual(ratioCells(resultOf(WORKLOADS.batches, rates)), [
    '1.50x',
    '6x, missed; 0.7x level: 0.18x, missed',
  ]);
  const smallPool = resultOf(WORKLOADS['small-pool'], rates);
  t.deepEqual(ratioCells(smallPool), ['1.50x', '1.1x sqlite: 3.00x; 0.6x lmdb: 1.50x']);
  t.regex(ratioChart([{ name: 'keys', results: [smallPool] }]), /^<svg.*>1\.5</s);
});

test('there is no ratio unless every rival ran', (t) => {
  t.deepEqual(ratioCells(resultOf(WORKLOADS.get, { aulid: 900, sqlite: 300 })), ['', '3x']);
});

/** A store that is right about every key but 7, which warming up does not ask for. */
function setupWithWrongStore() {
  const keys = BigUint64Array.from({ length: 100 }, (_, at) => BigInt(at));
  const stored = withScatteredRows({ kind: 'uint64', integers: keys });
  const { values } = pairsFrom(stored);
  values[7]++;
  const integers = () => ({
    get: (asked, answers) => answers.set(asked.map((key) => values[key])),
    scan(start, into) {
      into.keys.set(keys);
      into.values.set(values);
    },
  });
  const bytes = () => ({
    get: (asked, visit) => asked.forEach((key, at) => visit(bytesOf(key === 7n ? 8n : key), at)),
  });
  return { contender: { integers, bytes }, data: { stored }, roundSeconds: 1 };
}

for (const [name, start] of Object.entries({ getTrial, getBytesTrial, scanTrial })) {
  test(`${name} fails on a wrong answer`, async (t) => {
    const trial = await start(setupWithWrongStore(), WORKLOADS[start === scanTrial ? 'scan' : 'get'].task);
    await t.throwsAsync(trial.round(1), { message: /^Wrong answer/ });
  });
}

test('counts and lists are parsed exactly', (t) => {
  t.deepEqual(listOf(parseCount)('7,20k,4.1M'), [7, 20_000, 4_100_000]);
  for (const text of ['', '0', '1.5', '-1', '2m', '1e3'])
    t.throws(() => parseCount(text), { message: /positive/ });
  t.throws(() => listOf(oneOf(['a', 'b']))('a,c'), { message: "'c' is not one of: a, b." });
});
