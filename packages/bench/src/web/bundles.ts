import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { build } from 'tsdown';

const HERE = fileURLToPath(new URL('.', import.meta.url));
const SQLITE_BINARY = createRequire(import.meta.url).resolve('@sqlite.org/sqlite-wasm/sqlite3.wasm');

export async function buildPackage(): Promise<void> {
  await build({ cwd: join(HERE, '../../../..') });
}

/** As an application would: with no tsconfig.json, `aulid/web` is the package as it was last built. */
function bundle(contents: string): Uint8Array {
  const stdin = { contents, resolveDir: HERE };
  const options = { bundle: true, minify: true, format: 'esm', tsconfigRaw: {}, write: false } as const;
  return buildSync({ stdin, ...options }).outputFiles[0].contents;
}

export function writeSite(folder: string): void {
  writeFileSync(join(folder, 'index.html'), '<!doctype html><title>Benchmark</title>');
  writeFileSync(join(folder, 'worker.js'), bundle("import './site/worker.ts';"));
  copyFileSync(SQLITE_BINARY, join(folder, 'sqlite3.wasm'));
}

/** What a page downloads for each import, minified and gzipped. */
export function downloadSizes(): string[][] {
  const ours = ['openDatabase, opfsBackend', 'serve', 'connect', 'openRemote'].map((names) => ({
    title: names.replace(/\w+/g, '`$&`'),
    files: [bundle(`export { ${names} } from 'aulid/web';`)],
  }));
  const rivals = [
    {
      title: 'SQLite wasm, with its script',
      files: [bundle("export { default } from '@sqlite.org/sqlite-wasm';"), readFileSync(SQLITE_BINARY)],
    },
    { title: 'Dexie', files: [bundle("export { Dexie } from 'dexie';")] },
  ];
  return [...ours, ...rivals].map(({ title, files }) => {
    const bytes = files.reduce((sum, file) => sum + gzipSync(file, { level: 9 }).length, 0);
    return [title, (bytes / 1000).toFixed(1)];
  });
}
