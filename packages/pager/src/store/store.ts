import type { FileVersion } from '../format/versions.ts';
import type { Lease } from '../lease/reader-lease.ts';
import type { Logger } from '../support/logger.ts';
import type { PageLedger } from '../space/page-ledger.ts';
import type { Pages } from '../transaction/pages.ts';
import type { Transaction } from '../transaction/transaction.ts';

/** A structure that can go on with a file of another schema, version or page size than the one that was opened. */
export interface Follower {
  /** Sees the schema and version of a file that has taken the name, and throws to refuse it. */
  check(schema: string, version: FileVersion): void;
  /** Called once the store has new `pages` for such a file. The old ones must not be used again. */
  onNewPages(): void;
}

/** The writes of calls of `transactionAsync` that have returned. Reads see them, but they can still be undone. */
export interface PendingCommit {
  /** Set once they have failed to become durable. */
  readonly failure: { readonly error: unknown } | undefined;
}

/**
 * Checksummed, pooled, transactional pages on a backend. A structure that keeps all its state in `pages` is
 * atomic and durable with no code of its own for that.
 */
export interface Store {
  readonly pages: Pages;
  /** The text that the store was created with. */
  readonly schema: string;
  readonly logger: Logger | undefined;
  /** Counts the commits that a read-only store has moved on to. Always 0 for a writer. */
  readonly refreshes: number;
  /** @internal */
  readonly isReadOnly: boolean;
  /**
   * Set if it takes turns with other writers. Outside a transaction, it moves on to their commits as a reader does.
   * @internal
   */
  readonly isShared?: boolean;
  /**
   * Present while calls of `transactionAsync` wait for their commit to be written.
   * @internal
   */
  readonly pendingCommit?: PendingCommit | undefined;
  /**
   * Without one, a read-only store moves only to a file with the same schema, version and page size.
   * @internal
   */
  follower?: Follower | undefined;
  /**
   * Present from a transaction's first change until its commit or rollback.
   * @internal
   */
  readonly openTransaction?: Transaction | undefined;

  /**
   * Runs one operation that only reads. If a read-only store's snapshot has been overwritten meanwhile, moves
   * on to the latest commit and runs `action` again.
   */
  read<T>(action: () => T): T;
  /**
   * Runs one operation that writes, and commits it unless a transaction is open. If it throws, nothing of it
   * is kept; within a transaction, a throw after the first change aborts that transaction.
   */
  write<T>(action: () => T): T;
  /**
   * Runs `action`, which must be synchronous, and commits its writes together; a throw undoes them. A nested
   * call undoes only its own writes. On a read-only store, `action` sees the latest commit and no other.
   */
  transaction<T>(action: () => T): T;
  /**
   * Runs `action` at once, as `transaction` does, and resolves with its result when its writes are durable. Callers
   * who wait at the same time share one commit and one sync. Reads on this store see the writes at once. On a shared
   * store, `action` runs later, when the store has its turn.
   */
  transactionAsync<T>(action: () => T): Promise<T>;
  /**
   * Replaces the whole contents, atomically, and shrinks the file. `build` finds `pages` empty, and reads the
   * old contents from `previous`.
   */
  rewrite(build: (previous: Pages) => void): void;
  /** Has `claimPages` claim the structure's pages, read anew from disk, and verifies that the rest are free. */
  check(claimPages: (ledger: PageLedger) => void): void;
  /**
   * Like `check`, for one of several structures: it says nothing of the pages that are not claimed.
   * @internal
   */
  checkSome(claimPages: (ledger: PageLedger) => void): void;

  /**
   * Keeps a read-only store's commit readable for a read that spans many calls, if it can. It first moves on to the
   * latest commit if its own is being overwritten, so it must not be called within `read`.
   * @internal
   */
  lease?(): Lease | undefined;

  /**
   * A read-only store that stays at the latest commit until it is closed.
   * @internal
   */
  snapshot(): Store;
  /**
   * Makes other handles able to read each commit from now on, which they cannot under `durability: 'off'`.
   * @internal
   */
  keepLog?(): void;
  /**
   * Runs the callbacks of `transactionAsync` that still wait for a turn. A write that is to come after them calls this
   * before it readies its arguments, as they may use the same index.
   * @internal
   */
  runWaiting?(): void;
  /**
   * On a shared store: runs reads that see the latest commit and no other, without taking a turn.
   * @internal
   */
  readTransaction?<T>(reads: () => T): T;

  /** Throws if the store is closed, or is in a state that must not be read. */
  assertUsable(): void;
  /** Makes every commit so far survive a power loss. */
  sync(): void;
  /** Moves every commit so far into the data file, and empties the log. */
  checkpoint(): void;
  /** After a failed write or sync, recovers as reopening would, and takes writes again. Otherwise it does nothing. */
  resume(): void;
  /** Moves a read-only store on to the latest commit. */
  refresh(): void;
  /** Checkpoints, removes the log and releases the lock. A second call does nothing. */
  close(): void;
}
