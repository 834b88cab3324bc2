import { maxKeyBytes, type Bytes, type Database } from '@aulid/core';
import type { ByteIndex } from '@aulid/database';
import { AulidError } from '@aulid/pager';
import { BUFFERS } from './formats.ts';
import { HeldCommit } from './held-commit.ts';
import { boundsOf, intervalOf, plainKeyOf, type Interval, type LevelRange } from './interval.ts';
import type { WriteOptions } from './options.ts';
import { SnapshotScan, type ScanOptions } from './snapshot-scan.ts';
import { Snapshot } from './snapshot.ts';

/** An open Level database: its index, and the snapshots that each write must keep whole. */
export class LevelFile {
  readonly #database: Database;
  readonly #index: ByteIndex;
  readonly #pairs: ByteIndex['pairs'];
  /** The file's name, if it may not be written. */
  readonly #readOnlyName: string | undefined;
  readonly #snapshots = new Set<Snapshot>();

  constructor(database: Database, index: ByteIndex, readOnlyName: string | undefined) {
    this.#database = database;
    this.#index = index;
    this.#pairs = index.pairs;
    this.#readOnlyName = readOnlyName;
  }

  get(key: Uint8Array, snapshot?: Snapshot): Bytes | undefined {
    return readAt(snapshot, () => this.#valueOf(key, snapshot));
  }

  getMany(keys: Uint8Array[], snapshot?: Snapshot): (Bytes | undefined)[] {
    return readAt(snapshot, () =>
      snapshot?.hasChanges || keys.some((key) => this.#isTooLong(key))
        ? keys.map((key) => this.#valueOf(key, snapshot))
        : this.#pairs.getMany(keys),
    );
  }

  has(key: Uint8Array, snapshot?: Snapshot): boolean {
    return readAt(snapshot, () =>
      snapshot?.hasChanges
        ? this.#valueOf(key, snapshot) !== undefined
        : !this.#isTooLong(key) && this.#pairs.has(key),
    );
  }

  scan(snapshot: Snapshot, options: ScanOptions): SnapshotScan {
    return new SnapshotScan(this.#index, snapshot, options);
  }

  takeSnapshot(interval: Interval): Snapshot {
    const snapshot = new Snapshot(interval, new HeldCommit(this.#index.commits));
    this.#snapshots.add(snapshot);
    return snapshot;
  }

  endSnapshot(snapshot: Snapshot): void {
    this.#snapshots.delete(snapshot);
    snapshot.commit.release();
  }

  /** Runs the writes of `action` at once, all or nothing. Returns a promise if there is a sync to wait for. */
  commit({ sync }: WriteOptions, action: () => void): Promise<void> | void {
    // A transaction would first move a reader on, and so end its snapshots.
    if (this.#readOnlyName !== undefined)
      throw new AulidError('READ_ONLY', `${this.#readOnlyName} was opened with readOnly.`);
    return sync ? this.#database.transactionAsync(action) : this.#database.transaction(action);
  }

  put(key: Uint8Array, value: Uint8Array): void {
    if (this.#snapshots.size > 0) this.#keepOldValue(key);
    this.#pairs.put(key, value);
  }

  delete(key: Uint8Array): void {
    if (this.#isTooLong(key)) return;
    if (this.#snapshots.size > 0) this.#keepOldValue(key);
    this.#pairs.delete(key);
  }

  /** Given a snapshot, it deletes the keys that were in the range at that time. */
  clear(range: LevelRange, snapshot?: Snapshot): void {
    const interval = intervalOf(range);
    if (range.limit < 0 && this.#snapshots.size === 0) {
      return void this.#pairs.deleteRange(boundsOf(interval, maxKeyBytes(this.#pairs.format.pageSize)));
    }
    const scan = this.scan(snapshot ?? new Snapshot(interval, new HeldCommit(this.#index.commits)), {
      interval,
      reverse: range.reverse,
      needsValues: false,
      formats: BUFFERS,
    });
    for (let count = 0, entry; count !== range.limit && (entry = scan.next()); count++)
      this.delete(entry[0] as Bytes);
  }

  close(): void {
    this.#database.close();
  }

  /** Such a key cannot have been stored, so it is absent. Only a `put` of it is refused. */
  #isTooLong(key: Uint8Array): boolean {
    return key.length > maxKeyBytes(this.#pairs.format.pageSize);
  }

  #valueOf(key: Uint8Array, snapshot: Snapshot | undefined): Bytes | undefined {
    if (this.#isTooLong(key)) return undefined;
    if (snapshot?.holds(plainKeyOf(key))) return snapshot.oldValue(plainKeyOf(key));
    return this.#pairs.get(key);
  }

  /** What is kept stays right if the write is rolled back. */
  #keepOldValue(key: Uint8Array): void {
    if (this.#isTooLong(key)) return;
    const plainKey = plainKeyOf(key);
    const takers = [...this.#snapshots].filter((snapshot) => snapshot.needs(plainKey));
    if (takers.length === 0) return;
    const oldValue = this.get(key);
    for (const snapshot of takers) snapshot.keep(plainKey, oldValue);
  }
}

function readAt<T>(snapshot: Snapshot | undefined, read: () => T): T {
  snapshot?.commit.renew();
  const result = read();
  snapshot?.commit.assertHeld();
  return result;
}
