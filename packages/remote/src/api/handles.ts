import type {
  AnyKeyType,
  AnyValueType,
  Bounds,
  Explanation,
  Format,
  IndexOptions,
  KeyInput,
  KeyOutput,
  Pair,
  RangeOptions,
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
}

/** What `openRemote` returns: the file as it was at that time, for reading only. */
export interface RemoteDatabase {
  readonly fileVersion: 1 | 2;
  /** An existing index. It refuses options that contradict it; `keys` and `values` give TypeScript their types. */
  index<const K extends AnyKeyType = 'uint64', V extends AnyValueType = 'uint64'>(
    name: string,
    options?: IndexOptions<K, V>,
  ): Promise<RemoteIndex<K, V>>;
  /** The names of the indexes, in the order of their UTF-8 bytes. */
  names(): Promise<string[]>;
  /** Cancels all requests. Operations under way reject with `CLOSED`. A second call does nothing. */
  close(): Promise<void>;
  [Symbol.asyncDispose](): Promise<void>;
}
