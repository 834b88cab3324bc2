import type { AnyRecord, Explanation, RecordPage, RecordReader, Stats } from '@aulid/core';
import { AulidError, describe } from '@aulid/pager';
import type { AnyBounds } from '../layout/fields.ts';
import { compareBytes, contains } from '../layout/interval.ts';
import type { CurrentLayout, Layout } from '../layout/layout.ts';
import { SecondaryOrder, type Order, type ScanOptions } from '../layout/order.ts';
import { Queries, type AnyPageOptions, type AnyRangeOptions, type PageScan } from './queries.ts';

/** Reads a collection in the order of its keys, or of one secondary index. */
export class Reader implements RecordReader {
  readonly #current: CurrentLayout;
  readonly #indexName: string | undefined;
  #layout: Layout;
  #queries: Queries;

  constructor(current: CurrentLayout, indexName?: string) {
    this.#current = current;
    this.#indexName = indexName;
    this.#layout = current.get();
    this.#queries = new Queries(current.name, this.#orderIn(this.#layout) as Order);
  }

  get(key: unknown): AnyRecord | undefined {
    return this.#read((layout, order) => {
      if (!order.isUnique) {
        const [first] = this.range({ ...this.#queries.only(key), limit: 1 });
        return first;
      }
      const value = order.index.get(order.storedKey(key));
      if (value === undefined) return undefined;
      const record = recordFor(layout, order, value);
      return layout.isLive(record) ? record : undefined;
    });
  }

  getAll(key: unknown): IterableIterator<AnyRecord> {
    return this.range(this.#queries.only(key));
  }

  has(key: unknown): boolean {
    return this.#read((layout, order) =>
      order.isUnique && layout.expiry === undefined
        ? order.index.has(order.storedKey(key))
        : this.get(key) !== undefined,
    );
  }

  count(bounds: AnyBounds = {}): number {
    return this.#read((layout, order) => {
      const scan = this.#queries.count(bounds);
      const stored = order.index.count(scan);
      const { expiry } = layout;
      if (expiry === undefined || stored === 0) return stored;
      const expiredScan = layout.expiredScan(expiry);
      const expired = expiry.index.count(expiredScan);
      if (expired === 0 || stored === layout.records.index.size) return stored - expired;
      // Either the records within the bounds must be read, or those that have expired: whichever are fewer.
      let count = 0;
      if (stored <= expired) {
        for (const records = this.#scan(scan); !records.next().done;) count++;
        return count;
      }
      const interval = order.fields.intervalOf(bounds);
      for (const [, value] of expiry.index.range(expiredScan)) {
        const position = order.positionOf(layout.storedFor(expiry, value));
        if (position !== undefined && contains(interval, position)) count++;
      }
      return stored - count;
    });
  }

  range(options: AnyRangeOptions = {}): IterableIterator<AnyRecord> {
    return this.#read(() => this.#scan(this.#queries.range(options)));
  }

  page(options: AnyPageOptions = {}): RecordPage<AnyRecord> {
    return this.#read((layout, order) => {
      const scan = this.#queries.page(options);
      const records =
        order instanceof SecondaryOrder ? lookUpTogether(layout, order, scan) : [...this.#scan(scan)];
      return this.#queries.pageOf(records, scan);
    });
  }

  [Symbol.iterator](): IterableIterator<AnyRecord> {
    return this.range();
  }

  stats(): Stats {
    return this.#read((_, order) => order.index.stats());
  }

  explain(key: unknown): Explanation {
    return this.#read((layout) => {
      const found = this.get(key);
      const parts = this.#queries
        .lookups(layout, key, found)
        .map(([{ index }, stored]) => index.explain(stored));
      return { found: found !== undefined, steps: parts.flatMap(({ steps }) => steps) };
    });
  }

  sample(count: number): AnyRecord[] {
    return this.#read((layout, order) =>
      order.index
        .getMany(order.index.sample(count))
        .map((value) => recordFor(layout, order, value))
        .filter((record) => layout.isLive(record)),
    );
  }

  #read<T>(reads: (layout: Layout, order: Order) => T): T {
    return this.#current.host.consistently(() => {
      const layout = this.#current.get();
      if (layout !== this.#layout) this.#moveTo(layout);
      return reads(layout, this.#queries.order);
    });
  }

  #orderIn(layout: Layout): Order | undefined {
    return this.#indexName === undefined ? layout.records : layout.indexes.get(this.#indexName);
  }

  #moveTo(layout: Layout): void {
    const order = this.#orderIn(layout);
    if (order?.identity !== this.#queries.order.identity) {
      const what = `${describe(layout.name)} no longer has the index ${describe(this.#indexName)}`;
      throw new AulidError('NOT_FOUND', `The collection ${what}. It was dropped, or defined anew.`);
    }
    this.#layout = layout;
    this.#queries = new Queries(layout.name, order);
  }

  /** Where records expire, the index cannot count off `offset` and `limit`. */
  *#scan(scan: ScanOptions): Generator<AnyRecord, undefined> {
    const [{ expiry }, order] = this.#read((...now) => now);
    let { limit = Infinity, offset = 0 } = expiry === undefined ? {} : scan;
    if (limit === 0) return;
    for (const [position, value] of order.index.range(expiry === undefined ? scan : uncounted(scan))) {
      const record =
        order instanceof SecondaryOrder
          ? this.#follow(order, position as Uint8Array, value)
          : (value as AnyRecord);
      if (record === undefined || !this.#current.get().isLive(record) || offset-- > 0) continue;
      yield record;
      if (--limit === 0) return;
    }
  }

  /** A handle can move to a later commit while it reads the record, which may lie elsewhere in that one. */
  #follow(order: SecondaryOrder, position: Uint8Array, value: unknown): AnyRecord | undefined {
    const { host } = this.#current;
    const { version } = host;
    const layout = this.#current.get();
    const key = order.keyIn(value);
    const record = layout.stored(key);
    if (host.version === version) return record ?? layout.throwMissing(order, key);
    const moved = record && order.positionOf(record);
    return moved !== undefined && compareBytes(moved, position) === 0 ? record : undefined;
  }
}

/** The record that a value in the index of `order` stands for. */
function recordFor(layout: Layout, order: Order, value: unknown): AnyRecord {
  return order instanceof SecondaryOrder ? layout.storedFor(order, value) : (value as AnyRecord);
}

function uncounted(scan: ScanOptions): ScanOptions {
  return { ...scan, offset: undefined, limit: undefined };
}

/** What a scan gives, for a caller that writes nothing meanwhile. Lookups that are made together overlap their waits. */
function lookUpTogether(layout: Layout, order: SecondaryOrder, scan: PageScan): AnyRecord[] {
  const found: AnyRecord[] = [];
  const keys: never[] = [];
  const lookUp = (): void => {
    const records = layout.records.index.getMany(keys) as (AnyRecord | undefined)[];
    for (const [at, record = layout.throwMissing(order, keys[at])] of records.entries())
      if (layout.isLive(record)) found.push(record);
    keys.length = 0;
  };
  for (const [, value] of order.index.range(layout.expiry === undefined ? scan : uncounted(scan))) {
    // Of the record after the page it matters only that it exists, which without expiry its entry shows.
    if (layout.expiry === undefined && keys.length === scan.limit - 1) {
      lookUp();
      return [...found, {}];
    }
    if (keys.push(order.keyIn(value)) + found.length === scan.limit) lookUp();
    if (found.length === scan.limit) return found;
  }
  lookUp();
  return found;
}
