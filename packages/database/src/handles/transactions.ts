import { ScanKeeper, type QueuedBytes } from '@aulid/core';
import { AulidError, runSynchronously, type Store } from '@aulid/pager';

/** An index whose state in memory may be newer than the catalog's. */
export interface Unsaved {
  /** Makes the puts that it has queued, unless they have been rolled back. */
  endPuts(): void;
  /** Runs within `Store.write`. It ends the puts too. */
  save(): void;
  /** In place of `save`: sets the state aside, as the one to come back to and to commit. */
  postpone(): void;
  /** Saves the state that was set aside, if that is still due. */
  savePostponed(): void;
  forgetPostponed(): void;
}

/**
 * The writes and transactions of one file.
 *
 * An index works on a copy of its state in memory. That copy is saved to the catalog before a commit, and before a
 * nested transaction begins. So the catalog has the state for every point that can be rolled back to, and after a
 * rollback each index simply reads its state again.
 *
 * The callers of `transactionAsync` share a commit, and would each rewrite the same row. So after each of them the
 * state is only set aside. It stands in for the catalog's until the next save, at the latest just before that commit.
 */
export class Transactions {
  readonly scans = new ScanKeeper();
  readonly queuedBytes: QueuedBytes = { total: 0 };
  /** Runs before each transaction begins. */
  beforeEach: (() => void) | undefined;
  readonly #store: Store;
  readonly #unsaved: Unsaved[] = [];
  readonly #postpones: boolean | undefined;
  readonly #postponed = new Set<Unsaved>();
  /** How many writes and transactions are under way. */
  #depth = 0;
  #isLoading = false;

  constructor(store: Store) {
    this.#store = store;
    this.#postpones = store.acceptPostponed?.({
      write: () => this.#endPostponing((index) => index.savePostponed()),
      forget: () => this.#endPostponing((index) => index.forgetPostponed()),
    });
  }

  get isOpen(): boolean {
    return this.#depth > 0;
  }

  /** Has `index` saved before the next commit or nested transaction. */
  noteUnsaved(index: Unsaved): void {
    this.#unsaved.push(index);
  }

  /** Makes the queued puts of every index. */
  endPuts(): void {
    for (const index of this.#unsaved) index.endPuts();
  }

  write<T>(action: () => T): T {
    return this.isOpen ? this.#store.write(action) : this.#store.write(() => this.#savingAfter(action));
  }

  transaction<T>(action: () => T): T {
    return this.#transact(() => this.#store.transaction(() => this.#savingAfter(() => this.#run(action))));
  }

  async transactionAsync<T>(action: () => T): Promise<T> {
    // The store turns a throw into a rejection, so the scans must see it before the store does.
    const call = (): T => this.scans.during(() => this.#postponingAfter(action));
    return this.#transact(() => this.#store.transactionAsync(call));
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

  #transact<T>(begin: () => T): T {
    this.assertNotLoading();
    this.beforeEach?.();
    if (this.isOpen && this.#unsaved.length > 0) this.#store.write(() => this.#saveAll());
    return this.scans.during(begin);
  }

  #run<T>(action: () => T): T {
    return this.scans.settlingAfter(() => runSynchronously(action));
  }

  #postponingAfter<T>(action: () => T): T {
    this.#depth++;
    try {
      const result = this.#run(action);
      if (this.#postpones) this.endPuts();
      else this.#saveAll();
      // Past this check, the call can be undone only together with all that share its commit.
      this.#store.assertUsable();
      for (let index = this.#unsaved.pop(); index !== undefined; index = this.#unsaved.pop()) {
        index.postpone();
        this.#postponed.add(index);
      }
      return result;
    } finally {
      this.#depth--;
    }
  }

  #endPostponing(end: (index: Unsaved) => void): void {
    for (const index of this.#postponed) end(index);
    this.#postponed.clear();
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
