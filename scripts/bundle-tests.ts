// Bundles each test file with the source that it tests. Under tsx, every test process would load some 300 modules
// through a loader thread, and name each closure that it makes. That takes a third of the suite's time.
import { readFileSync, rmSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { build, type Plugin } from 'esbuild';

const BUNDLES = 'build';

/** Turns a pattern of test files, which may start with `!`, into one of their bundles. */
export function bundleOf(pattern: string): string {
  return pattern.replace(/^(!?)(.*)\.ts$/, `$1${BUNDLES}/$2.js`);
}

/** A test finds its fixtures and scripts beside its source, and not beside its bundle. */
const keepUrls: Plugin = {
  name: 'keep-urls',
  setup: (bundler) =>
    bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => ({
      loader: 'ts',
      contents: readFileSync(path, 'utf8').replace(
        /\bimport\.meta\.url\b/g,
        JSON.stringify(pathToFileURL(path).href),
      ),
    })),
};

export async function bundleTests(): Promise<void> {
  rmSync(BUNDLES, { recursive: true, force: true });
  await build({
    entryPoints: ['test/**/*.test.ts', 'packages/*/test/**/*.test.ts'],
    outdir: BUNDLES,
    outbase: '.',
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    target: 'node20',
    sourcemap: true,
    sourcesContent: false,
    logLevel: 'error',
    plugins: [keepUrls],
  });
}
