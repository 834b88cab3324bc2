import { decodeLatin1 } from '@aulid/platform';
import { Tokenizer, Type, type Token } from 'cborg';

const OPTIONS = { allowIndefinite: false, allowBigInt: false, rejectInvalidUtf8: true };

// The first bytes of the items that have shortcuts.
const SHORT_TEXT = 0x60;
const TEXT_WITH_LENGTH_BYTE = 0x78;
const FLOAT64 = 0xfb;
const SHORT_BYTES = 0x40;
const LEAST_NON_ASCII = 0x80;
/** A magnitude of up to this many bytes fits in a number. */
const SAFE_BYTES = 6;

/** The same few property names come in value after value. Each slot has the last name with its hash. */
const recentNames = new Array<string>(256).fill('');
const float = new DataView(new ArrayBuffer(8));

/**
 * cborg's tokenizer, with shortcuts for what records are mostly made of: names, short ASCII text and numbers. A shortcut
 * gives `undefined` for any other item, and then has not moved.
 */
export class TokenReader extends Tokenizer {
  readonly #numberedNames: readonly string[];

  constructor(bytes: Uint8Array, start: number, numberedNames: readonly string[]) {
    super(bytes, OPTIONS);
    this.#numberedNames = numberedNames;
    this._pos = start;
  }

  expect(type: Type): Token['value'] {
    const token = this.next();
    if (token.type !== type) throw new Error(`it has a ${token.type.name} in place of a ${type.name}`);
    return token.value;
  }

  name(): string {
    const { data, _pos: head } = this;
    if (data[head] < SHORT_BYTES) return this.#numberedName();
    const length = data[head] - SHORT_TEXT;
    if (!(length > 0 && length < TEXT_WITH_LENGTH_BYTE - SHORT_TEXT)) return this.expect(Type.string);
    const slot = (length + 7 * data[head + 1] + 31 * data[head + length]) & 255;
    const known = recentNames[slot];
    let at = known.length === length ? 0 : Infinity;
    while (at < length && known.charCodeAt(at) === data[head + 1 + at]) at++;
    if (at === length) {
      this._pos += 1 + length;
      return known;
    }
    const ascii = this.asciiText();
    return ascii === undefined ? this.expect(Type.string) : (recentNames[slot] = ascii);
  }

  asciiText(): string | undefined {
    const { data, _pos: head } = this;
    const first = data[head];
    if (!(first >= SHORT_TEXT && first <= TEXT_WITH_LENGTH_BYTE)) return undefined;
    const start = head + (first === TEXT_WITH_LENGTH_BYTE ? 2 : 1);
    const end = start + (first === TEXT_WITH_LENGTH_BYTE ? data[head + 1] : first - SHORT_TEXT);
    if (!(end <= data.length)) return undefined;
    for (let at = start; at < end; at++) if (data[at] >= LEAST_NON_ASCII) return undefined;
    this._pos = end;
    return decodeLatin1(data, start, end);
  }

  float64(): number | undefined {
    const { data, _pos: head } = this;
    if (data[head] !== FLOAT64 || head + 8 >= data.length) return undefined;
    for (let at = 0; at < 8; at++) float.setUint8(at, data[head + 1 + at]);
    this._pos += 9;
    return float.getFloat64(0);
  }

  /** A few bytes, as a big-endian number. */
  smallMagnitude(): number | undefined {
    const { data, _pos: head } = this;
    const length = data[head] - SHORT_BYTES;
    if (!(length >= 0 && length <= SAFE_BYTES && head + length < data.length)) return undefined;
    let magnitude = 0;
    for (let at = 1; at <= length; at++) magnitude = magnitude * 256 + data[head + at];
    this._pos += 1 + length;
    return magnitude;
  }

  #numberedName(): string {
    const name = this.#numberedNames[this.expect(Type.uint)];
    if (name === undefined) throw new Error('it has a number that stands for no name');
    return name;
  }
}
