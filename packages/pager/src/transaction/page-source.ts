import type { Superblock } from '../format/commit-record.ts';
import type { Frame } from '../format/page.ts';
import type { View } from '../log/view.ts';

/** Where the pool gets its pages. */
export interface PageSource {
  /** The commit that they belong to. */
  readonly view: View;
  /** Like `View.read`. For a writer, it also finds the pages that the open transaction has spilled. */
  read(number: number, into: Frame): void;
}

/** What a transaction has changed, less the pages that it has spilled. */
export interface Changes {
  /** The pages to log whole, in file order. */
  readonly frames: readonly Frame[];
  readonly deltas: Uint8Array;
  readonly superblock: Superblock;
}

/** What takes a transaction's changes: a journal. */
export interface PageSink extends PageSource {
  /** Without a log, a spill overwrites the committed page. */
  readonly hasLog: boolean;
  /** Whether a commit may consist of deltas. */
  readonly takesDeltas: boolean;
  /** Whether a spill would have to wait for a checkpoint that is under way. */
  readonly isCheckpointing: boolean;
  /** How many pages the open transaction has spilled to the log. */
  readonly loggedPages: number;
  /** Whether `discard` can still bring back the last commit. */
  readonly canDiscard: boolean;
  readonly latch: { readonly failure: unknown; assertWritable(): void };
  /** Writes pages of the open transaction, so that they can leave memory. */
  spill(frames: readonly Frame[]): void;
  /** With `syncsLater`, the commit is left unsynced even under `durability: 'full'`. */
  commit(changes: Changes, syncsLater: boolean): void;
  /** Forgets what the open transaction has spilled. */
  discard(): void;
}
