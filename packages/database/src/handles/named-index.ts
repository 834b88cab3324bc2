import {
  KeySample,
  OrderedIndex,
  type AnyKeyType,
  type AnyValueType,
  type Database,
  type DatabaseIndex,
  type KeyOutput,
} from '@aulid/core';
import type { StoredIndex } from './stored-index.ts';

/** What `Database.index` returns. */
export class NamedIndex
  extends OrderedIndex<AnyKeyType, AnyValueType>
  implements DatabaseIndex<AnyKeyType, AnyValueType>
{
  readonly #database: Database;
  readonly #stored: StoredIndex;

  constructor(database: Database, stored: StoredIndex) {
    super(stored, stored.format);
    this.#database = database;
    this.#stored = stored;
  }

  get database(): Database {
    return this.#database;
  }

  sample(count: number): KeyOutput<AnyKeyType>[] {
    const stored = this.#stored;
    return stored.store.read(() => {
      stored.keepCurrent();
      return new KeySample(stored.tree, stored.format, count).take();
    });
  }
}
