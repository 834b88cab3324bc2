import type {
  AnyKeyType,
  AnyRecord,
  AnyValueType,
  Bounds,
  CollectionDefinition,
  Explanation,
  Format,
  IndexDefinitions,
  IndexOptions,
  KeyFields,
  KeyInput,
  KeyOutput,
  PageOptions,
  Pair,
  RangeOptions,
  RecordBounds,
  RecordKey,
  RecordOutput,
  RecordPage,
  RecordRangeOptions,
  RecordType,
  StoredDefinition,
  StructuredOf,
  ValueOutput,
} from '@aulid/core';

/** One index of a remote file. Each method gives what the method of that name gives on a local index. */
export interface RemoteIndex<K extends AnyKeyType = 'uint64', V extends AnyValueType = 'uint64'> {
  readonly format: Format<K, V>;
  /** The number of pairs. */
  readonly size: number;

  get(key: KeyInput<K>): Promise<ValueOutput<V> | undefined>;
  /** Looks the keys up side by side, as many at a time as `concurrency` allows. */
  getMany(keys: Iterable<KeyInput<K>>): Promise<(ValueOutput<V> | undefined)[]>;
  getAll(key: KeyInput<K>): AsyncIterableIterator<ValueOutput<V>>;
  has(key: KeyInput<K>): Promise<boolean>;
  floor(key: KeyInput<K>): Promise<Pair<K, V> | undefined>;
  ceiling(key: KeyInput<K>): Promise<Pair<K, V> | undefined>;
  first(): Promise<Pair<K, V> | undefined>;
  last(): Promise<Pair<K, V> | undefined>;
  /** Fetches the leaves within `bounds` as a scan does. Without bounds it needs no request. */
  count(bounds?: Bounds<K>): Promise<number>;
  /** Pairs in key order, for `for await`. The further a scan gets, the further it reads ahead. */
  range(options?: RangeOptions<K>): AsyncIterableIterator<Pair<K, V>>;
  keys(options?: RangeOptions<K>): AsyncIterableIterator<KeyOutput<K>>;
  [Symbol.asyncIterator](): AsyncIterableIterator<Pair<K, V>>;
  explain(key: KeyInput<K>): Promise<Explanation>;
  sample(count: number): Promise<KeyOutput<K>[]>;
}

/** The records of a remote collection in one order. Each method gives what it gives on a local collection. */
export interface RemoteRecordReader<T = AnyRecord, Key extends KeyFields = KeyFields> {
  get(key: RecordKey<Key>): Promise<T | undefined>;
  getAll(key: RecordKey<Key>): AsyncIterableIterator<T>;
  has(key: RecordKey<Key>): Promise<boolean>;
  count(bounds?: RecordBounds<Key>): Promise<number>;
  range(options?: RecordRangeOptions<Key>): AsyncIterableIterator<T>;
  page(options?: PageOptions<Key>): Promise<RecordPage<T>>;
  [Symbol.asyncIterator](): AsyncIterableIterator<T>;
  explain(key: RecordKey<Key>): Promise<Explanation>;
  sample(count: number): Promise<T[]>;
}

export interface RemoteCollection<
  T = AnyRecord,
  Key extends KeyFields = KeyFields,
  Indexes extends IndexDefinitions = IndexDefinitions,
> extends RemoteRecordReader<T, Key> {
  readonly name: string;
  readonly definition: StoredDefinition;
  readonly by: { readonly [Name in keyof Indexes]: RemoteRecordReader<T, Indexes[Name]['key']> };
}

/** What `openRemote` returns: the file as it was at that time, for reading only. */
export interface RemoteDatabase {
  readonly fileVersion: 1 | 2;
  /** An existing index. It refuses options that contradict it; `keys` and `values` give TypeScript their types. */
  index<const K extends AnyKeyType = 'uint64', V extends AnyValueType = 'uint64'>(
    name: string,
    options?: IndexOptions<K, V>,
  ): Promise<RemoteIndex<K, V>>;
  /** An existing collection. The file must have all that `definition` has, which gives TypeScript the types. */
  collection<
    const Key extends KeyFields,
    Of extends RecordType = StructuredOf<AnyRecord>,
    const Indexes extends IndexDefinitions = Record<never, never>,
  >(
    name: string,
    definition: CollectionDefinition<Of, Key, Indexes>,
  ): Promise<RemoteCollection<RecordOutput<Of, Key, Indexes>, Key, Indexes>>;
  collection(name: string): Promise<RemoteCollection>;
  /** Those of `names()` that are collections. */
  collections(): Promise<string[]>;
  /** The names of the indexes and the collections, in the order of their UTF-8 bytes. */
  names(): Promise<string[]>;
  /** Cancels all requests. Operations under way reject with `CLOSED`. A second call does nothing. */
  close(): Promise<void>;
  [Symbol.asyncDispose](): Promise<void>;
}
