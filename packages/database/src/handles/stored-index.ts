import {
  PutQueue,
  TreeEditor,
  type Database,
  type Key,
  type MovedScans,
  type Value,
  type Format,
  type IndexHost,
  type AnyKeyType,
  type Tree,
  type AnyValueType,
} from '@aulid/core';
import {
  damaged,
  AulidError,
  describe,
  type Observer,
  type Pages,
  type Participant,
  type Store,
  type Transaction,
} from '@aulid/pager';
import { equalBytes } from '@aulid/platform';
import type { Catalog, CatalogEntry } from '../catalog/catalog.ts';
import { parseSchema, type Schema } from '../schema/schema.ts';
import { idIn, MODEL_STATE_OFFSET, treeOf } from '../schema/trees.ts';

const NEVER = -1;

/** What the indexes of one open file share. */
export interface OpenFile {
  readonly name: string;
  readonly observer: Observer | undefined;
  readonly store: Store;
  /** A read-only handle gets a new one when it moves to a file of another kind. */
  catalog: Catalog;
  readonly movedScans: MovedScans;
  /** On a shared handle: by an index's id, the object that last stood for it. It has one for each of its names. */
  readonly lastUsed: Map<number, StoredIndex> | undefined;
  readonly database: Database;
  /** The index whose `bulkLoad` is running the caller's code. That code must not cause a rollback. */
  loading?: StoredIndex | undefined;
}

export function assertNotLoading(file: OpenFile): void {
  if (file.loading === undefined) return;
  throw new AulidError(
    'MISUSE',
    'The input of a bulkLoad may read and write other indexes, but cannot use the one being loaded, start a ' +
      'transaction or another bulkLoad, drop an index, or compact or close the file.',
  );
}

/**
 * Tells an index from another that has had its name. A writer's handle never moves on to an index that was created
 * anew. A reader's does, if the types are the same, so that a table can be replaced under it.
 */
export function identityOf(entry: CatalogEntry, store: Store): string {
  const { name, schema, state } = entry;
  return store.isReadOnly ? `${typesOf(schemaIn(entry))} ${name}` : `${idIn(state)} ${schema} ${name}`;
}

/** What a program relies on, whatever structure holds the pairs. */
export function typesOf({ keys, values, duplicates, part, names }: Schema): string {
  return JSON.stringify({ keys, values, duplicates, part, names });
}

export function schemaIn({ name, schema }: CatalogEntry): Schema {
  const parsed = parseSchema(schema);
  if (parsed === undefined)
    throw damaged(`the index ${describe(name)} has a schema that this release does not know`);
  return parsed;
}

/**
 * One index of an open file: its tree, and the copy of its state that the tree works on. A file has one for each.
 *
 * Neither a rollback nor a refresh calls it to restore that state. They advance `Pages.epoch`, and its next
 * `keepCurrent` reads the state from the catalog again.
 */
export class StoredIndex implements IndexHost, Participant {
  readonly identity: string;
  schema!: Schema;
  format!: Format<AnyKeyType, AnyValueType>;
  tree!: Tree;
  onNewTree: (() => void) | undefined;
  transaction: Transaction | undefined;
  readonly file: OpenFile;
  #pages!: Pages;
  #puts!: PutQueue;
  // The arguments of the put under way, and the write of them, made once.
  #key!: Key;
  #value!: Value;
  readonly #putPair = (): void => this.#puts.put(this.#key, this.#value, this.transaction as Transaction);
  #entry!: CatalogEntry;
  /** The state as the catalog has it. The tree works on that of `#entry`. */
  #savedState!: Uint8Array;
  /** The epoch of the pages that both states belong to. A rollback or a refresh makes them stale. */
  #loadedAt = NEVER;
  #isRetired = false;

  /** Does no I/O. `entry` must be current. */
  constructor(file: OpenFile, entry: CatalogEntry) {
    this.identity = identityOf(entry, file.store);
    this.file = file;
    this.#build(entry);
    file.lastUsed?.set(idIn(entry.state), this);
  }

  get state(): Uint8Array {
    return this.#entry.state;
  }

  get isUnsaved(): boolean {
    return !equalBytes(this.#entry.state, this.#savedState);
  }

  get store(): Store {
    if (this.file.loading === this)
      throw new AulidError('MISUSE', 'An index cannot be used by the input of its own bulkLoad.');
    return this.file.store;
  }

  keepCurrent(): void {
    if (this.#loadedAt !== this.#pages.epoch && !this.tryReload()) throw this.#goneError();
    // Checked here, to save a call in every lookup.
    if (this.#puts.isInRun) this.makeQueuedPuts();
  }

  makeQueuedPuts(): void {
    const puts = this.#puts;
    if (!puts.isEmpty && this.transaction !== undefined) this.file.store.write(() => puts.endRun());
    else if (puts.isInRun) puts.discard();
  }

  discardQueuedPuts(): void {
    this.#puts.discard();
  }

  /** Reads the state from the catalog. Returns false if the index is not there. */
  tryReload(): boolean {
    const { catalog, store } = this.file;
    this.#puts.discard();
    const entry = this.#isRetired ? undefined : catalog.find(this.#entry.name);
    if (entry === undefined) return false;
    const isSameShape = store.pages === this.#pages && entry.schema === this.#entry.schema;
    // Only a writer tells indexes of one shape apart, and parsing a schema is too slow for each refresh.
    if (!(isSameShape && store.isReadOnly) && identityOf(entry, store) !== this.identity) return false;
    if (!isSameShape) {
      this.#build(entry);
      this.onNewTree?.();
    }
    this.file.observer?.onIndex?.(idIn(entry.state), entry.name);
    this.#savedState.set(entry.state);
    this.#entry.state.set(store.openTransaction?.postponedStateOf(this) ?? entry.state);
    this.#takeOver();
    this.#loadedAt = this.#pages.epoch;
    return true;
  }

  write<T>(action: () => T): T {
    this.makeQueuedPuts();
    return this.#write(action);
  }

  /** `PutQueue` makes the put at once, unless it is one of many in a transaction. */
  put(key: Key, value: Value): void {
    this.#key = key;
    this.#value = value;
    this.#write(this.#putPair);
  }

  save(state: Uint8Array): void {
    this.file.catalog.save({ ...this.#entry, state });
    this.#savedState.set(state);
  }

  whileLoading(action: () => void): void {
    this.file.loading = this;
    try {
      action();
    } finally {
      this.file.loading = undefined;
    }
  }

  clear(): void {
    if (this.tree.chain.first === 0) return;
    new TreeEditor(this.tree).freeAll();
    this.#entry.state.fill(0, MODEL_STATE_OFFSET);
    this.tree.router.load();
  }

  /** Runs within `Store.write`, and has `clear` empty the index. A rollback brings it back, and this object with it. */
  drop(clear: () => void): void {
    this.keepCurrent();
    this.file.catalog.remove(this.#entry.name);
    clear();
    this.transaction?.leave(this);
    this.#loadedAt = NEVER;
  }

  /** Runs within `Store.write`, and returns the new entry. This object then counts as dropped. */
  rename(name: string): CatalogEntry {
    this.keepCurrent();
    const entry = this.file.catalog.rename(this.#entry, name);
    this.transaction?.leave(this);
    this.#loadedAt = NEVER;
    return entry;
  }

  /** Makes every later use throw. Called once the index is known to be gone. */
  retire(): void {
    this.#isRetired = true;
    this.#loadedAt = NEVER;
    const [{ lastUsed }, id] = [this.file, idIn(this.#entry.state)];
    if (lastUsed?.get(id) === this) lastUsed.delete(id);
  }

  /** Another handle can give an index its old name back. This router has not seen what was written under the other. */
  #takeOver(): void {
    const { lastUsed } = this.file;
    if (lastUsed === undefined) return;
    const id = idIn(this.#entry.state);
    if (lastUsed.get(id) === this) return;
    this.tree.router.load();
    lastUsed.set(id, this);
  }

  /** The store begins and commits a transaction if none is running. By joining it, the index has its state saved. */
  #write<T>(action: () => T): T {
    const { store } = this;
    if (this.transaction !== undefined) return store.write(action);
    return store.write(() => {
      this.keepCurrent();
      store.openTransaction?.join(this);
      return action();
    });
  }

  #build(entry: CatalogEntry): void {
    const { pages, logger } = this.file.store;
    this.file.observer?.onIndex?.(idIn(entry.state), entry.name);
    this.schema = schemaIn(entry);
    this.format = formatOf(this.schema, pages);
    this.tree = treeOf(pages, this.schema, entry.state, logger);
    this.#puts = new PutQueue(this.tree);
    this.#pages = pages;
    this.#entry = entry;
    this.#savedState = entry.state.slice();
    this.#loadedAt = pages.epoch;
  }

  #goneError(): AulidError {
    const reason = this.file.store.isReadOnly
      ? 'It was dropped or renamed, or replaced by an index of other types.'
      : 'It was dropped or renamed, or its creation was rolled back.';
    return new AulidError(
      'NOT_FOUND',
      `The index ${describe(this.#entry.name)} of ${this.file.name} no longer exists. ${reason}`,
    );
  }
}

function formatOf(schema: Schema, { pageSize, version }: Pages): Format<AnyKeyType, AnyValueType> {
  const fileVersion = { value: version.number, enumerable: version.number > 1 };
  return Object.freeze(Object.defineProperty({ ...schema, pageSize }, 'fileVersion', fileVersion));
}
