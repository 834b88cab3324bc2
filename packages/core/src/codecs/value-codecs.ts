import { Buffer } from 'node:buffer';
import { types } from 'node:util';
import { AulidError, corruptPage, describe, type Page, type Pages } from '@aulid/pager';
import type { Json, ValueOutput, ValueType } from '../api/types.ts';
import { FixedLayout } from '../leaf/fixed-layout.ts';
import { HeapLayout, MAX_VALUE_BYTES } from '../leaf/heap-layout.ts';
import { encodeUint64 } from './integers.ts';
import { stringifyExactly } from './json.ts';
import type { LeafLayout } from '../leaf/leaf-layout.ts';
import { slotWord, VALUE_WORD } from '../leaf/leaf.ts';
import type { Value } from './value.ts';

const LONE_SURROGATE = /\p{Surrogate}/u;

/** Converts a value type to and from what its leaves hold. */
export interface ValueCodec<V extends ValueType> {
  readonly layout: LeafLayout;
  /** Throws if `input` is no value of this type. May run the caller's code, such as a `toJSON`. */
  encode(input: unknown, into: Value): void;
  /** The result shares no memory with the pool. Reading an overflow value releases all pages. */
  decode(leaf: Page, slot: number): ValueOutput<V>;
}

export const VALUE_CODECS: { readonly [V in ValueType]: (pages: Pages) => ValueCodec<V> } = {
  uint64: (pages) => ({
    layout: new FixedLayout(pages),
    encode: (input, into) => encodeUint64(input, into.integer, 'value'),
    decode: (leaf, slot) => leaf.longs[(slotWord(leaf, slot) + VALUE_WORD) >> 1],
  }),

  bytes(pages) {
    const layout = new HeapLayout(pages);
    return {
      layout,
      encode(input, into) {
        if (!types.isUint8Array(input)) throw invalidValue(input, 'bytes', 'a Uint8Array or a Buffer');
        assertWithinLimit(input.length);
        into.bytes = input;
      },
      decode: (leaf, slot) => layout.readBytes(leaf, slot),
    };
  },

  string(pages) {
    const layout = new HeapLayout(pages);
    return {
      layout,
      encode(input, into) {
        if (typeof input !== 'string') throw invalidValue(input, 'string', 'a string');
        const bytes = encodeText(input);
        if (LONE_SURROGATE.test(input))
          throw invalidValue(input, 'string', 'free of lone surrogates, which UTF-8 loses');
        into.bytes = bytes;
      },
      decode: (leaf, slot) => layout.readText(leaf, slot),
    };
  },

  json(pages) {
    const layout = new HeapLayout(pages);
    return {
      layout,
      encode(input, into) {
        into.bytes = encodeText(stringifyExactly(input));
      },
      decode(leaf, slot) {
        const { number } = leaf;
        const text = layout.readText(leaf, slot);
        try {
          return JSON.parse(text) as Json;
        } catch {
          throw corruptPage(number, `has a value in slot ${slot} that is no JSON`);
        }
      },
    };
  },
};

function encodeText(text: string): Uint8Array {
  if (text.length * 3 > MAX_VALUE_BYTES) assertWithinLimit(Buffer.byteLength(text));
  return Buffer.from(text);
}

function assertWithinLimit(length: number): void {
  if (length <= MAX_VALUE_BYTES) return;
  const limit = `${MAX_VALUE_BYTES / 2 ** 20} MiB`;
  throw new AulidError('LIMIT_EXCEEDED', `A value of ${length} bytes is over the limit of ${limit}.`);
}

function invalidValue(input: unknown, type: ValueType, expected: string): AulidError {
  return new AulidError('INVALID_VALUE', `${describe(input)} is no ${type} value: it must be ${expected}.`);
}
