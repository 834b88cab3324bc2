/** Something that must look at the pairs as they are, before any is changed. */
export interface Unsettled {
  settle(): void;
}

/**
 * Ties the `Positions` of all indexes in a file to its writes and transactions: they settle before a change, and
 * what a change did to them is undone with it.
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
