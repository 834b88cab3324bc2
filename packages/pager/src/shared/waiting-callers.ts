import { inNextTurn } from '@aulid/platform';
import type { Notices } from '../io/seat.ts';
import type { Claim, SharedWriter } from './shared-writer.ts';
import { pauseAfter, type Turns } from './turns.ts';

/** More callers than this take several turns, so that other processes get theirs. */
const MAX_GROUP_CALLERS = 1000;

/** One call of `transactionAsync`. */
export interface Caller {
  readonly action: () => unknown;
  readonly since: number;
  readonly resolve: (result: unknown) => void;
  /** Only the first call of this or `resolve` counts. */
  readonly reject: (error: unknown) => void;
  result?: unknown;
}

/** Runs the callbacks in the turn that has just been taken, commits them together, and gives the turn back. */
export type RunGroup = (callers: readonly Caller[], notices: Readonly<Notices>) => void;

/**
 * The callers of `transactionAsync` on a shared handle. A turn is never held while the event loop runs, so their
 * callbacks wait here. They run together in one turn and share its sync, during which the next group gathers.
 */
export class WaitingCallers {
  readonly #turns: Turns;
  readonly #writer: SharedWriter;
  readonly #runGroup: RunGroup;
  readonly #waiting: Caller[] = [];
  /** Those whose commit is being synced in the background. */
  #syncing: Caller[] = [];
  /** Whether `#serve` is going to run. */
  #isScheduled = false;
  #triesSince: number | undefined;

  constructor(turns: Turns, writer: SharedWriter, runGroup: RunGroup) {
    this.#turns = turns;
    this.#writer = writer;
    this.#runGroup = runGroup;
  }

  get isEmpty(): boolean {
    return this.#waiting.length === 0;
  }

  add(action: () => unknown): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.#waiting.push({ action, since: performance.now(), resolve, reject });
      this.#schedule(inNextTurn);
    });
  }

  /** Runs and syncs the callbacks that wait, blocking. Their failures go to their callers alone. */
  flush(): void {
    this.#triesSince = undefined;
    const callers = this.#waiting.splice(0);
    if (callers.length === 0) return;
    settle(callers, () => {
      this.#runGroup(callers, this.#turns.take());
      if (this.#writer.unsynced !== undefined) this.#writer.sync(this.#writer.unsynced);
    });
  }

  /** For a handle that is closing, and cannot wait for the sync in the background. `sync` does it again. */
  finishSync(sync: () => void): void {
    if (this.#syncing.length > 0) settle(this.#syncing.splice(0), sync);
  }

  #schedule(later: (action: () => void) => void): void {
    if (this.#isScheduled || this.isEmpty) return;
    this.#isScheduled = true;
    later(() => {
      this.#isScheduled = false;
      if (!this.isEmpty) this.#serve();
    });
  }

  #serve(): void {
    let notices: Readonly<Notices> | undefined;
    try {
      notices = this.#turns.tryTake();
      if (notices === undefined) return this.#waitOn();
    } catch (error) {
      for (const caller of this.#waiting.splice(0)) caller.reject(error);
      return;
    }
    this.#triesSince = undefined;
    const callers = this.#waiting.splice(0, MAX_GROUP_CALLERS);
    try {
      this.#runGroup(callers, notices);
    } catch (error) {
      for (const caller of callers) caller.reject(error);
      return this.#schedule(inNextTurn);
    }
    void this.#acknowledge(callers, this.#writer.unsynced);
  }

  #waitOn(): void {
    const now = performance.now();
    // The time before the first refusal was this handle's own, and no other's fault.
    const waited = now - (this.#triesSince ??= now);
    const firstInTime = this.#waiting.findIndex(
      ({ since }) => !this.#turns.isOverdue(Math.min(now - since, waited)),
    );
    const overdue = this.#waiting.splice(0, firstInTime < 0 ? Infinity : firstInTime);
    for (const caller of overdue) caller.reject(this.#turns.timedOut());
    this.#schedule((next) => setTimeout(next, pauseAfter(waited)));
    if (!this.isEmpty) return;
    this.#triesSince = undefined;
    this.#turns.stopWaiting();
  }

  async #acknowledge(callers: Caller[], claim: Claim | undefined): Promise<void> {
    this.#syncing = callers;
    this.#isScheduled = true;
    try {
      if (claim !== undefined) await this.#writer.syncAsync(claim);
      for (const caller of callers) caller.resolve(caller.result);
    } catch (error) {
      for (const caller of callers) caller.reject(error);
    }
    this.#syncing = [];
    this.#isScheduled = false;
    this.#schedule(inNextTurn);
  }
}

function settle(callers: readonly Caller[], makeDurable: () => void): void {
  try {
    makeDurable();
    for (const caller of callers) caller.resolve(caller.result);
  } catch (error) {
    for (const caller of callers) caller.reject(error);
  }
}
