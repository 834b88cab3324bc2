import { AulidError, describe } from '@aulid/pager';
import type { Codecs } from '../codecs/codecs.ts';
import type { NumberCodec, NumberColumn } from '../codecs/numbers.ts';
import type { Key } from '../keys/key.ts';
import type { Uint64 } from '../keys/uint64.ts';
import { Value } from '../leaf/value.ts';
import type { BulkLoader } from './bulk-loader.ts';

/** Columns are encoded this many numbers at a time, which bounds the copy that some types need. */
const CHUNK_PAIRS = 65_536;

type Column = NumberColumn | unknown[];

/** Feeds `loader` with what was passed to `bulkLoad`. `key` is a holder of the index's key space. */
export function feed(loader: BulkLoader, input: unknown, codecs: Codecs, key: Key): void {
  if (typeof input !== 'object' || input === null) throw notPairs(input);
  if (!(Symbol.iterator in input)) return feedColumns(loader, input, codecs, key);
  const value = new Value();
  for (const pair of input as Iterable<unknown>) {
    if (!Array.isArray(pair) || pair.length !== 2) throw notPairs(pair);
    codecs.values.encode(pair[1], value);
    codecs.keys.encode(pair[0], key);
    loader.append(key, value);
  }
}

function feedColumns(loader: BulkLoader, input: object, codecs: Codecs, key: Key): void {
  const { keys, values } = checkColumns(input, codecs);
  const value = new Value();
  for (let from = 0; from < keys.length; from += CHUNK_PAIRS) {
    const to = Math.min(from + CHUNK_PAIRS, keys.length);
    const keyWords = encodeChunk(keys, from, to, codecs.keys.numbers);
    const valueWords = encodeChunk(values, from, to, codecs.values.numbers);
    if (keyWords !== undefined && valueWords !== undefined) {
      loader.appendColumns(keyWords, valueWords);
      continue;
    }
    for (let index = from; index < to; index++) {
      if (valueWords === undefined) codecs.values.encode(values[index], value);
      else value.integer.load(valueWords, 2 * (index - from));
      if (keyWords === undefined) codecs.keys.encode(keys[index], key);
      else (key as Uint64).load(keyWords, 2 * (index - from));
      loader.append(key, value);
    }
  }
}

/** The stored form of a part of a typed array. A plain array is encoded item by item. */
function encodeChunk(
  column: Column,
  from: number,
  to: number,
  codec: NumberCodec<unknown> | undefined,
): Uint32Array | undefined {
  return Array.isArray(column) ? undefined : codec?.encodeColumn(column.subarray(from, to));
}

function checkColumns(input: object, codecs: Codecs): { keys: Column; values: Column } {
  if (!('keys' in input && 'values' in input)) throw notPairs(input);
  const { keys, values } = input;
  const expected = ({ numbers }: Codecs['keys' | 'values']): string =>
    numbers === undefined ? 'an array' : `a ${numbers.columnType}`;
  if (!(codecs.keys.numbers?.isColumn ?? Array.isArray)(keys)) {
    throw new AulidError('INVALID_KEY', `keys must be ${expected(codecs.keys)}, not ${describe(keys)}.`);
  }
  if (!Array.isArray(values) && !codecs.values.numbers?.isColumn(values)) {
    throw new AulidError(
      'INVALID_VALUE',
      `values must be ${expected(codecs.values)}, not ${describe(values)}.`,
    );
  }
  const columns = { keys: keys as Column, values: values as Column };
  if (columns.keys.length !== columns.values.length) {
    throw new AulidError(
      'INVALID_VALUE',
      `There are ${columns.keys.length} keys, but ${columns.values.length} values.`,
    );
  }
  return columns;
}

function notPairs(found: unknown): AulidError {
  const expected = '{ keys, values } or a synchronous iterable of [key, value]';
  return new AulidError('MISUSE', `bulkLoad takes ${expected}, and got ${describe(found)}.`);
}
