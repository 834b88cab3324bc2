import { chmodSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { open } from 'aulid';
import test from 'ava';
import { aulid, lines, sosd, workspace } from './shell.ts';

test('load prints its choices, and leaves one file that the library reads', async (t) => {
  const { load, index, files } = workspace(t);
  const { stdout, stderr } = await load(
    Buffer.from('Day;Town\n31/01/2025;Köln\n', 'latin1'),
    '--value',
    'town',
  );
  t.deepEqual(stderr.split('\n'), [
    'Input:  CSV with ";", header on line 1',
    'Keys:   date, from column "Day", read as dmy',
    'Values: string, from column "Town"',
    'The text was read as Windows-1252.',
    '',
  ]);
  t.regex(stdout, /^Loaded 1 record into .* holds 1 pair \(date keys, string values\)/);
  t.deepEqual(files(), ['index.aulid']);
  using opened = open<'date', 'string'>(index);
  t.deepEqual([...opened.range()], [[new Date('2025-01-31'), 'Köln']]);
});

test('options shape the new index', async (t) => {
  const { json, write } = workspace(t);
  const input = write('keys', sosd([3n, 1n, 3n]));
  const loaded = await json('load', input, '--structure', 'btree', '--page-size', '512', '--duplicates');
  t.like(loaded, { created: true, records: 3, added: 3, pairs: 3, input: { format: 'SOSD key file' } });
  t.like(await json('stats'), { structure: 'btree', pageSize: 512, duplicates: true });
});

test('a second load adds, in the types of the index', async (t) => {
  const { load, scan, command } = workspace(t);
  await load('-1,a\n5,b\n', '--value', '2');
  t.is((await load('9,1\n0,2\n', '--value', '2')).code, 0);
  t.is((await load('')).code, 0);
  t.deepEqual(await scan(), ['-1 a', '0 2', '5 b', '9 1']);
  t.is((await command('check')).code, 0);
});

test('duplicates keep the order of their inputs', async (t) => {
  const { load, scan } = workspace(t);
  await load('2,z\n1,y\n2,x\n', '--value', '2', '--duplicates');
  await load('2,w\n2,v\n', '--value', '2');
  t.deepEqual(await scan(), ['1 y', '2 z', '2 x', '2 w', '2 v']);
  t.regex((await load('3,a\n', '--keep', 'last')).stderr, /holds duplicates/);
});

for (const [keep, expected] of Object.entries({ first: ['1 a', '2 d'], last: ['1 c', '2 e'] })) {
  test(`--keep ${keep} settles repeats and counts them`, async (t) => {
    const { load, scan } = workspace(t);
    t.regex((await load('1,a\n1,b\n', '--value', '2', '--keep', keep)).stdout, /1 record repeated a key/);
    t.regex(
      (await load('2,d\n1,c\n2,e\n', '--value', '2', '--keep', keep)).stdout,
      /2 records repeated a key/,
    );
    t.deepEqual(await scan(), expected);
  });
}

test('a failed load leaves an index as it was', async (t) => {
  const { load, scan, files, command } = workspace(t);
  await load('5000\n');
  const many = lines(4000, (n) => n);
  const failures: [string, string[], RegExp][] = [
    [`${many}5000\n`, [], /Line 4001: The key 5000 is already in the index/],
    [`${many}3999\n`, [], /Line 4001: The key 3999 is repeated/],
    [`${many}x\n`, [], /Line 4001: "x" is not a number/],
    [many, ['--keys', 'int64'], /keys/],
    [many, ['--duplicates'], /duplicates/],
  ];
  for (const [input, args, message] of failures) {
    const { code, stderr } = await load(input, ...args);
    t.regex(stderr, message);
    t.deepEqual([code, await scan(), files()], [2, ['5000 5000'], ['index.aulid']]);
  }
  t.is((await command('check')).code, 0);
});

test('swapped arguments do no harm to the input', async (t) => {
  const { write, index, files } = workspace(t);
  const input = write('users.csv', 'id\n1\n');
  t.regex((await aulid(['load', input, index])).stderr, /The index comes first/);
  t.deepEqual([readFileSync(input, 'utf8'), files()], ['id\n1\n', ['users.csv']]);
});

test('paths that cannot be used are named', async (t) => {
  const { command, directory, index, write, load } = workspace(t);
  t.regex((await command('load', join(directory, 'nothing.csv'))).stderr, /no file .*nothing\.csv/);
  t.regex((await command('load', directory)).stderr, /is a directory/);
  t.regex((await aulid(['load', join(directory, 'a', 'b'), '-'])).stderr, /no such directory/);
  t.regex((await aulid(['load', index], { tty: true })).stderr, /Name the input/);
  write('index.aulid-wal', 'commits');
  t.regex((await load('1\n')).stderr, /its log .* is there/);
});

test('an empty file is taken over, with its permissions', async (t) => {
  const { write, load, scan, index } = workspace(t);
  chmodSync(write('index.aulid', ''), 0o600);
  const { mode } = statSync(index);
  await load('1\n');
  t.deepEqual([await scan(), statSync(index).mode], [['1 1'], mode]);
});

test('a file that appears during a load is not overwritten', async (t) => {
  const { load, index, files } = workspace(t);
  function* input() {
    writeFileSync(index, 'precious');
    yield Buffer.from('1\n');
  }
  t.regex((await load(input())).stderr, /was created meanwhile/);
  t.deepEqual([readFileSync(index, 'utf8'), files()], ['precious', ['index.aulid']]);
});

test('an index that has a writer can be read but not loaded', async (t) => {
  const { load, index, scan } = workspace(t);
  using writer = open(index);
  writer.put(1, 2);
  t.regex((await load('3\n')).stderr, /already open for writing.*Try again/);
  t.deepEqual(await scan(), ['1 2']);
});

test('a load through a link to a missing file creates that file', async (t) => {
  const { directory, index, load, files } = workspace(t);
  symlinkSync('real.aulid', index);
  await load('1\n2\n');
  t.deepEqual(files(), ['index.aulid', 'real.aulid']);
  t.is((await aulid(['count', join(directory, 'real.aulid')])).stdout, '2\n');
});

test('a null or an object within a tuple is refused, and not taken for text', async (t) => {
  for (const element of ['null', '{"a":1}']) {
    const { load, files } = workspace(t);
    const { code, stderr } = await load(`{"k":[1,${element}]}\n`, '--key', 'k', '--keys', 'uint64,string');
    t.regex(stderr, /has an element that is null or an object/);
    t.deepEqual([code, files()], [2, []]);
  }
});
