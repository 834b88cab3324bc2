import {
  maxKeyBytes,
  type AnyKeyType,
  type AnyRecord,
  type IndexOptions,
  type RangeOptions,
} from '@aulid/core';
import { AulidError, describe } from '@aulid/pager';
import { Fields, type AnyBounds } from './fields.ts';
import type { AnyIndex, Field, Part } from './host.ts';
import { before, compareBytes, contains, type Interval } from './interval.ts';

export type ScanOptions = RangeOptions<AnyKeyType>;

/** One order of a collection's records. A record's *position* is its key in that order, as bytes that sort alike. */
export interface Order {
  /** That of its part. */
  readonly suffix: string;
  readonly index: AnyIndex;
  readonly fields: Fields;
  /** Whether a key has at most one record. */
  readonly isUnique: boolean;
  /** Tells this order from every other one of its collection, also from an earlier one of the same name. */
  readonly identity: string;
  /** The key in `index` for a user's key. Only if the order `isUnique`. */
  storedKey(key: unknown): never;
  /** The bounds in `index` for a user's bounds. With `after`, for what follows that position in a scan. */
  scanOf(bounds: AnyBounds, reverse?: boolean, after?: Uint8Array): ScanOptions;
  /** `undefined` if the record is left out of this order. Throws if its fields make no valid key. */
  positionOf(record: AnyRecord): Uint8Array | undefined;
}

/** The index that holds the records, by their own keys. */
export class PrimaryOrder implements Order {
  readonly suffix = '';
  readonly index: AnyIndex;
  readonly fields: Fields;
  readonly isUnique = true;
  readonly identity: string;

  constructor({ index, fields = [] }: Part) {
    this.index = index;
    this.fields = new Fields(fields);
    this.identity = JSON.stringify(fields);
  }

  storedKey(key: unknown): never {
    return key as never;
  }

  scanOf(bounds: AnyBounds, reverse = false, after?: Uint8Array): ScanOptions {
    const { fields } = this;
    const interval = fields.intervalOf(bounds);
    const { gte, gt, lte, lt, prefix } = bounds;
    const scan = { gte, gt, lte, lt, prefix };
    if (fields.isSingle && Array.isArray(prefix)) {
      scan.prefix = undefined;
      if (prefix.length > 0) {
        scan.gte = scan.lte = prefix[0];
        if (!contains(interval, fields.encode(prefix[0]))) scan.gt = prefix[0];
      }
    }
    if (after !== undefined && !isAhead(interval, after, reverse))
      scan[reverse ? 'lt' : 'gt'] = fields.decode(after);
    return scan as ScanOptions;
  }

  positionOf(record: AnyRecord): Uint8Array {
    return this.fields.encodeValues(this.valuesIn(record));
  }

  /** Throws if the record lacks its key. */
  valuesIn(record: AnyRecord): unknown[] {
    const values = this.fields.valuesIn(record);
    if (values !== undefined) return values;
    const names = this.fields.list.map(([name]) => describe(name)).join(' and ');
    throw new AulidError('INVALID_KEY', `A record needs its key, ${names}, and this is ${describe(record)}.`);
  }

  keyOf(record: AnyRecord): never {
    return this.fields.keyFrom(this.valuesIn(record)) as never;
  }
}

/**
 * An index from positions to the keys of records. A position is the encoded fields, followed by the record's encoded
 * key unless the index is unique. The value is the record's key: an integer as it is, and any other encoded.
 */
export class SecondaryOrder implements Order {
  readonly index: AnyIndex;
  readonly fields: Fields;
  readonly isUnique: boolean;
  readonly identity: string;
  readonly suffix: string;
  readonly #primary: Fields;
  readonly #whole: Fields;
  readonly #hasIntegerValues: boolean;

  static optionsFor(primary: readonly Field[]): IndexOptions {
    const { type } = new Fields(primary);
    return { keys: 'bytes', values: type === 'uint64' || type === 'int64' ? type : 'bytes' };
  }

  constructor({ index, fields = [], unique = false, suffix }: Part, primary: Fields) {
    this.index = index;
    this.fields = new Fields(fields);
    this.isUnique = unique;
    this.identity = JSON.stringify([suffix, fields, unique]);
    this.suffix = suffix;
    this.#primary = primary;
    this.#whole = unique ? this.fields : new Fields([...fields, ...primary.list]);
    this.#hasIntegerValues = index.format.values !== 'bytes';
  }

  storedKey(key: unknown): never {
    return this.fields.encode(key) as never;
  }

  scanOf(bounds: AnyBounds, reverse = false, after?: Uint8Array): ScanOptions {
    const interval = this.fields.intervalOf(bounds);
    const { low, high } = reverse ? before(interval, after) : interval;
    return { gte: low, gt: reverse ? undefined : after, lt: high };
  }

  positionOf(record: AnyRecord): Uint8Array | undefined {
    const values = this.#whole.valuesIn(record);
    if (values === undefined) return undefined;
    const position = this.#whole.encodeValues(values);
    const limit = maxKeyBytes(this.index.format.pageSize);
    if (position.length <= limit) return position;
    const names = this.#whole.list.map(([name]) => describe(name)).join(' and ');
    throw new AulidError(
      'LIMIT_EXCEEDED',
      `The key of an index may take ${limit} bytes in this file, and ${names} take more: ${describe(values)}`,
    );
  }

  /** The value in `index` for the record with this key. */
  valueFor(key: unknown): never {
    return (this.#hasIntegerValues ? key : this.#primary.encode(key)) as never;
  }

  /** The key of the record that a value in `index` stands for. */
  keyIn(value: unknown): never {
    return (this.#hasIntegerValues ? value : this.#primary.decode(value as Uint8Array)) as never;
  }
}

/** Whether all of `interval` is still to come for a scan that has got to `position`. */
function isAhead({ low, high }: Interval, position: Uint8Array, reverse: boolean): boolean {
  return reverse ? high !== undefined && compareBytes(high, position) <= 0 : compareBytes(position, low) < 0;
}
