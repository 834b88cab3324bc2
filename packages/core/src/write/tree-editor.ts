import type { Page } from '@aulid/pager';
import type { KeyRange } from '../keys/key-range.ts';
import type { Key } from '../keys/key.ts';
import { countOf, NEXT_WORD } from '../leaf/leaf.ts';
import type { Value } from '../leaf/value.ts';
import type { LeafChain } from '../tree/leaf-chain.ts';
import { LeafPointer } from '../tree/leaf-pointer.ts';
import type { Tree } from '../tree/tree.ts';
import { isSparse, rebalance } from './leaf-merge.ts';
import { shareAndInsert } from './leaf-share.ts';
import { splitAndInsert } from './leaf-split.ts';

/** The writes to a tree. Each runs within `Store.write`. */
export class TreeEditor {
  readonly #tree: Tree;
  readonly #chain: LeafChain;
  readonly #pointer: LeafPointer;

  constructor(tree: Tree) {
    this.#tree = tree;
    this.#chain = tree.chain;
    this.#pointer = new LeafPointer(tree);
  }

  /**
   * Returns the leaf that the key was found to belong in. Without duplicates, the caller may name a `likelyLeaf` of the
   * tree. If the key lies among that leaf's keys, the router is spared.
   */
  put(key: Key, value: Value, likelyLeaf = 0): number {
    this.#chain.writeOverflow(key, value);
    const isAmongKeys = likelyLeaf !== 0 && this.#pointer.seekWithin(likelyLeaf, key);
    let isPut = isAmongKeys ? this.#tryPutAtPointer(key, value, true) : this.#tryPut(key, value, true);
    while (!isPut) isPut = this.#tryPut(key, value, false);
    return this.#pointer.leafNumber;
  }

  /** Removes the pair of a key that has no duplicates, and returns whether there was one. */
  deleteKey(key: Key): boolean {
    if (!this.#pointer.seekExactly(key)) return false;
    this.#deleteAtPointer(key);
    return true;
  }

  /** Removes the first pair of `key` that holds `value`. Returns how many of the key's pairs precede it, or -1. */
  deletePair(key: Key, value: Value): number {
    const { layout, pages } = this.#chain;
    const pointer = this.#pointer;
    let isAtKey = pointer.seekExactly(key);
    for (let ordinal = 0; isAtKey; ordinal++) {
      const isMatch = layout.holdsValue(pointer.leaf, pointer.slot, value);
      const hasMoreInLeaf = pointer.slot + 1 < countOf(pointer.leaf);
      if (isMatch) {
        this.#deleteAtPointer(key);
        return ordinal;
      }
      pointer.slot++;
      pages.release();
      const hasNext = this.#tree.duplicates && (hasMoreInLeaf || pointer.faceForward());
      isAtKey = hasNext && layout.hasKeyAt(pointer.leaf, pointer.slot, key);
    }
    return -1;
  }

  /** Removes the pairs in `range`, and returns their number. */
  deleteRange(range: KeyRange): number {
    const chain = this.#chain;
    const pointer = this.#pointer;
    let removed = 0;
    while (pointer.seekBefore(range.low) && pointer.faceForward()) {
      const { slot } = pointer;
      const end = pointer.slotAbove(range);
      if (end <= slot) break;
      const leaf = chain.edit(pointer.leafNumber);
      const key = chain.keyAt(leaf, slot);
      const endsHere = end < countOf(leaf);
      this.#remove(leaf, slot, end);
      removed += end - slot;
      // The range's first leaf is rebalanced last, or it would borrow pairs that are about to be deleted.
      if (endsHere || slot === 0) rebalance(this.#tree, leaf, key);
      chain.pages.release();
      if (endsHere) break;
    }
    if (removed > 0 && pointer.seekBefore(range.low))
      rebalance(this.#tree, pointer.leaf, chain.keyAt(pointer.leaf, 0));
    return removed;
  }

  /** Frees every page of the tree. The caller then zeroes the router's state, and has it `load`. */
  freeAll(): void {
    const chain = this.#chain;
    const { pages } = chain;
    const routerExtents: [first: number, count: number][] = [];
    this.#tree.router.visit({
      entry() {},
      node() {},
      pages: (first, count) => routerExtents.push([first, count]),
    });
    for (const [first, count] of routerExtents) {
      pages.free(first, count);
      pages.release();
    }
    // A cycle in a damaged chain ends this with an error, at the page that would be freed twice.
    for (let number = chain.first; number !== 0; pages.release()) {
      const leaf = chain.read(number);
      const next = leaf.word(NEXT_WORD);
      this.#freeOverflow(leaf, 0, countOf(leaf));
      pages.free(number);
      number = next;
    }
    chain.reset();
  }

  /** Returns false if it has only made room, by moving other pairs. The caller must then try the put again. */
  #tryPut(key: Key, value: Value, mayShare: boolean): boolean {
    const chain = this.#chain;
    const pointer = this.#pointer;
    const { duplicates, router } = this.#tree;
    if (duplicates ? pointer.seekAfter(key) : pointer.seekBefore(key))
      return this.#tryPutAtPointer(key, value, mayShare);
    const first = chain.createBetween(0, 0);
    chain.tryInsert(first, 0, key, value);
    router.insert(chain.layout.keys.greatest, first.number);
    return true;
  }

  #tryPutAtPointer(key: Key, value: Value, mayShare: boolean): boolean {
    const chain = this.#chain;
    const pointer = this.#pointer;
    const { slot } = pointer;
    const leaf = chain.edit(pointer.leafNumber);
    if (!this.#tree.duplicates && pointer.foundKey) {
      this.#freeOverflow(leaf, slot, slot + 1);
      if (chain.layout.tryReplace(leaf, slot, value)) return true;
      chain.remove(leaf, slot, slot + 1);
    }
    if (chain.tryInsert(leaf, slot, key, value)) return true;
    const shared = mayShare ? shareAndInsert(this.#tree, leaf, slot, key, value) : undefined;
    return shared ?? splitAndInsert(this.#tree, leaf, slot, key, value);
  }

  #deleteAtPointer(key: Key): void {
    const { leafNumber, slot } = this.#pointer;
    const leaf = this.#chain.edit(leafNumber);
    this.#remove(leaf, slot, slot + 1);
    if (isSparse(this.#chain, leaf)) rebalance(this.#tree, leaf, key.toPlain());
  }

  #remove(leaf: Page, from: number, to: number): void {
    this.#freeOverflow(leaf, from, to);
    this.#chain.remove(leaf, from, to);
  }

  #freeOverflow(leaf: Page, from: number, to: number): void {
    const chain = this.#chain;
    for (let slot = from; slot < to && chain.overflowPages > 0; slot++) {
      const overflow = chain.layout.overflowOf?.(leaf, slot);
      if (overflow !== undefined) chain.freeOverflow(overflow);
    }
  }
}
