import { isUtf8 } from 'node:buffer';
import type { Json, AnyValueType, Structured } from 'aulid';
import { InputError, InvalidRecord, quote } from '../errors.ts';
import { MAX_JSON_DEPTH, MAX_VALUE_BYTES, MEBIBYTE } from '../limits.ts';
import { utf8Of } from '../utf8.ts';
import { findRoundedNumber, membersOf } from './json-text.ts';
import { needsFloat, survivesAsFloat } from './numbers.ts';
import { fromTagged, parseExactly } from './tagged-json.ts';

export const VALUE_TYPES = ['uint64', 'int64', 'float64', 'bytes', 'string', 'json', 'structured'] as const;

const FLOAT = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

export type Value = Json | Structured;

/** A value that is known to fit its type: a number for the 64-bit types, and text or bytes for the others. */
export type Payload = bigint | number | string | Buffer;

/** Text counts as an integer only if it would be printed back unchanged, which 007 would not. */
export function inferValueType(sample: string[]): AnyValueType {
  const isInteger = (text: string): boolean => /^(?:0|[1-9]\d{0,19})$/.test(text) && BigInt(text) < 2n ** 64n;
  return sample.every(isInteger) ? 'uint64' : 'string';
}

export function checkValueSize(bytes: number): void {
  if (bytes > MAX_VALUE_BYTES) {
    throw new InputError(`The value is larger than the limit of ${MAX_VALUE_BYTES / MEBIBYTE} MiB.`);
  }
}

/** Checks that `text` can be stored as `type` without loss. JSON is respelt as the library would write it. */
export function toPayload(text: string, type: AnyValueType): Payload {
  if (type === 'uint64' || type === 'int64') return parseIntegerValue(text, type);
  if (type === 'float64') return parseFloatValue(text);
  checkWellFormed(text, 'value');
  if (type !== 'json') return text;
  checkJson(text);
  return JSON.stringify(JSON.parse(text));
}

function parseIntegerValue(text: string, type: 'uint64' | 'int64'): bigint {
  const digits = /^(0|-?[1-9]\d{0,19})(?:\.0+)?$/.exec(text)?.[1];
  const value = BigInt(digits ?? 2n ** 64n);
  if (value === (type === 'uint64' ? BigInt.asUintN(64, value) : BigInt.asIntN(64, value))) return value;
  const range = type === 'uint64' ? '0 to 2^64-1' : '-2^63 to 2^63-1';
  throw new (FLOAT.test(text) ? InputError : InvalidRecord)(
    `The value ${quote(text)} is not a plain integer from ${range}. It needs an index with --values string.`,
  );
}

/** A long fraction gives the nearest float64. An integer may be an id, so it is never rounded. */
function parseFloatValue(text: string): number {
  if (/^[+-]?inf(?:inity)?$/i.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
  const value = Number(text);
  if (text === 'NaN') return value;
  if (!FLOAT.test(text))
    throw new InvalidRecord(
      `The value ${quote(text)} is not a number such as -1234.5. It needs an index with --values string.`,
    );
  if (survivesAsFloat(text) || (value !== 0 && Number.isFinite(value) && needsFloat(text))) return value;
  throw new InputError(`The value ${quote(text)} does not fit a float64, which would turn it into ${value}.`);
}

export function checkWellFormed(text: string, role: 'key' | 'value'): string {
  if (!/\p{Surrogate}/u.test(text)) return text;
  throw new InputError(
    `The ${role} ${quote(text)} holds half of a surrogate pair, which UTF-8 cannot store.`,
  );
}

export function parseHex(text: string, role: 'key' | 'value'): Buffer {
  if (text.length % 2 === 0 && !/[^\da-f]/i.test(text)) return Buffer.from(text, 'hex');
  throw new InvalidRecord(`The ${role} ${quote(text)} is not pairs of hexadecimal digits.`);
}

function checkJson(text: string): void {
  membersOf(text.trim(), MAX_JSON_DEPTH);
  const number = findRoundedNumber(text);
  if (number === undefined) return;
  throw new InputError(
    `A json value cannot hold the number ${quote(number)} exactly. ` +
      'Write it as a string, or use an index with --values string.',
  );
}

/** Reads a value from an argument or from the content of a file. */
export function parseValue(content: string | Buffer, type: AnyValueType): Value {
  if (type === 'bytes') return typeof content === 'string' ? utf8Of(content) : content;
  if (typeof content !== 'string' && !isUtf8(content)) {
    throw new InputError('The value is not UTF-8 text. It needs an index with --values bytes.');
  }
  const text = content.toString();
  if (type === 'structured') return fromTagged(parseExactly(text.trim()));
  const payload = toPayload(type === 'string' ? text : text.trim(), type);
  return type === 'json' ? (JSON.parse(String(payload)) as Json) : payload;
}
