import { readFileSync } from 'node:fs';
import test from 'ava';
import { open } from 'aulid';
import { aulid, lines, workspace } from './shell.ts';

const COMMANDS = [
  'load',
  'get',
  'put',
  'delete',
  'scan',
  'count',
  'explain',
  'stats',
  'check',
  'compact',
  'backup',
  'upgrade',
  'salvage',
  'compare',
];

const NEVER_CREATING = ['get 1', 'delete 1', 'scan', 'count', 'explain 1', 'stats', 'check', 'compact'].map(
  (line) => line.split(' '),
);

test('every command has help with examples', async (t) => {
  for (const name of COMMANDS) {
    const { code, stdout } = await aulid([name, '--help']);
    t.is(code, 0);
    t.regex(stdout, new RegExp(`--index <name>[^]*Examples:\n  aulid ${name} `));
  }
  t.regex((await aulid(['--version'])).stdout, /^\d+\.\d+\.\d+/);
  const bare = await aulid([]);
  t.is(bare.code, 2);
  t.regex(bare.stderr, /^Usage: aulid/);
});

test('misuse exits with 2 and names its cause', async (t) => {
  const { command, load } = workspace(t);
  await load('1\n');
  const cases: [string[], RegExp][] = [
    [['sacn'], /Did you mean scan/],
    [['get'], /missing required argument 'key'/],
    [['get', '1', '--floor', '--ceiling'], /cannot be used with/],
    [['get', '-1'], /outside the range/],
    [['get', '1.5'], /not a 64-bit integer/],
    [['put', '1'], /either a value or --value-file/],
    [['put', '1', 'x'], /not a plain integer/],
    [['delete'], /either a key, or a range/],
    [['delete', '1', '--to', '2'], /either a key, or a range/],
    [['scan', '--limit', '-1'], /whole number/],
    [['scan', '--from', 'x'], /--from: "x" is not a number/],
    [['scan', '--format', 'csv', '--json'], /contradicts/],
    [['count', '--prefix', '1'], /--prefix: Only strings, bytes and tuples/],
    [['delete', '--prefix', ''], /would remove every pair/],
    [['load', '-', '--keys', 'string,word'], /TYPE,TYPE for a tuple/],
    [['load', '-', '--file-version', '3'], /1 or 2/],
    [['load', '-', '--file-version', '1'], /has file version 2, not 1/],
    [['compact', '--fill', '2'], /at most 1/],
    [['load', '-', '--page-size', '1000'], /power of two/],
    [['load', '-', '--delimiter', 'ab'], /one character/],
  ];
  for (const [[name, ...args], message] of cases) {
    const { code, stdout, stderr } = await command(name, ...args);
    t.regex(stderr, message);
    t.deepEqual([code, stdout], [2, '']);
  }
});

test('only a load or a good put creates an index', async (t) => {
  const { command, files } = workspace(t);
  for (const [name, ...args] of NEVER_CREATING) {
    const { code, stderr } = await command(name, ...args, '--json');
    t.deepEqual([code, JSON.parse(stderr).error.code], [2, 'NOT_FOUND']);
  }
  t.regex((await command('put', 'x', '1')).stderr, /--keys string/);
  t.regex((await command('put', 'x'.repeat(1001), '1', '--keys', 'string')).stderr, /1000 bytes/);
  t.regex(
    (await command('put', 'x', '1', '--keys', 'string', '--file-version', '1')).stderr,
    /version 1 cannot/,
  );
  t.is((await command('put', '1', '{', '--values', 'json')).code, 2);
  t.deepEqual(files(), []);
});

test('a new index of an existing file is built in bulk', async (t) => {
  const { load, json } = workspace(t);
  await load('1\n');
  await load(
    lines(20_000, (n) => n),
    '--index',
    'second',
    '--fill',
    '1',
  );
  const { leafFill, modifications } = await json('stats', '--index', 'second');
  t.is(modifications.leafSplits, 0);
  t.true(leafFill > 0.9);
});

test('each command that writes waits for the lock as long as --lock-timeout says', async (t) => {
  const space = workspace(t);
  const writer = open(space.index);
  const input = space.write('input.txt', '1\n');
  for (const args of [['put', '1', '1'], ['delete', '1'], ['load', input], ['compact'], ['upgrade']]) {
    t.regex((await space.command(...args, '--lock-timeout', '3')).stderr, /Gave up after 3 ms/);
  }
  writer.close();
});

test('the commands that write take turns with a service that shares the file', async (t) => {
  const space = workspace(t);
  const service = open(space.index, { shared: true });
  const input = space.write('input.txt', 'key,value\n5,50\n6,60\n');
  for (const args of [
    ['put', '1', '10'],
    ['load', input, '--key', 'key', '--value', 'value'],
    ['delete', '5'],
    ['compact'],
    ['check'],
  ]) {
    t.is((await space.command(...args)).code, 0, args[0]);
    service.put(9, (service.get(9) ?? 0n) + 1n);
  }
  t.deepEqual([...service].flat(), [1n, 10n, 6n, 60n, 9n, 5n]);
  service.close();
});

test('a final slash in the name of the file is ignored', async (t) => {
  const { index, write, scan } = workspace(t);
  t.like(await aulid(['load', `${index}/`, write('rows.csv', 'id,n\n1,2\n'), '--value', 'n']), { code: 0 });
  t.like(await aulid(['put', `${index}/`, '3', '4']), { code: 0 });
  t.like(await aulid(['backup', index, `${index}.copy/`]), { code: 0 });
  t.deepEqual(await scan(), ['1 2', '3 4']);
});

test('a file holds several indexes, and stats and check cover them all', async (t) => {
  const { command, load, json, scan, index } = workspace(t);
  const users = 'id,email\n7,grace@example.com\n1042,ada@example.com\n';
  await load(users, '--index', 'users');
  t.is(
    (await load(users, '--index', 'by-email', '--key', 'email', '--keys', 'string', '--value', 'id')).code,
    0,
  );
  t.like(await json('put', '-1', '0.5', '--index', 'rates', '--values', 'float64'), {
    created: true,
    keys: 'int64',
  });
  t.deepEqual(await scan('--index', 'by-email'), ['ada@example.com 1042', 'grace@example.com 7']);
  t.deepEqual(await json('get', '-1', '--index', 'rates'), { found: true, key: '-1', value: 0.5 });
  t.like(await json('explain', 'ada@example.com', '--index', 'by-email'), { found: true });
  t.like(await json('check'), {
    pairs: 5,
    indexes: [{ name: 'by-email', pairs: 2 }, { name: 'rates' }, { name: 'users' }],
  });
  t.deepEqual(await json('check', '--index', 'rates'), { ok: true, pairs: 1 });
  t.like(await json('stats'), {
    fileVersion: 2,
    indexes: [{ keys: 'string' }, { pairs: 1 }, { firstKey: '7' }],
  });
  t.like(await json('stats', '--index', 'users'), { name: 'users', pairs: 2 });
  t.regex(
    (await command('stats')).stdout,
    /Indexes +3\n[^]*leaves 3,[^]*Index +by-email[^]*Index +rates[^]*Index +users/,
  );
  t.like(await json('compact'), { pairs: 5 });

  const before = readFileSync(index);
  for (const [name, ...args] of NEVER_CREATING) {
    const { code, stderr } = await command(name, ...args, '--index', 'user');
    t.regex(stderr, /no index .user.\. It has .by-email., .rates., .users./);
    t.is(code, 2);
  }
  t.true(readFileSync(index).equals(before));
  t.is((await load('1\n1\n', '--index', 'repeats')).code, 2);
  t.is((await json('stats')).indexes.length, 3);
});
