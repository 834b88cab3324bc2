import { InputError, InvalidRecord, quote } from '../../errors.ts';
import type { InputOptions } from '../source.ts';
import type { Layout } from './layout.ts';
import type { Row } from './rows.ts';

/**
 * How many columns a table has. A delimiter at the end of every row makes no column, so last columns that have no name
 * and are empty in the first rows are left out. If a later row fills one, it was a column all along.
 */
export class Width {
  #columns: number;
  readonly #layout: Layout;
  readonly #options: InputOptions;
  /** Each row that has widened the table, and how many columns the rows above it were given. */
  readonly #widenings: { line: number; columnsBefore: number }[] = [];

  constructor(layout: Layout, options: InputOptions) {
    this.#columns = layout.names.length;
    this.#layout = layout;
    this.#options = options;
  }

  get columns(): number {
    return this.#columns;
  }

  /** How many columns the table seemed to have when the row at `line` was read. */
  columnsAt(line: number): number {
    return this.#widenings.find((widening) => line < widening.line)?.columnsBefore ?? this.#columns;
  }

  /** Drops empty fields past the table's width. Any other difference means a shifted or a cut row. */
  fit({ fields, line }: Row): void {
    const hasUsualShape = fields.length <= this.#layout.usualFields;
    while (fields.length > this.#columns && fields.at(-1) === '') fields.pop();
    if (fields.length === this.#columns || this.#options.ragged) return;
    if (fields.length > this.#columns && hasUsualShape) return this.#widen(fields, line);
    // Some writers end a row at its last field that is not empty.
    if (fields.length < this.#columns && fields.length >= this.#layout.names.length) {
      while (fields.length < this.#columns) fields.push('');
      return;
    }
    const advice =
      fields.length < this.#columns
        ? 'If rows may lack their last fields, pass --ragged.'
        : 'Put quotes around a field that holds the delimiter.';
    throw new InvalidRecord(
      `The row ${quote(fields.join(' | '))} has ${fields.length} of ${this.#columns} fields. ${advice}`,
    );
  }

  /** Its refusals are no `InvalidRecord`s: the row is sound, so --skip-invalid must not leave it out. */
  #widen(fields: string[], line: number): void {
    const { header, names } = this.#layout;
    const { value, offsets } = this.#options;
    const column = fields.length;
    const found = `Column ${column} holds ${quote(fields[column - 1])}, and was empty in the rows above.`;
    if (header !== undefined && column > Math.max(header.fields.length, names.length)) {
      throw new InputError(
        `${found} The header has no field for it. Pass --row-names if the rows start with row names, or --ragged if their last column has no name.`,
      );
    }
    if (names.length === 1 && value === undefined && !offsets)
      throw new InputError(
        `${found} Pass --value ${column} to store it, or --value 1 to store only the keys.`,
      );
    this.#widenings.push({ line, columnsBefore: this.#columns });
    this.#columns = column;
  }
}
