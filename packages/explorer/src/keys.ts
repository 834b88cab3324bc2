// Keys as people type and read them. `parseKey(keyText(key), type)` gives the key back.
import type { AnyKeyType } from './api.ts';

const ISO_DATE =
  /^((?:[+-]\d\d)?\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d{1,3})?)?)(Z|[+-]\d\d:\d\d)?)?$/;

/** Control characters, and the marks that reorder the text around them. */
const UNSEEN = /[\p{Control}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** Writes the characters that cannot be seen as JSON's escapes. */
export function visibleText(text: string): string {
  const escape = (unseen: string): string => `\\u${unseen.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return text.replace(UNSEEN, (unseen) => ({ '\n': '\\n', '\t': '\\t' })[unseen] ?? escape(unseen));
}

export function typeText(type: AnyKeyType): string {
  return typeof type === 'string' ? type : `[${type.map(typeText).join(', ')}]`;
}

export function hexOf(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/** A string is put in quotes only if it could not be read or typed without them. */
export function keyText(key: unknown): string {
  if (typeof key === 'string')
    return /^$|^["\s]|\s$/.test(key) || visibleText(key) !== key ? quoted(key) : key;
  if (key instanceof Date) return key.toISOString();
  if (key instanceof Uint8Array) return hexOf(key);
  return Array.isArray(key) ? `[${key.map(elementText).join(', ')}]` : String(key);
}

function quoted(text: string): string {
  return visibleText(JSON.stringify(text));
}

function elementText(element: unknown): string {
  if (typeof element === 'string') return quoted(element);
  const isExact =
    typeof element === 'bigint' ? Number.isSafeInteger(Number(element)) : Number.isFinite(element);
  const isJson = isExact || typeof element === 'boolean' || Array.isArray(element);
  return isJson ? keyText(element) : quoted(keyText(element));
}

/** A tuple may lack its last elements, as a bound can. What is left to check, such as a range, the index checks. */
export function parseKey(text: string, type: AnyKeyType): unknown {
  if (type === 'string') return text.startsWith('"') ? unquoted(text) : text;
  const trimmed = text.trim();
  if (typeof type !== 'string') return parseTuple(elementsOf(trimmed), type);
  const [key, expected] = parseScalar(trimmed, type);
  if (key === undefined) throw new Error(`"${text}" is not ${expected}.`);
  return key;
}

function unquoted(text: string): string {
  try {
    return JSON.parse(text) as string;
  } catch {
    throw new Error(`${text} starts with a quote, so it must be a JSON string.`);
  }
}

function parseScalar(text: string, type: string): [key: unknown, expected?: string] {
  switch (type) {
    case 'uint64':
    case 'int64':
      return [/^[+-]?\d+$/.test(text) ? BigInt(text) : undefined, 'a whole number'];
    case 'float64':
      return [text === '' || Number.isNaN(Number(text)) ? undefined : Number(text), 'a number'];
    case 'boolean':
      return [text === 'true' || text === 'false' ? text === 'true' : undefined, 'true or false'];
    case 'date':
      return [parseDate(text), 'a date such as 2025-01-31 or 2025-01-31T12:00Z'];
    case 'bytes':
      return [parseHex(text), 'bytes in hexadecimal'];
    default:
      return [text];
  }
}

export function parseHex(text: string): Uint8Array | undefined {
  if (/[^\da-f]/i.test(text) || text.length % 2 !== 0) return undefined;
  return Uint8Array.from(text.match(/../g) ?? [], (pair) => parseInt(pair, 16));
}

/** A time without a zone is in UTC, as on the command line. */
function parseDate(text: string): Date | undefined {
  const [, day, time = '00:00', zone = 'Z'] = ISO_DATE.exec(text) ?? [];
  const date = new Date(`${day}T${time}${zone}`);
  // `Date` would roll 30 February over into March.
  const isReal = !Number.isNaN(date.getTime()) && new Date(`${day}T00:00Z`).toJSON()?.startsWith(day);
  return isReal ? date : undefined;
}

function elementsOf(text: string): unknown[] {
  if (!text.startsWith('[')) return text.split(',').map((element) => element.trim());
  try {
    return JSON.parse(text) as unknown[];
  } catch {
    throw new Error(`${text} is not a JSON array. Write a tuple as ["a", 1] or as a, 1.`);
  }
}

function parseTuple(elements: unknown[], types: readonly AnyKeyType[]): unknown[] {
  if (elements.length > types.length) throw new Error(`A key of ${typeText(types)} has too many elements.`);
  return elements.map((element, at) => {
    const type = types[at];
    if (Array.isArray(element) && typeof type !== 'string') return parseTuple(element, type);
    if (typeof element === 'object') throw new Error(`${JSON.stringify(element)} is no ${typeText(type)}.`);
    if (typeof element === 'number' && type !== 'float64' && Math.abs(element) > Number.MAX_SAFE_INTEGER)
      throw new Error('JSON would round an integer this large. Put it in quotes.');
    return type === 'string' ? String(element) : parseKey(String(element), type);
  });
}
