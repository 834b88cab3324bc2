// Generic and exhaustive uses of the types, all of which compile against the first release. This is never run.
import {
  memoryBackend,
  open,
  type Bounds,
  type Columns,
  type Format,
  type Index,
  type KeyType,
  type Options,
  type Pair,
  type RangeOptions,
  type ValueType,
} from 'aulid';

export const anyIndex: Index<KeyType, ValueType> = open(memoryBackend(), { keys: 'date', values: 'json' });
const plain = open('file');
export const widened: Index<KeyType, ValueType> = plain;
export const everyKeyType: Record<KeyType, string> = { uint64: '', int64: '', float64: '', date: '' };

const options: Options = {};
export const anyKey: bigint | number | Date | undefined = open('file', options).first()?.[0];

const ofBytes = open('file', { values: 'bytes' });
export const values = [ofBytes.get(1)];
values.push(new Uint8Array(1));
const columns: Columns<'uint64', 'bytes'> = { keys: new BigUint64Array(1), values: [new Uint8Array(1)] };
ofBytes.bulkLoad(columns);
export const pair: Pair<'uint64', 'bytes'> = [1n, new Uint8Array(1)];

export function generic<K extends KeyType, V extends ValueType>(
  index: Index<K, V>,
  bounds: Bounds<K>,
  given: Options<K, V>,
) {
  const wide: Index<KeyType, ValueType> = index;
  const format: Format = index.format;
  const range: RangeOptions<KeyType> = bounds;
  const key: bigint | number | Date | undefined = index.first()?.[0];
  const length: number = [...index.columns()][0].keys.length + [...index.columns()][0].values.length;
  const again: Index<K, V> = open('file', given);
  const wideOptions: Options = given;
  return [[...index.range(bounds)], wide, format, range, key, length, again, wideOptions];
}

export function putText<K extends KeyType>(index: Index<K, 'string'>, key: Bounds<K>['gte'] & {}) {
  index.put(key, 'text');
}

export function integers<K extends 'uint64' | 'int64'>(index: Index<K>): bigint | undefined {
  index.put(1n, 2);
  return index.first()?.[0];
}

export function texts<V extends 'string' | 'json'>(index: Index<'uint64', V>) {
  index.put(1n, 'text');
}
