import { EntryArray } from '@aulid/core';
import { corruptPage, type Page, type Pages } from '@aulid/pager';
import { cellBytes, PACKED_HEADER_BYTES, PACKED_SIZES, type PackedSize } from './geometry.ts';
import { PACKED_KIND } from './page-kinds.ts';
import { OPEN_PAGES_OFFSET } from './state.ts';

const SIZE_WORD = 4;
const PREVIOUS_WORD = 5;
const NEXT_WORD = 6;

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
    const page = this.#head(size) === 0 ? this.#createPage(size) : this.#edit(this.#head(size));
    const free = this.#freeWordsOf(page);
    if (free.length === 0 || this.sizeOf(page) !== size)
      throw corruptPage(page.number, 'is wrongly listed as open');
    fill(new EntryArray(page, free[0]));
    if (free.length === 1) this.#unlist(page);
    return { page: page.number, word: free[0] };
  }

  free(cell: Cell): void {
    const page = this.#edit(cell.page);
    const array = new EntryArray(page, cell.word);
    array.remove(0, array.count);
    const free = this.#freeWordsOf(page).length;
    if (free === 1) this.#list(page);
    if (free < this.#wordsOf(page).length) return;
    this.#unlist(page);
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
      for (let previous = 0, number = this.#head(size); number !== 0; this.#pages.release()) {
        const page = this.#pages.read(number, PACKED_KIND);
        if (!open.delete(number) || this.sizeOf(page) !== size || page.word(PREVIOUS_WORD) !== previous) {
          throw corruptPage(number, 'is wrongly listed as open');
        }
        [previous, number] = [number, page.word(NEXT_WORD)];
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
    this.#list(page);
    return page;
  }

  #list(page: Page): void {
    const head = this.#head(this.sizeOf(page));
    page.setWord(PREVIOUS_WORD, 0);
    page.setWord(NEXT_WORD, head);
    if (head !== 0) this.#edit(head).setWord(PREVIOUS_WORD, page.number);
    this.#setHead(this.sizeOf(page), page.number);
  }

  #unlist(page: Page): void {
    const [previous, next] = [page.word(PREVIOUS_WORD), page.word(NEXT_WORD)];
    if (next !== 0) this.#edit(next).setWord(PREVIOUS_WORD, previous);
    if (previous !== 0) this.#edit(previous).setWord(NEXT_WORD, next);
    else this.#setHead(this.sizeOf(page), next);
  }

  #edit(number: number): Page {
    return this.#pages.edit(number, PACKED_KIND);
  }

  #head(size: PackedSize): number {
    return this.#state.getUint32(headOffset(size), true);
  }

  #setHead(size: PackedSize, number: number): void {
    this.#state.setUint32(headOffset(size), number, true);
  }
}

function headOffset(size: PackedSize): number {
  return OPEN_PAGES_OFFSET + 4 * PACKED_SIZES.indexOf(size);
}
