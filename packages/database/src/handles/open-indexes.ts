import { maxKeyBytes } from '@aulid/core';
import { AulidError, checkValue, describe } from '@aulid/pager';
import { utf8Length } from '@aulid/platform';
import type { CatalogEntry } from '../catalog/catalog.ts';
import { schemaText, type Schema } from '../schema/schema.ts';
import { NamedIndex } from './named-index.ts';
import { identityOf, StoredIndex, type OpenFile } from './stored-index.ts';

const MAX_NAME_BYTES = 255;
/** Looking for the indexes that are gone reads the catalog, so it is mostly put off until there may be this many. */
export const MANY_INDEXES = 65;

/** Finds, creates, renames and drops the indexes of a file. There is never more than one object for an index. */
export class OpenIndexes {
  /** Counts the parts that this handle has created, and the indexes that it has renamed or dropped. */
  changeCount = 0;
  readonly #file: OpenFile;
  readonly #byIdentity = new Map<string, StoredIndex>();
  readonly #handles = new WeakMap<StoredIndex, NamedIndex>();
  /** The indexes that a transaction has created or dropped. Whether they exist depends on how it ends. */
  readonly #inDoubt = new Set<StoredIndex>();
  /** When `#forgetDroppedElsewhere` last ran, and how many indexes it left. */
  #lastSweep = { refreshes: 0, size: 0 };

  constructor(file: OpenFile) {
    this.#file = file;
  }

  /** Runs within a read or a write, in which `entry` was found. Opening an index reads what it keeps in memory. */
  of(entry: CatalogEntry): StoredIndex {
    let index = this.#byIdentity.get(identityOf(entry, this.#file.store));
    if (index === undefined) {
      index = new StoredIndex(this.#file, entry);
      index.tree.router.load();
      this.#byIdentity.set(index.identity, index);
    }
    index.keepCurrent();
    return index;
  }

  handleOf(index: StoredIndex): NamedIndex {
    const handle = this.#handles.get(index) ?? new NamedIndex(index);
    this.#handles.set(index, handle);
    return handle;
  }

  checkName(name: unknown, owner = 'an index'): void {
    const maxBytes = Math.min(MAX_NAME_BYTES, maxKeyBytes(this.#file.store.pages.pageSize));
    const accepts = (): boolean =>
      typeof name === 'string' && name !== '' && utf8Length(name) <= maxBytes && !/\p{Surrogate}/u.test(name);
    checkValue(`The name of ${owner}`, name, {
      accepts,
      expected: `a string of 1 to ${maxBytes} bytes in UTF-8`,
    });
  }

  find(name: string): StoredIndex | undefined {
    this.checkName(name);
    this.forgetGone(1);
    return this.#file.store.read(() => {
      const entry = this.#file.catalog.find(name);
      return entry && this.of(entry);
    });
  }

  /** The name must be free. */
  create(name: string, schema: Schema): StoredIndex {
    const { store, catalog } = this.#file;
    return store.write(() => {
      const entry = catalog.create(name, schemaText(schema));
      // A rollback or `compact` can have freed its id.
      const gone = this.#byIdentity.get(identityOf(entry, store));
      if (gone !== undefined) this.#forget(gone);
      const index = this.of(entry);
      this.#inDoubt.add(index);
      return index;
    });
  }

  /** Creates a part of a collection, unless its name is taken. */
  createPart(name: string, schema: Schema): StoredIndex {
    this.#claim(name);
    return this.create(name, schema);
  }

  rename(index: StoredIndex, name: string): void {
    this.#claim(name);
    this.#inDoubt.add(index);
    this.#file.store.write(() => {
      const renamed = this.of(index.rename(name));
      // If it has had that name before, its router is out of date.
      renamed.tree.router.load();
      this.#inDoubt.add(renamed);
    });
  }

  drop(index: StoredIndex): void {
    this.changeCount++;
    this.#inDoubt.add(index);
    this.#file.store.write(() => index.drop(() => this.handleOf(index).clear()));
  }

  /** Forgets the indexes that have turned out not to exist. Before their commit that is not yet known. */
  forgetGone(leastInDoubt: number): void {
    const { store } = this.#file;
    if (store.openTransaction !== undefined) return;
    if (store.refreshes > this.#lastSweep.refreshes) this.#forgetDroppedElsewhere();
    if (this.#inDoubt.size < leastInDoubt) return;
    store.read(() => {
      for (const index of this.#inDoubt) {
        if (!index.tryReload()) this.#forget(index);
        this.#inDoubt.delete(index);
        store.pages.release();
      }
    });
  }

  /** A reader's handle that its user still holds is not retired, so it goes on if an index of that name comes back. */
  #forgetDroppedElsewhere(): void {
    const { store } = this.#file;
    if (this.#byIdentity.size < this.#lastSweep.size * 2 + MANY_INDEXES) return;
    const entries = store.read(() => this.#file.catalog.entries());
    const existing = new Set(entries.map((entry) => identityOf(entry, store)));
    for (const [identity, index] of this.#byIdentity) {
      if (existing.has(identity)) continue;
      if (store.isReadOnly) this.#byIdentity.delete(identity);
      else this.#forget(index);
    }
    this.#lastSweep = { refreshes: store.refreshes, size: this.#byIdentity.size };
  }

  #claim(name: string): void {
    if (this.find(name) !== undefined)
      throw new AulidError('ALREADY_EXISTS', `The name ${describe(name)} is taken in ${this.#file.name}.`);
    this.changeCount++;
  }

  #forget(index: StoredIndex): void {
    index.retire();
    this.#byIdentity.delete(index.identity);
    this.#inDoubt.delete(index);
  }
}
