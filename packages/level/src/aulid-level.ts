import type { Buffer } from 'node:buffer';
import { AulidError, BACKEND, describe, type Backend } from '@aulid/pager';
import { AbstractLevel, type AbstractOpenOptions } from 'abstract-level';
import type { LevelRange } from './interval.ts';
import type { LevelFile } from './level-file.ts';
import { openLevelFile } from './open-file.ts';
import type { AulidLevelOptions, FileOptions, Format, WriteOptions } from './options.ts';
import {
  EntryIterator,
  ExplicitSnapshot,
  KeyIterator,
  ValueIterator,
  type IteratorOptions,
  type ReadOptions,
} from './resources.ts';

/** abstract-level converts every other encoding to and from buffers. */
const MANIFEST = {
  encodings: { buffer: true },
  getSync: true,
  has: true,
  implicitSnapshots: true,
  explicitSnapshots: true,
  createIfMissing: true,
  errorIfExists: true,
};

type Operation = { type: 'put'; key: Buffer; value: Buffer } | { type: 'del'; key: Buffer };

/**
 * The class behind the type that index.ts exports.
 *
 * abstract-level calls the methods that start with `_` only while the database is open, and awaits what they return.
 * So they return a promise only where there is something to wait for.
 */
export class AulidLevel<K, V> extends AbstractLevel<Format, K, V> {
  readonly location: string | URL | Backend;
  #file!: LevelFile;

  constructor(location: string | URL | Backend, options?: AulidLevelOptions<K, V>) {
    if (
      !(typeof location === 'string' ? location !== '' : location instanceof URL || BACKEND.accepts(location))
    ) {
      throw new AulidError(
        'MISUSE',
        `AulidLevel takes the path of a file, or a backend, not ${describe(location)}.`,
      );
    }
    super(MANIFEST, options);
    this.location = location;
  }

  async _open(options: AbstractOpenOptions & FileOptions): Promise<void> {
    // Calls that follow `open()` in the same turn must find the database still opening.
    await undefined;
    this.#file = openLevelFile(this.location, options);
  }

  _close(): void {
    this.#file.close();
  }

  _get(key: Buffer, options: ReadOptions): Buffer | undefined {
    return this.#file.get(key, options.snapshot?.snapshot);
  }

  _getSync(key: Buffer, options: ReadOptions): Buffer | undefined {
    return this._get(key, options);
  }

  _getMany(keys: Buffer[], options: ReadOptions): (Buffer | undefined)[] {
    return this.#file.getMany(keys, options.snapshot?.snapshot);
  }

  _has(key: Buffer, options: ReadOptions): boolean {
    return this.#file.has(key, options.snapshot?.snapshot);
  }

  _hasMany(keys: Buffer[], options: ReadOptions): boolean[] {
    return keys.map((key) => this._has(key, options));
  }

  _put(key: Buffer, value: Buffer, options: WriteOptions): Promise<void> | void {
    return this.#file.commit(options, () => this.#file.put(key, value));
  }

  _del(key: Buffer, options: WriteOptions): Promise<void> | void {
    return this.#file.commit(options, () => this.#file.delete(key));
  }

  _batch(operations: Operation[], options: WriteOptions): Promise<void> | void {
    return this.#file.commit(options, () => {
      for (const operation of operations) {
        if (operation.type === 'put') this.#file.put(operation.key, operation.value);
        else this.#file.delete(operation.key);
      }
    });
  }

  _clear(options: LevelRange & ReadOptions & WriteOptions): Promise<void> | void {
    return this.#file.commit(options, () => this.#file.clear(options, options.snapshot?.snapshot));
  }

  _iterator(options: IteratorOptions): object {
    return new EntryIterator(this, this.#file, options);
  }

  _keys(options: IteratorOptions): object {
    return new KeyIterator(this, this.#file, options);
  }

  _values(options: IteratorOptions): object {
    return new ValueIterator(this, this.#file, options);
  }

  _snapshot(options: object): object {
    return new ExplicitSnapshot(this.#file, options);
  }
}
