import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { openDatabase } from 'aulid';
import { requirePeer } from '../peers/stores/require-peer.ts';

export interface WriterSettings {
  readonly folder: string;
  readonly peersFolder: string;
  /** The sorted keys to start with. Each is its own value. */
  readonly keys: BigUint64Array;
}

/** A store as a service's clients use it. */
export interface Writer {
  /** Resolves once the pair is durable. */
  put(key: bigint): Promise<unknown>;
  has(key: bigint): boolean;
  /** How many checkpoints there have been since the load, if the store has any. */
  checkpoints?: () => number;
  close(): unknown;
}

function aulid(isAsync: boolean): (settings: WriterSettings) => Writer {
  return ({ folder, keys }) => {
    let checkpoints = 0;
    const ignore = (): void => {};
    const debug = ({ event }: Record<string, unknown>): void =>
      void (event === 'checkpoint' && checkpoints++);
    const logger = { debug, info: ignore, warn: ignore, error: ignore };
    const database = openDatabase(join(folder, 'service.aulid'), { logger });
    const index = database.index('main');
    index.bulkLoad({ keys, values: keys });
    database.checkpoint();
    checkpoints = 0;
    return {
      // A request of a service begins on a turn of its own, so a synchronous writer also lets the loop run.
      put: isAsync
        ? (key) => database.transactionAsync(() => index.put(key, key))
        : (key) => setImmediate(index.put(key, key)),
      has: (key) => index.get(key) === key,
      checkpoints: () => checkpoints,
      close: () => database.close(),
    };
  };
}

interface Lmdb {
  put(key: Buffer, value: Buffer): Promise<boolean> & { flushed?: Promise<unknown> };
  putSync(key: Buffer, value: Buffer, options: { append: true }): void;
  getBinaryFast(key: Buffer): Buffer | undefined;
  transactionSync(action: () => void): void;
  close(): Promise<void>;
}

/** A new buffer each time: lmdb reads a value only when it commits. */
function bytesOf(key: bigint): Buffer {
  const bytes = Buffer.allocUnsafe(8);
  bytes.writeBigUInt64BE(key);
  return bytes;
}

/** With `overlappingSync` a commit is durable once it is `flushed`. Without it, once it has resolved. */
function lmdb(overlappingSync: boolean): (settings: WriterSettings) => Writer {
  return (settings) => {
    const { open } = requirePeer('lmdb', settings) as { open(options: object): Lmdb };
    const database = open({
      path: settings.folder,
      noSubdir: false,
      keyEncoding: 'binary',
      encoding: 'binary',
      overlappingSync,
      separateFlushed: overlappingSync,
      mapSize: 2 ** 33,
    });
    database.transactionSync(() => {
      for (const key of settings.keys) {
        const bytes = bytesOf(key);
        database.putSync(bytes, bytes, { append: true });
      }
    });
    return {
      put(key) {
        const bytes = bytesOf(key);
        const committed = database.put(bytes, bytes);
        return overlappingSync ? (committed.flushed as Promise<unknown>) : committed;
      },
      has: (key) => database.getBinaryFast(bytesOf(key))?.readBigUInt64BE() === key,
      close: () => database.close(),
    };
  };
}

export const WRITERS = {
  'aulid-async': aulid(true),
  'aulid-sync': aulid(false),
  lmdb: lmdb(false),
  'lmdb-overlapping': lmdb(true),
};

export type WriterName = keyof typeof WRITERS;
