import { AulidError } from '../support/errors.ts';
import type { Pager } from './pager.ts';

/** No single allocation is larger, so a file can outgrow the longest typed array and is never copied whole. */
const CHUNK_BYTES = 2 ** 20;
const HOLE = new Uint8Array(0);

/** A sparse, growable run of bytes. */
export class MemoryFile {
  /** A chunk may be missing or short: what it lacks reads as zeros. Bytes past the length are zero. */
  readonly #chunks: (Uint8Array | undefined)[] = [];
  #length = 0;

  get length(): number {
    return this.#length;
  }

  read(offset: number, into: Uint8Array): number {
    const total = Math.max(0, Math.min(into.length, this.#length - offset));
    for (let done = 0; done < total;) {
      const index = Math.floor((offset + done) / CHUNK_BYTES);
      const start = offset + done - index * CHUNK_BYTES;
      const size = Math.min(total - done, CHUNK_BYTES - start);
      const stored = (this.#chunks[index] ?? HOLE).subarray(start, start + size);
      into.set(stored, done);
      if (stored.length < size) into.fill(0, done + stored.length, done + size);
      done += size;
    }
    return total;
  }

  write(offset: number, bytes: Uint8Array): void {
    for (let done = 0; done < bytes.length;) {
      const index = Math.floor((offset + done) / CHUNK_BYTES);
      const start = offset + done - index * CHUNK_BYTES;
      const size = Math.min(bytes.length - done, CHUNK_BYTES - start);
      const part = size === bytes.length ? bytes : bytes.subarray(done, done + size);
      this.#reserve(index, start + size).set(part, start);
      done += size;
      this.#length = Math.max(this.#length, offset + done);
    }
  }

  truncate(length: number): void {
    if (length < this.#length) {
      const index = Math.floor(length / CHUNK_BYTES);
      this.#chunks.splice(index + 1);
      this.#chunks[index]?.fill(0, length - index * CHUNK_BYTES);
    }
    this.#length = length;
  }

  /** The first chunk grows by doubling, which keeps a tiny file tiny. */
  #reserve(index: number, size: number): Uint8Array {
    const chunk = this.#chunks[index] ?? HOLE;
    if (chunk.length >= size) return chunk;
    const wanted = index === 0 ? Math.max(size, 2 * chunk.length) : CHUNK_BYTES;
    const grown = new Uint8Array(Math.min(wanted, CHUNK_BYTES));
    grown.set(chunk);
    this.#chunks[index] = grown;
    return grown;
  }
}

export class MemoryPager implements Pager {
  readonly #file: MemoryFile;
  readonly #writable: boolean;

  constructor(file: MemoryFile, writable: boolean) {
    this.#file = file;
    this.#writable = writable;
  }

  read(offset: number, into: Uint8Array): number {
    return this.#file.read(offset, into);
  }

  write(offset: number, bytes: Uint8Array): number {
    this.#requireWritable();
    this.#file.write(offset, bytes);
    return bytes.length;
  }

  length(): number {
    return this.#file.length;
  }

  truncate(length: number): void {
    this.#requireWritable();
    this.#file.truncate(length);
  }

  sync(): void {}

  close(): void {}

  #requireWritable(): void {
    if (!this.#writable) throw new AulidError('READ_ONLY', 'The file was opened for reading.');
  }
}
