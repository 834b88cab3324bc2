import { Buffer } from 'node:buffer';
import { GREATEST_BYTE_KEY, type Bounds } from '@aulid/core';
import { keyBytes, type Input } from './formats.ts';

/** Level's range options, with their keys encoded. */
export interface LevelRange {
  readonly gt?: Input;
  readonly gte?: Input;
  readonly lt?: Input;
  readonly lte?: Input;
  readonly reverse: boolean;
  /** -1 for none. */
  readonly limit: number;
}

/** The keys from `start` up to `end`, which is not among them. Both are plain keys. */
export interface Interval {
  readonly start: string;
  readonly end: string;
}

export const ALL_KEYS: Interval = { start: '', end: GREATEST_BYTE_KEY };

/** A key as a string with one character for each byte, which `<` compares rightly and a `Map` can hold. */
export function plainKeyOf(key: Input): string {
  const bytes = keyBytes(key);
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
}

export function bytesOf(plainKey: string): Buffer {
  return Buffer.from(plainKey, 'latin1');
}

/** The least key that is greater. */
export function keyAfter(plainKey: string): string {
  return `${plainKey}\0`;
}

export function contains({ start, end }: Interval, plainKey: string): boolean {
  return start <= plainKey && plainKey < end;
}

/** In Level, `gte` overrides `gt`, and `lte` overrides `lt`. */
export function intervalOf({ gt, gte, lt, lte }: LevelRange): Interval {
  let { start, end } = ALL_KEYS;
  if (gte !== undefined) start = plainKeyOf(gte);
  else if (gt !== undefined) start = keyAfter(plainKeyOf(gt));
  if (lte !== undefined) end = keyAfter(plainKeyOf(lte));
  else if (lt !== undefined) end = plainKeyOf(lt);
  return { start, end };
}

/** An end that is longer than any key may be is cut to a bound that admits the same keys. */
export function boundsOf({ start, end }: Interval, maxKeyBytes: number): Bounds<'bytes'> {
  const bounds: Bounds<'bytes'> = {};
  if (start !== ALL_KEYS.start)
    bounds[start.length > maxKeyBytes ? 'gt' : 'gte'] = bytesOf(start.slice(0, maxKeyBytes));
  if (end !== ALL_KEYS.end)
    bounds[end.length > maxKeyBytes ? 'lte' : 'lt'] = bytesOf(end.slice(0, maxKeyBytes));
  return bounds;
}
