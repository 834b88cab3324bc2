import { lineError, quote } from '../../errors.ts';
import { type Kind, PLACEHOLDER, isTyped, kindOf } from '../../parse/kinds.ts';
import type { InputOptions } from '../source.ts';
import { isHashtag, labelledColumns } from './grid.ts';
import type { Row } from './rows.ts';

interface Shape {
  kinds: Kind[];
  keyColumn: number;
  hasTextKeys: boolean;
  /** The last line above the data. */
  lastLine: number;
}

/** A line that starts with # is a comment, unless it has the shape of the data. */
export function commentRule(
  { kinds, keyColumn, hasTextKeys, lastLine }: Shape,
  { comments, ragged }: InputOptions,
): (row: Row, goesOn: boolean) => boolean {
  return (row, goesOn) => {
    const { fields, line, text } = row;
    if (line <= lastLine) return true;
    if (comments !== undefined) return comments;
    // A spreadsheet's #N/A marks a bad record, which must be reported.
    if (PLACEHOLDER.test(fields[0])) return false;
    const hasWidth = fields.length >= kinds.length && !fields.slice(kinds.length).some(Boolean);
    if (!hasWidth && !goesOn && !ragged) return true;
    if (
      hasTextKeys
        ? labelledColumns(row, kinds).length > 0
        : keyColumn === 0 || !isTyped(kindOf(fields[keyColumn]))
    )
      return true;
    if (isHashtag(row) && kinds[0] === 'text') return false;
    throw lineError(line, `${quote(text)} may be a comment or a record. Pass --comments or --no-comments.`);
  };
}
