import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'tsdown';

/**
 * Bundles a worker with the source of its checkout into `folder`, and returns the script's path. This is the
 * bundler of the published package, so that the code measured is the code shipped: under tsx it runs slower.
 */
export async function bundleWorker(entry: URL, folder: string): Promise<string> {
  await build({
    config: false,
    entry: { worker: fileURLToPath(entry) },
    tsconfig: fileURLToPath(new URL('../../../../tsconfig.json', entry)),
    outDir: folder,
    clean: false,
    dts: false,
    deps: { alwaysBundle: /./ },
    logLevel: 'error',
  });
  return join(folder, 'worker.mjs');
}
