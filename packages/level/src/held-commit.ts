import { AulidError, type Lease, type Store } from '@aulid/pager';

/**
 * The commit that a snapshot of a read-only database reads. Another handle's writes hand over no old values, so the
 * snapshot lasts only while the store stays at this commit. A lease lets it stay through checkpoints.
 */
export class HeldCommit {
  readonly #store: Store;
  readonly #lease: Lease | undefined;
  readonly #refreshes: number;

  constructor(store: Store) {
    this.#store = store;
    // Taking a lease may move the store, so it comes first.
    this.#lease = store.lease?.();
    this.#refreshes = store.refreshes;
  }

  renew(): void {
    this.#lease?.renew();
  }

  /** Must follow a read, since the read itself may move the store. */
  assertHeld(): void {
    if (this.#store.refreshes === this.#refreshes) return;
    throw new AulidError(
      'SNAPSHOT_EXPIRED',
      'A writer has overwritten the commit that this snapshot or iterator was reading. Create a new one.',
    );
  }

  release(): void {
    this.#lease?.release();
  }
}
