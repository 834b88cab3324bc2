import type { AnyRecord, StandardSchema } from '@aulid/core';
import { AulidError, describe } from '@aulid/pager';
import { builtInClassOf } from '@aulid/structured';

const LISTED_ISSUES = 5;

interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[];
}

/** The record to store for `input`. It is a copy, so its value and its keys see the same result of any getter. */
export function validated(input: unknown, schema: StandardSchema | undefined): AnyRecord {
  return copyOf(schema === undefined ? input : outputOf(schema, input));
}

export function* validatedEach(
  inputs: Iterable<unknown>,
  schema: StandardSchema | undefined,
): Generator<AnyRecord, void> {
  for (const input of inputs) yield validated(input, schema);
}

export function copyOf(record: unknown): AnyRecord {
  if (typeof record === 'object' && record !== null && builtInClassOf(record) === 'Object')
    return { ...record };
  // Such an object, as `querystring.parse` gives, is described just like a plain one.
  const isBare = typeof record === 'object' && record !== null && Object.getPrototypeOf(record) === null;
  const advice = isBare ? ' It has no prototype: pass a copy, as in { ...record }.' : '';
  throw new AulidError('INVALID_VALUE', `A record must be a plain object, not ${describe(record)}.${advice}`);
}

function outputOf(schema: StandardSchema, input: unknown): unknown {
  const result = schema['~standard'].validate(input) as
    { value?: unknown; issues?: readonly Issue[] } | PromiseLike<unknown>;
  if ('then' in result) {
    result.then(undefined, () => {});
    throw new AulidError('MISUSE', 'The schema of a collection must validate synchronously.');
  }
  const { value, issues } = result;
  if (issues === undefined) return value;
  const listed = issues.slice(0, LISTED_ISSUES).map(inWords).join('; ');
  const more = issues.length > LISTED_ISSUES ? `; and ${issues.length - LISTED_ISSUES} more` : '';
  throw new AulidError('INVALID_VALUE', `The schema refuses the record: ${listed}${more}.`, {
    cause: issues,
  });
}

function inWords({ message, path = [] }: Issue): string {
  const names = Array.from(path, (step) => String(typeof step === 'object' ? step.key : step));
  return names.length === 0 ? message : `${message} (at ${describe(names.join('.'))})`;
}
