import type { Key } from '../../keys/key-set.ts';
import type { Pairs } from '../../keys/pair-set.ts';
import type { Columns, Contender, StoreSettings } from '../store.ts';
import { requirePeer } from './require-peer.ts';

type ViewedBytes = Uint8Array & { dataView?: DataView };

interface Database {
  getBinaryFast(key: unknown): ViewedBytes;
  getRange(options: { start: bigint; limit: number }): Iterable<{ key: bigint; value: bigint }>;
  putSync(key: unknown, value: bigint | Uint8Array, options?: typeof APPEND): void;
  transactionSync(action: () => void): void;
  close(): Promise<void>;
}

const APPEND = { append: true };

/** lmdb reuses its buffers, and keeps a view on each under this name. */
function viewOf(bytes: ViewedBytes): DataView {
  return (bytes.dataView ??= new DataView(bytes.buffer, bytes.byteOffset));
}

/** Big-endian binary keys, written straight into lmdb's own buffer. */
const keyEncoder = {
  writeKey(key: bigint, target: ViewedBytes, start: number): number {
    viewOf(target).setBigUint64(start, key);
    return start + 8;
  },
  readKey: (source: ViewedBytes, start: number): bigint => viewOf(source).getBigUint64(start),
};

const encoded = Buffer.alloc(8);
const integerEncoder = {
  encode(value: bigint): Uint8Array {
    viewOf(encoded).setBigUint64(0, value);
    return encoded;
  },
  decode: (bytes: ViewedBytes): bigint => viewOf(bytes).getBigUint64(0),
};

function plainKey(key: Key): unknown {
  return typeof key === 'object' ? [key[0], key[1].getTime()] : key;
}

/** lmdb maps its file and has no cache to bound: it uses whatever memory the system gives it. */
function openDatabase(settings: StoreSettings, encoding: object): Database {
  const { open } = requirePeer('lmdb', settings) as { open(options: object): Database };
  return open({
    path: settings.folder,
    noSubdir: false,
    // Other keys take lmdb's own ordered encoding.
    ...(settings.keyKind === 'uint64' && { keyEncoder }),
    // Otherwise a commit may return before its sync.
    overlappingSync: false,
    // A writable map speeds up a large transaction and slows down small ones.
    useWritemap: settings.largeTransaction === true,
    mapSize: 2 ** 33,
    ...encoding,
  });
}

export const lmdb: Contender = {
  integers(settings) {
    const database = openDatabase(settings, { encoder: integerEncoder });
    const write = ({ keys, values }: Pairs, options?: typeof APPEND): undefined => {
      database.transactionSync(() => {
        for (let at = 0; at < keys.length; at++) database.putSync(plainKey(keys[at]), values[at], options);
      });
    };
    const scan = (start: bigint, { keys, values }: Columns): undefined => {
      let at = 0;
      for (const { key, value } of database.getRange({ start, limit: keys.length })) {
        keys[at] = key;
        values[at++] = value;
      }
    };
    return {
      load: (pairs) => write(pairs, APPEND),
      insert: (pairs) => write(pairs),
      get(keys, values) {
        for (let at = 0; at < keys.length; at++) {
          values[at] = viewOf(database.getBinaryFast(plainKey(keys[at]))).getBigUint64(0);
        }
      },
      scan,
      scanColumns: scan,
      close: () => database.close(),
    };
  },

  bytes(settings) {
    const database = openDatabase(settings, { encoding: 'binary' });
    return {
      load(keys, valueOf) {
        database.transactionSync(() => {
          for (const key of keys) database.putSync(key, valueOf(key), APPEND);
        });
      },
      get(keys, visit) {
        for (let at = 0; at < keys.length; at++) visit(database.getBinaryFast(keys[at]), at);
      },
      close: () => database.close(),
    };
  },
};
