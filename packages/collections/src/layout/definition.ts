import {
  MAX_TUPLE_ELEMENTS,
  SCALAR_KEY_RULE,
  type IndexDefinitions,
  type KeyFields,
  type StandardSchema,
  type StoredDefinition,
} from '@aulid/core';
import { AulidError, BOOLEAN, checkOptions, checkValue, describe, type Rule } from '@aulid/pager';
import type { Field, PartSchema } from './host.ts';
import { BY, EXPIRY, RECORDS, type Layout } from './layout.ts';
import type { Order } from './order.ts';

/** A definition as it is given, without its types. */
export interface Definition {
  readonly of?: 'structured' | StandardSchema | undefined;
  readonly key: KeyFields;
  readonly indexes?: IndexDefinitions | undefined;
  readonly expires?: string | undefined;
  readonly create?: boolean | undefined;
}

const isObject = (value: unknown): value is object =>
  Object.prototype.toString.call(value) === '[object Object]';

const FIELDS: Rule = {
  accepts: (value) => {
    const types = isObject(value) ? Object.values(value) : [];
    return types.length > 0 && types.length <= MAX_TUPLE_ELEMENTS && types.every(SCALAR_KEY_RULE.accepts);
  },
  expected: `an object of 1 to ${MAX_TUPLE_ELEMENTS} fields, each with ${SCALAR_KEY_RULE.expected}`,
};

const DEFINITION_RULES: Readonly<Record<keyof Definition, Rule>> = {
  of: {
    accepts: (value) =>
      value === 'structured' ||
      typeof (value as StandardSchema | null)?.['~standard']?.validate === 'function',
    expected: 'structured() or a Standard Schema',
  },
  key: FIELDS,
  indexes: { accepts: isObject, expected: 'an object with a definition for each index' },
  expires: { accepts: (value) => typeof value === 'string', expected: 'the name of a field' },
  create: BOOLEAN,
};

/** Checks a definition, and returns the parts that hold its orders. The records come first. */
export function partsFor(definition: Definition): PartSchema[] {
  checkOptions('collection', definition, DEFINITION_RULES);
  const { key, indexes = {}, expires } = definition;
  checkValue('key', key, FIELDS);
  const parts: PartSchema[] = [{ suffix: RECORDS, fields: Object.entries(key) }];
  if (expires !== undefined) parts.push({ suffix: EXPIRY, fields: [[expires, 'date']], unique: false });
  for (const [name, index] of Object.entries(indexes)) {
    checkOptions(`The index ${describe(name)}`, index, { key: FIELDS, unique: BOOLEAN });
    checkValue(`The key of the index ${describe(name)}`, index.key, FIELDS);
    parts.push({ suffix: BY + name, fields: Object.entries(index.key), unique: index.unique ?? false });
  }
  return parts;
}

/** The wanted parts that `layout` lacks. Throws if it has one that is defined otherwise. */
export function missingParts(wanted: PartSchema[], layout: Layout | undefined): PartSchema[] {
  if (layout === undefined) return wanted;
  return wanted.filter(({ suffix, fields = [], unique = true }) => {
    const secondary = layout.secondaries.find((order) => order.suffix === suffix);
    const stored: Order | undefined = suffix === RECORDS ? layout.records : secondary;
    if (stored === undefined) return true;
    const [is, was] = [inWords(fields, unique), inWords(stored.fields.list, stored.isUnique)];
    if (is === was) return false;
    const what = secondary === undefined ? `the key of ${describe(layout.name)}` : layout.nameOf(secondary);
    const advice =
      secondary && ` To change it, first call ${suffix === EXPIRY ? 'dropExpiry' : 'dropIndex'}.`;
    throw new AulidError('INVALID_OPTION', `The file has ${what} as ${was}, not as ${is}.${advice ?? ''}`);
  });
}

export function describeCollection({ records, indexes, expires }: Layout): StoredDefinition {
  const keyOf = ({ fields }: Order): KeyFields => Object.fromEntries(fields.list);
  return {
    key: keyOf(records),
    indexes: Object.fromEntries(
      Array.from(indexes, ([name, order]) => [name, { key: keyOf(order), unique: order.isUnique }]),
    ),
    ...(expires !== undefined && { expires }),
  };
}

function inWords(fields: readonly Field[], isUnique: boolean): string {
  return `${isUnique ? 'unique ' : ''}${JSON.stringify(Object.fromEntries(fields))}`;
}
