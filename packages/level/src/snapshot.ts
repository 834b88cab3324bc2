import { Buffer } from 'node:buffer';
import type { Bytes } from '@aulid/core';
import type { ByteIndex } from '@aulid/database';
import type { HeldCommit } from './held-commit.ts';
import { contains, type Interval } from './interval.ts';
import { SortedKeys } from './sorted-keys.ts';

/** What a snapshot may keep of old values. */
const MAX_KEYS = 256;
const MAX_BYTES = 1024 * 1024;

/** An interval of the database as it was at one time: `index`, but for the keys whose old values it holds. */
export class Snapshot {
  /** `SnapshotKeeper` replaces it once, with the same contents. */
  index: ByteIndex;
  readonly changedKeys = new SortedKeys();
  readonly commit: HeldCommit;
  readonly #interval: Interval;
  /** `undefined` for a key that did not exist. Most snapshots end before any write, and never make this. */
  #oldValues: Map<string, Bytes | undefined> | undefined;
  #keysLeft = MAX_KEYS;
  #bytesLeft = MAX_BYTES;

  constructor(index: ByteIndex, interval: Interval, commit: HeldCommit) {
    this.index = index;
    this.commit = commit;
    this.#interval = interval;
  }

  get hasChanges(): boolean {
    return this.#oldValues !== undefined;
  }

  holds(plainKey: string): boolean {
    return this.#oldValues?.has(plainKey) ?? false;
  }

  needs(plainKey: string): boolean {
    return contains(this.#interval, plainKey) && !this.holds(plainKey);
  }

  hasRoomFor(oldValue: Bytes | undefined): boolean {
    return this.#keysLeft > 0 && (oldValue?.length ?? 0) <= this.#bytesLeft;
  }

  renewRoom(): void {
    this.#keysLeft = MAX_KEYS;
    this.#bytesLeft = MAX_BYTES;
  }

  keep(plainKey: string, oldValue: Bytes | undefined): void {
    (this.#oldValues ??= new Map()).set(plainKey, oldValue);
    this.changedKeys.add(plainKey);
    this.#keysLeft--;
    this.#bytesLeft -= oldValue?.length ?? 0;
  }

  /** A copy, for the caller may change it. */
  oldValue(plainKey: string): Bytes | undefined {
    const value = this.#oldValues?.get(plainKey);
    return value && Buffer.from(value);
  }
}
