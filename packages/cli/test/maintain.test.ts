import { readFileSync, writeFileSync } from 'node:fs';
import test from 'ava';
import { open } from 'aulid';
import { aulid, lines, workspace } from './shell.ts';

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

test('a version 1 file is made on request, and keeps its version', async (t) => {
  const { load, json, files } = workspace(t);
  t.regex((await load('1\n', '--file-version', '1', '--index', 'other')).stderr, /holds one index/);
  t.deepEqual(files(), []);
  await load('1\n', '--file-version', '1');
  await load('2\n');
  t.like(await json('stats'), { fileVersion: 1, pairs: 2 });
  t.regex((await load('3\n', '--index', 'other')).stderr, /aulid upgrade/);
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
