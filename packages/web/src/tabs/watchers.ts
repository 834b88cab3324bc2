/** The loops over `changes()` of one page. Each has the names that have changed since its last turn. */
export class Watchers {
  readonly #changed = new EventTarget();
  readonly #closed: AbortSignal;

  constructor(closed: AbortSignal) {
    this.#closed = closed;
  }

  tell(names: ReadonlySet<string>): void {
    this.#changed.dispatchEvent(new CustomEvent('change', { detail: names }));
  }

  /** Gathers changes from this call on, and not only from the first turn of the loop. */
  watch(signal: AbortSignal | undefined): AsyncIterableIterator<Set<string>> {
    const left = new AbortController();
    const ended = AbortSignal.any([this.#closed, left.signal, ...(signal === undefined ? [] : [signal])]);
    const waiting: (() => void)[] = [];
    const wake = (): void => waiting.splice(0).forEach((resume) => resume());
    let gathered = new Set<string>();
    const gather = (event: Event): void => {
      for (const name of (event as CustomEvent<Set<string>>).detail) gathered.add(name);
      wake();
    };
    this.#changed.addEventListener('change', gather, { signal: ended });
    ended.addEventListener('abort', wake);
    return {
      async next() {
        while (gathered.size === 0 && !ended.aborted)
          await new Promise<void>((resume) => waiting.push(resume));
        if (ended.aborted) return { done: true, value: undefined };
        const value = gathered;
        gathered = new Set();
        return { done: false, value };
      },
      async return() {
        left.abort();
        return { done: true, value: undefined };
      },
      [Symbol.asyncIterator]() {
        return this;
      },
    };
  }
}
