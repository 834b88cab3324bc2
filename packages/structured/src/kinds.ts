// What a structured value can hold, and the CBOR tag of each kind. The bytes are specified in docs/format.md.
import { isDate } from '@aulid/platform';

export const MAX_DEPTH = 256;
export const MAX_BYTES = 256 * 2 ** 20;

export const DATE_TAG = 1;
export const BIGINT_TAG = 2;
export const NEGATIVE_BIGINT_TAG = 3;
export const SET_TAG = 258;
export const MAP_TAG = 259;

export interface TypedArrayClass {
  readonly name: string;
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer): ArrayBufferView;
}

/** By their tags in RFC 8746, which are those for little-endian elements. */
export const TYPED_ARRAYS = new Map<number, TypedArrayClass>([
  [64, Uint8Array],
  [68, Uint8ClampedArray],
  [69, Uint16Array],
  [70, Uint32Array],
  [71, BigUint64Array],
  [72, Int8Array],
  [77, Int16Array],
  [78, Int32Array],
  [79, BigInt64Array],
  [85, Float32Array],
  [86, Float64Array],
]);

/**
 * The name of the built-in class that `value` is a direct instance of, such as `'Object'` or `'Map'`. It goes by names,
 * so that it also knows values of another realm, such as a test runner's sandbox.
 */
export function builtInClassOf(value: object): string | undefined {
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (prototype === Object.prototype) return 'Object';
  // Fake timers put a class of their own in the place of `Date`, and its dates may outlast it.
  if (isDate(value) && (prototype === Date.prototype || value.constructor === Date)) return 'Date';
  if (prototype === null || !Object.hasOwn(prototype, 'constructor')) return undefined;
  const name = prototype.constructor?.name;
  return Object.prototype.toString.call(value) === `[object ${name}]` ? name : undefined;
}
