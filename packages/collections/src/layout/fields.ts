import { keyEncoding, type AnyKeyType, type AnyRecord, type KeyEncoding } from '@aulid/core';
import { AulidError, describe, hasCode } from '@aulid/pager';
import type { Field } from './host.ts';
import { before, beyond, EVERYTHING, from, type Interval } from './interval.ts';

export type AnyBounds = { [Name in 'gte' | 'gt' | 'lte' | 'lt' | 'prefix']?: unknown };

/**
 * The fields that make up a key. Its user gives a key as the value of its only field, or as an array for several. It is
 * always encoded as a tuple, so no encoded key is the start of another.
 */
export class Fields {
  readonly list: readonly Field[];
  /** The key type of a plain index with these keys. */
  readonly type: AnyKeyType;
  readonly isSingle: boolean;
  readonly #encoding: KeyEncoding<readonly AnyKeyType[]>;

  constructor(list: readonly Field[]) {
    const types = list.map(([, type]) => type);
    this.list = list;
    this.isSingle = list.length === 1;
    this.type = this.isSingle ? types[0] : types;
    this.#encoding = keyEncoding<readonly AnyKeyType[]>(types);
  }

  /** The values of the fields, or `undefined` if the record lacks one. */
  valuesIn(record: AnyRecord): unknown[] | undefined {
    const values = [];
    for (const [name] of this.list) {
      const value = record[name];
      if (value === undefined || value === null || !Object.hasOwn(record, name)) {
        if (name.includes('.')) assertNoPath(name, record);
        return undefined;
      }
      values.push(value);
    }
    return values;
  }

  keyFrom(values: unknown[]): unknown {
    return this.isSingle ? values[0] : values;
  }

  /** Its error names the field that is wrong. */
  encodeValues(values: readonly unknown[]): Uint8Array {
    try {
      return this.#encoding.encode(values);
    } catch (error) {
      for (const [position, [name, type]] of this.list.entries()) assertSuits(name, type, values[position]);
      throw error;
    }
  }

  encode(key: unknown): Uint8Array {
    if (this.isSingle) return this.#encoding.encode([key]);
    return this.#namingFields(() => this.#encoding.encode(key as unknown[]));
  }

  decode(bytes: Uint8Array): unknown {
    return this.keyFrom(this.#encoding.decode(bytes));
  }

  intervalOf({ gte, gt, lte, lt, prefix }: AnyBounds): Interval {
    let interval = EVERYTHING;
    if (gte !== undefined) interval = from(interval, this.#encodeBound(gte));
    if (gt !== undefined) interval = from(interval, beyond(this.#encodeBound(gt)));
    if (lte !== undefined) interval = before(interval, beyond(this.#encodeBound(lte)));
    if (lt !== undefined) interval = before(interval, this.#encodeBound(lt));
    if (prefix === undefined) return interval;
    const start = this.#encodePrefix(prefix);
    return before(from(interval, start), beyond(start));
  }

  #encodeBound(bound: unknown): Uint8Array {
    return this.isSingle ? this.encode(bound) : this.#encodePrefix(bound);
  }

  #encodePrefix(prefix: unknown): Uint8Array {
    if (Array.isArray(prefix) || !this.isSingle)
      return this.#namingFields(() => this.#encoding.encodePrefix(prefix));
    // Without the byte that ends it, text is the start of all that begins so.
    if (this.type === 'string' || this.type === 'bytes') return this.encode(prefix).subarray(0, -1);
    throw new AulidError('INVALID_OPTION', `prefix must be an array here, not ${describe(prefix)}.`);
  }

  /** The compiler cannot check the order of a key's elements, so the error tells it. */
  #namingFields(encode: () => Uint8Array): Uint8Array {
    try {
      return encode();
    } catch (error) {
      if (!hasCode(error, 'INVALID_KEY')) throw error;
      const names = this.list.map(([name]) => name).join(', ');
      throw new AulidError('INVALID_KEY', `The key is [${names}]. ${error.message}`);
    }
  }
}

/** Other databases read `a.b` as a path. A record that was written for that would be left out of the index unnoticed. */
function assertNoPath(name: string, record: AnyRecord): void {
  let value: unknown = record;
  for (const step of name.split('.'))
    value =
      typeof value === 'object' && value && Object.hasOwn(value, step) ? (value as AnyRecord)[step] : null;
  if (value === undefined || value === null) return;
  throw new AulidError(
    'INVALID_KEY',
    `${describe(name)} is read as the name of one field, not as a path. Copy the nested value into a top-level field, and index that.`,
  );
}

function assertSuits(name: string, type: AnyKeyType, value: unknown): void {
  try {
    keyEncoding(type).encode(value as never);
  } catch (error) {
    if (!hasCode(error, 'INVALID_KEY')) throw error;
    throw new AulidError(
      'INVALID_KEY',
      `The field ${describe(name)} is defined as ${describe(type)}. ${error.message}`,
    );
  }
}
