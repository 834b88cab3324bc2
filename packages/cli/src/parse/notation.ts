/** Decides how keys are written, from a sample of them. */
import { InputError, InvalidRecord, quote } from '../errors.ts';
import { isDottedQuad } from './addresses.ts';
import { commonest } from './commonest.ts';
import { findDateOrder } from './dates.ts';
import {
  type Key,
  type KeyNotation,
  type KeyStyle,
  type KeyText,
  type ScalarNotation,
  type ScalarStyle,
  elementsOf,
  parseKey,
  startsWithText,
} from './keys.ts';
import { isTyped, kindOf, looksLikeKey } from './kinds.ts';
import { type DecimalMark, needsFloat, readings } from './numbers.ts';

const MONTH_DOT_YEAR = /^(?:0[1-9]|1[0-2])\.(?:19|20)\d\d$/;

/** The style of keys that are `declared` by the user or the index, or else the narrowest one for the sample. */
export function findKeyStyle(
  declared: KeyNotation | undefined,
  sample: KeyText[],
  hints: Omit<ScalarStyle, 'notation' | 'declared'>,
): KeyStyle {
  if (typeof declared === 'object') {
    const tuples = sample.flatMap((text) => unlessInvalid(() => [elementsOf(text)]) ?? []);
    return declared.map((type, at) =>
      findKeyStyle(
        type,
        tuples.map((tuple) => tuple[at] ?? ''),
        hints,
      ),
    );
  }
  const keys = sample.map((key) => String(key).trim());
  const isOpen = declared === undefined || declared.endsWith('64');
  const notation = isOpen ? findNotation(declared, keys.filter(looksLikeKey), hints.decimal) : declared;
  const dateFormat = notation === 'date' ? (hints.dateFormat ?? findDateOrder(keys)) : undefined;
  return { ...hints, notation, declared: declared !== undefined, dateFormat };
}

/** Keys that do not fit the notation fail later, in `parseKey`, where their line is known. */
function findNotation(
  declared: ScalarNotation | undefined,
  keys: string[],
  decimal: DecimalMark | undefined,
): ScalarNotation {
  const kinds = keys.map((key) => kindOf(key)).filter(isTyped);
  // Beside dates, 20250131 is one too.
  const hasCompactDates = kinds[0] === 'date' && keys.some((key) => /^\d{8}$/.test(key));
  const kind = hasCompactDates ? 'date' : commonest(kinds).item;
  if (kind === 'address' && !areGroupedNumbers(keys, decimal, declared)) {
    if (declared === 'float64')
      throw new InputError(`${quote(keys[0])} is an address, and not a float64 key.`);
    return 'ipv4';
  }
  if (declared !== undefined) return declared;
  // The second is a date in a spelling that is not known, which the message for dates explains best.
  if (kind === 'date' || (kind !== 'number' && /^\d{4}-\d\d\b|\d:\d\d/.test(keys[0] ?? ''))) return 'date';
  const numbers = keys.flatMap((key) => readings(key, decimal));
  if (kind === 'number' && keys.filter((key) => MONTH_DOT_YEAR.test(key)).length === kinds.length) {
    throw new InputError(
      `${quote(keys[0])} may be a month or a number. Pass --date-format MM.yyyy, or --keys float64.`,
    );
  }
  if (numbers.some(needsFloat)) return 'float64';
  return numbers.some((number) => Number(number) < 0) ? 'int64' : 'uint64';
}

/** Beside decimal commas, 1.234.567.890 is a number. Keys that are mostly valid addresses never are. */
function areGroupedNumbers(
  keys: string[],
  decimal: DecimalMark | undefined,
  declared: string | undefined,
): boolean {
  if (decimal !== 'comma' || keys.some((key) => readings(key, decimal).length === 0)) return false;
  if (2 * keys.filter(isDottedQuad).length < keys.length) return true;
  // Some programs pad addresses with zeros, so 2.000.000.000 can be either.
  const padded = keys.find((key) => /\.0\d/.test(key));
  if (padded === undefined) return false;
  if (declared !== undefined && keys.some((key) => !/^\d{3}\./.test(key))) return true;
  throw new InputError(
    `${quote(padded)} may be an address or a number. Pass --keys ipv4 for addresses, or ` +
      `${declared === undefined ? '--keys uint64 for numbers' : 'remove the points from numbers'}.`,
  );
}

function unlessInvalid<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof InvalidRecord) return undefined;
    throw error;
  }
}

/** The style of a key that was typed on the command line, for an index of `type` or for a new one. */
export function argumentStyle(argument: string, type: KeyNotation | undefined): KeyStyle {
  return findKeyStyle(type, [argument], { decimal: 'point' });
}

export function parseKeyArgument(argument: string, type: KeyNotation): Key {
  return parseKey(argument, argumentStyle(argument, type));
}

/** Reads the start of a string or of bytes, or the leading elements of a tuple. */
export function parsePrefix(argument: string, type: KeyNotation): Key {
  if (typeof type === 'object') return parseKeyArgument(argument, type.slice(0, elementsOf(argument).length));
  if (startsWithText(type)) return parseKeyArgument(argument, type);
  throw new InputError(
    `Only strings, bytes and tuples have prefixes, and the keys are ${type}. Use --from and --to.`,
  );
}

/** What to add to the refusal of a key that would do as another type. Keys are never made text unasked. */
export function otherTypeAdvice(text: string): string[] {
  const kind = kindOf(text);
  if (kind === 'uuid') return ['UUIDs need an index with --keys uuid, and other text --keys string.'];
  return kind === 'text' || kind === 'link'
    ? ['If the keys are meant as text, they need an index with --keys string.']
    : [];
}
