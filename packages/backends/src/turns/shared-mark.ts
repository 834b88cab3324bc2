// While shared handles have a file open, `NAME-lock` carries a mark that keeps out ordinary writers, also those of
// releases that know nothing of sharing. No process holds the mark, so it does not matter which of them ends first.
//
// On Linux the mark is a claim whose holder no release can prove to have ended before the machine restarts. Elsewhere it
// is a lock file that cannot be opened for writing: a read-only file on Windows, and else a folder.

import { closeSync, mkdirSync, openSync, rmdirSync, chmodSync, truncateSync } from 'node:fs';
import { AulidError } from '@aulid/pager';
import { readClaims } from '../lock/claims.ts';
import { thisProcess, type Holder } from '../lock/holder.ts';
import { locked, WriterLock } from '../lock/writer-lock.ts';
import { fileAt, isSameFile, removeFile, type FileIdentity } from '../support/file-names.ts';
import { unless } from '../support/system-error.ts';

const IS_LINUX = process.platform === 'linux';
const IS_WINDOWS = process.platform === 'win32';

export function isMarkedShared(dataPath: string): boolean {
  const file = fileAt(`${dataPath}-lock`);
  if (file === undefined) return false;
  if (IS_LINUX) return file.isFile() && sharedClaim(`${dataPath}-lock`) !== undefined;
  return IS_WINDOWS ? (file.mode & 0o200n) === 0n : file.isDirectory();
}

/** For the first handle. It replaces a mark that is left over, and throws `LOCKED` if an ordinary writer has the file. */
export function markShared(dataPath: string): FileIdentity {
  const path = `${dataPath}-lock`;
  if (IS_LINUX) {
    new WriterLock(dataPath, true).passToSharedHandles();
  } else if (!isMarkedShared(dataPath)) {
    new WriterLock(dataPath).release();
    const mark = (): true => (IS_WINDOWS ? closeSync(openSync(path, 'wx', 0o444)) : mkdirSync(path), true);
    if (!unless(['EEXIST'], mark)) throw locked(dataPath);
  }
  return joinMark(dataPath);
}

/** For a later handle. Handles see each other's writes through one kernel's cache, so they must all run on that kernel. */
export function joinMark(dataPath: string): FileIdentity {
  const path = `${dataPath}-lock`;
  const file = fileAt(path);
  if (file === undefined || !isMarkedShared(dataPath))
    throw new AulidError('LOCKED', `${path} was removed while shared handles had the database open.`);
  const first = IS_LINUX ? sharedClaim(path) : undefined;
  const self = first && thisProcess(path, file.ino);
  if (self === undefined || first?.boot === self.boot || (self.isLocal && first?.isLocal)) return file;
  throw new AulidError(
    'LOCKED',
    `${dataPath} is shared by processes on ${first?.host || 'an unknown host'}, which may be another machine. ` +
      `Only processes on one machine can share a file. If those have ended, delete ${path} and ${dataPath}-writers.`,
  );
}

export function unmarkShared(dataPath: string, mark: FileIdentity): void {
  const path = `${dataPath}-lock`;
  if (!isSameFile(fileAt(path), mark)) return;
  if (!IS_LINUX && !IS_WINDOWS) return rmdirSync(path);
  if (IS_WINDOWS) chmodSync(path, 0o666);
  // In a sticky directory, another user's file can only be emptied.
  if (!unless(['EPERM', 'EACCES'], () => (removeFile(path), true))) truncateSync(path);
}

function sharedClaim(path: string): Holder | undefined {
  const descriptor = unless(['ENOENT', 'EACCES'], () => openSync(path, 'r'));
  if (descriptor === undefined) return undefined;
  try {
    const { current } = readClaims(descriptor);
    return current?.isShared ? current : undefined;
  } finally {
    closeSync(descriptor);
  }
}
