import { keepRead, type Page, type Pages } from '@aulid/pager';
import { BYTE_RANKER, INTEGER_RANKER, type KeyRanker } from '../keys/key-rank.ts';
import type { Key } from '../keys/key.ts';
import { INTEGER_KEYS } from '../keys/uint64.ts';
import type { LeafLayout } from '../leaf/leaf-layout.ts';
import { countOf, LEAF_HEADER_BYTES, slotOf, type Finding } from '../leaf/leaf.ts';

// A hint is one cache line: a leaf's number, the origin of its ranks, the size of its parts, and the rank at each cut.
const ROW_WORDS = 16;
const ORIGIN_WORD = 1;
/** The bytes that a part takes of the array that is bisected, and above that where the array starts. */
const KEYS_WORD = 3;
/** If values lie elsewhere: the middle of the first part's, and above that the bytes to the next part's. */
const VALUES_WORD = 4;
const CUTS_WORD = 5;
const CUT_COUNT = ROW_WORDS - CUTS_WORD;
const PART_COUNT = CUT_COUNT + 1;

/** The table serves a file of up to this many times the pool. Beyond that, most lookups wait for the disk anyway. */
const MAX_POOLS = 2;
/** A smaller file stays in the processor's cache. */
const MIN_PAGES = 32;

const NO_HINT = -1;
/** A leaf that must be read comes into the processor's cache whole, so its hint is neither used nor taken. */
const NOT_POOLED = -2;
const LINE_BYTES = 64;

/** The most keys that `prepareEach` takes. */
export const BATCH_KEYS = 32;
const batchSpots = new Int32Array(BATCH_KEYS);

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

  /** Asks the processor for what a search for `key` will read of a leaf, and returns the hint to search with. */
  prepare(number: number, key: Key): number {
    if (!this.#pages.seemsPooled(number)) return NOT_POOLED;
    const hint = this.#locate(number, key);
    if (hint === NO_HINT) this.#pages.prefetch(number, this.#searchedBytes);
    else this.#pages.prefetchAround(number, this.#spotsFor(number, hint));
    return hint;
  }

  /** `prepare` for `count` keys, with the waits for memory overlapped. It fills `hints`. */
  prepareEach(numbers: Int32Array, keys: readonly Key[], count: number, hints: Int32Array): void {
    const { words, rowMask } = this.#table;
    let bits = 0;
    for (let index = 0; index < count; index++) bits |= words[(numbers[index] & rowMask) * ROW_WORDS];
    keepRead(bits);
    for (let index = 0; index < count; index++) {
      const hint = (hints[index] = this.#locate(numbers[index], keys[index]));
      batchSpots[index] = hint === NO_HINT ? 0 : this.#spotsFor(numbers[index], hint);
    }
    this.#pages.prefetchEach(numbers, batchSpots, count);
    for (let index = 0; index < count; index++) {
      if (hints[index] === NO_HINT) this.#pages.prefetch(numbers[index], this.#searchedBytes);
    }
  }

  /** Finds the first slot whose key is at least `key`, or else the count. */
  find(leaf: Page, key: Key, hint: number): Finding {
    if (hint === NOT_POOLED) return this.#layout.searchSlots(leaf, key, 0, countOf(leaf));
    if (hint !== NO_HINT) {
      // Cutting by the present count, and a margin, let a hint outlast many inserts and deletes.
      const count = countOf(leaf);
      const margin = 2 + (count >> 6);
      const from = Math.max(slotAtCut(hint & 0xff, count) - margin, 0);
      const to = Math.min(slotAtCut((hint >> 8) + 1, count) + margin, count);
      const finding = this.#layout.searchSlots(leaf, key, from, to);
      const slot = slotOf(finding);
      if ((slot > from || from === 0) && (slot < to || to === count)) return finding;
    }
    return this.#searchWhole(leaf, key);
  }

  /** Where `key` lies in a leaf, as far as is known: the first part that can hold it, and above that the last. */
  #locate(number: number, key: Key): number {
    const { words, rowMask } = this.#table;
    const row = (number & rowMask) * ROW_WORDS;
    if (words[row] !== number) return NO_HINT;
    const rank = this.#ranker.rankOf(key, words, row + ORIGIN_WORD) | 0;
    const cuts = row + CUTS_WORD;
    return (cutsBelow(words, cuts, rank, 1) << 8) | cutsBelow(words, cuts, rank, 0);
  }

  /** What to prefetch for a hint, as `Pages.prefetchAround` takes it. */
  #spotsFor(number: number, hint: number): number {
    const { words, rowMask } = this.#table;
    const row = (number & rowMask) * ROW_WORDS;
    const halfParts = (hint >> 8) + (hint & 0xff);
    const keys = words[row + KEYS_WORD] | 0;
    const keysAt = (keys >> 16) + (Math.imul(halfParts + 1, keys & 0xffff) >> 1);
    const values = words[row + VALUES_WORD] | 0;
    const middle = values === 0 ? keysAt : (values & 0xffff) + (Math.imul(halfParts, values >> 16) >> 1);
    const lastStart = this.#pages.pageSize - 7 * LINE_BYTES;
    const start = Math.max(Math.min(middle - 3 * LINE_BYTES, lastStart), 0);
    return values === 0 ? start : (Math.min(Math.max(keysAt - LINE_BYTES / 2, 0), lastStart) << 16) | start;
  }

  #searchWhole(leaf: Page, key: Key): Finding {
    // The steps of a search are powers of two.
    this.#searchedBytes = this.#layout.keyStride(leaf) << (32 - Math.clz32(countOf(leaf)));
    const finding = this.#layout.searchSlots(leaf, key, 0, countOf(leaf));
    if (countOf(leaf) > 0 && this.#table.cover(this.#pages)) this.#takeHint(leaf);
    return finding;
  }

  #takeHint(leaf: Page): void {
    const layout = this.#layout;
    const { words, rowMask } = this.#table;
    const row = (leaf.number & rowMask) * ROW_WORDS;
    const count = countOf(leaf);
    const firstValue = layout.offsetOfValue?.(leaf, 0) ?? 0;
    const valueBytes = Math.round(((layout.offsetOfValue?.(leaf, count - 1) ?? 0) - firstValue) / PART_COUNT);
    words[row] = leaf.number;
    const keysAt = layout.offsetOfKeys?.(leaf) ?? LEAF_HEADER_BYTES;
    words[row + KEYS_WORD] = (keysAt << 16) | ((count * layout.keyStride(leaf)) / PART_COUNT);
    words[row + VALUES_WORD] = (valueBytes << 16) | ((firstValue + (valueBytes >> 1)) & 0xffff);
    const first = layout.readKey(leaf, 0, this.#first);
    this.#ranker.setOrigin(first, layout.readKey(leaf, count - 1, this.#other), words, row + ORIGIN_WORD);
    for (let cut = 0; cut < CUT_COUNT; cut++) {
      const key = layout.readKey(leaf, slotAtCut(cut + 1, count), this.#other);
      words[row + CUTS_WORD + cut] = this.#ranker.rankOf(key, words, row + ORIGIN_WORD);
    }
  }
}

/** The first slot of a part. */
function slotAtCut(part: number, count: number): number {
  return (Math.imul(part, count) / PART_COUNT) | 0;
}

/**
 * How many of the ranks from word `at` on are less than `rank`, or with `orEqual` at most that. It takes two rounds of
 * comparisons and no branch: a wrong guess at one would keep the leaf from being fetched while the hint still is.
 */
function cutsBelow(words: Uint32Array, at: number, rank: number, orEqual: 0 | 1): number {
  const first =
    3 *
    (oneIfLess(words[at + 2] - orEqual, rank) +
      oneIfLess(words[at + 5] - orEqual, rank) +
      oneIfLess(words[at + 8] - orEqual, rank));
  return (
    first + oneIfLess(words[at + first] - orEqual, rank) + oneIfLess(words[at + first + 1] - orEqual, rank)
  );
}

/** Both are ranks or -1, so their difference does not overflow. */
function oneIfLess(left: number, right: number): number {
  return (left - right) >>> 31;
}
