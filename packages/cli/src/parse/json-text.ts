/**
 * `JSON.parse` validates JSON quickly but rounds its numbers. So it is trusted with syntax and strings alone,
 * and numbers are taken from the source text.
 */
import { InputError, InvalidRecord, messageOf, quote } from '../errors.ts';
import { MAX_JSON_DEPTH } from '../limits.ts';
import { survivesAsFloat } from './numbers.ts';

/** A member of an object or an array, and its exact source. An array's members are named from "1". */
export interface Member {
  name: string;
  source: string;
}

/** The position of the quote that closes the string opened at `start`, or the end of the text. */
function closingQuote(text: string, start: number): number {
  for (let end = text.indexOf('"', start + 1); end !== -1; end = text.indexOf('"', end + 1)) {
    let backslashes = 0;
    while (text[end - 1 - backslashes] === '\\') backslashes++;
    if (backslashes % 2 === 0) return end;
  }
  return text.length;
}

/** The positions of the outermost brackets and of the commas and colons directly within them. */
export function outerPunctuation(text: string, maxDepth = Infinity): number[] {
  const positions = [];
  let depth = 0;
  for (let position = 0; position < text.length; position++) {
    switch (text[position]) {
      case '"':
        position = closingQuote(text, position);
        break;
      case '{':
      case '[':
        if (++depth === 1) positions.push(position);
        if (depth > maxDepth) {
          throw new InputError(`The JSON is nested deeper than the limit of ${MAX_JSON_DEPTH} levels.`);
        }
        break;
      case '}':
      case ']':
        if (depth-- === 1) positions.push(position);
        break;
      case ',':
      case ':':
        if (depth === 1) positions.push(position);
    }
  }
  return positions;
}

/**
 * Validates trimmed JSON and lists its members. A string, a number or a keyword has none. By default each
 * member may be as deep as a value may.
 */
export function membersOf(text: string, maxDepth = MAX_JSON_DEPTH + 1): Member[] {
  const marks = outerPunctuation(text, maxDepth);
  try {
    JSON.parse(text);
  } catch (error) {
    throw new InvalidRecord(`${quote(text)} is not valid JSON: ${messageOf(error)}.`);
  }
  const pieces = marks.slice(1).map((end, index) => text.slice(marks[index] + 1, end).trim());
  if (pieces[0] === '') return [];
  if (text.startsWith('[')) return pieces.map((source, index) => ({ name: String(index + 1), source }));
  const members = [];
  for (let index = 0; index < pieces.length; index += 2) {
    members.push({ name: textOf(pieces[index]), source: pieces[index + 1] });
  }
  return members;
}

/** The content of a JSON string, or the source of any other valid JSON. */
export function textOf(source: string): string {
  if (!source.startsWith('"')) return source;
  return source.includes('\\') ? (JSON.parse(source) as string) : source.slice(1, -1);
}

/** The first number in valid JSON that `JSON.parse` would change. */
export function findRoundedNumber(text: string): string | undefined {
  const token = /"|-?\d[\d.e+-]*/gi;
  for (let match = token.exec(text); match !== null; match = token.exec(text)) {
    const [source] = match;
    if (source === '"') token.lastIndex = closingQuote(text, match.index) + 1;
    else if (!survivesParsing(source)) return source;
  }
  return undefined;
}

/** An integer may be an id, so it must be printed back digit for digit. */
function survivesParsing(number: string): boolean {
  return /^-?[1-9]\d*$/.test(number) ? String(Number(number)) === number : survivesAsFloat(number);
}
