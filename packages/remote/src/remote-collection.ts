import {
  Queries,
  SecondaryOrder,
  type AnyPageOptions,
  type AnyRangeOptions,
  type Layout,
  type Order,
  type ScanOptions,
} from '@aulid/collections';
import type { AnyKeyType, AnyRecord, AnyValueType, Explanation, RecordPage } from '@aulid/core';
import type { ResumableCollection, ResumableIndex } from '@aulid/database';
import type { RemoteCollection, RemoteIndex, RemoteRecordReader } from './api/handles.ts';

type AnyRemoteIndex = RemoteIndex<AnyKeyType, AnyValueType>;
type Fetch = (index: ResumableIndex<AnyKeyType, AnyValueType>) => AnyRemoteIndex;

/** A scan of a secondary index fetches this many records side by side. */
const BATCH_RECORDS = 32;

export function remoteCollection(source: ResumableCollection, fetch: Fetch): RemoteCollection {
  const { layout, definition } = source;
  const indexOf = (order: Order): AnyRemoteIndex => fetch(source.indexOf(order));
  const by = Array.from(layout.indexes, ([name, order]) => [name, new FetchedReader(layout, order, indexOf)]);
  return Object.assign(new FetchedReader(layout, layout.records, indexOf), {
    name: layout.name,
    definition,
    by: Object.freeze(Object.setPrototypeOf(Object.fromEntries(by), null)),
  });
}

/** Reads a remote collection in one of its orders. */
class FetchedReader implements RemoteRecordReader {
  readonly #layout: Layout;
  readonly #queries: Queries;
  readonly #index: AnyRemoteIndex;
  readonly #records: AnyRemoteIndex;
  readonly #expiry: AnyRemoteIndex | undefined;

  constructor(layout: Layout, order: Order, indexOf: (order: Order) => AnyRemoteIndex) {
    this.#layout = layout;
    this.#queries = new Queries(layout.name, order);
    this.#index = indexOf(order);
    this.#records = indexOf(layout.records);
    this.#expiry = layout.expiry && indexOf(layout.expiry);
  }

  async get(key: unknown): Promise<AnyRecord | undefined> {
    for await (const record of this.range({ ...this.#queries.only(key), limit: 1 })) return record;
    return undefined;
  }

  getAll(key: unknown): AsyncIterableIterator<AnyRecord> {
    return this.range(this.#queries.only(key));
  }

  async has(key: unknown): Promise<boolean> {
    return (await this.get(key)) !== undefined;
  }

  async count(bounds = {}): Promise<number> {
    const scan = this.#queries.count(bounds);
    const { expiry } = this.#layout;
    const [stored, expired] = await Promise.all([
      this.#index.count(scan),
      expiry && this.#expiry?.count(this.#layout.expiredScan(expiry)),
    ]);
    if (!expired || stored === this.#records.size) return stored - (expired ?? 0);
    let count = 0;
    for (const records = this.#scan(scan); !(await records.next()).done;) count++;
    return count;
  }

  range(options: AnyRangeOptions = {}): AsyncIterableIterator<AnyRecord> {
    return this.#scan(this.#queries.range(options));
  }

  async page(options: AnyPageOptions = {}): Promise<RecordPage<AnyRecord>> {
    const scan = this.#queries.page(options);
    const records = [];
    for await (const record of this.#scan(scan)) records.push(record);
    return this.#queries.pageOf(records, scan);
  }

  async explain(key: unknown): Promise<Explanation> {
    const found = await this.get(key);
    const steps = [];
    for (const [order, stored] of this.#queries.lookups(this.#layout, key, found))
      steps.push(
        ...(await (order === this.#queries.order ? this.#index : this.#records).explain(stored)).steps,
      );
    return { found: found !== undefined, steps };
  }

  async sample(count: number): Promise<AnyRecord[]> {
    const values = await this.#index.getMany(await this.#index.sample(count));
    return (await this.#recordsFor(values)).filter((record) => this.#layout.isLive(record));
  }

  [Symbol.asyncIterator](): AsyncIterableIterator<AnyRecord> {
    return this.range();
  }

  /** Where records expire, the index cannot count off `offset` and `limit`. */
  #scan(scan: ScanOptions): AsyncIterableIterator<AnyRecord> {
    const { offset = 0, limit = Infinity, ...bounds } = scan;
    if (this.#expiry === undefined) return this.#live(this.#index.range(scan), 0, limit);
    return this.#live(this.#index.range(bounds), offset, limit);
  }

  async *#live(
    pairs: AsyncIterator<unknown[]>,
    offset: number,
    limit: number,
  ): AsyncGenerator<AnyRecord, void> {
    const batchRecords = this.#queries.order instanceof SecondaryOrder ? BATCH_RECORDS : 1;
    for (let values; (values = await takeValues(pairs, Math.min(batchRecords, offset + limit))).length > 0;) {
      for (const record of await this.#recordsFor(values)) {
        if (!this.#layout.isLive(record)) continue;
        if (offset > 0) offset--;
        else if (limit-- > 0) yield record;
      }
    }
  }

  async #recordsFor(values: unknown[]): Promise<AnyRecord[]> {
    const { order } = this.#queries;
    if (!(order instanceof SecondaryOrder)) return values as AnyRecord[];
    const keys = values.map((value) => order.keyIn(value));
    const records = (await this.#records.getMany(keys)) as (AnyRecord | undefined)[];
    return records.map((record, at) => record ?? this.#layout.throwMissing(order, keys[at]));
  }
}

async function takeValues(pairs: AsyncIterator<unknown[]>, count: number): Promise<unknown[]> {
  const values = [];
  for (let step; values.length < count && !(step = await pairs.next()).done;) values.push(step.value[1]);
  return values;
}
