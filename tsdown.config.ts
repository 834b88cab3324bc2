import { defineConfig, type UserConfig } from 'tsdown';

const library = {
  index: 'src/index.ts',
  level: 'src/level.ts',
  pager: 'src/pager.ts',
  testkit: 'src/testkit.ts',
};

/** What the entry points have in common, less its declarations. */
const STORAGE_CODE = /packages[\\/](platform|pager|backends)[\\/]src[\\/][\w\\/-]+(?<!\.d)\.ts$/;

const shared: UserConfig = {
  // An older target would turn #private fields into WeakMap lookups on the hot path.
  target: 'node20.19',
  fixedExtension: true,
  // Only the workspace is bundled. A dependency missing from the root manifest fails the build.
  deps: { onlyBundle: [] },
  dts: { tsconfig: 'tsconfig.build.json' },
  // The declarations name BigUint64Array and Symbol.dispose, whatever `lib` the user compiles with.
  banner: { dts: '/// <reference lib="es2020" />\n/// <reference lib="esnext.disposable" />' },
  // Left to itself, rolldown puts its helpers in testkit.cjs, and so every entry point would load fast-check.
  outputOptions: { codeSplitting: { groups: [{ name: 'storage', test: STORAGE_CODE }] } },
  checks: { legacyCjs: false, pluginTimings: false },
  logLevel: 'warn',
};

/**
 * `aulid/web` is the same engine on another platform, and shares no file with the rest. Its modules stay apart and are
 * declared free of side effects, so that a page that only connects to a worker gets no engine from its bundler.
 */
const web: UserConfig = {
  ...shared,
  entry: { index: 'src/web.ts' },
  outDir: 'dist/web',
  platform: 'neutral',
  tsconfig: 'tsconfig.web.json',
  dts: { tsconfig: 'tsconfig.web.json' },
  // Either of these would otherwise leave imports that name nothing, and esbuild warns of each.
  treeshake: { moduleSideEffects: false },
  outputOptions: { minify: false },
};

/** The libraries that the explorer's script holds, and whose licences lie beside it. */
const IN_EXPLORER = ['cborg', 'crc-32', 'dequal', 'lru-cache'];

/** One classic script, so that the page also works from a folder, with no server. */
const explorer: UserConfig = {
  ...web,
  entry: { explorer: 'packages/explorer/src/page/main.ts' },
  outDir: 'dist/explorer',
  format: 'iife',
  platform: 'browser',
  dts: false,
  deps: { alwaysBundle: () => true, onlyBundle: IN_EXPLORER },
  treeshake: true,
  outputOptions: { entryFileNames: '[name].js', minify: true },
  copy: [
    'packages/explorer/src/page/{index.html,style.css}',
    ...IN_EXPLORER.map((name) => ({
      from: `node_modules/${name}/{LICENSE,license}*`,
      rename: `${name}.LICENSE`,
    })),
  ],
};

/** cborg has no CommonJS build of its own. */
const commonJs: UserConfig = { format: 'cjs', deps: { onlyBundle: ['cborg'], alwaysBundle: ['cborg'] } };

/**
 * The entry points of a format share chunks, so there is one AulidError class. Node.js and bundlers load the ES
 * modules for `require` too (the `module-sync` and `module` conditions in package.json), so it stays one. The
 * CommonJS build is for loaders that cannot, such as Jest's.
 */
export default defineConfig([
  { ...shared, format: 'esm', entry: { ...library, bin: 'packages/cli/src/bin.ts' } },
  {
    ...shared,
    ...commonJs,
    entry: library,
    copy: { from: 'node_modules/cborg/LICENSE', to: 'dist', rename: 'cborg.LICENSE' },
  },
  { ...web, format: 'esm', unbundle: true },
  { ...web, ...commonJs },
  explorer,
]);
