/**
 * Decides how a table is read, from all columns of its first lines. In order:
 *
 * 1. The dialect: the delimiter that makes the most rows of one width, with keys in the key's column.
 * 2. The header: the row that has text where the rows below have numbers, dates or the like.
 * 3. The columns, the decimal mark, and which lines that start with # are comments.
 *
 * An option overrules its step. Where two readings remain, the error names the option that settles it.
 */
import { lineError } from '../../errors.ts';
import { type Kind, kindOf, looksLikeKey } from '../../parse/kinds.ts';
import { type DecimalMark, findDecimalMark, respellNumber } from '../../parse/numbers.ts';
import { findColumn, keyColumnsOf, matchNames } from '../columns.ts';
import type { Line } from '../lines.ts';
import type { InputOptions } from '../source.ts';
import { commentRule } from './comments.ts';
import { findDialect } from './delimiter.ts';
import { columnKinds, makeGrid } from './grid.ts';
import { type Top, findHeader } from './header.ts';
import { findNames } from './names.ts';
import type { Dialect, Row } from './rows.ts';

export interface Layout extends Top {
  dialect: Dialect;
  /** One for each column; empty where the header has none. */
  names: string[];
  /** How many fields most rows have, or else the header, with empty ones at their end. */
  usualFields: number;
  /** For each element of the key, the columns that are joined to give it. */
  keyColumns: number[][];
  valueColumn: number | undefined;
  /** The line of the first row of data, if the sample reaches it. */
  dataLine: number | undefined;
  /** The --key that would join the key's dates with the times beside them. */
  keyWithTime: string | undefined;
  decimal: DecimalMark | undefined;
  /**
   * The columns whose numbers are stored with a decimal point in place of their comma. `isGrouped` says that 4.500 is
   * known to mean 4500 there.
   */
  commaColumns: { column: number; isGrouped: boolean }[];
  /** Whether some key or stored value of the sample is read with a decimal comma. */
  readsCommas: boolean;
  /** Whether some field is properly quoted, so that quotes are surely not ordinary characters. */
  usesQuotes: boolean;
  isComment: (row: Row, goesOn: boolean) => boolean;
}

export function findLayout(sample: Line[], givenOptions: InputOptions): Layout {
  // Excel reads a first line such as "sep=;" as naming the delimiter.
  const announced = /^"?sep=(.)"?$/i.exec(sample[0].text)?.[1];
  const options = announced === undefined ? givenOptions : { delimiter: announced, ...givenOptions };
  const lines = announced === undefined ? sample : sample.slice(1);
  const dialect = findDialect(lines, options);
  const grid = makeGrid(lines, dialect, options);
  const top = findHeader(grid, options);
  const { header } = top;
  const lastLine = Math.max(top.lastLine, announced === undefined ? 0 : sample[0].number);
  const data = grid.rows.filter((row) => row.line > lastLine);

  const names = findNames(grid, header, data, options);
  const isColumn = (name: string): boolean => matchNames(names, name).length > 0;
  const keyColumns = keyColumnsOf(options, isColumn, data.at(0)?.fields[0].startsWith('[')).map((joined) =>
    joined.map((name) => findColumn(names, name)),
  );
  const onlyColumn = names.length === 1 ? 0 : undefined;
  const valueColumn = options.value === undefined ? onlyColumn : findColumn(names, options.value);

  const [[keyColumn]] = keyColumns;
  const records = data.filter((row) => grid.hasTextKeys || looksLikeKey(row.fields[keyColumn]));
  const kinds = columnKinds(records, names.length);
  const keyWithTime =
    keyColumns.flat().length === 1 ? joinWithTime(keyColumn, names, kinds, records) : undefined;
  if (
    keyWithTime !== undefined &&
    dialect.delimiter === ' ' &&
    options.delimiter === undefined &&
    options.key === undefined
  ) {
    throw lineError(
      records[0].line,
      `The key may be a date, or a date and a time. Pass --key 1 or --key ${keyWithTime}.`,
    );
  }

  const cellsOf = (column: number): string[] => records.map((row) => row.fields[column]?.trim() ?? '');
  const keys = keyColumns.flat().flatMap(cellsOf);
  const decimal = options.decimal ?? inferDecimalMark(keys, records, dialect);
  // Stored text is respelt only where a comma is surely a decimal mark, and not part of a list such as 1,2.
  const mayRespell =
    options.decimal === 'comma' || (options.decimal === undefined && dialect.delimiter === ';');
  const stored = options.offsets ? [] : valueColumn === undefined ? [...names.keys()] : [valueColumn];
  const commaColumns = stored
    .filter((column) => mayRespell && holdsDecimalCommas(cellsOf(column), decimal))
    .map((column) => ({
      column,
      isGrouped: options.decimal === 'comma' || cellsOf(column).some((cell) => /\d\.\d/.test(cell)),
    }));
  const isRespelt = (key: string): boolean => /[.,]/.test(key) && kindOf(key) === 'number';
  return {
    dialect,
    header,
    lastLine,
    names,
    usualFields: Math.max(grid.width, header?.fields.length ?? 0),
    keyColumns,
    valueColumn,
    dataLine: data.at(0)?.line,
    keyWithTime,
    decimal,
    commaColumns,
    readsCommas:
      commaColumns.length > 0 || (decimal === 'comma' && options.keys !== 'string' && keys.some(isRespelt)),
    usesQuotes: grid.rows.some(
      (row) => row.fault === undefined && row.fields.some((field) => row.text.includes(`"${field}"`)),
    ),
    isComment: commentRule(grid, { kinds, keyColumn, lastLine }, options),
  };
}

/** AM, PM or a zone may stand in yet another column, and must not be left behind. */
function joinWithTime(column: number, names: string[], kinds: Kind[], records: Row[]): string | undefined {
  if (kinds[column] !== 'date' || kinds[column + 1] !== 'time' || records[0].fields[column].includes(':'))
    return undefined;
  const isSuffix = records.every((row) =>
    /^(?:[AP]M|UTC|[A-Z]{1,3}[SDEM]T|[+-]\d\d:?\d\d)$/.test(row.fields[column + 2]),
  );
  const label = (at: number): string =>
    /^\w+$/.test(names[at]) && kindOf(names[at]) === 'text' ? names[at] : `${at + 1}`;
  return [column, column + 1, ...(isSuffix ? [column + 2] : [])].map(label).join('+');
}

/** Semicolons come from countries that write 1.234 for a thousand and more, so there a point proves nothing. */
function inferDecimalMark(keys: string[], data: Row[], { delimiter }: Dialect): DecimalMark | undefined {
  const shown = findDecimalMark(keys);
  if (shown !== undefined) return shown;
  if (keys.some((key) => /,.*,/.test(key) && respellNumber(key, 'point') !== undefined)) return 'point';
  const shownElsewhere = findDecimalMark(data.flatMap((row) => row.fields));
  if (delimiter === ';') return shownElsewhere;
  return shownElsewhere !== 'comma' && keys.some((key) => key.includes('.')) ? 'point' : undefined;
}

function holdsDecimalCommas(cells: string[], decimal: DecimalMark | undefined): boolean {
  const numbers = cells.filter((cell) => /\d/.test(cell));
  if (!numbers.every((cell) => respellNumber(cell, 'comma') !== undefined)) return false;
  return numbers.some((cell) => cell.includes(',')) && (findDecimalMark(numbers) ?? decimal) === 'comma';
}
