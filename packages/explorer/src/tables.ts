// An index, a collection and each secondary index of a collection all look the same to the explorer: keys in order, with
// their values. They may be local or remote, so every answer is awaited.
import type { AnyKeyType, AnyValueType, Database, Explanation, RemoteDatabase } from './api.ts';
import { typeText } from './keys.ts';

export type AnyDatabase = Database | RemoteDatabase;

export interface TableName {
  readonly name: string;
  readonly kind: 'index' | 'collection';
  /** A secondary index of the collection. */
  readonly by?: string;
}

export interface Table {
  readonly keys: AnyKeyType;
  /** What it is, in a few words each. */
  readonly traits: string[];
  /** Whether `sample` counts a long run of equal keys as one leaf. */
  readonly hasRuns: boolean;
  count(): number | Promise<number>;
  range(options: object): AsyncIterable<[key: unknown, value: unknown]> | Iterable<[unknown, unknown]>;
  explain(key: never): Explanation | Promise<Explanation>;
  sample(count: number): unknown[] | Promise<unknown[]>;
}

/** Other keys have a B+-tree for their router, whatever the `structure`. */
const LEARNED_KEYS: readonly AnyKeyType[] = ['uint64', 'int64', 'float64', 'date'];

export async function listTables(database: AnyDatabase): Promise<TableName[]> {
  const collections = new Set(await database.collections());
  const tables: TableName[] = [];
  for (const name of await database.names()) {
    const kind = collections.has(name) ? 'collection' : 'index';
    const indexes = kind === 'index' ? {} : (await database.collection(name)).definition.indexes;
    tables.push({ name, kind }, ...Object.keys(indexes).map((by) => ({ name, kind, by }) as const));
  }
  return tables;
}

export function openTable(database: AnyDatabase, name: TableName): Promise<Table> {
  return name.kind === 'index' ? openIndex(database, name) : openRecords(database, name);
}

async function openIndex(database: AnyDatabase, { name }: TableName): Promise<Table> {
  const index = await (database as RemoteDatabase).index<AnyKeyType, AnyValueType>(name);
  const { keys, values, duplicates, structure, tuning } = index.format;
  const router = structure === 'aulid' && LEARNED_KEYS.includes(keys) ? 'AULID' : 'B+-tree';
  return {
    keys,
    traits: [
      `${typeText(keys)} keys`,
      `${values} values`,
      ...(duplicates ? ['duplicates'] : []),
      router,
      ...(tuning?.oneRead ? ['one-read'] : []),
    ],
    hasRuns: duplicates,
    count: () => index.size,
    range: (options) => index.range(options),
    explain: (key) => index.explain(key),
    sample: (count) => index.sample(count),
  };
}

async function openRecords(database: AnyDatabase, { name, by }: TableName): Promise<Table> {
  const collection = await database.collection(name);
  const { definition } = collection;
  const [reader, order] =
    by === undefined ? [collection, definition] : [collection.by[by], definition.indexes[by]];
  if (reader === undefined) throw new Error(`${name} no longer has the index ${by}.`);
  const fields = Object.entries(order.key);
  const oneOrAll = <T>(items: T[]): T | T[] => (items.length === 1 ? items[0] : items);
  const keyOf = (record: Record<string, unknown>): unknown =>
    oneOrAll(fields.map(([field, type]) => asStored(record[field], type)));
  return {
    keys: oneOrAll(fields.map(([, type]) => type)),
    traits: [
      `by ${fields.map(([field, type]) => `${field} (${type})`).join(', ')}`,
      ...('unique' in order && order.unique ? ['unique'] : []),
      ...(definition.expires === undefined ? [] : [`expires at ${definition.expires}`]),
    ],
    hasRuns: false,
    count: () => reader.count(),
    async *range(options) {
      for await (const record of reader.range(options)) yield [keyOf(record), record];
    },
    explain: (key) => reader.explain(key),
    sample: async (count) => (await reader.sample(count)).map(keyOf),
  };
}

/** A record keeps its fields as they were written, so equal keys can have several spellings. */
function asStored(field: unknown, type: string): unknown {
  if (type === 'uint64' || type === 'int64') return BigInt(field as number);
  if (type === 'uuid') return (field as string).toLowerCase();
  if (type !== 'ip' || !(field as string).includes(':')) return field;
  return new URL(`http://[${field}]`).hostname.slice(1, -1);
}
