/** Tells a table's titles, its header and its data apart, by the kinds of all columns. */
import { type InputError, lineError, quote } from '../../errors.ts';
import { type Kind, isTyped, kindOf, looksLikeKey } from '../../parse/kinds.ts';
import { startsWithHash } from '../lines.ts';
import type { InputOptions } from '../source.ts';
import {
  type Grid,
  JUDGED_ROWS,
  agreeingCells,
  columnKinds,
  labelledColumns,
  startsWithHashedKey,
} from './grid.ts';
import type { Row } from './rows.ts';

const YEAR = /^(?:1[6-9]|2[01])\d\d$/;
/** With fewer rows below it, text in a first row says little about its column. */
const TELLING_ROWS = 5;
/** A padded title and a header. With keys of text, more text than that makes a column one of text. */
const LABEL_ROWS = 2;

export interface Top {
  header: Row | undefined;
  /** The line of the header or else of the last title, or 0. Whatever follows is data or a comment. */
  lastLine: number;
}

export function findHeader(grid: Grid, options: InputOptions): Top {
  const { rows, named, width } = grid;
  if (options.header === false) return { header: undefined, lastLine: 0 };
  if (named !== undefined) return headedBy(named, grid);
  const first = firstRecord(grid);
  const kinds = columnKinds(rows.slice(Math.max(first, 0)), width);
  // With no record in sight, nothing shows which rows are titles.
  const above = rows.slice(0, first === -1 ? (width === 1 ? 1 : LABEL_ROWS) : first);
  const record = first === -1 ? undefined : rows[first];
  const commented = record && grid.comments.findLast((row) => row.line < record.line);
  const inComment =
    commented?.fields.length === width &&
    !commented.fields.some(looksLikeKey) &&
    !startsWithHashedKey(commented)
      ? commented
      : undefined;

  if (options.header) {
    const untitled = rows.find((row) => !isTitle(row, width)) ?? rows.at(0);
    const header = (untitled === record ? inComment : undefined) ?? untitled;
    return { header, lastLine: header?.line ?? 0 };
  }
  if (!grid.hasTextKeys && record !== undefined)
    kinds[grid.keyColumn] = typedKind(record.fields[grid.keyColumn]);
  const header = width === 1 ? loneHeader(above) : fullestLabels(above, kinds);
  if (header !== undefined) {
    if (record !== undefined && mayBeRecord(header, grid, kinds)) throw doubt(header);
    return headedBy(header, grid);
  }
  if (record !== undefined && inComment === undefined) {
    if (isFrameHeader(record) && rows.at(first + 1)?.fields[0]) return headedBy(record, grid);
    if (mayBeHeader(record, rows.slice(first + 1), grid)) throw doubt(record);
  }
  // A row that could be data is never dropped: it is refused if its key is no key.
  const stray = above.find(
    (row) => !isTitle(row, width) || hasShape(row, kinds) || row.fields[0].includes('\n'),
  );
  if (stray === undefined && inComment !== undefined)
    return { header: inComment, lastLine: Math.max(inComment.line, above.at(-1)?.line ?? 0) };
  return {
    header: undefined,
    lastLine: above.findLast((row) => row.line < (stray?.line ?? Infinity))?.line ?? 0,
  };
}

function typedKind(cell: string | undefined): Kind {
  return isTyped(kindOf(cell)) ? kindOf(cell) : 'number';
}

function firstRecord({ rows: all, width, keyColumn, hasTextKeys }: Grid): number {
  const rows = all.slice(0, JUDGED_ROWS);
  if (hasTextKeys) {
    const kinds = columnKinds(rows, width, LABEL_ROWS);
    return rows.findIndex((row) => hasShape(row, kinds));
  }
  return rows.findIndex((row, at) => {
    // A title may start with a year, but then a header follows it.
    const isFollowedByKey = looksLikeKey(rows.at(at + 1)?.fields[keyColumn] ?? '0');
    return looksLikeKey(row.fields[keyColumn]) && (!isTitle(row, width) || isFollowedByKey);
  });
}

function isTitle({ fields }: Row, width: number): boolean {
  return width > 1 && fields.findLastIndex(Boolean) === 0;
}

function hasShape(row: Row, kinds: Kind[]): boolean {
  return row.fields.length === kinds.length && labelledColumns(row, kinds).length === 0;
}

/** Rows above the header are left out as titles, so none may look like a record. */
function headedBy(header: Row, { rows, width }: Grid): Top {
  const kinds = columnKinds(
    rows.filter((row) => row.line > header.line),
    width,
  );
  const record = rows
    .filter((row) => row.line < header.line && !startsWithHash(row) && !isTitle(row, width))
    .find((row) => hasShape(row, kinds) && agreeingCells(row, kinds).length > 0);
  if (record === undefined) return { header, lastLine: header.line };
  throw lineError(
    record.line,
    `This looks like a record, but the header is on line ${header.line}. Move it below, or pass --skip ${header.line - 1}.`,
  );
}

/**
 * The first of the fullest rows that name columns. It is not simply the last row above the data: a row of
 * units, or a first record with a bad key, must be reported and not taken for the header.
 */
function fullestLabels(above: Row[], kinds: Kind[]): Row | undefined {
  // A data frame leaves the column of its index unnamed.
  const fullness = ({ fields }: Row): number => fields.filter(Boolean).length + (fields[0] === '' ? 1 : 0);
  const labels = above.filter(
    (row) => fullness(row) > 1 && (!hasShape(row, kinds) || row.fields.slice(1).every(Boolean)),
  );
  const fitting = labels.filter((row) => row.fields.length === kinds.length);
  const candidates = fitting.length > 0 ? fitting : labels;
  const fullest = Math.max(...candidates.map(fullness));
  return candidates.find((row) => fullness(row) === fullest);
}

/** In a single column, only a blank line or a comment sets a title apart from the header. */
function loneHeader(above: Row[]): Row | undefined {
  return above.findLast((row, at) => at === 0 || row.line > above[at - 1].line + 1);
}

/** Whether cells could name columns: short numbers that rise or fall, such as years or percentiles. */
function isScale(cells: string[]): boolean {
  const steps = cells.slice(1).map((cell, at) => Math.sign(Number(cell) - Number(cells[at])));
  return (
    cells.every((cell) => /^-?[\d.]{1,6}$/.test(cell)) &&
    steps.every((step) => step !== 0 && step === steps[0])
  );
}

/** Whether cells very likely name columns: years, positions, or a long scale. */
function areLabels(cells: string[]): boolean {
  const arePositions = countsFrom(0, cells) || (cells.length > 1 && countsFrom(1, cells));
  return arePositions || (isScale(cells) && (cells.length > 2 || cells.every((cell) => YEAR.test(cell))));
}

function countsFrom(start: number, cells: string[]): boolean {
  return cells.every((cell, at) => cell === String(start + at));
}

/** pandas names columns 0, 1, 2 and so on, after the unnamed column of its index. */
function isFrameHeader({ fields: [index, ...names] }: Row): boolean {
  return index === '' && names.length > 0 && countsFrom(0, names);
}

/** Whether what seems to be the header could be a first record with a bad key. */
function mayBeRecord(header: Row, { keyColumn, hasTextKeys }: Grid, kinds: Kind[]): boolean {
  const labelled = labelledColumns(header, kinds);
  if (header.fields.length !== kinds.length || labelled.some((column) => column !== keyColumn)) return false;
  // Any text is a good key then, even above numbers.
  if (hasTextKeys) return kinds[keyColumn] === 'number';
  const agreeing = agreeingCells(header, kinds);
  return agreeing.length > 0 && (!areLabels(agreeing) || /\d/.test(header.fields[keyColumn]));
}

/** Whether what seems to be the first record could be a header of numbers, dates or plain text. */
function mayBeHeader(row: Row, below: Row[], { width, keyColumn, hasTextKeys }: Grid): boolean {
  const { fields } = row;
  const kinds = columnKinds(below, width);
  if (hasTextKeys && !kinds.some(isTyped) && !fields.some(looksLikeKey)) return width > 1;
  const next = below.find((each) => each.fields.length === width)?.fields;
  if (next === undefined || fields.length !== width || width === 1) return false;

  // id,10,20: a name above numbers, beside a scale.
  const isTelling = (column: number): boolean =>
    kinds[column] !== 'link' &&
    (column < keyColumn || YEAR.test(fields[keyColumn]) || below.length >= TELLING_ROWS);
  if (labelledColumns(row, kinds).some(isTelling) && isScale(agreeingCells(row, kinds))) return true;
  // country,2020-01-22: a date above numbers.
  if (fields.some((cell, column) => kindOf(cell) === 'date' && kinds[column] === 'number')) return true;
  // country,2022,2023: years in a row, above numbers that are no years.
  const [years, nextYears] = [fields, next].map((cells) => cells.filter((cell) => YEAR.test(cell)));
  if (years.length > 1 && countsFrom(Number(years[0]), years) && nextYears.length < years.length) return true;
  // 0,1,2: positions, above other things than small integers.
  const holdsIntegers = fields.every((_, column) => below.some((each) => /^\d+$/.test(each.fields[column])));
  return countsFrom(0, fields) && (!holdsIntegers || (width > 3 && !countsFrom(Number(next[0]), next)));
}

function doubt({ line, text }: Row): InputError {
  return lineError(line, `${quote(text)} may be a header or a record. Pass --header or --no-header.`);
}
