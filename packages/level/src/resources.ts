import {
  AbstractIterator,
  AbstractKeyIterator,
  AbstractSnapshot,
  AbstractValueIterator,
} from 'abstract-level';
import { unshared, type Data, type Formats, type Input } from './formats.ts';
import { ALL_KEYS, intervalOf, type LevelRange } from './interval.ts';
import type { SnapshotKeeper } from './snapshot-keeper.ts';
import { SnapshotScan, type Entry } from './snapshot-scan.ts';
import type { Snapshot } from './snapshot.ts';

// What abstract-level hands to the user and closes with the database: explicit snapshots, and iterators.

export interface ReadOptions extends Formats {
  readonly snapshot?: ExplicitSnapshot | null;
}

export interface IteratorOptions extends LevelRange, ReadOptions {
  readonly keys?: boolean;
  readonly values?: boolean;
  readonly highWaterMarkBytes?: number;
}

/** As in classic-level, `nextv` ends with the entry that takes it past this many bytes. */
const DEFAULT_HIGH_WATER_MARK_BYTES = 16 * 1024;

/** abstract-level's types leave out the arguments of these constructors. */
type Resource = new (...args: object[]) => object;

export class ExplicitSnapshot extends (AbstractSnapshot as Resource) {
  readonly snapshot: Snapshot;
  readonly #keeper: SnapshotKeeper;

  constructor(keeper: SnapshotKeeper, options: object) {
    // This may throw, and the base class registers the object to be closed.
    const snapshot = keeper.take(ALL_KEYS);
    super(options);
    this.snapshot = snapshot;
    this.#keeper = keeper;
  }

  _close(): void {
    this.#keeper.end(this.snapshot);
  }
}

type IteratorClass = new (db: object, keeper: SnapshotKeeper, options: IteratorOptions) => object;

/** The three kinds of iterator differ only in their base, and in the part of an entry that they give. */
function iteratorClass<Item>(
  Base: unknown,
  partsOf: (options: IteratorOptions) => { keys: boolean; values: boolean },
  itemOf: (entry: Entry) => Item,
): IteratorClass {
  return class extends (Base as Resource) {
    readonly #keeper: SnapshotKeeper;
    readonly #scan: SnapshotScan;
    readonly #needsKeys: boolean;
    readonly #highWaterMarkBytes: number;
    /** Absent if the user has given one. */
    readonly #ownSnapshot: Snapshot | undefined;

    constructor(db: object, keeper: SnapshotKeeper, options: IteratorOptions) {
      super(db, options);
      const { keys, values } = partsOf(options);
      const { highWaterMarkBytes = DEFAULT_HIGH_WATER_MARK_BYTES } = options;
      this.#needsKeys = keys;
      this.#highWaterMarkBytes = highWaterMarkBytes;
      const interval = intervalOf(options);
      const snapshot = options.snapshot?.snapshot ?? (this.#ownSnapshot = keeper.take(interval));
      this.#keeper = keeper;
      this.#scan = new SnapshotScan(snapshot, {
        interval,
        reverse: options.reverse,
        needsValues: values,
        formats: options,
      });
    }

    _next(): Item | undefined {
      const entry = this.#nextEntry();
      return entry && itemOf(entry);
    }

    _nextv(size: number): Item[] {
      const items: Item[] = [];
      for (let bytes = 0, entry; items.length < size && (entry = this.#nextEntry());) {
        items.push(itemOf(entry));
        bytes += (this.#needsKeys ? this.#scan.lastKeyBytes : 0) + this.#scan.lastValueBytes;
        if (bytes > this.#highWaterMarkBytes) break;
      }
      return items;
    }

    _seek(target: Input): void {
      this.#scan.seek(target);
    }

    _close(): void {
      // It is missing if the constructor threw.
      (this.#scan as SnapshotScan | undefined)?.stop();
      if (this.#ownSnapshot !== undefined) this.#keeper.end(this.#ownSnapshot);
    }

    #nextEntry(): Entry | undefined {
      const entry = this.#scan.next();
      if (entry === undefined) return undefined;
      if (this.#needsKeys) entry[0] = unshared(entry[0]) as Data;
      entry[1] = unshared(entry[1]);
      return entry;
    }
  };
}

export const EntryIterator = iteratorClass(
  AbstractIterator,
  ({ keys, values }) => ({ keys: keys !== false, values: values !== false }),
  (entry) => entry,
);
export const KeyIterator = iteratorClass(
  AbstractKeyIterator,
  () => ({ keys: true, values: false }),
  (entry) => entry[0],
);
export const ValueIterator = iteratorClass(
  AbstractValueIterator,
  () => ({ keys: false, values: true }),
  (entry) => entry[1],
);
