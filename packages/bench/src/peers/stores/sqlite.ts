import { join } from 'node:path';
import type { Key, KeyKind, Keys } from '../../keys/key-set.ts';
import type { Pairs } from '../../keys/pair-set.ts';
import type { Reading } from '../../keys/text-keys.ts';
import type { Columns, Contender, StoreSettings } from '../store.ts';
import type { Connection, Driver } from './sqlite-drivers.ts';

/** Sorted rows load faster this many to a statement. Random ones go in faster one at a time. */
const ROWS_PER_STATEMENT = 100;
/** 16 MiB of log, as AULID has by default. */
const CHECKPOINT_PAGES = 4096;

/** For each kind of key: its columns, their names, and the SQL that makes them from parameters. */
const KEY_SQL: Record<KeyKind, { columns: string; names: string; inputs: string }> = {
  uint64: { columns: 'key INTEGER', names: 'key', inputs: '?' },
  string: { columns: 'key TEXT', names: 'key', inputs: '?' },
  uuid: { columns: 'key BLOB', names: 'key', inputs: "unhex(?, '-')" },
  reading: { columns: 'sensor TEXT, time INTEGER', names: 'sensor, time', inputs: '?, ?' },
};

/** A table of pairs. A 64-bit key is its row id, and for other keys it has none. */
export class PairTable {
  readonly connection: Connection;
  readonly #kind: KeyKind;
  readonly #begin: () => void;
  readonly #commit: () => void;

  constructor(driver: Driver, settings: StoreSettings, valueType: 'INTEGER' | 'BLOB') {
    const { columns, names } = KEY_SQL[settings.keyKind];
    this.#kind = settings.keyKind;
    this.connection = driver(join(settings.folder, 'database'), settings);
    this.connection.exec(`
      PRAGMA locking_mode = EXCLUSIVE;
      PRAGMA journal_mode = WAL;
      PRAGMA synchronous = FULL;
      PRAGMA wal_autocheckpoint = ${CHECKPOINT_PAGES};
      PRAGMA cache_size = -${settings.cacheBytes / 1024};
      CREATE TABLE IF NOT EXISTS pairs (${columns}, value ${valueType}, PRIMARY KEY (${names}))
        ${settings.keyKind === 'uint64' ? '' : 'WITHOUT ROWID'};
    `);
    this.#begin = this.connection.command('BEGIN');
    this.#commit = this.connection.command('COMMIT');
  }

  inTransaction<Inputs extends unknown[]>(
    action: (...inputs: Inputs) => void,
  ): (...inputs: Inputs) => undefined {
    return (...inputs) => {
      this.#begin();
      action(...inputs);
      this.#commit();
    };
  }

  insertRows(count: number): (...parameters: unknown[]) => void {
    const row = `(${KEY_SQL[this.#kind].inputs}, ?)`;
    return this.connection.command(`INSERT INTO pairs VALUES ${Array(count).fill(row).join(', ')}`);
  }

  inserter(): (key: Key, value: unknown) => void {
    const insert = this.insertRows(1);
    if (this.#kind !== 'reading') return insert;
    return (key, value) => insert((key as Reading)[0], (key as Reading)[1].getTime(), value);
  }

  getter<Value>(): (key: Key) => Value {
    const { names, inputs } = KEY_SQL[this.#kind];
    const select = this.connection.queryOne<Value>(
      `SELECT value AS result FROM pairs WHERE (${names}) = (${inputs})`,
    );
    if (this.#kind !== 'reading') return select;
    return (key) => select((key as Reading)[0], (key as Reading)[1].getTime());
  }
}

function committer(table: PairTable): (pairs: Pairs) => undefined {
  const insert = table.inserter();
  const insertAll = table.inTransaction(({ keys, values }: Pairs) => {
    for (let at = 0; at < keys.length; at++) insert(keys[at], values[at]);
  });
  return (pairs) => {
    if (pairs.keys.length === 1) insert(pairs.keys[0], pairs.values[0]);
    else insertAll(pairs);
  };
}

function loader(table: PairTable): (pairs: Pairs) => undefined {
  const one = table.inserter();
  const many = table.insertRows(ROWS_PER_STATEMENT);
  const parameters: unknown[] = [];
  return table.inTransaction(({ keys, values }: Pairs) => {
    let at = 0;
    while (at + ROWS_PER_STATEMENT <= keys.length) {
      for (let row = 0, next = 0; row < ROWS_PER_STATEMENT; row++, at++) {
        const key = keys[at];
        if (typeof key === 'object') [parameters[next++], parameters[next++]] = [key[0], key[1].getTime()];
        else parameters[next++] = key;
        parameters[next++] = values[at];
      }
      many(...parameters);
    }
    for (; at < keys.length; at++) one(keys[at], values[at]);
  });
}

/** A query for each column is up to twice as fast as one that builds rows, by `iterate` or by `all`. */
function scanner({ connection }: PairTable): (start: bigint, into: Columns) => undefined {
  const [keys, values] = ['key', 'value'].map((column) =>
    connection.queryAll(`SELECT ${column} AS result FROM pairs WHERE key >= ? ORDER BY key LIMIT ?`),
  );
  return (start, into) => {
    into.keys.set(keys(start, into.keys.length));
    into.values.set(values(start, into.keys.length));
  };
}

/** A batch of lookups shares one read transaction, which saves SQLite from opening one for each. */
export function sqliteContender(driver: Driver): Contender {
  return {
    integers(settings) {
      const table = new PairTable(driver, settings, 'INTEGER');
      const select = table.getter<bigint>();
      const scan = settings.keyKind === 'uint64' ? scanner(table) : refuseScan;
      return {
        load: loader(table),
        insert: committer(table),
        get: table.inTransaction((keys: Keys, values: BigUint64Array) => {
          for (let at = 0; at < keys.length; at++) values[at] = select(keys[at]);
        }),
        scan,
        scanColumns: scan,
        close: () => void table.connection.close(),
      };
    },

    bytes(settings) {
      const table = new PairTable(driver, settings, 'BLOB');
      const [select, insert] = [table.getter<Uint8Array>(), table.inserter()];
      return {
        load: table.inTransaction((keys, valueOf) => {
          for (const key of keys) insert(key, valueOf(key));
        }),
        get: table.inTransaction((keys, visit) => {
          for (let at = 0; at < keys.length; at++) visit(select(keys[at]), at);
        }),
        close: () => void table.connection.close(),
      };
    },
  };
}

function refuseScan(): never {
  throw new Error('Scans are measured on 64-bit keys alone.');
}
