import { allocateBytes, toHex } from '@aulid/platform';
import { Type } from 'cborg';
import {
  BIGINT_TAG,
  DATE_TAG,
  MAP_TAG,
  MAX_DEPTH,
  NEGATIVE_BIGINT_TAG,
  SET_TAG,
  TYPED_ARRAYS,
} from './kinds.ts';
import { NO_NAMES } from './numbered-names.ts';
import { TokenReader } from './token-reader.ts';

/**
 * The value in `bytes` from `start` to `end`, with which it shares no memory. Throws a plain `Error` if they are not
 * what `encodeStructured` writes.
 */
export function decodeStructured(
  bytes: Uint8Array,
  start = 0,
  end = bytes.length,
  names = NO_NAMES,
): unknown {
  const tokens = new TokenReader(bytes, start, names.list);
  const value = read(tokens, 0);
  if (tokens.pos() !== end) throw new Error('it does not end where its bytes do');
  return value;
}

function read(tokens: TokenReader, depth: number): unknown {
  const scalar = tokens.asciiText() ?? tokens.float64();
  if (scalar !== undefined) return scalar;
  const { type, value } = tokens.next();
  if (type === Type.bytes) return platformBytes(value);
  if (type.terminal) return value;
  if (type === Type.tag) return readTagged(value, tokens, depth);
  return type === Type.map ? readObject(value, tokens, below(depth)) : readArray(value, tokens, below(depth));
}

function readObject(size: number, tokens: TokenReader, depth: number): object {
  const object: Record<string, unknown> = {};
  for (let member = 0; member < size; member++) {
    const name = tokens.name();
    const value = read(tokens, depth);
    if (name !== '__proto__') object[name] = value;
    else Object.defineProperty(object, name, { value, writable: true, enumerable: true, configurable: true });
  }
  return object;
}

/** The array grows as it is read, so a false length costs no memory. */
function readArray(length: number, tokens: TokenReader, depth: number): unknown[] {
  const array = [];
  while (array.length < length) array.push(read(tokens, depth));
  return array;
}

function readMap(size: number, tokens: TokenReader, depth: number): Map<unknown, unknown> {
  const map = new Map();
  for (let entry = 0; entry < size; entry++) map.set(read(tokens, depth), read(tokens, depth));
  return map;
}

function readTagged(tag: number, tokens: TokenReader, depth: number): unknown {
  if (tag === DATE_TAG) return dateAt(tokens.float64() ?? tokens.next().value);
  if (tag === BIGINT_TAG) return readMagnitude(tokens);
  if (tag === NEGATIVE_BIGINT_TAG) return ~readMagnitude(tokens);
  if (tag === SET_TAG) return new Set(readArray(tokens.expect(Type.array), tokens, below(depth)));
  if (tag === MAP_TAG) return readMap(tokens.expect(Type.map), tokens, below(depth));
  const TypedArray = TYPED_ARRAYS.get(tag);
  if (TypedArray === undefined) throw new Error(`it has the unknown tag ${tag}`);
  return new TypedArray(new Uint8Array(tokens.expect(Type.bytes)).buffer);
}

function below(depth: number): number {
  if (depth === MAX_DEPTH) throw new Error(`it is more than ${MAX_DEPTH} levels deep`);
  return depth + 1;
}

/** Rounding only the fraction gives the exact millisecond, even at the ends of a Date's range. */
function dateAt(seconds: unknown): Date {
  const whole = typeof seconds === 'number' ? Math.floor(seconds) : NaN;
  const date = new Date(whole * 1000 + Math.round(((seconds as number) - whole) * 1000));
  if (Number.isNaN(date.getTime())) throw new Error('it has an invalid date');
  return date;
}

function readMagnitude(tokens: TokenReader): bigint {
  const small = tokens.smallMagnitude();
  if (small !== undefined) return BigInt(small);
  const bytes: Uint8Array = tokens.expect(Type.bytes);
  return BigInt(`0x0${toHex(bytes, 0, bytes.length)}`);
}

function platformBytes(bytes: Uint8Array): Uint8Array {
  const copy = allocateBytes(bytes.length);
  copy.set(bytes);
  return copy;
}
