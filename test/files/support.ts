import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdtempSync, readdirSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { open } from 'aulid';

const ROOT = realpathSync(mkdtempSync(join(tmpdir(), 'aulid-')));
chmodSync(ROOT, 0o755);
process.on('exit', () => rmSync(ROOT, { recursive: true, force: true }));

export const folder = () => mkdtempSync(join(ROOT, 'case-'));
export const fresh = (name = 'index') => join(folder(), name);
export const filesBeside = (path) => readdirSync(dirname(path));
export const pairsOf = (index) => [...index.range()];
export const sumOf = (index) => pairsOf(index).reduce((sum, [, value]) => sum + value, 0n);

/** Bundled once, as compiling in each child would be slow. */
const LIBRARY = join(ROOT, 'aulid.cjs');
const entryPoints = [fileURLToPath(new URL('../../src/index.ts', import.meta.url))];
buildSync({ entryPoints, outfile: LIBRARY, bundle: true, platform: 'node', format: 'cjs' });

/** The command that runs `program`, which can use the library and `attempt`, and finds `path` defined. */
function command(path, program, wrapper) {
  const prelude = `const { open, openDatabase } = require(${JSON.stringify(LIBRARY)}), path = ${JSON.stringify(path)};
    const attempt = (action) => { try { action(); return 'ok'; } catch (error) { return error.code + ': ' + error.message; } };`;
  const [file, ...args] = [...wrapper, process.execPath, '-e', `${prelude}\n${program}`];
  return [file, args];
}

const env = { ...process.env, NODE_V8_COVERAGE: '' };

/** Runs a program to its end, and returns what it printed. */
export function run(path, program, wrapper = []) {
  const { stdout, stderr } = spawnSync(...command(path, program, wrapper), { encoding: 'utf8', env });
  return (stdout + stderr).trim();
}

/** Starts a program, and waits for its first output. */
export async function start(t, path, program, wrapper = []) {
  const child = spawn(...command(path, `${program}; process.stdin.resume();`, wrapper), { env });
  t.teardown(() => child.kill('SIGKILL'));
  const closed = once(child, 'close');
  const [output] = await Promise.race([once(child.stdout, 'data'), once(child.stderr, 'data')]);
  return { output: String(output).trim(), child, kill: () => (child.kill('SIGKILL'), closed) };
}

/** A closed index whose keys from 0 up all have `value`. */
export function table(path, value, options = {}, size = 2000) {
  const index = open(path, { pageSize: 512, ...options });
  index.bulkLoad(Array.from({ length: size }, (_, key) => [key, value]));
  index.close();
  return path;
}

/** Runs `action` on an index, and closes it. */
export function using(path, action, options = {}) {
  const index = open(path, options);
  try {
    return action(index);
  } finally {
    index.close();
  }
}
