/** One reading of a table's first lines: split in some dialect, with the kind of every column. */
import { commonest } from '../../parse/commonest.ts';
import { startsWithText } from '../../parse/keys.ts';
import { type Kind, isTyped, kindOf, looksLikeKey } from '../../parse/kinds.ts';
import { matchNames } from '../columns.ts';
import { type Line, startsWithHash } from '../lines.ts';
import type { InputOptions } from '../source.ts';
import { type Dialect, type Row, RowSplitter } from './rows.ts';

/** How far down a header may stand, and how many rows show a column's kind. */
export const JUDGED_ROWS = 200;
/** The share of text that a column of numbers or dates may hold, for footers and slips. */
const STRAY_SHARE = 0.05;

export interface Grid {
  dialect: Dialect;
  /** The rows that are not comments. */
  rows: Row[];
  comments: Row[];
  /** The commonest number of fields. */
  width: number;
  /** The row that holds the column names that the user gave, if any were given and it is there. */
  named: Row | undefined;
  /** Whether it has all columns that the user asked for. */
  hasColumns: boolean;
  /** The key's first column. */
  keyColumn: number;
  hasTextKeys: boolean;
}

export function makeGrid(lines: Line[], dialect: Dialect, options: InputOptions): Grid {
  const hashed: Row[] = [];
  const splitter = new RowSplitter(dialect, (row) => options.comments !== false && hashed.push(row) > 0);
  const plain = [...splitter.split(lines), ...splitter.finish()].filter((row) => row.fields.some(Boolean));
  for (const { fields } of hashed) if (dialect.isAligned && fields[0] === '#') fields.shift();

  const isTitle = (row: Row): boolean => row.fields.length < usualWidth;
  const usualWidth = widthOf(plain);
  const naming = [...plain.slice(0, JUDGED_ROWS), ...hashed.toReversed()].filter((row) =>
    namesIn(row, options),
  );
  const named = naming.find((row) => !isTitle(row)) ?? naming.at(0);
  const wanted = wantedColumns(named?.fields ?? [], options);
  const keyColumn = isNumber(wanted[0])
    ? Number(wanted[0]) - 1
    : (matchNames(named?.fields ?? [], wanted[0]).at(0) ?? 0);

  const hasTextKeys = startsWithText(options.keys);
  const isRecord = (row: Row): boolean =>
    !options.comments && isHashtag(row) && (hasTextKeys || looksLikeKey(row.fields[keyColumn]));
  const rows = [...plain, ...hashed.filter(isRecord)].sort((left, right) => left.line - right.line);
  const width = widthOf(rows);
  const hasColumns = wanted.every((name) => (isNumber(name) ? Number(name) <= width : named !== undefined));
  return {
    dialect,
    rows,
    comments: hashed.filter((row) => !isRecord(row)),
    width,
    named,
    hasColumns,
    keyColumn,
    hasTextKeys,
  };
}

/** Whether a line starts as a value such as #ff0000 does, and not as "# note" or "##meta" do. */
export function isHashtag(line: { text: string }): boolean {
  return startsWithHash(line) && /^\s*#[^#\s]/.test(line.text);
}

/** Whether a row starts with a # and then a number, a date or the like, as #1001 does. */
export function startsWithHashedKey(row: Row): boolean {
  return isHashtag(row) && isTyped(kindOf(row.fields[0].slice(1)));
}

/** Later rows win a tie, as the earlier ones may be titles. */
function widthOf(rows: Row[]): number {
  return commonest(rows.map((row) => row.fields.length).reverse()).item ?? 0;
}

function isNumber(column: string): boolean {
  return /^[1-9]\d{0,2}$/.test(column);
}

/** The key's columns and then the value's, as the user wrote them. */
function wantedColumns(names: string[], options: InputOptions): string[] {
  const split = (name: string): string[] =>
    matchNames(names, name).length > 0 ? [name] : name.split(/[,+]/);
  const { key = '1', value } = options;
  return [...split(key).flatMap(split), ...(value === undefined ? [] : [value])];
}

function namesIn({ fields }: Row, options: InputOptions): boolean {
  const names = wantedColumns(fields, options).filter((column) => !isNumber(column));
  return names.length > 0 && names.every((name) => matchNames(fields, name).length > 0);
}

/** The kind of each column. Up to `labelRows` cells of text at its top may be titles and names. */
export function columnKinds(rows: Row[], width: number, labelRows = 0): Kind[] {
  const judged = rows.filter((row) => row.fields.length === width).slice(0, JUDGED_ROWS);
  return Array.from({ length: width }, (_, column) => {
    const kinds = judged.map((row) => kindOf(row.fields[column])).filter((kind) => kind !== 'missing');
    const typed = kinds.filter(isTyped);
    const judgedCount = kinds.length - Math.min(kinds.findIndex(isTyped), labelRows);
    return typed.length < (1 - STRAY_SHARE) * judgedCount
      ? 'text'
      : (commonest(typed.reverse()).item ?? 'text');
  });
}

/** The columns in which a row has text, though the data has numbers, dates or the like. */
export function labelledColumns({ fields }: Row, kinds: Kind[]): number[] {
  return [...kinds.keys()].filter((column) => isTyped(kinds[column]) && kindOf(fields[column]) === 'text');
}

/** A row's cells that are numbers, dates or the like just as those of the data are. */
export function agreeingCells({ fields }: Row, kinds: Kind[]): string[] {
  return fields.filter(
    (cell, column) => column < kinds.length && isTyped(kinds[column]) && kindOf(cell) === kinds[column],
  );
}
