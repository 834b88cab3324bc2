import type { ByteIndex } from '@aulid/database';
import { AulidError } from '@aulid/pager';
import { HeldCommit } from './held-commit.ts';
import { plainKeyOf, type Interval } from './interval.ts';
import { Snapshot } from './snapshot.ts';

/**
 * Keeps the open snapshots whole while the database is written.
 *
 * 1. A snapshot starts out reading the live index. Each write first hands it a copy of the key's old value.
 * 2. Once a snapshot has its fill of copies, it is *frozen*: it reads from a snapshot of the engine, taken then, and
 *    needs no more copies. Those that it has cover the writes in between.
 *
 * The engine's snapshot costs as much as a few hundred copies, and most iterators end after a few writes or none.
 */
export class SnapshotKeeper {
  readonly #index: ByteIndex;
  /** Those that read the live index. */
  readonly #live = new Set<Snapshot>();
  /** For each frozen one, what gives up its share of the engine's snapshot. */
  readonly #releases = new Map<Snapshot, () => void>();

  constructor(index: ByteIndex) {
    this.#index = index;
  }

  get needsOldValues(): boolean {
    return this.#live.size > 0;
  }

  take(interval: Interval): Snapshot {
    const snapshot = new Snapshot(this.#index, interval, new HeldCommit(this.#index.commits));
    this.#live.add(snapshot);
    return snapshot;
  }

  end(snapshot: Snapshot): void {
    const release = this.#releases.get(snapshot);
    this.#live.delete(snapshot);
    this.#releases.delete(snapshot);
    snapshot.commit.release();
    release?.();
  }

  /** Must come before the transaction that writes `key`. What is kept stays right if that is rolled back. */
  beforeWrite(key: Uint8Array): void {
    const plainKey = plainKeyOf(key);
    const takers = [...this.#live].filter((snapshot) => snapshot.needs(plainKey));
    if (takers.length === 0) return;
    const oldValue = this.#index.pairs.get(key);
    if (takers.some((snapshot) => !snapshot.hasRoomFor(oldValue)) && this.#tryFreeze()) return;
    for (const snapshot of takers) snapshot.keep(plainKey, oldValue);
  }

  /** Freezes all live snapshots. If the file cannot be opened again, as after a move, the write must still succeed. */
  #tryFreeze(): boolean {
    let frozen: ReturnType<ByteIndex['snapshot']>;
    try {
      frozen = this.#index.snapshot();
    } catch (error) {
      if (!(error instanceof AulidError)) throw error;
      for (const snapshot of this.#live) snapshot.renewRoom();
      return false;
    }
    let users = this.#live.size;
    for (const snapshot of this.#live) {
      snapshot.index = frozen.index;
      this.#releases.set(snapshot, () => --users === 0 && frozen.close());
    }
    this.#live.clear();
    return true;
  }
}
