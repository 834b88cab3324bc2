import type { AnyValueType } from 'aulid';
import type { InvalidRecord } from '../errors.ts';
import type { DateStyle } from '../parse/dates.ts';
import type { KeyNotation, KeyText } from '../parse/keys.ts';
import type { DecimalMark } from '../parse/numbers.ts';

export const INPUT_FORMATS = ['csv', 'tsv', 'json', 'jsonl', 'lines', 'sosd', 'sosd32', 'sosd64'] as const;

/** What the user has said about an input. Whatever is absent is found out from its content. */
export interface InputOptions extends DateStyle {
  format?: (typeof INPUT_FORMATS)[number];
  encoding?: string;
  delimiter?: string;
  quotes?: boolean;
  header?: boolean;
  rowNames?: boolean;
  comments?: boolean;
  skip?: number;
  skipInvalid?: boolean;
  ragged?: boolean;
  decimal?: DecimalMark;
  key?: string;
  keys?: KeyNotation | undefined;
  value?: string;
  values?: AnyValueType | undefined;
  hex?: boolean;
  offsets?: boolean;
}

/**
 * One record of an input. Binary files give integers, and the others text. It is a class for speed: V8 would see
 * the literals of the sample live long, and put all later ones where they are costly to collect.
 */
export class Entry {
  /** The record's line, or its number in a JSON array or a binary file, counted from 1. */
  readonly place: number;
  readonly key: KeyText | bigint;
  readonly value: string | bigint;

  constructor(place: number, key: KeyText | bigint, value: string | bigint) {
    this.place = place;
    this.key = key;
    this.value = value;
  }
}

/** Stands where a row or a line is no record. */
export interface Stray {
  place: number;
  fault: InvalidRecord;
}

/** An input whose format is known. */
export interface Source {
  /** What `Entry.place` counts. */
  unit: 'Line' | 'Record';
  /** The choices that were made, in words for the user. */
  description: { format: string; key: string; value: string };
  /** The encoding of text, which is certain only once all of it has been read. */
  encoding?: () => string;
  /** How many lines were left out as comments, once all has been read. */
  comments?: () => number;
  /** What to add to the refusal of a record. */
  advice?: string | undefined;
  /** The line that was taken for the header. */
  headerLine?: number | undefined;
  /** The --key that would join a key of dates with the column of times beside it. */
  keyWithTime?: string | undefined;
  /** The type in which whole records are stored, if that is what the values are. */
  recordType?: AnyValueType | undefined;
  /**
   * Once all has been read: what replaces the closing bracket of the record at `place`, if later rows have shown that
   * it lacks last columns that are empty.
   */
  lateEnding?: ((place: number) => string | undefined) | undefined;
  /** Whether each record is nothing but its key. */
  isKeyOnly?: boolean;
  decimal: DecimalMark | undefined;
  batches: AsyncIterable<(Entry | Stray)[]>;
}
