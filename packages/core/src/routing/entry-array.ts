import { corruptPage, type Page } from '@aulid/pager';
import type { EntryList } from './entry-list.ts';
import { Uint64, loadBigInt, storeBigInt } from '../keys/uint64.ts';
import type { Entry } from './router.ts';
import { searchBounds } from './bound-search.ts';

export const ENTRY_WORDS = 3;
export const ENTRY_BYTES = ENTRY_WORDS * 4;
export const POINTER_WORD = 2;

/**
 * A count word in a page, then that many entries in key order: each a 64-bit bound and a 32-bit pointer. It declares
 * every change, so its page may come from `Pages.patch`.
 */
export class EntryArray {
  readonly page: Page;
  readonly #countAt: number;

  constructor(page: Page, countWord: number) {
    this.page = page;
    this.#countAt = page.base + countWord;
  }

  get count(): number {
    return this.page.words[this.#countAt];
  }

  get lastBound(): bigint {
    return this.bound(this.count - 1);
  }

  bound(index: number): bigint {
    return loadBigInt(this.page.words, this.wordOf(index));
  }

  pointer(index: number): number {
    return this.page.words[this.wordOf(index) + POINTER_WORD];
  }

  entry(index: number): Entry {
    return { bound: this.bound(index), leaf: this.pointer(index) };
  }

  /** The index of the first entry whose bound is at least `key`, or the count. */
  search(key: bigint): number {
    return searchBounds(this.page.words, this.wordOf(0), ENTRY_WORDS, this.count, Uint64.of(key));
  }

  /** The index of an entry that must be there. */
  indexOf(bound: bigint): number {
    const index = this.search(bound);
    if (index < this.count && this.bound(index) === bound) return index;
    throw corruptPage(this.page.number, `lacks the entry for ${bound}`);
  }

  set(index: number, bound: bigint, pointer: number): void {
    this.#store(index, bound, pointer);
    this.page.declareSet(this.#offsetOf(index), ENTRY_BYTES);
  }

  /** The page must have room. */
  insert(index: number, bound: bigint, pointer: number): void {
    const { count } = this;
    if (index < count)
      this.page.move(this.#offsetOf(index + 1), this.#offsetOf(index), (count - index) * ENTRY_BYTES);
    this.set(index, bound, pointer);
    this.#setCount(count + 1);
  }

  remove(from: number, to = from + 1): void {
    const { page, count } = this;
    const left = count - (to - from);
    if (to < count) page.move(this.#offsetOf(from), this.#offsetOf(to), (count - to) * ENTRY_BYTES);
    if (left < count) page.zero(this.#offsetOf(left), (count - left) * ENTRY_BYTES);
    this.#setCount(left);
  }

  /** Replaces the entries with those of `list` from `from` up to `to`. */
  assign(list: EntryList, from: number, to: number): void {
    this.remove(0, this.count);
    for (let index = from; index < to; index++)
      this.#store(index - from, list.bounds[index], list.pointers[index]);
    this.page.declareSet(this.#offsetOf(0), (to - from) * ENTRY_BYTES);
    this.#setCount(to - from);
  }

  appendTo(list: EntryList): EntryList {
    for (let index = 0; index < this.count; index++) list.push(this.bound(index), this.pointer(index));
    return list;
  }

  /** Where an entry lies in the page's `words`. */
  wordOf(index: number): number {
    return this.#countAt + 1 + index * ENTRY_WORDS;
  }

  #offsetOf(index: number): number {
    return 4 * (this.wordOf(index) - this.page.base);
  }

  #store(index: number, bound: bigint, pointer: number): void {
    storeBigInt(this.page.words, this.wordOf(index), bound);
    this.page.words[this.wordOf(index) + POINTER_WORD] = pointer;
  }

  #setCount(count: number): void {
    this.page.words[this.#countAt] = count;
    this.page.declareSet(4 * (this.#countAt - this.page.base), 4);
  }
}
