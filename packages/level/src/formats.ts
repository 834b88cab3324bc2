import { Buffer } from 'node:buffer';
import { encodeUtf8 } from '@aulid/pager';

// abstract-level converts every encoding to one of two formats. A scan gives text without making buffers first.

export type Data = Buffer | string;

/** The formats that abstract-level wants an answer in. */
export interface Formats {
  readonly keyEncoding: 'buffer' | 'utf8';
  readonly valueEncoding: 'buffer' | 'utf8';
}

export const BUFFERS: Formats = { keyEncoding: 'buffer', valueEncoding: 'buffer' };

export const TYPE_OF_FORMAT = { buffer: 'bytes', utf8: 'string' } as const;

export function toBuffer(data: Data): Buffer {
  if (typeof data !== 'string') return data;
  const bytes = encodeUtf8(data);
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function inFormat(bytes: Buffer | undefined, format: 'buffer' | 'utf8'): Data | undefined {
  return format === 'utf8' ? bytes?.toString() : bytes;
}
