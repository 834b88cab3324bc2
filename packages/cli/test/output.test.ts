import { readFileSync, writeFileSync } from 'node:fs';
import { Readable, Writable } from 'node:stream';
import { setTimeout } from 'node:timers/promises';
import { open, openDatabase } from 'aulid';
import test from 'ava';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { run } from '../src/index.ts';
import { Progress } from '../src/output/progress.ts';
import { aulid, lines, sink, workspace } from './shell.ts';

async function storing(t, values: string[]) {
  const space = workspace(t);
  await space.load(
    values.map((value, n) => JSON.stringify({ key: n - 1, value })).join('\n'),
    '--value',
    'value',
  );
  return space;
}

test('exported CSV reads back exactly', async (t) => {
  const values = ['plain', 'a,b', 'say "hi"', 'two\r\nlines', ' padded ', 'x;=1', '', '=1+1'];
  const { command } = await storing(t, values);
  const { stdout } = await command('scan', '--format', 'csv', '--no-escape-formulas');
  t.deepEqual(parse(stdout), [['key', 'value'], ...values.map((value, n) => [String(n - 1), value])]);
  const copy = workspace(t);
  await copy.load(stdout, '--value', 'value');
  t.is((await copy.command('scan', '--json')).stdout, (await command('scan', '--json')).stdout);
});

for (const format of ['csv', 'jsonl']) {
  test(`bytes exported as ${format} read back with --hex`, async (t) => {
    const { command, write } = workspace(t);
    const bytes = Buffer.of(0, 1, 255, 104);
    await command('put', '1', '--value-file', write('value', bytes));
    const copy = workspace(t);
    await copy.load((await command('scan', '--format', format)).stdout, '--value', 'value', '--hex');
    t.deepEqual((await copy.command('get', '1')).bytes, bytes);
  });
}

const texts = fc.string({
  unit: fc.oneof(
    fc.constantFrom(...'#"\',;|\t\r\n\0\x01 =[1.\ufeff'),
    fc.string({ unit: 'binary', minLength: 1, maxLength: 1 }),
  ),
  maxLength: 5,
});
const TYPES = {
  uint64: fc.bigInt(0n, 2n ** 64n - 1n),
  int64: fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
  float64: fc.oneof(fc.double({ noNaN: true }), fc.constantFrom(-0, -Infinity, 1.234)),
  date: fc.date({ noInvalidDate: true }),
  string: texts,
  bytes: fc.uint8Array({ maxLength: 3 }),
  uuid: fc.uuid(),
  ip: fc.oneof(fc.ipV4(), fc.ipV6()),
  json: fc.jsonValue({ maxDepth: 2 }),
};
const arbitraryOf = (type) => (Array.isArray(type) ? fc.tuple(...type.map(arbitraryOf)) : TYPES[type]);

for (const [keys, values] of [
  ['uint64', 'string'],
  ['int64', 'json'],
  ['float64', 'string'],
  ['date', 'float64'],
  ['string', 'string'],
  ['bytes', 'bytes'],
  ['uuid', 'int64'],
  ['ip', 'uint64'],
  [['string', 'date'], 'json'],
  [['bytes', ['float64', 'string']], 'uint64'],
]) {
  test(`an export of ${keys} keys and ${values} values loads back to an equal index`, async (t) => {
    const { index, command } = workspace(t);
    const database = openDatabase(index, { durability: 'off' });
    const original = database.index('main', { keys, values, duplicates: true });
    for (const pair of fc.sample(fc.tuple(arbitraryOf(keys), arbitraryOf(values)), { seed: 1, numRuns: 150 }))
      original.put(...pair);
    const expected = [...original];
    database.close();

    const types = [
      '--keys',
      Array.isArray(keys) ? JSON.stringify(keys) : keys,
      '--values',
      values,
      ...(values === 'bytes' ? ['--hex'] : []),
    ];
    for (const format of [['jsonl'], ['csv', '--no-escape-formulas']]) {
      const copy = workspace(t);
      const { stdout } = await command('scan', '--format', ...format);
      const { code, stderr } = await copy.load(
        stdout,
        '--key',
        'key',
        '--value',
        'value',
        '--duplicates',
        ...types,
      );
      t.is(code, 0, stderr);
      using loaded = openDatabase(copy.index, { readOnly: true });
      t.deepEqual([...loaded.index('main')], expected);
    }
  });
}

test('a value that begins with a dash is refused or stored, and never taken for a flag', async (t) => {
  const { command, scan } = workspace(t);
  for (const value of ['-Very cold', '-hello']) t.is((await command('put', '1', value)).code, 2, value);
  await command('put', '1', '--', '-Very cold');
  t.deepEqual(await scan(), ['1 -Very cold']);
});

test('text that begins like a formula stays text, and negative numbers stay numbers', async (t) => {
  const formulas = ['=1+1', '+49 30', '-2+3', '@SUM(A1)', '\t=1', '\r=1', ' =1', '＝1'];
  const { command } = await storing(t, ['-2.5', ...formulas]);
  const [, first, ...rest] = parse((await command('scan', '--format', 'csv')).stdout);
  t.deepEqual(first, ['-1', '-2.5']);
  t.deepEqual(
    rest.map(([, value]) => value),
    formulas.map((formula) => `'${formula}`),
  );
});

test('control characters never reach a terminal raw', async (t) => {
  const text = '\x1b[2J\x07\r\x7f\x9b\u202e';
  const escaped = String.raw`\u001b[2J\u0007\r\u007f\u009b\u202e`;
  const { index, command, json } = await storing(t, [text]);
  const shown = (...args: string[]) => aulid([args[0], index, ...args.slice(1)], { tty: true });
  t.is((await shown('get', '-1')).stdout, `${escaped}\n`);
  t.is((await shown('scan')).stdout, `-1\t${escaped}\n`);
  t.is((await shown('scan', '--format', 'csv')).stdout, `key,value\n-1,"${escaped}"\n`);
  t.is((await shown('scan', '--json')).stdout, `{"key":"-1","value":"${escaped}"}\n`);
  t.true((await shown('get', `${text}x`)).stderr.includes(escaped));
  t.is((await command('get', '-1')).stdout, `${text}\n`);
  t.is((await json('get', '-1')).value, text);
});

test('a closed pipe ends a scan quietly, and a full disk does not', async (t) => {
  const { index } = await storing(t, ['a']);
  async function scanInto(code: string) {
    const stdout = new Writable({ write: (_, __, done) => done(Object.assign(new Error(code), { code })) });
    const stderr = sink();
    return [await run(['scan', index], { stdin: Readable.from([]), stdout, stderr }), String(stderr.bytes())];
  }
  t.deepEqual(await scanInto('EPIPE'), [0, '']);
  t.deepEqual(await scanInto('ENOSPC'), [2, 'aulid: ENOSPC\n']);
});

test('long work shows its progress on a terminal only', async (t) => {
  async function drawn(isTTY: boolean, total: number | undefined) {
    const stream = sink(isTTY);
    const progress = new Progress(stream);
    const advance = progress.step('Reading', total);
    await setTimeout(150);
    advance(50);
    progress.stop();
    return String(stream.bytes());
  }
  t.regex(await drawn(true, 200), /Reading █+░+ 25%/);
  t.regex(await drawn(true, undefined), /Reading 50 rows/);
  t.is(await drawn(false, 200), '');
});

/** Scans, and lets a writer that saves nothing for readers commit and close each time that the scan waits. */
async function scanBeside(index: string, args: string[], change: (writer) => void) {
  const [rows, stderr] = [[] as string[], sink()];
  const stdout = new Writable({
    write(chunk, _, done) {
      rows.push(...String(chunk).replaceAll('\t', ' ').split('\n').slice(0, -1));
      using writer = open(index, { durability: 'off', leaseBytes: 0 });
      change(writer);
      done();
    },
  });
  const code = await run(['scan', index, ...args], { stdin: Readable.from([]), stdout, stderr });
  return { code, rows, stderr: String(stderr.bytes()) };
}

const padded = (n: number) => String(n).padStart(60, 'v');

for (const args of [[], ['--reverse'], ['--after', '9', '--limit', '2500'], ['--reverse', '--to', '2900']]) {
  test(`scan ${args.join(' ')} goes on after another process commits`, async (t) => {
    const { index, load, scan } = workspace(t);
    await load(
      lines(3000, (n) => `${n},${padded(n)}`),
      '--value',
      '2',
    );
    const expected = await scan(...args);
    const { code, rows, stderr } = await scanBeside(index, args, (writer) => writer.compact());
    t.deepEqual([code, rows.join()], [0, expected.join()]);
    t.regex(stderr, /^Another process changed the index\. The pairs after key \d+ .*\n$/);
  });
}

for (const args of [[], ['--reverse']]) {
  test(`scan ${args} gives each duplicate once while a writer adds and removes others`, async (t) => {
    const { index, load, scan } = workspace(t);
    await load(
      lines(4000, (n) => `${n % 2},${n % 400 < 2 ? 'doomed' : padded(n % 700)}`),
      '--value',
      '2',
      '--duplicates',
    );
    const lasting = (rows: string[]) => rows.filter((row) => !/doomed|new/.test(row)).join();
    const expected = lasting(await scan(...args));
    const { code, rows, stderr } = await scanBeside(index, args, (writer) => {
      for (const key of [0, 1]) {
        writer.delete(key, 'doomed');
        writer.put(key, 'new');
        writer.put(key, 'newer');
      }
      writer.compact();
    });
    t.deepEqual([code, lasting(rows)], [0, expected]);
    t.regex(stderr, /Another process/);
  });
}

test('a scan prints every pair before a damaged page', async (t) => {
  const { index, load, json, command } = workspace(t);
  await load(lines(5000, (n) => n));
  const { page } = (await json('explain', '2500')).steps.at(-1);
  const bytes = readFileSync(index);
  bytes[page * 4096 + 700] ^= 1;
  writeFileSync(index, bytes);
  using reader = open(index, { readOnly: true });
  let sound = 0;
  t.throws(
    () => {
      while (reader.has(sound)) sound++;
    },
    { code: 'CORRUPT' },
  );
  t.true(sound > 1000);
  t.like(await command('scan'), { code: 2, stdout: lines(sound, (n) => `${n}\t${n}`) });
});
