import { readFileSync, writeFileSync } from 'node:fs';
import test from 'ava';
import { aulid, lines, workspace } from './shell.ts';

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
