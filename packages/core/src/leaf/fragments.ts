// A leaf's header takes a few bytes of its page. So two values of half a page just fail to fit in one leaf, as do four
// of a quarter, and much of it would stay empty. The last few bytes of such a value, its *fragment*, go to a page that
// many values share.

import { corruptPage, type Page, type Pages } from '@aulid/pager';
import { allocateBytes } from '@aulid/platform';
import { FRAGMENT_KIND } from '../support/page-kinds.ts';
import { PageList } from '../support/page-list.ts';

/** This word and the next link the pages that have a free slot. */
const PREVIOUS_WORD = 4;
/** A byte for each slot says whether it is in use. The slots follow those. */
const FLAGS_OFFSET = 24;
const FREE = 0;
const USED = 1;

/** Where a fragment lies. */
export interface Fragment {
  readonly page: number;
  readonly slot: number;
}

/** The length of every fragment. */
export function fragmentBytes(pages: Pages): number {
  return pages.pageSize / 64;
}

/** Returns `start`, which is copied first, followed by the fragment. Releases all pages. */
export function readFragment(pages: Pages, { page: number, slot }: Fragment, start: Uint8Array): Uint8Array {
  const bytes = allocateBytes(start.length + fragmentBytes(pages));
  bytes.set(start);
  const page = pages.read(number, FRAGMENT_KIND);
  assertUsed(pages, page, slot);
  bytes.set(page.bytes.subarray(offsetOf(pages, slot), offsetOf(pages, slot + 1)), start.length);
  pages.release();
  return bytes;
}

/** The fragment pages of one index. None is empty. No method releases a page, but for `check`. */
export class FragmentPages {
  readonly #pages: Pages;
  readonly #countPages: (added: number) => void;
  readonly #open: PageList;

  /** The word at `offset` of `state` names the first page that has a free slot. */
  constructor(pages: Pages, state: DataView, offset: number, countPages: (added: number) => void) {
    this.#pages = pages;
    this.#countPages = countPages;
    this.#open = new PageList(state, offset, PREVIOUS_WORD, (number) => this.#edit(number));
  }

  add(bytes: Uint8Array): Fragment {
    const pages = this.#pages;
    const page = this.#open.first === 0 ? this.#create() : this.#edit(this.#open.first);
    const slot = flagsOf(pages, page).indexOf(FREE);
    if (slot < 0) throw corruptPage(page.number, 'is listed as having room for a fragment, and has none');
    setFlag(page, slot, USED);
    page.bytes.set(bytes, offsetOf(pages, slot));
    page.declareSet(offsetOf(pages, slot), bytes.length);
    if (!flagsOf(pages, page).includes(FREE)) this.#open.remove(page);
    return { page: page.number, slot };
  }

  remove({ page: number, slot }: Fragment): void {
    const pages = this.#pages;
    const page = this.#edit(number);
    assertUsed(pages, page, slot);
    if (!flagsOf(pages, page).includes(FREE)) this.#open.prepend(page);
    setFlag(page, slot, FREE);
    page.zero(offsetOf(pages, slot), fragmentBytes(pages));
    if (flagsOf(pages, page).includes(USED)) return;
    this.#open.remove(page);
    pages.free(number);
    this.#countPages(-1);
  }

  /** Verifies the pages and their list against the fragments that the leaves refer to. */
  check({ byPage }: FragmentClaims): void {
    const pages = this.#pages;
    const listed = new Set<number>();
    // Each page links back to the one before, which rules out a cycle.
    for (let number = this.#open.first, previous = 0; number !== 0; pages.release()) {
      const [before, after] = this.#open.neighboursOf(pages.read(number, FRAGMENT_KIND));
      if (!byPage.has(number) || before !== previous)
        throw corruptPage(number, 'is out of place in the list of fragment pages');
      listed.add(number);
      [previous, number] = [number, after];
    }
    for (const [number, claimed] of byPage) {
      const flags = flagsOf(pages, pages.read(number, FRAGMENT_KIND));
      if (flags.some((flag, slot) => flag !== claimed[slot]))
        throw corruptPage(number, 'holds a fragment that no value has');
      if (flags.includes(FREE) !== listed.has(number))
        throw corruptPage(number, 'is out of place in the list of fragment pages');
      pages.release();
    }
  }

  #create(): Page {
    const page = this.#pages.create(this.#pages.allocate(), FRAGMENT_KIND);
    this.#countPages(1);
    this.#open.prepend(page);
    return page;
  }

  #edit(number: number): Page {
    return this.#pages.patch(number, FRAGMENT_KIND);
  }
}

/** The fragments that an integrity check has found in the leaves of an index. */
export class FragmentClaims {
  /** The flags that each page should have. */
  readonly byPage = new Map<number, Uint8Array>();
  readonly #slotCount: number;

  constructor(pages: Pages) {
    this.#slotCount = slotCount(pages);
  }

  claim({ page, slot }: Fragment): void {
    const flags = this.byPage.get(page) ?? new Uint8Array(this.#slotCount);
    if (flags[slot] === USED) throw corruptPage(page, 'holds a fragment that two values have');
    flags[slot] = USED;
    this.byPage.set(page, flags);
  }
}

function slotCount(pages: Pages): number {
  return Math.floor((pages.pageSize - FLAGS_OFFSET) / (1 + fragmentBytes(pages)));
}

function offsetOf(pages: Pages, slot: number): number {
  return FLAGS_OFFSET + slotCount(pages) + slot * fragmentBytes(pages);
}

function flagsOf(pages: Pages, page: Page): Uint8Array {
  return page.bytes.subarray(FLAGS_OFFSET, FLAGS_OFFSET + slotCount(pages));
}

function assertUsed(pages: Pages, page: Page, slot: number): void {
  if (slot >= slotCount(pages) || page.bytes[FLAGS_OFFSET + slot] !== USED)
    throw corruptPage(page.number, `lacks the fragment in slot ${slot}`);
}

function setFlag(page: Page, slot: number, flag: number): void {
  page.bytes[FLAGS_OFFSET + slot] = flag;
  page.declareSet(FLAGS_OFFSET + slot, 1);
}
