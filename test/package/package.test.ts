import {
  copyFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import test from 'ava';
import { build } from 'esbuild';
import { tokensOf } from '../docs/pages.ts';
import { createConsumer, ROOT, tool } from './consumer.ts';
import { describeExports } from './declarations.ts';

const { folder, tarball, run } = await createConsumer();
test.after.always(() => rmSync(folder, { recursive: true, force: true }));

const installed = join(folder, 'node_modules', 'aulid');
const manifest = JSON.parse(readFileSync(join(installed, 'package.json'), 'utf8'));

const MAIN_JOB = {
  size: 100_001,
  value: '54321',
  reads: 2,
  scan: '7,70 9223372036854775808,0',
  refusal: 'INVALID_OPTION',
};

const runsMainJob = test.macro(async (t, ...args) => {
  const { stdout, stderr } = await run('node', [...args, `${t.title.replace(/\W/g, '')}.aulid`]);
  t.deepEqual(JSON.parse(stdout), MAIN_JOB);
  t.is(stderr, '');
});

test('the main job runs through import', runsMainJob, 'import.mjs');
test('the main job runs through require', runsMainJob, 'require.cjs');
test('import and require share one AulidError', runsMainJob, 'mixed.mjs');
test(
  'require works where it cannot load ES modules',
  runsMainJob,
  '--no-experimental-require-module',
  'require.cjs',
);

test('the main job runs through the command', async (t) => {
  const aulid = async (...args) => (await run('npx', ['--no', '--', 'aulid', ...args])).stdout;
  writeFileSync(join(folder, 'users.csv'), 'id,name\n18446744073709551615,Ada\n7,Grace\n');
  await aulid('load', 'users.aulid', 'users.csv', '--key', 'id', '--value', 'name');
  t.is(await aulid('get', 'users.aulid', '18446744073709551615'), 'Ada');
  t.is(await aulid('--version'), manifest.version);
  await t.throwsAsync(aulid('get', 'users.aulid', '8'), { message: /exit code 1/ });
});

test("the guide's programs run as the guide says, through tsx", async (t) => {
  const needsOtherPackages = /from '(?!node:|aulid'|aulid\/testkit')/;
  const programs = tokensOf('docs/guide.md', 'code').filter(
    ({ lang, text }) => lang === 'ts' && !needsOtherPackages.test(text),
  );
  t.true(programs.some(({ text }) => text.includes('new Worker')));
  for (const [position, { text }] of programs.entries()) {
    const cwd = join(folder, `guide-${position + 1}`);
    mkdirSync(cwd);
    writeFileSync(join(cwd, 'task.mts'), text);
    await t.notThrowsAsync(tool({ cwd })`tsx task.mts`);
  }
});

test('pino is a peer that nobody gets unasked', (t) => {
  t.true(manifest.peerDependenciesMeta.pino.optional);
  t.false(existsSync(join(folder, 'node_modules', 'pino')));
});

for (const [format, extension] of Object.entries({ esm: 'mjs', cjs: 'cjs' })) {
  test(`the library runs as one ${format} file from esbuild`, async (t) => {
    const outfile = join(folder, `bundle.${extension}`);
    const entryPoints = [join(folder, 'mixed.mjs')];
    const { warnings } = await build({
      entryPoints,
      outfile,
      format,
      bundle: true,
      platform: 'node',
      minify: true,
    });
    t.deepEqual(warnings, []);
    await runsMainJob.exec(t, outfile);
  });
}

/** The packages that a file of the installed package imports, itself or through its chunks. */
async function importsOf(file) {
  const entryPoints = [join(installed, file)];
  const options = { bundle: true, platform: 'node', format: 'esm', packages: 'external' };
  const { metafile } = await build({ entryPoints, ...options, write: false, metafile: true });
  const imports = Object.values(metafile.inputs).flatMap((input) => input.imports);
  const packages = imports.filter(
    ({ external, path }) => external && !isBuiltin(path) && path !== '<runtime>',
  );
  return [...new Set(packages.map(({ path }) => path.match(/^(@[^/]+\/)?[^/]+/)[0]))];
}

test('the library loads only lru-cache, and cborg where that is not bundled', async (t) => {
  const { '.': main, './pager': pager } = manifest.exports;
  t.deepEqual(await importsOf(main.default), ['lru-cache', 'cborg']);
  for (const file of [main.require, pager.default, pager.require])
    t.deepEqual(await importsOf(file), ['lru-cache']);
});

test('aulid/level needs abstract-level, which other users do not get', async (t) => {
  t.false(existsSync(join(folder, 'node_modules', 'abstract-level')));
  // A project within the consumer's, so that only this one finds the peer.
  const project = join(folder, 'with-level');
  cpSync(installed, join(project, 'node_modules', 'aulid'), { recursive: true });
  for (const name of ['abstract-level', '@types']) {
    symlinkSync(
      realpathSync(join(ROOT, 'node_modules', name)),
      join(project, 'node_modules', name),
      'junction',
    );
  }
  const files = ['level.mts', 'level.cts'];
  for (const file of files) copyFileSync(join(folder, 'level.ts'), join(project, file));
  const compilerOptions = { strict: true, module: 'node16', target: 'es2022', types: ['node'] };
  writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions, files }));
  await tool`tsc --project ${project}`;
  for (const args of [['level.mjs'], ['--no-experimental-require-module', 'level.cjs']]) {
    t.is((await run({ cwd: project })('node', args)).stdout, 'ada 1815');
  }
});

test('the dependencies are exactly the packages imported', async (t) => {
  const imports = await Promise.all(
    [manifest.bin.aulid, manifest.exports['./testkit'].default, manifest.exports['./web'].default].map(
      importsOf,
    ),
  );
  t.deepEqual([...new Set(imports.flat())].sort(), Object.keys(manifest.dependencies).sort());
});

test('aulid/web has all of aulid that needs no path, and the errors of each are known to the other', async (t) => {
  const load = (entry) => import(pathToFileURL(join(installed, manifest.exports[entry].default)));
  const [node, web] = await Promise.all([load('.'), load('./web')]);
  const missing = Object.keys(node).filter((name) => !(name in web));
  t.deepEqual(missing, ['directBackend', 'fileBackend', 'mappedBackend', 'open', 'salvage', 'upgrade']);
  t.throws(() => web.openDatabase('a.aulid'), { instanceOf: node.AulidError });
  t.throws(() => node.openDatabase(1), { instanceOf: web.AulidError });
  t.false(new Error() instanceof web.AulidError);
});

test('private fields stay native, and no function is wrapped to keep its name', (t) => {
  const files = readdirSync(join(installed, 'dist')).filter((file) => /\.[cm]js$/.test(file));
  const code = files.map((file) => readFileSync(join(installed, 'dist', file), 'utf8')).join('\n');
  t.true(code.includes('this.#'));
  t.is(code.match(/_classPrivate\w+|__private\w+|__name\(/)?.[0], undefined);
});

test('the types compile as ESM and as CommonJS, with no @types/node and an old target', async (t) => {
  // Tests run side by side, and esbuild obeys any tsconfig.json above the files that it bundles.
  const project = join(folder, 'typed');
  mkdirSync(project);
  const files = ['typed.mts', 'typed.cts', 'typed-web.mts', 'typed-web.cts'];
  for (const file of files) copyFileSync(join(folder, file.replace(/.ts$/, 'ts')), join(project, file));
  const compilerOptions = {
    strict: true,
    module: 'node16',
    target: 'es2019',
    types: [],
    skipDefaultLibCheck: true,
    noEmit: true,
  };
  writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions, files }));
  await t.notThrowsAsync(tool`tsc --project ${project}`);
});

// What these snapshots hold is supported for good. After adding to it, run this file with `--update-snapshots`.
for (const entry of ['.', './level', './pager', './testkit', './web']) {
  test(`the API of ${join('aulid', entry)} is as released`, (t) => {
    t.snapshot(describeExports(join(installed, manifest.exports[entry].types.import), installed));
  });
}

test('the commands and their flags are as released', async (t) => {
  const termsOf = async (...args) => {
    const { stdout } = await run('node', [join(installed, manifest.bin.aulid), ...args, '--help']);
    return stdout.split('\nExamples:')[0].match(/(?<=^ {2})\S+( \S+)*/gm);
  };
  const terms = await termsOf();
  const commands = terms.map((term) => term.split(' ')[0]).filter((name) => /^(?!help)\w/.test(name));
  const flags = await Promise.all(commands.map(async (name) => [name, await termsOf(name)]));
  t.snapshot({ aulid: terms, ...Object.fromEntries(flags) });
});

test('publint finds no fault', async (t) => {
  await t.notThrowsAsync(tool`publint run --strict ${tarball}`);
});

test('arethetypeswrong finds no fault', async (t) => {
  await t.notThrowsAsync(tool`attw ${tarball}`);
});
