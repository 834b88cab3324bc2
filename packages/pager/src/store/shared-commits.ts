import { setImmediate } from 'node:timers/promises';
import type { Committer } from '../commit/committer.ts';
import type { CommittedPageLookup } from '../commit/journal.ts';

/** What shared commits need of their store. */
export interface OpenTransaction {
  /** Writes it to the log without a sync. If that throws, it has been rolled back. */
  commit(): void;
  /** Undoes it, and returns the error to report. */
  rollBack(error: unknown): unknown;
  /** The error for a commit whose sync was cut short by closing. */
  closedError(): unknown;
  readonly findCommitted: CommittedPageLookup;
}

/** The callers that one commit covers. */
class Group {
  isDurable = false;
  reject!: (error: unknown) => void;
  resolve!: () => void;
  readonly durable = new Promise<void>((resolve, reject) => {
    this.reject = reject;
    this.resolve = () => {
      this.isDurable = true;
      resolve();
    };
  });
}

/**
 * Group commit, for `transactionAsync`.
 *
 * 1. Each caller's callback has run as a nested part of one transaction, which stays open between the callbacks.
 *    Reads on this handle see it.
 * 2. On the next turn of the event loop, or once the disk is free, that transaction becomes one commit in the log.
 * 3. The log is synced off the main thread, and then its callers' promises resolve. Meanwhile the next group gathers.
 * 4. If the log is due for a checkpoint, that runs in short steps. The next group waits for it, which is what holds
 *    back callers who outrun the disk.
 *
 * So at most one commit is being synced and one is gathering. If a write or a sync fails, both are rejected.
 */
export class SharedCommits {
  /** The callers whose changes are in the open transaction. */
  #gathering: Group | undefined;
  #isRunning = false;
  readonly #committer: Committer;
  readonly #transaction: OpenTransaction;

  constructor(committer: Committer, transaction: OpenTransaction) {
    this.#committer = committer;
    this.#transaction = transaction;
  }

  get isGathering(): boolean {
    return this.#gathering !== undefined;
  }

  /** Resolves once the changes so far are durable. */
  join(): Promise<void> {
    this.#gathering ??= new Group();
    if (!this.#isRunning) void this.#run();
    return this.#gathering.durable;
  }

  /** Commits and syncs the gathering group at once. A failure goes to its callers, and stops further writes. */
  flush(): void {
    const group = this.#take();
    if (group === undefined) return;
    try {
      this.#transaction.commit();
      this.#committer.sync();
      group.resolve();
    } catch (error) {
      group.reject(error);
    }
  }

  /** Rolls back and rejects the gathering group. */
  abort(error: unknown): void {
    const group = this.#take();
    group?.reject(this.#transaction.rollBack(error));
  }

  async #run(): Promise<void> {
    this.#isRunning = true;
    while (this.#gathering !== undefined) {
      await setImmediate();
      const group = this.#take();
      if (group === undefined) break;
      try {
        this.#transaction.commit();
        await this.#committer.syncInBackground(this.#transaction.findCommitted, group.resolve);
        if (!group.isDurable) group.reject(this.#committer.failure ?? this.#transaction.closedError());
      } catch (error) {
        group.reject(error);
      }
    }
    this.#isRunning = false;
  }

  #take(): Group | undefined {
    const group = this.#gathering;
    this.#gathering = undefined;
    return group;
  }
}
