import { readlinkSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, parse, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { AulidError } from '@aulid/pager';
import { DENIED, unless } from '../support/system-error.ts';

/** The limit of Windows, which is the highest. */
const MAX_PATH_LENGTH = 32_767;
const BAD_URL = ['ERR_INVALID_FILE_URL_HOST', 'ERR_INVALID_FILE_URL_PATH', 'URIError'];

/** Not `instanceof`: a test runner's sandbox can have a `URL` class of its own. */
export function isUrl(value: unknown): value is URL {
  return typeof (value as URL | undefined)?.href === 'string' && !('open' in (value as object));
}

export function pathOf(path: unknown): string {
  if (typeof path === 'string' && path.length > MAX_PATH_LENGTH)
    throw new AulidError(
      'LIMIT_EXCEEDED',
      `A path of ${path.length} characters is longer than any system allows.`,
    );
  if (typeof path === 'string') refuseUrl(path);
  else if (isUrl(path) && path.protocol !== 'file:') refuseUrl(path.href);
  const name =
    isUrl(path) && path.protocol === 'file:' ? unless(BAD_URL, () => fileURLToPath(path.href)) : path;
  if (typeof name === 'string' && name !== '' && !name.includes('\0')) return name;
  throw new AulidError('INVALID_OPTION', 'The path of an index must be a file name or a local file: URL.');
}

/** The messages leave the URL out, as it may hold a signature or a password. */
function refuseUrl(text: string): void {
  if (/^file:\//i.test(text)) {
    throw new AulidError(
      'INVALID_OPTION',
      'The path is a file: URL in a string. Pass a plain path, or new URL(text) in a program.',
    );
  }
  // A scheme of one letter is a Windows drive.
  if (!/^[a-z][a-z\d+.-]+:\/\//i.test(text)) return;
  throw new AulidError(
    'INVALID_OPTION',
    'The path is a URL, and must be a file name or a local file: URL. To read a database over HTTP, use openRemote.',
  );
}

/** Also for `name/.`, which asks for a folder as `name/` does. */
export function endsInSlash(path: string): boolean {
  return withoutFinalSlash(path) !== path;
}

export function withoutFinalSlash(path: string): string {
  const isSlash = (at: number): boolean => path[at] === '/' || path[at] === sep;
  const rootLength = parse(path).root.length;
  let end = path.length;
  while (end > rootLength && (isSlash(end - 1) || (path[end - 1] === '.' && isSlash(end - 2)))) end--;
  return path.slice(0, end);
}

/** Puts the working directory before `path`. `resolve` also cancels "..", which after a link is right only on Windows. */
export function absolutePath(path: string): string {
  if (process.platform === 'win32') return resolve(path);
  // With its final slash, a path would stop resolving as soon as the file was created.
  return withoutFinalSlash(isAbsolute(path) ? path : process.cwd() + sep + path);
}

/**
 * The absolute path, free of symbolic links, at which `path` is or would be created. A loop of links fails
 * with ELOOP, which bounds the recursion.
 */
export function realPath(path: string): string {
  const existing = unless(['ENOENT'], () => realpathSync.native(path));
  if (existing !== undefined) return existing;

  const parent = dirname(path);
  if (parent === path) return path;
  // A permission model may grant the file and not its directory.
  const directory = unless(DENIED, () => realPath(parent)) ?? parent;
  const last = join(directory, basename(path));
  const target = unless(['ENOENT', 'EINVAL'], () => readlinkSync(last));
  if (target === undefined) return last;
  // `join` would cancel a ".." against the name before it, which is wrong if that name is a link.
  return realPath(isAbsolute(target) ? target : directory + sep + target);
}
