import { randomUUID } from 'node:crypto';
import { existsSync, lstatSync, readlinkSync, realpathSync, statSync, unlinkSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { renameFile } from '@aulid/backends';
import { fileBackend } from 'aulid';
import { InputError } from '../errors.ts';
import type { Advance } from '../output/progress.ts';
import { isVacant } from './index-file.ts';
import type { ScratchFile } from './scratch-file.ts';
import { onSignal } from './signals.ts';

/** A log without its index may hold commits that someone wants back, and would not match a new file. */
export function refuseOrphanedLog(path: string): void {
  const log = fileBackend(path).open('log', 'read');
  if (log === undefined) return;
  log.close();
  throw new InputError(
    `${path} is missing, but its log ${path}-wal is there. ` +
      'If a program still has the index open, close it there. Otherwise restore the index, or load into another name.',
  );
}

/** Gives a finished index its name in one step: `path` never holds a part of it. */
export async function publish(source: ScratchFile, path: string, advance: Advance): Promise<void> {
  const target = followLinks(path);
  const partial = join(dirname(target), `.aulid-${randomUUID()}.partial`);
  const stopWatching = onSignal(() => discard(partial));
  try {
    await copy(source, partial, statSync(target, { throwIfNoEntry: false })?.mode, advance);
    const unlock = fileBackend(target).lock();
    try {
      if (!isVacant(target)) throw new InputError(`${path} was created meanwhile. Load again to add to it.`);
      renameFile(partial, target);
    } finally {
      unlock();
    }
    await syncDirectory(dirname(target));
  } finally {
    stopWatching();
    discard(partial);
  }
}

/** Also follows a link to a file that is yet to be made. */
function followLinks(path: string): string {
  if (existsSync(path)) return realpathSync(path);
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  return followLinks(resolve(realpathSync(dirname(path)), readlinkSync(path)));
}

/** Not `rmSync`, which mishandles names outside ASCII on Windows, in Node.js 23 to 24.13. */
function discard(path: string): void {
  if (existsSync(path)) unlinkSync(path);
}

async function copy(
  source: ScratchFile,
  path: string,
  mode: number | undefined,
  advance: Advance,
): Promise<void> {
  const file = await open(path, 'wx', mode);
  try {
    let copied = 0;
    for (const chunk of source.chunks()) {
      await file.writeFile(chunk);
      advance((copied += chunk.length));
    }
    await file.sync();
  } finally {
    await file.close();
  }
}

/** Windows and some file systems offer no such sync, and the index is in place either way. */
async function syncDirectory(path: string): Promise<void> {
  const directory = await open(path, 'r').catch(() => undefined);
  await directory?.sync().catch(() => undefined);
  await directory?.close();
}
