import { Buffer } from 'node:buffer';
import type { Bytes } from '@aulid/core';
import type { HeldCommit } from './held-commit.ts';
import { contains, type Interval } from './interval.ts';
import { SortedKeys } from './sorted-keys.ts';

/**
 * An interval of the database as it was at one time. The file holds only the present, so each write first hands the
 * key's value to the open snapshots that lack it. For a key that a snapshot does not hold, the present is the past.
 */
export class Snapshot {
  readonly changedKeys = new SortedKeys();
  readonly commit: HeldCommit;
  readonly #interval: Interval;
  /** `undefined` for a key that did not exist. Most snapshots end before any write, and never make this. */
  #oldValues: Map<string, Bytes | undefined> | undefined;

  constructor(interval: Interval, commit: HeldCommit) {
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

  keep(plainKey: string, oldValue: Bytes | undefined): void {
    (this.#oldValues ??= new Map()).set(plainKey, oldValue);
    this.changedKeys.add(plainKey);
  }

  /** A copy, for the caller may change it. */
  oldValue(plainKey: string): Bytes | undefined {
    const value = this.#oldValues?.get(plainKey);
    return value && Buffer.from(value);
  }
}
