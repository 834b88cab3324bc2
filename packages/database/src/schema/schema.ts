import { isDeepEqual } from '@aulid/platform';
import { resolveTuning } from '@aulid/aulid';
import {
  isNumberKey,
  type Format,
  type IndexOptions,
  type JsonOf,
  type AnyKeyType,
  type AnyValueType,
} from '@aulid/core';
import { AulidError, BOOLEAN, checkOptions, hasCode, oneOf, type Rule } from '@aulid/pager';

/** The options that are stored with an index, as JSON. */
export type Schema = Omit<Format<AnyKeyType, AnyValueType>, 'pageSize' | 'fileVersion'>;

const MAX_TUPLE_ELEMENTS = 32;
const SCALAR_KEY = oneOf('uint64', 'int64', 'float64', 'date', 'string', 'bytes', 'uuid', 'ip');

export const SCHEMA_RULES: Readonly<Record<keyof Schema, Rule>> = {
  structure: oneOf('aulid', 'btree'),
  tuning: {
    accepts: (value) =>
      value === 'default' || value === 'paper' || (typeof value === 'object' && value !== null),
    expected: "'default', 'paper' or an object of switches",
  },
  keys: {
    accepts: isKeyType,
    expected: `${SCALAR_KEY.expected}, or an array of 1 to ${MAX_TUPLE_ELEMENTS} key types for a tuple`,
  },
  values: oneOf('uint64', 'int64', 'float64', 'bytes', 'string', 'json'),
  duplicates: BOOLEAN,
};

/**
 * The value type `'json'`, with the type of the values for TypeScript: `{ values: json<Order>() }`. Nothing checks
 * stored values against `T`, and they come back as `JSON.parse` gives them, so `T` should hold no `Date`.
 */
export function json<T>(): JsonOf<T> {
  return 'json' as JsonOf<T>;
}

/** The schema of a new index. */
export function schemaOf(options: IndexOptions): Schema {
  const { structure = 'aulid', values = 'uint64', duplicates = false } = options;
  const keys = frozenCopy(options.keys ?? 'uint64');
  const tuning = resolveTuning(options.tuning ?? 'default');
  if (structure === 'aulid' && isNumberKey(keys)) {
    return { structure, tuning: Object.freeze(tuning), keys, values, duplicates };
  }
  if (isDeepEqual(tuning, resolveTuning('default'))) return { structure, keys, values, duplicates };
  const reason = structure === 'btree' ? 'A B+-tree has none.' : 'Other keys have no learned model to tune.';
  throw new AulidError('INVALID_OPTION', `A tuning is for structure: 'aulid' with 64-bit keys. ${reason}`);
}

/** Whether file version 1 has the types of this schema. */
export function suitsVersion1({ keys, values }: Schema): boolean {
  return isNumberKey(keys) && values !== 'int64' && values !== 'float64';
}

/** Returns `undefined` for text that is no schema of this release. */
export function parseSchema(text: string): Schema | undefined {
  try {
    const stored = JSON.parse(text) as IndexOptions;
    checkOptions('A schema', stored, SCHEMA_RULES);
    const schema = schemaOf(stored);
    return isDeepEqual(schema, stored) ? schema : undefined;
  } catch (error) {
    if (error instanceof SyntaxError || hasCode(error, 'INVALID_OPTION')) return undefined;
    throw error;
  }
}

/** Throws if an option that was given differs from the stored one. `owner` names the index. */
export function assertAgrees(options: IndexOptions, stored: Schema, owner: string): void {
  const names = Object.keys(SCHEMA_RULES) as (keyof Schema)[];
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
    if (!Array.isArray(each)) return SCALAR_KEY.accepts(each);
    elements += each.length;
    return each.length > 0 && elements <= MAX_TUPLE_ELEMENTS && Array.from(each).every(isValid);
  };
  return isValid(type);
}

function frozenCopy(type: AnyKeyType): AnyKeyType {
  return typeof type === 'string' ? type : Object.freeze(Array.from(type, frozenCopy));
}
