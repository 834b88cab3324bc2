import { watch } from 'node:fs';
import { basename, dirname } from 'node:path';

/**
 * Calls `listener` when one of these files, which lie in one folder, is written, made or removed. Only Linux tells of
 * each write at once. Gives `undefined` elsewhere, and if the system has no watch to spare.
 */
export function watchFiles(paths: readonly string[], listener: () => void): (() => void) | undefined {
  if (process.platform !== 'linux') return undefined;
  const names = paths.map((path) => basename(path));
  try {
    const watcher = watch(dirname(paths[0]), { persistent: false }, (_, name) => {
      if (name === null || names.includes(name)) listener();
    });
    watcher.on('error', listener);
    return () => watcher.close();
  } catch {
    return undefined;
  }
}
