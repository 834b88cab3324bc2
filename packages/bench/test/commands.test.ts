import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import test from 'ava';
import { runBench } from './command.ts';

function scratch(t) {
  const folder = mkdtempSync(join(tmpdir(), 'aulid-commands-'));
  t.teardown(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** Runs the command, and returns the cells of the rows of all its tables. */
async function bench(command, ...rest) {
  const { stdout } = await runBench(...command.split(' '), ...rest);
  const rows = stdout.split('\n').filter((line) => /^\| [^-]/.test(line));
  return rows.map((row) => row.split(/\s*\|\s*/).slice(1, -1));
}

test('peers runs each kind of workload, and leaves only its chart', async (t) => {
  const folder = scratch(t);
  const chart = join(folder, 'chart.svg');
  const [header, ...rows] = await bench(
    'peers --count 200 -c aulid -w get,many,scan,columns,load,transaction,batches,bytes -r 2 --milliseconds 1',
    '--folder',
    folder,
    '--chart',
    chart,
  );
  t.is(header[1], 'aulid');
  t.is(rows.pop()[0], 'Loaded file, MiB');
  t.is(rows.length, 8);
  for (const [, rate] of rows) t.regex(rate, /^[\d.]+[kM]? ±\d+%$/);
  t.deepEqual(readdirSync(folder), ['chart.svg']);
  t.regex(readFileSync(chart, 'utf8'), /^<svg/);
});

test('one-read counts reads and memory, and times each workload', async (t) => {
  const [header, ...rows] = await bench(
    'one-read --keys uniform uuids --count 3000 -r 1 -m random,load,batches,direct',
  );
  t.deepEqual(header.slice(0, 4), ['Keys', 'Leaves', 'loaded', 'random']);
  t.is(rows.length, 2);
  for (const row of rows) t.regex(row.slice(2).join(' '), /^(1\.0\d\d, [\d.]+ ){2}\d+ [\d.]+( [\d.]+x){3}$/);
});

test('sizes and growth count blocks for both kinds of key', async (t) => {
  const [sizes, growth] = await Promise.all([
    bench('sizes --keys uniform readings --count 3000 --values 50k --no-sqlite'),
    bench('growth --keys fractal urls --count 3000 --orders shuffled,hot-spot'),
  ]);
  const [, integers, readings, , values] = sizes;
  t.true(Number(integers[2]) < Number(integers[3]), 'row numbers take less room than random values');
  t.deepEqual([readings[0], readings[8], values[0]], ['readings', '2.000', '50,000']);
  t.deepEqual(
    growth.slice(3).map((row) => row.slice(0, 3)),
    [
      ['urls, shuffled', '3k', '2.000'],
      ['urls, hot-spot', '600', '2.000'],
    ],
  );
});

test('scale counts the blocks of both structures, and deletes its files', async (t) => {
  const folder = scratch(t);
  const rows = await bench('scale --sizes 100 --hardnesses fractal --pools 0 -r 1', '--folder', folder);
  t.deepEqual(rows[0].slice(0, 2), ['Keys', 'Blocks a lookup']);
  t.deepEqual(rows[1].slice(0, 2), ['100 fractal', '1.000 / 2.000']);
  t.regex(rows[5][2], /^[\d.]+x$/);
  t.deepEqual(readdirSync(folder), []);
});

test('readers finds the right total in each read beside a writer', async (t) => {
  const [, ...rows] = await bench('readers --count 4k -w batches,async -r 1 --checkpoint-pages 4');
  t.deepEqual(
    rows.map(([, , right]) => right),
    Array(8).fill('1 of 1'),
  );
});

test('service measures concurrent writers, with and without shared commits', async (t) => {
  const [header, ...rows] = await bench(
    'service --count 2k -c aulid-async,aulid-sync -r 2 --milliseconds 20',
  );
  t.is(header[3], 'Longest stall, ms');
  t.deepEqual(
    rows.map(([name]) => name),
    ['aulid-async', 'aulid-sync'],
  );
  for (const [, rate] of rows) t.regex(rate, /^[\d.]+[kM]? ±\d+%$/);
});

test('level and remote run each of their workloads', async (t) => {
  const [level, remote] = await Promise.all([
    bench('level --count 2k -c aulid -r 1 --milliseconds 1'),
    bench('remote --count 50k --delay 1 -r 1'),
  ]);
  t.is(level.length, 11);
  for (const [, rate] of level.slice(1)) t.regex(rate, /^[\d.]+[kM]?$/);
  t.regex(remote[1].join(), /^Open the file and an index(,1 in \d+ ms){3}$/);
  t.is(remote.length, 9);
});

test('records runs each workload, and adds an index', async (t) => {
  const [workloads, building] = await Promise.all([
    bench('records -c aulid --count 300 -r 1 --milliseconds 1'),
    bench('records -c aulid --add-index 100,200'),
  ]);
  t.is(workloads.length, 7);
  for (const [, figure] of workloads.slice(1)) t.regex(figure, /^[\d.]+[kM]?$/);
  t.deepEqual(
    building.map(([count]) => count),
    ['Records', '100', '200'],
  );
});
