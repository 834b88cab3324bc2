import type { Page, Pages } from '@aulid/pager';
import type { Key } from '../keys/key.ts';
import { INTEGER_KEYS } from '../keys/uint64.ts';
import type { LeafLayout } from '../leaf/leaf-layout.ts';
import { countOf, slotOf, type Finding } from '../leaf/leaf.ts';
import { BYTE_RANKER, INTEGER_RANKER, type KeyRanker } from './key-rank.ts';
import { keepRead, LINE_WORDS } from './prefetch.ts';

/** Where in its page a layout keeps a slot. A wrong answer costs time, and nothing else. */
export interface SlotOffsets {
  /** Its entry in the array that a search bisects. */
  offsetOfRow(leaf: Page, slot: number): number;
  /** Absent if the value lies in that entry. */
  offsetOfValue?(leaf: Page, slot: number): number;
}

// A hint is one cache line: a leaf's number, the origin of its ranks, the rank at each cut, and where its parts lie.
const ROW_WORDS = 16;
const ORIGIN_WORD = 1;
const CUTS_WORD = 3;
const CUT_COUNT = 11;
/** The spots to prefetch for the first part, and what each further part adds. */
const SPOTS_WORD = 14;
const SPOTS_STEP_WORD = 15;
const PART_COUNT = CUT_COUNT + 1;

/** The table serves a file of up to this many times the pool. Beyond that, most lookups wait for the disk anyway. */
const MAX_POOLS = 4;
/** A smaller file stays in the processor's cache. */
const MIN_PAGES = 32;

const NO_HINT = -1;
/** A leaf that must be read comes into the processor's cache whole, so its hint is neither used nor taken. */
const ALL_PARTS = CUT_COUNT << 8;
/** From the first to the last of the six cache lines that `readAround` reads in a row. */
const PREFETCH_SPAN_BYTES = 5 * 4 * LINE_WORDS;

/** The most keys that `prepareEach` takes. */
export const BATCH_KEYS = 32;
const NO_BATCH = -1;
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
  readonly #layout: LeafLayout & SlotOffsets;
  readonly #ranker: KeyRanker;
  readonly #table: HintTable;
  readonly #first: Key;
  readonly #other: Key;

  constructor(pages: Pages, layout: LeafLayout & SlotOffsets) {
    this.#pages = pages;
    this.#layout = layout;
    this.#ranker = layout.keys === INTEGER_KEYS ? INTEGER_RANKER : BYTE_RANKER;
    this.#table = tables.get(pages) ?? new HintTable(pages);
    tables.set(pages, this.#table);
    this.#first = layout.keys.createKey();
    this.#other = layout.keys.createKey();
  }

  /**
   * Asks the processor for what a search for `key` will read of a leaf. Returns the hint to search with: the first part
   * that can hold the key, and above that the last. Given a `batchIndex`, it only notes there what to ask for.
   *
   * This is one long function on purpose. The compiler would inline a short one into its caller, and leave calls to its
   * parts between the waits, which slows each lookup.
   */
  prepare(number: number, key: Key, batchIndex = NO_BATCH): number {
    const { words, rowMask } = this.#table;
    const row = Math.imul(number & rowMask, ROW_WORDS);
    const hasHint = words[row] === number;
    const leaf = this.#pages.peek(number);
    if (leaf === undefined) return ALL_PARTS;
    if (!hasHint) return NO_HINT;

    // Two rounds count the cuts below the key. The sign of a difference stands for a comparison, so neither branches.
    const rank = this.#ranker.rankOf(key, words, row + ORIGIN_WORD) | 0;
    const cuts = row + CUTS_WORD;
    let part =
      3 *
      (((words[cuts + 2] - rank) >>> 31) +
        ((words[cuts + 5] - rank) >>> 31) +
        ((words[cuts + 8] - rank) >>> 31));
    part += ((words[cuts + part] - rank) >>> 31) + ((words[cuts + part + 1] - rank) >>> 31);
    let lastPart = part;
    while (words[cuts + lastPart] === rank && lastPart < CUT_COUNT) lastPart++;

    const spots = words[row + SPOTS_WORD] + Math.imul((part + lastPart) >> 1, words[row + SPOTS_STEP_WORD]);
    if (batchIndex === NO_BATCH) keepRead(readAround(leaf, spots));
    else batchSpots[batchIndex] = spots;
    return (lastPart << 8) | part;
  }

  /** `prepare` for `count` keys, with the waits for memory overlapped. It fills `hints`. */
  prepareEach(numbers: Int32Array, keys: readonly Key[], count: number, hints: Int32Array): void {
    const { words, rowMask } = this.#table;
    const leaves = new Array<Page | undefined>(count);
    let bits = 0;
    for (let index = 0; index < count; index++) {
      const leaf = (leaves[index] = this.#pages.peek(numbers[index]));
      bits |= words[(numbers[index] & rowMask) * ROW_WORDS] | (leaf?.slabBytes[0] ?? 0);
    }
    for (let index = 0; index < count; index++) {
      batchSpots[index] = 0;
      hints[index] = this.prepare(numbers[index], keys[index], index);
    }
    // These waits overlap only because so few instructions lie between them.
    for (let index = 0; index < count; index++) {
      const leaf = leaves[index];
      if (leaf !== undefined) bits |= readAround(leaf, batchSpots[index]);
    }
    keepRead(bits);
  }

  /** Finds the first slot whose key is at least `key`, or else the count. */
  find(leaf: Page, key: Key, hint: number): Finding {
    if (hint === NO_HINT) return this.#searchWhole(leaf, key);
    // Cutting by the present count, and a margin, let a hint outlast many inserts and deletes.
    const count = countOf(leaf);
    const margin = 1 + (count >> 7);
    const from = Math.max(slotAtCut(hint & 0xff, count) - margin, 0);
    const to = Math.min(slotAtCut((hint >> 8) + 1, count) + margin, count);
    const finding = this.#layout.searchSlots(leaf, key, from, to);
    const slot = slotOf(finding);
    const isConfirmed = (slot > from || from === 0) && (slot < to || to === count);
    return isConfirmed ? finding : this.#searchWhole(leaf, key);
  }

  #searchWhole(leaf: Page, key: Key): Finding {
    const finding = this.#layout.searchSlots(leaf, key, 0, countOf(leaf));
    if (countOf(leaf) > 0 && this.#table.cover(this.#pages)) this.#takeHint(leaf);
    return finding;
  }

  #takeHint(leaf: Page): void {
    const layout = this.#layout;
    const { words, rowMask } = this.#table;
    const row = (leaf.number & rowMask) * ROW_WORDS;
    const count = countOf(leaf);
    const firstSpots = this.#spotsOf(leaf, 0);
    const lastSpots = this.#spotsOf(leaf, CUT_COUNT);
    const keyStep = ((lastSpots >>> 16) - (firstSpots >>> 16)) / CUT_COUNT;
    const valueStep = ((lastSpots & 0xffff) - (firstSpots & 0xffff)) / CUT_COUNT;
    words[row] = leaf.number;
    words[row + SPOTS_WORD] = firstSpots;
    words[row + SPOTS_STEP_WORD] = (keyStep << 16) + Math.trunc(valueStep);
    const first = layout.readKey(leaf, 0, this.#first);
    this.#ranker.setOrigin(first, layout.readKey(leaf, count - 1, this.#other), words, row + ORIGIN_WORD);
    for (let cut = 0; cut < CUT_COUNT; cut++) {
      const key = layout.readKey(leaf, slotAtCut(cut + 1, count), this.#other);
      words[row + CUTS_WORD + cut] = this.#ranker.rankOf(key, words, row + ORIGIN_WORD);
    }
  }

  /** The spots for a part: its middle key, and the lines around that key's value. */
  #spotsOf(leaf: Page, part: number): number {
    const layout = this.#layout;
    const slot = slotAtCut(2 * part + 1, countOf(leaf)) >> 1;
    const keyAt = layout.offsetOfRow(leaf, slot);
    const start = (layout.offsetOfValue?.(leaf, slot) ?? keyAt) - PREFETCH_SPAN_BYTES / 2;
    const lastStart = this.#pages.pageSize - PREFETCH_SPAN_BYTES - 4;
    return (keyAt << 16) | Math.max(Math.min(start, lastStart), 0);
  }
}

/** The first slot of a part. */
function slotAtCut(part: number, count: number): number {
  return ((part * count) / PART_COUNT) | 0;
}

/**
 * Reads from the cache lines of a leaf's header and of its *spots*: six lines from the offset in their lower half, and
 * one at that in their upper half. `| 0` spares checks for overflow.
 */
function readAround({ words, base }: Page, spots: number): number {
  const at = (base + ((spots & 0xffff) >> 2)) | 0;
  return (
    words[base] |
    words[(base + (spots >>> 18)) | 0] |
    words[at] |
    words[(at + LINE_WORDS) | 0] |
    words[(at + 2 * LINE_WORDS) | 0] |
    words[(at + 3 * LINE_WORDS) | 0] |
    words[(at + 4 * LINE_WORDS) | 0] |
    words[(at + 5 * LINE_WORDS) | 0]
  );
}
