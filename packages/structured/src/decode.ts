import { allocateBytes, toHex } from '@aulid/platform';
import { Tokenizer, Type, type Token } from 'cborg';
import {
  BIGINT_TAG,
  DATE_TAG,
  MAP_TAG,
  MAX_DEPTH,
  NEGATIVE_BIGINT_TAG,
  SET_TAG,
  TYPED_ARRAYS,
} from './kinds.ts';

const OPTIONS = { allowIndefinite: false, allowBigInt: false, rejectInvalidUtf8: true };
/** A magnitude of up to this many bytes fits in a number. */
const SAFE_BYTES = 6;

/**
 * The value in `bytes` from `start` to `end`, with which it shares no memory. Throws a plain `Error` if they are not
 * what `encodeStructured` writes.
 */
export function decodeStructured(bytes: Uint8Array, start = 0, end = bytes.length): unknown {
  const tokens = new Tokenizer(new Uint8Array(bytes.buffer, bytes.byteOffset + start, end - start), OPTIONS);
  const value = read(tokens, 0);
  if (!tokens.done()) throw new Error('bytes follow its end');
  return value;
}

function read(tokens: Tokenizer, depth: number): unknown {
  const { type, value } = tokens.next();
  if (type === Type.bytes) return platformBytes(value);
  if (type.terminal) return value;
  if (type === Type.tag) return readTagged(value, tokens, depth);
  return type === Type.map ? readObject(value, tokens, below(depth)) : readArray(value, tokens, below(depth));
}

function readObject(size: number, tokens: Tokenizer, depth: number): object {
  const object: Record<string, unknown> = {};
  for (let member = 0; member < size; member++) {
    const name: string = expect(tokens, Type.string);
    const value = read(tokens, depth);
    if (name !== '__proto__') object[name] = value;
    else Object.defineProperty(object, name, { value, writable: true, enumerable: true, configurable: true });
  }
  return object;
}

/** The array grows as it is read, so a false length costs no memory. */
function readArray(length: number, tokens: Tokenizer, depth: number): unknown[] {
  const array = [];
  while (array.length < length) array.push(read(tokens, depth));
  return array;
}

function readMap(size: number, tokens: Tokenizer, depth: number): Map<unknown, unknown> {
  const map = new Map();
  for (let entry = 0; entry < size; entry++) map.set(read(tokens, depth), read(tokens, depth));
  return map;
}

function readTagged(tag: number, tokens: Tokenizer, depth: number): unknown {
  if (tag === DATE_TAG) return dateAt(tokens.next().value);
  if (tag === BIGINT_TAG) return magnitudeOf(expect(tokens, Type.bytes));
  if (tag === NEGATIVE_BIGINT_TAG) return ~magnitudeOf(expect(tokens, Type.bytes));
  if (tag === SET_TAG) return new Set(readArray(expect(tokens, Type.array), tokens, below(depth)));
  if (tag === MAP_TAG) return readMap(expect(tokens, Type.map), tokens, below(depth));
  const TypedArray = TYPED_ARRAYS.get(tag);
  if (TypedArray === undefined) throw new Error(`it has the unknown tag ${tag}`);
  return new TypedArray(new Uint8Array(expect(tokens, Type.bytes)).buffer);
}

function expect(tokens: Tokenizer, type: Type): Token['value'] {
  const token = tokens.next();
  if (token.type !== type) throw new Error(`it has a ${token.type.name} in place of a ${type.name}`);
  return token.value;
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

function magnitudeOf(bytes: Uint8Array): bigint {
  if (bytes.length > SAFE_BYTES) return BigInt(`0x${toHex(bytes, 0, bytes.length)}`);
  let magnitude = 0;
  for (let at = 0; at < bytes.length; at++) magnitude = magnitude * 256 + bytes[at];
  return BigInt(magnitude);
}

function platformBytes(bytes: Uint8Array): Uint8Array {
  const copy = allocateBytes(bytes.length);
  copy.set(bytes);
  return copy;
}
