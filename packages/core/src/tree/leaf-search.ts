import type { Page, Pages } from '@aulid/pager';
import { BYTE_RANKER, INTEGER_RANKER, type KeyRanker } from '../keys/key-rank.ts';
import type { Key } from '../keys/key.ts';
import { INTEGER_KEYS } from '../keys/uint64.ts';
import type { LeafLayout } from '../leaf/leaf-layout.ts';
import { countOf, LEAF_HEADER_BYTES } from '../leaf/leaf.ts';

// A hint is one cache line: a leaf's number, the origin of its ranks, the size of its parts, and the rank at each cut.
const ROW_WORDS = 16;
const ORIGIN_WORD = 1;
/** The slots in a part, and above them the bytes that a part takes of the array that is bisected. */
const KEYS_WORD = 3;
/** If values lie elsewhere: the middle of the first part's, and above that the bytes to the next part's. */
const VALUES_WORD = 4;
const CUTS_WORD = 5;
const CUT_COUNT = ROW_WORDS - CUTS_WORD;

/** The table serves a file of up to this many times the pool. Beyond that, most lookups wait for the disk anyway. */
const MAX_POOLS = 2;
/** A smaller file stays in the processor's cache. */
const MIN_PAGES = 32;

const NO_HINT = -1;
const MAX_RANK = 2 ** 31 - 1;

/** The hints of all indexes in a file, by page number. They take 64 bytes for each page, and are never stored. */
class HintTable {
  words = new Uint32Array(ROW_WORDS);
  rowMask = 0;

  constructor(pages: Pages) {
    pages.onClose(() => {
      this.words = new Uint32Array(ROW_WORDS);
      this.rowMask = 0;
    });
  }

  /** Grows with the file. Returns false if that is too large or too small for hints. */
  cover({ pageCount, poolPages }: Pages): boolean {
    if (pageCount > MAX_POOLS * poolPages || pageCount < MIN_PAGES) return false;
    if (pageCount <= this.rowMask) return true;
    this.rowMask = -1 >>> Math.clz32(pageCount);
    // A large allocation starts 16 bytes into a cache line.
    this.words = new Uint32Array((this.rowMask + 2) * ROW_WORDS).subarray(ROW_WORDS - 4);
    return true;
  }
}

const tables = new WeakMap<Pages, HintTable>();

/**
 * Searches leaves with as few waits for memory as it can. A leaf in the pool is seldom in the processor's cache, and
 * bisecting it takes at least two waits: one for a few keys all over it, and one for those around the answer.
 *
 * So it remembers a *hint* of each leaf: the ranks of eleven keys that cut it into equal parts. That tells which part
 * to fetch before the leaf is touched. A hint may be stale, or another leaf's. It only narrows a search that the
 * leaf's own keys then confirm, and is taken anew when they do not.
 */
export class LeafSearch {
  readonly #pages: Pages;
  readonly #layout: LeafLayout;
  readonly #ranker: KeyRanker;
  readonly #table: HintTable;
  readonly #first: Key;
  readonly #other: Key;
  /** How much of the last leaf was searched. The next is likely alike. */
  #searchedBytes = 0;

  constructor(pages: Pages, layout: LeafLayout) {
    this.#pages = pages;
    this.#layout = layout;
    this.#ranker = layout.keys === INTEGER_KEYS ? INTEGER_RANKER : BYTE_RANKER;
    this.#table = tables.get(pages) ?? new HintTable(pages);
    tables.set(pages, this.#table);
    this.#first = layout.keys.createKey();
    this.#other = layout.keys.createKey();
  }

  /** `locate` and `prefetch` in one. */
  prepare(number: number, key: Key): number {
    const hint = this.locate(number, key);
    this.prefetch(number, hint);
    return hint;
  }

  /** Where `key` lies in a leaf, as far as is known: the first and the last part that can hold it, and their size. */
  locate(number: number, key: Key): number {
    const { words, rowMask } = this.#table;
    const row = (number & rowMask) * ROW_WORDS;
    if (words[row] !== number) return NO_HINT;
    const rank = this.#ranker.rankOf(key, words, row + ORIGIN_WORD) | 0;
    // Two rounds of comparisons that neither branch nor wait for each other.
    const cuts = row + CUTS_WORD;
    let first =
      3 *
      (oneIfLess(words[cuts + 2], rank) +
        oneIfLess(words[cuts + 5], rank) +
        oneIfLess(words[cuts + 8], rank));
    first += oneIfLess(words[cuts + first], rank) + oneIfLess(words[cuts + first + 1], rank);
    let last = first;
    while (last < CUT_COUNT && words[cuts + last] === rank) last++;
    return (last << 24) | (first << 16) | (words[row + KEYS_WORD] & 0xffff);
  }

  /** Asks the processor for what a search with this hint will read of a leaf. */
  prefetch(number: number, hint: number): void {
    if (hint === NO_HINT) return this.#pages.prefetch(number, this.#searchedBytes);
    const { words, rowMask } = this.#table;
    const row = (number & rowMask) * ROW_WORDS;
    const halfParts = (hint >> 24) + ((hint >> 16) & 0xff);
    const keysAt = LEAF_HEADER_BYTES + (((halfParts + 1) * (words[row + KEYS_WORD] >>> 16)) >> 1);
    const values = words[row + VALUES_WORD] | 0;
    const valuesAt = (values & 0xffff) + ((halfParts * (values >> 16)) >> 1);
    this.#pages.prefetchAround(number, values === 0 ? keysAt : valuesAt, values === 0 ? 0 : keysAt);
  }

  /** Like the layout's method of this name. */
  firstSlotFrom(leaf: Page, key: Key, hint: number): number {
    if (hint !== NO_HINT) {
      // The margin lets a hint outlast some inserts and deletes.
      const count = countOf(leaf);
      const partSlots = hint & 0xffff;
      const margin = 1 + (partSlots >> 2);
      const from = Math.max(((hint >> 16) & 0xff) * partSlots - margin, 0);
      const to = Math.min(((hint >> 24) + 1) * partSlots + margin + 1, count);
      const slot = from < to ? this.#layout.searchSlots(leaf, key, from, to) : 0;
      if ((slot > from || from === 0) && (slot < to || to === count)) return slot;
    }
    return this.#searchWhole(leaf, key);
  }

  #searchWhole(leaf: Page, key: Key): number {
    // The steps of a search are powers of two.
    this.#searchedBytes = this.#layout.keyStride(leaf) << (32 - Math.clz32(countOf(leaf)));
    const slot = this.#layout.firstSlotFrom(leaf, key);
    if (countOf(leaf) > 0 && this.#table.cover(this.#pages)) this.#takeHint(leaf);
    return slot;
  }

  #takeHint(leaf: Page): void {
    const layout = this.#layout;
    const { words, rowMask } = this.#table;
    const row = (leaf.number & rowMask) * ROW_WORDS;
    const count = countOf(leaf);
    const partSlots = Math.ceil(count / (CUT_COUNT + 1));
    const firstValue = layout.offsetOfValue?.(leaf, 0) ?? 0;
    const valueBytes = Math.round(
      (((layout.offsetOfValue?.(leaf, count - 1) ?? 0) - firstValue) * partSlots) / Math.max(count - 1, 1),
    );
    words[row] = leaf.number;
    words[row + KEYS_WORD] = ((partSlots * layout.keyStride(leaf)) << 16) | partSlots;
    words[row + VALUES_WORD] = (valueBytes << 16) | ((firstValue + (valueBytes >> 1)) & 0xffff);
    const first = layout.readKey(leaf, 0, this.#first);
    this.#ranker.setOrigin(first, layout.readKey(leaf, count - 1, this.#other), words, row + ORIGIN_WORD);
    for (let cut = 0, slot = partSlots; cut < CUT_COUNT; cut++, slot += partSlots) {
      words[row + CUTS_WORD + cut] =
        slot < count
          ? this.#ranker.rankOf(layout.readKey(leaf, slot, this.#other), words, row + ORIGIN_WORD)
          : MAX_RANK;
    }
  }
}

/** Both are ranks, so their difference does not overflow. */
function oneIfLess(left: number, right: number): number {
  return (left - right) >>> 31;
}
