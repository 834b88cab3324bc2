import { InputError, InvalidRecord, locate, quote } from '../../errors.ts';
import { startsWithText } from '../../parse/keys.ts';
import { looksLikeKey } from '../../parse/kinds.ts';
import { respellNumber } from '../../parse/numbers.ts';
import { keyJoiner } from '../columns.ts';
import type { Line } from '../lines.ts';
import { Entry, type InputOptions, type Source, type Stray } from '../source.ts';
import { type Layout, findLayout } from './layout.ts';
import { objectWriter, writeArray } from './row-json.ts';
import { type Row, RowSplitter } from './rows.ts';
import { Width } from './width.ts';

const FORMAT_NAMES: Partial<Record<string, string>> = { ',': 'CSV', '\t': 'TSV' };

/** Reads CSV, TSV and aligned columns. One key a line is a table of one column. */
export function readTable(firstLines: Line[], lines: AsyncIterable<Line[]>, options: InputOptions): Source {
  const layout = findLayout(firstLines, options);
  const { dialect, names, valueColumn, commaColumns } = layout;
  const keyOf = keyJoiner(layout.keyColumns, fieldAt);
  const writeRecord = layout.header === undefined ? writeArray : objectWriter(names);
  const doubtsQuotes = dialect.delimiter === '\t' && options.quotes === undefined;
  const quoteAdvice =
    layout.usesQuotes && !doubtsQuotes
      ? ''
      : ' If quotes are ordinary characters in this file, pass --no-quotes.';
  const hasTextKeys = startsWithText(options.keys);
  const keyColumns = layout.keyColumns.flat();

  const width = new Width(layout, options);

  function toEntry(row: Row): Entry {
    const { fields, line, offset, quotedEmpty, fault } = row;
    if (fault !== undefined) throw Object.assign(fault, { message: fault.message + quoteAdvice });
    if (doubtsQuotes) refuseSwallowedRows(fields);
    if (fields.length !== width.columns) width.fit(row);
    const key = keyOf(fields);
    if (hasTextKeys && keyColumns.every((column) => fields[column] === '' && !quotedEmpty?.includes(column)))
      throw new InvalidRecord(
        'The key is empty. If the empty string is meant, write it as a pair of quotes.',
      );
    if (options.offsets) return new Entry(line, key, BigInt(offset));
    for (const { column, isGrouped } of commaColumns) {
      if (column >= fields.length) continue;
      const cell = fields[column];
      const number = respellNumber(cell.trim(), 'comma');
      const fits = number === undefined ? !/\d/.test(cell) : isGrouped || !/^[^.,]*\.[^.,]*$/.test(cell);
      // A row of units or a footer is refused later, for its key.
      if (!fits && (hasTextKeys || looksLikeKey(fields[keyColumns[0]]))) throw misfit(cell, column, number);
      fields[column] = number ?? cell;
    }
    return new Entry(
      line,
      key,
      valueColumn === undefined ? writeRecord(fields) : fieldAt(fields, valueColumn),
    );
  }

  function toEntries(rows: Row[]): (Entry | Stray)[] {
    const entries = [];
    for (const row of rows) {
      const isAbove =
        row.line <= layout.lastLine && (row.fault === undefined || row.fault instanceof InvalidRecord);
      // A row of empty quotes is blank, unless the empty text is a key.
      if (isAbove || (row.fields[0] === '' && !hasTextKeys && !row.fields.some(Boolean))) continue;
      try {
        entries.push(toEntry(row));
      } catch (error) {
        if (!(error instanceof InvalidRecord)) throw locate(`Line ${row.line}`, error);
        entries.push({ place: row.line, fault: error });
      }
    }
    return entries;
  }

  function lateEnding(line: number): string | undefined {
    const columns = width.columnsAt(line);
    if (columns === width.columns) return undefined;
    const [narrow, wide] = [columns, width.columns].map((count) =>
      writeRecord(Array<string>(count).fill('')),
    );
    return wide.slice(narrow.length - 1);
  }

  let comments = 0;
  const splitter = new RowSplitter(dialect, (row, goesOn) => {
    const isComment = layout.isComment(row, goesOn);
    if (isComment && row.line !== layout.header?.line) comments++;
    return isComment;
  });
  async function* batches(): AsyncGenerator<(Entry | Stray)[]> {
    for await (const batch of lines) yield toEntries(splitter.split(batch));
    yield toEntries(splitter.finish());
  }

  return {
    unit: 'Line',
    description: describe(layout),
    comments: () => comments,
    headerLine: layout.header?.line,
    keyWithTime: layout.keyWithTime,
    recordType: valueColumn === undefined ? 'json' : undefined,
    lateEnding: valueColumn === undefined && !options.offsets ? lateEnding : undefined,
    isKeyOnly: names.length === 1 && !options.offsets,
    decimal: layout.decimal,
    batches: batches(),
  };
}

function describe(layout: Layout): Source['description'] {
  const { dialect, names, header, dataLine, valueColumn } = layout;
  const label = (column: number): string => (names[column] ? quote(names[column]) : `${column + 1}`);
  const delimited = FORMAT_NAMES[dialect.delimiter] ?? `CSV with ${quote(dialect.delimiter)}`;
  const format = [
    names.length === 1 ? 'one key a line' : dialect.isAligned ? 'columns aligned with spaces' : delimited,
    header === undefined ? `no header, data from line ${dataLine ?? 1}` : `header on line ${header.line}`,
    ...(header !== undefined && header.fields.length < names.length ? ['row names'] : []),
    ...(layout.readsCommas ? ['decimal commas'] : []),
  ];
  return {
    format: format.join(', '),
    key: `column ${layout.keyColumns.flat().map(label).join(' and ')}`,
    value: valueColumn === undefined ? 'whole records' : `column ${label(valueColumn)}`,
  };
}

/** The first rows showed decimal commas in a column, and this cell casts doubt on that. */
function misfit(cell: string, column: number, number: string | undefined): InputError {
  return new InputError(
    `${quote(cell)} does not fit column ${column + 1}, whose earlier rows were read as numbers with decimal commas. ` +
      `To store them all as written, pass --decimal point.${number === undefined ? '' : ` If it means ${number}, pass --decimal comma.`}`,
  );
}

/** Databases dump TSV without quoting, so two stray quotes can enclose whole rows. */
function refuseSwallowedRows(fields: string[]): void {
  if (!fields.some((field) => field.includes('\t') && field.includes('\n'))) return;
  const lines = fields.join('\t').split('\n');
  if (lines.some((text) => text !== '' && text.split('\t').length !== fields.length)) return;
  throw new InputError(
    `Quotes join ${lines.length} lines that each look like a row. Pass --no-quotes if they are, or else --quotes.`,
  );
}

function fieldAt(fields: string[], column: number): string {
  if (column >= fields.length) throw new InvalidRecord(`The row has no column ${column + 1}.`);
  return fields[column];
}
