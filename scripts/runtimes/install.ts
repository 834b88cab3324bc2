import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { execa } from 'execa';

const CACHE = fileURLToPath(new URL('../../node_modules/.cache/runtimes', import.meta.url));

/** Installs an npm package for this machine into a folder of its own, and returns that folder's `node_modules`. */
export async function fromNpm(spec: string): Promise<string> {
  const folder = join(CACHE, spec);
  if (!existsSync(join(folder, 'package-lock.json'))) {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, 'package.json'), '{ "private": true }');
    await execa('npm', ['install', '--ignore-scripts', '--no-audit', '--no-fund', spec], {
      cwd: folder,
    });
  }
  return join(folder, 'node_modules');
}

/** The makers of Bun and Deno ship the program in a package for each platform, of which npm picks ours. */
function programIn(scope: string, file: string): string {
  const programs = readdirSync(scope).map((name) => join(scope, name, file));
  const program = programs.sort((left, right) => left.length - right.length).find(existsSync);
  if (program === undefined) throw new Error(`${scope} holds no program for this platform.`);
  return program;
}

export const installBun = async (): Promise<string> =>
  programIn(join(await fromNpm('bun@1'), '@oven'), 'bin/bun');

export const installDeno = async (): Promise<string> =>
  programIn(join(await fromNpm('deno@2'), '@deno'), 'deno');

interface NodeBuild {
  /** Names the variable that overrides it, and its folder in the cache. */
  name: string;
  program: string;
  flags: string[];
}

/** From conda-forge, unless a variable such as `NODE_22` or `WINDOWS_NODE_22` names the program. */
async function nodeFromCondaForge(version: number | string, build: NodeBuild): Promise<string> {
  const variable = `${build.name.toUpperCase()}_${version}`.replaceAll('.', '_');
  const prefix = join(CACHE, `${build.name}-${version}`);
  const program = process.env[variable] ?? join(prefix, build.program);
  if (existsSync(program)) return program;
  try {
    await execa('micromamba', [
      'create',
      '-y',
      '-q',
      '-p',
      prefix,
      ...build.flags,
      '-c',
      'conda-forge',
      `nodejs=${version}`,
    ]);
  } catch (cause) {
    throw new Error(`Install micromamba, or set ${variable} to the path of Node.js ${version}.`, { cause });
  }
  return program;
}

export const installNode = (version: number | string): Promise<string> =>
  nodeFromCondaForge(version, { name: 'node', program: 'bin/node', flags: [] });

export const installWindowsNode = (major: number): Promise<string> =>
  nodeFromCondaForge(major, { name: 'windows_node', program: 'node.exe', flags: ['--platform', 'win-64'] });

/** A Wine installation's own files, set up as Windows 10. Returns the environment to run it in. */
export async function prepareWine(): Promise<Record<string, string>> {
  const env = { WINEPREFIX: join(CACHE, 'wine'), WINEDEBUG: '-all' };
  if (!existsSync(env.WINEPREFIX)) {
    mkdirSync(CACHE, { recursive: true });
    await execa('wine', ['wineboot', '-i'], { env, stdio: 'ignore' });
    await execa('wine', ['winecfg', '-v', 'win10'], { env, stdio: 'ignore' });
  }
  return env;
}
