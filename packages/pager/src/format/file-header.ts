import { crc32, decodeLatin1, decodeUtf8, encodeUtf8, randomBytes, writeLatin1 } from '@aulid/platform';
import { AulidError, corruptPage, SALVAGE_ADVICE } from '../support/errors.ts';
import type { PageFile } from '../io/page-file.ts';
import { SECTOR_BYTES } from '../io/pager.ts';
import { getUint48, setUint48 } from '../support/views.ts';
import { HEADER_COPY_PAGE } from './page.ts';
import { FILE_VERSIONS, type FileVersion } from './versions.ts';

// The first sector of the data file and of the log. docs/format.md specifies both.

const NEWEST_VERSION = 2;
const DATA_MAGIC = 'AULID\0db';
const LOG_MAGIC = 'AULID\0lg';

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

/** The powers of two from 512 to 65,536. */
export const PAGE_SIZES = Array.from({ length: 8 }, (_, doublings) => SECTOR_BYTES << doublings);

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

export function isPageSize(size: unknown): boolean {
  return PAGE_SIZES.includes(size as number);
}

export function randomId(): bigint {
  return new DataView(randomBytes(8).buffer).getBigUint64(0);
}

export function encodeDataHeader(header: DataHeader): Uint8Array {
  return encode(DATA_MAGIC, header, (page) => {
    // A schema that salvage has read from a damaged header may have grown too long.
    const schema = encodeUtf8(header.schema).subarray(0, MAX_SCHEMA_BYTES);
    bytesOf(page).set(schema, SCHEMA_OFFSET);
    page.setUint32(SCHEMA_LENGTH_OFFSET, schema.length, true);
  });
}

export function encodeLogHeader(header: LogHeader): Uint8Array {
  return encode(LOG_MAGIC, header, (page) => {
    page.setBigUint64(SALT_OFFSET, header.salt, true);
    page.setBigUint64(BASE_SALT_OFFSET, header.baseSalt, true);
    setUint48(page, BASE_COMMIT_OFFSET, header.baseCommit);
    page.setBigUint64(OLD_FILE_ID_OFFSET, header.staged?.oldFileId ?? 0n, true);
    page.setUint32(STAGED_PAGES_OFFSET, header.staged?.pages ?? 0, true);
  });
}

function encode(magic: string, identity: FileIdentity, writeBody: (page: DataView) => void): Uint8Array {
  const page = new DataView(new ArrayBuffer(identity.pageSize));
  writeLatin1(magic, bytesOf(page), 0);
  page.setUint32(VERSION_OFFSET, identity.version.number, true);
  page.setUint32(PAGE_SIZE_OFFSET, identity.pageSize, true);
  page.setBigUint64(FILE_ID_OFFSET, identity.fileId, true);
  writeBody(page);
  page.setUint32(CHECKSUM_OFFSET, checksumOf(page), true);
  return bytesOf(page);
}

export function readDataHeader(file: PageFile, name: string): DataHeader {
  const sector = new DataView(new ArrayBuffer(SECTOR_BYTES));
  const length = file.read(0, bytesOf(sector));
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
  for (const pageSize of PAGE_SIZES) {
    const sector = readSector(file, HEADER_COPY_PAGE * pageSize);
    const header = startsWith(sector, DATA_MAGIC) ? decodeDataHeader(sector) : undefined;
    if (header?.pageSize === pageSize && header.version.headerPages > HEADER_COPY_PAGE) return header;
  }
  return undefined;
}

/** The text where a damaged header's schema should be, up to the first zero. */
export function unverifiedSchema(file: PageFile): string {
  return decodeUtf8(bytesOf(readSector(file, 0)), SCHEMA_OFFSET, CHECKSUM_OFFSET).split('\0')[0];
}

function decodeDataHeader(sector: DataView): DataHeader | undefined {
  const identity = decodeIdentity(sector);
  const schemaLength = sector.getUint32(SCHEMA_LENGTH_OFFSET, true);
  if (identity === undefined || schemaLength > MAX_SCHEMA_BYTES) return undefined;
  return { ...identity, schema: decodeUtf8(bytesOf(sector), SCHEMA_OFFSET, SCHEMA_OFFSET + schemaLength) };
}

/** The id in a data file's header, or `undefined` if there is no valid header. */
export function readFileId(file: PageFile): bigint | undefined {
  return decodeIdentity(readSector(file, 0))?.fileId;
}

/** Returns `undefined` for a header that is missing or torn, as a crash may leave it. */
export function readLogHeader(file: PageFile, name: string): LogHeader | undefined {
  const sector = readSector(file, 0);
  if (!startsWith(sector, LOG_MAGIC) || !passesChecksum(sector)) return undefined;
  refuseNewerVersion(sector, `The log of ${name}`);
  const identity = decodeIdentity(sector);
  const pages = sector.getUint32(STAGED_PAGES_OFFSET, true);
  return (
    identity && {
      ...identity,
      salt: sector.getBigUint64(SALT_OFFSET, true),
      baseSalt: sector.getBigUint64(BASE_SALT_OFFSET, true),
      baseCommit: getUint48(sector, BASE_COMMIT_OFFSET),
      staged: pages > 0 ? { pages, oldFileId: sector.getBigUint64(OLD_FILE_ID_OFFSET, true) } : undefined,
    }
  );
}

function refuseNewerVersion(sector: DataView, name: string): void {
  const version = sector.getUint32(VERSION_OFFSET, true);
  if (version <= NEWEST_VERSION) return;
  throw new AulidError(
    'UNSUPPORTED_VERSION',
    `${name} has the newer format version ${version}; this release reads up to version ${NEWEST_VERSION}.`,
  );
}

function decodeIdentity(sector: DataView): FileIdentity | undefined {
  const pageSize = sector.getUint32(PAGE_SIZE_OFFSET, true);
  const version = FILE_VERSIONS[sector.getUint32(VERSION_OFFSET, true) as FileVersion['number']];
  const valid = passesChecksum(sector) && version !== undefined && isPageSize(pageSize);
  return valid ? { version, pageSize, fileId: sector.getBigUint64(FILE_ID_OFFSET, true) } : undefined;
}

function startsWith(sector: DataView, magic: string): boolean {
  return decodeLatin1(bytesOf(sector), 0, magic.length) === magic;
}

function passesChecksum(sector: DataView): boolean {
  return sector.getUint32(CHECKSUM_OFFSET, true) === checksumOf(sector);
}

function checksumOf(sector: DataView): number {
  return crc32(bytesOf(sector).subarray(0, CHECKSUM_OFFSET));
}

function readSector(file: PageFile, offset: number): DataView {
  const sector = new DataView(new ArrayBuffer(SECTOR_BYTES));
  file.read(offset, bytesOf(sector));
  return sector;
}

function bytesOf({ buffer }: DataView): Uint8Array {
  return new Uint8Array(buffer);
}
