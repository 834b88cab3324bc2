import type { CatalogEntry } from '../catalog/catalog.ts';
import { identityOf, StoredIndex, type OpenFile } from './stored-index.ts';

/** Looking for those that are gone reads the catalog, so a transaction does it only once there are this many. */
const MAX_IN_DOUBT = 64;

/** The indexes of a file that are in memory. There is never more than one object for an index. */
export class OpenIndexes {
  readonly #file: OpenFile;
  readonly #byIdentity = new Map<string, StoredIndex>();
  /** The indexes that a transaction has created or dropped. Whether they exist depends on how it ends. */
  readonly #inDoubt = new Set<StoredIndex>();

  constructor(file: OpenFile) {
    this.#file = file;
    file.transactions.beforeEach = () => {
      if (this.#inDoubt.size > MAX_IN_DOUBT) this.forgetGone();
    };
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

  doubt(index: StoredIndex): void {
    this.#inDoubt.add(index);
  }

  /** Forgets the indexes that have turned out not to exist. Before their commit that is not yet known. */
  forgetGone(): void {
    const { store, transactions } = this.#file;
    if (this.#inDoubt.size === 0 || transactions.isOpen || store.pendingCommit !== undefined) return;
    store.read(() => {
      for (const index of this.#inDoubt) {
        if (!index.tryReload()) this.#forget(index);
        this.#inDoubt.delete(index);
        store.pages.release();
      }
    });
  }

  #forget(index: StoredIndex): void {
    index.retire();
    this.#byIdentity.delete(index.identity);
    this.#inDoubt.delete(index);
  }
}
