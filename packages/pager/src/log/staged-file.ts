// Replacing a whole data file in place, from start to end. It needs no rename, and so works on any backend.
//
// 1. The old file is checkpointed and its log removed. The new file is built inside a new log, from its page 1 on.
//    That log has no header, so a crash leaves the old file as it was.
// 2. The log is synced, and then a header is written and synced that marks it as a staged file. FROM HERE ON THE NEW
//    FILE COUNTS. The header has the new file's version, so an older release refuses the index.
// 3. The new file is read back. If it is damaged, the log is emptied and the old file counts again. Otherwise its page 0
//    is written to the data file, then the pages from 2 on, and last its commit record, each with a sync. So a copy that
//    is half done never opens, even if the mark is lost.
// 4. The data file is read back, and copied once more if it is not whole. Then the log's header is erased and synced,
//    and the log is removed.
//
// A writer that finds the mark does steps 3 and 4 again. A reader that finds it reads the staged file.
//
// Invariant: while the data file has its old header, all its other pages are the old ones too. So a reader of an old
// file need not look for the mark.

import { DataFile } from '../format/data-file.ts';
import {
  encodeLogHeader,
  randomId,
  readDataHeader,
  readDataHeaderCopy,
  readFileId,
  readLogHeader,
  type LogHeader,
} from '../format/file-header.ts';
import { FILE_VERSIONS } from '../format/versions.ts';
import { cleaningUpOnError, closingAfter, PageFile, withPageFile } from '../io/page-file.ts';
import type { Backend, FileStatus, Pager } from '../io/pager.ts';
import { AulidError, corruptPage, damaged, SALVAGE_ADVICE } from '../support/errors.ts';
import { isWholeCopy } from './verify-copy.ts';

const COPY_BYTES = 1024 * 1024;
const MAX_COPIES = 2;

/** Whether `header` marks a staged file that is to replace `data`, and not some file that once had its name. */
export function stagesReplacementOf(
  backend: Backend,
  data: PageFile,
  header: LogHeader | undefined,
): boolean {
  if (header?.staged === undefined) return false;
  if ((readFileId(data) ?? readDataHeaderCopy(data)?.fileId) === header.fileId) return true;
  const old = {
    version: FILE_VERSIONS[1],
    pageSize: header.pageSize,
    fileId: header.staged.oldFileId,
    schema: '',
  };
  return new DataFile(backend, data, old).readRecord()?.salt === header.baseSalt;
}

/** Whether a replacement was interrupted after its step 2, or is under way. */
export function hasStagedFile(backend: Backend): boolean {
  return withPageFile(backend, 'log', (log) => readLogHeader(log, backend.name))?.staged !== undefined;
}

/**
 * Replaces a version 1 data file by the one that `build` writes to the pager that it is given, with the same page
 * size. The caller holds the lock, and has closed the file cleanly.
 */
export function replaceDataFile(backend: Backend, build: (staged: Pager) => void): void {
  const file = PageFile.open(backend, 'data', 'write');
  if (file === undefined) throw new AulidError('NOT_FOUND', `${backend.name} does not exist.`);
  closingAfter(file, () => {
    stage(new DataFile(backend, file), build);
    installStagedFile(backend, file);
  });
}

/** Steps 1 and 2. */
function stage(old: DataFile, build: (staged: Pager) => void): void {
  const { backend, header } = old;
  const { pageSize } = header;
  const record = old.readRecord();
  if (record === undefined) throw corruptPage(1, '(the commit record) is not valid');
  if (withPageFile(backend, 'log', (log) => log.length() > 0))
    throw new AulidError('MISUSE', `${backend.name} cannot be replaced while its log may hold commits.`);
  const log = PageFile.create(backend, 'log');
  cleaningUpOnError(
    () => {
      log.resize(0);
      build(log.windowFrom(pageSize));
      const pages = log.length() / pageSize - 1;
      const { version, fileId } = readDataHeader(stagedIn(log, pageSize), backend.name);
      // Step 3 must not find the disk full.
      old.file.reserve(pages * pageSize);
      log.sync();
      const staged = { pages, oldFileId: header.fileId };
      const base = { baseSalt: record.salt, baseCommit: record.commit };
      log.write(0, encodeLogHeader({ version, pageSize, fileId, salt: randomId(), ...base, staged }));
      log.sync();
    },
    // A mark whose sync failed may be in the system's cache alone, and nothing may be built on it.
    () => log.resize(0),
    () => log.close(),
    () => PageFile.remove(backend, 'log'),
    () => old.cutTo(record.pageCount),
  );
  log.close();
}

/** Steps 3 and 4. */
export function installStagedFile(backend: Backend, data: PageFile): void {
  closingAfter(PageFile.create(backend, 'log'), (log) => {
    const mark = readLogHeader(log, backend.name);
    if (mark?.staged === undefined) throw damagedStage(backend, '');
    const { pageSize, staged } = mark;
    const source = stagedIn(log, pageSize);
    const isWhole = (file: PageFile): boolean => isWholeCopy(file, mark, staged.pages);
    if (isWhole(source)) {
      // What a killed process wrote may be in the system's cache alone.
      log.sync();
      for (let copies = 1; ; copies++) {
        copyOver(data, source, pageSize, staged.pages);
        if (isWhole(data)) break;
        if (copies === MAX_COPIES)
          throw damaged('it does not read back as it was written. Its log has the upgraded file');
      }
    } else if (readFileId(data) === staged.oldFileId) {
      log.resize(0);
      log.sync();
      throw damagedStage(backend, ' The upgrade is undone, and the old file is whole. Try again.');
    } else if (isWhole(data)) {
      data.sync();
    } else {
      throw damagedStage(backend, ` ${SALVAGE_ADVICE}`);
    }
    log.write(0, new Uint8Array(pageSize));
    log.sync();
  });
  PageFile.remove(backend, 'log');
}

function copyOver(data: PageFile, source: PageFile, pageSize: number, pageCount: number): void {
  const buffer = new Uint8Array(Math.min(COPY_BYTES, pageCount * pageSize));
  const copy = (start: number, end: number): void => {
    for (let at = start; at < end; at += buffer.length) {
      const part = buffer.subarray(0, end - at);
      source.read(at, part);
      data.write(at, part);
    }
  };
  copy(0, pageSize);
  data.sync();
  copy(2 * pageSize, pageCount * pageSize);
  data.resize(pageCount * pageSize);
  data.sync();
  copy(pageSize, 2 * pageSize);
  data.sync();
}

function damagedStage({ name }: Backend, outcome: string): AulidError {
  return new AulidError(
    'CORRUPT',
    `The log of ${name} held an upgrade, and is damaged or cut short.${outcome}`,
  );
}

/** For a reader: the staged file, if there is one for `data`. It counts as replaced once its mark is gone. */
export function openStagedFile(backend: Backend, data: PageFile): PageFile | undefined {
  const log = PageFile.open(backend, 'log', 'read');
  if (log === undefined) return undefined;
  const mark = cleaningUpOnError(
    () => {
      const header = readLogHeader(log, backend.name);
      return stagesReplacementOf(backend, data, header) ? header : undefined;
    },
    () => log.close(),
  );
  if (mark === undefined) return void log.close();
  const pager = log.windowFrom(mark.pageSize);
  // As a file that has moved, it is read without a log.
  const status = (): FileStatus =>
    readLogHeader(log, backend.name)?.salt === mark.salt ? 'moved' : 'replaced';
  return new PageFile(
    { ...pager, close: () => log.close(), watch: { peek: pager.read, status } },
    backend.name,
  );
}

function stagedIn(log: PageFile, pageSize: number): PageFile {
  return new PageFile(log.windowFrom(pageSize), 'the staged file');
}
