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
  readonly #stored: StoredIndex;

  constructor(stored: StoredIndex) {
    super(stored, stored.format);
    this.#stored = stored;
  }

  get database(): Database {
    return this.#stored.file.database;
  }

  sample(count: number): KeyOutput<AnyKeyType>[] {
    const stored = this.#stored;
    return stored.store.read(() => {
      stored.keepCurrent();
      return new KeySample(stored.tree, stored.format, count).take();
    });
  }
}
