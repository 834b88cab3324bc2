import { openDatabase, structured } from 'aulid';
import { requirePeer } from '../peers/stores/require-peer.ts';
import type { User, UserStore } from './users.ts';

export const STORES = { aulid: aulidStore, 'better-sqlite3': sqliteStore };
export type StoreName = keyof typeof STORES;

const USERS = {
  of: structured<User>(),
  key: { id: 'uint64' },
  indexes: {
    email: { key: { email: 'string' }, unique: true },
    city: { key: { city: 'string', joined: 'date' } },
  },
} as const;

function aulidStore(path: string): UserStore {
  const db = openDatabase(path);
  const users = db.collection('users', USERS);
  return {
    load: (records) => users.bulkLoad(records),
    transaction: (action) => db.transaction(action),
    insert: (user) => users.put(user),
    move: (id, city, balance) => void users.update(id, (user) => ({ ...user, city, balance })),
    get: (id) => users.get(id),
    getByEmail: (email) => users.by.email.get(email),
    page: (city, since, limit) => users.by.city.page({ gte: [city, since], lte: [city], limit }).records,
    addIndex: () => void db.collection('users', { ...USERS, indexes: { name: { key: { name: 'string' } } } }),
    close: () => db.close(),
  };
}

type Row = [
  id: number,
  email: string,
  name: string,
  city: string,
  joined: number,
  balance: number,
  isActive: number,
];

interface Statement {
  raw(): this;
  run(...parameters: unknown[]): void;
  get(...parameters: unknown[]): Row | undefined;
  all(...parameters: unknown[]): Row[];
}

interface Sqlite {
  exec(sql: string): void;
  prepare(sql: string): Statement;
  close(): void;
}

function userIn(row: Row): User {
  return {
    id: BigInt(row[0]),
    email: row[1],
    name: row[2],
    city: row[3],
    joined: new Date(row[4]),
    balance: row[5],
    isActive: row[6] === 1,
  };
}

/** It has AULID's default 64 MiB of cache and 16 MiB of log. Rows come as arrays, which is its fastest way. */
function sqliteStore(path: string, peersFolder: string): UserStore {
  const db = new (requirePeer('better-sqlite3', { peersFolder }) as new (path: string) => Sqlite)(path);
  db.exec(`
    PRAGMA locking_mode = EXCLUSIVE;
    PRAGMA journal_mode = WAL;
    PRAGMA synchronous = FULL;
    PRAGMA wal_autocheckpoint = 4096;
    PRAGMA cache_size = -65536;
    CREATE TABLE IF NOT EXISTS users
      (id INTEGER PRIMARY KEY, email TEXT, name TEXT, city TEXT, joined INTEGER, balance REAL, isActive INTEGER);
  `);
  const [begin, commit] = [db.prepare('BEGIN'), db.prepare('COMMIT')];
  const insertion = db.prepare('INSERT OR REPLACE INTO users VALUES (?, ?, ?, ?, ?, ?, ?)');
  const update = db.prepare('UPDATE users SET city = ?, balance = ? WHERE id = ?');
  const [byId, byEmail, byCity] = [
    'id = ?',
    'email = ?',
    'city = ? AND joined >= ? ORDER BY joined, id LIMIT ?',
  ].map((clause) => db.prepare(`SELECT * FROM users WHERE ${clause}`).raw());
  const insert = ({ id, email, name, city, joined, balance, isActive }: User): void =>
    void insertion.run(id, email, name, city, joined.getTime(), balance, Number(isActive));
  const transaction = (action: () => void): void => {
    begin.run();
    action();
    commit.run();
  };
  const found = (row: Row | undefined): User | undefined => row && userIn(row);
  return {
    load: (users) =>
      transaction(() => {
        for (const user of users) insert(user);
        db.exec('CREATE UNIQUE INDEX email ON users (email); CREATE INDEX city ON users (city, joined)');
      }),
    transaction,
    insert,
    move: (id, city, balance) => void update.run(city, balance, id),
    get: (id) => found(byId.get(id)),
    getByEmail: (email) => found(byEmail.get(email)),
    page: (city, since, limit) => byCity.all(city, since.getTime(), limit).map(userIn),
    addIndex: () => db.exec('CREATE INDEX name ON users (name)'),
    close: () => db.close(),
  };
}
