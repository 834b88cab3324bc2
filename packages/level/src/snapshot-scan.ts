import { maxKeyBytes, type Bytes, type ByteScan } from '@aulid/core';
import type { ByteIndex } from '@aulid/database';
import { BUFFERS, inFormat, TYPE_OF_FORMAT, type Data, type Formats, type Input } from './formats.ts';
import { boundsOf, bytesOf, contains, keyAfter, plainKeyOf, type Interval } from './interval.ts';
import type { Snapshot } from './snapshot.ts';

export type Entry<T = Data> = [key: T, value: T | undefined];

export interface ScanOptions {
  readonly interval: Interval;
  readonly reverse: boolean;
  readonly needsValues: boolean;
  readonly formats: Formats;
}

/**
 * The entries of a snapshot in order. Until a key changes, that is a scan of the index. From then on, a scan of the
 * index is merged with the changed keys, whose old values override it.
 */
export class SnapshotScan {
  /** The stored lengths of the last entry's key and value. */
  lastKeyBytes = 0;
  lastValueBytes = 0;
  #index: ByteIndex;
  readonly #snapshot: Snapshot;
  readonly #options: ScanOptions;
  /** What is left to scan. Only a merge keeps it up to date at each step. */
  #rest: Interval;
  #scan: ByteScan | undefined;
  /** Whether `#scan` has gone past the start of `#rest`, outside a merge. */
  #hasMoved = false;
  #isMerging = false;
  /** An entry that a merge has taken from the index, and that waits for changed keys which come before it. */
  #waiting: Entry<Bytes> | undefined;
  /** A caller that took entries in a batch has lost them with the error, so going on would leave them out. */
  #failure: { error: unknown } | undefined;

  constructor(snapshot: Snapshot, options: ScanOptions) {
    this.#index = snapshot.index;
    this.#snapshot = snapshot;
    this.#options = options;
    this.#rest = options.interval;
  }

  /** A target outside the interval ends the scan, as Level specifies. */
  seek(target: Input): void {
    const { interval, reverse } = this.#options;
    const key = plainKeyOf(target);
    if (!contains(interval, key)) this.#rest = { start: '', end: '' };
    else this.#rest = reverse ? { ...interval, end: keyAfter(key) } : { ...interval, start: key };
    this.stop();
    this.#failure = undefined;
  }

  /** Ends the scan of the index, so that a reader gives up its lease. */
  stop(): void {
    this.#scan?.stop();
    this.#scan = this.#waiting = undefined;
    this.#hasMoved = false;
  }

  /** After an error it throws that again, until `seek`. */
  next(): Entry | undefined {
    if (this.#failure !== undefined) throw this.#failure.error;
    const { commit } = this.#snapshot;
    try {
      commit.renew();
      const entry = this.#nextEntry();
      commit.assertHeld();
      return entry;
    } catch (error) {
      this.#failure = { error };
      throw error;
    }
  }

  #nextEntry(): Entry | undefined {
    const { formats } = this.#options;
    if (this.#index !== this.#snapshot.index || this.#isMerging !== this.#snapshot.hasChanges)
      this.#restart();
    if (!this.#isMerging) {
      const scan = (this.#scan ??= this.#startScan(formats));
      const entry = scan.next();
      this.#hasMoved ||= entry !== undefined;
      this.lastKeyBytes = scan.lastKey.length;
      this.lastValueBytes = scan.lastValueBytes;
      return entry;
    }
    const entry = this.#nextMerged();
    if (entry === undefined) return undefined;
    this.lastKeyBytes = entry[0].length;
    this.lastValueBytes = entry[1]?.length ?? 0;
    return [inFormat(entry[0], formats.keyEncoding) as Data, inFormat(entry[1], formats.valueEncoding)];
  }

  /** Goes on from the same place, once the snapshot has its first old value or another index. */
  #restart(): void {
    if (this.#hasMoved) this.#pass((this.#scan as ByteScan).lastKey.toPlain());
    this.stop();
    this.#index = this.#snapshot.index;
    this.#isMerging = this.#snapshot.hasChanges;
  }

  #nextMerged(): Entry<Bytes> | undefined {
    const scan = (this.#scan ??= this.#startScan(BUFFERS));
    for (;;) {
      const current = (this.#waiting ??= scan.next() as Entry<Bytes> | undefined);
      const currentKey = current && plainKeyOf(current[0]);
      const key = this.#earlierOf(currentKey, this.#nextChangedKey());
      if (key === undefined) return undefined;
      this.#pass(key);
      if (key === currentKey) this.#waiting = undefined;
      if (!this.#snapshot.holds(key)) return current;
      const oldValue = this.#snapshot.oldValue(key);
      if (oldValue !== undefined) return [bytesOf(key), this.#options.needsValues ? oldValue : undefined];
    }
  }

  #startScan({ keyEncoding, valueEncoding }: Formats): ByteScan {
    const { reverse, needsValues } = this.#options;
    return this.#index.scan({
      bounds: boundsOf(this.#rest, maxKeyBytes(this.#index.pairs.format.pageSize)),
      reverse,
      keys: TYPE_OF_FORMAT[keyEncoding],
      values: needsValues ? TYPE_OF_FORMAT[valueEncoding] : undefined,
    });
  }

  #nextChangedKey(): string | undefined {
    const { changedKeys } = this.#snapshot;
    const rest = this.#rest;
    const key = this.#options.reverse ? changedKeys.lastBefore(rest.end) : changedKeys.firstFrom(rest.start);
    return key !== undefined && contains(rest, key) ? key : undefined;
  }

  #earlierOf(key: string | undefined, other: string | undefined): string | undefined {
    if (key === undefined || other === undefined) return key ?? other;
    return (this.#options.reverse ? key > other : key < other) ? key : other;
  }

  #pass(key: string): void {
    const { start, end } = this.#rest;
    this.#rest = this.#options.reverse ? { start, end: key } : { start: keyAfter(key), end };
  }
}
