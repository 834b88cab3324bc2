import { isBigInt64Array, isBigUint64Array, isDate, isFloat64Array } from '@aulid/platform';
import { Uint64, WORD_RANGE, wordsOf } from '../keys/uint64.ts';
import { refusal, type Role } from './refusal.ts';

export type NumberColumn = BigUint64Array | BigInt64Array | Float64Array;

/** Converts a type to and from unsigned 64-bit integers. Those that serve as keys keep their order. */
export interface NumberCodec<T> {
  /** The name of the typed array that holds a column. */
  readonly columnType: string;
  /** Throws if `input` is not of this type. The error calls it a key, unless `role` says otherwise. */
  readonly encode: (input: unknown, into: Uint64, role?: Role) => void;
  readonly decode: (stored: Uint64) => T;
  /** Decodes one row of a stored column. */
  decodeAt(stored: BigUint64Array, row: number): T;
  isColumn(column: unknown): column is NumberColumn;
  /** Returns two words for each number, and leaves `column` as it is. The result may share its memory. */
  encodeColumn(column: NumberColumn): Uint32Array;
  /** Converts in place. */
  decodeColumn(stored: BigUint64Array): NumberColumn;
}

const SIGN_BIT = 0x8000_0000;
const MAX_DATE_MILLISECONDS = 8.64e15;

const double = new Float64Array(1);
const signed = new BigInt64Array(double.buffer);
const bits = new Uint32Array(double.buffer);
const scratch = new Uint64();

export const UINT64: NumberCodec<bigint> = {
  columnType: 'BigUint64Array',
  encode(input, into, role = 'key') {
    if (typeof input === 'bigint' && BigInt.asUintN(64, input) === input) into.set(input);
    else encodeUnsignedNumber(input, into, role);
  },
  decode: (stored) => stored.toPlain(),
  decodeAt: (stored, row) => stored[row],
  isColumn: isBigUint64Array,
  encodeColumn: wordsOf,
  decodeColumn: (stored) => stored,
};

/** Two's complement with the sign flipped, which also keeps small numbers of both signs close together. */
export const INT64: NumberCodec<bigint> = {
  columnType: 'BigInt64Array',
  encode(input, into, role = 'key') {
    if (typeof input === 'bigint' && BigInt.asIntN(64, input) === input) into.set(input);
    else if (Number.isSafeInteger(input)) encodeSafeInteger(input as number, into);
    else throw notAnInteger(input, 'int64', role, '-2^63 to 2^63 - 1');
    into.hi = (into.hi ^ SIGN_BIT) >>> 0;
  },
  decode({ lo, hi }) {
    bits[0] = lo;
    bits[1] = hi ^ SIGN_BIT;
    return signed[0];
  },
  decodeAt: (stored, row) => INT64.decode(scratch.set(stored[row])),
  isColumn: isBigInt64Array,
  encodeColumn: (column) => flipSigns(wordsOf(column).slice()),
  decodeColumn(stored) {
    flipSigns(wordsOf(stored));
    return new BigInt64Array(stored.buffer, stored.byteOffset, stored.length);
  },
};

/** Negative doubles sort backwards by their bits, so theirs are inverted. -0 and 0 are one key, as in a Map. */
export const FLOAT64_KEY = doubleCodec(
  (input, into) => {
    if (typeof input !== 'number' || Number.isNaN(input)) {
      throw refusal(input, 'float64', 'key', 'be a number other than NaN');
    }
    double[0] = input === 0 ? 0 : input;
    into.lo = input < 0 ? ~bits[0] >>> 0 : bits[0];
    into.hi = (input < 0 ? ~bits[1] : bits[1] ^ SIGN_BIT) >>> 0;
  },
  ({ lo, hi }) => {
    const isNegative = hi < SIGN_BIT;
    bits[0] = isNegative ? ~lo : lo;
    bits[1] = isNegative ? ~hi : hi ^ SIGN_BIT;
    return double[0];
  },
);

/** A value needs no order, so it is the double's own bits. All NaNs are stored as one. */
export const FLOAT64_VALUE = doubleCodec(
  (input, into) => {
    if (typeof input !== 'number') throw refusal(input, 'float64', 'value', 'be a number');
    double[0] = input;
    if (Number.isNaN(input)) into.set(0x7ff8n << 48n);
    else into.load(bits, 0);
  },
  (stored) => {
    stored.store(bits, 0);
    return double[0];
  },
);

const MILLISECONDS = doubleCodec(
  (input, into) => {
    if (!Number.isInteger(input) || Math.abs(input as number) > MAX_DATE_MILLISECONDS) {
      throw refusal(input, 'date', 'key', 'be whole milliseconds within the range of a Date');
    }
    encodeSafeInteger(input as number, into);
    into.hi = (into.hi ^ SIGN_BIT) >>> 0;
  },
  ({ lo, hi }) => (hi - SIGN_BIT) * WORD_RANGE + lo,
);

export const DATE: NumberCodec<Date> = {
  ...MILLISECONDS,
  encode(input, into) {
    const milliseconds = isDate(input) ? Date.prototype.getTime.call(input) : NaN;
    if (Number.isNaN(milliseconds)) throw refusal(input, 'date', 'key', 'be a valid Date');
    MILLISECONDS.encode(milliseconds, into);
  },
  decode: (stored) => new Date(MILLISECONDS.decode(stored)),
  decodeAt: (stored, row) => new Date(MILLISECONDS.decodeAt(stored, row)),
};

/** A codec whose columns are doubles, converted one by one. */
function doubleCodec(
  encode: (input: unknown, into: Uint64) => void,
  decode: (stored: Uint64) => number,
): NumberCodec<number> {
  return {
    columnType: 'Float64Array',
    encode,
    decode,
    decodeAt: (stored, row) => decode(scratch.set(stored[row])),
    isColumn: isFloat64Array,
    encodeColumn(column) {
      const words = new Uint32Array(2 * column.length);
      for (let index = 0; index < column.length; index++) {
        encode(column[index], scratch);
        scratch.store(words, 2 * index);
      }
      return words;
    },
    decodeColumn(stored) {
      const words = wordsOf(stored);
      const column = new Float64Array(stored.buffer, stored.byteOffset, stored.length);
      for (let index = 0; index < column.length; index++)
        column[index] = decode(scratch.load(words, 2 * index));
      return column;
    },
  };
}

function encodeUnsignedNumber(input: unknown, into: Uint64, role: Role): void {
  if (!Number.isSafeInteger(input) || (input as number) < 0)
    throw notAnInteger(input, 'uint64', role, '0 to 2^64 - 1');
  encodeSafeInteger(input as number, into);
}

/** Leaves the two's complement in `into`. */
function encodeSafeInteger(input: number, into: Uint64): void {
  into.lo = input >>> 0;
  into.hi = Math.floor(input / WORD_RANGE) >>> 0;
}

function flipSigns(words: Uint32Array): Uint32Array {
  for (let at = 1; at < words.length; at += 2) words[at] ^= SIGN_BIT;
  return words;
}

function notAnInteger(input: unknown, type: string, role: Role, range: string): Error {
  let rule = 'be a whole number, as a bigint or a safe integer';
  if (typeof input === 'bigint' || Number.isSafeInteger(input)) rule = `be in the range ${range}`;
  else if (Number.isInteger(input)) rule = 'be a bigint beyond 2^53, where a number may have been rounded';
  return refusal(input, type, role, rule);
}
