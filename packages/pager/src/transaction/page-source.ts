import type { CommitRecord } from '../format/commit-record.ts';
import type { Frame } from '../format/page.ts';

/** The pages of one commit. */
export interface PageSource {
  readonly committed: CommitRecord;
  /** Reads and verifies a page. After a failure, `into` holds no page. */
  read(number: number, into: Frame): void;
  /** Throws unless the pages read so far came from this file, and not from one that was copied over it. */
  confirmReads?(): void;
}

/** What takes the changes of a workspace. Its `read` sees the pages that the open transaction has spilled. */
export interface PageSink extends PageSource {
  /** Whether `readCommitted` works for a page that the open transaction has spilled. */
  readonly keepsCommitted: boolean;
  /** Whether a commit may consist of deltas. */
  readonly takesDeltas: boolean;
  /** Whether a spill would have to wait for a checkpoint that is under way. */
  readonly isCheckpointing: boolean;
  /** How many pages the open transaction has spilled to the log. */
  readonly loggedPages: number;
  readCommitted(number: number, into: Frame): void;
  /** The weight of the deltas that the log holds for a page, since its last image: see `extraWeightOfChange`. */
  committedDeltaWeight(number: number): number;
  /** Writes pages of the open transaction, so that they can leave memory. */
  spill(frames: readonly Frame[]): void;
}
