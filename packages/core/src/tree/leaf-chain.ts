import { corruptPage, type Page, type Pages } from '@aulid/pager';
import type { Key, PlainKey } from '../keys/key.ts';
import { fragmentBytes, FragmentPages } from '../leaf/fragments.ts';
import type { LeafLayout } from '../leaf/leaf-layout.ts';
import { NEXT_WORD, OWNER_WORD, PREVIOUS_WORD, type Link } from '../leaf/leaf.ts';
import type { Overflow } from '../leaf/overflow.ts';
import type { Value } from '../leaf/value.ts';
import { Counters } from '../support/counters.ts';
import { patchWord } from '../support/page-list.ts';
import { LeafSearch, type SlotOffsets } from '../prefetch/leaf-search.ts';

const FIRST_OFFSET = 0;
const LAST_OFFSET = 4;
const LEAF_COUNT_OFFSET = 8;
const OVERFLOW_PAGES_OFFSET = 12;
export const PAIRS_OFFSET = 16;
const USED_BYTES_OFFSET = 24;
const MODIFICATIONS_OFFSET = 32;
const MODIFICATIONS = ['leafSplits', 'leafMerges', 'leafBorrows'] as const;
export const OWNER_OFFSET = 56;
const OPEN_FRAGMENT_PAGE_OFFSET = 60;
export const CHAIN_STATE_BYTES = 64;

const STAMP_COUNT = 256;

/** The doubly linked leaves of an index, and their totals. No leaf is empty, so an empty index has none. */
export class LeafChain {
  /** Whether a value may give up a fragment where that saves room. */
  makesFragments = true;
  readonly pages: Pages;
  readonly layout: LeafLayout;
  readonly search: LeafSearch;
  readonly fragments: FragmentPages;
  readonly modifications: Counters<(typeof MODIFICATIONS)[number]>;
  /**
   * `Pages.clock` at the last change, by page number. With these a scan keeps its leaf across writes to other leaves,
   * and reads no block to find it again. Leaves that share a stamp look changed together.
   */
  readonly #stamps = new Float64Array(STAMP_COUNT);
  readonly #state: DataView;
  readonly #scratch: Key;

  constructor(pages: Pages, layout: LeafLayout & SlotOffsets, state: DataView) {
    this.pages = pages;
    this.layout = layout;
    this.search = new LeafSearch(pages, layout);
    this.fragments = new FragmentPages(pages, state, OPEN_FRAGMENT_PAGE_OFFSET, (added) =>
      this.#addOverflowPages(added),
    );
    this.modifications = new Counters(state, MODIFICATIONS_OFFSET, MODIFICATIONS);
    this.#state = state;
    this.#scratch = layout.keys.createKey();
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

  /** Those of fragments included. */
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

  /** The id that each leaf carries, by which `salvage` tells the indexes of a file apart. */
  get owner(): number {
    return this.#state.getUint32(OWNER_OFFSET, true);
  }

  addToTotals(pairs: number, usedBytes: number): void {
    this.#state.setFloat64(PAIRS_OFFSET, this.pairs + pairs, true);
    this.#state.setFloat64(USED_BYTES_OFFSET, this.usedBytes + usedBytes, true);
  }

  #addOverflowPages(count: number): void {
    if (count !== 0) this.#state.setUint32(OVERFLOW_PAGES_OFFSET, this.overflowPages + count, true);
  }

  /** Must be called before a value is inserted. Writes what its leaf is not to hold, and may release all pages. */
  writeOverflow(key: Key, value: Value): void {
    const { layout } = this;
    this.#addOverflowPages(layout.writeOverflow?.(key, value) ?? 0);
    // In an empty index the mean size is NaN, so no value gets a fragment.
    if (this.makesFragments && layout.gainsByFragment?.(key, value, this.usedBytes / this.pairs))
      value.fragment = this.fragments.add(value.subarray(value.length - fragmentBytes(this.pages)));
  }

  freeOverflow({ first, count, fragment }: Overflow): void {
    this.pages.free(first, count);
    this.#addOverflowPages(-count);
    if (fragment !== undefined) this.fragments.remove(fragment);
  }

  read(number: number): Page {
    return this.pages.read(number, this.layout.kind);
  }

  /** The leaf that a link of `leaf` leads to, or `undefined` at the end of the chain. */
  neighbour(leaf: Page, link: Link): Page | undefined {
    const from = leaf.number;
    const to = leaf.word(link);
    if (to === 0) return undefined;
    const neighbour = this.read(to);
    if (to === from || neighbour.word(link === NEXT_WORD ? PREVIOUS_WORD : NEXT_WORD) !== from) {
      throw corruptPage(to, `does not link back to its neighbour, page ${from}`);
    }
    return neighbour;
  }

  keyAt(leaf: Page, slot: number): PlainKey {
    return this.layout.readKey(leaf, slot, this.#scratch).toPlain();
  }

  /** Whether a leaf may differ from what it was when `Pages.clock` showed `time`. */
  mayHaveChanged(number: number, time: number): boolean {
    return this.pages.epoch > time || this.#stamps[number % STAMP_COUNT] > time;
  }

  edit(number: number): Page {
    const leaf = this.pages.patch(number, this.layout.kind);
    this.#stamps[number % STAMP_COUNT] = this.pages.clock;
    return leaf;
  }

  // These three change leaves that came from `edit` as the layout does, and keep the totals.

  tryInsert(leaf: Page, slot: number, key: Key, value: Value): boolean {
    const before = this.layout.usedBytes(leaf);
    if (!this.layout.tryInsert(leaf, slot, key, value)) return false;
    this.addToTotals(1, this.layout.usedBytes(leaf) - before);
    return true;
  }

  remove(leaf: Page, from: number, to: number): void {
    const before = this.layout.usedBytes(leaf);
    this.layout.remove(leaf, from, to);
    this.addToTotals(from - to, this.layout.usedBytes(leaf) - before);
  }

  tryMove(source: Page, from: number, to: number, target: Page, at: number): boolean {
    if (from === to) return true;
    const { layout } = this;
    const before = layout.usedBytes(source) + layout.usedBytes(target);
    if (!layout.tryMove(source, from, to, target, at)) return false;
    this.addToTotals(0, layout.usedBytes(source) + layout.usedBytes(target) - before);
    return true;
  }

  /** Links a new leaf between two neighbours, where 0 stands for an end of the chain. */
  createBetween(previous: number, next: number): Page {
    const leaf = this.pages.create(this.pages.allocate(), this.layout.kind);
    leaf.setWord(OWNER_WORD, this.owner);
    this.#link(previous, leaf.number);
    this.#link(leaf.number, next);
    this.#state.setUint32(LEAF_COUNT_OFFSET, this.leafCount + 1, true);
    return leaf;
  }

  /** The leaf must have come from `edit`. */
  unlinkAndFree(leaf: Page): void {
    this.#link(leaf.word(PREVIOUS_WORD), leaf.word(NEXT_WORD));
    this.pages.free(leaf.number);
    this.#state.setUint32(LEAF_COUNT_OFFSET, this.leafCount - 1, true);
  }

  /** Forgets all leaves, which the caller has freed. */
  reset(): void {
    for (let offset = 0; offset < MODIFICATIONS_OFFSET; offset += 4) this.#state.setUint32(offset, 0, true);
    this.#stamps.fill(this.pages.clock);
  }

  #link(left: number, right: number): void {
    if (left !== 0) patchWord(this.edit(left), NEXT_WORD, right);
    if (right !== 0) patchWord(this.edit(right), PREVIOUS_WORD, left);
    if (left === 0) this.#state.setUint32(FIRST_OFFSET, right, true);
    if (right === 0) this.#state.setUint32(LAST_OFFSET, left, true);
  }
}
