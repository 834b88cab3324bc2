import { corruptPage, type Page } from '@aulid/pager';
import type { KeyRange } from '../keys/key-range.ts';
import type { Key } from '../keys/key.ts';
import type { LeafLayout } from '../leaf/leaf-layout.ts';
import { countOf, NEXT_WORD, PREVIOUS_WORD, slotOf, type Link } from '../leaf/leaf.ts';
import type { LeafChain } from './leaf-chain.ts';
import type { Tree } from './tree.ts';

/**
 * Points at a gap between pairs: the one before `slot` in `leaf`. A seek returns false if the index is empty.
 *
 * This is the one way to keep a leaf while pages are released. It stays valid until that leaf changes.
 */
export class LeafPointer {
  slot = 0;
  leafNumber = 0;
  /** Whether the last `seekBefore` ended at a pair of its key, in the leaf that it searched. */
  foundKey = false;
  readonly #tree: Tree;
  readonly #chain: LeafChain;
  readonly #layout: LeafLayout;
  #leaf!: Page;
  #hops = 0;
  #successor: Key | undefined;

  constructor(tree: Tree) {
    this.#tree = tree;
    this.#chain = tree.chain;
    this.#layout = tree.chain.layout;
  }

  /** Whether `leaf` is still in memory, and needs no read. */
  get holdsLeaf(): boolean {
    return this.#leaf.number === this.leafNumber;
  }

  /** The leaf, which is read again if the pool has given its memory to another page. */
  get leaf(): Page {
    return this.holdsLeaf ? this.#leaf : this.#regainLeaf();
  }

  /** Moves to the start of a leaf. Returns false for the number 0. */
  moveTo(number: number): boolean {
    if (number === 0) return false;
    this.#leaf = this.#chain.read(number);
    this.leafNumber = number;
    this.slot = this.#hops = 0;
    return true;
  }

  /** Moves to before the first pair whose key is at least `key`. */
  seekBefore(key: Key): boolean {
    const number = key.isLeast ? this.#chain.first : this.#tree.router.find(key);
    return this.#search(number, key, this.#chain.search.prepare(number, key));
  }

  /** Moves to after the last pair whose key is at most `key`. */
  seekAfter(key: Key): boolean {
    const { router, duplicates } = this.#tree;
    if (key.isGreatest) {
      if (!this.moveTo(this.#chain.last)) return false;
      this.slot = countOf(this.#leaf);
      return true;
    }
    const after = (this.#successor ??= this.#layout.keys.createKey()).setAfter(key);
    const number = router.find(duplicates ? after : key);
    return this.#search(number, after, this.#chain.search.prepare(number, after));
  }

  /** Moves to before the first pair of `key`, and returns whether there is one. */
  seekExactly(key: Key): boolean {
    const number = this.#tree.router.find(key);
    return this.seekExactlyIn(number, key, this.#chain.search.prepare(number, key));
  }

  /** The rest of `seekExactly`, given the leaf that the router names and what `LeafSearch.prepare` returned for it. */
  seekExactlyIn(number: number, key: Key, hint: number): boolean {
    if (!this.#search(number, key, hint)) return false;
    if (this.foundKey || !this.#tree.duplicates) return this.foundKey;
    return this.faceForward() && this.#layout.hasKeyAt(this.#leaf, this.slot, key);
  }

  /**
   * `seekBefore` in a leaf that has been prefetched whole. Returns false if `key` lies before or after all its keys, and
   * so may belong in another leaf.
   */
  seekWithin(number: number, key: Key): boolean {
    this.moveTo(number);
    const count = countOf(this.#leaf);
    const finding = this.#layout.searchSlots(this.#leaf, key, 0, count);
    this.slot = slotOf(finding);
    this.foundKey = finding >= 0;
    return this.foundKey || (this.slot > 0 && this.slot < count);
  }

  /** Ensures that the pair after the gap is at `slot`. Returns false if there is none. */
  faceForward(): boolean {
    if (this.slot < countOf(this.leaf)) return true;
    if (!this.#hop(NEXT_WORD)) return false;
    this.slot = 0;
    return true;
  }

  /** Ensures that the pair before the gap is at `slot - 1`. Returns false if there is none. */
  faceBackward(): boolean {
    if (this.slot > 0) return true;
    if (!this.#hop(PREVIOUS_WORD)) return false;
    this.slot = countOf(this.#leaf);
    return true;
  }

  /** The first slot of the leaf that lies above `range`, or the count. */
  slotAbove({ high, excludesHigh }: KeyRange): number {
    if (high.isGreatest && !excludesHigh) return countOf(this.leaf);
    return excludesHigh
      ? this.#layout.firstSlotFrom(this.leaf, high)
      : this.#layout.firstSlotAfter(this.leaf, high);
  }

  /** Moves over up to `limit` pairs of `key`, and returns their number. Releases all pages. */
  skip(key: Key, limit: number, reverse: boolean): number {
    let skipped = 0;
    while (skipped < limit && (reverse ? this.faceBackward() : this.faceForward())) {
      const equal = reverse
        ? this.slot - this.#layout.firstSlotFrom(this.leaf, key)
        : this.#layout.firstSlotAfter(this.leaf, key) - this.slot;
      const step = Math.min(equal, limit - skipped);
      if (step <= 0) break;
      this.slot += reverse ? -step : step;
      skipped += step;
      this.#chain.pages.release();
    }
    return skipped;
  }

  /** Call after writes to other leaves. They may have reused, further on, pages that this pointer has passed. */
  resume(): void {
    this.#hops = 0;
    this.#leaf = this.#chain.read(this.leafNumber);
  }

  #search(number: number, key: Key, hint: number): boolean {
    if (!this.moveTo(number)) return false;
    const finding = this.#chain.search.find(this.#leaf, key, hint);
    this.slot = slotOf(finding);
    this.foundKey = finding >= 0;
    return true;
  }

  #regainLeaf(): Page {
    if (!this.#chain.pages.regain(this.#leaf, this.leafNumber))
      this.#leaf = this.#chain.read(this.leafNumber);
    return this.#leaf;
  }

  #hop(link: Link): boolean {
    const neighbour = this.#chain.neighbour(this.leaf, link);
    if (neighbour === undefined) return false;
    // A pointer turns round at most once after a seek.
    if (++this.#hops > 2 * this.#chain.pages.pageCount)
      throw corruptPage(neighbour.number, 'is in a ring of leaves');
    this.#leaf = neighbour;
    this.leafNumber = neighbour.number;
    return true;
  }
}
