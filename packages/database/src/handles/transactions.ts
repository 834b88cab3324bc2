import { ScanKeeper } from '@aulid/core';
import { AulidError, runSynchronously, type Store } from '@aulid/pager';

/** An index whose state in memory may be newer than the catalog's. */
export interface Unsaved {
  /** Runs within `Store.write`. */
  save(): void;
}

/**
 * The writes and transactions of one file.
 *
 * An index works on a copy of its state in memory. That copy is saved to the catalog before a commit, and before a
 * nested transaction begins. So the catalog has the state for every point that can be rolled back to, and after a
 * rollback each index simply reads its state again.
 */
export class Transactions {
  readonly scans = new ScanKeeper();
  readonly #store: Store;
  readonly #unsaved: Unsaved[] = [];
  /** How many writes and transactions are under way. */
  #depth = 0;
  #isLoading = false;

  constructor(store: Store) {
    this.#store = store;
  }

  get isOpen(): boolean {
    return this.#depth > 0;
  }

  /** Has `index` saved before the next commit or nested transaction. */
  noteUnsaved(index: Unsaved): void {
    this.#unsaved.push(index);
  }

  write<T>(action: () => T): T {
    return this.isOpen ? this.#store.write(action) : this.#store.write(() => this.#savingAfter(action));
  }

  transaction<T>(action: () => T): T {
    return this.#transact((run) => this.#store.transaction(run), action);
  }

  async transactionAsync<T>(action: () => T): Promise<T> {
    const store = this.#store;
    // The store turns a throw into a rejection, so the scans must see it before the store does.
    const begin = (run: () => T): Promise<T> =>
      store.transactionAsync(() =>
        this.scans.during(() => {
          const result = run();
          store.assertUsable();
          return result;
        }),
      );
    return this.#transact(begin, action);
  }

  /** Runs a bulk load's input. It may read and write other indexes, but must not cause a rollback meanwhile. */
  whileLoading(action: () => void): void {
    this.#isLoading = true;
    try {
      action();
    } finally {
      this.#isLoading = false;
    }
  }

  assertNotLoading(): void {
    if (!this.#isLoading) return;
    throw new AulidError(
      'MISUSE',
      'The input of a bulkLoad may read and write other indexes, but cannot use the one being loaded, start a ' +
        'transaction or another bulkLoad, drop an index, or compact or close the file.',
    );
  }

  #transact<T, Result>(begin: (run: () => T) => Result, action: () => T): Result {
    this.assertNotLoading();
    if (this.isOpen && this.#unsaved.length > 0) this.#store.write(() => this.#saveAll());
    const run = (): T => this.#savingAfter(() => this.scans.settlingAfter(() => runSynchronously(action)));
    return this.scans.during(() => begin(run));
  }

  #savingAfter<T>(action: () => T): T {
    this.#depth++;
    try {
      const result = action();
      this.#saveAll();
      return result;
    } finally {
      this.#depth--;
    }
  }

  #saveAll(): void {
    for (; this.#unsaved.length > 0; this.#unsaved.pop()) this.#unsaved[this.#unsaved.length - 1].save();
  }
}
