import { InputError, InvalidRecord, lineError } from '../../errors.ts';
import { MAX_LINE_BYTES, MEBIBYTE } from '../../limits.ts';
import { utf8Of } from '../../utf8.ts';
import { type Line, startsWithHash } from '../lines.ts';

const QUOTE = 34;
const HASH = 35;
/** A quoted field's lines move off the heap this many at a time, so an unclosed quote costs no heap. */
const HELD_LINES = 4096;

/** No line holds this delimiter, so each is one field, with the spaces around it. */
export const WHOLE_LINE = '\n';

/** How lines are split into fields. */
export interface Dialect {
  delimiter: string;
  /** Whether a run of delimiters counts as one, as in columns that are aligned with spaces. */
  isAligned: boolean;
  hasQuotes: boolean;
}

/** A record of delimited text. Spaces around a field are gone, unless they were within its quotes. */
export interface Row {
  fields: string[];
  /** The text of its first line. */
  text: string;
  line: number;
  offset: number;
  /** The columns that are written as "", if there are any. */
  quotedEmpty: number[] | undefined;
  /** What is wrong with its quotes. The fields are then a best guess. */
  fault: InputError | undefined;
}

/**
 * Groups lines into rows, and leaves out comments and rows of bare delimiters. A quote opens a field only at
 * its start, so 5" is plain text. A row with bad quotes gets a fault, and the rows below are still read.
 */
export class RowSplitter {
  readonly #dialect: Dialect;
  readonly #isComment: (row: Row, goesOn: boolean) => boolean;
  /** The row whose last field goes on in the next line, and that field so far. */
  #open: Row | undefined;
  #spilled: Buffer[] = [];
  #held: string[] = [];
  #length = 0;

  /** `isComment` is asked about each row that starts with #, as far as its first line goes. */
  constructor(dialect: Dialect, isComment: (row: Row, goesOn: boolean) => boolean) {
    this.#dialect = dialect;
    this.#isComment = isComment;
  }

  split(lines: Line[]): Row[] {
    const rows = [];
    for (const line of lines) {
      const { text, number, offset } = line;
      const open = this.#open;
      const row = open ?? {
        fields: [],
        text,
        line: number,
        offset,
        quotedEmpty: undefined,
        fault: undefined,
      };
      this.#open = undefined;
      this.#readFields(row, line, open === undefined ? 0 : this.#readQuoted(row, line, 0));
      const { fields } = row;
      const mayBeComment = open === undefined && fields.length > 0 && fields[0].charCodeAt(0) === HASH;
      const goesOn = this.#open !== undefined;
      if (mayBeComment && startsWithHash(row) && this.#isComment(row, goesOn)) {
        if (goesOn) this.#takeField('');
      } else if (!goesOn && (fields.some(Boolean) || row.text.includes('"'))) rows.push(row);
    }
    return rows;
  }

  /** The last row, if the input ends within its quotes. */
  finish(): Row[] {
    const row = this.#open;
    if (row === undefined) return [];
    return [{ ...row, fields: [...row.fields, '"'], fault: new InputError('A quote is never closed.') }];
  }

  #readFields(row: Row, line: Line, from: number): void {
    const { delimiter, isAligned, hasQuotes } = this.#dialect;
    const { text } = line;
    for (let start = from; start <= text.length;) {
      const end = this.#fieldEnd(text, start);
      const field = text.slice(start, end).trim();
      if (hasQuotes && field !== '' && field.charCodeAt(0) === QUOTE) {
        start = this.#readQuoted(row, line, text.indexOf('"', start) + 1);
        continue;
      }
      if (field !== '' || !isAligned) row.fields.push(delimiter === WHOLE_LINE ? text : field);
      start = end + delimiter.length;
    }
  }

  /** Reads on within quotes. Returns where the next field starts, or Infinity if this one outlasts the line. */
  #readQuoted(row: Row, { text, ending, number }: Line, from: number): number {
    let closing = text.indexOf('"', from);
    let hasDoubled = false;
    for (; closing !== -1 && text[closing + 1] === '"'; closing = text.indexOf('"', closing + 2))
      hasDoubled = true;
    const written = text.slice(from, closing === -1 ? text.length : closing);
    const content = hasDoubled ? written.replaceAll('""', '"') : written;
    if (closing === -1) {
      this.#hold(row, content + ending);
      return Infinity;
    }
    if (content === '' && number === row.line) (row.quotedEmpty ??= []).push(row.fields.length);
    row.fields.push(number === row.line ? content : this.#takeField(content));
    const end = this.#fieldEnd(text, closing + 1);
    if (end > closing + 1 && text.slice(closing + 1, end).trim() !== '') {
      // Across lines, there is no telling how many records a stray quote has swallowed.
      const Fault = number === row.line ? InvalidRecord : InputError;
      row.fault = new Fault('A quoted field goes on after its closing quote.');
    }
    return end + this.#dialect.delimiter.length;
  }

  #fieldEnd(text: string, from: number): number {
    const found = text.indexOf(this.#dialect.delimiter, from);
    return found === -1 ? text.length : found;
  }

  #hold(row: Row, text: string): void {
    this.#open = row;
    this.#length += text.length;
    if (this.#length > MAX_LINE_BYTES) {
      throw lineError(
        row.line,
        `A quote is not closed within the limit of ${MAX_LINE_BYTES / MEBIBYTE} MiB.`,
      );
    }
    if (this.#held.push(text) < HELD_LINES && text.length < HELD_LINES) return;
    this.#spilled.push(utf8Of(this.#held.join('')));
    this.#held = [];
  }

  #takeField(last: string): string {
    const field = this.#spilled.join('') + this.#held.join('') + last;
    [this.#open, this.#spilled, this.#held, this.#length] = [undefined, [], [], 0];
    return field;
  }
}
