// Checks the options of a read, and turns them into a scan of an index. Local and remote collections share this.
import { BOUNDS_RULES, RANGE_RULES, type AnyRecord, type RecordPage } from '@aulid/core';
import { checkOptions, hasCode, integerFrom, type Rule } from '@aulid/pager';
import type { AnyBounds } from '../layout/fields.ts';
import type { Layout } from '../layout/layout.ts';
import type { Order, ScanOptions } from '../layout/order.ts';
import { badCursor, PageCursors } from './page-cursor.ts';

const DEFAULT_PAGE_LIMIT = 100;

const PAGE_RULES: Readonly<Record<string, Rule>> = {
  ...BOUNDS_RULES,
  reverse: RANGE_RULES.reverse,
  limit: integerFrom(1),
  after: { accepts: (value) => value === null || typeof value === 'string', expected: 'the next of a page' },
};

export interface AnyRangeOptions extends AnyBounds {
  reverse?: boolean | undefined;
  offset?: number | undefined;
  limit?: number | undefined;
}

export interface AnyPageOptions extends Omit<AnyRangeOptions, 'offset'> {
  after?: string | null | undefined;
}

export type PageScan = ScanOptions & { limit: number };

export class Queries {
  readonly order: Order;
  readonly #cursors: PageCursors;

  constructor(collection: string, order: Order) {
    this.order = order;
    this.#cursors = new PageCursors(collection, order);
  }

  /** As a bound, a key that is `undefined` or too short would mean many keys. Here it is refused. */
  only(key: unknown): AnyBounds {
    this.order.fields.encode(key);
    return { gte: key, lte: key };
  }

  /** The lookups that `get(key)` amounts to, given the record that it finds. Each is an order and a key of its index. */
  lookups({ records }: Layout, key: unknown, found: AnyRecord | undefined): [Order, never][] {
    const { order } = this;
    if (order === records) return [[order, order.storedKey(key)]];
    if (found === undefined) return [[order, order.fields.encode(key) as never]];
    return [
      [order, order.positionOf(found) as never],
      [records, records.keyOf(found)],
    ];
  }

  count(bounds: AnyBounds): ScanOptions {
    checkOptions('count', bounds, BOUNDS_RULES);
    return this.order.scanOf(bounds);
  }

  range(options: AnyRangeOptions): ScanOptions {
    checkOptions('range', options, RANGE_RULES);
    const scan = this.order.scanOf(options);
    scan.reverse = options.reverse;
    scan.offset = options.offset;
    scan.limit = options.limit;
    return scan;
  }

  /** The scan takes one record more than the page holds, which shows whether another page follows. */
  page(options: AnyPageOptions): PageScan {
    checkOptions('page', options, PAGE_RULES);
    const { reverse, limit = DEFAULT_PAGE_LIMIT, after } = options;
    const position = typeof after === 'string' ? this.#cursors.parse(after) : undefined;
    try {
      const scan = this.order.scanOf(options, reverse, position);
      return Object.assign(scan, { reverse, limit: Math.min(limit + 1, Number.MAX_SAFE_INTEGER) });
    } catch (error) {
      // Anyone can compute a checksum, so the position may be no key at all.
      throw hasCode(error, 'CORRUPT') ? badCursor(after) : error;
    }
  }

  /** Takes over `records`, which are what `scan` gave. */
  pageOf(records: AnyRecord[], scan: PageScan): RecordPage<AnyRecord> {
    const hasMore = records.length === scan.limit;
    if (hasMore) records.pop();
    const last = hasMore ? this.order.positionOf(records[records.length - 1]) : undefined;
    return { records, next: last && this.#cursors.format(last) };
  }
}
