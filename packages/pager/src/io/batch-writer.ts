import type { PageFile } from './page-file.ts';

const MAX_BATCH_BYTES = 512 * 1024;

/** Joins adjacent writes into one. Nothing is certain to be written before `flush`. */
export class BatchWriter {
  readonly #file: PageFile;
  /** Grows with the longest run seen, so that a small index holds a small buffer. */
  #buffer = new Uint8Array(0);
  #offset = 0;
  #length = 0;

  constructor(file: PageFile) {
    this.#file = file;
  }

  /** Takes a copy of `bytes`, to be written at `offset`. */
  add(offset: number, bytes: Uint8Array): void {
    const isLarge = bytes.length >= MAX_BATCH_BYTES;
    if (offset !== this.#offset + this.#length || this.#length >= MAX_BATCH_BYTES || isLarge) {
      this.flush();
      this.#offset = offset;
    }
    if (isLarge) return this.#file.write(offset, bytes);
    if (this.#length + bytes.length > this.#buffer.length) {
      const larger = new Uint8Array(Math.max(bytes.length, this.#length) * 2);
      larger.set(this.#buffer.subarray(0, this.#length));
      this.#buffer = larger;
    }
    this.#buffer.set(bytes, this.#length);
    this.#length += bytes.length;
  }

  flush(): void {
    const length = this.#length;
    this.#length = 0;
    if (length > 0) this.#file.write(this.#offset, this.#buffer.subarray(0, length));
  }
}
