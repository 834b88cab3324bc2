import { Buffer } from 'node:buffer';
import type { Bytes } from '@aulid/core';
import { AulidError, describe, encodeUtf8 } from '@aulid/pager';

// abstract-level converts every encoding to one of two formats. A scan gives text without making buffers first.

/** What an encoding gives. Whichever format it claims, it may be text or any view of bytes. */
export type Input = string | ArrayBufferView;

export type Operation = { type: 'put'; key: Input; value: Input } | { type: 'del'; key: Input };

/** What an encoding is given to decode. */
export type Data = Bytes | string;

/** The formats that abstract-level wants an answer in. */
export interface Formats {
  readonly keyEncoding: 'buffer' | 'utf8';
  readonly valueEncoding: 'buffer' | 'utf8';
}

export const BUFFERS: Formats = { keyEncoding: 'buffer', valueEncoding: 'buffer' };

export const TYPE_OF_FORMAT = { buffer: 'bytes', utf8: 'string' } as const;

/** The result may share memory with `input`, so it must not be kept past the call. */
export function toBytes(input: Input, role: 'key' | 'value'): Uint8Array {
  if (typeof input === 'string') return encodeUtf8(input);
  if (input instanceof Uint8Array) return input;
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  throw new AulidError(
    role === 'key' ? 'INVALID_KEY' : 'INVALID_VALUE',
    `The ${role}'s encoding must give a string, a Buffer or a Uint8Array, and gave ${describe(input)}.`,
  );
}

export function keyBytes(key: Input): Uint8Array {
  return toBytes(key, 'key');
}

export function inFormat(bytes: Bytes | undefined, format: 'buffer' | 'utf8'): Data | undefined {
  return format === 'utf8' ? bytes?.toString() : bytes;
}

/** Programs make views such as `new Float32Array(value.buffer)`, so bytes must be alone in their `ArrayBuffer`. */
export function unshared(data: Data | undefined): Data | undefined {
  // Node.js keeps longer buffers out of its pool. Asking a short one for its `buffer` costs more than the copy.
  if (typeof data !== 'object' || (data.length >= Buffer.poolSize && data.length === data.buffer.byteLength))
    return data;
  const copy = Buffer.alloc(data.length);
  copy.set(data);
  return copy;
}
