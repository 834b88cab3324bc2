import {
  chmodSync,
  fchmodSync,
  fchownSync,
  fstatSync,
  lchownSync,
  lstatSync,
  mkdirSync,
  statSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { DENIED, isSystemError, unless } from './system-error.ts';

// The files beside an index must let in the same users as the index: no fewer, or they lock someone out, and no
// more, as the log holds the same data.

const NOT_ALLOWED = ['EPERM', 'EACCES', 'EINVAL', 'ENOTSUP', 'ENOSYS', 'EDQUOT', 'ENOENT', ...DENIED];

/** The mode to create a file with. The umask still applies to it. */
export function modeLike(dataPath: string): number {
  return (statSync(dataPath, { throwIfNoEntry: false })?.mode ?? 0o666) & 0o666;
}

/** Gives the open file at `path` the mode, group and owner of the data file, as far as this process may. */
export function shareAccess(descriptor: number, path: string, dataPath: string): void {
  const data = process.platform === 'win32' ? undefined : statSync(dataPath, { throwIfNoEntry: false });
  if (data === undefined) return;
  const file = fstatSync(descriptor);
  let mode = data.mode & 0o666;
  if (file.uid === data.uid && file.gid === data.gid && (file.mode & 0o777) === mode) return;
  // A link could lead to any file at all.
  if (file.nlink !== 1 || lstatSync(path, { throwIfNoEntry: false })?.ino !== file.ino) return;

  const chown = (uid: number): boolean =>
    change(
      () => fchownSync(descriptor, uid, data.gid),
      () => lchownSync(path, uid, data.gid),
    );
  const hasGroup = chown(data.uid) || chown(file.uid) || file.gid === data.gid;
  // Another group gets no more than everybody does.
  if (!hasGroup) mode &= ~0o060 | ((mode & 0o006) << 3);
  change(
    () => fchmodSync(descriptor, mode),
    () => chmodSync(path, mode),
  );
}

/** Whoever may create files beside the index may create them in this folder, and nobody else. */
export function makeFolderBeside(folder: string): true {
  const { mode, uid, gid } = statSync(dirname(folder));
  mkdirSync(folder, mode & 0o7777);
  if (process.platform === 'win32') return true;
  // Another process may have used the folder and removed it already.
  const made = lstatSync(folder, { throwIfNoEntry: false });
  if (!made?.isDirectory()) return true;
  const chown = (owner: number): true | undefined =>
    unless(NOT_ALLOWED, () => (lchownSync(folder, owner, gid), true as const));
  if ((made.uid !== uid || made.gid !== gid) && !chown(uid)) chown(made.uid);
  if (made.mode !== mode) unless(NOT_ALLOWED, () => chmodSync(folder, mode & 0o7777));
  return true;
}

/** The permission model grants changes by path only. Returns whether the change was made. */
function change(byDescriptor: () => void, byPath: () => void): boolean {
  const made = unless(NOT_ALLOWED, () => {
    try {
      byDescriptor();
    } catch (error) {
      if (!isSystemError(error, ...DENIED)) throw error;
      byPath();
    }
    return true;
  });
  return made ?? false;
}
