import { corruptPage } from '../support/errors.ts';
import type { PageLedger } from './page-ledger.ts';
import { FREE_MAP_KIND, type Page } from '../format/page.ts';

const GROUP_WORD = 4;
const NEXT_WORD = 5;
const FREE_COUNT_WORD = 6;
const FIRST_BITS_WORD = 8;

/** What the free map needs of the pages that it lives in. */
interface Pages {
  readonly pageCount: number;
  read(number: number, kind: number): Page;
  edit(number: number, kind: number): Page;
  create(number: number, kind: number): Page;
}

interface Group {
  readonly index: number;
  readonly bitmap: number;
  freeCount: number;
  /** No run of free pages within the group is longer. A search learns this, and freeing a page forgets it. */
  longestRun: number;
}

/** A copy of one page of the free map. */
export interface Bitmap {
  readonly next: number;
  /** `number` must lie in the bitmap's group. */
  isFree(number: number): boolean;
}

export function pagesPerGroup(pageSize: number): number {
  return (pageSize / 4 - FIRST_BITS_WORD) * 32;
}

export function decodeBitmap(page: Page): Bitmap {
  const bits = page.bytes.slice(4 * FIRST_BITS_WORD);
  return {
    next: page.word(NEXT_WORD),
    isFree: (number) => ((bits[(number >>> 3) % bits.length] >> (number & 7)) & 1) === 1,
  };
}

/**
 * The free pages, as a chain of bitmaps with one for each group of pages that has had a page freed. The first
 * page freed in a group becomes its bitmap, so freeing never allocates. Neighbouring free pages form an
 * extent with no bookkeeping.
 */
export class FreeMap {
  /** The first bitmap of the chain, or 0. */
  head = 0;
  readonly #pages: Pages;
  readonly #groupPages: number;
  readonly #headerPages: number;
  /** The chain in group order, read when it is first needed. */
  #groups: Group[] | undefined;

  constructor(pages: Pages, pageSize: number, headerPages: number) {
    this.#headerPages = headerPages;
    this.#pages = pages;
    this.#groupPages = pagesPerGroup(pageSize);
  }

  /** Starts over from another chain, or from one whose pages have changed. */
  reset(head: number): void {
    this.head = head;
    this.#groups = undefined;
  }

  get freeCount(): number {
    return this.#loadGroups().reduce((sum, group) => sum + group.freeCount, 0);
  }

  isFree(number: number): boolean {
    const group = this.#loadGroups().find(({ index }) => index === Math.floor(number / this.#groupPages));
    const word = FIRST_BITS_WORD + ((number % this.#groupPages) >>> 5);
    return (
      group !== undefined &&
      ((this.#pages.read(group.bitmap, FREE_MAP_KIND).word(word) >>> (number % 32)) & 1) === 1
    );
  }

  /** Takes the lowest extent of `count` free pages and returns its first, or 0 if there is none. */
  take(count: number): number {
    const first = this.#findExtent(count);
    if (first === undefined) return 0;
    if (first < this.#headerPages || first + count > this.#pages.pageCount) {
      throw corruptPage(first, 'is marked free, but lies outside the file');
    }
    for (let number = first; number < first + count; number++) this.#mark(number, false);
    return first;
  }

  give(number: number): void {
    const index = Math.floor(number / this.#groupPages);
    const groups = this.#loadGroups();
    if (groups.some((group) => group.index === index)) {
      this.#mark(number, true);
      return;
    }
    const bitmap = this.#pages.create(number, FREE_MAP_KIND);
    bitmap.setWord(GROUP_WORD, index);
    bitmap.setWord(NEXT_WORD, this.head);
    this.head = number;
    groups.push({ index, bitmap: number, freeCount: 0, longestRun: Infinity });
    groups.sort(byIndex);
  }

  check(ledger: PageLedger): void {
    for (const group of this.#loadGroups()) {
      ledger.claim(group.bitmap);
      const bitmap = this.#pages.read(group.bitmap, FREE_MAP_KIND);
      let found = 0;
      for (let word = 0; word < this.#groupPages / 32; word++) {
        for (let bits = bitmap.word(FIRST_BITS_WORD + word) | 0; bits !== 0; bits &= bits - 1) {
          ledger.claim(group.index * this.#groupPages + 32 * word + lowestBit(bits));
          found++;
        }
      }
      if (found !== group.freeCount) throw corruptPage(group.bitmap, 'miscounts its free pages');
    }
  }

  /** Goes a word at a time. Of a group whose runs are known to be too short, it looks only at the two ends. */
  #findExtent(count: number): number | undefined {
    const groupWords = this.#groupPages / 32;
    const firstTailWord = groupWords - Math.ceil(count / 32);
    // The free pages that lie directly before the word at hand.
    let run = 0;
    let previousIndex = -1;
    for (const group of this.#loadGroups()) {
      if (group.freeCount === 0) continue;
      if (group.index !== previousIndex + 1) run = 0;
      previousIndex = group.index;
      const { words, base } = this.#pages.read(group.bitmap, FREE_MAP_KIND);
      for (let word = 0; word < groupWords; word++) {
        const bits = words[base + FIRST_BITS_WORD + word] | 0;
        const first = group.index * this.#groupPages + 32 * word;
        if (run + lowestBit(~bits) >= count) return first - run;
        const starts = runStarts(bits, count);
        if (starts !== 0) return first + lowestBit(starts);
        run = bits === -1 ? run + 32 : Math.clz32(~bits);
        if (bits === -1 || count <= group.longestRun || word + 1 >= firstTailWord) continue;
        word = firstTailWord - 1;
        run = 0;
      }
      group.longestRun = Math.min(group.longestRun, count - 1);
    }
    return undefined;
  }

  #mark(number: number, free: boolean): void {
    const index = Math.floor(number / this.#groupPages);
    const group = this.#loadGroups().find((candidate) => candidate.index === index) as Group;
    const bitmap = this.#pages.edit(group.bitmap, FREE_MAP_KIND);
    const word = FIRST_BITS_WORD + ((number % this.#groupPages) >>> 5);
    const mask = 1 << (number % 32);
    const wasFree = (bitmap.word(word) & mask) !== 0 || number === group.bitmap;
    if (free && wasFree) throw corruptPage(number, 'is freed twice');
    bitmap.setWord(word, bitmap.word(word) ^ mask);
    group.freeCount += free ? 1 : -1;
    if (free) group.longestRun = Infinity;
    bitmap.setWord(FREE_COUNT_WORD, group.freeCount);
  }

  #loadGroups(): Group[] {
    if (this.#groups !== undefined) return this.#groups;
    const groups = new Map<number, Group>();
    for (let number = this.head; number !== 0;) {
      const bitmap = this.#pages.read(number, FREE_MAP_KIND);
      const index = bitmap.word(GROUP_WORD);
      if (index !== Math.floor(number / this.#groupPages) || groups.has(index)) {
        throw corruptPage(number, 'is out of place in the free map');
      }
      groups.set(index, {
        index,
        bitmap: number,
        freeCount: bitmap.word(FREE_COUNT_WORD),
        longestRun: Infinity,
      });
      number = bitmap.word(NEXT_WORD);
    }
    return (this.#groups = [...groups.values()].sort(byIndex));
  }
}

/** 32 if no bit is set. */
function lowestBit(bits: number): number {
  return 32 - Math.clz32(~bits & (bits - 1));
}

/** The bits at which a run of `length` set bits starts. */
function runStarts(bits: number, length: number): number {
  for (let left = length - 1; left > 0 && bits !== 0; left--) bits &= bits >>> 1;
  return bits;
}

function byIndex(left: Group, right: Group): number {
  return left.index - right.index;
}
