interface Waiter {
  readonly wake: () => void;
  next?: Waiter;
}

/** A counting semaphore that serves its callers in order. */
export class Turns {
  #free: number;
  #first: Waiter | undefined;
  #last: Waiter | undefined;

  constructor(count: number) {
    this.#free = count;
  }

  tryTake(): boolean {
    if (this.#free === 0) return false;
    this.#free--;
    return true;
  }

  /** Resolves once the caller has been handed a turn. Call it only after `tryTake` has failed. */
  wait(): Promise<void> {
    return new Promise((wake) => {
      const waiter = { wake };
      if (this.#first === undefined || this.#last === undefined) this.#first = waiter;
      else this.#last.next = waiter;
      this.#last = waiter;
    });
  }

  giveBack(): void {
    const waiter = this.#first;
    if (waiter === undefined) this.#free++;
    this.#first = waiter?.next;
    waiter?.wake();
  }
}
