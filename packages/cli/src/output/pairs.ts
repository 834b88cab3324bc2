import type { Json, ValueType } from 'aulid';
import { stringify } from 'csv-stringify/sync';
import { formatAddress } from '../parse/addresses.ts';
import type { Key } from '../parse/keys.ts';
import type { Value } from '../parse/values.ts';
import { escapeFormula, escapeLine } from './escape.ts';
import type { Terminal } from './terminal.ts';

export const OUTPUT_FORMATS = ['text', 'csv', 'jsonl'] as const;
export type OutputFormat = (typeof OUTPUT_FORMATS)[number];

const BATCH_CHARACTERS = 2 ** 16;

export interface PairStyle {
  values: ValueType;
  ipv4?: boolean | undefined;
  escapeFormulas?: boolean | undefined;
}

/** A key, written so that it can be given back as an argument. */
export function keyText(key: Key, ipv4 = false): string {
  if (key instanceof Date) return key.toISOString();
  return ipv4 && typeof key === 'bigint' ? formatAddress(key) : String(key);
}

/** Only a float that JSON can hold is a number. */
export function keyJson(key: Key, ipv4 = false): Json {
  return typeof key === 'number' && Number.isFinite(key) ? key : keyText(key, ipv4);
}

export function valueText(value: Value, type: ValueType): string {
  if (value instanceof Uint8Array)
    return Buffer.from(value.buffer, value.byteOffset, value.length).toString('hex');
  return type === 'json' ? JSON.stringify(value) : String(value);
}

export function pairJson([key, value]: [Key, Value], style: PairStyle): { key: Json; value: Json } {
  return {
    key: keyJson(key, style.ipv4),
    value: style.values === 'json' ? (value as Json) : valueText(value, style.values),
  };
}

const LINE_WRITERS: Record<OutputFormat, (pair: [Key, Value], style: PairStyle) => string> = {
  text: ([key, value], style) =>
    `${keyText(key, style.ipv4)}\t${escapeLine(valueText(value, style.values))}\n`,
  jsonl: (pair, style) => `${escapeLine(JSON.stringify(pairJson(pair, style)))}\n`,
  csv([key, value], style) {
    const text = valueText(value, style.values);
    return `${keyText(key, style.ipv4)},${csvField(style.escapeFormulas ? escapeFormula(text) : text)}\n`;
  },
};

/** Also quotes what other readers would split at or trim: semicolons, tabs and outer spaces. */
function csvField(text: string): string {
  return /[",;\t\r\n]|^\s|\s$/.test(text) ? stringify([[text]], { quoted: true, eof: false }) : text;
}

/** Prints pairs as they come, in bounded memory. If reading fails, the pairs before the failure are printed. */
export async function printPairs(
  terminal: Terminal,
  pairs: Iterable<[Key, Value]>,
  format: OutputFormat,
  style: PairStyle,
): Promise<void> {
  let batch = format === 'csv' ? 'key,value\n' : '';
  try {
    for (const pair of pairs) {
      batch += LINE_WRITERS[format](pair, style);
      if (batch.length < BATCH_CHARACTERS) continue;
      const full = batch;
      batch = '';
      await terminal.write(full);
    }
  } finally {
    if (batch !== '') await terminal.write(batch);
  }
}
