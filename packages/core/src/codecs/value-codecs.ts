import { AulidError, encodeUtf8 } from '@aulid/pager';
import { decodeUtf8, isUint8Array, utf8Length } from '@aulid/platform';
import { decodeStructured, encodeStructured, NumberedNames } from '@aulid/structured';
import type { ValueOutput, AnyValueType } from '../api/data-types.ts';
import { MAX_VALUE_BYTES, type Value } from '../leaf/value.ts';
import { copyOut } from './copy-out.ts';
import { stringifyExactly } from './json.ts';
import { FLOAT64_VALUE, INT64, UINT64, type NumberCodec } from './numbers.ts';
import { LONE_SURROGATE, refusal, WELL_FORMED } from './refusal.ts';

/** Bytes that the caller vouches for, which a 'string', a 'json' or a 'structured' index stores as they are. */
export class EncodedValue {
  readonly bytes: Uint8Array;

  constructor(bytes: Uint8Array) {
    assertWithinLimit(bytes.length);
    this.bytes = bytes;
  }
}

export const UNREADABLE = Symbol('unreadable');

/** Converts a value type to and from what leaves hold. */
export interface ValueCodec<V extends AnyValueType = AnyValueType> {
  /** Present for the 64-bit types, whose columns are typed arrays. The others are stored as bytes. */
  readonly numbers: NumberCodec<unknown> | undefined;
  /** Throws if `input` is no value of this type. May run the caller's code, such as a `toJSON`. */
  encode(input: unknown, into: Value): void;
  /** The result shares no memory with the pool. It is `UNREADABLE` if what is stored is not of this type. */
  decode(stored: Value): ValueOutput<V> | typeof UNREADABLE;
}

class NumberValueCodec implements ValueCodec {
  readonly numbers: NumberCodec<bigint | number>;

  constructor(numbers: NumberCodec<bigint | number>) {
    this.numbers = numbers;
  }

  encode(input: unknown, into: Value): void {
    this.numbers.encode(input, into.integer, 'value');
  }

  decode(stored: Value): bigint | number {
    return this.numbers.decode(stored.integer);
  }
}

class StructuredCodec implements ValueCodec {
  readonly numbers = undefined;
  readonly #names: NumberedNames;

  constructor(names?: readonly string[]) {
    this.#names = new NumberedNames(names);
  }

  encode(input: unknown, into: Value): void {
    into.set(input instanceof EncodedValue ? input.bytes : encodeStructured(input, this.#names));
  }

  decode(stored: Value): ValueOutput<'structured'> | typeof UNREADABLE {
    const { bytes, start, length } = stored;
    stored.clear();
    try {
      return decodeStructured(bytes, start, start + length, this.#names) as ValueOutput<'structured'>;
    } catch {
      return UNREADABLE;
    }
  }
}

const VALUE_CODECS: Readonly<Record<AnyValueType, ValueCodec>> = {
  uint64: new NumberValueCodec(UINT64),
  int64: new NumberValueCodec(INT64),
  float64: new NumberValueCodec(FLOAT64_VALUE),

  bytes: {
    numbers: undefined,
    encode(input, into) {
      if (!isUint8Array(input)) throw refusal(input, 'bytes', 'value', 'be a Uint8Array or a Buffer');
      assertWithinLimit(input.length);
      into.set(input);
    },
    decode(stored) {
      const bytes = stored.slabView === undefined ? stored.bytes : copyOut(stored, stored.slabView);
      stored.clear();
      return bytes;
    },
  },

  string: {
    numbers: undefined,
    encode(input, into) {
      if (input instanceof EncodedValue) return into.set(input.bytes);
      if (typeof input !== 'string') throw refusal(input, 'string', 'value', 'be a string');
      const bytes = encodeText(input);
      if (LONE_SURROGATE.test(input)) throw refusal(input, 'string', 'value', WELL_FORMED);
      into.set(bytes);
    },
    decode: decodeText,
  },

  json: {
    numbers: undefined,
    encode: (input, into) =>
      into.set(input instanceof EncodedValue ? input.bytes : encodeText(stringifyExactly(input))),
    decode(stored) {
      const text = decodeText(stored);
      try {
        return JSON.parse(text) as ValueOutput<'json'>;
      } catch {
        return UNREADABLE;
      }
    },
  },

  structured: new StructuredCodec(),
};

/** Whether values of this type are stored as 64-bit integers. The others are stored as bytes. */
export function isNumberValue(type: AnyValueType): boolean {
  return VALUE_CODECS[type].numbers !== undefined;
}

/** `names` are those that structured values have numbers for. */
export function valueCodecOf<V extends AnyValueType>(type: V, names?: readonly string[]): ValueCodec<V> {
  return (names === undefined ? VALUE_CODECS[type] : new StructuredCodec(names)) as ValueCodec<V>;
}

function encodeText(text: string): Uint8Array {
  if (text.length * 3 > MAX_VALUE_BYTES) assertWithinLimit(utf8Length(text));
  return encodeUtf8(text);
}

function decodeText(stored: Value): string {
  const text = decodeUtf8(stored.bytes, stored.start, stored.start + stored.length);
  stored.clear();
  return text;
}

function assertWithinLimit(length: number): void {
  if (length <= MAX_VALUE_BYTES) return;
  const limit = `${MAX_VALUE_BYTES / 2 ** 20} MiB`;
  throw new AulidError('LIMIT_EXCEEDED', `A value of ${length} bytes is over the limit of ${limit}.`);
}
