/** Splits a table's first lines in each possible way, and picks the reading that makes a table of keys. */
import { lineError, quote } from '../../errors.ts';
import { commonest } from '../../parse/commonest.ts';
import { looksLikeDate } from '../../parse/dates.ts';
import { startsWithText } from '../../parse/keys.ts';
import { isTyped, kindOf } from '../../parse/kinds.ts';
import { type Line, startsWithHash } from '../lines.ts';
import type { InputOptions } from '../source.ts';
import { commasAreInKeys, isCommaTime } from './commas.ts';
import { type Grid, isHashtag, makeGrid } from './grid.ts';
import { type Dialect, type Row, WHOLE_LINE } from './rows.ts';

/** Rarest first, for ties: a file with semicolons may have a decimal comma in every row as well. */
const DELIMITERS = ['\t', ';', '|', ','];
const JUDGED_LINES = 200;
const JUDGED_CHARACTERS = 2 ** 14;
/** One key that holds spaces, such as 1 234,5 or 3 janvier 2024, reads as aligned columns too. */
const SPACED_KEY = /^(?:[-+]?\d{1,3}(?: \d{3})+(?:[.,]\d+)?|\d\d?\.? \p{L}+\.? \d{4})$/u;

interface Reading {
  grid: Grid;
  /** The rows that have the table's width. */
  rows: Row[];
  /** Whether it has the columns asked for, and most of its keys look like keys. */
  hasKeys: boolean;
}

export function findDialect(sample: Line[], options: InputOptions): Dialect {
  const content = Math.max(
    0,
    sample.findIndex((line) => !startsWithHash(line)),
  );
  const lines = sample
    .slice(0, content + JUDGED_LINES)
    .map((line) => ({ ...line, text: line.text.slice(0, JUDGED_CHARACTERS) }));
  const dialectOf = (delimiter: string, isAligned = false): Dialect => ({
    delimiter,
    isAligned,
    hasQuotes: options.quotes !== false,
  });
  const read = (delimiter: string, isAligned = false): Reading =>
    judge(makeGrid(lines, dialectOf(delimiter, isAligned), options));

  const { format, delimiter } = options;
  if (delimiter === ' ') return best([read(' ', true), read(' ')]).grid.dialect;
  if (delimiter !== undefined) return dialectOf(delimiter);
  if (format === 'tsv') return dialectOf('\t');
  if (format === 'lines' && options.keys === 'string')
    return { ...dialectOf(WHOLE_LINE), hasQuotes: options.quotes === true };
  const unsplit = makeGrid(lines, dialectOf('\t'), options);
  if (format === 'lines' || commasAreInKeys(unsplit.rows, options)) return unsplit.dialect;

  const delimited = DELIMITERS.map((each) => read(each)).filter(({ rows }) => rows.length > 0);
  const lone = judgeLoneKeys(unsplit);
  // Dates such as "31 Jan 2025, 09:30" hold a comma, and still are one key.
  const chosen = best(
    lone.rows.some((row) => row.text.includes(',')) ? [lone, ...delimited] : [...delimited, lone],
  );
  const rival = delimited.find(({ rows }) => rows.length > chosen.rows.length);
  if (rival !== undefined && chosen !== lone && !chosen.grid.named && isKey(chosen.rows[0], chosen.grid)) {
    const [one, other] = [chosen, rival].map(({ grid }) => quote(grid.dialect.delimiter));
    throw lineError(
      chosen.rows[0].line,
      `The fields may be separated by ${one} or by ${other}. Pass --delimiter.`,
    );
  }
  if (chosen.hasKeys) return chosen.grid.dialect;

  // Single spaces also occur within fields, so they count only where no delimiter splits the lines.
  const isDelimited = delimited.some(({ rows }) => 2 * rows.length > unsplit.rows.length);
  const spaced = [read('  ', true), ...(isDelimited ? [] : [read(' ', true)])];
  const aligned = best(spaced.sort((left, right) => textCount(left) - textCount(right)));
  if (!aligned.hasKeys || aligned.rows.length === 0) return chosen.grid.dialect;
  const records = aligned.rows.filter((row) => isKey(row, aligned.grid));
  if (
    options.key === undefined &&
    options.value === undefined &&
    records.every((row) => SPACED_KEY.test(row.text.trim()))
  ) {
    const { line, text } = records[0];
    throw lineError(
      line,
      `${quote(text.trim())} may be one key or several fields. For fields, pass --delimiter space.`,
    );
  }
  return aligned.grid.dialect;
}

/** Whether lines that all start with # are records, as those of a table of colours are. */
export function holdsRecords(lines: Line[], options: InputOptions): boolean {
  if (options.comments !== undefined) return !options.comments;
  const isKeyFirst = (options.key ?? '1') === '1' && !startsWithText(options.keys);
  if (isKeyFirst || 2 * lines.filter(isHashtag).length < lines.length) return false;
  return 2 * makeGrid(lines, findDialect(lines, options), options).rows.length >= lines.length;
}

/** The reading with keys and then with the most rows. The earliest wins a tie. */
function best(candidates: Reading[]): Reading {
  return candidates.toSorted(
    (a, b) => Number(b.hasKeys) - Number(a.hasKeys) || b.rows.length - a.rows.length,
  )[0];
}

function isKey(row: Row, { keyColumn, hasTextKeys }: Grid): boolean {
  return hasTextKeys || isTyped(kindOf(row.fields[keyColumn]));
}

function judge(whole: Grid): Reading {
  const widths = whole.rows.map((row) => row.fields.length).filter((width) => width > 1);
  const width = commonest(widths.reverse()).item;
  const rows = whole.rows.filter((row) => row.fields.length === width);
  const keys = rows.map((row) => isKey(row, whole));
  const keyCount = keys.filter(Boolean).length;
  const areMostKeys = keyCount > 0 && 2 * keyCount >= keys.length - keys.indexOf(true);
  // A few lines with a delimiter do not make a table of many that have none.
  const isCommon =
    rows.length >= whole.rows.filter((row) => row.fields.length === 1 && isKey(row, whole)).length;
  const needsNames = whole.dialect.isAligned && whole.hasTextKeys;
  return {
    grid: whole,
    rows,
    hasKeys: whole.hasColumns && (whole.named !== undefined || (areMostKeys && isCommon && !needsNames)),
  };
}

/** The reading in which each line is one key. */
function judgeLoneKeys(grid: Grid): Reading {
  // A zone's abbreviation is refused, but as part of a date and not as a further column.
  const isDate = (text: string): boolean =>
    looksLikeDate(text.replace(/(?<=:\d\d) [A-Z]{3,4}$/, '')) && !isCommaTime(text);
  const rows = grid.rows.filter(
    ({ fields, text }) =>
      fields.length === 1 && (!/[;|,]/.test(text) || /^\s*"[^"]*"\s*$/.test(text) || isDate(fields[0])),
  );
  const keyCount = rows.filter((row) => isKey(row, grid) || isDate(row.fields[0])).length;
  const hasKeys =
    grid.hasColumns && (keyCount > 0 || grid.named !== undefined) && 2 * rows.length >= grid.rows.length;
  return { grid, rows, hasKeys };
}

/** "New York" is one cell of text or two, and "10 20" is one cell of text or none. */
function textCount({ rows }: Reading): number {
  return rows.flatMap((row) => row.fields).filter((cell) => kindOf(cell) === 'text').length;
}
