import {
  OrderedIndex,
  type AnyKeyType,
  type AnyValueType,
  type Database,
  type DatabaseIndex,
} from '@aulid/core';
import type { StoredIndex } from './stored-index.ts';

/** What `Database.index` returns. */
export class NamedIndex
  extends OrderedIndex<AnyKeyType, AnyValueType>
  implements DatabaseIndex<AnyKeyType, AnyValueType>
{
  readonly #database: Database;

  constructor(database: Database, stored: StoredIndex) {
    super(stored, stored.format);
    this.#database = database;
  }

  get database(): Database {
    return this.#database;
  }
}
