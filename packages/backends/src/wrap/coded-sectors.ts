import { AulidError, readFully, SECTOR_BYTES, writeFully, type FileRole, type Pager } from '@aulid/pager';
import { describe, isUint8Array } from '@aulid/platform';

/** Where a sector lies. `'shelf'` stands for any of the files in `NAME-readers`. */
export interface SectorPlace {
  readonly file: FileRole | 'shelf';
  /** In bytes: a multiple of 512. */
  readonly offset: number;
}

/**
 * Turns 512 bytes into another 512 and back. The result may depend on the place, and on nothing else that changes.
 * Each method may overwrite `sector` and return it, but must not keep it.
 */
export interface SectorCodec {
  encode(sector: Uint8Array, place: SectorPlace): Uint8Array;
  decode(sector: Uint8Array, place: SectorPlace): Uint8Array;
}

type Readable = Pick<Pager, 'read'>;

/**
 * Transfers of any offset and length, made of whole sectors that pass through a codec.
 *
 * What was never written must read as zeros, so a sector of zeros is stored as it is. Some other sector encodes to
 * zeros, and that one is stored as the code that zeros would have had.
 */
export class CodedSectors {
  readonly #codec: SectorCodec;
  readonly #file: SectorPlace['file'];

  constructor(codec: SectorCodec, file: SectorPlace['file']) {
    this.#codec = codec;
    this.#file = file;
  }

  read(stored: Readable, offset: number, into: Uint8Array): number {
    if (!isAligned(offset, into)) {
      const { start, sectors } = around(offset, into);
      const part = sectors
        .subarray(offset - start, this.read(stored, start, sectors))
        .subarray(0, into.length);
      into.set(part);
      return part.length;
    }
    return this.decode(offset, into, readFully(stored, offset, into));
  }

  /** `stored` must have `readAsync`. */
  async readAsync(stored: Pager, offset: number, into: Uint8Array): Promise<number> {
    const { start, sectors } = around(offset, into);
    let size = 0;
    for (let last = 1; last > 0 && size < sectors.length; size += last)
      last = (await stored.readAsync?.(start + size, sectors.subarray(size))) ?? 0;
    const part = sectors.subarray(offset - start, this.decode(start, sectors, size)).subarray(0, into.length);
    into.set(part);
    return part.length;
  }

  write(stored: Pager, offset: number, bytes: Uint8Array): number {
    const { start, sectors } = around(offset, bytes);
    if (!isAligned(offset, bytes)) {
      for (const at of [0, sectors.length - SECTOR_BYTES])
        this.read(stored, start + at, sectors.subarray(at, at + SECTOR_BYTES));
    }
    sectors.set(bytes, offset - start);
    this.#convert('encode', start, sectors);
    writeFully(stored, start, sectors);
    return bytes.length;
  }

  /** Decodes the `size` bytes that were read into `sectors`, and returns that size. A full disk can cut a sector short. */
  decode(offset: number, sectors: Uint8Array, size: number): number {
    this.#convert('decode', offset, sectors.subarray(0, roundUp(size)).fill(0, size));
    return size;
  }

  #convert(method: keyof SectorCodec, offset: number, sectors: Uint8Array): void {
    for (let at = 0; at < sectors.length; at += SECTOR_BYTES) {
      const sector = sectors.subarray(at, at + SECTOR_BYTES);
      if (isZeros(sector)) continue;
      this.#apply(method, sector, offset + at);
      if (isZeros(sector)) this.#apply(method, sector, offset + at);
    }
  }

  #apply(method: keyof SectorCodec, sector: Uint8Array, offset: number): void {
    const result = this.#codec[method](sector, { file: this.#file, offset });
    if (!isUint8Array(result) || result.length !== SECTOR_BYTES) {
      const found = isUint8Array(result) ? `${result.length} bytes` : describe(result);
      throw new AulidError(
        'MISUSE',
        `${method} must return a Uint8Array of ${SECTOR_BYTES} bytes, not ${found}.`,
      );
    }
    if (result !== sector) sector.set(result);
  }
}

function isAligned(offset: number, bytes: Uint8Array): boolean {
  return offset % SECTOR_BYTES === 0 && bytes.length % SECTOR_BYTES === 0;
}

/** Zeros for the sectors that a transfer touches. */
function around(offset: number, bytes: Uint8Array): { start: number; sectors: Uint8Array } {
  const start = offset - (offset % SECTOR_BYTES);
  return { start, sectors: new Uint8Array(roundUp(offset + bytes.length) - start) };
}

function roundUp(size: number): number {
  return Math.ceil(size / SECTOR_BYTES) * SECTOR_BYTES;
}

function isZeros(sector: Uint8Array): boolean {
  return sector.every((byte) => byte === 0);
}
