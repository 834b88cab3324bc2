import { corruptPage } from '../support/errors.ts';

/** Records which pages an integrity check has found an owner for. */
export interface PageLedger {
  /** Throws if one of the `count` pages from `first` lies outside the file, or was claimed before. */
  claim(first: number, count?: number): void;
}

export class BitmapLedger implements PageLedger {
  readonly #headerPages: number;
  readonly #pageCount: number;
  readonly #claimed: Uint8Array;

  constructor(headerPages: number, pageCount: number) {
    this.#headerPages = headerPages;
    this.#pageCount = pageCount;
    this.#claimed = new Uint8Array(Math.ceil(pageCount / 8));
  }

  claim(first: number, count = 1): void {
    for (let number = first; number < first + count; number++) {
      if (number < this.#headerPages || number >= this.#pageCount) {
        throw corruptPage(number, 'is referred to, but lies outside the file');
      }
      if (this.#isClaimed(number)) throw corruptPage(number, 'has two owners, or is both in use and free');
      this.#claimed[number >>> 3] |= 1 << (number & 7);
    }
  }

  assertComplete(): void {
    for (let number = this.#headerPages; number < this.#pageCount; number++) {
      if (!this.#isClaimed(number)) throw corruptPage(number, 'is neither in use nor free');
    }
  }

  #isClaimed(number: number): boolean {
    return (this.#claimed[number >>> 3] & (1 << (number & 7))) !== 0;
  }
}
