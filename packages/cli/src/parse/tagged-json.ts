/**
 * Structured values as text. This is JSON in which an object with one member whose name starts with `$` stands for what
 * JSON lacks, as in `{"$date":"2025-01-31T09:30:00.000Z"}`. A real object of that shape gets one more `$`.
 */
import type { Json, Structured } from 'aulid';
import { InputError, messageOf, quote } from '../errors.ts';
import { MAX_JSON_DEPTH } from '../limits.ts';
import { findRoundedNumber, outerPunctuation } from './json-text.ts';

/** A level of a `Map` takes three of JSON, and a tag and a line of a dump one each. */
const MAX_TEXT_DEPTH = 3 * MAX_JSON_DEPTH + 2;

const TIMESTAMP = /^([+-]?[\d-]+)[T ]([\d:]{8})(\.\d{1,3})?(Z|[+-]\d\d:?\d\d)$/;

const TYPED_ARRAYS = [
  Uint8Array,
  Uint8ClampedArray,
  Uint16Array,
  Uint32Array,
  BigUint64Array,
  Int8Array,
  Int16Array,
  Int32Array,
  BigInt64Array,
  Float32Array,
  Float64Array,
];

export function toTagged(value: unknown): Json {
  if (value === undefined) return { $undefined: true };
  if (typeof value === 'bigint') return { $bigint: String(value) };
  if (typeof value === 'number' && !isJsonNumber(value)) return { $number: numberText(value) };
  if (typeof value !== 'object' || value === null) return value as Json;
  if (Array.isArray(value)) return value.map(toTagged);
  if (value instanceof Date) return { $date: value.toISOString() };
  if (value instanceof Set) return { $set: Array.from(value, toTagged) };
  if (value instanceof Map) return { $map: Array.from(value, toTagged) };
  if (ArrayBuffer.isView(value))
    return { [Buffer.isBuffer(value) ? '$bytes' : `$${value.constructor.name}`]: toBase64(value) };
  const members = Object.entries(value);
  const escape = isTag(members) ? '$' : '';
  return Object.fromEntries(members.map(([name, member]) => [escape + name, toTagged(member)]));
}

export function fromTagged(json: Json): Structured {
  if (typeof json !== 'object' || json === null) return json;
  if (Array.isArray(json)) return json.map(fromTagged);
  const members = Object.entries(json);
  if (!isTag(members)) return Object.fromEntries(members.map(([name, member]) => [name, fromTagged(member)]));
  const [[name, content]] = members;
  if (name.startsWith('$$')) return { [name.slice(1)]: fromTagged(content) };
  if (name === '$undefined' && content === true) return undefined;
  const value = Array.isArray(content) ? containerOf(name, content) : scalarOf(name, content);
  if (value !== undefined) return value;
  throw new InputError(
    `${quote(JSON.stringify(json))} is no tagged value, such as {"$date":"2025-01-31T09:30:00.000Z"} or {"$bigint":"7"}. ` +
      'For an object with that one member, double the $.',
  );
}

/** Like `JSON.parse`, but refuses a number that it would round. */
export function parseExactly(text: string): Json {
  if (text.length > MAX_TEXT_DEPTH) outerPunctuation(text, MAX_TEXT_DEPTH);
  let json;
  try {
    json = JSON.parse(text) as Json;
  } catch (error) {
    throw new InputError(`${quote(text)} is not valid JSON: ${messageOf(error)}.`);
  }
  const rounded = findRoundedNumber(text);
  if (rounded === undefined) return json;
  throw new InputError(
    `The number ${quote(rounded)} would be rounded. A bigint is written as {"$bigint":"7"}.`,
  );
}

/** Whether JSON can hold it as a number. */
export function isJsonNumber(value: unknown): value is number {
  return Number.isFinite(value) && !Object.is(value, -0);
}

export function numberText(value: number): string {
  return Object.is(value, -0) ? '-0' : String(value);
}

export function toBase64({ buffer, byteOffset, byteLength }: ArrayBufferView): string {
  return Buffer.from(buffer, byteOffset, byteLength).toString('base64');
}

/** The value of the tag `name`, or `undefined` unless `content` is one as `toTagged` writes it. */
export function scalarOf(name: string, content: Json): Structured {
  if (typeof content !== 'string') return undefined;
  if (name === '$bigint') return /^-?\d+$/.test(content) ? BigInt(content) : undefined;
  if (name === '$number') return numberText(Number(content)) === content ? Number(content) : undefined;
  if (name === '$date') return dateOf(content);
  const bytes = Buffer.from(content, 'base64');
  if (bytes.toString('base64') !== content) return undefined;
  if (name === '$bytes') return bytes;
  const Type = TYPED_ARRAYS.find((each) => name === `$${each.name}`);
  return Type && bytes.length % Type.BYTES_PER_ELEMENT === 0
    ? new Type(new Uint8Array(bytes).buffer)
    : undefined;
}

/** `Date` alone would take February 30, and a time without a zone as local. */
function dateOf(text: string): Date | undefined {
  const [, day, time, fraction = '.', zone] = TIMESTAMP.exec(text) ?? [];
  const local = `${day}T${time}${fraction.padEnd(4, '0')}`;
  const date = new Date(local + zone);
  return new Date(`${local}Z`).toJSON() === `${local}Z` && !Number.isNaN(date.getTime()) ? date : undefined;
}

function containerOf(name: string, members: Json[]): Structured {
  if (name === '$set') return new Set(members.map(fromTagged));
  const isMap = name === '$map' && members.every((entry) => Array.isArray(entry) && entry.length === 2);
  return isMap ? new Map(members.map(fromTagged) as [Structured, Structured][]) : undefined;
}

function isTag(members: [string, unknown][]): boolean {
  return members.length === 1 && members[0][0].startsWith('$');
}
