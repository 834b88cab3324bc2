import { corruptPage, type Page } from '@aulid/pager';
import { Uint64 } from '../keys/uint64.ts';
import type { LeafChain } from './leaf-chain.ts';
import { countOf, firstSlotAfter, firstSlotFrom, hasKeyAt, NEXT_WORD, PREVIOUS_WORD } from '../leaf/leaf.ts';
import type { Tree } from './tree.ts';

const scratch = new Uint64();

/**
 * Points at a gap between pairs: the one before `slot` in `leaf`. A seek returns false if the index is empty.
 * Once pages were released, `leaf` stays readable only until another page is read; `reload` brings it back.
 */
export class LeafPointer {
  leaf!: Page;
  slot = 0;
  /** Stays right when `leaf` has been given to another page. */
  leafNumber = 0;
  readonly #tree: Tree;
  readonly #chain: LeafChain;
  #hops = 0;

  constructor(tree: Tree) {
    this.#tree = tree;
    this.#chain = tree.chain;
  }

  /** Moves to before the first pair whose key is at least `key`. */
  seekBefore(key: Uint64): boolean {
    const isLeast = key.lo === 0 && key.hi === 0;
    if (!this.#start(isLeast ? this.#chain.first : this.#tree.router.find(key))) return false;
    this.slot = firstSlotFrom(this.leaf, key);
    return true;
  }

  /** Moves to after the last pair whose key is at most `key`. */
  seekAfter(key: Uint64): boolean {
    const { router, duplicates } = this.#tree;
    if (
      !this.#start(key.isGreatest ? this.#chain.last : router.find(duplicates ? scratch.setAfter(key) : key))
    ) {
      return false;
    }
    this.slot = firstSlotAfter(this.leaf, key, scratch);
    return true;
  }

  /** Moves to before the first pair of `key`, and returns whether there is one. */
  seekExactly(key: Uint64): boolean {
    if (!this.#start(this.#tree.router.find(key))) return false;
    this.slot = firstSlotFrom(this.leaf, key);
    if (this.#tree.duplicates) this.faceForward();
    return hasKeyAt(this.leaf, this.slot, key);
  }

  /** Sees to it that the pair after the gap is at `slot`. Returns false if there is none. */
  faceForward(): boolean {
    if (this.slot < countOf(this.leaf)) return true;
    if (!this.#hop(NEXT_WORD)) return false;
    this.slot = 0;
    return true;
  }

  /** Sees to it that the pair before the gap is at `slot - 1`. Returns false if there is none. */
  faceBackward(): boolean {
    if (this.slot > 0) return true;
    if (!this.#hop(PREVIOUS_WORD)) return false;
    this.slot = countOf(this.leaf);
    return true;
  }

  /** Moves over up to `limit` pairs of `key`, and returns their number. Releases all pages. */
  skip(key: Uint64, limit: number, reverse: boolean): number {
    let skipped = 0;
    while (skipped < limit && (reverse ? this.faceBackward() : this.faceForward())) {
      const run = reverse
        ? this.slot - firstSlotFrom(this.leaf, key)
        : firstSlotAfter(this.leaf, key, scratch) - this.slot;
      const step = Math.min(run, limit - skipped);
      if (step <= 0) break;
      this.slot += reverse ? -step : step;
      skipped += step;
      this.#chain.pages.release();
    }
    return skipped;
  }

  reload(): void {
    this.leaf = this.#chain.read(this.leafNumber);
  }

  /** Like `reload`, after writes that may have brought pages which the finger has passed ahead of it. */
  resume(): void {
    this.#hops = 0;
    this.reload();
  }

  #start(number: number): boolean {
    if (number === 0) return false;
    this.leafNumber = number;
    this.#hops = 0;
    this.leaf = this.#chain.readForSearch(number);
    return true;
  }

  #hop(link: typeof NEXT_WORD | typeof PREVIOUS_WORD): boolean {
    const neighbour = this.#chain.neighbour(this.leaf, link);
    if (neighbour === undefined) return false;
    // A finger turns round at most once after a seek.
    if (++this.#hops > 2 * this.#chain.pages.pageCount)
      throw corruptPage(neighbour.number, 'is in a ring of leaves');
    this.leaf = neighbour;
    this.leafNumber = neighbour.number;
    return true;
  }
}
