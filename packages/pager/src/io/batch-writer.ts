import type { PageFile } from './page-file.ts';

const MAX_BATCH_BYTES = 512 * 1024;

/** Joins writes to neighbouring pages into one. Nothing is certain to be written before `flush`. */
export class BatchWriter {
  readonly #file: PageFile;
  /** Grows with the longest run seen, so that a small index holds a small buffer. */
  #buffer = new Uint8Array(0);
  #offset = 0;
  #length = 0;

  constructor(file: PageFile) {
    this.#file = file;
  }

  /** Takes a copy of `page`, to be written as the file's page number `position`. */
  add(position: number, page: Uint8Array): void {
    const offset = position * page.length;
    if (offset !== this.#offset + this.#length || this.#length >= MAX_BATCH_BYTES) {
      this.flush();
      this.#offset = offset;
    }
    if (this.#length === this.#buffer.length) {
      const larger = new Uint8Array(Math.max(page.length, this.#length) * 2);
      larger.set(this.#buffer);
      this.#buffer = larger;
    }
    this.#buffer.set(page, this.#length);
    this.#length += page.length;
  }

  flush(): void {
    const length = this.#length;
    this.#length = 0;
    if (length > 0) this.#file.write(this.#offset, this.#buffer.subarray(0, length));
  }
}
