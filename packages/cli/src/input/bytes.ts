import { createReadStream, openSync, statSync } from 'node:fs';
import { Readable, pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { InputError, codeOf, messageOf } from '../errors.ts';
import { peek } from './peek.ts';

const HEAD_BYTES = 2 ** 16;

/** The content of an input. */
export interface Bytes {
  name: string;
  /** The first 64 KiB, or all if there are fewer. */
  head: Buffer;
  /** All of the content, the head included. */
  chunks: AsyncIterable<Buffer>;
  /** The length of the content, if it is known in advance. */
  length: number | undefined;
}

/** Opens a file, or standard input for "-". `length` is known for regular files only. */
export function openStream(path: string, stdin: Readable): { stream: Readable; length: number | undefined } {
  if (path === '-') return { stream: stdin, length: undefined };
  const status = statSync(path, { throwIfNoEntry: false });
  if (status === undefined) throw new InputError(`There is no file ${path}.`);
  if (status.isDirectory()) throw new InputError(`${path} is a directory, not a file.`);
  // Opened here, so that a failure is thrown to the caller even if the stream is never read.
  const stream = createReadStream(path, { fd: openSync(path, 'r') });
  return { stream, length: status.isFile() ? status.size : undefined };
}

/** Looks at the start of a stream without losing it. */
export async function readBytes(
  name: string,
  stream: AsyncIterable<Buffer>,
  length: number | undefined,
): Promise<Bytes> {
  const [first, chunks] = await peek(stream, HEAD_BYTES, (chunk) => chunk.length);
  return { name, head: Buffer.concat(first).subarray(0, HEAD_BYTES), chunks, length };
}

export async function* gunzip(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  try {
    // An error in either stream surfaces through the iteration, so the callback has nothing to do.
    yield* pipeline(Readable.from(chunks), createGunzip({ chunkSize: 2 ** 16 }), () => undefined);
  } catch (error) {
    if (!codeOf(error)?.startsWith('Z_')) throw error;
    throw new InputError(`The gzip data is damaged or cut short: ${messageOf(error)}.`);
  }
}
