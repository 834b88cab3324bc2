import type { Superblock } from '../format/commit-record.ts';
import type { Frame } from '../format/page.ts';
import type { PageSource } from '../transaction/page-source.ts';

/** What a commit survives: a power loss, a killed process, or neither. */
export type Durability = 'full' | 'relaxed' | 'off';

/** Finds the committed image of a page in memory, to spare a checkpoint the read. */
export type CleanPageLookup = (number: number) => Frame | undefined;

/**
 * Takes a writer's pages to disk. `read` sees the open transaction's spilled pages too. Once a method that
 * writes has thrown, none that writes may be called again.
 */
export interface Journal extends PageSource {
  /** Whether spilling leaves the committed pages as they are, for `readCommitted` and `discard`. */
  readonly keepsCommitted: boolean;
  readCommitted(number: number, into: Frame): void;
  /** Writes pages of the open transaction, so that they can leave memory. */
  spill(frames: readonly Frame[]): void;
  /** Writes the transaction's remaining pages and makes it the committed state. */
  commit(frames: readonly Frame[], superblock: Superblock): void;
  /** Whether `discard` can still bring back the committed state. */
  canDiscard(): boolean;
  /** Forgets the open transaction. Does no I/O. */
  discard(): void;
  /** Makes every commit durable. */
  sync(): void;
  /** Whether every commit is durable. */
  isSynced(): boolean;
  /** Whether the log has outgrown its bound. */
  wantsCheckpoint(): boolean;
  /** Leaves the data file complete, durable and of the right length. No transaction may be open. */
  checkpoint(findClean: CleanPageLookup): void;
  /** Releases the log, and removes it if `checkpointed`. The data file is the caller's. */
  close(checkpointed: boolean): void;
}
