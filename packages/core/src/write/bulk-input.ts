import { types } from 'node:util';
import { AulidError, describe } from '@aulid/pager';
import type { KeyType, ValueType } from '../api/types.ts';
import type { BulkLoader } from './bulk-loader.ts';
import { FixedLayout } from '../leaf/fixed-layout.ts';
import type { KeyCodec, KeyColumn } from '../codecs/key-codecs.ts';
import { Uint64, wordsOf } from '../keys/uint64.ts';
import type { ValueCodec } from '../codecs/value-codecs.ts';
import { Value } from '../codecs/value.ts';

/** Uint64 columns are encoded this many keys at a time, which bounds the copy that some types need. */
const CHUNK_KEYS = 65_536;

/** Feeds `loader` with what was passed to `bulkLoad`. */
export function feed<K extends KeyType, V extends ValueType>(
  loader: BulkLoader,
  input: unknown,
  keyCodec: KeyCodec<K>,
  valueCodec: ValueCodec<V>,
): void {
  const key = new Uint64();
  const value = new Value();
  if (typeof input !== 'object' || input === null) throw notPairs(input);

  if (Symbol.iterator in input) {
    for (const pair of input as Iterable<unknown>) {
      if (!Array.isArray(pair) || pair.length !== 2) throw notPairs(pair);
      valueCodec.encode(pair[1], value);
      keyCodec.encode(pair[0], key);
      loader.append(key, value);
    }
    return;
  }

  const { keys, values } = checkColumns(input, keyCodec, valueCodec.layout instanceof FixedLayout);
  for (let from = 0; from < keys.length; from += CHUNK_KEYS) {
    const to = Math.min(from + CHUNK_KEYS, keys.length);
    const keyWords = keyCodec.encodeColumn(keys.subarray(from, to));
    if (Array.isArray(values)) {
      for (let index = from; index < to; index++) {
        valueCodec.encode(values[index], value);
        loader.append(key.load(keyWords, 2 * (index - from)), value);
      }
    } else {
      loader.appendColumns(keyWords, wordsOf(values.subarray(from, to)));
    }
  }
}

function checkColumns<K extends KeyType>(
  input: object,
  keyCodec: KeyCodec<K>,
  hasIntegerValues: boolean,
): { keys: KeyColumn<K>; values: BigUint64Array | unknown[] } {
  if (!('keys' in input && 'values' in input)) throw notPairs(input);
  const { keys, values } = input;
  if (!keyCodec.isColumn(keys)) {
    throw new AulidError('INVALID_KEY', `keys must be a ${keyCodec.columnType}, not ${describe(keys)}.`);
  }
  if (!Array.isArray(values) && !(hasIntegerValues && types.isBigUint64Array(values))) {
    const expected = hasIntegerValues ? 'a BigUint64Array' : 'an array';
    throw new AulidError('INVALID_VALUE', `values must be ${expected}, not ${describe(values)}.`);
  }
  if (keys.length !== values.length) {
    throw new AulidError('INVALID_VALUE', `There are ${keys.length} keys, but ${values.length} values.`);
  }
  return { keys, values };
}

function notPairs(found: unknown): AulidError {
  const expected = '{ keys, values } or a synchronous iterable of [key, value]';
  return new AulidError('MISUSE', `bulkLoad takes ${expected}, and got ${describe(found)}.`);
}
