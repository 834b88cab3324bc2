import { readlinkSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';
import { unless } from '../support/system-error.ts';

/**
 * The absolute path, free of symbolic links, at which `path` is or would be created. A loop of links fails
 * with ELOOP, which bounds the recursion.
 */
export function realPath(path: string): string {
  const existing = unless(['ENOENT'], () => realpathSync.native(path));
  if (existing !== undefined) return existing;

  const parent = dirname(path);
  if (parent === path) return path;
  const directory = realPath(parent);
  const last = join(directory, basename(path));
  const target = unless(['ENOENT', 'EINVAL'], () => readlinkSync(last));
  if (target === undefined) return last;
  // `join` would cancel a ".." against the name before it, which is wrong if that name is a link.
  return realPath(isAbsolute(target) ? target : directory + sep + target);
}
