import { isDeepEqual } from '@aulid/platform';
import { resolveTuning } from '@aulid/aulid';
import { isPartSchema, type PartSchema } from '@aulid/collections';
import {
  isNumberKey,
  MAX_TUPLE_ELEMENTS,
  SCALAR_KEY_RULE,
  type StructuredOf,
  type Structured,
  type BackupOptions,
  type Format,
  type IndexOptions,
  type JsonOf,
  type AnyKeyType,
  type AnyValueType,
} from '@aulid/core';
import { AulidError, BOOLEAN, checkOptions, hasCode, oneOf, type Rule } from '@aulid/pager';

/** The options that are stored with an index, as JSON. */
export interface Schema extends Omit<Format<AnyKeyType, AnyValueType>, 'pageSize' | 'fileVersion'> {
  /** Present if the index belongs to a collection. */
  readonly part?: PartSchema;
}

export const NAMED_TUNING = oneOf('default', 'paper', 'one-read');

export const SCHEMA_RULES: Readonly<Record<keyof IndexOptions, Rule>> = {
  structure: oneOf('aulid', 'btree'),
  tuning: {
    accepts: (value) => NAMED_TUNING.accepts(value) || (typeof value === 'object' && value !== null),
    expected: "'default', 'paper', 'one-read' or an object of switches",
  },
  keys: {
    accepts: isKeyType,
    expected: `${SCALAR_KEY_RULE.expected}, or an array of 1 to ${MAX_TUPLE_ELEMENTS} key types for a tuple`,
  },
  values: oneOf('uint64', 'int64', 'float64', 'bytes', 'string', 'json', 'structured'),
  duplicates: BOOLEAN,
};

const STORED_RULES: Readonly<Record<keyof Schema, Rule>> = {
  ...SCHEMA_RULES,
  part: { accepts: isPartSchema, expected: 'a part of a collection' },
  names: {
    accepts: (names) => Array.isArray(names) && names.every((name) => typeof name === 'string'),
    expected: 'an array of names',
  },
};

/**
 * The value type `'json'`, with the type of the values for TypeScript: `{ values: json<Order>() }`. Nothing checks
 * stored values against `T`, and they come back as `JSON.parse` gives them, so `T` should hold no `Date`.
 */
export function json<T>(): JsonOf<T> {
  return 'json' as JsonOf<T>;
}

/**
 * The value type `'structured'`, with the type of the values for TypeScript: `{ values: structured<Order>() }`. Dates,
 * bigints, maps, sets and typed arrays come back as they went in. Nothing checks stored values against `T`.
 */
export function structured<T = Structured>(): StructuredOf<T> {
  return 'structured' as StructuredOf<T>;
}

/** The schema of a new index. */
export function schemaOf(options: IndexOptions): Schema {
  const { structure = 'aulid', values = 'uint64', duplicates = false } = options;
  const keys = frozenCopy(options.keys ?? 'uint64');
  const tuning = resolveTuning(options.tuning ?? 'default');
  if (structure === 'aulid' && (isNumberKey(keys) || isDeepEqual(tuning, resolveTuning('one-read')))) {
    return { structure, tuning: Object.freeze(tuning), keys, values, duplicates };
  }
  if (isDeepEqual(tuning, resolveTuning('default'))) return { structure, keys, values, duplicates };
  const reason = structure === 'btree' ? 'A B+-tree has none.' : "Other keys take only 'one-read'.";
  throw new AulidError('INVALID_OPTION', `A tuning is for structure: 'aulid' with 64-bit keys. ${reason}`);
}

/** The same schema with another tuning. A B+-tree has none, and keys of any length lack the paper's. */
export function withTuning(schema: Schema, tuning: BackupOptions['tuning']): Schema {
  if (tuning === undefined || schema.structure === 'btree') return schema;
  const isTunable = isNumberKey(schema.keys) || tuning === 'one-read';
  const tuned = schemaOf({ ...schema, tuning: isTunable ? tuning : 'default' });
  return { ...tuned, ...collectionMembersOf(schema) };
}

function collectionMembersOf({ part, names }: Schema): Partial<Schema> {
  return { ...(part && { part }), ...(names && { names }) };
}

/** Whether file version 1 has the types and the tuning of this schema. */
export function suitsVersion1({ keys, values, tuning }: Schema): boolean {
  return isNumberKey(keys) && ['uint64', 'bytes', 'string', 'json'].includes(values) && !tuning?.oneRead;
}

/** The catalog keeps one byte for each character. */
export function schemaText(schema: Schema): string {
  const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(schema).replace(/[^ -~]/g, escaped);
}

/** Returns `undefined` for text that is no schema of this release. */
export function parseSchema(text: string): Schema | undefined {
  try {
    const stored = JSON.parse(text) as Schema;
    checkOptions('A schema', stored, STORED_RULES);
    const schema = { ...schemaOf(stored), ...collectionMembersOf(stored) };
    if (schema.names !== undefined && schema.values !== 'structured') return undefined;
    return isDeepEqual(schema, stored) ? schema : undefined;
  } catch (error) {
    if (error instanceof SyntaxError || hasCode(error, 'INVALID_OPTION')) return undefined;
    throw error;
  }
}

/** Throws if an option that was given differs from the stored one. `owner` names the index. */
export function assertAgrees(options: IndexOptions, stored: Schema, owner: string): void {
  const names = Object.keys(SCHEMA_RULES) as (keyof IndexOptions)[];
  const given = Object.fromEntries(
    names.filter((name) => options[name] !== undefined).map((name) => [name, options[name]]),
  );
  const wanted = schemaOf({ ...stored, tuning: undefined, ...given });
  for (const option of names) {
    if (!(option in given) || isDeepEqual(wanted[option], stored[option])) continue;
    const [is, was] = [options[option], stored[option]].map((value) => JSON.stringify(value));
    throw new AulidError('INVALID_OPTION', `${option} is ${is}, but ${owner} was created with ${was}.`);
  }
}

/** The limit counts the elements of nested tuples too, and so also ends an array that contains itself. */
function isKeyType(type: unknown): boolean {
  let elements = 0;
  const isValid = (each: unknown): boolean => {
    if (!Array.isArray(each)) return SCALAR_KEY_RULE.accepts(each);
    elements += each.length;
    return each.length > 0 && elements <= MAX_TUPLE_ELEMENTS && Array.from(each).every(isValid);
  };
  return isValid(type);
}

function frozenCopy(type: AnyKeyType): AnyKeyType {
  return typeof type === 'string' ? type : Object.freeze(Array.from(type, frozenCopy));
}
