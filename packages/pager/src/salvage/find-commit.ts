import { claimedFileId, decodeRecord, emptySuperblock, type CommitRecord } from '../format/commit-record.ts';
import type { DataFile } from '../format/data-file.ts';
import {
  PAGE_SIZES,
  readDataHeader,
  readDataHeaderCopy,
  readLogHeader,
  unverifiedSchema,
  type DataHeader,
} from '../format/file-header.ts';
import { Frame, RECORD_COPY_PAGE, RECORD_PAGE } from '../format/page.ts';
import { FILE_VERSIONS } from '../format/versions.ts';
import type { PageFile } from '../io/page-file.ts';
import { LogIndex } from '../log/log-index.ts';
import { recover } from '../log/recovery.ts';
import { isWholeCopy } from '../log/verify-copy.ts';
import { View } from '../log/view.ts';
import { AulidError, hasCode } from '../support/errors.ts';

// Where recovery refuses a file, these go on with whatever is left of its header, its commit record and its log.

/** How many pages of each size are tried for a version 1 checksum. */
const PROBED_PAGES = 256;

export interface FoundCommit {
  /** If no record was found, its own is made up: it has the file's length, an infinite `commit`, and nothing else. */
  readonly view: View;
  /** Whether the pages may be of different commits, so that nothing they say of each other can be relied on. */
  readonly isMixed: boolean;
}

/** Gives `undefined` for what is damaged or cannot be read. */
export function unlessDamaged<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (hasCode(error, 'CORRUPT') || hasCode(error, 'IO')) return undefined;
    throw error;
  }
}

/** Unless it `isVerified`, the schema, which may be empty, comes from bytes that failed their checksum. */
export function findHeader(file: PageFile, name: string): { header: DataHeader; isVerified: boolean } {
  let refusal: unknown;
  try {
    return { header: readDataHeader(file, name), isVerified: true };
  } catch (error) {
    refusal = error;
  }
  const copy = unlessDamaged(() => readDataHeaderCopy(file));
  if (copy !== undefined) return { header: copy, isVerified: true };
  const header = probeForHeader(file);
  if (header !== undefined) return { header, isVerified: false };
  if (hasCode(refusal, 'UNSUPPORTED_VERSION') || hasCode(refusal, 'IO')) throw refusal;
  throw new AulidError(
    'NOT_AN_INDEX',
    `${name} is not an AULID index, or too little is left of its first pages to tell.`,
  );
}

/** After an interrupted upgrade the staged file counts, unless it is damaged and no page of the old one is overwritten. */
export function isOldFileBetter(old: PageFile, staged: PageFile): boolean {
  if (headerOf(old)?.version.number !== 1) return false;
  const header = headerOf(staged);
  return !(header && unlessDamaged(() => isWholeCopy(staged, header, staged.length() / header.pageSize)));
}

function headerOf(file: PageFile): DataHeader | undefined {
  try {
    return readDataHeader(file, '');
  } catch (error) {
    if (error instanceof AulidError) return undefined;
    throw error;
  }
}

/** Adds to `warnings`. */
export function findCommit(data: DataFile, log: PageFile | undefined, warnings: string[]): FoundCommit {
  const { record, index } = findLastRecord(data, log, warnings);
  if (record === undefined)
    return { view: new View(data, madeUpRecord(data, 0), log, index), isMixed: false };
  if (record.unclean) {
    warnings.push(
      "The file was being written with durability 'off' and was not closed, so its pages may be of different commits.",
    );
  } else if (hasLaterPages(data, record)) {
    warnings.push(
      `A checkpoint of commits after ${record.commit} had begun, and the log no longer holds them. So the pages may be of different commits.`,
    );
  } else {
    return { view: new View(data, record, log, index), isMixed: false };
  }
  const madeUp = madeUpRecord(data, index === undefined ? 0 : record.pageCount);
  return { view: new View(data, madeUp, log, record.unclean ? undefined : index), isMixed: true };
}

function findLastRecord(
  data: DataFile,
  log: PageFile | undefined,
  warnings: string[],
): { record: CommitRecord | undefined; index: LogIndex | undefined } {
  try {
    return recover(data, log);
  } catch (error) {
    if (!(error instanceof AulidError) || error.code === 'UNSUPPORTED_VERSION') throw error;
  }
  const checkpointed = unlessDamaged(() => data.readRecord()) ?? unlessDamaged(() => data.readRecordCopy());
  const index = log && readWhatBelongs(data, log, checkpointed, warnings);
  return { record: checkpointed?.unclean ? checkpointed : (index?.last ?? checkpointed), index };
}

/** Whether a checkpoint has got further than `record`. Only a checkpoint writes within the file's committed length. */
function hasLaterPages(data: DataFile, { commit, pageCount }: CommitRecord): boolean {
  const end = Math.min(pageCount, data.pageCount());
  for (let number = RECORD_PAGE; number < end; number++) {
    const isSound = unlessDamaged(() => data.tryReadPage(number, data.scratch, Infinity) === undefined);
    if (isSound && data.scratch.commit > commit) return true;
  }
  return false;
}

function madeUpRecord(data: DataFile, leastPageCount: number): CommitRecord {
  return {
    ...emptySuperblock(data.header.version),
    pageCount: Math.max(data.pageCount(), leastPageCount),
    commit: Infinity,
    syncedCommit: 0,
    fileId: data.header.fileId,
    salt: 0n,
    chain: 0,
    unclean: false,
  };
}

/** The whole commits at the start of a log, if they continue from this data file. */
function readWhatBelongs(
  data: DataFile,
  log: PageFile,
  checkpointed: CommitRecord | undefined,
  warnings: string[],
): LogIndex | undefined {
  const header = unlessDamaged(() => readLogHeader(log, data.backend.name));
  const isOwn =
    header !== undefined &&
    header.pageSize === data.header.pageSize &&
    (header.fileId === data.header.fileId || data.header.fileId === 0n) &&
    (checkpointed === undefined || [header.salt, header.baseSalt].includes(checkpointed.salt));
  if (!isOwn) {
    const isEmpty = unlessDamaged(() => log.length()) === 0;
    if (!isEmpty)
      warnings.push('The log is damaged or belongs to another file. Any commits in it were left out.');
    return undefined;
  }
  const index = new LogIndex(header);
  unlessDamaged(() => index.scan(log));
  const later = unlessDamaged(() => [...index.reader(log).recordsFrom(index.end)]);
  if (later?.some(({ salt, commit }) => salt === header.salt && commit > index.lastCommit) ?? true) {
    warnings.push(
      `The log is damaged after commit ${index.lastCommit}. Later commits were left out, so what they wrote is missing and what they deleted is back.`,
    );
  }
  return index.last && index;
}

/** A commit record names its file. In version 1 any sound page shows the page size, as its checksum has no seed. */
function probeForHeader(file: PageFile): DataHeader | undefined {
  for (const pageSize of PAGE_SIZES) {
    const frame = new Frame(pageSize);
    for (let number = RECORD_PAGE; number < PROBED_PAGES; number++) {
      if (unlessDamaged(() => file.read(number * pageSize, frame.bytes)) !== pageSize) continue;
      const fileId = number === RECORD_PAGE || number === RECORD_COPY_PAGE ? claimedFileId(frame) : 0n;
      for (const version of Object.values(FILE_VERSIONS)) {
        if (!frame.unseal(version.checksum(fileId))) continue;
        const record = decodeRecord(frame, version);
        if (record === undefined && frame.number !== number) continue;
        const schema = unlessDamaged(() => unverifiedSchema(file)) ?? '';
        return { version, pageSize, fileId: record?.fileId ?? 0n, schema };
      }
    }
  }
  return undefined;
}
