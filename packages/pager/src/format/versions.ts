import { CRC32, xxh3, type Checksum } from '../checksum/checksum.ts';

/** Everything in which the versions of the file differ. A file keeps its version until it is upgraded. */
export interface FileVersion {
  readonly number: 1 | 2;
  /** The checksum of the pages of the file with this id. */
  readonly checksum: (fileId: bigint) => Checksum;
  /** The pages at the front that are the store's own: the header, the commit record, and any copies of them. */
  readonly headerPages: number;
  /** The size of log that calls for a checkpoint, unless `checkpointPages` is given. */
  readonly checkpointBytes: number;
  /** Whether the log may hold the changes to a page in place of its image. */
  readonly logsDeltas: boolean;
  /** Whether the pool evicts leaves before the pages of routers. */
  readonly retainsRouterPages: boolean;
  /** Whether leaves store keys and values in as few bytes as they need, and keys may have any length. */
  readonly packsLeaves: boolean;
  /** Whether a transaction may put off scattered puts, to make them in the order of their leaves. */
  readonly queuesPuts: boolean;
  /** Whether the file holds named indexes, and not just one. */
  readonly hasCatalog: boolean;
  /** Whether the table of roots gains a row before a root gains a page, and lies in a chain of pages. */
  readonly growsRootTable: boolean;
  /** The most that a router keeps in memory. */
  readonly rootTableBytes: number;
}

export const FILE_VERSIONS: Readonly<Record<FileVersion['number'], FileVersion>> = {
  1: {
    number: 1,
    checksum: () => CRC32,
    headerPages: 2,
    checkpointBytes: 16 * 1024 * 1024,
    logsDeltas: false,
    retainsRouterPages: false,
    packsLeaves: false,
    queuesPuts: false,
    hasCatalog: false,
    growsRootTable: false,
    rootTableBytes: 16 * 1024,
  },
  2: {
    number: 2,
    checksum: xxh3,
    headerPages: 4,
    checkpointBytes: 64 * 1024 * 1024,
    logsDeltas: true,
    retainsRouterPages: true,
    packsLeaves: true,
    queuesPuts: true,
    hasCatalog: true,
    growsRootTable: true,
    rootTableBytes: 1024 * 1024,
  },
};
