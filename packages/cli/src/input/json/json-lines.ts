import { lineError } from '../../errors.ts';
import { type Line, isBlank, startsWithHash } from '../lines.ts';
import type { InputOptions, Source } from '../source.ts';
import { type JsonRecord, readJsonRecords } from './records.ts';

function firstContent(lines: Line[]): Line | undefined {
  return lines.find((line) => !/^\s*(?:$|\/\/|#|```)/.test(line.text));
}

/** Whether the lines start with an object or an array, perhaps below comments. */
export function looksLikeJsonLines(firstLines: Line[]): boolean {
  return /^\s*(?:\{\s*(?:["'}]|$)|\[\s*(?:[-\d"[{]|$))/.test(firstContent(firstLines)?.text ?? '');
}

export function readJsonLines(
  firstLines: Line[],
  lines: AsyncIterable<Line[]>,
  options: InputOptions,
): Promise<Source> {
  const { text, number } = firstContent(firstLines) ?? firstLines[0];
  if (options.format === undefined && /^\s*\[\s*(?:\{|$)/.test(text)) {
    const advice =
      number === firstLines[0].number
        ? 'For one array a line, pass --format jsonl.'
        : `Pass --skip ${number - 1}.`;
    throw lineError(number, `A JSON array of records must be the whole input. ${advice}`);
  }
  if (text.trim() === '{') {
    throw lineError(
      number,
      'This is one JSON document. Give an array of records, or one record a line, as jq -c writes them.',
    );
  }
  async function* records(): AsyncGenerator<JsonRecord[]> {
    for await (const batch of lines) yield batch.filter((line) => !isBlank(line) && !startsWithHash(line));
  }
  return readJsonRecords(records(), 'Line', 'JSON Lines', options);
}
