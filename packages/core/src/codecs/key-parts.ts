import { damaged, AulidError, describe } from '@aulid/pager';
import { allocateBytes, decodeUtf8, isUint8Array } from '@aulid/platform';
import type { AnyKeyType } from '../api/data-types.ts';
import type { ByteKey } from '../keys/byte-key.ts';
import { Uint64 } from '../keys/uint64.ts';
import { appendIp, appendUuid, formatIp, formatUuid, IDENTIFIER_BYTES } from './identifiers.ts';
import { DATE, FLOAT64_KEY, INT64, UINT64, type NumberCodec } from './numbers.ts';
import { LONE_SURROGATE, refusal, WELL_FORMED } from './refusal.ts';

/** Converts a key, or one element of a tuple, to and from bytes that sort as it does. */
export interface KeyPart {
  /** Throws if `input` is not of this type. */
  append(input: unknown, into: ByteKey): void;
  /** Like `append` for what such keys can start with. Absent if the type has no prefixes. */
  appendPrefix?(input: unknown, into: ByteKey): void;
  /** Decodes what lies at `source.at`, and moves past it. */
  read(source: KeySource): unknown;
}

export interface KeySource {
  bytes: Uint8Array;
  at: number;
  end: number;
}

export const NUMBER_KEYS: Readonly<Partial<Record<string, NumberCodec<unknown>>>> = {
  uint64: UINT64,
  int64: INT64,
  float64: FLOAT64_KEY,
  date: DATE,
};

/** No page size allows a key this long, so there is no need to encode more of one to refuse it. */
const HOPELESS_BYTES = 65_536;

// Within a tuple, text and bytes end with a 0. To keep that below every byte of theirs, 0 and 1 become 1 1 and 1 2.
const TERMINATOR = 0;
const ESCAPE = 1;

const LONG_TEXT = 24;
const encoder = new TextEncoder();

const STRING: KeyPart = {
  append: appendText,
  appendPrefix: appendText,
  read: (source) => decodeUtf8(source.bytes, take(source, source.end - source.at), source.end),
};

const BYTES: KeyPart = {
  append: appendBytes,
  appendPrefix: appendBytes,
  read(source) {
    // Keys are short, so a loop is quicker than making a view to copy from.
    const copy = allocateBytes(source.end - source.at);
    const start = take(source, copy.length);
    for (let at = 0; at < copy.length; at++) copy[at] = source.bytes[start + at];
    return copy;
  },
};

const UUID: KeyPart = {
  append: appendUuid,
  read: (source) => formatUuid(source.bytes, take(source, IDENTIFIER_BYTES)),
};

const IP: KeyPart = {
  append: appendIp,
  read: (source) => formatIp(source.bytes, take(source, IDENTIFIER_BYTES)),
};

const BOOLEAN: KeyPart = {
  append(input, into) {
    if (typeof input !== 'boolean') throw refusal(input, 'boolean', 'key', 'be true or false');
    into.push(Number(input));
  },
  read(source) {
    const byte = source.bytes[take(source, 1)];
    if (byte > 1) throw damaged('a stored key is no boolean');
    return byte === 1;
  },
};

export const BYTE_KEYS = { string: STRING, bytes: BYTES, uuid: UUID, ip: IP, boolean: BOOLEAN };

/** The conversion of whole keys of `type`. */
export function keyPartOf(type: AnyKeyType): KeyPart {
  if (typeof type !== 'string') return tuplePart(type);
  const number = NUMBER_KEYS[type];
  if (number !== undefined) return numberPart(number);
  return BYTE_KEYS[type as keyof typeof BYTE_KEYS];
}

function numberPart(codec: NumberCodec<unknown>): KeyPart {
  const number = new Uint64();
  return {
    append(input, into) {
      codec.encode(input, number);
      into.reserve(8);
      into.view.setUint32(into.length, number.hi);
      into.view.setUint32(into.length + 4, number.lo);
      into.length += 8;
    },
    read(source) {
      const at = take(source, 8);
      number.hi = uint32At(source.bytes, at);
      number.lo = uint32At(source.bytes, at + 4);
      return codec.decode(number);
    },
  };
}

function tuplePart(types: readonly AnyKeyType[]): KeyPart {
  const parts = types.map((type) =>
    type === 'string' || type === 'bytes' ? terminated(keyPartOf(type)) : keyPartOf(type),
  );
  const appendElements = (input: unknown, into: ByteKey, isPrefix: boolean): void => {
    if (!Array.isArray(input) || (isPrefix ? input.length > parts.length : input.length !== parts.length)) {
      const what = isPrefix
        ? 'A prefix or a bound must be an array of at most'
        : 'A tuple key must be an array of';
      const shape = `${parts.length} element${parts.length === 1 ? '' : 's'}, ${JSON.stringify(types)}`;
      throw new AulidError('INVALID_KEY', `${what} ${shape}, and ${describe(input)} is not.`);
    }
    for (let index = 0; index < input.length; index++) parts[index].append(input[index], into);
  };
  return {
    append: (input, into) => appendElements(input, into, false),
    appendPrefix: (input, into) => appendElements(input, into, true),
    read: (source) => parts.map((part) => part.read(source)),
  };
}

/** Escapes and terminates a part of any length, so that further elements of a tuple can follow it. */
function terminated(part: KeyPart): KeyPart {
  return {
    append(input, into) {
      const start = into.length;
      part.append(input, into);
      escapeFrom(start, into);
      into.push(TERMINATOR);
    },
    read(source) {
      const { bytes, at } = source;
      let isEscaped = false;
      for (let byte; (byte = bytes[take(source, 1)]) !== TERMINATOR;) isEscaped ||= byte === ESCAPE;
      const end = source.at - 1;
      return part.read(isEscaped ? unescaped(bytes, at, end) : { bytes, at, end });
    },
  };
}

function escapeFrom(start: number, key: ByteKey): void {
  let escapes = 0;
  for (let at = start; at < key.length; at++) if (key.bytes[at] <= ESCAPE) escapes++;
  if (escapes === 0) return;
  const bytes = key.reserve(escapes);
  let from = key.length;
  key.length += escapes;
  for (let to = key.length; from < to;) {
    const byte = bytes[--from];
    bytes[--to] = byte > ESCAPE ? byte : byte + 1;
    if (byte <= ESCAPE) bytes[--to] = ESCAPE;
  }
}

function unescaped(escaped: Uint8Array, from: number, to: number): KeySource {
  const bytes = allocateBytes(to - from);
  let end = 0;
  for (let at = from; at < to; at++) bytes[end++] = escaped[at] === ESCAPE ? escaped[++at] - 1 : escaped[at];
  return { bytes, at: 0, end };
}

function uint32At(bytes: Uint8Array, at: number): number {
  return ((bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3]) >>> 0;
}

/** Moves over `count` bytes, and returns where they start. */
function take(source: KeySource, count: number): number {
  const { at } = source;
  if (at + count > source.end) throw damaged('a stored key is too short for its type');
  source.at += count;
  return at;
}

function appendBytes(input: unknown, into: ByteKey): void {
  if (!isUint8Array(input)) throw refusal(input, 'bytes', 'key', 'be a Uint8Array or a Buffer');
  into.append(input, 0, Math.min(input.length, HOPELESS_BYTES));
}

/** Writes UTF-8. A loop is quickest for short text, and finds the lone surrogates that `encodeInto` would replace. */
function appendText(input: unknown, into: ByteKey): void {
  if (typeof input !== 'string') throw refusal(input, 'string', 'key', 'be a string');
  const count = Math.min(input.length, HOPELESS_BYTES);
  const bytes = into.reserve(3 * count + 1);
  let at = into.length;
  if (count >= LONG_TEXT && at === 0) {
    const { read, written } = encoder.encodeInto(input, bytes);
    const isAscii = written === read;
    if (isAscii || !LONE_SURROGATE.test(input)) return void (into.length = written);
  }
  for (let index = 0; index < count; index++) {
    let code = input.charCodeAt(index);
    if (code < 0x80) {
      bytes[at++] = code;
      continue;
    }
    if (code < 0x800) {
      bytes[at++] = 0xc0 | (code >> 6);
    } else {
      if (code < 0xd800 || code > 0xdfff) {
        bytes[at++] = 0xe0 | (code >> 12);
      } else {
        code = input.codePointAt(index++) as number;
        if (code <= 0xffff) throw refusal(input, 'string', 'key', WELL_FORMED);
        bytes[at++] = 0xf0 | (code >> 18);
        bytes[at++] = 0x80 | ((code >> 12) & 0x3f);
      }
      bytes[at++] = 0x80 | ((code >> 6) & 0x3f);
    }
    bytes[at++] = 0x80 | (code & 0x3f);
  }
  into.length = at;
}
