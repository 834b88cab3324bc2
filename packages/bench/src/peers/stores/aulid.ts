import { join } from 'node:path';
import { mappedBackend, open, openDatabase, type DatabaseIndex, type Index } from 'aulid';
import { KEY_TYPES } from '../../keys/key-set.ts';
import type { BytesStore, Columns, Contender, IntegerStore, StoreSettings } from '../store.ts';

const PAGE_BYTES = 4096;
const KEYS_PER_CALL = 1000;

export interface Variant {
  structure?: 'btree';
  fileVersion?: 1;
  loopsOverGet?: true;
  isMapped?: true;
}

/** It is typed for 64-bit keys, and takes whichever kind the settings name. */
interface Opened<V extends 'uint64' | 'bytes'> {
  index: Index<'uint64', V> | DatabaseIndex<'uint64', V>;
  close(): undefined;
}

/** This library with its defaults, but for the size of the pool. */
export function aulidContender({ structure, fileVersion, loopsOverGet, isMapped }: Variant): Contender {
  function openIndex<V extends 'uint64' | 'bytes'>(settings: StoreSettings, values: V): Opened<V> {
    const [path, poolPages] = [join(settings.folder, 'index'), settings.cacheBytes / PAGE_BYTES];
    const options = { structure, keys: KEY_TYPES[settings.keyKind] as 'uint64', values };
    if (fileVersion === 1) {
      const index = open(path, { ...options, poolPages, fileVersion });
      return { index, close: () => void index.close() };
    }
    const backend = isMapped && mappedBackend(path);
    if (backend?.mode === 'plain') throw new Error('This runtime cannot map files. Use Node.js 26.');
    const database = openDatabase(backend ?? path, { poolPages });
    return { index: database.index('main', options), close: () => void database.close() };
  }
  return {
    integers(settings) {
      const store = integerStore(openIndex(settings, 'uint64'));
      return loopsOverGet ? { ...store, getMany: store.get } : store;
    },
    bytes: (settings) => bytesStore(openIndex(settings, 'bytes')),
  };
}

function integerStore({ index, close }: Opened<'uint64'>): IntegerStore {
  return {
    load(pairs: Columns) {
      index.bulkLoad(pairs);
    },
    insert({ keys, values }: Columns) {
      index.transaction(() => {
        for (let at = 0; at < keys.length; at++) index.put(keys[at], values[at]);
      });
    },
    get(keys: BigUint64Array, values) {
      for (let at = 0; at < keys.length; at++) values[at] = index.get(keys[at]) as bigint;
    },
    getMany(keys: BigUint64Array, values) {
      for (let start = 0; start < keys.length; start += KEYS_PER_CALL) {
        const found = index.getMany(keys.slice(start, start + KEYS_PER_CALL));
        for (let at = 0; at < found.length; at++) values[start + at] = found[at] as bigint;
      }
    },
    scan(start, { keys, values }) {
      let at = 0;
      for (const pair of index.range({ gte: start, limit: keys.length })) {
        keys[at] = pair[0];
        values[at++] = pair[1];
      }
    },
    scanColumns(start, { keys, values }) {
      let at = 0;
      for (const batch of index.columns({ gte: start, limit: keys.length })) {
        keys.set(batch.keys, at);
        values.set(batch.values, at);
        at += batch.keys.length;
      }
    },
    close,
  };
}

function bytesStore({ index, close }: Opened<'bytes'>): BytesStore {
  return {
    load(keys, valueOf) {
      index.bulkLoad(Array.from(keys, (key) => [key, valueOf(key)] as const));
    },
    get(keys, visit) {
      for (let at = 0; at < keys.length; at++) visit(index.get(keys[at]) as Uint8Array, at);
    },
    close,
  };
}
