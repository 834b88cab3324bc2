import { startIdleTimer } from '@aulid/platform';
import { quietly } from '../io/page-file.ts';
import { holdName } from './names.ts';
import { addPin, shelfOf } from './pins.ts';
import type { Lease, LeasedView, ReaderLease } from './reader-lease.ts';

const RENEW_MILLISECONDS = 1000;

/**
 * The lease of a snapshot, which lasts until it is released. A timer renews it. Beside it lies a file that is held for as
 * long as this thread lives, which keeps the commit while no timer can run. A writer from before snapshots existed
 * ignores that file, and sees only the lease.
 */
export class Pin implements Lease {
  readonly #reader: LeasedView;
  readonly #readerLease: ReaderLease;
  readonly #remove: () => void;
  #lease: Lease | undefined;
  #letGo: (() => void) | undefined;
  #cancelTimer: (() => void) | undefined;

  /** Until `show` it costs no I/O. A writer on this thread calls that before it overwrites anything. */
  constructor(reader: LeasedView, readerLease: ReaderLease) {
    this.#reader = reader;
    this.#readerLease = readerLease;
    this.#remove = addPin(reader.view.data, this);
  }

  /** Puts it on the shelf. For `refresh`, see `ReaderLease.take`. */
  show(refresh?: () => void): void {
    if (this.#lease !== undefined) return;
    this.#lease = this.#readerLease.take('scan', refresh);
    this.#renewSoon();
    const { data, record } = this.#reader.view;
    // If this fails, the lease alone keeps the commit, unless this thread stalls.
    this.#letGo = quietly(() => shelfOf(data)?.hold?.(holdName(record)));
  }

  renew(): void {
    this.#lease?.renew();
  }

  release(): void {
    this.#cancelTimer?.();
    try {
      this.#letGo?.();
    } finally {
      this.#readerLease.drop();
      this.#remove();
    }
  }

  #renewSoon(): void {
    this.#cancelTimer = startIdleTimer(() => (this.renew(), this.#renewSoon()), RENEW_MILLISECONDS);
  }
}
