import { maxKeyBytes, type Bytes, type Database } from '@aulid/core';
import type { ByteIndex } from '@aulid/database';
import { AulidError } from '@aulid/pager';
import { BUFFERS, keyBytes, toBytes, type Operation } from './formats.ts';
import { boundsOf, intervalOf, plainKeyOf, type LevelRange } from './interval.ts';
import type { WriteOptions } from './options.ts';
import { SnapshotKeeper } from './snapshot-keeper.ts';
import { SnapshotScan } from './snapshot-scan.ts';
import type { Snapshot } from './snapshot.ts';

/** An open Level database. Each write is made at once, all or nothing, and returns a promise if it waits for a sync. */
export class LevelFile {
  readonly snapshots: SnapshotKeeper;
  readonly #database: Database;
  readonly #pairs: ByteIndex['pairs'];
  /** The file's name, if it may not be written. */
  readonly #readOnlyName: string | undefined;

  constructor(database: Database, index: ByteIndex, readOnlyName: string | undefined) {
    this.snapshots = new SnapshotKeeper(index);
    this.#database = database;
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
        : this.#pairsAt(snapshot).getMany(keys),
    );
  }

  has(key: Uint8Array, snapshot?: Snapshot): boolean {
    return readAt(snapshot, () =>
      snapshot?.hasChanges
        ? this.#valueOf(key, snapshot) !== undefined
        : !this.#isTooLong(key) && this.#pairsAt(snapshot).has(key),
    );
  }

  write(operations: Operation[], options: WriteOptions): Promise<void> | void {
    this.#assertWritable();
    for (const operation of operations) {
      if (!this.snapshots.needsOldValues) break;
      const key = keyBytes(operation.key);
      if (!this.#isTooLong(key)) this.snapshots.beforeWrite(key);
    }
    return this.#commit(options, () => {
      for (const operation of operations) {
        const key = keyBytes(operation.key);
        if (operation.type === 'put') this.#pairs.put(key, toBytes(operation.value, 'value'));
        else if (!this.#isTooLong(key)) this.#pairs.delete(key);
      }
    });
  }

  /** Given a snapshot, it deletes the keys that were in the range at that time. */
  clear(range: LevelRange & WriteOptions, snapshot?: Snapshot): Promise<void> | void {
    this.#assertWritable();
    const bounds = boundsOf(intervalOf(range), maxKeyBytes(this.#pairs.format.pageSize));
    const { reverse } = range;
    const limit = range.limit < 0 ? Infinity : range.limit;
    const keys = (): Iterable<Bytes> =>
      snapshot ? keysAt(snapshot, range) : this.#pairs.keys({ ...bounds, reverse, limit });
    for (const key of this.snapshots.needsOldValues ? keys() : []) {
      this.snapshots.beforeWrite(key);
      if (!this.snapshots.needsOldValues) break;
    }
    return this.#commit(range, () => {
      if (snapshot === undefined && limit === Infinity) this.#pairs.deleteRange(bounds);
      else for (const key of keys()) this.#pairs.delete(key);
    });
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
    return this.#pairsAt(snapshot).get(key);
  }

  #pairsAt(snapshot: Snapshot | undefined): ByteIndex['pairs'] {
    return snapshot?.index.pairs ?? this.#pairs;
  }

  /** A transaction would first move a reader on, and so end its snapshots. */
  #assertWritable(): void {
    if (this.#readOnlyName !== undefined)
      throw new AulidError('READ_ONLY', `${this.#readOnlyName} was opened with readOnly.`);
  }

  #commit({ sync }: WriteOptions, action: () => void): Promise<void> | void {
    return sync ? this.#database.transactionAsync(action) : this.#database.transaction(action);
  }
}

function* keysAt(snapshot: Snapshot, range: LevelRange): Generator<Bytes, void> {
  const { reverse, limit } = range;
  const scan = new SnapshotScan(snapshot, {
    interval: intervalOf(range),
    reverse,
    needsValues: false,
    formats: BUFFERS,
  });
  for (let count = 0, entry; count !== limit && (entry = scan.next()); count++) yield entry[0] as Bytes;
}

function readAt<T>(snapshot: Snapshot | undefined, read: () => T): T {
  snapshot?.commit.renew();
  const result = read();
  snapshot?.commit.assertHeld();
  return result;
}
