import { AulidError, BACKEND, describe, type Backend } from '@aulid/pager';
import { AbstractLevel, type AbstractOpenOptions } from 'abstract-level';
import { ChainedBatch } from './chained-batch.ts';
import { keepingText, type Encoder, type Encoding } from './encodings.ts';
import { inFormat, keyBytes, unshared, type Data, type Input, type Operation } from './formats.ts';
import type { LevelRange } from './interval.ts';
import type { LevelFile } from './level-file.ts';
import { openLevelFile } from './open-file.ts';
import type { AulidLevelOptions, FileOptions, WriteOptions } from './options.ts';
import {
  EntryIterator,
  ExplicitSnapshot,
  KeyIterator,
  ValueIterator,
  type IteratorOptions,
  type ReadOptions,
} from './resources.ts';
import { Sublevel } from './sublevel.ts';

const MANIFEST = {
  encodings: { buffer: true, utf8: true },
  getSync: true,
  has: true,
  implicitSnapshots: true,
  explicitSnapshots: true,
  createIfMissing: true,
  errorIfExists: true,
};

const Base = AbstractLevel as unknown as new (manifest: object, options?: object) => Encoder;

/**
 * The class behind the type that index.ts exports.
 *
 * abstract-level calls the methods that start with `_` only while the database is open, and awaits what they return.
 * So they return a promise only where there is something to wait for.
 */
export class AulidLevel extends Base {
  readonly location: string | URL | Backend;
  #file!: LevelFile;

  constructor(location: string | URL | Backend, options?: AulidLevelOptions) {
    if (
      !(typeof location === 'string' ? location !== '' : location instanceof URL || BACKEND.accepts(location))
    ) {
      throw new AulidError(
        'MISUSE',
        `AulidLevel takes the path of a file or a folder, or a backend, not ${describe(location)}.`,
      );
    }
    super(MANIFEST, options);
    this.location = location;
  }

  override keyEncoding(encoding?: unknown): Encoding {
    return keepingText(super.keyEncoding(encoding));
  }

  override valueEncoding(encoding?: unknown): Encoding {
    return keepingText(super.valueEncoding(encoding));
  }

  async _open(options: AbstractOpenOptions & FileOptions): Promise<void> {
    this.#file = await openLevelFile(this.location, options);
  }

  _close(): void {
    this.#file.close();
  }

  _get(key: Input, options: ReadOptions): Data | undefined {
    const value = this.#file.get(keyBytes(key), options.snapshot?.snapshot);
    return unshared(inFormat(value, options.valueEncoding));
  }

  _getSync(key: Input, options: ReadOptions): Data | undefined {
    return this._get(key, options);
  }

  _getMany(keys: Input[], options: ReadOptions): (Data | undefined)[] {
    const values = this.#file.getMany(keys.map(keyBytes), options.snapshot?.snapshot);
    return values.map((value) => unshared(inFormat(value, options.valueEncoding)));
  }

  _has(key: Input, options: ReadOptions): boolean {
    return this.#file.has(keyBytes(key), options.snapshot?.snapshot);
  }

  _hasMany(keys: Input[], options: ReadOptions): boolean[] {
    return keys.map((key) => this._has(key, options));
  }

  _put(key: Input, value: Input, options: WriteOptions): Promise<void> | void {
    return this.#file.write([{ type: 'put', key, value }], options);
  }

  _del(key: Input, options: WriteOptions): Promise<void> | void {
    return this.#file.write([{ type: 'del', key }], options);
  }

  _batch(operations: Operation[], options: WriteOptions): Promise<void> | void {
    return this.#file.write(operations, options);
  }

  _chainedBatch(): object {
    return new ChainedBatch(this);
  }

  _sublevel(name: string | string[], options: object): object {
    return new Sublevel(this, name, options);
  }

  _clear(options: LevelRange & ReadOptions & WriteOptions): Promise<void> | void {
    return this.#file.clear(options, options.snapshot?.snapshot);
  }

  _iterator(options: IteratorOptions): object {
    return new EntryIterator(this, this.#file.snapshots, options);
  }

  _keys(options: IteratorOptions): object {
    return new KeyIterator(this, this.#file.snapshots, options);
  }

  _values(options: IteratorOptions): object {
    return new ValueIterator(this, this.#file.snapshots, options);
  }

  _snapshot(options: object): object {
    return new ExplicitSnapshot(this.#file.snapshots, options);
  }
}
