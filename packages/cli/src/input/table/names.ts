import { lineError, quote } from '../../errors.ts';
import { isTyped } from '../../parse/kinds.ts';
import type { InputOptions } from '../source.ts';
import { type Grid, columnKinds } from './grid.ts';
import type { Dialect, Row } from './rows.ts';

/** A name for each column of the table; empty where the header has none. */
export function findNames(
  { width, dialect }: Grid,
  header: Row | undefined,
  data: Row[],
  options: InputOptions,
): string[] {
  const names = header?.fields.map((name) => name.trim()) ?? Array<string>(width).fill('');
  if (header !== undefined && (options.rowNames ?? hasRowNames(header, data, dialect, options)))
    return ['', ...names];
  // A delimiter at the end of every row makes no column, unless the user asks for it or a later row fills it.
  const isEmpty = (column: number): boolean => !names[column] && data.every((row) => !row.fields[column]);
  while (names.length > 1 && isEmpty(names.length - 1) && options.value !== `${names.length}`) names.pop();
  return names.length === 0 ? [''] : names;
}

/** R and pandas leave the column of row names out of the header. But an unquoted comma makes rows longer too. */
function hasRowNames(
  header: Row,
  data: Row[],
  { delimiter, isAligned }: Dialect,
  { ragged }: InputOptions,
): boolean {
  const width = header.fields.length + 1;
  const rows = data.filter((row) => row.fields.length === width);
  if (2 * rows.length <= data.length || !rows.some((row) => row.fields[width - 1])) return false;
  if (new Set(rows.map((row) => row.fields[0])).size === rows.length) {
    const [first, ...others] = columnKinds(rows, width);
    const isIndented = isAligned && header.text.startsWith(' ');
    const areQuotedAlone =
      rows.every(({ text }) => text.startsWith('"')) &&
      rows.some(({ text, fields }) => fields.some((field) => !text.includes(`"${field}"`)));
    if (isIndented || areQuotedAlone || (delimiter === '\t' && first === 'text' && others.every(isTyped)))
      return true;
  }
  if (ragged) return false;
  throw lineError(
    header.line,
    `The header has ${width - 1} fields and the rows have ${width}. Pass --row-names if they start with row names, ` +
      `--ragged if their last column has no name, or --skip ${header.line} if this is a title. Otherwise put quotes around the field that holds ${quote(delimiter)}.`,
  );
}
