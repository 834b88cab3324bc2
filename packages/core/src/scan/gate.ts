import { AulidError, type Store } from '@aulid/pager';

/** The way to an index's store. It is shut while a bulk load runs the caller's code on a half-built tree. */
export class Gate {
  readonly #store: Store;
  #isShut = false;

  constructor(store: Store) {
    this.#store = store;
  }

  get store(): Store {
    if (this.#isShut)
      throw new AulidError('MISUSE', 'An index cannot be used by the input of its own bulkLoad.');
    return this.#store;
  }

  shutDuring(action: () => void): void {
    this.#isShut = true;
    try {
      action();
    } finally {
      this.#isShut = false;
    }
  }
}
