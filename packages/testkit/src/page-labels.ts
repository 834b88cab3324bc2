import { FILE_VERSIONS, SECTOR_BYTES, type FileRole, type FileVersion } from '@aulid/pager';

/**
 * `'commit'` is a commit's record, with the small changes that version 2 logs in it. `'catalog'` is a leaf of the list
 * of indexes. `'other'` is an unused or encrypted page, or one of your own structure.
 */
export type PageKind =
  | 'header'
  | 'commit'
  | 'free-map'
  | 'catalog'
  | 'leaf'
  | 'overflow'
  | 'branch'
  | 'metanode'
  | 'models'
  | 'mixed'
  | 'packed-array'
  | 'two-layer'
  | 'other';

export interface PageLabel {
  /** What the page holds. The field is not enumerable. */
  readonly kind: PageKind;
  /** For a leaf, the name of its index, or `#` and its id if no handle has opened that. The field is not enumerable. */
  readonly index?: string | undefined;
}

// docs/format.md has these offsets and numbers.
const HEADER = { version: 8, pageSize: 12, fileId: 16, schema: 28, bytes: 40 };
const PAGE = { number: 4, kind: 14, indexId: 28 };
const HEADER_COPY_PAGE = 2;
const CATALOG_IDS = [1, 2];
const STORE_KINDS: Readonly<Record<number, PageKind>> = { 1: 'commit', 2: 'free-map' };
const INDEX_KINDS: Readonly<Record<number, PageKind>> = {
  ...Object.fromEntries([16, 17, 18, 19, 20, 21].map((kind) => [kind, 'leaf'])),
  30: 'overflow',
  31: 'overflow',
  32: 'branch',
  33: 'branch',
  48: 'metanode',
  49: 'mixed',
  50: 'packed-array',
  51: 'two-layer',
  52: 'metanode',
  53: 'models',
};
const INDEX_SCHEMA = /^\{"(catalog|structure)"/;

/** Tells pages apart by their bytes, with the help of the files' headers, which it sees go by. */
export class PageLabeller {
  readonly names = new Map<number, string>();
  readonly #headers = { data: Buffer.alloc(HEADER.bytes), log: Buffer.alloc(HEADER.bytes) };
  #holdsIndexes = false;
  #logChecksum: ReturnType<FileVersion['checksum']> | undefined;

  /** Is told of the first `size` bytes of every transfer. */
  see(file: FileRole, offset: number, bytes: Uint8Array, size: number): void {
    if (offset >= HEADER.bytes) return;
    this.#headers[file].set(bytes.subarray(0, Math.min(size, HEADER.bytes - offset)), offset);
    this.#holdsIndexes = INDEX_SCHEMA.test(this.#headers.data.toString('latin1', HEADER.schema));
    this.#logChecksum = undefined;
  }

  pageSize(file: FileRole): number {
    return Math.max(uint32At(this.#headers[file], HEADER.pageSize), SECTOR_BYTES);
  }

  /** The page at `offset` of the file, or the start of it, lies in `bytes` from `start` to `end`. */
  label(file: FileRole, offset: number, bytes: Uint8Array, start: number, end: number): PageLabel {
    const header = this.#headers[file];
    const version = FILE_VERSIONS[uint32At(header, HEADER.version) as 1 | 2] as FileVersion | undefined;
    const position = Math.floor(offset / this.pageSize(file));
    if (version === undefined || end - start < HEADER.bytes) return { kind: 'other' };
    if (position === 0) return { kind: 'header' };
    if (file === 'log') {
      // Records and their changes lie between the images, and only its checksum tells an image from those.
      const checksum = (this.#logChecksum ??= version.checksum(header.readBigUint64LE(HEADER.fileId)));
      const isImage =
        end - start === this.pageSize(file) &&
        checksum.of(bytes.subarray(start, end), PAGE.number) === uint32At(bytes, start);
      return isImage ? this.#labelOf(bytes, start) : { kind: 'commit' };
    }
    if (position < version.headerPages) return { kind: position === HEADER_COPY_PAGE ? 'header' : 'commit' };
    return uint32At(bytes, start + PAGE.number) === position
      ? this.#labelOf(bytes, start)
      : { kind: 'other' };
  }

  #labelOf(bytes: Uint8Array, start: number): PageLabel {
    const number = bytes[start + PAGE.kind];
    const kind = STORE_KINDS[number] ?? (this.#holdsIndexes ? INDEX_KINDS[number] : undefined) ?? 'other';
    if (kind !== 'leaf') return { kind };
    const id = uint32At(bytes, start + PAGE.indexId);
    return CATALOG_IDS.includes(id) ? { kind: 'catalog' } : { kind, index: this.names.get(id) ?? `#${id}` };
  }
}

/** Makes no view, since benchmarks time operations while they count them. */
function uint32At(bytes: Uint8Array, at: number): number {
  return (bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24)) >>> 0;
}

/** Lines such as `47 reads: leaf of "orders"`. */
export function summarize(
  trace: readonly ({ operation: string; file: FileRole } & Partial<PageLabel>)[],
): string {
  const groups = new Map<string, { operation: string; subject: string; count: number }>();
  for (const { operation, file, kind, index } of trace) {
    const page = index === undefined ? kind : `${kind} of ${JSON.stringify(index)}`;
    const subject = kind === undefined ? file : file === 'log' ? `${page}, in the log` : `${page}`;
    const group = groups.get(operation + subject) ?? { operation, subject, count: 0 };
    groups.set(operation + subject, group);
    group.count++;
  }
  return [...groups.values()]
    .sort((left, right) => right.count - left.count)
    .map(({ operation, subject, count }) => `${count} ${operation}${count === 1 ? '' : 's'}: ${subject}`)
    .join('\n');
}
