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
 * The entry points of a format share chunks, so there is one AulidError class. Node.js and bundlers load the ES
 * modules for `require` too (the `module-sync` and `module` conditions in package.json), so it stays one. The
 * CommonJS build is for loaders that cannot, such as Jest's.
 */
export default defineConfig([
  { ...shared, format: 'esm', entry: { ...library, bin: 'packages/cli/src/bin.ts' } },
  {
    ...shared,
    format: 'cjs',
    entry: library,
    // cborg has no CommonJS build of its own.
    deps: { onlyBundle: ['cborg'], alwaysBundle: ['cborg'] },
    copy: { from: 'node_modules/cborg/LICENSE', to: 'dist', rename: 'cborg.LICENSE' },
  },
]);
