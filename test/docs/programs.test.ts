import {
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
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

const programsIn = (source) =>
  filesIn(source, '.ts').map((path) => ({ title: path, file: join(ROOT, path) }));

const examples = programsIn('examples');
const blocks = PAGES.flatMap(blocksOf);
const released = ['first', 'second'].flatMap((release) => programsIn(`test/${release}-release/programs`));
const programs = [...examples, ...blocks, ...released];
const files = programs.map(({ file }) => file);

// One bundling for all is much quicker than starting tsx for each.
const tsconfig = join(ROOT, 'tsconfig.json');
buildSync({
  entryPoints: files.map((file, position) => ({ in: file, out: `${position}` })),
  outdir: folder,
  outExtension: { '.js': '.mjs' },
  tsconfig,
  bundle: true,
  minifyWhitespace: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
  target: 'node20',
});

// A worker's code in a string is not bundled, and finds the library through NODE_PATH.
const NODE_PATH = join(folder, 'library');
const library = { entryPoints: [join(ROOT, 'src/index.ts')], outfile: join(NODE_PATH, 'aulid.js') };
buildSync({ ...library, bundle: true, platform: 'node' });

const run = execa({ preferLocal: true, localDir: ROOT, env: { NODE_V8_COVERAGE: '', NODE_PATH } });

test('the examples and the programs in the docs type-check, those of earlier releases too', async (t) => {
  t.true(examples.length > 0 && blocks.length > 0 && released.length > 0);
  const project = { extends: tsconfig, compilerOptions: { noUnusedLocals: false }, files, include: [] };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(project));
  await t.notThrowsAsync(run`tsc --project ${folder}`);
});

/** The run of each bundle, by its text. A released program that is still one of today's has the same bundle. */
const runs = new Map();

for (const [position, { title }] of programs.entries()) {
  // This one only holds types.
  if (title === 'test/first-release/programs/types.ts') continue;
  test.serial(`${title} runs in an empty folder`, async (t) => {
    const cwd = join(folder, `${position}`);
    const text = readFileSync(`${cwd}.mjs`, 'utf8');
    mkdirSync(cwd);
    if (!runs.has(text)) runs.set(text, run({ cwd })`node ${cwd}.mjs`);
    await t.notThrowsAsync(runs.get(text));
  });
}
