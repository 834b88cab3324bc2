/** Lines such as 1,5 and 09:30:00,5, which may be one key or two fields. */
import { lineError, quote } from '../../errors.ts';
import { looksLikeDate } from '../../parse/dates.ts';
import { looksLikeKey } from '../../parse/kinds.ts';
import { readings } from '../../parse/numbers.ts';
import type { InputOptions } from '../source.ts';
import type { Row } from './rows.ts';

export function isCommaTime(text: string): boolean {
  return /:\d\d,\d+$/.test(text) && looksLikeDate(text);
}

/**
 * Decides between one key and two fields, if every line with a comma can be either.
 * The options settle it, or else a header with no comma. With neither, numbers are fields and times are refused.
 */
export function commasAreInKeys(rows: Row[], { decimal, format, key, keys, value }: InputOptions): boolean {
  const texts = rows.map((row) => row.text.trim());
  const withCommas = texts.filter((text) => text.includes(','));
  const isOneKey = (text: string): boolean =>
    readings(text, decimal).length > 0 || (decimal !== 'point' && isCommaTime(text));
  if (withCommas.length === 0 || !withCommas.every(isOneKey)) return false;
  if (value !== undefined || key === '2' || typeof keys === 'object') return false;
  if (decimal !== undefined) return true;
  if (format === 'csv') return false;

  if (texts.findIndex(looksLikeKey) > 0) return true;
  const time = texts.findIndex(isCommaTime);
  if (time === -1) return false;
  throw lineError(
    rows[time].line,
    `${quote(texts[time])} may be one time or two fields. Pass --format lines or csv.`,
  );
}
