import { readFileSync, truncateSync, writeFileSync } from 'node:fs';
import test from 'ava';
import { aulid, lines, workspace } from './shell.ts';

const COMMANDS = ['load', 'get', 'put', 'delete', 'scan', 'explain', 'stats', 'check', 'compact', 'compare'];

test('every command has help with examples', async (t) => {
  for (const name of COMMANDS) {
    const { code, stdout } = await aulid([name, '--help']);
    t.is(code, 0);
    t.regex(stdout, new RegExp(`Examples:\n  aulid ${name} `));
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
  for (const [name, ...args] of [
    ['get', '1'],
    ['delete', '1'],
    ['scan'],
    ['explain', '1'],
    ['stats'],
    ['check'],
    ['compact'],
  ]) {
    const { code, stderr } = await command(name, ...args, '--json');
    t.deepEqual([code, JSON.parse(stderr).error.code], [2, 'NOT_FOUND']);
  }
  t.is((await command('put', 'x', '1')).code, 2);
  t.is((await command('put', '1', '{', '--values', 'json')).code, 2);
  t.deepEqual(files(), []);
});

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

test('explain and stats describe the structure', async (t) => {
  const { command, load, json } = workspace(t);
  await load(
    lines(5000, (n) => 2 * n),
    '--structure',
    'btree',
  );
  const { found, blocks, steps } = await json('explain', '10');
  t.deepEqual([found, blocks, steps.map(({ kind }) => kind)], [true, 2, ['branch', 'leaf']]);
  const absent = await command('explain', '11');
  t.is(absent.code, 1);
  t.regex(
    absent.stdout,
    /^get 11\n└─ branch \(page \d+\): .*\n {3}└─ leaf .*\nNot found, in 2 block reads\.\n$/,
  );
  t.like(await json('stats'), { pairs: 5000, firstKey: '0', lastKey: '9998', keys: 'uint64' });
  t.regex(
    (await command('stats')).stdout,
    /Pairs +5,000\nKeys +0 to 9998\n[^]*2 blocks +█{30} +\d+ +100\.0%/,
  );
});

test('the pages that stats lists add up', async (t) => {
  const { command, load } = workspace(t);
  await load(lines(2000, (n) => `${n},${'x'.repeat(n % 500 === 0 ? 9000 : 9)}`));
  await command('delete', '--before', '600');
  const [, total, parts] = /^Pages +(\d+): (leaves .*large values .*free .*bookkeeping.*)$/m.exec(
    (await command('stats')).stdout,
  );
  t.is(
    parts.match(/\d+/g).reduce((sum, count) => sum + Number(count), 0),
    Number(total),
  );
});

test('an empty index can be created and described', async (t) => {
  const { command, load, json } = workspace(t);
  await load('', '--keys', 'date', '--values', 'json');
  t.like(await json('stats'), { pairs: 0, keys: 'date', values: 'json', firstKey: null });
  t.regex((await command('stats')).stdout, /Keys +none/);
});

test('check tells damage from a file that is no index', async (t) => {
  const { command, load, index, json } = workspace(t);
  await load(lines(5000, (n) => n));
  t.deepEqual(await json('check'), { ok: true, pairs: 5000 });
  const bytes = readFileSync(index);
  bytes[10 * 4096 + 100] ^= 1;
  writeFileSync(index, bytes);
  const damaged = await command('check');
  t.is(damaged.code, 1);
  t.regex(damaged.stderr, /page 10 /);
  t.like(await json('check'), { ok: false, error: { code: 'CORRUPT' } });
  t.is((await command('scan')).code, 2);
  writeFileSync(index, 'id,name\n');
  t.is((await command('check')).code, 2);
});

test('compact shrinks the file and keeps the pairs', async (t) => {
  const { load, json, scan, index } = workspace(t);
  await load(
    lines(5000, (n) => n),
    '--fill',
    '0.25',
  );
  const pairs = await scan();
  const { bytesBefore, bytesAfter } = await json('compact');
  t.true(bytesAfter < bytesBefore / 2);
  t.is(bytesAfter, readFileSync(index).length);
  t.is((await scan()).join(), pairs.join());
});

test('compare measures both structures, and leaves no file', async (t) => {
  const { directory, files } = workspace(t);
  const compare = (stdin: string, ...args: string[]) =>
    aulid(['compare', '-', '--temp-dir', directory, ...args], { stdin });
  const result = JSON.parse(
    (
      await compare(
        lines(3000, (n) => 1000 * n),
        '--page-size',
        '512',
        '--json',
      )
    ).stdout,
  );
  // The three keys of the last leaf are reached from the metanode, in one read.
  t.like(result, {
    pairs: 3000,
    lookups: 3000,
    aulid: { blocksPerLookup: (2 * 2997 + 3) / 3000 },
    btree: { blocksPerLookup: 3 },
  });
  t.like(result, { loadRounds: 6, smallPoolPages: 64 });
  t.true(result.aulid.blocksPerLookupInSmallPool > 0 && result.aulid.blocksPerLookupInSmallPool < 1);
  const { stdout } = await compare(
    lines(3000, (n) => 1000 * n),
    '--page-size',
    '512',
  );
  t.regex(
    stdout,
    /Blocks per lookup, no pool +1\.999 +3\.000 +1\.50\n[^]*above 1 means that AULID does better/,
  );
  t.regex((await compare('1\n1\n2\n')).stdout, /AULID +B\+-tree +Ratio\nBlocks per lookup[^]*3 pairs/);
  t.is((await compare('')).code, 2);
  t.deepEqual(files(), []);
});
