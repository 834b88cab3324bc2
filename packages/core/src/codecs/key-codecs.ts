import { types } from 'node:util';
import { AulidError, describe, type Page } from '@aulid/pager';
import type { Columns, KeyOutput, KeyType, ValueType } from '../api/types.ts';
import { encodeInt64, encodeSafeInteger, encodeUint64 } from './integers.ts';
import { Uint64, WORD_RANGE, wordsOf } from '../keys/uint64.ts';

export type KeyColumn<K extends KeyType> = Columns<K, ValueType>['keys'];

/** Maps a key type onto unsigned 64-bit integers, keeping its order. */
export interface KeyCodec<K extends KeyType> {
  readonly columnType: string;
  /** Throws if `input` is no key of this type. */
  encode(input: unknown, into: Uint64): void;
  /** The key at word `at` of the page's slab. */
  decode(page: Page, at: number): KeyOutput<K>;
  isColumn(column: unknown): column is KeyColumn<K>;
  /** Leaves `column` as it is. The result may share its memory. */
  encodeColumn(column: KeyColumn<K>): Uint32Array;
  /** Converts in place. */
  decodeColumn(stored: BigUint64Array): KeyColumn<K>;
}

const SIGN_BIT = 0x8000_0000;
const MAX_DATE_MILLISECONDS = 8.64e15;

const double = new Float64Array(1);
const signed = new BigInt64Array(double.buffer);
const bits = new Uint32Array(double.buffer);

const uint64: KeyCodec<'uint64'> = {
  columnType: 'BigUint64Array',
  encode: (input, into) => encodeUint64(input, into, 'key'),
  decode: (page, at) => page.longs[at >> 1],
  isColumn: types.isBigUint64Array,
  encodeColumn: wordsOf,
  decodeColumn: (stored) => stored,
};

const int64: KeyCodec<'int64'> = {
  columnType: 'BigInt64Array',
  encode(input, into) {
    encodeInt64(input, into);
    into.hi = (into.hi ^ SIGN_BIT) >>> 0;
  },
  decode({ words }, at) {
    bits[0] = words[at];
    bits[1] = words[at + 1] ^ SIGN_BIT;
    return signed[0];
  },
  isColumn: types.isBigInt64Array,
  encodeColumn: (column) => flipSigns(wordsOf(column).slice()),
  decodeColumn(stored) {
    flipSigns(wordsOf(stored));
    return new BigInt64Array(stored.buffer, stored.byteOffset, stored.length);
  },
};

const float64: KeyCodec<'float64'> = {
  columnType: 'Float64Array',
  encode: encodeFloat,
  decode: ({ words }, at) => decodeFloat(words, at),
  isColumn: types.isFloat64Array,
  encodeColumn: (column) => encodeNumbers(column, encodeFloat),
  decodeColumn: (stored) => decodeNumbers(stored, decodeFloat),
};

const date: KeyCodec<'date'> = {
  columnType: 'Float64Array',
  encode(input, into) {
    const milliseconds = types.isDate(input) ? Date.prototype.getTime.call(input) : NaN;
    if (Number.isNaN(milliseconds)) throw invalidKey(input, 'date', 'a valid Date');
    encodeMilliseconds(milliseconds, into);
  },
  decode: ({ words }, at) => new Date(decodeMilliseconds(words, at)),
  isColumn: types.isFloat64Array,
  encodeColumn: (column) => encodeNumbers(column, encodeMilliseconds),
  decodeColumn: (stored) => decodeNumbers(stored, decodeMilliseconds),
};

export const KEY_CODECS: { readonly [K in KeyType]: KeyCodec<K> } = { uint64, int64, float64, date };

/** Negative doubles sort backwards by their bits, so theirs are inverted. -0 and 0 are one key, as in a Map. */
function encodeFloat(input: unknown, into: Uint64): void {
  if (typeof input !== 'number' || Number.isNaN(input))
    throw invalidKey(input, 'float64', 'a number, not NaN');
  double[0] = input === 0 ? 0 : input;
  into.lo = input < 0 ? ~bits[0] >>> 0 : bits[0];
  into.hi = (input < 0 ? ~bits[1] : bits[1] ^ SIGN_BIT) >>> 0;
}

function decodeFloat(words: Uint32Array, at: number): number {
  const isNegative = words[at + 1] < SIGN_BIT;
  bits[0] = isNegative ? ~words[at] : words[at];
  bits[1] = isNegative ? ~words[at + 1] : words[at + 1] ^ SIGN_BIT;
  return double[0];
}

function encodeMilliseconds(milliseconds: number, into: Uint64): void {
  if (!Number.isInteger(milliseconds) || Math.abs(milliseconds) > MAX_DATE_MILLISECONDS) {
    throw invalidKey(milliseconds, 'date', 'whole milliseconds within the range of a Date');
  }
  encodeSafeInteger(milliseconds, into);
  into.hi = (into.hi ^ SIGN_BIT) >>> 0;
}

function decodeMilliseconds(words: Uint32Array, at: number): number {
  return (words[at + 1] - SIGN_BIT) * WORD_RANGE + words[at];
}

function flipSigns(words: Uint32Array): Uint32Array {
  for (let at = 1; at < words.length; at += 2) words[at] ^= SIGN_BIT;
  return words;
}

function encodeNumbers(column: Float64Array, encode: (input: number, into: Uint64) => void): Uint32Array {
  const words = new Uint32Array(column.length * 2);
  const key = new Uint64();
  for (let index = 0; index < column.length; index++) {
    encode(column[index], key);
    key.store(words, index * 2);
  }
  return words;
}

function decodeNumbers(
  stored: BigUint64Array,
  decode: (words: Uint32Array, at: number) => number,
): Float64Array {
  const words = wordsOf(stored);
  const column = new Float64Array(stored.buffer, stored.byteOffset, stored.length);
  for (let index = 0; index < column.length; index++) column[index] = decode(words, index * 2);
  return column;
}

function invalidKey(input: unknown, type: KeyType, expected: string): AulidError {
  return new AulidError('INVALID_KEY', `${describe(input)} is no ${type} key: it must be ${expected}.`);
}
