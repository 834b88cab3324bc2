import { EntryArray, PageList } from '@aulid/core';
import { corruptPage, type Page, type Pages } from '@aulid/pager';
import { cellBytes, PACKED_HEADER_BYTES, PACKED_SIZES, type PackedSize } from './geometry.ts';
import { PACKED_KIND } from './page-kinds.ts';
import { OPEN_PAGES_OFFSET } from './state.ts';

const SIZE_WORD = 4;
/** This word and the next link the open pages. */
const PREVIOUS_WORD = 5;

export interface Cell {
  readonly page: number;
  /** The word of the page that holds the cell's count. */
  readonly word: number;
}

/**
 * The room for packed arrays. A page holds cells of one size, and a cell with no entries is free. The pages
 * of each size that have a free cell are *open*, and form a doubly linked list.
 */
export class Cells {
  readonly #pages: Pages;
  readonly #state: DataView;

  constructor(pages: Pages, state: DataView) {
    this.#state = state;
    this.#pages = pages;
    pages.validate(PACKED_KIND, (page) => {
      const size = page.word(SIZE_WORD);
      if (!PACKED_SIZES.includes(size as PackedSize)) return false;
      return this.#wordsOf(page).every((word) => page.word(word) <= size);
    });
  }

  /** Reads the page of a cell that must be in use. */
  read(number: number, word: number): Page {
    const page = this.#pages.read(number, PACKED_KIND);
    const cellWords = cellBytes(page.word(SIZE_WORD)) / 4;
    const offset = word - PACKED_HEADER_BYTES / 4;
    if (
      offset < 0 ||
      offset % cellWords !== 0 ||
      (word + cellWords) * 4 > this.#pages.pageSize ||
      !page.word(word)
    ) {
      throw corruptPage(number, `has no packed array at word ${word}`);
    }
    return page;
  }

  sizeOf(page: Page): PackedSize {
    return page.word(SIZE_WORD) as PackedSize;
  }

  /** Takes a free cell, and has `fill` put entries into it. */
  allocate(size: PackedSize, fill: (array: EntryArray) => void): Cell {
    const open = this.#openPages(size);
    const page = open.first === 0 ? this.#createPage(size) : this.#edit(open.first);
    const free = this.#freeWordsOf(page);
    if (free.length === 0 || this.sizeOf(page) !== size)
      throw corruptPage(page.number, 'is wrongly listed as open');
    fill(new EntryArray(page, free[0]));
    if (free.length === 1) open.remove(page);
    return { page: page.number, word: free[0] };
  }

  free(cell: Cell): void {
    const page = this.#edit(cell.page);
    const array = new EntryArray(page, cell.word);
    array.remove(0, array.count);
    const free = this.#freeWordsOf(page).length;
    const open = this.#openPages(this.sizeOf(page));
    if (free === 1) open.prepend(page);
    if (free < this.#wordsOf(page).length) return;
    open.remove(page);
    this.#pages.free(cell.page);
  }

  /** Verifies that the cells in use are those in `owned`, by page and word, and that the lists are right. */
  check(owned: ReadonlyMap<number, ReadonlySet<number>>): void {
    const open = new Set<number>();
    for (const [number, words] of owned) {
      const page = this.#pages.read(number, PACKED_KIND);
      const free = this.#freeWordsOf(page).length;
      if (words.size + free !== this.#wordsOf(page).length)
        throw corruptPage(number, 'has a packed array of no node');
      if (free > 0) open.add(number);
      this.#pages.release();
    }
    for (const size of PACKED_SIZES) {
      const list = this.#openPages(size);
      for (let previous = 0, number = list.first; number !== 0; this.#pages.release()) {
        const page = this.#pages.read(number, PACKED_KIND);
        const [before, after] = list.neighboursOf(page);
        if (!open.delete(number) || this.sizeOf(page) !== size || before !== previous) {
          throw corruptPage(number, 'is wrongly listed as open');
        }
        [previous, number] = [number, after];
      }
    }
    for (const number of open) throw corruptPage(number, 'has a free cell, but is not listed as open');
  }

  #wordsOf(page: Page): number[] {
    const bytes = cellBytes(this.sizeOf(page));
    const length = Math.floor((this.#pages.pageSize - PACKED_HEADER_BYTES) / bytes);
    return Array.from({ length }, (_, index) => (PACKED_HEADER_BYTES + index * bytes) / 4);
  }

  #freeWordsOf(page: Page): number[] {
    return this.#wordsOf(page).filter((word) => page.word(word) === 0);
  }

  #createPage(size: PackedSize): Page {
    const page = this.#pages.create(this.#pages.allocate(), PACKED_KIND);
    page.setWord(SIZE_WORD, size);
    this.#openPages(size).prepend(page);
    return page;
  }

  #edit(number: number): Page {
    return this.#pages.edit(number, PACKED_KIND);
  }

  #openPages(size: PackedSize): PageList {
    const offset = OPEN_PAGES_OFFSET + 4 * PACKED_SIZES.indexOf(size);
    return new PageList(this.#state, offset, PREVIOUS_WORD, (number) => this.#edit(number));
  }
}
