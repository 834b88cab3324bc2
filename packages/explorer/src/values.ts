import { hexOf } from './keys.ts';

/** A value on one line, cut to `limit` characters. Its cost does not grow with the size of the value. */
export function valueText(value: unknown, limit: number): string {
  let text = '';
  for (const piece of typeof value === 'string' ? [value.slice(0, limit + 1)] : piecesOf(value, limit)) {
    text += piece;
    // Half of a surrogate pair would show as a damaged character.
    if (text.length > limit) return `${text.slice(0, limit).replace(/[\ud800-\udbff]$/, '')}…`;
  }
  return text;
}

function* piecesOf(value: unknown, limit: number): Generator<string> {
  const each = (item: unknown): Iterable<string> => piecesOf(item, limit);
  const entry = ([key, item]: [unknown, unknown]): Iterable<string> =>
    listOf('', [key, item], each, '', ': ');
  if (typeof value === 'string') yield JSON.stringify(value.slice(0, limit));
  else if (value instanceof Uint8Array) yield `0x${hexOf(value.subarray(0, limit))}`;
  else if (value instanceof Date) yield value.toJSON();
  else if (value instanceof Map) yield* listOf('Map {', value, entry, '}');
  else if (value instanceof Set) yield* listOf('Set {', value, each, '}');
  else if (typeof value !== 'object' || value === null) yield Object.is(value, -0) ? '-0' : String(value);
  else if (Symbol.iterator in value) yield* listOf('[', value as Iterable<unknown>, each, ']');
  else yield* listOf('{', Object.entries(value), entry, '}');
}

function* listOf<Item>(
  start: string,
  items: Iterable<Item>,
  show: (item: Item) => Iterable<string>,
  end: string,
  separator = ', ',
): Generator<string> {
  yield start;
  let isFirst = true;
  for (const item of items) {
    if (!isFirst) yield separator;
    isFirst = false;
    yield* show(item);
  }
  yield end;
}
