/** What only a real process shows: signals and pipes. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { lines, workspace } from './shell.ts';

const BIN = fileURLToPath(new URL('../src/bin.ts', import.meta.url));

const start = (...args: string[]) => spawn(process.execPath, ['--import=tsx', BIN, ...args]);

test('scan | head ends quietly', async (t) => {
  const { load, index } = workspace(t);
  await load(lines(5000, (n) => `${n},${'x'.repeat(200)}`));
  const child = start('scan', index);
  child.stdout.once('data', () => child.stdout.destroy());
  t.deepEqual(await Promise.all([text(child.stderr), once(child, 'exit')]), ['', [0, null]]);
});

const testOnLinux = process.platform === 'linux' ? test : test.skip;

/** Runs a line of the shell, in which `aulid` is the command and `$1` the index. */
async function shell(line: string, index: string) {
  const script = `aulid() { "${process.execPath}" --import=tsx "${BIN}" "$@"; }; ${line}`;
  const child = spawn('bash', ['-c', script, 'bash', index], {
    env: { ...process.env, NODE_V8_COVERAGE: '' },
  });
  const [stderr, [code]] = await Promise.all([text(child.stderr), once(child, 'exit')]);
  return { stderr, code };
}

testOnLinux(
  'an argument that is not UTF-8 is refused, and the replacement character itself is not',
  async (t) => {
    const { index, command, scan } = workspace(t);
    await command('put', 'caf\ufffd', '1', '--keys', 'string');
    const { stderr, code } = await shell(`aulid put "$1" $'caf\\xe9' 2`, index);
    t.regex(stderr, /is not UTF-8/);
    t.deepEqual([code, await scan()], [2, ['caf\ufffd 1']]);
  },
);

testOnLinux('a write whose checkpoint fails says that it is committed', async (t) => {
  const { index, load, command } = workspace(t);
  await load(
    lines(3000, (n) => `${n},${'x'.repeat(200)}`),
    '--value',
    '2',
  );
  const { stderr, code } = await shell(`trap '' XFSZ; ulimit -f 300; aulid put "$1" 2999 changed`, index);
  t.regex(stderr, /The change is committed/);
  t.deepEqual([code, (await command('get', '2999')).stdout], [2, 'changed\n']);
});

test('an interrupted load leaves no file', async (t) => {
  const { index, files } = workspace(t);
  const child = start('load', index, '-');
  child.stdin.on('error', () => undefined).write(lines(30_000, (n) => n));
  await once(child.stderr, 'data');
  child.kill('SIGINT');
  t.deepEqual(await once(child, 'exit'), [null, 'SIGINT']);
  t.deepEqual(files(), []);
});

test('an unclosed quote is refused within a small heap, below millions of blank lines', async (t) => {
  const { index, write } = workspace(t);
  const repeated = (text: string, mebibytes: number) =>
    Array(mebibytes).fill(gzipSync(Buffer.alloc(2 ** 20, text)));
  const parts = [
    ...repeated('\n', 32),
    gzipSync('1,a\n2,"b\n'),
    ...repeated('3,€€€€€€€€€€€€€€€€€€€€x\n', 96),
  ];
  const input = write('input.gz', Buffer.concat(parts));
  const command = ['--max-old-space-size=64', '--import=tsx', BIN, 'load', index, input];
  // Counting each block of code that so many lines pass would take most of the time.
  const child = spawn(process.execPath, command, { env: { ...process.env, NODE_V8_COVERAGE: '' } });
  const [stderr, exit] = await Promise.all([text(child.stderr), once(child, 'exit')]);
  t.regex(stderr, new RegExp(`Line ${32 * 2 ** 20 + 2}: A quote is never closed`));
  t.deepEqual(exit, [2, null]);
});

test('a bad row ends a load whose input is still open', async (t) => {
  const child = start('load', workspace(t).index, '-');
  child.stdin.on('error', () => undefined).write(`1\nx\n${lines(30_000, (n) => n)}`);
  t.deepEqual(await once(child, 'exit'), [2, null]);
});
