// The types of keys and values, as the user of an index sees them.

/** A `Buffer` on Node.js, and a plain `Uint8Array` from `aulid/web`. The type has what a `Uint8Array` has, and needs no types of Node.js. */
export interface Bytes extends Uint8Array {
  toString(encoding?: string, start?: number, end?: number): string;
}

export type Json = null | boolean | number | string | Json[] | { [name: string]: Json };

/** What a `'structured'` value can hold. */
export type Structured =
  | undefined
  | null
  | boolean
  | number
  | bigint
  | string
  | Date
  | ArrayBufferView
  | Structured[]
  | Set<Structured>
  | Map<Structured, Structured>
  | { [name: string]: Structured };

/** The key types of file version 1, which are all 64 bits long. */
export type KeyType = 'uint64' | 'int64' | 'float64' | 'date';
export type ScalarKeyType = KeyType | 'string' | 'bytes' | 'uuid' | 'ip' | 'boolean';
/** Every key type. An array of key types stands for a tuple. */
export type AnyKeyType = ScalarKeyType | readonly AnyKeyType[];

/** The value types of file version 1. */
export type ValueType = 'uint64' | 'bytes' | 'string' | 'json';
export type AnyValueType = ValueType | 'int64' | 'float64' | 'structured';

/** The value type `'json'`, for values that are known to be a `T`. `json<T>()` returns it. */
export type JsonOf<T> = 'json' & { readonly valueType: T };
/** The value type `'structured'`, for values that are known to be a `T`. `structured<T>()` returns it. */
export type StructuredOf<T> = 'structured' & { readonly valueType: T };

/**
 * For each type: what goes in, what comes out, what a column of it is, and what a key can start with. The types below
 * look their answers up here, which a conditional type would not let generic code rely on.
 */
interface Forms<T> {
  uint64: { input: bigint | number; output: bigint; column: BigUint64Array; prefix: never };
  int64: { input: bigint | number; output: bigint; column: BigInt64Array; prefix: never };
  float64: { input: number; output: number; column: Float64Array; prefix: never };
  /** A column of dates holds milliseconds since 1970. */
  date: { input: Date; output: Date; column: Float64Array; prefix: never };
  string: { input: string; output: string; column: string[]; prefix: string };
  bytes: { input: Uint8Array; output: Bytes; column: Bytes[]; prefix: Uint8Array };
  uuid: { input: string; output: string; column: string[]; prefix: never };
  ip: { input: string; output: string; column: string[]; prefix: never };
  boolean: { input: boolean; output: boolean; column: boolean[]; prefix: never };
  json: { input: unknown; output: Json; column: Json[] };
  structured: { input: unknown; output: Structured; column: Structured[] };
  typed: { input: TypedValue<T>; output: TypedValue<T>; column: TypedValue<T>[] };
  tuple: {
    input: TupleInput<T>;
    output: TupleOutput<T>;
    column: TupleOutput<T>[];
    prefix: Partial<TupleInput<T>>;
  };
}

type Tuple = readonly [AnyKeyType, ...AnyKeyType[]];
type TupleInput<K> = K extends infer Types extends Tuple
  ? { readonly [Position in keyof Types]: KeyInput<Types[Position]> }
  : readonly unknown[];
type TupleOutput<K> = K extends infer Types extends Tuple
  ? { -readonly [Position in keyof Types]: KeyOutput<Types[Position]> }
  : unknown[];
type TypedValue<V> = V extends { readonly valueType: infer T } ? T : never;

type KeyForms<K extends AnyKeyType> = Forms<K>[K extends string ? K : 'tuple'];
type ValueForms<V extends AnyValueType> = Forms<V>[V extends { readonly valueType: unknown } ? 'typed' : V];

export type KeyInput<K extends AnyKeyType> = KeyForms<K>['input'];
export type KeyOutput<K extends AnyKeyType> = KeyForms<K>['output'];
/** The start of a string or of bytes, or the leading elements of a tuple. */
export type KeyPrefix<K extends AnyKeyType> = KeyForms<K>['prefix'];
/** A key, or the leading elements of a tuple. Those stand for all the keys that start with them. */
export type KeyBound<K extends AnyKeyType> = KeyInput<K> | (K extends string ? never : KeyPrefix<K>);
export type ValueInput<V extends AnyValueType> = ValueForms<V>['input'];
export type ValueOutput<V extends AnyValueType> = ValueForms<V>['output'];
export type Pair<K extends AnyKeyType, V extends AnyValueType> = [key: KeyOutput<K>, value: ValueOutput<V>];

/** Pairs as two columns of equal length. */
export interface Columns<K extends AnyKeyType, V extends AnyValueType> {
  keys: KeyForms<K>['column'];
  values: ValueForms<V>['column'];
}
