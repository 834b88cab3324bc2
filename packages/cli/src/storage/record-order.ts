import type {
  AnyKeyType,
  Bounds,
  Collection,
  RangeOptions,
  RecordReader,
  RemoteCollection,
  RemoteRecordReader,
} from 'aulid';
import { AulidError } from 'aulid';
import { quote } from '../errors.ts';
import type { Key } from '../parse/keys.ts';
import type { Value } from '../parse/values.ts';

const PAGE_RECORDS = 256;

type Pair = [Key, Value];

/** A collection in one of its orders, as an index from the keys of that order to whole records. */
export class RecordOrder {
  readonly format: { keys: AnyKeyType; values: 'structured'; duplicates: boolean };
  readonly fields: string[];
  readonly #reader: RecordReader | RemoteRecordReader;

  /** `by` names a secondary index. */
  constructor(collection: Collection | RemoteCollection, by?: string) {
    const { key, indexes } = collection.definition;
    if (by !== undefined && !Object.hasOwn(indexes, by)) {
      const listed = Object.keys(indexes).map(quote).join(', ') || 'none';
      throw new AulidError(
        'NOT_FOUND',
        `${quote(collection.name)} has no index ${quote(by)}. It has ${listed}.`,
      );
    }
    const { key: fields, unique } = by === undefined ? { key, unique: true } : indexes[by];
    const types = Object.values(fields);
    this.format = { keys: types.length === 1 ? types[0] : types, values: 'structured', duplicates: !unique };
    this.fields = Object.keys(fields);
    this.#reader = by === undefined ? collection : collection.by[by];
  }

  keyOf(record: Record<string, unknown>): Key {
    const values = this.fields.map((field) => record[field]);
    return (values.length === 1 ? values[0] : values) as Key;
  }

  count(bounds: Bounds<AnyKeyType>): number | Promise<number> {
    return this.#reader.count(bounds as never);
  }

  async get(key: Key): Promise<Value> {
    return (await this.#reader.get(key as never)) as Value;
  }

  async has(key: Key): Promise<boolean> {
    return this.#reader.has(key as never);
  }

  floor(key: Key): Promise<Pair | undefined> {
    return this.#first({ lte: key, reverse: true });
  }

  ceiling(key: Key): Promise<Pair | undefined> {
    return this.#first({ gte: key });
  }

  /** It goes by pages, which can go on in a later commit if another process has replaced this one. */
  async *range({ limit = Infinity, ...options }: RangeOptions<AnyKeyType>): AsyncGenerator<Pair> {
    for (let after: string | undefined; limit > 0;) {
      const page = await this.#reader.page({
        ...options,
        limit: Math.min(limit, PAGE_RECORDS),
        after,
      } as never);
      for (const record of page.records) yield [this.keyOf(record), record as Value];
      limit = (after = page.next) === undefined ? 0 : limit - page.records.length;
    }
  }

  [Symbol.asyncIterator](): AsyncGenerator<Pair> {
    return this.range({});
  }

  async #first(options: RangeOptions<AnyKeyType>): Promise<Pair | undefined> {
    return (await this.range({ ...options, limit: 1 }).next()).value;
  }
}
