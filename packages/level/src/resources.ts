import {
  AbstractIterator,
  AbstractKeyIterator,
  AbstractSnapshot,
  AbstractValueIterator,
} from 'abstract-level';
import type { Data, Formats } from './formats.ts';
import { ALL_KEYS, intervalOf, type LevelRange } from './interval.ts';
import type { LevelFile } from './level-file.ts';
import type { Entry, SnapshotScan } from './snapshot-scan.ts';
import type { Snapshot } from './snapshot.ts';

// What abstract-level hands to the user and closes with the database: explicit snapshots, and iterators.

export interface ReadOptions extends Formats {
  readonly snapshot?: ExplicitSnapshot | null;
}

export interface IteratorOptions extends LevelRange, ReadOptions {
  readonly values?: boolean;
}

/** abstract-level's types leave out the arguments of these constructors. */
type Resource = new (...args: object[]) => object;

export class ExplicitSnapshot extends (AbstractSnapshot as Resource) {
  readonly snapshot: Snapshot;
  readonly #file: LevelFile;

  constructor(file: LevelFile, options: object) {
    // This may throw, and the base class registers the object to be closed.
    const snapshot = file.takeSnapshot(ALL_KEYS);
    super(options);
    this.snapshot = snapshot;
    this.#file = file;
  }

  _close(): void {
    this.#file.endSnapshot(this.snapshot);
  }
}

type IteratorClass = new (db: object, file: LevelFile, options: IteratorOptions) => object;

/** The three kinds of iterator differ only in their base, and in the part of an entry that they give. */
function iteratorClass<Item>(
  Base: unknown,
  needsValues: (options: IteratorOptions) => boolean,
  itemOf: (entry: Entry) => Item,
): IteratorClass {
  return class extends (Base as Resource) {
    readonly #file: LevelFile;
    readonly #scan: SnapshotScan;
    /** Absent if the user has given one. */
    readonly #ownSnapshot: Snapshot | undefined;

    constructor(db: object, file: LevelFile, options: IteratorOptions) {
      super(db, options);
      const interval = intervalOf(options);
      const snapshot = options.snapshot?.snapshot ?? (this.#ownSnapshot = file.takeSnapshot(interval));
      this.#file = file;
      this.#scan = file.scan(snapshot, {
        interval,
        reverse: options.reverse,
        needsValues: needsValues(options),
        formats: options,
      });
    }

    _next(): Item | undefined {
      const entry = this.#scan.next();
      return entry && itemOf(entry);
    }

    _nextv(size: number): Item[] {
      const items: Item[] = [];
      for (let entry; items.length < size && (entry = this.#scan.next());) items.push(itemOf(entry));
      return items;
    }

    _seek(target: Data): void {
      this.#scan.seek(target);
    }

    _close(): void {
      // It is missing if the constructor threw.
      (this.#scan as SnapshotScan | undefined)?.stop();
      if (this.#ownSnapshot !== undefined) this.#file.endSnapshot(this.#ownSnapshot);
    }
  };
}

export const EntryIterator = iteratorClass(
  AbstractIterator,
  ({ values }) => values !== false,
  (entry) => entry,
);
export const KeyIterator = iteratorClass(
  AbstractKeyIterator,
  () => false,
  (entry) => entry[0],
);
export const ValueIterator = iteratorClass(
  AbstractValueIterator,
  () => true,
  (entry) => entry[1],
);
