/** Something that must read the pairs before the next write changes them. */
export interface Unsettled {
  settle(): void;
}

/**
 * Ties the `Positions` of all indexes in a file to its writes and transactions: they are settled before each
 * write, and a rollback also undoes what that write did to them.
 */
export class ScanKeeper {
  readonly #unsettled = new Set<Unsettled>();
  readonly #undoLog: (() => void)[] = [];
  #depth = 0;

  settleBeforeNextChange(positions: Unsettled): void {
    this.#unsettled.add(positions);
  }

  /** Has `undo` run if the write or transaction under way throws. */
  onRollback(undo: () => void): void {
    this.#undoLog.push(undo);
  }

  /** Runs a write or a transaction. */
  during<T>(change: () => T): T {
    this.#settle();
    const mark = this.#undoLog.length;
    this.#depth++;
    try {
      return change();
    } catch (error) {
      for (const undo of this.#undoLog.splice(mark).reverse()) undo();
      throw error;
    } finally {
      if (--this.#depth === 0 && this.#undoLog.length > 0) this.#undoLog.length = 0;
    }
  }

  /** Runs a transaction's callback, and readies the positions for the rollback that may follow. */
  settlingAfter<T>(action: () => T): T {
    try {
      return action();
    } finally {
      this.#settle();
    }
  }

  #settle(): void {
    if (this.#unsettled.size === 0) return;
    for (const positions of this.#unsettled) positions.settle();
    this.#unsettled.clear();
  }
}
