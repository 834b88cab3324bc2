import type { Buffer } from 'node:buffer';
import { ByteKey, maxKeyBytes, type IndexHandle } from '@aulid/core';
import { boundsOf, bytesOf, contains, keyAfter, plainKeyOf, type Interval } from './interval.ts';
import type { Snapshot } from './snapshot.ts';

export type BytesIndex = IndexHandle<'bytes', 'bytes'>;
export type Entry = [key: Buffer, value: Buffer | undefined];

export interface ScanOptions {
  readonly interval: Interval;
  readonly reverse: boolean;
  readonly needsValues: boolean;
}

/** The entries of a snapshot in order: a scan of the index as it is now, merged with the keys that have changed. */
export class SnapshotScan {
  readonly #index: BytesIndex;
  readonly #snapshot: Snapshot;
  readonly #options: ScanOptions;
  /** What was left to scan at the last seek. */
  #rest: Interval;
  #scan: Iterator<unknown, undefined> | undefined;
  /** An entry that was taken from `#scan`, and waits for changed keys that come before it. */
  #waiting: Entry | undefined;
  /** A copy of the last key that was passed since the seek, if `#hasMoved`. */
  readonly #lastKey = new ByteKey();
  #hasMoved = false;

  constructor(index: BytesIndex, snapshot: Snapshot, options: ScanOptions) {
    this.#index = index;
    this.#snapshot = snapshot;
    this.#options = options;
    this.#rest = options.interval;
  }

  /** A target outside the interval ends the scan, as Level specifies. */
  seek(target: Buffer): void {
    const { interval, reverse } = this.#options;
    const key = plainKeyOf(target);
    if (!contains(interval, key)) this.#rest = { start: '', end: '' };
    else this.#rest = reverse ? { ...interval, end: keyAfter(key) } : { ...interval, start: key };
    this.#scan = this.#waiting = undefined;
    this.#hasMoved = false;
  }

  next(): Entry | undefined {
    if (this.#snapshot.hasChanges) return this.#nextMerged();
    const entry = this.#nextInIndex();
    if (entry !== undefined) this.#pass(entry[0]);
    return entry;
  }

  #nextMerged(): Entry | undefined {
    for (;;) {
      const current = (this.#waiting ??= this.#nextInIndex());
      const currentKey = current && plainKeyOf(current[0]);
      const changedKey = this.#nextChangedKey();
      if (
        changedKey === undefined ||
        (currentKey !== undefined && this.#comesBefore(currentKey, changedKey))
      ) {
        this.#waiting = undefined;
        if (current !== undefined) this.#pass(current[0]);
        return current;
      }
      if (changedKey === currentKey) this.#waiting = undefined;
      const [key, value] = [bytesOf(changedKey), this.#snapshot.oldValue(changedKey)];
      this.#pass(key);
      if (value !== undefined) return [key, value];
    }
  }

  #nextInIndex(): Entry | undefined {
    const { value } = (this.#scan ??= this.#startScan()).next();
    if (value === undefined) return undefined;
    return this.#options.needsValues ? (value as Entry) : [value as Buffer, undefined];
  }

  #startScan(): Iterator<unknown, undefined> {
    const { reverse, needsValues } = this.#options;
    const range = Object.assign(boundsOf(this.#rest, maxKeyBytes(this.#index.format.pageSize)), { reverse });
    return needsValues ? this.#index.range(range) : this.#index.keys(range);
  }

  #nextChangedKey(): string | undefined {
    const { changedKeys } = this.#snapshot;
    const last = this.#hasMoved ? this.#lastKey.toPlain() : undefined;
    const key = this.#options.reverse
      ? changedKeys.lastBefore(last ?? this.#rest.end)
      : changedKeys.firstFrom(last === undefined ? this.#rest.start : keyAfter(last));
    return key !== undefined && contains(this.#rest, key) ? key : undefined;
  }

  #comesBefore(key: string, other: string): boolean {
    return this.#options.reverse ? key > other : key < other;
  }

  #pass(key: Buffer): void {
    this.#lastKey.clear().append(key, 0, key.length);
    this.#hasMoved = true;
  }
}
