import { truncateSync } from 'node:fs';
import test from 'ava';
import { aulid, lines, workspace } from './shell.ts';

test('get finds a key or its neighbours', async (t) => {
  const { command, load, json } = workspace(t);
  await load('-5,a\n9007199254740993,b\n', '--value', '2');
  t.like(await command('get', '-5'), { code: 0, stdout: 'a\n', stderr: '' });
  t.like(await command('get', '0'), { code: 1, stdout: '', stderr: 'Not found: there is no key 0.\n' });
  t.like(await command('get', '0', '--floor'), { code: 0, stdout: '-5\ta\n' });
  t.like(await command('get', '-6', '--floor', '--json'), {
    code: 1,
    stdout: '{"found":false,"key":"-6"}\n',
  });
  t.deepEqual(await json('get', '0', '--ceiling'), { found: true, key: '9007199254740993', value: 'b' });
});

test('addresses go in and come out', async (t) => {
  const { command, load } = workspace(t);
  await load('8.8.8.0,US\n9.0.0.0,CH\n', '--value', '2');
  t.is((await command('get', '8.8.8.8', '--floor', '--ipv4')).stdout, '8.8.8.0\tUS\n');
});

test('put infers types once, and replaces', async (t) => {
  const { command, json, scan } = workspace(t);
  t.regex((await command('put', '1.5', 'Ada')).stderr, /float64 keys and string values/);
  t.like(await json('put', '2', '7'), { key: 2, created: false, replaced: false, pairs: 2 });
  t.like(await json('put', '1.5', ''), { replaced: true, pairs: 2 });
  t.deepEqual(await scan(), ['1.5 ', '2 7']);
});

test('json values come back as JSON, and null is found', async (t) => {
  const { command, json } = workspace(t);
  await command('put', '2025-01-31', '{"a": [1]}', '--values', 'json');
  await command('put', '1969-01-31', 'null');
  t.deepEqual(await json('get', '2025-01-31'), {
    found: true,
    key: '2025-01-31T00:00:00.000Z',
    value: { a: [1] },
  });
  t.like(await command('get', '1969-01-31'), { code: 0, stdout: 'null\n' });
});

test('bytes pass through files unchanged, and reach a terminal as hexadecimal', async (t) => {
  const { command, write, index } = workspace(t);
  const bytes = Buffer.from([0, 27, 255]);
  await command('put', '1', '--value-file', write('blob', bytes));
  t.deepEqual((await command('get', '1')).bytes, bytes);
  t.is((await aulid(['get', index, '1'], { tty: true })).stdout, '001bff\n');
});

test('a value that cannot be stored is refused', async (t) => {
  const { command, write } = workspace(t);
  const path = write('blob', Buffer.of(255));
  t.regex((await command('put', '1', '--value-file', path, '--values', 'string')).stderr, /not UTF-8/);
  truncateSync(path, 2 ** 28 + 1);
  t.regex((await command('put', '1', '--value-file', path)).stderr, /limit of 256 MiB/);
});

test('delete removes a pair, a key or a range', async (t) => {
  const { command, load, json, scan } = workspace(t);
  await load('1,a\n1,b\n1,c\n2,d\n3,e\n4,f\n', '--value', '2', '--duplicates');
  t.deepEqual(await json('delete', '1', 'b'), { deleted: 1, pairs: 5 });
  t.is((await command('get', '1', '--all')).stdout, '1\ta\n1\tc\n');
  t.like(await command('delete', '1'), { code: 0, stdout: 'Deleted 2 pairs.\n' });
  t.is((await command('delete', '1')).code, 1);
  t.deepEqual(await json('delete', '--before', '4'), { deleted: 2, pairs: 1 });
  t.is((await command('delete', '--before', '4')).code, 0);
  t.deepEqual(await scan(), ['4 f']);
});

test('scan takes bounds, a limit and a direction', async (t) => {
  const { load, scan } = workspace(t);
  await load(lines(10_000, (n) => (n * 7919) % 10_000));
  t.is((await scan()).join('\n'), lines(10_000, (n) => `${n} ${n}`).trimEnd());
  t.deepEqual(await scan('--from', '3', '--to', '4'), ['3 3', '4 4']);
  t.deepEqual(await scan('--after', '3', '--before', '5', '--json'), ['{"key":"4","value":"4"}']);
  t.deepEqual(await scan('--to', '7', '--reverse', '--limit', '2'), ['7 7', '6 6']);
  t.deepEqual(await scan('--limit', '0'), []);
});

test('delete refuses a bound that is empty, however it is spelt', async (t) => {
  for (const [keys, key, bounds] of [
    ['string', 'a', ['--from=', '--after=']],
    ['bytes', 'ff', ['--from=', '--prefix= ']],
    ['string,string', 'a,b', ['--prefix=[]', '--from=,', '--after=["",""]']],
  ]) {
    const { command } = workspace(t);
    await command('put', key, '1', '--keys', keys);
    for (const bound of bounds) t.regex((await command('delete', bound)).stderr, /--\w+ is empty/);
    t.is((await command('count', '--from', key)).stdout, '1\n');
  }
});

test('count, scan and delete take bounds and prefixes', async (t) => {
  const { command, load, json, scan } = workspace(t);
  await load('ant\nanthem\n007\nant hill, red\nbee\n', '--keys', 'string');
  t.is((await command('count')).stdout, '5\n');
  t.deepEqual(await json('count', '--prefix', 'ant', '--after', 'ant'), { count: 2 });
  t.deepEqual(await scan('--prefix', 'ant ', '--reverse'), ['ant hill, red ant hill, red']);
  t.deepEqual(await json('delete', '--prefix', 'ant'), { deleted: 3, pairs: 2 });
  t.like(await command('get', '007'), { code: 0, stdout: '007\n' });
  t.like(await command('count', '--prefix', 'ant'), { code: 0, stdout: '0\n' });
});

test('tuples are read from columns, and typed as a,b or as JSON', async (t) => {
  const { command, load, scan } = workspace(t);
  const readings = 'level,sensor,day,time\n-2,"a,b",31/01/2025,09:30\n5,ab,01/02/2025,00:00\n';
  await load(
    readings,
    '--key',
    'sensor,day+time',
    '--keys',
    'string,date',
    '--value',
    'level',
    '--values',
    'int64',
  );
  t.deepEqual(await scan(), ['["a,b","2025-01-31T09:30:00.000Z"] -2', '["ab","2025-02-01T00:00:00.000Z"] 5']);
  t.is((await command('get', 'ab,2025-02-01')).stdout, '5\n');
  t.is((await command('count', '--prefix', '["a,b"]')).stdout, '1\n');
  t.is((await command('count', '--prefix', 'a')).stdout, '0\n');
  t.regex((await command('get', 'ab')).stderr, /has the elements string,date, and "ab" has 1/);
});
