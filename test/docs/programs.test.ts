import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, parse } from 'node:path';
import test from 'ava';
import { buildSync } from 'esbuild';
import { execa } from 'execa';
import { filesIn, PAGES, ROOT, tokensOf } from './pages.ts';

const folder = realpathSync(mkdtempSync(join(tmpdir(), 'aulid-docs-')));
test.after.always(() => rmSync(folder, { recursive: true, force: true }));
symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'), 'junction');

function blocksOf(page) {
  const blocks = tokensOf(page, 'code').filter(({ lang }) => lang === 'ts');
  return blocks.map(({ text }, position) => {
    const file = join(folder, `${parse(page).name}-${position + 1}.mts`);
    writeFileSync(file, text);
    return { title: `program ${position + 1} of ${page}`, file };
  });
}

const examples = filesIn('examples', '.ts').map((path) => ({ title: path, file: join(ROOT, path) }));
const blocks = PAGES.flatMap(blocksOf);
const programs = [...examples, ...blocks];
const files = programs.map(({ file }) => file);

// One bundling for all is much quicker than starting tsx for each.
const tsconfig = join(ROOT, 'tsconfig.json');
buildSync({
  entryPoints: files,
  entryNames: '[name]',
  outdir: folder,
  outExtension: { '.js': '.mjs' },
  tsconfig,
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
  target: 'node20',
});

const run = execa({ preferLocal: true, localDir: ROOT, env: { NODE_V8_COVERAGE: '' } });

test("the examples and the programs in the docs type-check, the first release's too", async (t) => {
  t.true(examples.length > 0 && blocks.length > 0);
  const include = [join(ROOT, 'test/first-release/programs')];
  const project = { extends: tsconfig, compilerOptions: { noUnusedLocals: false }, files, include };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(project));
  await t.notThrowsAsync(run`tsc --project ${folder}`);
});

for (const { title, file } of programs) {
  test.serial(`${title} runs in an empty folder`, async (t) => {
    const cwd = join(folder, parse(file).name);
    mkdirSync(cwd);
    await t.notThrowsAsync(run({ cwd })`node ${cwd}.mjs`);
  });
}
