import { AulidError, type Lease, type Store } from '@aulid/pager';

/**
 * The commit that a snapshot reads, and the two ways in which that can go.
 *
 * Another handle's writes hand over no old values, so a snapshot of a read-only database lasts only while the store stays
 * at its commit. A lease lets it stay through checkpoints. And a writer's snapshot may have seen writes that still wait
 * for their commit. If that fails, they are undone without a word to the snapshot.
 */
export class HeldCommit {
  readonly #store: Store;
  readonly #lease: Lease | undefined;
  readonly #refreshes: number;
  readonly #pending: Store['pendingCommit'];

  constructor(store: Store) {
    this.#store = store;
    // Taking a lease may move the store, so it comes first.
    this.#lease = store.lease?.();
    this.#refreshes = store.refreshes;
    this.#pending = store.pendingCommit;
  }

  renew(): void {
    this.#lease?.renew();
  }

  /** Must follow a read, since the read itself may move the store. */
  assertHeld(): void {
    const failure = this.#pending?.failure;
    if (failure !== undefined) {
      const message = 'This snapshot or iterator has seen a write that then failed. Create a new one.';
      throw new AulidError('SNAPSHOT_EXPIRED', message, { cause: failure.error });
    }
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
