/** For browsers and edge runtimes. */
import type { Database, DatabaseOptions } from '@aulid/core';
import * as engine from '@aulid/database';
import { BACKEND, checkValue, type Backend } from '@aulid/pager';

export * from './portable.ts';
export * from '@aulid/remote/portable';
export * from '@aulid/web';

/** Opens the database on a backend, and creates it if it is missing. */
export function openDatabase(backend: Backend, options: DatabaseOptions = {}): Database {
  const expected = 'a backend, such as `await opfsBackend(name)`';
  checkValue('The first argument of openDatabase', backend, { ...BACKEND, expected });
  return engine.openDatabase(backend, options);
}
