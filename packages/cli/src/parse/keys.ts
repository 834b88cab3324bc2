import type { AnyKeyType, KeyOutput } from 'aulid';
import { InputError, InvalidRecord, quote } from '../errors.ts';
import { MAX_KEY_CHARACTERS } from '../limits.ts';
import { parseAddress, parseIp } from './addresses.ts';
import { type DateStyle, parseDate } from './dates.ts';
import { membersOf, textOf } from './json-text.ts';
import { asUuid } from './kinds.ts';
import { type DecimalMark, parseFloat64, parseInteger } from './numbers.ts';
import { checkWellFormed, parseHex } from './values.ts';

export type Key = KeyOutput<AnyKeyType>;

/** A key as it was written. A tuple may come as one text, or as a text for each element. */
export type KeyText = string | string[];

/** How keys are written: as one of the index's types, or as `ipv4` addresses, which it stores as integers. */
export const SCALAR_NOTATIONS = [
  'uint64',
  'int64',
  'float64',
  'date',
  'ipv4',
  'string',
  'bytes',
  'uuid',
  'ip',
  'boolean',
] as const;
export type ScalarNotation = (typeof SCALAR_NOTATIONS)[number];
export type KeyNotation = ScalarNotation | readonly KeyNotation[];

export interface ScalarStyle extends DateStyle {
  notation: ScalarNotation;
  /** Whether the notation came from the user or the index, and not from a look at the keys. */
  declared: boolean;
  decimal: DecimalMark | undefined;
}

/** All that is needed to read a key. A tuple has a style for each element. */
export type KeyStyle = ScalarStyle | KeyStyle[];

export function notationOf(style: KeyStyle): KeyNotation {
  return Array.isArray(style) ? style.map(notationOf) : style.notation;
}

export function storedType(notation: KeyNotation): AnyKeyType {
  if (typeof notation !== 'string') return notation.map(storedType);
  return notation === 'ipv4' ? 'uint64' : notation;
}

/** A type as --keys takes it. */
export function typeText(notation: KeyNotation): string {
  if (typeof notation === 'string') return notation;
  const isPlain = notation.length > 1 && notation.every((element) => typeof element === 'string');
  return isPlain ? notation.join() : JSON.stringify(notation);
}

/** Whether any text can start such a key, so that its look tells nothing about a row. */
export function startsWithText(notation: KeyNotation | undefined): boolean {
  return typeof notation === 'object'
    ? startsWithText(notation[0])
    : notation === 'string' || notation === 'bytes';
}

/** Reads a key, or throws an `InputError` that says why the text is none. */
export function parseKey(text: KeyText, style: KeyStyle): Key {
  if (!Array.isArray(style)) return parseScalar(text as string, style);
  const elements = elementsOf(text);
  if (elements.length === style.length) return elements.map((element, at) => parseKey(element, style[at]));
  throw new InvalidRecord(
    `A key has the elements ${typeText(notationOf(style))}, and ${quote(String(text))} has ${elements.length}. ` +
      'Write a JSON array if an element holds a comma.',
  );
}

/** A tuple is written as a JSON array, or as its elements with commas between them. */
export function elementsOf(text: KeyText): string[] {
  if (typeof text !== 'string') return text;
  if (!text.startsWith('[')) return text.split(',');
  return membersOf(text.trim()).map(({ source }) => {
    if (source !== 'null' && !source.startsWith('{')) return textOf(source);
    throw new InvalidRecord(`The key ${quote(text)} has an element that is null or an object.`);
  });
}

function parseScalar(written: string, style: ScalarStyle): Key {
  const { notation } = style;
  if (notation === 'string') return checkWellFormed(written, 'key');
  const text = written.trim();
  if (notation === 'bytes') return parseHex(text, 'key');
  if (text === '') throw new InvalidRecord('The key is empty.');
  if (text.length > MAX_KEY_CHARACTERS) {
    throw new InvalidRecord(
      `${quote(text)} is longer than the ${MAX_KEY_CHARACTERS} characters of a ${notation} key.`,
    );
  }
  switch (notation) {
    case 'date':
      return parseDate(text, style);
    case 'ipv4':
      return parseAddress(text);
    case 'ip':
      return parseIp(text);
    case 'boolean':
      return parseBoolean(text);
    case 'uuid':
      return parseUuid(text);
    case 'float64':
      return parseFloat64(text, style.decimal, style.declared);
    default:
      return inRange(parseInteger(text, style.decimal), notation);
  }
}

function parseBoolean(text: string): boolean {
  if (/^(?:true|false)$/i.test(text)) return text.toLowerCase() === 'true';
  throw new InvalidRecord(`${quote(text)} is neither true nor false.`);
}

function parseUuid(text: string): string {
  const uuid = asUuid(text);
  if (uuid !== undefined) return uuid;
  throw new InvalidRecord(`${quote(text)} is not a UUID.`);
}

function inRange(key: bigint, type: 'uint64' | 'int64'): bigint {
  if (key === (type === 'uint64' ? BigInt.asUintN(64, key) : BigInt.asIntN(64, key))) return key;
  const range = type === 'uint64' ? '0 to 2^64-1' : '-2^63 to 2^63-1';
  const fix = type === 'uint64' && key < 0n ? ' Negative keys need an index with --keys int64.' : '';
  throw new InputError(`${key} is outside the range of ${type} keys, ${range}.${fix}`);
}
