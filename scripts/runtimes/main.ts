// Installs the packed package, and tries it on other runtimes, which it installs under node_modules/.cache.
// With `--wine`, which needs Wine on the PATH, it tries the Windows builds of Node.js in their place.
import { copyFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { createConsumer } from '../../test/package/consumer.ts';
import { Checks, type Runtime } from './checks.ts';
import { installBun, installDeno, installNode, installWindowsNode, prepareWine } from './install.ts';

const { folder, tarball } = await createConsumer();
for (const name of ['program.mjs', 'mapped.mjs'])
  copyFileSync(new URL(name, import.meta.url), join(folder, name));
const checks = new Checks(folder);

async function report(title: string, check: () => Promise<void>): Promise<void> {
  try {
    await check();
    console.log(`ok      ${title}`);
  } catch (error) {
    console.log(`FAILED  ${title}\n${(error as Error).message}`);
    process.exitCode = 1;
  }
}

async function tryOn(
  name: string,
  runtime: Runtime,
  ...parts: ('library' | 'lock' | 'commandLine' | 'text' | 'remote' | 'mapped')[]
): Promise<void> {
  for (const part of parts) await report(`${name}: ${part}`, () => checks[part](runtime));
}

async function tryPermissionModel(major: number, node: string): Promise<void> {
  const model = major === 20 ? '--experimental-permission' : '--permission';
  const granting = (...flags: string[]): Runtime => ({
    command: [node, '--no-warnings', model, `--allow-fs-read=${folder}/*`, ...flags],
  });
  const name = `Node.js ${major}, permission model`;
  const writing = [`--allow-fs-write=${folder}/*`, ...(major >= 26 ? ['--allow-net'] : [])];
  await tryOn(name, granting(...writing), 'library');
  await tryOn(name, granting(...writing, '--allow-fs-read=/proc/*', '--allow-worker'), 'lock');
  await report(`${name}: missing grants`, () => checks.missingGrants(granting, writing));
}

try {
  if (process.argv.includes('--wine')) {
    const env = await prepareWine();
    for (const major of [20, 22]) {
      const command = ['wine', await installWindowsNode(major)];
      // Wine lets two servers bind one named pipe, so it cannot try the lock.
      await tryOn(`Node.js ${major} for Windows`, { command, env }, 'library', 'commandLine');
    }
  } else {
    await tryOn(
      'Bun',
      { command: [await installBun()] },
      'library',
      'lock',
      'commandLine',
      'remote',
      'mapped',
    );
    await tryOn(
      'Deno',
      { command: [await installDeno(), 'run', '-A'] },
      'library',
      'lock',
      'commandLine',
      'remote',
      'mapped',
    );
    await report('Bun: tarball', async () => checks.tarball([await installBun(), 'add', tarball]));
    await report('pnpm: tarball', () => checks.tarball(['npx', '-y', 'pnpm@10', 'add', tarball]));
    // This version's `Buffer` encodes text wrongly once it is optimised.
    await tryOn('Node.js 22.7.0', { command: [await installNode('22.7.0')] }, 'text');
    await tryPermissionModel(parseInt(process.versions.node), process.execPath);
    for (const major of [22, 24, 26]) {
      const node = await installNode(major);
      await tryOn(`Node.js ${major}`, { command: [node] }, 'library', 'lock', 'commandLine', 'remote');
      if (major >= 26) await tryOn(`Node.js ${major}`, { command: [node, '--no-warnings'] }, 'mapped');
      await tryPermissionModel(major, node);
    }
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
