import { corruptPage, type Page, type Pages } from '@aulid/pager';
import type { LeafLayout } from '../leaf/leaf-layout.ts';
import { countOf, NEXT_WORD, PREVIOUS_WORD, SLOT_BYTES } from '../leaf/leaf.ts';
import { Counters } from '../support/counters.ts';

const FIRST_OFFSET = 0;
const LAST_OFFSET = 4;
const LEAF_COUNT_OFFSET = 8;
const OVERFLOW_PAGES_OFFSET = 12;
const PAIRS_OFFSET = 16;
const USED_BYTES_OFFSET = 24;
const MODIFICATIONS_OFFSET = 32;
const MODIFICATIONS = ['leafSplits', 'leafMerges', 'leafBorrows'] as const;

const STAMP_COUNT = 256;

/** The doubly linked leaves of an index, and their totals. No leaf is empty, so an empty index has none. */
export class LeafChain {
  readonly pages: Pages;
  readonly layout: LeafLayout;
  readonly modifications: Counters<(typeof MODIFICATIONS)[number]>;
  /** Grows with every change to a leaf. */
  version = 0;
  /** The version of the last change, by page number. Leaves that share a stamp look changed together. */
  readonly #stamps = new Float64Array(STAMP_COUNT);
  readonly #state: DataView;
  /** The least power of two above what the slots of the last leaf searched took. The next is likely alike. */
  #searchedBytes = 0;

  constructor(pages: Pages, layout: LeafLayout) {
    this.pages = pages;
    this.layout = layout;
    this.modifications = new Counters(pages.state, MODIFICATIONS_OFFSET, MODIFICATIONS);
    this.#state = pages.state;
  }

  get first(): number {
    return this.#state.getUint32(FIRST_OFFSET, true);
  }

  get last(): number {
    return this.#state.getUint32(LAST_OFFSET, true);
  }

  get leafCount(): number {
    return this.#state.getUint32(LEAF_COUNT_OFFSET, true);
  }

  get overflowPages(): number {
    return this.#state.getUint32(OVERFLOW_PAGES_OFFSET, true);
  }

  get pairs(): number {
    return this.#state.getFloat64(PAIRS_OFFSET, true);
  }

  /** The bytes that the pairs take in the leaves. */
  get usedBytes(): number {
    return this.#state.getFloat64(USED_BYTES_OFFSET, true);
  }

  addToTotals(pairs: number, usedBytes: number, overflowPages: number): void {
    this.#state.setFloat64(PAIRS_OFFSET, this.pairs + pairs, true);
    this.#state.setFloat64(USED_BYTES_OFFSET, this.usedBytes + usedBytes, true);
    this.#state.setUint32(OVERFLOW_PAGES_OFFSET, this.overflowPages + overflowPages, true);
  }

  read(number: number): Page {
    return this.pages.read(number, this.layout.kind);
  }

  readForSearch(number: number): Page {
    this.pages.prefetch(number, this.#searchedBytes);
    const leaf = this.read(number);
    this.#searchedBytes = SLOT_BYTES << (32 - Math.clz32(countOf(leaf)));
    return leaf;
  }

  edit(number: number): Page {
    this.#stamp(number);
    return this.pages.edit(number, this.layout.kind);
  }

  mayHaveChanged(number: number, sinceVersion: number): boolean {
    return this.#stamps[number % STAMP_COUNT] > sinceVersion;
  }

  /** The leaf that a link of `leaf` leads to, or `undefined` at the end of the chain. */
  neighbour(leaf: Page, link: typeof NEXT_WORD | typeof PREVIOUS_WORD): Page | undefined {
    const from = leaf.number;
    const to = leaf.word(link);
    if (to === 0) return undefined;
    const neighbour = this.read(to); // If `leaf` was evicted, this may take its frame.
    if (to === from || neighbour.word(link === NEXT_WORD ? PREVIOUS_WORD : NEXT_WORD) !== from) {
      throw corruptPage(to, `does not link back to its neighbour, page ${from}`);
    }
    return neighbour;
  }

  /** Links a new leaf between two neighbours, where 0 stands for an end of the chain. */
  createBetween(previous: number, next: number): Page {
    const leaf = this.pages.create(this.pages.allocate(), this.layout.kind);
    this.#link(previous, leaf.number);
    this.#link(leaf.number, next);
    this.#state.setUint32(LEAF_COUNT_OFFSET, this.leafCount + 1, true);
    return leaf;
  }

  unlinkAndFree(leaf: Page): void {
    this.#stamp(leaf.number);
    this.#link(leaf.word(PREVIOUS_WORD), leaf.word(NEXT_WORD));
    this.pages.free(leaf.number);
    this.#state.setUint32(LEAF_COUNT_OFFSET, this.leafCount - 1, true);
  }

  #link(left: number, right: number): void {
    if (left !== 0) this.edit(left).setWord(NEXT_WORD, right);
    if (right !== 0) this.edit(right).setWord(PREVIOUS_WORD, left);
    if (left === 0) this.#state.setUint32(FIRST_OFFSET, right, true);
    if (right === 0) this.#state.setUint32(LAST_OFFSET, left, true);
  }

  #stamp(number: number): void {
    this.#stamps[number % STAMP_COUNT] = ++this.version;
  }
}
