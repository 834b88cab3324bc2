import { randomInt } from 'node:crypto';
import { crc32 } from 'node:zlib';
import { AulidError, corruptPage, SALVAGE_ADVICE } from '../support/errors.ts';
import type { PageFile } from '../io/page-file.ts';
import { SECTOR_BYTES } from '../io/pager.ts';
import { encodeUtf8 } from '../support/utf8.ts';
import { HEADER_COPY_PAGE } from './page.ts';
import { FILE_VERSIONS, type FileVersion } from './versions.ts';

// The first sector of the data file and of the log. docs/format.md specifies both.

const NEWEST_VERSION = 2;
const DATA_MAGIC = Buffer.from('AULID\0db', 'latin1');
const LOG_MAGIC = Buffer.from('AULID\0lg', 'latin1');

const VERSION_OFFSET = 8;
const PAGE_SIZE_OFFSET = 12;
const FILE_ID_OFFSET = 16;
const CHECKSUM_OFFSET = SECTOR_BYTES - 4;

const SCHEMA_LENGTH_OFFSET = 24;
const SCHEMA_OFFSET = 28;
export const MAX_SCHEMA_BYTES = CHECKSUM_OFFSET - SCHEMA_OFFSET;

const SALT_OFFSET = 24;
const BASE_SALT_OFFSET = 32;
const BASE_COMMIT_OFFSET = 40;
const OLD_FILE_ID_OFFSET = 48;
const STAGED_PAGES_OFFSET = 56;

const MAX_PAGE_SIZE = 65_536;

/** What ties a log to its data file. */
export interface FileIdentity {
  readonly version: FileVersion;
  readonly pageSize: number;
  readonly fileId: bigint;
}

/** Written once, when the file is created. */
export interface DataHeader extends FileIdentity {
  readonly schema: string;
}

export interface LogHeader extends FileIdentity {
  /** Marks the commit records of this generation of the log. */
  readonly salt: bigint;
  /** The commit record that the log continues from. Commit 0 means that the data file is being created. */
  readonly baseSalt: bigint;
  readonly baseCommit: number;
  /** Present if the log holds no commits, but a whole file that replaces the data file: see log/staged-file.ts. */
  readonly staged?: { readonly pages: number; readonly oldFileId: bigint } | undefined;
}

export function isPageSize(size: unknown): size is number {
  return (
    typeof size === 'number' &&
    size >= SECTOR_BYTES &&
    size <= MAX_PAGE_SIZE &&
    2 ** (31 - Math.clz32(size)) === size
  );
}

export function randomId(): bigint {
  return (BigInt(randomInt(2 ** 32)) << 32n) | BigInt(randomInt(2 ** 32));
}

export function encodeDataHeader(header: DataHeader): Uint8Array {
  return encode(DATA_MAGIC, header, (page) => {
    const schema = encodeUtf8(header.schema);
    page.set(schema, SCHEMA_OFFSET);
    page.writeUInt32LE(schema.length, SCHEMA_LENGTH_OFFSET);
  });
}

export function encodeLogHeader(header: LogHeader): Uint8Array {
  return encode(LOG_MAGIC, header, (page) => {
    page.writeBigUInt64LE(header.salt, SALT_OFFSET);
    page.writeBigUInt64LE(header.baseSalt, BASE_SALT_OFFSET);
    page.writeUIntLE(header.baseCommit, BASE_COMMIT_OFFSET, 6);
    page.writeBigUInt64LE(header.staged?.oldFileId ?? 0n, OLD_FILE_ID_OFFSET);
    page.writeUInt32LE(header.staged?.pages ?? 0, STAGED_PAGES_OFFSET);
  });
}

function encode(magic: Buffer, identity: FileIdentity, writeBody: (page: Buffer) => void): Uint8Array {
  const page = Buffer.alloc(identity.pageSize);
  page.set(magic);
  page.writeUInt32LE(identity.version.number, VERSION_OFFSET);
  page.writeUInt32LE(identity.pageSize, PAGE_SIZE_OFFSET);
  page.writeBigUInt64LE(identity.fileId, FILE_ID_OFFSET);
  writeBody(page);
  page.writeUInt32LE(checksumOf(page), CHECKSUM_OFFSET);
  return page;
}

export function readDataHeader(file: PageFile, name: string): DataHeader {
  const sector = Buffer.alloc(SECTOR_BYTES);
  const length = file.read(0, sector);
  if (!startsWith(sector, DATA_MAGIC)) {
    throw new AulidError(
      'NOT_AN_INDEX',
      `${name} is not an AULID index: it does not begin like one. If it was one, ${SALVAGE_ADVICE}`,
    );
  }
  if (length < SECTOR_BYTES) throw new AulidError('CORRUPT', `${name} is cut short, within its header.`);
  refuseNewerVersion(sector, name);
  const header = decodeDataHeader(sector);
  if (header === undefined) throw corruptPage(0, `(the header of ${name}) is not valid`);
  return header;
}

/** Looks for the copy of a header that is lost, at each page size. Returns `undefined` if there is none. */
export function readDataHeaderCopy(file: PageFile): DataHeader | undefined {
  for (let pageSize = SECTOR_BYTES; pageSize <= MAX_PAGE_SIZE; pageSize *= 2) {
    const sector = Buffer.alloc(SECTOR_BYTES);
    file.read(HEADER_COPY_PAGE * pageSize, sector);
    const header = startsWith(sector, DATA_MAGIC) ? decodeDataHeader(sector) : undefined;
    if (header?.pageSize === pageSize && header.version.headerPages > HEADER_COPY_PAGE) return header;
  }
  return undefined;
}

/** The text where a damaged header's schema should be, up to the first zero. */
export function unverifiedSchema(file: PageFile): string {
  const sector = Buffer.alloc(SECTOR_BYTES);
  file.read(0, sector);
  return sector.toString('utf8', SCHEMA_OFFSET, CHECKSUM_OFFSET).split('\0')[0];
}

function decodeDataHeader(sector: Buffer): DataHeader | undefined {
  const identity = decodeIdentity(sector);
  const schemaLength = sector.readUInt32LE(SCHEMA_LENGTH_OFFSET);
  if (identity === undefined || schemaLength > MAX_SCHEMA_BYTES) return undefined;
  return { ...identity, schema: sector.toString('utf8', SCHEMA_OFFSET, SCHEMA_OFFSET + schemaLength) };
}

/** The id in a data file's header, or `undefined` if there is no valid header. */
export function readFileId(file: PageFile): bigint | undefined {
  const sector = Buffer.alloc(SECTOR_BYTES);
  file.read(0, sector);
  return decodeIdentity(sector)?.fileId;
}

/** Returns `undefined` for a header that is missing or torn, as a crash may leave it. */
export function readLogHeader(file: PageFile, name: string): LogHeader | undefined {
  const sector = Buffer.alloc(SECTOR_BYTES);
  file.read(0, sector);
  if (!startsWith(sector, LOG_MAGIC) || !passesChecksum(sector)) return undefined;
  refuseNewerVersion(sector, `The log of ${name}`);
  const identity = decodeIdentity(sector);
  const pages = sector.readUInt32LE(STAGED_PAGES_OFFSET);
  return (
    identity && {
      ...identity,
      salt: sector.readBigUInt64LE(SALT_OFFSET),
      baseSalt: sector.readBigUInt64LE(BASE_SALT_OFFSET),
      baseCommit: sector.readUIntLE(BASE_COMMIT_OFFSET, 6),
      staged: pages > 0 ? { pages, oldFileId: sector.readBigUInt64LE(OLD_FILE_ID_OFFSET) } : undefined,
    }
  );
}

function refuseNewerVersion(sector: Buffer, name: string): void {
  const version = sector.readUInt32LE(VERSION_OFFSET);
  if (version <= NEWEST_VERSION) return;
  throw new AulidError(
    'UNSUPPORTED_VERSION',
    `${name} has the newer format version ${version}; this release reads up to version ${NEWEST_VERSION}.`,
  );
}

function decodeIdentity(sector: Buffer): FileIdentity | undefined {
  const pageSize = sector.readUInt32LE(PAGE_SIZE_OFFSET);
  const version = FILE_VERSIONS[sector.readUInt32LE(VERSION_OFFSET) as FileVersion['number']];
  const valid = passesChecksum(sector) && version !== undefined && isPageSize(pageSize);
  return valid ? { version, pageSize, fileId: sector.readBigUInt64LE(FILE_ID_OFFSET) } : undefined;
}

function startsWith(sector: Buffer, magic: Buffer): boolean {
  return magic.equals(sector.subarray(0, magic.length));
}

function passesChecksum(sector: Buffer): boolean {
  return sector.readUInt32LE(CHECKSUM_OFFSET) === checksumOf(sector);
}

function checksumOf(sector: Buffer): number {
  return crc32(sector.subarray(0, CHECKSUM_OFFSET));
}
