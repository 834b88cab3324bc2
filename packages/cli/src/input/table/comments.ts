import { lineError, quote } from '../../errors.ts';
import { type Kind, PLACEHOLDER, isTyped, kindOf } from '../../parse/kinds.ts';
import type { InputOptions } from '../source.ts';
import { type Grid, isHashtag, labelledColumns, startsWithHashedKey } from './grid.ts';
import type { Row } from './rows.ts';

/**
 * A line that starts with # is a comment, unless it has the shape of the data, or starts as other records do.
 * `lastLine` is the last line above the data.
 */
export function commentRule(
  { rows, comments: hashed, hasTextKeys }: Grid,
  { kinds, keyColumn, lastLine }: { kinds: Kind[]; keyColumn: number; lastLine: number },
  { comments, ragged }: InputOptions,
): (row: Row, goesOn: boolean) => boolean {
  const hasWidth = ({ fields }: Row): boolean =>
    ragged === true || (fields.length >= kinds.length && !fields.slice(kinds.length).some(Boolean));
  // As text, #1001 is as good a key as the numbers around it.
  const hasKinds = (row: Row): boolean =>
    hasTextKeys
      ? labelledColumns(row, kinds).every((column) => column === 0 && isHashtag(row))
      : keyColumn > 0 && isTyped(kindOf(row.fields[keyColumn]));

  const data = rows.filter((row) => row.line > lastLine);
  let hasHashtags = data.some((row) => isHashtag(row) && hasWidth(row) && hasKinds(row));
  // #1001 is an order's number, or a record that was commented out. Those are few, and follow one that was not.
  const isNumbered = (row: Row): boolean => row.line > lastLine && hasWidth(row) && startsWithHashedKey(row);
  const numbered = hashed.filter(isNumbered);
  const doubtsNumbered = numbered.length >= data.length || numbered.some((row) => row.line < data[0].line);

  return (row, goesOn) => {
    const { fields, line, text } = row;
    if (line <= lastLine) return true;
    if (comments !== undefined) return comments;
    // A spreadsheet's #N/A marks a bad record, which must be reported.
    if (PLACEHOLDER.test(fields[0])) return false;
    if ((goesOn || hasWidth(row)) && hasKinds(row)) {
      if (isHashtag(row) && kinds[0] === 'text') {
        hasHashtags = true;
        return false;
      }
    } else if (!(hasHashtags && isHashtag(row)) && !(doubtsNumbered && isNumbered(row))) return true;
    throw lineError(line, `${quote(text)} may be a comment or a record. Pass --comments or --no-comments.`);
  };
}
