import { Buffer } from 'node:buffer';
import {
  PutQueue,
  TreeEditor,
  type Key,
  type Value,
  type Format,
  type IndexHost,
  type AnyKeyType,
  type Tree,
  type AnyValueType,
} from '@aulid/core';
import { damaged, AulidError, describe, type Pages, type Store } from '@aulid/pager';
import type { Catalog, CatalogEntry } from '../catalog/catalog.ts';
import { parseSchema, type Schema } from '../schema/schema.ts';
import { idIn, ROUTER_STATE_OFFSET, treeOf } from '../schema/trees.ts';
import type { Transactions, Unsaved } from './transactions.ts';

const NEVER = -1;

/** What the indexes of one open file share. */
export interface OpenFile {
  readonly name: string;
  readonly store: Store;
  /** A read-only handle gets a new one when it moves to a file of another kind. */
  catalog: Catalog;
  readonly transactions: Transactions;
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
export function typesOf({ keys, values, duplicates }: Schema): string {
  return JSON.stringify({ keys, values, duplicates });
}

export function schemaIn({ name, schema }: CatalogEntry): Schema {
  const parsed = parseSchema(schema);
  if (parsed === undefined)
    throw damaged(`the index ${describe(name)} has a schema that this release does not know`);
  return parsed;
}

/** One index of an open file: its tree, and the copy of its state that the tree works on. A file has one for each. */
export class StoredIndex implements IndexHost, Unsaved {
  readonly identity: string;
  schema!: Schema;
  format!: Format<AnyKeyType, AnyValueType>;
  tree!: Tree;
  onNewTree: (() => void) | undefined;
  readonly #file: OpenFile;
  #pages!: Pages;
  #puts!: PutQueue;
  // The arguments of the put under way, and the write of them, made once.
  #key!: Key;
  #value!: Value;
  readonly #putPair = (): void => {
    this.#puts.put(this.#key, this.#value);
    if (this.#puts.isOverBudget) this.#file.transactions.endPuts();
  };
  #entry!: CatalogEntry;
  /** The state as the catalog has it. A rollback makes this stale too. */
  #savedState!: Uint8Array;
  /** The state after the last call of `transactionAsync`. It counts only while `#isPostponed`. */
  #postponedState: Uint8Array | undefined;
  #isPostponed = false;
  /** The epoch of the pages that the state belongs to. */
  #loadedAt = NEVER;
  #isUnsaved = false;
  #isLoading = false;
  #isRetired = false;

  /** Does no I/O. `entry` must be current. */
  constructor(file: OpenFile, entry: CatalogEntry) {
    this.identity = identityOf(entry, file.store);
    this.#file = file;
    this.#build(entry);
  }

  get store(): Store {
    if (this.#isLoading)
      throw new AulidError('MISUSE', 'An index cannot be used by the input of its own bulkLoad.');
    return this.#file.store;
  }

  keepCurrent(): void {
    if (this.#loadedAt !== this.#pages.epoch && !this.tryReload()) throw this.#goneError();
    // Every lookup comes by here, and is spared the call.
    if (this.#puts.isInRun) this.endPuts();
  }

  endPuts(): void {
    const puts = this.#puts;
    if (!puts.isInRun) return;
    if (puts.isEmpty || this.#loadedAt !== this.#pages.epoch) puts.discard();
    else this.#file.store.write(() => puts.endRun());
  }

  /** Reads the state from the catalog. Returns false if the index is not there. */
  tryReload(): boolean {
    const { catalog, store } = this.#file;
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
    this.#savedState.set(entry.state);
    this.#entry.state.set((this.#isPostponed && this.#postponedState) || entry.state);
    this.#loadedAt = this.#pages.epoch;
    return true;
  }

  write<T>(action: () => T): T {
    this.endPuts();
    return this.#write(action);
  }

  put(key: Key, value: Value): void {
    this.#key = key;
    this.#value = value;
    this.#write(this.#putPair);
  }

  save(): void {
    this.endPuts();
    // After a rollback or a drop, the state in memory is stale and must not be saved.
    if (this.#loadedAt === this.#pages.epoch) {
      this.#supersedePostponed();
      if (this.#differsFromSaved()) this.#saveState(this.#entry.state);
    }
    this.#isUnsaved = false;
  }

  postpone(): void {
    if (this.#loadedAt === this.#pages.epoch && (this.#isPostponed || this.#differsFromSaved())) {
      (this.#postponedState ??= new Uint8Array(this.#savedState.length)).set(this.#entry.state);
      this.#isPostponed = true;
    }
    this.#isUnsaved = false;
  }

  savePostponed(): void {
    if (this.#isPostponed) this.#saveState(this.#postponedState as Uint8Array);
    this.#isPostponed = false;
  }

  forgetPostponed(): void {
    this.#isPostponed = false;
  }

  transaction<T>(action: () => T): T {
    return this.#file.transactions.transaction(action);
  }

  whileLoading(action: () => void): void {
    this.#isLoading = true;
    try {
      this.#file.transactions.whileLoading(action);
    } finally {
      this.#isLoading = false;
    }
  }

  clear(): void {
    if (this.tree.chain.first === 0) return;
    new TreeEditor(this.tree).freeAll();
    this.#entry.state.fill(0, ROUTER_STATE_OFFSET);
    this.tree.router.load();
  }

  /** Runs within `Store.write`, and has `clear` empty the index. A rollback brings it back, and this object with it. */
  drop(clear: () => void): void {
    this.keepCurrent();
    this.#supersedePostponed();
    this.#file.catalog.remove(this.#entry.name);
    clear();
    this.#loadedAt = NEVER;
  }

  /** Makes every later use throw. Called once the index is known to be gone. */
  retire(): void {
    this.#isRetired = true;
    this.#loadedAt = NEVER;
  }

  #write<T>(action: () => T): T {
    const { store } = this;
    const isReady = this.#isUnsaved && this.#loadedAt === this.#pages.epoch && this.#file.transactions.isOpen;
    if (isReady) return store.write(action);
    store.assertUsable();
    return this.#file.transactions.write(() => {
      this.keepCurrent();
      if (!this.#isUnsaved) this.#file.transactions.noteUnsaved(this);
      this.#isUnsaved = true;
      return action();
    });
  }

  #differsFromSaved(): boolean {
    return Buffer.compare(this.#entry.state, this.#savedState) !== 0;
  }

  #saveState(state: Uint8Array): void {
    this.#file.catalog.save({ ...this.#entry, state });
    this.#savedState.set(state);
  }

  /** The catalog is about to become the newer of the two, unless that is rolled back. */
  #supersedePostponed(): void {
    if (!this.#isPostponed) return;
    this.#isPostponed = false;
    this.#file.transactions.scans.onRollback(() => (this.#isPostponed = true));
  }

  #build(entry: CatalogEntry): void {
    const { pages, logger } = this.#file.store;
    this.schema = schemaIn(entry);
    this.format = formatOf(this.schema, pages);
    this.tree = treeOf(pages, this.schema, entry.state, logger);
    this.#puts = new PutQueue(this.tree, this.#file.transactions.queuedBytes);
    this.#pages = pages;
    this.#entry = entry;
    this.#savedState = entry.state.slice();
    this.#loadedAt = pages.epoch;
  }

  #goneError(): AulidError {
    const reason = this.#file.store.isReadOnly
      ? 'It was dropped, or replaced by an index of other types.'
      : 'It was dropped, or its creation was rolled back.';
    return new AulidError(
      'NOT_FOUND',
      `The index ${describe(this.#entry.name)} of ${this.#file.name} no longer exists. ${reason}`,
    );
  }
}

function formatOf(schema: Schema, { pageSize, version }: Pages): Format<AnyKeyType, AnyValueType> {
  const fileVersion = { value: version.number, enumerable: version.number > 1 };
  return Object.freeze(Object.defineProperty({ ...schema, pageSize }, 'fileVersion', fileVersion));
}
