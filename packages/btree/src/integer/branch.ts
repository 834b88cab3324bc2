import { ENTRY_BYTES, EntryArray, type EntryList } from '@aulid/core';
import type { Page, Pages } from '@aulid/pager';

export const BRANCH_KIND = 32;
/** 0 for a branch whose entries point at leaves. */
const LEVEL_WORD = 4;
export const COUNT_WORD = 5;
const HEADER_BYTES = (COUNT_WORD + 1) * 4;
/** More than 2^31 pages can need. */
const MAX_LEVEL = 31;

/** The inner pages of a B+-tree. An entry's bound is that of the last entry beneath it. */
export class Branches {
  readonly capacity: number;
  readonly #pages: Pages;

  constructor(pages: Pages) {
    this.#pages = pages;
    this.capacity = Math.floor((pages.pageSize - HEADER_BYTES) / ENTRY_BYTES);
    pages.retain(BRANCH_KIND);
    pages.validate(BRANCH_KIND, (page) => {
      const count = page.word(COUNT_WORD);
      return count > 0 && count <= this.capacity && page.word(LEVEL_WORD) <= MAX_LEVEL;
    });
  }

  read(number: number): EntryArray {
    return new EntryArray(this.#pages.read(number, BRANCH_KIND), COUNT_WORD);
  }

  edit(number: number): EntryArray {
    return new EntryArray(this.#pages.patch(number, BRANCH_KIND), COUNT_WORD);
  }

  /** Makes a branch of the entries from `from` up to `to`, and returns its page. */
  create(level: number, entries: EntryList, from: number, to: number): number {
    const page = this.#pages.create(this.#pages.allocate(), BRANCH_KIND);
    page.setWord(LEVEL_WORD, level);
    new EntryArray(page, COUNT_WORD).assign(entries, from, to);
    return page.number;
  }
}

export function levelOf(branch: Page): number {
  return branch.word(LEVEL_WORD);
}
