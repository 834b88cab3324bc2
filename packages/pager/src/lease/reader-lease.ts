// Leases, from start to end. They let a long read finish beside any writer, and the writer never waits for one.
//
// 1. Before a long read, the reader puts a lease on the shelf: an empty file, whose name gives its commit and an
//    expiry time. It renews the lease as it reads.
// 2. It then makes sure that no checkpoint has passed its commit, or is under way. If one has, it first moves on to the
//    latest commit.
// 3. Before a checkpoint, the writer creates a file for saved pages, and then lists the leases. Each side thus shows
//    itself before it looks for the other, so at least one of them sees the other.
// 4. If a lease needs them, the writer saves the log and the pages that it is about to overwrite (page-saver.ts).
//    Later checkpoints add to the same file, each page once (saved-pages.ts).
// 5. A reader that finds a page overwritten looks for it there (saved-view.ts).
// 6. Whoever finds a lease lapsed, or saved pages that no lease needs, removes them.
//
// Invariants
//   - A lease bears on whether a read finishes, and never on what it returns. A saved page passes the same checks as
//     one from the data file (log/moving-view.ts).
//   - A reader never removes the file of a checkpoint that is under way.

import { startIdleTimer } from '@aulid/platform';
import type { CommitRecord } from '../format/commit-record.ts';
import type { DataFile } from '../format/data-file.ts';
import { randomId } from '../format/file-header.ts';
import { quietly } from '../io/page-file.ts';
import type { Shelf } from '../io/pager.ts';
import { LATEST, LEASE_MILLISECONDS, leaseName, Listing } from './names.ts';
import { shelfOf } from './pins.ts';

const RENEW_MILLISECONDS = 1000;
/** A lease that covers every later commit too is narrowed to one after this long. */
const NARROW_MILLISECONDS = 20;

// A lease costs a few tenths of a millisecond. After this many reads in quick succession, it lingers to serve the next.
const BUSY_READS = 16;
const LINGER_MILLISECONDS = 20;
/** What counts as quick. A lease is a smaller part of the cost of an operation than of a scan. */
const BUSY_GAP_MILLISECONDS = { scan: LINGER_MILLISECONDS, operation: 1 };

/** What one long read holds. Each method may be called any number of times. */
export interface Lease {
  /** Says that the read is making progress. */
  renew(): void;
  release(): void;
}

/** What a lease needs of its reader. */
export interface LeasedView {
  readonly view: { readonly data: DataFile; readonly record: CommitRecord };
  /** The number of the commit that the data file has been brought to. */
  checkpointedCommit(): number;
  /** Starts or stops using saved pages. */
  setLeased(isLeased: boolean): void;
}

/** Reads are grouped by their last activity, and an idle group expires together. */
interface Cohort {
  readonly since: number;
  reads: number;
}

/** The one lease of a read-only store, which all its long reads share. A read that cannot have it goes on without. */
export class ReaderLease {
  readonly #reader: LeasedView;
  readonly #id = randomId();
  #held: { shelf: Shelf; name: string; takenAt: number; commit: number; isNarrow: boolean } | undefined;
  #cohorts: Cohort[] = [];
  #checkedAt = 0;
  /** After a failure, as on read-only media, no lease is tried for a while. */
  #retryAt = 0;
  #takenAt = 0;
  #quickReads = 0;
  #cancelTimer: (() => void) | undefined;

  constructor(reader: LeasedView) {
    this.#reader = reader;
  }

  /** Begins a read. `refresh` moves the reader on to the latest commit, and is left out if it must stay. */
  take(kind: 'scan' | 'operation', refresh: (() => void) | undefined): Lease | undefined {
    const now = Date.now();
    if (shelfOf(this.#reader.view.data) === undefined || (this.#held === undefined && now < this.#retryAt))
      return undefined;
    const isInUse = this.#isInUse(now);
    if (!isInUse) {
      const gap = this.#quickReads < BUSY_READS ? BUSY_GAP_MILLISECONDS[kind] : LINGER_MILLISECONDS;
      this.#quickReads = now - this.#takenAt <= gap ? this.#quickReads + 1 : 0;
      this.#takenAt = now;
    }
    if (this.#held === undefined || (!isInUse && now - this.#checkedAt > LINGER_MILLISECONDS)) {
      this.#begin(now, isInUse ? undefined : refresh);
    }
    let cohort: Cohort | undefined = this.#join(now, undefined);
    return {
      renew: () => void (cohort = this.#join(Date.now(), cohort)),
      release: () => {
        if (cohort === undefined) return;
        cohort.reads--;
        cohort = undefined;
        this.#afterRelease();
      },
    };
  }

  /** Must come before the reader moves to another commit, whose number is not known until it has. */
  widen(): void {
    if (this.#held?.isNarrow) this.#put(Date.now(), false);
  }

  /** Gives up the lease, and clears the shelf of what nobody needs. */
  drop(): void {
    const held = this.#held;
    this.#held = undefined;
    this.#cohorts = [];
    this.#cancelTimer?.();
    if (held === undefined) return;
    quietly(() => {
      this.#reader.setLeased(false);
      if (held.shelf.remove([held.name])) return;
      const finished = this.#reader.checkpointedCommit();
      const { fileId } = this.#reader.view.record;
      held.shelf.remove(
        new Listing(held.shelf).garbage((saved) => saved.fileId === fileId && saved.to.commit <= finished),
      );
    });
  }

  #begin(now: number, refresh: (() => void) | undefined): void {
    const isNarrow = this.#quickReads < BUSY_READS;
    if (!this.#put(now, isNarrow)) return;
    this.#checkedAt = now;
    this.#dropWhenIdle(isNarrow ? LEASE_MILLISECONDS : LINGER_MILLISECONDS);
    if (refresh === undefined || !quietly(() => this.#isPassed())) return;
    try {
      refresh();
    } catch (error) {
      this.drop();
      throw error;
    }
    this.#put(now, isNarrow);
  }

  /** The listing comes first: a checkpoint's file stays on the shelf until the data file shows the checkpoint. */
  #isPassed(): boolean {
    const { data, record } = this.#reader.view;
    const { saved } = new Listing(shelfOf(data) as Shelf);
    const isUnderWay = saved.some(({ fileId, to }) => fileId === record.fileId && to.commit > record.commit);
    return isUnderWay || this.#reader.checkpointedCommit() > record.commit;
  }

  /** Moves a read to the newest cohort, and renews the lease if that is due. */
  #join(now: number, previous: Cohort | undefined): Cohort {
    let cohort = this.#cohorts.at(-1);
    if (cohort === undefined || Math.abs(now - cohort.since) >= RENEW_MILLISECONDS) {
      this.#cohorts = this.#cohorts.filter((older) => isLive(older, now));
      this.#cohorts.push((cohort = { since: now, reads: 0 }));
    }
    if (previous !== undefined) previous.reads--;
    cohort.reads++;

    const held = this.#held;
    if (held === undefined) {
      if (now >= this.#retryAt) this.#begin(now, undefined);
    } else if (Math.abs(now - held.takenAt) >= (held.isNarrow ? RENEW_MILLISECONDS : NARROW_MILLISECONDS)) {
      this.#put(now, held.commit === this.#reader.view.record.commit);
    }
    return cohort;
  }

  #afterRelease(): void {
    const now = Date.now();
    const lingers = this.#quickReads >= BUSY_READS && now - this.#takenAt <= LINGER_MILLISECONDS;
    if (!lingers && !this.#isInUse(now)) this.drop();
  }

  #isInUse(now: number): boolean {
    return this.#cohorts.some((cohort) => isLive(cohort, now));
  }

  #dropWhenIdle(milliseconds: number): void {
    this.#cancelTimer?.();
    this.#cancelTimer = startIdleTimer(() => {
      const now = Date.now();
      if (this.#isInUse(now)) this.#dropWhenIdle(RENEW_MILLISECONDS);
      else if (now - this.#takenAt < LINGER_MILLISECONDS) this.#dropWhenIdle(LINGER_MILLISECONDS);
      else this.drop();
    }, milliseconds);
  }

  /** Puts a new lease on the shelf, and then removes the old one. Returns whether it could. */
  #put(now: number, isNarrow: boolean): boolean {
    const shelf = shelfOf(this.#reader.view.data);
    const { fileId, commit } = this.#reader.view.record;
    const previous = this.#held;
    const lease = {
      fileId,
      low: commit,
      high: isNarrow ? commit : LATEST,
      expiresAt: now + LEASE_MILLISECONDS,
    };
    const name = leaseName(lease, this.#id);
    if (name === previous?.name) return true;
    const isPut = quietly(() => shelf?.mark(name) ?? false) ?? false;
    this.#held = shelf && isPut ? { shelf, name, takenAt: now, commit, isNarrow } : undefined;
    if (!isPut) this.#retryAt = now + RENEW_MILLISECONDS;
    quietly(() => {
      this.#reader.setLeased(isPut);
      previous?.shelf.remove([previous.name]);
    });
    return isPut;
  }
}

function isLive({ since, reads }: Cohort, now: number): boolean {
  return reads > 0 && now - since < LEASE_MILLISECONDS;
}
