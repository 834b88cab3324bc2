import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { openDatabase } from 'aulid';
import { requirePeer } from '../peers/stores/require-peer.ts';
import { betterSqlite } from '../peers/stores/sqlite-drivers.ts';

export interface Place {
  readonly folder: string;
  readonly peersFolder: string;
}

/** One process's handle on a store that others have open too. Every write is durable before it counts. */
export interface SharedStore {
  put(key: bigint): void;
  putAsync(key: bigint): Promise<unknown>;
  get(key: bigint): bigint | undefined;
  close(): unknown;
}

function aulid(shared: boolean): (place: Place) => SharedStore {
  return ({ folder }) => {
    const database = openDatabase(join(folder, 'shared.aulid'), { shared, lockTimeout: 60_000 });
    const index = database.index('main');
    return {
      put: (key) => index.put(key, key),
      putAsync: (key) => database.transactionAsync(() => index.put(key, key)),
      get: (key) => index.get(key),
      close: () => database.close(),
    };
  };
}

interface Lmdb {
  put(key: Buffer, value: Buffer): Promise<boolean>;
  putSync(key: Buffer, value: Buffer): void;
  getBinaryFast(key: Buffer): Buffer | undefined;
  close(): Promise<void>;
}

function bytesOf(key: bigint): Buffer {
  const bytes = Buffer.allocUnsafe(8);
  bytes.writeBigUInt64BE(key);
  return bytes;
}

/** Without `overlappingSync`, a commit is durable when it returns or resolves. */
function lmdb(place: Place): SharedStore {
  const { open } = requirePeer('lmdb', place) as { open(options: object): Lmdb };
  const options = { keyEncoding: 'binary', encoding: 'binary', overlappingSync: false, mapSize: 2 ** 33 };
  const database = open({ path: place.folder, noSubdir: false, ...options });
  return {
    put: (key) => database.putSync(bytesOf(key), bytesOf(key)),
    putAsync: (key) => database.put(bytesOf(key), bytesOf(key)),
    get: (key) => database.getBinaryFast(bytesOf(key))?.readBigUInt64BE(),
    close: () => database.close(),
  };
}

/** Its calls block, so each of its waiting callers commits on a turn of the event loop of its own. */
function sqlite(place: Place): SharedStore {
  const connection = betterSqlite(join(place.folder, 'shared.sqlite'), place);
  connection.exec(`
    PRAGMA busy_timeout = 60000;
    PRAGMA journal_mode = WAL;
    PRAGMA synchronous = FULL;
    CREATE TABLE IF NOT EXISTS pairs (key INTEGER PRIMARY KEY, value INTEGER);
  `);
  const insert = connection.command('INSERT OR REPLACE INTO pairs VALUES (?, ?)');
  return {
    put: (key) => insert(key, key),
    putAsync: (key) => setImmediate(insert(key, key)),
    get: connection.queryOne('SELECT value AS result FROM pairs WHERE key = ?'),
    close: () => connection.close(),
  };
}

export const STORES = { aulid: aulid(true), 'aulid-ordinary': aulid(false), lmdb, 'better-sqlite3': sqlite };

export type StoreName = keyof typeof STORES;
