import { CurrentLayout, type Layout, type Order } from '@aulid/collections';
import {
  KeySample,
  ResumableScan,
  type Collection,
  type StoredDefinition,
  type AnyKeyType,
  type AnyValueType,
  type IndexHandle,
  type IndexOptions,
  type RangeOptions,
} from '@aulid/core';
import type { Backend } from '@aulid/pager';
import type { StoredIndex } from './handles/stored-index.ts';
import { openFileToRead } from './open.ts';

/**
 * A file that never changes, on a backend whose reads throw until it has fetched their pages. Any call that has
 * thrown for that reason may be made again. This is all that a remote file needs of the engine.
 */
export interface ResumableFile {
  readonly fileVersion: 1 | 2;
  readonly pageSize: number;
  names(): string[];
  index<K extends AnyKeyType, V extends AnyValueType>(
    name: string,
    options?: IndexOptions<K, V>,
  ): ResumableIndex<K, V>;
  collections(): string[];
  collection(name: string, definition?: unknown): ResumableCollection;
  close(): void;
}

export interface ResumableCollection {
  readonly layout: Layout;
  readonly definition: StoredDefinition;
  /** It reads nothing. */
  indexOf(order: Order): ResumableIndex<AnyKeyType, AnyValueType>;
}

type Lookup =
  'format' | 'size' | 'get' | 'getAll' | 'has' | 'floor' | 'ceiling' | 'first' | 'last' | 'explain';

export interface ResumableIndex<K extends AnyKeyType, V extends AnyValueType> {
  /** Each of these reads few pages, so it can simply start again. The iterator of `getAll` cannot: use `scan`. */
  readonly lookups: Pick<IndexHandle<K, V>, Lookup>;
  /** Checks `options` as the method of that name does on a local index. It reads nothing yet. */
  scan(method: 'range' | 'keys' | 'count', options: RangeOptions<K>): ResumableScan<K, V>;
  /** It reads nothing yet. Each step of the sample goes through `run`. */
  startSample(count: number): { sample: KeySample<K>; run<T>(step: () => T): T };
}

export interface ResumableOptions {
  readonly poolPages: number | undefined;
  /** Is told where a large value lies before its pages are read, so that they can be fetched together. */
  beforeExtent(start: number, end: number): void;
}

export function openResumable(backend: Backend, options: ResumableOptions): ResumableFile {
  const database = openFileToRead(backend, options.poolPages);
  const { pages } = database.file.store;
  const { pageSize } = pages;
  pages.beforeExtent = (first, count) => options.beforeExtent(first * pageSize, (first + count) * pageSize);
  return {
    fileVersion: database.fileVersion,
    pageSize,
    names: () => database.names(),
    index: (name, indexOptions) =>
      resumable(database.index(name, indexOptions), database.storedIndex(name, {})),
    collections: () => database.collections(),
    collection(name, wanted) {
      const { definition }: Collection = database.collection(name, wanted);
      const parts = database.collectionHost.indexesOf(name);
      const stored = new Map(parts.map((index) => [index.schema.part?.suffix, index]));
      return {
        layout: new CurrentLayout(database.collectionHost, name).get(),
        definition,
        indexOf: ({ index, suffix }) => resumable(index, stored.get(suffix) as StoredIndex),
      };
    },
    close: () => database.close(),
  };
}

function resumable<K extends AnyKeyType, V extends AnyValueType>(
  lookups: IndexHandle<K, V>,
  host: StoredIndex,
): ResumableIndex<K, V> {
  return {
    lookups,
    scan: (method, range) => new ResumableScan(host, lookups.format, method, range),
    startSample: (count) => ({
      sample: new KeySample(host.tree, lookups.format, count),
      run: (step) => host.store.read(step),
    }),
  };
}
