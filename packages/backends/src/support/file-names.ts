import { randomUUID } from 'node:crypto';
import { closeSync, fstatSync, fsyncSync, openSync, renameSync, statSync, unlinkSync } from 'node:fs';
import type { BigIntStats } from 'node:fs';
import { sleep } from '@aulid/platform';
import { DENIED, isSystemError, unless } from './system-error.ts';

const FIRST_WAIT_MILLISECONDS = 10;
const LAST_WAIT_MILLISECONDS = 1280;

/** What tells one file from another. A number can be reused once its file is deleted and closed. */
export type FileIdentity = Pick<BigIntStats, 'dev' | 'ino'>;

export function identityOf(descriptor: number): FileIdentity {
  const { dev, ino } = fstatSync(descriptor, { bigint: true });
  return { dev, ino };
}

/** On Windows, `stat` and `fstat` can give one file different device numbers. */
export function isSameFile(left: FileIdentity | undefined, right: FileIdentity): boolean {
  return left?.ino === right.ino && (left.dev === right.dev || process.platform === 'win32');
}

/** The file that `path` leads to now, if any. */
export function fileAt(path: string): BigIntStats | undefined {
  return unless(['ENOTDIR'], () => statSync(path, { bigint: true, throwIfNoEntry: false }));
}

/**
 * Deletes a file if it exists, and frees its name at once. On Windows, before libuv 1.49, a deleted file keeps
 * its name for as long as another process has it open, so there it is first renamed.
 */
export function removeFile(path: string): void {
  unless(['ENOENT', 'ENOTDIR'], () => {
    if (process.platform !== 'win32') return unlinkSync(path);
    const aside = `${path}-${randomUUID().slice(0, 8)}`;
    renameFile(path, aside);
    outlastingScanners(() => unlinkSync(aside));
  });
}

export function renameFile(from: string, to: string): void {
  outlastingScanners(() => renameSync(from, to));
}

/** On Windows, virus scanners and indexers hold a new file for a moment. This waits up to 2.5 seconds for them. */
function outlastingScanners(action: () => void): void {
  for (let wait = FIRST_WAIT_MILLISECONDS; ; wait *= 2) {
    try {
      return action();
    } catch (error) {
      const mayPass = process.platform === 'win32' && isSystemError(error, 'EPERM', 'EACCES', 'EBUSY');
      if (!mayPass || wait > LAST_WAIT_MILLISECONDS) throw error;
      sleep(wait);
    }
  }
}

/** Windows, some file systems, a directory that may not be listed and the permission model allow no such sync. */
export function syncDirectory(path: string): void {
  unless(['EPERM', 'EISDIR', 'EINVAL', 'ENOTSUP', 'EACCES', ...DENIED], () => {
    const descriptor = openSync(path, 'r');
    try {
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
  });
}
