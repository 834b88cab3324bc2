import { COMMIT_KIND, FIRST_FREE_PAGE, MAX_PAGE_COUNT, RECORD_PAGE, type Frame } from './page.ts';

const FILE_ID_OFFSET = 16;
const SALT_OFFSET = 24;
const UNSYNCED_OFFSET = 32;
const CHAIN_OFFSET = 36;
const PAGE_COUNT_OFFSET = 40;
const FREE_MAP_OFFSET = 44;
const UNCLEAN_OFFSET = 48;
const STATE_OFFSET = 64;

/** Half of what a page's header can hold, so that no file that opens can run out of numbers. */
const MAX_COMMIT = 2 ** 47;

/** The room that a structure has in each commit record. It fills the smallest page. */
export const STATE_BYTES = 448;

/** Everything outside the pages that a transaction can change. */
export interface Superblock {
  readonly pageCount: number;
  /** The first page of the free map, or 0. */
  readonly freeMap: number;
  readonly state: Uint8Array;
}

/** Ends a commit in the log. A checkpoint copies the last one to page 1 of the data file. */
export interface CommitRecord extends Superblock {
  readonly commit: number;
  readonly fileId: bigint;
  readonly salt: bigint;
  /** The last commit known to be on disk when this was written. Damage up to there is no torn write. */
  readonly syncedCommit: number;
  /** The running checksum of the log's page images up to here. */
  readonly chain: number;
  /** Set while a writer without a log has changes under way. */
  readonly unclean: boolean;
}

export function emptySuperblock(): Superblock {
  return { pageCount: FIRST_FREE_PAGE, freeMap: 0, state: new Uint8Array(STATE_BYTES) };
}

/** A number is not enough: that of a commit whose sync failed is used again after reopening. */
export function isSameCommit(left: CommitRecord, right: CommitRecord): boolean {
  return left.commit === right.commit && left.salt === right.salt;
}

/** Encodes `record` in `frame`, and returns its bytes. */
export function encodeRecord(record: CommitRecord, frame: Frame): Uint8Array {
  const { view } = frame;
  frame.reset(RECORD_PAGE, COMMIT_KIND);
  view.setBigUint64(FILE_ID_OFFSET, record.fileId, true);
  view.setBigUint64(SALT_OFFSET, record.salt, true);
  view.setUint32(UNSYNCED_OFFSET, Math.min(record.commit - record.syncedCommit, 2 ** 32 - 1), true);
  view.setUint32(CHAIN_OFFSET, record.chain, true);
  view.setUint32(PAGE_COUNT_OFFSET, record.pageCount, true);
  view.setUint32(FREE_MAP_OFFSET, record.freeMap, true);
  view.setUint8(UNCLEAN_OFFSET, Number(record.unclean));
  frame.bytes.set(record.state, STATE_OFFSET);
  frame.seal(record.commit);
  return frame.bytes;
}

/** Decodes an unsealed frame, or returns `undefined` if it holds no valid record. */
export function decodeRecord(frame: Frame): CommitRecord | undefined {
  if (frame.number !== RECORD_PAGE || frame.kind !== COMMIT_KIND) return undefined;
  const { view, commit } = frame;
  const pageCount = view.getUint32(PAGE_COUNT_OFFSET, true);
  if (pageCount < FIRST_FREE_PAGE || pageCount > MAX_PAGE_COUNT) return undefined;
  if (commit < 1 || commit > MAX_COMMIT) return undefined;
  return {
    commit,
    fileId: view.getBigUint64(FILE_ID_OFFSET, true),
    salt: view.getBigUint64(SALT_OFFSET, true),
    syncedCommit: commit - view.getUint32(UNSYNCED_OFFSET, true),
    chain: view.getUint32(CHAIN_OFFSET, true),
    pageCount,
    freeMap: view.getUint32(FREE_MAP_OFFSET, true),
    unclean: view.getUint8(UNCLEAN_OFFSET) !== 0,
    state: frame.bytes.slice(STATE_OFFSET, STATE_OFFSET + STATE_BYTES),
  };
}
