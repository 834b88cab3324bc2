import { damaged, AulidError, describe, oneOf } from '@aulid/pager';
import { allocateBytes } from '@aulid/platform';
import type { KeyInput, KeyOutput, AnyKeyType } from '../api/data-types.ts';
import { ByteKey, maxKeyBytes } from '../keys/byte-key.ts';
import type { Key } from '../keys/key.ts';
import { BYTE_KEYS, keyPartOf, NUMBER_KEYS, type KeyPart } from './key-parts.ts';
import type { NumberCodec } from './numbers.ts';

export const MAX_TUPLE_ELEMENTS = 32;
export const SCALAR_KEY_RULE = oneOf(...Object.keys(NUMBER_KEYS), ...Object.keys(BYTE_KEYS));

/** Converts a key type to and from the stored keys of its key space, keeping the order. */
export interface KeyCodec<K extends AnyKeyType = AnyKeyType> {
  /** Present for the 64-bit types, whose columns are typed arrays. */
  readonly numbers: NumberCodec<unknown> | undefined;
  /** 0 unless the type is a tuple. */
  readonly elementCount: number;
  /** Throws if `input` is no key of this type. */
  encode(input: unknown, into: Key): void;
  /** Encodes what keys can start with. Absent if the type has no prefixes. */
  readonly encodePrefix: ((input: unknown, into: ByteKey) => void) | undefined;
  decode(stored: Key): KeyOutput<K>;
}

/** Whether keys of this type are stored as 64-bit integers. The others are stored as bytes. */
export function isNumberKey(type: AnyKeyType): boolean {
  return typeof type === 'string' && NUMBER_KEYS[type] !== undefined;
}

export function keyCodecOf<K extends AnyKeyType>(type: K, pageSize: number): KeyCodec<K> {
  const numbers = typeof type === 'string' ? NUMBER_KEYS[type] : undefined;
  if (numbers === undefined) return new ByteKeyCodec(type, pageSize);
  const { encode, decode } = numbers;
  return { numbers, elementCount: 0, encodePrefix: undefined, encode, decode } as KeyCodec<K>;
}

class ByteKeyCodec<K extends AnyKeyType> implements KeyCodec<K> {
  readonly numbers = undefined;
  readonly elementCount: number;
  readonly encodePrefix: KeyCodec['encodePrefix'];
  readonly #part: KeyPart;
  readonly #pageSize: number;

  constructor(type: K, pageSize: number) {
    const part = keyPartOf(type);
    const { appendPrefix } = part;
    this.elementCount = typeof type === 'string' ? 0 : type.length;
    this.#part = part;
    this.#pageSize = pageSize;
    this.encodePrefix =
      appendPrefix &&
      ((input, into) => {
        appendPrefix(input, into.clear());
        this.#assertWithinLimit(input, into);
      });
  }

  encode(input: unknown, into: ByteKey): void {
    this.#part.append(input, into.clear());
    this.#assertWithinLimit(input, into);
  }

  decode({ bytes, length }: ByteKey): KeyOutput<K> {
    return readWhole(this.#part, bytes, length) as KeyOutput<K>;
  }

  #assertWithinLimit(input: unknown, { length }: ByteKey): void {
    const limit = maxKeyBytes(this.#pageSize);
    if (length <= limit) return;
    throw new AulidError(
      'LIMIT_EXCEEDED',
      `With a pageSize of ${this.#pageSize} a key may take ${limit} bytes. This one takes more: ${describe(input)}`,
    );
  }
}

function readWhole(part: KeyPart, bytes: Uint8Array, end: number): unknown {
  const source = { bytes, at: 0, end };
  const key = part.read(source);
  if (source.at !== end) throw damaged('a stored key is too long for its type');
  return key;
}

/** Converts keys of any type to and from bytes that sort as they do: for sorting them outside an index. */
export interface KeyEncoding<K extends AnyKeyType> {
  encode(key: KeyInput<K>): Uint8Array;
  /** Only for a type that has prefixes. */
  encodePrefix(prefix: unknown): Uint8Array;
  decode(bytes: Uint8Array): KeyOutput<K>;
}

export function keyEncoding<K extends AnyKeyType>(type: K): KeyEncoding<K> {
  const part = keyPartOf(type);
  const stored = new ByteKey();
  const encodeWith = (append: KeyPart['appendPrefix'], input: unknown): Uint8Array => {
    append?.(input, stored.clear());
    const bytes = allocateBytes(stored.length);
    for (let at = 0; at < bytes.length; at++) bytes[at] = stored.bytes[at];
    return bytes;
  };
  return {
    encode: (key) => encodeWith(part.append, key),
    encodePrefix: (prefix) => encodeWith(part.appendPrefix, prefix),
    decode: (bytes) =>
      readWhole(part, stored.clear().append(bytes, 0, bytes.length).bytes, bytes.length) as KeyOutput<K>,
  };
}
