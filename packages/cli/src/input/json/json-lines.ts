import { lineError } from '../../errors.ts';
import { outerPunctuation } from '../../parse/json-text.ts';
import { type Line, isBlank, startsWithHash } from '../lines.ts';
import type { InputOptions, Source } from '../source.ts';
import { type JsonRecord, readJsonRecords, wrapperAdvice } from './records.ts';

function firstContent(lines: Line[]): Line | undefined {
  return lines.find((line) => !/^\s*(?:$|\/\/|#|```)/.test(line.text));
}

/** Whether the lines start with an object or an array, perhaps below comments. */
export function looksLikeJsonLines(firstLines: Line[]): boolean {
  return /^\s*(?:\{\s*(?:["'}]|$)|\[\s*(?:[-\d"[{]|$))/.test(firstContent(firstLines)?.text ?? '');
}

export async function readJsonLines(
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
    const start = firstLines.map((line) => (line.number < number ? '' : line.text)).join('');
    const areSeveral = outerPunctuation(start).filter((mark) => start[mark] === '{').length > 1;
    throw lineError(
      number,
      areSeveral
        ? 'These JSON objects take several lines each. Give one a line, as jq -c writes them.'
        : `This is one JSON document. ${wrapperAdvice(start) ?? 'Give an array of records, or one record a line, as jq -c writes them.'}`,
    );
  }
  let comments = 0;
  async function* records(): AsyncGenerator<JsonRecord[]> {
    for await (const batch of lines) {
      const filled = batch.filter((line) => !isBlank(line));
      const kept = filled.filter((line) => !startsWithHash(line));
      comments += filled.length - kept.length;
      yield kept;
    }
  }
  return { ...(await readJsonRecords(records(), 'Line', 'JSON Lines', options)), comments: () => comments };
}
