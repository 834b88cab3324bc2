import { InputError, quote } from '../errors.ts';
import type { KeyText } from '../parse/keys.ts';
import type { InputOptions } from './source.ts';

const LISTED_COLUMNS = 20;

/** A header may be written as a comment, as #CHROM is. */
function fold(name: string): string {
  return name
    .normalize()
    .replace(/^#\s*(?=\S)/, '')
    .replace(/\s+/g, ' ')
    .trim()
    .toLowerCase();
}

/** The positions of the names that `wanted` matches: exactly if any does, else in any letter case. */
export function matchNames(names: string[], wanted: string): number[] {
  const positions = [...names.keys()];
  const exact = positions.filter((position) => names[position] === wanted);
  return exact.length > 0 ? exact : positions.filter((position) => fold(names[position]) === fold(wanted));
}

/** The position that `wanted` gives as a number from 1, if it is one within `count`. */
function numberedColumn(wanted: string, count: number): number | undefined {
  return /^[1-9]\d*$/.test(wanted) && Number(wanted) <= count ? Number(wanted) - 1 : undefined;
}

/** The position of the column that a user has named or numbered. */
export function findColumn(names: string[], wanted: string): number {
  const numbered = numberedColumn(wanted, names.length);
  if (numbered !== undefined) return numbered;
  const matches = matchNames(names, wanted);
  if (matches.length === 1) return matches[0];
  if (matches.length > 1) {
    const numbers = matches.map((position) => position + 1).join(' and ');
    throw new InputError(`Columns ${numbers} are all named ${quote(wanted)}. Give the number of one.`);
  }
  const listed = names.slice(0, LISTED_COLUMNS).map((name, position) => `${position + 1} ${quote(name)}`);
  if (names.length > LISTED_COLUMNS) listed.push(`and ${names.length - LISTED_COLUMNS} more`);
  throw new InputError(`There is no column ${quote(wanted)}. The columns are: ${listed.join(', ')}.`);
}

/**
 * The columns that --key names: for each element of the key, those to join. `sensor,day+time` has two elements.
 * A name that `isColumn` is never split. By default a tuple takes the first columns, unless they are one array.
 */
export function keyColumnsOf(
  { key, keys }: InputOptions,
  isColumn: (name: string) => boolean,
  startsWithArray = false,
): string[][] {
  const elements = typeof keys === 'object' ? keys.length : 1;
  if (key === undefined)
    return Array.from({ length: startsWithArray ? 1 : elements }, (_, at) => [`${at + 1}`]);
  const split = (name: string, sign: string): string[] =>
    isColumn(name) || !name.includes(sign) ? [name] : name.split(sign).map((part) => part.trim());
  const columns = split(key, ',').map((element) => split(element, '+'));
  if (columns.length === 1 || columns.length === elements) return columns;
  throw new InputError(
    `--key names ${columns.length} columns. For a tuple, give --keys as many types, such as string,date. ` +
      'To join a date and a time, write + between them.',
  );
}

/** Makes the function that puts a key's text together from the cells of a record. */
export function keyJoiner<Column, Record>(
  columns: Column[][],
  cellOf: (record: Record, column: Column) => string,
): (record: Record) => KeyText {
  const join = (record: Record, joined: Column[]): string =>
    joined.length === 1
      ? cellOf(record, joined[0])
      : joined.map((column) => cellOf(record, column).trim()).join(' ');
  return (record) =>
    columns.length === 1 ? join(record, columns[0]) : columns.map((joined) => join(record, joined));
}
