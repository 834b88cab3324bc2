import type { Page, Pages } from '@aulid/pager';
import type { Key } from '../keys/key.ts';
import { INTEGER_KEYS, Uint64 } from '../keys/uint64.ts';
import type { LeafLayout } from '../leaf/leaf-layout.ts';
import { countOf, LEAF_HEADER_BYTES } from '../leaf/leaf.ts';

// A row is one cache line: a leaf's number, its first key, how it is cut into parts, and the key at each cut.
const ROW_WORDS = 16;
const FIRST_KEY_WORD = 1;
/** The slots in a part, and above them the bytes that a part's keys take. */
const KEYS_WORD = 3;
/** If values lie apart from their keys: the middle of the first part's, and above that the bytes to the next's. */
const VALUES_WORD = 4;
/** The distances from the first key, each as a `rank`. */
const CUTS_WORD = 5;
const CUT_COUNT = ROW_WORDS - CUTS_WORD;

/** The table serves a file of up to this many times the pool. Beyond that, most lookups wait for the disk anyway. */
const MAX_POOLS = 2;
/** A smaller file stays in the processor's cache. */
const MIN_PAGES = 32;

export const NO_HINT = -1;

/** The hints of all indexes in a file, by page number. They take 64 bytes for each page, and are never stored. */
class HintTable {
  words = new Uint32Array(ROW_WORDS);
  rowMask = 0;

  constructor(pages: Pages) {
    pages.onClose(() => {
      this.words = new Uint32Array(ROW_WORDS);
      this.floats = new Float32Array(this.words.buffer);
      this.rowMask = 0;
    });
  }

  /** Grows with the file. Returns false if that is too large for hints. */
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
const scratch = new Uint64();
const float = new Float32Array(1);
const floatBits = new Int32Array(float.buffer);

/**
 * Searches leaves with as few waits for memory as it can. A leaf in the pool is seldom in the processor's cache, and
 * bisecting it takes two waits: one for a few keys all over it, and one for those around the answer.
 *
 * So for 64-bit keys it remembers a *hint* of each leaf: eleven keys that cut it into equal parts. That tells which
 * part to fetch before the leaf is touched. A hint may be stale, or another leaf's. It only narrows a search that the
 * leaf's own keys then confirm, and is taken anew when they do not.
 */
export class LeafSearch {
  readonly #pages: Pages;
  readonly #layout: LeafLayout;
  readonly #table: HintTable | undefined;
  /** How much of the last leaf was searched. The next is likely alike. */
  #searchedBytes = 0;

  constructor(pages: Pages, layout: LeafLayout) {
    this.#pages = pages;
    this.#layout = layout;
    if (!tables.has(pages)) tables.set(pages, new HintTable(pages));
    this.#table = layout.keys === INTEGER_KEYS ? tables.get(pages) : undefined;
  }

  /** Asks the processor for what a search for `key` will read of a leaf. Returns what to pass to `firstSlotFrom`. */
  prepare(number: number, key: Key): number {
    const table = this.#table;
    const row = table === undefined ? 0 : (number & table.rowMask) * ROW_WORDS;
    if (table === undefined || table.words[row] !== number) {
      this.#pages.prefetch(number, this.#searchedBytes);
      return NO_HINT;
    }
    const { words } = table;
    const rank = rankOf((key as Uint64).minus(words, row + FIRST_KEY_WORD));
    // Two rounds of comparisons that neither branch nor wait for each other.
    let at = row + CUTS_WORD;
    const quarter =
      oneIfLess(words[at + 2], rank) + oneIfLess(words[at + 5], rank) + oneIfLess(words[at + 8], rank);
    at += 3 * quarter;
    const part = 3 * quarter + oneIfLess(words[at], rank) + oneIfLess(words[at + 1], rank);
    const keys = words[row + KEYS_WORD];
    const values = words[row + VALUES_WORD] | 0;
    this.#pages.prefetchAround(number, LEAF_HEADER_BYTES + (((2 * part + 1) * (keys >>> 16)) >> 1));
    if (values !== 0) this.#pages.prefetchAround(number, (values & 0xffff) + part * (values >> 16));
    return (part << 16) | (keys & 0xffff);
  }

  /** Like the layout's method of this name. */
  firstSlotFrom(leaf: Page, key: Key, hint: number): number {
    if (hint !== NO_HINT) {
      // The margin lets a hint outlast some inserts and deletes.
      const count = countOf(leaf);
      const partSlots = hint & 0xffff;
      const start = (hint >> 16) * partSlots;
      const from = Math.max(start - 1 - (partSlots >> 2), 0);
      const to = Math.min(start + 2 + partSlots + (partSlots >> 2), count);
      const slot = from < to ? this.#layout.searchSlots(leaf, key, from, to) : from;
      if ((slot > from || from === 0) && (slot < to || to === count)) return slot;
    }
    return this.#searchWhole(leaf, key);
  }

  #searchWhole(leaf: Page, key: Key): number {
    // The steps of a search are powers of two.
    this.#searchedBytes = this.#layout.keyStride(leaf) << (32 - Math.clz32(countOf(leaf)));
    const slot = this.#layout.firstSlotFrom(leaf, key);
    if (this.#table?.cover(this.#pages)) this.#takeHint(leaf, this.#table);
    return slot;
  }

  #takeHint(leaf: Page, { words, rowMask }: HintTable): void {
    const layout = this.#layout;
    const count = countOf(leaf);
    if (count === 0) return;
    const row = (leaf.number & rowMask) * ROW_WORDS;
    const partSlots = Math.ceil(count / (CUT_COUNT + 1));
    const firstValue = layout.offsetOfValue?.(leaf, 0) ?? 0;
    const valueBytes = Math.round(
      (((layout.offsetOfValue?.(leaf, count - 1) ?? 0) - firstValue) * partSlots) / count,
    );
    words[row] = leaf.number;
    words[row + KEYS_WORD] = ((partSlots * layout.keyStride(leaf)) << 16) | partSlots;
    words[row + VALUES_WORD] = (valueBytes << 16) | ((firstValue + (valueBytes >> 1)) & 0xffff);
    layout.readKey(leaf, 0, scratch);
    scratch.store(words, row + FIRST_KEY_WORD);
    for (let cut = 0, slot = partSlots; cut < CUT_COUNT; cut++, slot += partSlots) {
      if (slot < count) layout.readKey(leaf, slot, scratch);
      words[row + CUTS_WORD + cut] = rankOf(
        slot < count ? scratch.minus(words, row + FIRST_KEY_WORD) : Infinity,
      );
    }
  }
}

/** The bits of a distance as a 32-bit float. They are below 2^31, and never less for a greater distance. */
function rankOf(distance: number): number {
  float[0] = distance;
  return floatBits[0] & ~(floatBits[0] >> 31);
}

function oneIfLess(left: number, right: number): number {
  return (left - right) >>> 31;
}
