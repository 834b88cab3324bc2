import {
  OrderedIndex,
  type BackupOptions,
  type ChangesOptions,
  type FillOptions,
  type Format,
  type Index,
  type Snapshot,
  type AnyKeyType,
  type AnyValueType,
} from '@aulid/core';
import type { Backend } from '@aulid/pager';
import type { OpenDatabase } from './database.ts';
import type { StoredIndex } from './stored-index.ts';

/** What `open` returns: an index that also stands for its file. */
export class MainIndex<K extends AnyKeyType, V extends AnyValueType>
  extends OrderedIndex<K, V>
  implements Index<K, V>
{
  readonly #database: OpenDatabase;
  readonly #stored: StoredIndex;

  constructor(database: OpenDatabase, stored: StoredIndex) {
    super(stored, stored.format as Format<K, V>);
    this.#database = database;
    this.#stored = stored;
  }

  transactionAsync<T>(action: () => T): Promise<T> {
    return this.#database.transactionAsync(action);
  }

  checkpoint(): void {
    this.#database.checkpoint();
  }

  sync(): void {
    this.#database.sync();
  }

  resume(): void {
    this.#database.resume();
  }

  refresh(): void {
    this.#database.refresh();
    this.#stored.store.read(() => this.#stored.keepCurrent());
  }

  snapshot(): Snapshot {
    return this.#database.snapshot();
  }

  changes(options?: ChangesOptions): AsyncIterableIterator<Set<string>> {
    return this.#database.changes(options);
  }

  override check(): void {
    this.#database.check();
  }

  compact(options?: FillOptions): void {
    this.#database.compact(options);
  }

  backup(target: string | URL | Backend, options?: BackupOptions): Promise<void> {
    return this.#database.backup(target, options);
  }

  close(): void {
    this.#database.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  protected override refuseUndefined(): void {
    // Programs written for `open` may rely on an undefined bound or value counting as left out.
  }
}
