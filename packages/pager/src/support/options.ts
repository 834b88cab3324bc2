import { describe } from '@aulid/platform';
import { AulidError } from './errors.ts';

/** What an option must be: a test, and the same in words that complete "must be ...". */
export interface Rule {
  readonly accepts: (value: unknown) => boolean;
  readonly expected: string;
}

export const BOOLEAN: Rule = { accepts: (value) => typeof value === 'boolean', expected: 'true or false' };

export const FUNCTION: Rule = { accepts: (value) => typeof value === 'function', expected: 'a function' };

export function oneOf(...choices: readonly (string | number)[]): Rule {
  return {
    accepts: (value) => choices.includes(value as string),
    expected: `one of ${choices.map(describe).join(', ')}`,
  };
}

export function integerFrom(least: number): Rule {
  return {
    accepts: (value) => Number.isSafeInteger(value) && (value as number) >= least,
    expected: `an integer of at least ${least}`,
  };
}

export function withMethods(expected: string, ...names: string[]): Rule {
  const accepts = (value: unknown): boolean =>
    names.every((name) => typeof (value as Record<string, unknown> | undefined)?.[name] === 'function');
  return { accepts, expected };
}

export const BACKEND = withMethods('a backend', 'open', 'remove', 'lock');

export function checkValue(name: string, value: unknown, rule: Rule): void {
  if (rule.accepts(value)) return;
  throw new AulidError('INVALID_OPTION', `${name} must be ${rule.expected}, not ${describe(value)}.`);
}

/** Refuses an option that is unknown or breaks its rule. One that is `undefined` counts as left out. */
export function checkOptions(owner: string, options: unknown, rules: Readonly<Record<string, Rule>>): void {
  // A Date or a Map shows no properties, and must not pass for "no bounds".
  if (Object.prototype.toString.call(options) !== '[object Object]') {
    throw new AulidError('INVALID_OPTION', `${owner} takes an object of options, not ${describe(options)}.`);
  }
  const given = options as Record<string, unknown>;
  for (const name in given) {
    if (!Object.hasOwn(rules, name)) {
      const known = Object.keys(rules).join(', ');
      throw new AulidError('INVALID_OPTION', `${owner} has no option ${describe(name)}. It has: ${known}.`);
    }
    const value = given[name];
    if (value !== undefined) checkValue(name, value, rules[name]);
  }
  if (Object.getPrototypeOf(given) === Object.prototype) return;
  // The getters of a class are options too, though the loop above does not see them.
  for (const name in rules) if (given[name] !== undefined) checkValue(name, given[name], rules[name]);
}
