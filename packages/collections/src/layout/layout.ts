import type { AnyRecord } from '@aulid/core';
import { AulidError, damaged, describe } from '@aulid/pager';
import { NumberedNames } from '@aulid/structured';
import type { AnyIndex, Host, Part } from './host.ts';
import { PrimaryOrder, SecondaryOrder, type ScanOptions } from './order.ts';

// The suffixes of a collection's parts.
export const RECORDS = '';
/** The index's name follows. */
export const BY = '/by/';
export const EXPIRY = '/expiry';
export const LAST_KEY = '/last-key';

/** The parts that a collection has at one moment. */
export class Layout {
  readonly name: string;
  readonly records: PrimaryOrder;
  /** The field names that records are stored without. There are none before the first record. */
  readonly names: NumberedNames | undefined;
  /** By the names that their user gave them. */
  readonly indexes = new Map<string, SecondaryOrder>();
  /** The records that expire, by that time. */
  readonly expiry: SecondaryOrder | undefined;
  /** All that a write must keep up: `indexes` and `expiry`. */
  readonly secondaries: SecondaryOrder[] = [];
  /** For keys that `add` can give out. Its one pair has the greatest key there was when a record was last removed. */
  readonly lastKey: AnyIndex | undefined;
  /** The field that holds a record's end. */
  readonly expires: string | undefined;

  readonly #parts: Part[];

  constructor(name: string, parts: Part[]) {
    this.#parts = parts;
    const records = parts.find(({ suffix }) => suffix === RECORDS);
    if (records === undefined) throw damaged(`the collection ${describe(name)} has indexes, but no records`);
    this.name = name;
    this.records = new PrimaryOrder(records);
    const { names } = records.index.format;
    this.names = names && new NumberedNames(names);
    for (const part of parts) {
      if (part.suffix === LAST_KEY) this.lastKey = part.index;
      if (part.suffix === LAST_KEY || part === records) continue;
      const order = new SecondaryOrder(part, this.records.fields);
      this.secondaries.push(order);
      if (part.suffix === EXPIRY) this.expiry = order;
      else if (part.suffix.startsWith(BY)) this.indexes.set(part.suffix.slice(BY.length), order);
      else throw unknownPart(name, part);
    }
    this.expires = this.expiry?.fields.list[0][0];
  }

  isMadeOf(parts: Part[]): boolean {
    return (
      parts.length === this.#parts.length && parts.every(({ index }, at) => index === this.#parts[at].index)
    );
  }

  /** Whether it has expired or not. */
  stored(key: unknown): AnyRecord | undefined {
    return this.records.index.get(key as never) as AnyRecord | undefined;
  }

  /** The record that a value of a secondary index stands for. */
  storedFor(order: SecondaryOrder, value: unknown): AnyRecord {
    const key = order.keyIn(value);
    return this.stored(key) ?? this.throwMissing(order, key);
  }

  isLive(record: AnyRecord): boolean {
    if (this.expires === undefined) return true;
    const end = Object.hasOwn(record, this.expires) ? (record[this.expires] as Date | undefined) : undefined;
    return (end?.getTime() ?? Infinity) > Date.now();
  }

  /** The bounds in `expiry` of the records that have expired by now. */
  expiredScan(expiry: SecondaryOrder): ScanOptions {
    return expiry.scanOf({ lte: new Date(Date.now()) });
  }

  nameOf({ suffix }: SecondaryOrder): string {
    const what = suffix === EXPIRY ? 'the expiry' : `the index ${describe(suffix.slice(BY.length))}`;
    return `${what} of ${describe(this.name)}`;
  }

  throwMissing(order: SecondaryOrder, key: unknown): never {
    throw damaged(`${this.nameOf(order)} names the record ${describe(key)}, which is missing`);
  }
}

/** Follows a collection's layout as this handle, or another process, changes it. */
export class CurrentLayout {
  readonly host: Host;
  readonly name: string;
  #layout: Layout | undefined;
  #version: number | undefined;
  /** Of the records, when they were first found. A collection of that name with another key is another one. */
  #identity: string | undefined;

  constructor(host: Host, name: string) {
    this.host = host;
    this.name = name;
  }

  find(): Layout | undefined {
    while (this.#version !== this.host.version) {
      const { version } = this.host;
      const parts = this.host.partsOf(this.name);
      if (!this.#layout?.isMadeOf(parts))
        this.#layout = parts.length === 0 ? undefined : new Layout(this.name, parts);
      this.#identity ??= this.#layout?.records.identity;
      if (this.#identity !== this.#layout?.records.identity) this.#layout = undefined;
      this.#version = version;
    }
    return this.#layout;
  }

  get(): Layout {
    const layout = this.find();
    if (layout !== undefined) return layout;
    const problem = this.#identity === undefined ? 'has no' : 'no longer has the';
    throw new AulidError('NOT_FOUND', `${this.host.fileName} ${problem} collection ${describe(this.name)}.`);
  }
}

function unknownPart(name: string, { suffix }: Part): AulidError {
  return new AulidError(
    'UNSUPPORTED_VERSION',
    `The collection ${describe(name)} has a part that this release does not know: ${describe(suffix)}.`,
  );
}
