import type { Json, AnyValueType } from 'aulid';
import { stringify } from 'csv-stringify/sync';
import { formatAddress } from '../parse/addresses.ts';
import type { Key } from '../parse/keys.ts';
import { isJsonNumber, numberText, toTagged } from '../parse/tagged-json.ts';
import type { Value } from '../parse/values.ts';
import { escapeFormula, escapeLine } from './escape.ts';
import type { Terminal } from './terminal.ts';

export const OUTPUT_FORMATS = ['text', 'csv', 'jsonl'] as const;
export type OutputFormat = (typeof OUTPUT_FORMATS)[number];

const BATCH_CHARACTERS = 2 ** 16;

export interface PairStyle {
  values: AnyValueType;
  ipv4?: boolean | undefined;
  escapeFormulas?: boolean | undefined;
}

/** A key, written so that it can be given back as an argument. A tuple is a JSON array. */
export function keyText(key: Key, ipv4 = false): string {
  if (typeof key !== 'object') return ipv4 && typeof key === 'bigint' ? formatAddress(key) : String(key);
  if (key instanceof Date) return key.toISOString();
  return key instanceof Uint8Array ? hex(key) : JSON.stringify(keyJson(key, ipv4));
}

export function keyJson(key: Key, ipv4 = false): Json {
  if (Array.isArray(key)) return key.map((element) => keyJson(element as Key, ipv4));
  return isJsonNumber(key) || typeof key === 'boolean' ? key : keyText(key, ipv4);
}

export function valueText(value: Value, type: AnyValueType): string {
  if (type === 'structured') return JSON.stringify(toTagged(value));
  if (value instanceof Uint8Array) return hex(value);
  if (type === 'json') return JSON.stringify(value);
  return typeof value === 'number' ? numberText(value) : String(value);
}

export function pairJson([key, value]: [Key, Value], style: PairStyle): { key: Json; value: Json } {
  return { key: keyJson(key, style.ipv4), value: valueJson(value, style.values) };
}

function valueJson(value: Value, type: AnyValueType): Json {
  if (type === 'structured') return toTagged(value);
  return type === 'json' || isJsonNumber(value) ? (value as Json) : valueText(value, type);
}

function hex(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('hex');
}

const LINE_WRITERS: Record<OutputFormat, (pair: [Key, Value], style: PairStyle) => string> = {
  text: ([key, value], style) =>
    `${escapeLine(keyText(key, style.ipv4))}\t${escapeLine(valueText(value, style.values))}\n`,
  jsonl: (pair, style) => `${escapeLine(JSON.stringify(pairJson(pair, style)))}\n`,
  csv([key, value], { values, ipv4, escapeFormulas }) {
    const guard = (text: string, isText: boolean): string =>
      escapeFormulas && isText ? escapeFormula(text) : text;
    const first = guard(keyText(key, ipv4), typeof key === 'string');
    // Unquoted, such a row would read as a comment or as a blank one.
    const keyField = first === '' || first.startsWith('#') ? quoted(first) : csvField(first);
    return `${keyField},${csvField(guard(valueText(value, values), values !== 'float64'))}\n`;
  },
};

function quoted(text: string): string {
  return stringify([[text]], { quoted: true, quoted_empty: true, eof: false });
}

/** Also quotes what other readers would split at or trim: semicolons, tabs and outer spaces. */
function csvField(text: string): string {
  return /[",;\t\r\n]|^\s|\s$/.test(text) ? quoted(text) : text;
}

/** Prints pairs as they come, in bounded memory. If reading fails, the pairs before the failure are printed. */
export async function printPairs(
  terminal: Terminal,
  pairs: Iterable<[Key, Value]> | AsyncIterable<[Key, Value]>,
  format: OutputFormat,
  style: PairStyle,
): Promise<void> {
  let batch = format === 'csv' ? 'key,value\n' : '';
  const addAndCheckIfFull = (pair: [Key, Value]): boolean =>
    (batch += LINE_WRITERS[format](pair, style)).length >= BATCH_CHARACTERS;
  const flush = (): Promise<void> => {
    const full = batch;
    batch = '';
    return terminal.write(full);
  };
  try {
    // Awaiting each pair would slow a local scan.
    if (Symbol.iterator in pairs) {
      for (const pair of pairs) if (addAndCheckIfFull(pair)) await flush();
    } else {
      for await (const pair of pairs) if (addAndCheckIfFull(pair)) await flush();
    }
  } finally {
    if (batch !== '') await flush();
  }
}
