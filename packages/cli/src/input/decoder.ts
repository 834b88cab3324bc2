import { isAscii, isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { InputError, lineError, quote } from '../errors.ts';
import { utf8Of } from '../utf8.ts';

const UTF8 = 'UTF-8';
const WESTERN = 'Windows-1252';
const MARKS = { [UTF8]: 'efbbbf', 'UTF-16LE': 'fffe', 'UTF-16BE': 'feff' };

/**
 * Signs, in bytes read as Latin-1, that text is not Windows-1252: a run of bytes above ASCII, as other
 * scripts have; a byte that it lacks or hardly uses; and the commonest sequences of UTF-8.
 */
const NOT_WESTERN = /[\x80-\xff]{4}|[\x81\x83\x8d\x8f\x90\x9d]|[\xc2\xc3][\x80-\xbf]|\xe2\x80[\x80-\xbf]/;

/**
 * Turns an input's bytes into text, and never replaces a byte that it cannot read. The encoding comes from
 * a byte-order mark, else from the user, else from the first bytes above ASCII, however late they come.
 */
export class Decoder {
  /** The length of the byte-order mark. */
  readonly markBytes: number;
  readonly #isGuessing: boolean;
  readonly #hasOption: boolean;
  #encoding: string | undefined;

  /** `hasOption` is whether the command has `--encoding`, which an error may then advise. */
  constructor(head: Buffer, declared: string | undefined, { hasOption = true } = {}) {
    this.#hasOption = hasOption;
    const marked = Object.entries(MARKS).find(([, mark]) => head.toString('hex', 0, 3).startsWith(mark));
    this.markBytes = marked === undefined ? 0 : marked[1].length / 2;
    this.#encoding =
      marked?.[0] ??
      (declared === undefined ? unmarkedUtf16(head.subarray(0, 512)) : canonicalName(declared));
    this.#isGuessing = this.#encoding === undefined;
  }

  /** The encoding as far as it is known by now. */
  get encoding(): string {
    return this.#encoding ?? UTF8;
  }

  get #isUtf16(): boolean {
    return this.encoding.startsWith('UTF-16');
  }

  /** The start of the input as text in which at least ASCII is right, to tell its format from. */
  preview(head: Buffer): string {
    const bytes = head.subarray(this.markBytes);
    return this.#isUtf16 ? new TextDecoder(this.encoding).decode(bytes) : bytes.toString('latin1');
  }

  /** Recodes UTF-16 as UTF-8, so that in every input a line ends at a byte 10 or 13. */
  async *withByteLineEnds(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    if (!this.#isUtf16) return yield* chunks;
    const decoder = new TextDecoder(this.encoding, { fatal: true, ignoreBOM: true });
    const recode = (chunk?: Buffer): Buffer => {
      try {
        return utf8Of(decoder.decode(chunk, { stream: chunk !== undefined }));
      } catch {
        throw new InputError(`The input is not valid ${this.encoding}: it is damaged or cut short.`);
      }
    };
    for await (const chunk of chunks) yield recode(chunk);
    yield recode();
  }

  /** Decodes whole lines from `withByteLineEnds`. The number of the first is for messages. */
  decode(block: Buffer, firstLine: number): string {
    if (this.#encoding === undefined && !isAscii(block)) this.#encoding = isUtf8(block) ? UTF8 : WESTERN;
    const text = this.#tryDecode(block);
    if (text !== undefined) return text;
    const lines = block.toString('latin1').split(/\r\n|\r|\n/);
    const isReadable = (line: string): boolean => this.#tryDecode(Buffer.from(line, 'latin1')) !== undefined;
    const mayBeUtf8 = (line: string): boolean => this.#isGuessing && isUtf8(Buffer.from(line, 'latin1'));
    // Where UTF-8 is mixed with something else, the line to report is the one that is not UTF-8.
    const isMixed = this.#isGuessing && lines.some((line) => mayBeUtf8(line) && !isReadable(line));
    const stray = isMixed ? lines.findIndex((line) => !mayBeUtf8(line)) : -1;
    const index = stray === -1 ? lines.findIndex((line) => !isReadable(line)) : stray;
    const expected = this.#isGuessing ? `${UTF8} or ${WESTERN} throughout` : this.encoding;
    const otherwise = this.#hasOption
      ? ', or name its encoding with --encoding (windows-1251, gbk, shift_jis and so on)'
      : '';
    throw lineError(firstLine + index, `The text is not ${expected}. Save the file as UTF-8${otherwise}.`);
  }

  /** How many bytes of the input `text` came from. */
  byteLength(text: string): number {
    if (this.#isUtf16) return 2 * text.length;
    if (this.encoding === WESTERN) return text.length;
    return this.encoding === UTF8 ? Buffer.byteLength(text) : iconv.encode(text, this.encoding).length;
  }

  #tryDecode(bytes: Buffer): string | undefined {
    if (this.#isUtf16 || this.encoding === UTF8) return isUtf8(bytes) ? bytes.toString() : undefined;
    if (this.#isGuessing && NOT_WESTERN.test(bytes.toString('latin1'))) return undefined;
    const text = iconv.decode(bytes, this.encoding);
    return text.includes('\ufffd') ? undefined : text;
  }
}

/** Digits and Latin letters in UTF-16 have a zero in every other byte. */
function unmarkedUtf16(head: Buffer): string | undefined {
  const zeroShare = (parity: number): number =>
    head.filter((byte, index) => byte === 0 && index % 2 === parity).length / (head.length / 2);
  const [even, odd] = [zeroShare(0), zeroShare(1)];
  if (odd > 0.5 && even < 0.1) return 'UTF-16LE';
  return even > 0.5 && odd < 0.1 ? 'UTF-16BE' : undefined;
}

function canonicalName(declared: string): string {
  const letters = declared.toLowerCase().replace(/[^a-z\d]/g, '');
  if (letters === 'utf8') return UTF8;
  if (/^(?:utf16|ucs2)/.test(letters)) return letters.endsWith('be') ? 'UTF-16BE' : 'UTF-16LE';
  const isByteOriented = iconv.encodingExists(declared) && iconv.encode('\n', declared).toString() === '\n';
  if (!isByteOriented) throw new InputError(`The encoding ${quote(declared)} is not supported.`);
  return declared;
}
