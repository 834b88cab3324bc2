import type { CommitId, CommitRecord } from '../format/commit-record.ts';
import type { PageFile } from '../io/page-file.ts';
import type { PageSaver } from '../lease/page-saver.ts';
import type { LoggedPage } from '../log/logged-pages.ts';
import type { View } from '../log/view.ts';
import type { CommittedPageLookup } from './journal.ts';
import type { LogFile } from './log-file.ts';
import { PageBatch, STEP_BYTES } from './page-batch.ts';

/** The least that a checkpoint writes before it lets a commit in. It takes about ten milliseconds. */
const PART_BYTES = 2 * 1024 * 1024;
/** The last round lets no commit in, and its pages are scattered, which makes them slow to sync. */
const LAST_ROUND_BYTES = PART_BYTES / 2;
/** It also writes this many pages for each that the commits in between have changed, so that the rounds shrink. */
const PAGES_PER_CHANGE = 3;

/** One call's share of a checkpoint. No commit comes between its steps. */
export interface Stint {
  readonly view: View;
  readonly findCommitted: CommittedPageLookup;
  readonly isCommitWaiting: () => boolean;
  /** Runs once the pages for readers have been saved, and gives the number of protective images that fit in the log. */
  readonly prepare: () => Generator<PageFile | undefined, number>;
}

interface Round {
  /** It writes the pages whose last change is no later than this commit. */
  readonly to: CommitRecord;
  readonly numbers: Uint32Array;
  /** Set if it lets no commit in. */
  readonly isLast: boolean;
  readonly saving: Generator<undefined, void>;
  done: number;
}

/**
 * The heart of a checkpoint: writes each page that the log has changed to its place in the data file.
 *
 * It can stop for commits that are waiting, and go on after them. A page carries the number of its last commit, so
 * recovery and readers can tell which deltas it lacks, however far the checkpoint has got. The pages that those commits
 * change are left to a further round, and so on until a round has had no commit between.
 */
export class Checkpoint {
  readonly #log: LogFile;
  readonly #saver: PageSaver;
  #round: Round;
  /** The log's count of changes when the last stint began. */
  #changeCount: number;

  constructor(log: LogFile, saver: PageSaver, last: CommitRecord) {
    const { header, pages } = log.index;
    this.#log = log;
    this.#saver = saver;
    this.#changeCount = pages.changeCount;
    const base = { commit: header.baseCommit, salt: header.baseSalt };
    this.#round = this.#newRound(base, last, pages.numbers(), Infinity);
  }

  /**
   * The log must have been synced. Returns true once all pages are written, and the caller then syncs the data file.
   * Returns false if it has stopped for a commit.
   */
  *advance(stint: Stint): Generator<PageFile | undefined, boolean> {
    const { view, findCommitted, isCommitWaiting } = stint;
    const { data, record: last } = view;
    const { pages } = this.#log.index;
    const { pageSize } = data.header;
    let owedBytes = Math.max(
      PART_BYTES,
      PAGES_PER_CHANGE * (pages.changeCount - this.#changeCount) * pageSize,
    );
    this.#changeCount = pages.changeCount;

    for (let round = this.#round; ;) {
      const mayStop = (): boolean => owedBytes <= 0 && !round.isLast && isCommitWaiting();
      for (; !round.saving.next().done; owedBytes -= STEP_BYTES) {
        if (mayStop()) return false;
        yield;
      }
      const { numbers, to } = round;
      const batch = new PageBatch(data, this.#log, last, Math.min(yield* stint.prepare(), numbers.length));
      for (; round.done < numbers.length && numbers[round.done] < last.pageCount; round.done++) {
        const stops = mayStop();
        if (stops || batch.isFull) {
          // A commit takes the place of the protective images, as does the next batch.
          yield* batch.write();
          data.flush();
          yield data.file;
          if (stops || mayStop()) return false;
        } else if (round.done > 0 && (round.done * pageSize) % STEP_BYTES === 0) {
          yield;
        }
        const number = numbers[round.done];
        const logged = pages.get(number, last.commit) as LoggedPage;
        if (logged.commit > to.commit) continue;
        let frame = findCommitted(number);
        if (frame === undefined) view.read(number, (frame = data.scratch));
        if (logged.applyDeltas !== undefined) frame.seal(logged.commit, data.checksum);
        batch.add(frame, logged.image === undefined);
        owedBytes -= pageSize;
      }
      yield* batch.write();
      if (to.commit === last.commit) return true;
      data.flush();
      yield data.file;
      const changed = Uint32Array.from(new Set(pages.changedAfter(to.commit)));
      round = this.#round = this.#newRound(to, last, changed, numbers.length);
    }
  }

  /** Closes the files that an unfinished checkpoint has open. */
  abandon(): void {
    this.#round.saving.return();
  }

  #newRound(from: CommitId, to: CommitRecord, numbers: Uint32Array, pagesBefore: number): Round {
    const { file: log, index } = this.#log;
    return {
      to,
      numbers: numbers.sort(),
      isLast: numbers.length * index.header.pageSize <= LAST_ROUND_BYTES || numbers.length > pagesBefore / 2,
      saving: this.#saver.save({ from, to, log, logBytes: index.end, numbers }),
      done: 0,
    };
  }
}
