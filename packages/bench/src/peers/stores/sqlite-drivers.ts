// Three ways to SQLite from Node.js, each through its fastest calls.

import type { StoreSettings } from '../store.ts';
import { requirePeer } from './require-peer.ts';

/** Parameters come one by one. A query has one column, named `result`, and returns integers as `bigint`. */
export interface Connection {
  exec(sql: string): void;
  command(sql: string): (...parameters: unknown[]) => void;
  queryOne<T>(sql: string): (...parameters: unknown[]) => T;
  queryAll(sql: string): (...parameters: unknown[]) => bigint[];
  close(): void;
}

export type Driver = (path: string, settings: Pick<StoreSettings, 'peersFolder'>) => Connection;

interface Statement<Row> {
  run(...parameters: unknown[]): void;
  get(...parameters: unknown[]): Row;
  all(...parameters: unknown[]): Row[];
}

interface Database<S> {
  exec(sql: string): void;
  prepare(sql: string): S;
  close(): void;
}

type Opener<S> = new (path: string) => Database<S>;
type Row = { result: never };

interface BetterStatement extends Statement<never> {
  safeIntegers(): this;
  pluck(): this;
}

export const betterSqlite: Driver = (path, settings) => {
  const database = new (requirePeer('better-sqlite3', settings) as Opener<BetterStatement>)(path);
  const bound = (statement: BetterStatement, method: 'run' | 'get' | 'all'): (() => never) =>
    statement[method].bind(statement) as () => never;
  return {
    exec: (sql) => database.exec(sql),
    command: (sql) => bound(database.prepare(sql), 'run'),
    queryOne: (sql) => bound(database.prepare(sql).safeIntegers().pluck(), 'get'),
    queryAll: (sql) => bound(database.prepare(sql).safeIntegers().pluck(), 'all'),
    close: () => database.close(),
  };
};

export const nodeSqlite: Driver = (path) => {
  type Module = { DatabaseSync: Opener<Statement<Row> & { setReadBigInts(on: boolean): void }> };
  const module = process.getBuiltinModule('node:sqlite') as unknown as Module | undefined;
  if (module === undefined) throw new Error(`Node.js ${process.version} has no node:sqlite.`);
  const database = new module.DatabaseSync(path);
  function prepare<T>(sql: string, wrap: (statement: Statement<Row>) => T): T {
    const statement = database.prepare(sql);
    statement.setReadBigInts(true);
    return wrap(statement);
  }
  return {
    exec: (sql) => database.exec(sql),
    command: (sql) => prepare(sql, (statement) => statement.run.bind(statement)),
    queryOne: (sql) =>
      prepare(
        sql,
        (statement) =>
          (...parameters) =>
            statement.get(...parameters).result,
      ),
    queryAll: (sql) =>
      prepare(
        sql,
        (statement) =>
          (...parameters) =>
            statement.all(...parameters).map(({ result }) => result),
      ),
    close: () => database.close(),
  };
};

/** It returns small integers as numbers, and its statements must be finalized. */
export const wasmSqlite: Driver = (path, settings) => {
  type WasmStatement = Statement<Row> & { finalize(): void };
  const database = new (
    requirePeer('node-sqlite3-wasm', settings) as { Database: Opener<WasmStatement> }
  ).Database(path);
  const statements: WasmStatement[] = [];
  function prepare<T>(
    sql: string,
    call: (statement: WasmStatement, parameters: unknown[]) => T,
  ): (...parameters: unknown[]) => T {
    const statement = database.prepare(sql);
    statements.push(statement);
    return (...parameters) => call(statement, parameters);
  }
  const widen = ({ result }: Row): never => (typeof result === 'number' ? BigInt(result) : result) as never;
  return {
    exec: (sql) => database.exec(sql),
    command: (sql) => prepare(sql, (statement, parameters) => statement.run(parameters)),
    // `get` would leave the statement running, which holds back checkpoints.
    queryOne: (sql) => prepare(sql, (statement, parameters) => widen(statement.all(parameters)[0])),
    queryAll: (sql) => prepare(sql, (statement, parameters) => statement.all(parameters).map(widen)),
    close() {
      for (const statement of statements) statement.finalize();
      database.close();
    },
  };
};
