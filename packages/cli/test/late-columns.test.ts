// Last columns that are empty in all the rows from which a table's layout is decided.
import test from 'ava';
import { refuses } from './loading.ts';
import { lines, workspace } from './shell.ts';

const SAMPLE = 10_000;
const early = (row: string) => lines(SAMPLE, (n) => `${n + 1}${row}`);

const LOADS = {
  'one column': [
    `${early(',a,')}20001,b,x\n20002,c,\n`,
    [],
    ['["1","a",""]', '["20001","b","x"]', '["20002","c",""]'],
  ],
  'two columns, filled in turn': [
    `${early(',a,,')}20001,b,x,\n20002,c,,y\n`,
    ['--values', 'string'],
    ['["1","a","",""]', '["20001","b","x",""]', '["20002","c","","y"]'],
  ],
  'a column without a name': [
    `id,v,\n${early(',a,')}20001,b,x\n20002,c\n`,
    ['--skip-invalid'],
    [
      '{"id":"1","v":"a","column_3":""}',
      '{"id":"20001","v":"b","column_3":"x"}',
      '{"id":"20002","v":"c","column_3":""}',
    ],
  ],
  'the column of the values': [`${early(',')}20001,x\n20002,\n`, ['--value', '2'], ['', 'x', '']],
  'beside the column of the values': [
    `${early(',a,')}20001,b,x\n20002,c,\n`,
    ['--value', '2'],
    ['a', 'b', 'c'],
  ],
  'no row that fills it': [
    `${early(',a,')}20001,b,\n20002,c,\n`,
    [],
    ['["1","a"]', '["20001","b"]', '["20002","c"]'],
  ],
};

for (const [name, [input, args, expected]] of Object.entries(LOADS)) {
  test(`every record gets the same columns: ${name}`, async (t) => {
    const { load, command } = workspace(t);
    const { code, stderr } = await load(input, ...args);
    t.is(code, 0, stderr);
    const values = [];
    for (const key of ['1', '20001', '20002']) values.push((await command('get', key)).stdout.trim());
    t.deepEqual(values, expected);
  });
}

test('a delimiter too many is still refused', refuses, `${early(',a,')}20001,b,c,\n`, [], /3 of 2 fields/);
test(
  'a sound row is not skipped: a short header',
  refuses,
  `id,v\n${early(',a,')}20001,b,x\n`,
  ['--skip-invalid'],
  /Column 3 holds "x".*--ragged/,
);
test(
  'a sound row is not skipped: only keys',
  refuses,
  `${early(',')}20001,x\n`,
  ['--skip-invalid'],
  /Column 2 holds "x".*--value 2/,
);
