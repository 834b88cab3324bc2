/** One JSON array of records or of keys, of any length. */
import { InputError, locate, messageOf, quote } from '../../errors.ts';
import { MAX_LINE_BYTES, MEBIBYTE } from '../../limits.ts';
import { outerPunctuation } from '../../parse/json-text.ts';
import { startsWithText } from '../../parse/keys.ts';
import { kindOf } from '../../parse/kinds.ts';
import { utf8Of } from '../../utf8.ts';
import type { Decoder } from '../decoder.ts';
import type { Line } from '../lines.ts';
import type { InputOptions, Source } from '../source.ts';
import { type JsonRecord, readJsonRecords } from './records.ts';

/** Tells an array that is the whole input from one that is the first record of JSON Lines. */
export function looksLikeJsonArray(
  start: string,
  { key = '1', keys, value, skip = 0 }: InputOptions,
): boolean {
  const text = start
    .split(/\r\n?|\n/)
    .slice(skip)
    .join('\n')
    .trim();
  if (!/^\[\s*(?:[-\d"[{\]]|null|$)/.test(text)) return false;
  const lineEnd = text.indexOf('\n');
  const line = lineEnd === -1 ? text : text.slice(0, lineEnd).trimEnd();
  const marks = outerPunctuation(line);
  const isClosed = marks.some((mark) => line[mark] === ']');
  if (lineEnd !== -1) return !isClosed;
  if (/^\[\s*[[{\]]/.test(line)) return true;
  // What is left is one line of plain values. They are keys, unless columns are asked for or many are text.
  if (key !== '1' || value !== undefined || typeof keys === 'object') return false;
  const elements = marks
    .slice(0, isClosed ? -1 : undefined)
    .map((mark, at) => line.slice(mark + 1, marks[at + 1]));
  const texts = elements.filter((element) => kindOf(element.replaceAll('"', '').trim()) === 'text');
  const areAllStrings = elements.length > 2 && elements.every((element) => /^\s*"/.test(element));
  return startsWithText(keys) || areAllStrings || 2 * texts.length < elements.length;
}

export async function readJsonArray(
  lines: AsyncIterable<Line[]>,
  decoder: Decoder,
  options: InputOptions,
): Promise<Source> {
  return readJsonRecords(elements(lines, decoder, options), 'Record', 'JSON array', options);
}

/** The tokenizer only finds where elements end. Their text is cut from the input, so no number is rounded. */
async function* elements(
  batches: AsyncIterable<Line[]>,
  decoder: Decoder,
  { offsets }: InputOptions,
): AsyncGenerator<JsonRecord[]> {
  const { Tokenizer, TokenType } = await import('@streamparser/json');
  const tokenizer = new Tokenizer({ stringBufferSize: 2 ** 16 });
  let records: JsonRecord[] = [];
  let number = 1;
  let depth = 0;
  let hasEnded = false;
  // The bytes of the element so far lie in `earlier`, and in `block` from `from` on.
  let earlier: Buffer[] = [];
  let block: Buffer = Buffer.alloc(0);
  let blockStart = 0;
  let from = 0;
  let elementStart = 0;
  let inputOffset: number | undefined;

  /** Takes the text up to the punctuation at `position`, and moves past that. */
  function cut(position: number): JsonRecord {
    const to = position - blockStart;
    const raw =
      earlier.length === 0
        ? block.toString('utf8', from, to)
        : Buffer.concat([...earlier, block.subarray(0, to)]).toString();
    [earlier, from, elementStart] = [[], to + 1, position + 1];
    const text = raw.trim();
    let offset = inputOffset ?? 0;
    if (offsets) {
      inputOffset = offset + decoder.byteLength(`${raw},`);
      offset += decoder.byteLength(raw.slice(0, raw.length - raw.trimStart().length));
    }
    return {
      text: /[\r\n]/.test(text)
        ? text
            .split(/[\r\n]+/)
            .map((line) => line.trim())
            .join(' ')
        : text,
      number,
      offset,
    };
  }

  tokenizer.onToken = ({ token, offset }) => {
    if (hasEnded)
      throw new InputError('More follows the end of the array. For one array a line, pass --format jsonl.');
    if (depth === 0 && token !== TokenType.LEFT_BRACKET)
      throw new InputError('The input is not a JSON array.');
    if (token === TokenType.LEFT_BRACKET || token === TokenType.LEFT_BRACE) {
      if (depth++ === 0) cut(offset);
    } else if (token === TokenType.RIGHT_BRACKET || token === TokenType.RIGHT_BRACE) {
      hasEnded = --depth === 0 && token === TokenType.RIGHT_BRACKET;
      if (depth > 0) return;
      if (!hasEnded) throw new InputError('A brace is closed that was never opened.');
      const last = cut(offset);
      if (last.text !== '') records.push(last);
    } else if (token === TokenType.COMMA && depth === 1) {
      records.push(cut(offset));
      number++;
    }
  };
  tokenizer.onError = (error) => {
    const found = /^Unexpected "(.)"/s.exec(messageOf(error))?.[1];
    const invalid = new InputError(
      `The JSON is not valid${found === undefined ? '' : ` at ${quote(found)}`}.`,
    );
    throw locate(`Record ${number}`, error instanceof InputError ? error : invalid);
  };

  for await (const lines of batches) {
    if (lines.length === 0) continue;
    inputOffset ??= lines[0].offset;
    block = utf8Of(lines.map((line) => line.text + line.ending).join(''));
    tokenizer.write(block);
    yield records;
    if (!hasEnded) earlier.push(block.subarray(from));
    [records, from, blockStart] = [[], 0, blockStart + block.length];
    if (!hasEnded && blockStart - elementStart > MAX_LINE_BYTES) {
      throw new InputError(
        `Record ${number}: It is longer than the limit of ${MAX_LINE_BYTES / MEBIBYTE} MiB.`,
      );
    }
  }
  // This ends a number that follows the array.
  tokenizer.write(' ');
  if (!hasEnded)
    throw new InputError(`Record ${number}: The JSON array is never closed. The input is cut short.`);
  tokenizer.end();
}
