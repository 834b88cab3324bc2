import type { CatalogEntry } from '../catalog/catalog.ts';
import { identityOf, StoredIndex, type OpenFile } from './stored-index.ts';

/** Looking for the indexes that are gone reads the catalog, so it is mostly put off until there may be this many. */
export const MANY_INDEXES = 65;

/** The indexes of a file that are in memory. There is never more than one object for an index. */
export class OpenIndexes {
  readonly #file: OpenFile;
  readonly #byIdentity = new Map<string, StoredIndex>();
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

  /** `of` for an entry that has just been created. A rollback or `compact` can have freed its id. */
  ofNew(entry: CatalogEntry): StoredIndex {
    const gone = this.#byIdentity.get(identityOf(entry, this.#file.store));
    if (gone !== undefined) this.#forget(gone);
    const index = this.of(entry);
    this.doubt(index);
    return index;
  }

  /** `of` for an entry that has just been renamed. If it has had that name before, its router is out of date. */
  ofRenamed(entry: CatalogEntry): void {
    const index = this.of(entry);
    index.tree.router.load();
    this.doubt(index);
  }

  doubt(index: StoredIndex): void {
    this.#inDoubt.add(index);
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

  #forget(index: StoredIndex): void {
    index.retire();
    this.#byIdentity.delete(index.identity);
    this.#inDoubt.delete(index);
  }
}
