import type { Frame } from '../format/page.ts';
import type { PageSink } from '../transaction/page-source.ts';
import type { Changes } from '../transaction/workspace.ts';
import type { Steps } from './steps.ts';

/** What a commit survives: a power loss, a killed process, or neither. */
export type Durability = 'full' | 'relaxed' | 'off';

/** Finds a page in memory as it was committed, to spare a checkpoint the read. */
export type CommittedPageLookup = (number: number) => Frame | undefined;

export const NOTHING_CACHED: CommittedPageLookup = () => undefined;

/** Takes a writer's pages to disk. After a write or a sync has failed, only `giveBack` and `rewriteUnsynced` may write. */
export interface Journal extends Omit<PageSink, 'isCheckpointing' | 'confirmReads'> {
  /** The bytes that the log's commits take. */
  readonly logBytes: number;
  /** How long it has lately taken to sync commits in the background, or `Infinity` if that is unknown. */
  readonly syncMilliseconds: number;
  /** Writes the transaction's remaining changes and makes it the committed state. A log is synced if `syncs`. */
  commit(changes: Changes, syncs: boolean): void;
  /** Whether `discard` can still bring back the committed state. */
  canDiscard(): boolean;
  /** Forgets the open transaction. Does no I/O. */
  discard(): void;
  /** Cuts off the room that a discarded transaction took: all of it if `isDiskFull`, else only what is large. */
  giveBack(isDiskFull: boolean): void;
  /** Makes every commit durable. */
  sync(): Steps;
  /** Follows a `sync` that had commits to sync. Where it may have covered several, notes in the log that they are durable. */
  leaveWitness(): void;
  /** Call when a sync has failed after its steps had gone on without it. It may have covered later commits. */
  rewriteUnsynced(): void;
  /** Whether every commit is durable. */
  isSynced(): boolean;
  /** Whether the log has outgrown its bound. */
  wantsCheckpoint(): boolean;
  /** Leaves the data file complete, durable and of the right length. Nothing may be spilled until it has ended. */
  checkpoint(findCommitted: CommittedPageLookup): Steps;
  /** Releases the log, and removes it if `checkpointed`. The data file is the caller's. */
  close(checkpointed: boolean): void;
}
