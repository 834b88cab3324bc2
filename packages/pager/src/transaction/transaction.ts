import type { PageSink } from './page-source.ts';
import type { Savepoint } from './savepoint.ts';
import type { Workspace } from './workspace.ts';

/** Without a log, a transaction can be rolled back while the pages that it changed fit in this. */
const MAX_UNLOGGED_UNDO_BYTES = 64 * 1024 * 1024;

/**
 * - `'operation'`: one write. If it throws after changing a page, the callback around it cannot go on.
 * - `'callback'`: that of `transaction`. If it throws, its own changes are undone.
 * - `'group callback'`: the same for `transactionAsync`, whose callers share one transaction.
 */
export type ChangeKind = 'operation' | 'callback' | 'group callback';

/** An index, as a transaction sees it: it keeps some of its changes in memory, outside the pages. */
export interface Participant {
  /** The transaction that it has joined. `Transaction` sets and clears this. */
  transaction: Transaction | undefined;
  /** Its root pointers and totals. */
  readonly state: Uint8Array;
  /** Whether the pages have an older `state`. */
  readonly isUnsaved: boolean;
  save(state: Uint8Array): void;
  makeQueuedPuts(): void;
  discardQueuedPuts(): void;
}

/** The memory that a store's queued puts hold. Puts that were rolled back count until they are freed. */
export interface QueuedPuts {
  bytes: number;
  readonly rolledBack: Set<Participant>;
}

/** What it takes to undo a callback. One that began on unchanged pages needs no savepoint: it has the last commit. */
interface Scope {
  readonly savepoint: Savepoint | undefined;
  /** Undoes changes to state that lies outside the pages. There is one function for each owner. */
  undo: Map<object, () => void> | undefined;
}

/**
 * One transaction, from its first change to its commit or rollback. Every change runs through `run`.
 *
 * A changed index is saved to the pages before and after a nested callback, and before the commit. So the pages hold
 * its state for every point that can be rolled back to, and after a rollback it simply reads that state again.
 *
 * The callbacks of a group would each rewrite the same row of the catalog. So after each of them, the state is only
 * copied. That *postponed* state stands in for the one in the pages, and is saved just before the commit.
 */
export class Transaction {
  /** Set while the pages are half changed. Only a rollback can follow. */
  abortedBy: { readonly error: unknown } | undefined;
  readonly queued: QueuedPuts;
  readonly #pages: Workspace;
  readonly #journal: PageSink;
  #scope: Scope = { savepoint: undefined, undo: undefined };
  /** The indexes that have changed since the innermost scope began. */
  readonly #changed: Participant[] = [];
  /** Saved in the order in which the indexes first changed. One whose state the pages have keeps its place, empty. */
  #postponed: Map<Participant, Uint8Array | undefined> | undefined;

  constructor(pages: Workspace, journal: PageSink, queued: QueuedPuts) {
    this.queued = queued;
    this.#pages = pages;
    this.#journal = journal;
  }

  /** Whether a change is running now. Between the callbacks of a group, the transaction is open but not running. */
  get isRunning(): boolean {
    return this.#pages.isWritable;
  }

  /** If this throws and leaves `abortedBy` set, the outermost caller must call `rollBack`. */
  run<T>(action: () => T, kind: ChangeKind): T {
    const pages = this.#pages;
    if (this.isRunning && kind === 'operation') return this.#runOperation(action);
    if (this.isRunning) {
      if (this.#changed.length > 0) this.#runOperation(() => this.#saveChanged());
      return this.#runNested(action, kind);
    }
    pages.isWritable = true;
    try {
      const followsOthers = kind === 'group callback' && pages.isChanged;
      return followsOthers ? this.#runNested(action, kind) : this.#runFirst(action, kind);
    } finally {
      pages.isWritable = false;
    }
  }

  /** Must come before an index changes, unless its `transaction` is set. */
  join(index: Participant): void {
    index.transaction = this;
    this.queued.rolledBack.delete(index);
    this.#changed.push(index);
  }

  /** For an index that has been dropped. */
  leave(index: Participant): void {
    this.#dropPostponed(index);
    if (index.transaction === this) this.#changed.splice(this.#changed.indexOf(index), 1);
    index.transaction = undefined;
  }

  postponedStateOf(index: Participant): Uint8Array | undefined {
    return this.#postponed?.get(index);
  }

  makeQueuedPuts(): void {
    this.#freeRolledBackPuts();
    for (const index of this.#changed) index.makeQueuedPuts();
  }

  /**
   * Has `undo` run if the innermost callback is rolled back, before the pages are. Only an owner's first `undo` for
   * that callback is kept, so it must undo all of that owner's later changes too.
   */
  onRollback(owner: object, undo: () => void): void {
    const undos = (this.#scope.undo ??= new Map());
    if (!undos.has(owner)) undos.set(owner, undo);
  }

  assertUsable(): void {
    if (this.abortedBy !== undefined) throw this.abortedBy.error;
    // A spill that failed has taken pages of this transaction with it.
    this.#journal.latch.assertWritable();
  }

  /** `run` has left each index's state in the pages, or postponed. If this throws, the caller must call `rollBack`. */
  commit(syncsLater: boolean): void {
    const pages = this.#pages;
    if (this.#postponed !== undefined) this.#savePostponed(this.#postponed);
    if (pages.isChanged) {
      const changes = pages.changes();
      this.#journal.commit(changes, syncsLater);
      pages.markCommitted(changes);
    }
    pages.savepoint = undefined;
  }

  /**
   * Goes back to the last commit. Returns false if it cannot, which happens only without a log. A nested callback is
   * undone in `#runNested`, not here. Neither restores an index: it notices the new `Pages.epoch` at its next use.
   */
  rollBack(): boolean {
    const pages = this.#pages;
    const { savepoint } = this.#scope;
    this.#undo();
    if (this.#journal.canDiscard) {
      this.#journal.discard();
      pages.discardChanges();
      return true;
    }
    // The pages were overwritten in place, so their old contents are committed over them.
    this.#postponed = undefined;
    return savepoint !== undefined && this.#tryRollBackTo(savepoint, () => this.commit(false));
  }

  #runOperation<T>(action: () => T): T {
    const pages = this.#pages;
    const { edits } = pages;
    try {
      const result = pages.operate(action);
      pages.release();
      return result;
    } catch (error) {
      if (pages.edits !== edits) this.abortedBy ??= { error };
      throw error;
    }
  }

  /** The pages are those of the last commit. No page is released before a commit that follows at once. */
  #runFirst<T>(action: () => T, kind: ChangeKind): T {
    const pages = this.#pages;
    const keepsUndo = kind !== 'operation' && !this.#journal.hasLog;
    const savepoint = keepsUndo ? pages.beginSavepoint(MAX_UNLOGGED_UNDO_BYTES / pages.pageSize) : undefined;
    if (keepsUndo) this.#scope = { ...this.#scope, savepoint };
    try {
      const result = kind === 'operation' ? pages.operate(action) : action();
      this.#finish(kind);
      if (kind !== 'group callback') return result;
      pages.release();
      // Later callbacks have savepoints of their own.
      pages.savepoint = undefined;
      return result;
    } catch (error) {
      this.abortedBy = { error };
      throw error;
    }
  }

  #runNested<T>(action: () => T, kind: ChangeKind): T {
    const outer = this.#scope;
    const savepoint = this.#pages.beginSavepoint(Infinity);
    const scope: Scope = (this.#scope = { savepoint, undo: undefined });
    try {
      const result = action();
      this.#finish(kind);
      this.#pages.endSavepoint(savepoint);
      this.#scope = outer;
      for (const [owner, undo] of scope.undo ?? []) this.onRollback(owner, undo);
      this.#pages.release();
      return result;
    } catch (error) {
      // This stays set unless the savepoint is restored. The caller must then roll back the whole transaction.
      this.abortedBy = { error };
      if (this.#scope === scope) this.#undo();
      this.#scope = outer;
      if (this.#tryRollBackTo(savepoint)) this.abortedBy = undefined;
      throw error;
    }
  }

  /** Ends the work of a callback, or of an operation outside of any. */
  #finish(kind: ChangeKind): void {
    const postpones = kind === 'group callback' && this.#journal.hasLog;
    this.assertUsable();
    if (postpones) this.makeQueuedPuts();
    else this.#saveChanged();
    this.assertUsable();
    // Only a callback that postpones has left indexes here. Their state is copied, to be saved at the commit.
    for (let index; (index = this.#changed.pop());) {
      index.transaction = undefined;
      const copy = this.#postponed?.get(index);
      if (copy !== undefined) copy.set(index.state);
      else (this.#postponed ??= new Map()).set(index, index.isUnsaved ? index.state.slice() : undefined);
    }
  }

  #saveChanged(): void {
    this.#freeRolledBackPuts();
    for (let index; (index = this.#changed.at(-1)); this.#changed.pop()) {
      index.makeQueuedPuts();
      this.#dropPostponed(index);
      if (index.isUnsaved) index.save(index.state);
      index.transaction = undefined;
    }
  }

  #freeRolledBackPuts(): void {
    const { rolledBack } = this.queued;
    if (rolledBack.size === 0) return;
    for (const index of rolledBack) index.discardQueuedPuts();
    rolledBack.clear();
  }

  #savePostponed(states: Map<Participant, Uint8Array | undefined>): void {
    this.#pages.isWritable = true;
    try {
      for (const [index, state] of states) if (state !== undefined) index.save(state);
    } finally {
      this.#pages.isWritable = false;
    }
  }

  /** Forgets an index's postponed state, because a newer one is about to be saved. */
  #dropPostponed(index: Participant): void {
    const state = this.#postponed?.get(index);
    if (state === undefined) return;
    this.#postponed?.set(index, undefined);
    this.onRollback(index, () => this.#postponed?.set(index, state));
  }

  /** Undoes what the innermost scope has done outside the pages. */
  #undo(): void {
    for (const index of this.#changed.splice(0)) {
      this.queued.rolledBack.add(index);
      index.transaction = undefined;
    }
    for (const undo of this.#scope.undo?.values() ?? []) undo();
  }

  /** If this fails, the enclosing callback is aborted. The caller still gets the error that caused the rollback. */
  #tryRollBackTo(savepoint: Savepoint, afterwards?: () => void): boolean {
    const pages = this.#pages;
    if (this.#journal.latch.failure !== undefined || !savepoint.complete || pages.savepoint !== savepoint)
      return false;
    try {
      pages.rollBackTo(savepoint);
      afterwards?.();
      return true;
    } catch (error) {
      this.abortedBy = { error };
      // The savepoints around this one no longer describe the pages.
      pages.savepoint = undefined;
      return false;
    }
  }
}
