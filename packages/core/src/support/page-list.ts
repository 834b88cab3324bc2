import type { Page } from '@aulid/pager';

/** Sets a word of a page that has come from `Pages.patch` or `Pages.edit`, and declares it. */
export function patchWord(page: Page, index: number, value: number): void {
  page.setWord(index, value);
  page.declareSet(4 * index, 4);
}

/** Where a list keeps its first page, and how it gets at the others. */
export interface PageListHost {
  /** The word of each page that names the one before it. The next word names the one after it. */
  readonly previousWord: number;
  /** 0 if the list is empty. */
  first(): number;
  setFirst(number: number): void;
  edit(number: number): Page;
}

/** A doubly linked list of pages, such as those that have room left. A page that it is given must be ready to change. */
export class PageList {
  readonly #host: PageListHost;
  readonly #previousWord: number;
  readonly #nextWord: number;

  constructor(host: PageListHost) {
    this.#host = host;
    this.#previousWord = host.previousWord;
    this.#nextWord = host.previousWord + 1;
  }

  get first(): number {
    return this.#host.first();
  }

  before(page: Page): number {
    return page.word(this.#previousWord);
  }

  after(page: Page): number {
    return page.word(this.#nextWord);
  }

  prepend(page: Page): void {
    const { first } = this;
    patchWord(page, this.#previousWord, 0);
    patchWord(page, this.#nextWord, first);
    if (first !== 0) patchWord(this.#host.edit(first), this.#previousWord, page.number);
    this.#host.setFirst(page.number);
  }

  remove(page: Page): void {
    const [previous, next] = [this.before(page), this.after(page)];
    if (next !== 0) patchWord(this.#host.edit(next), this.#previousWord, previous);
    if (previous !== 0) patchWord(this.#host.edit(previous), this.#nextWord, next);
    else this.#host.setFirst(next);
  }
}
