import { readFileSync, truncateSync, writeFileSync } from 'node:fs';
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
        '--file-version',
        '1',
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
    '--file-version',
    '1',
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

test('load and backup take --tuning one-read, and stats, explain and compare show its models', async (t) => {
  const { command, load, json, directory } = workspace(t);
  const input = lines(3000, (n) => 1000 * n);
  t.regex(
    (await load(input, '--tuning', 'one-read', '--file-version', '1')).stderr,
    /version 1 cannot have --tuning/,
  );
  await load(input, '--tuning', 'one-read', '--page-size', '512');
  t.regex(
    (await command('stats')).stdout,
    /One-read models +\d+ (B|bytes) of memory, [\d.]+ bytes a leaf: 1 line, 0 lists/,
  );
  t.regex(
    (await command('explain', '777000')).stdout,
    /one-read models \(in memory\): model 1 of 1, a line[^]*in 1 block read/,
  );

  const copy = `${directory}/copy.aulid`;
  await json('backup', copy, '--tuning', 'paper');
  const { tuning, models } = JSON.parse((await aulid(['stats', copy, '--json'])).stdout);
  t.deepEqual([tuning.segmentedRoot, tuning.oneRead, models], [false, undefined, undefined]);

  const { stdout } = await aulid(['compare', '-', '--temp-dir', directory, '--page-size', '512'], {
    stdin: input,
  });
  t.regex(
    stdout,
    /one-read +B\+-tree +Ratio\nBlocks per lookup, no pool +1\.0[0-4]\d +[23]\.000 [^]*Memory for the models +\d+/,
  );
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

test('a version 1 file is made on request, and keeps its version', async (t) => {
  const { load, json, files } = workspace(t);
  t.regex((await load('1\n', '--file-version', '1', '--index', 'other')).stderr, /holds one index/);
  t.deepEqual(files(), []);
  await load('1\n', '--file-version', '1');
  await load('2\n');
  t.like(await json('stats'), { fileVersion: 1, pairs: 2 });
  t.regex((await load('3\n', '--index', 'other')).stderr, /aulid upgrade/);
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

test('backup says that --index does not keep other indexes out of the copy', async (t) => {
  const space = workspace(t);
  const copy = `${space.index}.copy`;
  const backUp = async () => (await space.command('backup', copy, '--overwrite', '--index', 'main')).stdout;
  await space.load('1,10\n', '--value', '2');
  t.notRegex(await backUp(), /other index/);
  await space.load('1,10\n', '--value', '2', '--index', 'other');
  t.regex(await backUp(), /^Copied 2 pairs.*\nThe copy also has every other index/);
});

test('backup copies a file that has a writer, and overwrites only when told to', async (t) => {
  const space = workspace(t);
  await space.load('1,10\n2,20\n', '--value', '2');
  const writer = open(space.index);
  writer.put(3, 30);
  const copy = `${space.index}.copy`;
  t.like(await space.json('backup', copy), { copy, pairs: 3 });
  writer.put(4, 40);
  const refused = await space.command('backup', copy);
  t.is(refused.code, 2);
  t.regex(refused.stderr, /already exists.*--overwrite/);
  t.regex((await space.command('backup', copy, '--index', 'other')).stderr, /no index "other"/);
  t.regex((await space.command('backup', copy, '--overwrite')).stdout, /^Copied 4 pairs/);
  writer.close();
  t.is((await aulid(['get', copy, '4'])).stdout, '40\n');
  t.deepEqual(space.files(), ['index.aulid', 'index.aulid.copy']);
});

test('upgrade converts a version 1 file, once', async (t) => {
  const space = workspace(t);
  t.is((await space.command('upgrade')).code, 2);
  await space.load('1,10\n2,20\n', '--value', '2', '--file-version', '1');
  t.like(await space.json('upgrade', '--index', 'main'), { upgraded: true, fileVersion: 2 });
  t.regex((await space.command('upgrade')).stdout, /already has version 2/);
  t.deepEqual([await space.scan(), space.files()], [['1 10', '2 20'], ['index.aulid']]);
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

test('salvage of one index does not call the copy whole if another has lost pairs', async (t) => {
  const space = workspace(t);
  for (const name of ['good', 'main'])
    await space.load(
      lines(3000, (key) => key),
      '--index',
      name,
    );
  const reader = open(space.index, { readOnly: true });
  const { page } = reader.explain(1500).steps.at(-1);
  reader.close();
  writeFileSync(space.index, readFileSync(space.index).fill(7, 4096 * page, 4096 * page + 99));
  const { code, stdout } = await space.command('salvage', `${space.index}.copy`, '--index', 'good');
  t.is(code, 1);
  t.regex(stdout, /Index main is incomplete[^]*what could be saved/);
});

test('salvage names the keys that it lost, and its exit code says whether there are any', async (t) => {
  const space = workspace(t);
  await space.load(
    lines(3000, (key) => `${key},${key}`),
    '--value',
    '2',
    '--page-size',
    '512',
    '--file-version',
    '1',
  );
  const copy = (name) => `${space.index}.${name}`;
  t.like(await space.json('salvage', copy('whole')), {
    complete: true,
    indexes: [{ pairs: 3000, lost: [] }],
  });
  t.regex((await space.command('salvage', copy('whole'))).stderr, /already exists/);
  t.regex((await space.command('salvage', space.index)).stderr, /is a file of the index/);

  const reader = open(space.index, { readOnly: true });
  const { page } = reader.explain(1500).steps.at(-1);
  reader.close();
  const damaged = readFileSync(space.index).fill(7, 512 * page, 512 * page + 99);
  writeFileSync(space.index, damaged);
  const { code, stdout } = await space.command('salvage', copy('text'));
  t.is(code, 1);
  t.regex(stdout, new RegExp(`Lost keys: \\w+ 14\\d\\d, \\w+ 15\\d\\d\\n1 damaged page: ${page}\\n`));
  const [{ pairs, lost }] = (await space.json('salvage', copy('json'))).indexes;
  const flags = Object.entries(lost[0]).flatMap(([flag, key]) => [`--${flag}`, key]);
  t.is(pairs + Number((await aulid(['count', copy('whole'), ...flags])).stdout), 3000);

  writeFileSync(space.index, damaged.fill(0, 0, 512));
  t.is((await space.command('salvage', copy('untold'))).code, 2);
  t.like(await space.json('salvage', copy('told'), '--keys', 'uint64', '--values', 'uint64'), {
    indexes: [{ pairs }],
  });
  t.true(readFileSync(space.index).equals(damaged));
  t.deepEqual(
    space.files(),
    ['', '.json', '.text', '.told', '.whole'].map((end) => `index.aulid${end}`),
  );
});

test('a final slash in the name of the file is ignored', async (t) => {
  const { index, write, scan } = workspace(t);
  t.like(await aulid(['load', `${index}/`, write('rows.csv', 'id,n\n1,2\n'), '--value', 'n']), { code: 0 });
  t.like(await aulid(['put', `${index}/`, '3', '4']), { code: 0 });
  t.like(await aulid(['backup', index, `${index}.copy/`]), { code: 0 });
  t.deepEqual(await scan(), ['1 2', '3 4']);
});
