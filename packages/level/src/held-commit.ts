import type { Commits } from '@aulid/database';
import { AulidError, type Lease } from '@aulid/pager';

/**
 * The commit that a snapshot reads, and the two ways in which that can go.
 *
 * Another handle's writes hand over no old values, so a snapshot of a read-only database lasts only while the handle stays
 * at its commit. A lease lets it stay through checkpoints. And a writer's snapshot may have seen writes that still wait
 * for their commit. If that fails, they are undone without a word to the snapshot.
 */
export class HeldCommit {
  readonly #commits: Commits;
  readonly #lease: Lease | undefined;
  readonly #refreshes: number;
  readonly #pending: Commits['pendingCommit'];

  constructor(commits: Commits) {
    this.#commits = commits;
    // Taking a lease may move the handle, so it comes first.
    this.#lease = commits.lease?.();
    this.#refreshes = commits.refreshes;
    this.#pending = commits.pendingCommit;
  }

  renew(): void {
    this.#lease?.renew();
  }

  /** Must follow a read, since the read itself may move the handle. */
  assertHeld(): void {
    const failure = this.#pending?.failure;
    if (failure !== undefined) {
      const message = 'This snapshot or iterator has seen a write that then failed. Create a new one.';
      throw new AulidError('SNAPSHOT_EXPIRED', message, { cause: failure.error });
    }
    if (this.#commits.refreshes === this.#refreshes) return;
    throw new AulidError(
      'SNAPSHOT_EXPIRED',
      'A writer has overwritten the commit that this snapshot or iterator was reading. Create a new one.',
    );
  }

  release(): void {
    this.#lease?.release();
  }
}
