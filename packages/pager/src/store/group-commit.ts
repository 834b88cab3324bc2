import { inNextTurn } from '@aulid/platform';
import type { Journal } from '../commit/journal.ts';
import { closedError } from './store-support.ts';
import type { PendingCommit } from './store.ts';

/** What group commit needs of its store. All but `journal` speak of the open transaction. */
export interface GroupHost {
  journal(): Journal;
  isChanged(): boolean;
  /** Writes it to the log without a sync. If that throws, it has been rolled back. */
  commit(): void;
  /** Undoes it, and returns the error to report. */
  rollBack(error: unknown): unknown;
}

/** The callers that one commit covers. */
class Group implements PendingCommit {
  isDurable = false;
  failure: { readonly error: unknown } | undefined;
  /** The time that their callbacks took. */
  workMilliseconds = 0;
  reject!: (error: unknown) => void;
  resolve!: () => void;
  readonly durable = new Promise<void>((resolve, reject) => {
    this.reject = (error) => {
      this.failure = { error };
      reject(error);
    };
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
 * 4. If the log is due for a checkpoint, that runs in short steps. The next group waits for a part of it, which is what
 *    holds back callers who outrun the disk.
 *
 * So at most one commit is being synced and one is gathering. A failed write rejects the gathering one, and a
 * failed sync both.
 *
 * Callers who each wait for their last commit would all come in one turn, so the thread and the disk would take turns
 * to be idle. A group therefore commits before its turn ends once its callbacks have taken as long as a sync does, and
 * the other callbacks run during that sync. Where the disk is the slower of the two, that never happens.
 */
export class GroupCommit {
  /** The callers whose changes are in the open transaction. */
  #gathering: Group | undefined;
  /** Whether a commit is being synced, or a checkpoint follows it. */
  #isDiskBusy = false;
  #isScheduled = false;
  readonly #host: GroupHost;

  constructor(host: GroupHost) {
    this.#host = host;
  }

  get gathering(): PendingCommit | undefined {
    return this.#gathering;
  }

  /** Resolves once the changes so far are durable. `workMilliseconds` is how long the caller took to make its own. */
  join(workMilliseconds: number): Promise<void> {
    const group = (this.#gathering ??= new Group());
    group.workMilliseconds += workMilliseconds;
    if (this.#isDiskBusy) return group.durable;
    // With nothing to sync, an early commit would resolve without ever letting the event loop turn.
    const syncMilliseconds = this.#host.journal().view.log?.syncMilliseconds ?? Infinity;
    const isDue = group.workMilliseconds >= syncMilliseconds && this.#host.isChanged();
    if (isDue) void this.#commit();
    else this.#commitNextTurn();
    return group.durable;
  }

  /** Commits and syncs the gathering group at once. A failure goes to its callers, and stops further writes. */
  flush(): void {
    const group = this.#take();
    if (group === undefined) return;
    try {
      this.#host.commit();
      this.#host.journal().sync(group.resolve);
    } catch (error) {
      if (!group.isDurable) group.reject(error);
    }
  }

  /** Rolls back and rejects the gathering group. */
  abort(error: unknown): void {
    const group = this.#take();
    group?.reject(this.#host.rollBack(error));
  }

  #commitNextTurn(): void {
    if (this.#isScheduled) return;
    this.#isScheduled = true;
    inNextTurn(() => {
      this.#isScheduled = false;
      if (!this.#isDiskBusy) void this.#commit();
    });
  }

  async #commit(): Promise<void> {
    const group = this.#take();
    if (group === undefined) return;
    this.#isDiskBusy = true;
    try {
      this.#host.commit();
      const journal = this.#host.journal();
      await journal.syncInBackground(group.resolve, () => this.#gathering !== undefined);
      if (!group.isDurable)
        group.reject(journal.latch.failure?.error ?? closedError(journal.view.data.backend.name));
    } catch (error) {
      group.reject(error);
    }
    this.#isDiskBusy = false;
    if (this.#gathering !== undefined) this.#commitNextTurn();
  }

  #take(): Group | undefined {
    const group = this.#gathering;
    this.#gathering = undefined;
    return group;
  }
}
