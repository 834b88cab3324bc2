import type { Page } from '@aulid/pager';

/** Sets a word of a page that has come from `Pages.patch` or `Pages.edit`, and declares it. */
export function patchWord(page: Page, index: number, value: number): void {
  page.setWord(index, value);
  page.declareSet(4 * index, 4);
}

/** A doubly linked list of pages, such as those that have room left. A page that it is given must be ready to change. */
export class PageList {
  readonly #head: Uint32Array;
  readonly #previousWord: number;
  readonly #edit: (number: number) => Page;

  /** The first page is named at `offset` of `state`. Each page names its neighbours in `previousWord` and the next word. */
  constructor(state: DataView, offset: number, previousWord: number, edit: (number: number) => Page) {
    this.#head = new Uint32Array(state.buffer, state.byteOffset + offset, 1);
    this.#previousWord = previousWord;
    this.#edit = edit;
  }

  /** 0 if the list is empty. */
  get first(): number {
    return this.#head[0];
  }

  /** The pages before and after this one, or 0. */
  neighboursOf(page: Page): [previous: number, next: number] {
    return [page.word(this.#previousWord), page.word(this.#previousWord + 1)];
  }

  prepend(page: Page): void {
    const { first } = this;
    patchWord(page, this.#previousWord, 0);
    patchWord(page, this.#previousWord + 1, first);
    if (first !== 0) patchWord(this.#edit(first), this.#previousWord, page.number);
    this.#head[0] = page.number;
  }

  remove(page: Page): void {
    const [previous, next] = this.neighboursOf(page);
    if (next !== 0) patchWord(this.#edit(next), this.#previousWord, previous);
    if (previous !== 0) patchWord(this.#edit(previous), this.#previousWord + 1, next);
    else this.#head[0] = next;
  }
}
