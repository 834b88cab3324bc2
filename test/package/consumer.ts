import { cpSync, mkdtempSync, realpathSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { execa } from 'execa';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** Coverage is of the source, and collecting it from other programs only slows them. */
const env = { NODE_V8_COVERAGE: '' };

/** Runs a tool of this repository. */
export const tool = execa({ cwd: ROOT, preferLocal: true, localDir: ROOT, env });

/** A project outside the checkout that holds the programs of `fixtures` and has installed the packed tarball. */
export async function createConsumer() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'aulid-package-')));
  const run = execa({ cwd: folder, env });
  cpSync(new URL('fixtures', import.meta.url), folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');

  const { stdout } = await tool`npm pack --pack-destination ${folder}`;
  const tarball = join(folder, stdout.slice(stdout.lastIndexOf('\n') + 1));
  await run`npm install --ignore-scripts --prefer-offline --no-audit --no-fund ${tarball}`;
  return { folder, tarball, run };
}
