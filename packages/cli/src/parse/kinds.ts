/** What a cell's text looks like. Headers, comments and delimiters are all told from this. */
import { MAX_KEY_CHARACTERS } from '../limits.ts';
import { looksLikeAddress } from './addresses.ts';
import { looksLikeDate } from './dates.ts';
import { looksLikeNumber } from './numbers.ts';

export type Kind = 'missing' | 'text' | 'number' | 'date' | 'time' | 'address' | 'uuid' | 'link';

/** What programs write in place of a missing value. */
export const PLACEHOLDER = /^(?:nan|n\/?a|null|none|undefined|\\N|#n\/a|#[a-z/\d]+[!?])$/i;
const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;

/** The start of a tuple that is written as a JSON array. A name in brackets, such as [id], has none. */
const TUPLE_START = /^\[\s*["[\d-]/;

/** The usual text of a UUID. It also takes the spellings of Windows and of databases: in braces, or without hyphens. */
export function asUuid(text: string): string | undefined {
  const uuid = text
    .replace(/^\{(.*)\}$/, '$1')
    .replace(/^(\w{8})(\w{4})(\w{4})(\w{4})(\w{12})$/, '$1-$2-$3-$4-$5');
  return UUID.test(uuid) ? uuid.toLowerCase() : undefined;
}

export function kindOf(text = ''): Kind {
  if (text === '' || PLACEHOLDER.test(text)) return 'missing';
  if (text.length > MAX_KEY_CHARACTERS) return 'text';
  if (looksLikeAddress(text)) return 'address';
  if (looksLikeNumber(text)) return 'number';
  if (looksLikeDate(text)) return 'date';
  if (/^\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[ap]m|z)?$/i.test(text)) return 'time';
  if (asUuid(text) !== undefined) return 'uuid';
  return /^(?:[a-z]+:\/\/|[^\s@]+@[^\s@.]+\.)\S+$/i.test(text) ? 'link' : 'text';
}

/** Whether a kind is one that a column's name would hardly have. */
export function isTyped(kind: Kind): boolean {
  return kind !== 'text' && kind !== 'missing';
}

/** Whether text is meant as a key other than a string, valid or not, as 12x and NaN are. */
export function looksLikeKey(text = ''): boolean {
  if (TUPLE_START.test(text)) return true;
  const kind = kindOf(text);
  if (kind === 'text') return text.length <= MAX_KEY_CHARACTERS && /^[-+−(]?[$€£]?[.,]?\p{Nd}/u.test(text);
  return text !== '' && kind !== 'link';
}
