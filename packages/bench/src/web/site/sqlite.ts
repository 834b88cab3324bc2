import initSqlite, { type Database, type PreparedStatement, type SqlValue } from '@sqlite.org/sqlite-wasm';
import { sumOf, type Contender, type Store, type User } from './store.ts';

/** WAL needs exclusive locking here. The cache is as large as AULID's pool, and the log as in the other benchmarks. */
async function open(name: string, schema: string): Promise<Database> {
  const sqlite = await initSqlite();
  const db = new (await sqlite.installOpfsSAHPoolVfs({ name })).OpfsSAHPoolDb(`/${name}`);
  db.exec(`
    PRAGMA locking_mode = EXCLUSIVE;
    PRAGMA journal_mode = WAL;
    PRAGMA synchronous = FULL;
    PRAGMA wal_autocheckpoint = ${(16 * 2 ** 20) / Number(db.selectValue('PRAGMA page_size'))};
    PRAGMA cache_size = -65536;
    ${schema}
  `);
  if (db.selectValue('PRAGMA journal_mode') !== 'wal') throw new Error('SQLite has refused WAL.');
  return db;
}

function transactionsOf(db: Database): <T>(action: () => T) => T {
  const [begin, commit] = [db.prepare('BEGIN'), db.prepare('COMMIT')];
  return (action) => {
    begin.stepReset();
    const result = action();
    commit.stepReset();
    return result;
  };
}

function tableOf<Item>(
  db: Database,
  table: string,
  columns: number,
  rowOf: (item: Item) => SqlValue[],
): Store<Item> {
  const inTransaction = transactionsOf(db);
  const statement = db.prepare(`INSERT INTO ${table} VALUES (${Array(columns).fill('?')})`);
  const insertOne = (item: Item): unknown => statement.bind(rowOf(item)).stepReset();
  return {
    insert: (items) =>
      items.length === 1 ? insertOne(items[0]) : inTransaction(() => items.forEach(insertOne)),
    checkpoint: () => db.exec('PRAGMA wal_checkpoint'),
    count: () => Number(db.selectValue(`SELECT count(*) FROM ${table}`)),
  };
}

function sumOfRows(statement: PreparedStatement, valueOf: (row: PreparedStatement) => number): number {
  let sum = 0;
  while (statement.step()) sum += valueOf(statement);
  statement.reset();
  return sum;
}

function userIn(row: PreparedStatement): User {
  const [id, email, name, city, joined, visits] = row.get([]) as [
    number,
    string,
    string,
    string,
    number,
    number,
  ];
  return { id, email, name, city, joined: new Date(joined), visits };
}

export const sqlite: Contender = {
  async pairs() {
    const db = await open('pairs', 'CREATE TABLE pairs (key INTEGER PRIMARY KEY, value INTEGER)');
    const inTransaction = transactionsOf(db);
    const get = db.prepare('SELECT value FROM pairs WHERE key = ?');
    const scan = db.prepare('SELECT key, value FROM pairs WHERE key >= ? ORDER BY key LIMIT ?');
    const valueIn = (row: PreparedStatement): number => row.getFloat(0) as number;
    const pairIn = (row: PreparedStatement): number => (valueIn(row) % 2) + (row.getFloat(1) as number);
    return {
      ...tableOf(db, 'pairs', 2, (pair) => pair as never),
      get: (keys) => inTransaction(() => sumOf(keys, (key) => sumOfRows(get.bind(1, key), valueIn))),
      scan: (starts, limit) =>
        inTransaction(() => sumOf(starts, (key) => sumOfRows(scan.bind([key, limit]), pairIn))),
    };
  },

  async records() {
    const db = await open(
      'records',
      `CREATE TABLE users (id INTEGER PRIMARY KEY, email TEXT UNIQUE, name TEXT, city TEXT, joined INTEGER, visits INTEGER);
       CREATE INDEX by_city ON users (city, joined)`,
    );
    const inTransaction = transactionsOf(db);
    const query = (condition: string): ((parameters: SqlValue[][]) => number) => {
      const statement = db.prepare(`SELECT * FROM users WHERE ${condition}`);
      const run = (values: SqlValue[]): number =>
        sumOfRows(statement.bind(values), (row) => userIn(row).visits);
      return (parameters) => inTransaction(() => sumOf(parameters, run));
    };
    const [byId, byEmail, page] = [
      'id = ?',
      'email = ?',
      'city = ? AND joined >= ? ORDER BY joined LIMIT ?',
    ].map(query);
    return {
      ...tableOf(db, 'users', 6, (user: User) => [
        user.id,
        user.email,
        user.name,
        user.city,
        +user.joined,
        user.visits,
      ]),
      byId: (ids) => byId(ids.map((id) => [id])),
      byEmail: (emails) => byEmail(emails.map((email) => [email])),
      pages: (firsts, limit) => page(firsts.map(({ city, joined }) => [city, +joined, limit])),
    };
  },
};
