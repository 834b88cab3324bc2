import type { Key, Keys } from '../../keys/key-set.ts';
import type { Pairs } from '../../keys/pair-set.ts';
import { formatReading } from '../../keys/text-keys.ts';
import type { Columns, Contender, StoreSettings } from '../store.ts';
import { requirePeer } from './require-peer.ts';

interface Database {
  open(): Promise<void>;
  getSync(key: Buffer | string): Buffer;
  batch(): {
    put(key: Buffer | string, value: Uint8Array): void;
    write(options: { sync: boolean }): Promise<void>;
  };
  iterator(options: object): { all(): Promise<[Buffer, Buffer][]> };
  close(): Promise<void>;
}

const MAX_WRITE_BUFFER_BYTES = 2 ** 24;
/** LevelDB has no bulk load. It gets these many pairs to a synced batch, and so is not atomic. */
const LOAD_BATCH_PAIRS = 100_000;

async function openDatabase(settings: StoreSettings): Promise<Database> {
  const { ClassicLevel } = requirePeer('classic-level', settings) as {
    ClassicLevel: new (path: string, options: object) => Database;
  };
  const database = new ClassicLevel(settings.folder, {
    keyEncoding: settings.keyKind === 'uint64' ? 'buffer' : 'utf8',
    valueEncoding: 'buffer',
    compression: false,
    cacheSize: settings.cacheBytes,
    writeBufferSize: Math.min(settings.cacheBytes, MAX_WRITE_BUFFER_BYTES),
  });
  await database.open();
  return database;
}

/** An encoder into one buffer, which the store copies from before the next call. */
function bigEndianEncoder(): (integer: bigint) => Buffer {
  const bytes = Buffer.alloc(8);
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  return (integer) => {
    view.setBigUint64(0, integer);
    return bytes;
  };
}

const encodeInteger = bigEndianEncoder();
const encodeValue = bigEndianEncoder();

function encodeKey(key: Key): Buffer | string {
  if (typeof key === 'bigint') return encodeInteger(key);
  return typeof key === 'string' ? key : formatReading(key);
}

async function write(
  database: Database,
  keys: Keys,
  valueAt: (at: number) => Uint8Array,
  batchPairs: number,
): Promise<void> {
  for (let start = 0; start < keys.length; start += batchPairs) {
    const batch = database.batch();
    const end = Math.min(start + batchPairs, keys.length);
    for (let at = start; at < end; at++) batch.put(encodeKey(keys[at]), valueAt(at));
    await batch.write({ sync: true });
  }
}

export const level: Contender = {
  async integers(settings) {
    const database = await openDatabase(settings);
    const writeColumns = ({ keys, values }: Pairs, batchPairs: number): Promise<void> =>
      write(database, keys, (at) => encodeValue(values[at]), batchPairs);
    const scan = async (start: bigint, { keys, values }: Columns): Promise<void> => {
      const range = {
        gte: encodeKey(start),
        limit: keys.length,
        fillCache: true,
        highWaterMarkBytes: 2 ** 20,
      };
      let at = 0;
      for (const [key, value] of await database.iterator(range).all()) {
        keys[at] = key.readBigUInt64BE();
        values[at++] = value.readBigUInt64BE();
      }
    };
    return {
      load: (pairs) => writeColumns(pairs, LOAD_BATCH_PAIRS),
      insert: (pairs) => writeColumns(pairs, pairs.keys.length),
      get(keys, values) {
        for (let at = 0; at < keys.length; at++) {
          values[at] = database.getSync(encodeKey(keys[at])).readBigUInt64BE();
        }
      },
      scan,
      scanColumns: scan,
      close: () => database.close(),
    };
  },

  async bytes(settings) {
    const database = await openDatabase(settings);
    return {
      load: (keys, valueOf) => write(database, keys, (at) => valueOf(keys[at]), LOAD_BATCH_PAIRS),
      get(keys, visit) {
        for (let at = 0; at < keys.length; at++) visit(database.getSync(encodeKey(keys[at])), at);
      },
      close: () => database.close(),
    };
  },
};
