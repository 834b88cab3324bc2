import type { Checksum } from '../checksum/checksum.ts';
import { SECTOR_BYTES } from '../io/pager.ts';
import { MAX_COMMIT_DELTA_BYTES, NO_DELTAS } from './delta.ts';
import type { FileIdentity } from './file-header.ts';
import { COMMIT_KIND, MAX_PAGE_COUNT, RECORD_PAGE, type Frame } from './page.ts';
import type { FileVersion } from './versions.ts';

const FILE_ID_OFFSET = 16;
const SALT_OFFSET = 24;
const UNSYNCED_OFFSET = 32;
const CHAIN_OFFSET = 36;
const PAGE_COUNT_OFFSET = 40;
const FREE_MAP_OFFSET = 44;
const UNCLEAN_OFFSET = 48;
/** The deltas take the place of this many zeros at the end of the state, and run on into further sectors. */
const OMITTED_STATE_OFFSET = 50;
const DELTA_BYTES_OFFSET = 52;
const STATE_OFFSET = 64;

/** Half of what a page's header can hold, so that no file that opens can run out of numbers. */
const MAX_COMMIT = 2 ** 47;

/** The room that a structure has in each commit record. It fills the smallest page. */
export const STATE_BYTES = 448;

const REUSED_BYTES = 128 * 1024;
let reused: Uint8Array | undefined;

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
  /** The last commit known to be on disk when this was written. Damage up to there is corruption, not a torn write. */
  readonly syncedCommit: number;
  /** The running checksum of the log's page images and deltas up to here. */
  readonly chain: number;
  /** Set while a writer without a log has changes under way. */
  readonly unclean: boolean;
}

export function emptySuperblock(version: FileVersion): Superblock {
  return { pageCount: version.headerPages, freeMap: 0, state: new Uint8Array(STATE_BYTES) };
}

export type CommitId = Pick<CommitRecord, 'commit' | 'salt'>;

/** The commit number alone is ambiguous: if a commit's sync fails, its number is used again after reopening. */
export function isSameCommit(left: CommitId, right: CommitId): boolean {
  return left.commit === right.commit && left.salt === right.salt;
}

/** The part of a record in the log that its own checksum covers. Commits start on multiples of this. */
export function logRecordBytes({ version, pageSize }: FileIdentity): number {
  return version.logsDeltas ? SECTOR_BYTES : pageSize;
}

/** The most that a record with this many bytes of deltas takes in the log. */
export function maxRecordBytes(identity: FileIdentity, deltaBytes: number): number {
  return logRecordBytes(identity) + wholeSectors(deltaBytes);
}

/**
 * Encodes `record` in `frame`, and returns its bytes, which last until the next call. `deltas` need a frame of one
 * sector, and may outgrow it.
 */
export function encodeRecord(
  record: CommitRecord,
  frame: Frame,
  checksum: Checksum,
  deltas: Uint8Array = NO_DELTAS,
): Uint8Array {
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

  let stateBytes = STATE_BYTES;
  if (deltas.length > 0) while (stateBytes > 0 && record.state[stateBytes - 1] === 0) stateBytes--;
  const room = STATE_BYTES - stateBytes;
  view.setUint16(OMITTED_STATE_OFFSET, room, true);
  view.setUint32(DELTA_BYTES_OFFSET, deltas.length, true);
  frame.bytes.set(deltas.length > room ? deltas.subarray(0, room) : deltas, STATE_OFFSET + stateBytes);
  frame.seal(record.commit, checksum);
  if (deltas.length <= room) return frame.bytes;

  const { start, recordBytes } = deltaRangeOf(frame);
  const bytes = recordBytes > REUSED_BYTES ? new Uint8Array(recordBytes) : reusedRoom(recordBytes);
  bytes.set(frame.bytes);
  bytes.set(deltas, start);
  return bytes.fill(0, start + deltas.length);
}

/** A new buffer for each commit would set off full garbage collections, which stall the event loop. */
function reusedRoom(length: number): Uint8Array {
  return (reused ??= new Uint8Array(REUSED_BYTES)).subarray(0, length);
}

/** Where a record's deltas lie, from its start, and how long it is with them. */
export function deltaRangeOf({ view, bytes }: Frame): { start: number; length: number; recordBytes: number } {
  const start = STATE_OFFSET + STATE_BYTES - view.getUint16(OMITTED_STATE_OFFSET, true);
  const length = view.getUint32(DELTA_BYTES_OFFSET, true);
  return { start, length, recordBytes: Math.max(bytes.length, wholeSectors(start + length)) };
}

function wholeSectors(bytes: number): number {
  return Math.ceil(bytes / SECTOR_BYTES) * SECTOR_BYTES;
}

/** The id that a page has if it is a record, which is the seed of its checksum. */
export function claimedFileId({ view }: Frame): bigint {
  return view.getBigUint64(FILE_ID_OFFSET, true);
}

/** Decodes an unsealed frame, or returns `undefined` if it holds no valid record. */
export function decodeRecord(frame: Frame, version: FileVersion): CommitRecord | undefined {
  if (frame.number !== RECORD_PAGE || frame.kind !== COMMIT_KIND) return undefined;
  const { view, commit } = frame;
  const pageCount = view.getUint32(PAGE_COUNT_OFFSET, true);
  if (pageCount < version.headerPages || pageCount > MAX_PAGE_COUNT) return undefined;
  if (commit < 1 || commit > MAX_COMMIT) return undefined;
  const { start, length } = deltaRangeOf(frame);
  if (start < STATE_OFFSET || length > (version.logsDeltas ? MAX_COMMIT_DELTA_BYTES : 0)) return undefined;
  return {
    commit,
    fileId: view.getBigUint64(FILE_ID_OFFSET, true),
    salt: view.getBigUint64(SALT_OFFSET, true),
    syncedCommit: commit - view.getUint32(UNSYNCED_OFFSET, true),
    chain: view.getUint32(CHAIN_OFFSET, true),
    pageCount,
    freeMap: view.getUint32(FREE_MAP_OFFSET, true),
    unclean: view.getUint8(UNCLEAN_OFFSET) !== 0,
    state: frame.bytes.slice(STATE_OFFSET, STATE_OFFSET + STATE_BYTES).fill(0, start - STATE_OFFSET),
  };
}
