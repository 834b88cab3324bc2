import { encodeUtf8 } from '@aulid/pager';

export interface Encoding {
  readonly name: string;
  encode(data: unknown): unknown;
}

/** What a database and a sublevel have, and what abstract-level calls for every key and value. */
export interface Encoder {
  keyEncoding(encoding?: unknown): Encoding;
  valueEncoding(encoding?: unknown): Encoding;
}

const mended = new WeakMap<Encoding, Encoding>();

/**
 * abstract-level's encodings `buffer` and `view` convert a string with `Buffer.from`, which can write Latin-1 on
 * Node.js 22.7.0. This gives them its UTF-8 bytes instead, and returns other encodings as they are.
 */
export function keepingText(encoding: Encoding): Encoding {
  if (encoding.name !== 'buffer' && encoding.name !== 'view+buffer') return encoding;
  if (!mended.has(encoding)) {
    const copy = Object.create(encoding) as Encoding;
    copy.encode = (data) => encoding.encode(typeof data === 'string' ? encodeUtf8(data) : data);
    mended.set(encoding, copy).set(copy, copy);
  }
  return mended.get(encoding) as Encoding;
}
