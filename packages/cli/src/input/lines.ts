import { lineError } from '../errors.ts';
import { MAX_LINE_BYTES, MEBIBYTE } from '../limits.ts';
import type { Decoder } from './decoder.ts';

const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;
const TAB = 9;
const SPACE = 32;
const COMMA = 44;

export interface Line {
  text: string;
  /** The line's end, and the blank lines that follow it in its batch. Those cost no object of their own. */
  ending: string;
  number: number;
  /** Where the line starts in the input, in bytes. It is 0 unless offsets were asked for. */
  offset: number;
}

export function isBlank({ text }: Line): boolean {
  return text.trim() === '';
}

export function startsWithHash({ text }: { text: string }): boolean {
  return /^\s*#/.test(text);
}

/**
 * Splits an input into batches of lines, of any mix of line ends. With `cutsAtCommas`, a long line comes in
 * pieces that have no ending, and may be of any length.
 */
export async function* readLines(
  chunks: AsyncIterable<Buffer>,
  decoder: Decoder,
  { withOffsets = false, cutsAtCommas = false, maxLineBytes = MAX_LINE_BYTES },
): AsyncGenerator<Line[]> {
  let number = 1;
  let offset = withOffsets ? decoder.markBytes : 0;
  let markLength = Math.sign(decoder.markBytes);

  function split(block: Buffer): Line[] {
    const whole = decoder.decode(block, number).slice(markLength);
    markLength = 0;
    const lines = [];
    const find = (character: string, from: number): number => {
      const found = whole.indexOf(character, from);
      return found === -1 ? whole.length : found;
    };
    for (let start = 0, nextFeed = -1, nextReturn = -1; start < whole.length;) {
      if (nextFeed < start) nextFeed = find('\n', start);
      if (nextReturn < start) nextReturn = find('\r', start);
      const end = Math.min(nextFeed, nextReturn);
      const first = number;
      let next = end;
      for (let at = end, previous = 0; at < whole.length; at++) {
        const code = whole.charCodeAt(at);
        if (code === LINE_FEED || code === CARRIAGE_RETURN) {
          if (code === CARRIAGE_RETURN || previous !== CARRIAGE_RETURN) number++;
          next = at + 1;
        } else if (code !== SPACE && code !== TAB) break;
        previous = code;
      }
      lines.push({ text: whole.slice(start, end), ending: whole.slice(end, next), number: first, offset });
      if (withOffsets) offset += decoder.byteLength(whole.slice(start, next));
      start = next;
    }
    return lines;
  }

  let pending: Buffer[] = [];
  let pendingBytes = 0;
  for await (const chunk of decoder.withByteLineEnds(chunks)) {
    // A carriage return at the very end is held back, as the next chunk may start with its line feed.
    const lastEnd = Math.max(
      chunk.lastIndexOf(LINE_FEED),
      chunk.subarray(0, -1).lastIndexOf(CARRIAGE_RETURN),
    );
    const cut = Math.max(lastEnd, cutsAtCommas ? chunk.lastIndexOf(COMMA) : -1) + 1;
    if (pendingBytes + chunk.length > maxLineBytes && pendingBytes + firstLineBytes(chunk) > maxLineBytes) {
      throw lineError(number, `The line is longer than the limit of ${maxLineBytes / MEBIBYTE} MiB.`);
    }
    if (cut > 0) {
      yield split(Buffer.concat([...pending, chunk.subarray(0, cut)]));
      pending = [];
      pendingBytes = 0;
    }
    pending.push(chunk.subarray(cut));
    pendingBytes += chunk.length - cut;
  }
  yield split(Buffer.concat(pending));
}

function firstLineBytes(chunk: Buffer): number {
  const end = chunk.findIndex((byte) => byte === LINE_FEED || byte === CARRIAGE_RETURN);
  return end === -1 ? chunk.length : end;
}
