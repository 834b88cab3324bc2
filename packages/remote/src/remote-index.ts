import {
  assertIterableOfKeys,
  type AnyKeyType,
  type AnyValueType,
  type Bounds,
  type Explanation,
  type Format,
  type KeyInput,
  type KeyOutput,
  type Pair,
  type RangeOptions,
  type ValueOutput,
} from '@aulid/core';
import type { ResumableIndex } from '@aulid/database';
import { isDate, isUint8Array } from '@aulid/platform';
import type { RemoteIndex } from './api/handles.ts';
import { Chunks } from './cache/chunks.ts';
import type { FetchingBackend } from './cache/fetching-backend.ts';

/** Runs the operations of an ordinary index on a `FetchingBackend`. */
export class FetchedIndex<K extends AnyKeyType, V extends AnyValueType> implements RemoteIndex<K, V> {
  readonly format: Format<K, V>;
  readonly size: number;
  readonly #index: ResumableIndex<K, V>;
  readonly #backend: FetchingBackend;
  readonly #concurrency: number;

  constructor(index: ResumableIndex<K, V>, backend: FetchingBackend, concurrency: number) {
    this.format = index.lookups.format;
    this.size = index.lookups.size;
    this.#index = index;
    this.#backend = backend;
    this.#concurrency = concurrency;
  }

  get(key: KeyInput<K>): Promise<ValueOutput<V> | undefined> {
    return this.#lookUp(key, this.#index.lookups.get);
  }

  async getMany(keys: Iterable<KeyInput<K>>): Promise<(ValueOutput<V> | undefined)[]> {
    assertIterableOfKeys(keys);
    const inputs = Array.from(keys, copyOf);
    const values = new Array<ValueOutput<V> | undefined>(inputs.length);
    let next = 0;
    const work = async (): Promise<void> => {
      for (let position; (position = next++) < inputs.length;)
        values[position] = await this.get(inputs[position]);
    };
    try {
      await Promise.all(Array.from({ length: Math.min(this.#concurrency, inputs.length) }, work));
      return values;
    } finally {
      next = inputs.length;
    }
  }

  getAll(key: KeyInput<K>): AsyncIterableIterator<ValueOutput<V>> {
    // As a bound, a key that is undefined would mean every key. As the only key, it is refused.
    this.#index.lookups.getAll(key).return?.();
    const scan = this.#index.scan('range', { gte: key, lte: key });
    return this.#iterate(false, () => scan.nextPairs().map(([, value]) => value));
  }

  has(key: KeyInput<K>): Promise<boolean> {
    return this.#lookUp(key, this.#index.lookups.has);
  }

  floor(key: KeyInput<K>): Promise<Pair<K, V> | undefined> {
    return this.#lookUp(key, this.#index.lookups.floor);
  }

  ceiling(key: KeyInput<K>): Promise<Pair<K, V> | undefined> {
    return this.#lookUp(key, this.#index.lookups.ceiling);
  }

  first(): Promise<Pair<K, V> | undefined> {
    return this.#lookUp(undefined, this.#index.lookups.first);
  }

  last(): Promise<Pair<K, V> | undefined> {
    return this.#lookUp(undefined, this.#index.lookups.last);
  }

  async count(bounds: Bounds<K> = {}): Promise<number> {
    const scan = this.#index.scan('count', bounds);
    const chunks = new Chunks('forward');
    let count = 0;
    for (let more; (more = await this.#backend.run(chunks, () => scan.skipPairs())) > 0;) count += more;
    return count;
  }

  range(options: RangeOptions<K> = {}): AsyncIterableIterator<Pair<K, V>> {
    const scan = this.#index.scan('range', options);
    return this.#iterate(scan.reverse, () => scan.nextPairs());
  }

  keys(options: RangeOptions<K> = {}): AsyncIterableIterator<KeyOutput<K>> {
    const scan = this.#index.scan('keys', options);
    return this.#iterate(scan.reverse, () => scan.nextKeys());
  }

  [Symbol.asyncIterator](): AsyncIterableIterator<Pair<K, V>> {
    return this.range();
  }

  explain(key: KeyInput<K>): Promise<Explanation> {
    return this.#lookUp(key, this.#index.lookups.explain);
  }

  async sample(count: number): Promise<KeyOutput<K>[]> {
    const { sample, run } = this.#index.startSample(count);
    const chunks = new Chunks('forward');
    while (await this.#backend.run(chunks, () => run(() => sample.listMore())));
    const reads = sample.reads().map((read) => this.#backend.run(new Chunks('none'), () => run(read)));
    return sample.choose(await Promise.all(reads));
  }

  async #lookUp<Key, T>(
    key: Key,
    method: (this: ResumableIndex<K, V>['lookups'], key: Key) => T,
  ): Promise<T> {
    const copy = copyOf(key);
    return this.#backend.run(new Chunks('none'), () => method.call(this.#index.lookups, copy));
  }

  async *#iterate<T>(reverse: boolean, nextBatch: () => T[]): AsyncGenerator<T, void> {
    const chunks = new Chunks(reverse ? 'backward' : 'forward');
    for (let batch; (batch = await this.#backend.run(chunks, nextBatch)).length > 0;) {
      for (const item of batch) yield item;
    }
  }
}

/** A key is read again at each attempt, and the caller may have reused its buffer, its date or its array by then. */
function copyOf<T>(key: T): T {
  if (Array.isArray(key)) return key.map(copyOf) as T;
  if (isUint8Array(key)) return new Uint8Array(key) as T;
  return isDate(key) ? (new Date(key) as T) : key;
}
