/** What a cell's text looks like. Headers, comments and delimiters are all told from this. */
import { MAX_KEY_CHARACTERS } from '../limits.ts';
import { looksLikeAddress } from './addresses.ts';
import { looksLikeDate } from './dates.ts';
import { looksLikeNumber } from './numbers.ts';

export type Kind = 'missing' | 'text' | 'number' | 'date' | 'time' | 'address' | 'uuid' | 'link';

/** What programs write in place of a missing value. */
export const PLACEHOLDER = /^(?:nan|n\/?a|null|none|undefined|\\N|#n\/a|#[a-z/\d]+[!?])$/i;
export const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;

export function kindOf(text = ''): Kind {
  if (text === '' || PLACEHOLDER.test(text)) return 'missing';
  if (text.length > MAX_KEY_CHARACTERS) return 'text';
  if (looksLikeAddress(text)) return 'address';
  if (looksLikeNumber(text)) return 'number';
  if (looksLikeDate(text)) return 'date';
  if (/^\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[ap]m|z)?$/i.test(text)) return 'time';
  if (UUID.test(text)) return 'uuid';
  return /^(?:[a-z]+:\/\/|[^\s@]+@[^\s@.]+\.)\S+$/i.test(text) ? 'link' : 'text';
}

/** Whether a kind is one that a column's name would hardly have. */
export function isTyped(kind: Kind): boolean {
  return kind !== 'text' && kind !== 'missing';
}

/** Whether text is meant as a key other than a string, valid or not, as 12x and NaN are. */
export function looksLikeKey(text = ''): boolean {
  const kind = kindOf(text);
  if (kind === 'text') return text.length <= MAX_KEY_CHARACTERS && /^[-+−(]?[$€£]?[.,]?\p{Nd}/u.test(text);
  return text !== '' && kind !== 'link';
}
