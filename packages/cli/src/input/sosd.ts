/** The key files of the SOSD and GRE benchmarks: a 64-bit count, then the keys, all little-endian. */
import { InputError } from '../errors.ts';
import { ScratchFile } from '../storage/scratch-file.ts';
import type { Bytes } from './bytes.ts';
import { Entry, type InputOptions, type Source } from './source.ts';

const COUNT_BYTES = 8;
const SPOOL_CHUNK_BYTES = 2 ** 16;

/** Any count below 2^32 ends in four zero bytes, which no text starts with. */
export function looksLikeSosd(head: Buffer): boolean {
  return head.length >= COUNT_BYTES && head.readUInt32LE(4) === 0;
}

/** The width of key that makes a file of `length` bytes agree with its count, if there is one. */
export function keyBytesFor(head: Buffer, length: number | undefined): number | undefined {
  if (!looksLikeSosd(head)) return undefined;
  return [8, 4].find((keyBytes) => COUNT_BYTES + head.readUInt32LE(0) * keyBytes === length);
}

export function readSosd(bytes: Bytes, options: InputOptions, scratchDirectory: string): Source {
  if (options.key !== undefined || options.value !== undefined) {
    throw new InputError('A binary key file has no columns for --key or --value to name.');
  }
  if (bytes.head.length < COUNT_BYTES) throw new InputError('The key file is too short to hold its count.');
  const bits = /^sosd(\d+)/.exec(options.format ?? '') ?? /uint(32|64)(?:\.gz)?$/i.exec(bytes.name);
  const keyBytes = bits === null ? undefined : Number(bits[1]) / 8;
  const hasOffsets = options.offsets === true;
  return {
    unit: 'Record',
    description: { format: 'SOSD key file', key: 'the file', value: 'the position of each key' },
    decimal: 'point',
    batches:
      keyBytes === undefined && bytes.length === undefined
        ? spooledEntries(bytes, hasOffsets, scratchDirectory)
        : entries(bytes, keyBytes ?? keyBytesFor(bytes.head, bytes.length), hasOffsets),
  };
}

/** Only its length tells the width of a nameless stream's keys, so it is copied to disk first. */
async function* spooledEntries(
  bytes: Bytes,
  hasOffsets: boolean,
  directory: string,
): AsyncGenerator<Entry[]> {
  const spool = new ScratchFile(directory);
  try {
    for await (const chunk of bytes.chunks) spool.append(chunk);
    const copy = { head: bytes.head, length: spool.length(), chunks: spool.chunks(SPOOL_CHUNK_BYTES) };
    yield* entries(copy, keyBytesFor(copy.head, copy.length), hasOffsets);
  } finally {
    spool.close();
  }
}

async function* entries(
  content: Pick<Bytes, 'head' | 'length'> & { chunks: AsyncIterable<Buffer> | Iterable<Buffer> },
  keyBytes: number | undefined,
  hasOffsets: boolean,
): AsyncGenerator<Entry[]> {
  const count = content.head.readBigUInt64LE(0);
  const mismatch = (length: number | undefined): InputError =>
    new InputError(
      `The key file announces ${count} keys of ${keyBytes ?? '4 or 8'} bytes, but its length is ${length} ` +
        'bytes. It is cut short, or it is not in the SOSD format.',
    );
  const expectedLength = COUNT_BYTES + Number(count) * (keyBytes ?? 0);
  if (keyBytes === undefined || (content.length ?? expectedLength) !== expectedLength) {
    throw mismatch(content.length);
  }

  let rest: Buffer = Buffer.alloc(0);
  let restOffset = 0;
  let place = 0;
  for await (const chunk of content.chunks) {
    const bytes = Buffer.concat([rest, chunk]);
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const batch = [];
    let position = Math.max(0, COUNT_BYTES - restOffset);
    for (; position + keyBytes <= bytes.length; position += keyBytes) {
      const key = keyBytes === 8 ? view.getBigUint64(position, true) : BigInt(view.getUint32(position, true));
      const value = BigInt(hasOffsets ? restOffset + position : place);
      batch.push(new Entry(++place, key, value));
    }
    rest = bytes.subarray(position);
    restOffset += bytes.length - rest.length;
    yield batch;
  }
  if (restOffset + rest.length !== expectedLength) throw mismatch(restOffset + rest.length);
}
