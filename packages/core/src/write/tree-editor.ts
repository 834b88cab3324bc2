import type { Page } from '@aulid/pager';
import { LeafPointer } from '../tree/leaf-pointer.ts';
import { Uint64, MAX_KEY } from '../keys/uint64.ts';
import { rebalance } from './leaf-merge.ts';
import { splitAndInsert } from './leaf-split.ts';
import { countOf, firstSlotAfter, hasKeyAt, keyAt } from '../leaf/leaf.ts';
import type { Tree } from '../tree/tree.ts';
import type { Value } from '../codecs/value.ts';

/** The writes to a tree. Each runs within `Store.write`. */
export class TreeEditor {
  readonly #tree: Tree;
  readonly #finger: LeafPointer;
  readonly #scratch = new Uint64();

  constructor(tree: Tree) {
    this.#tree = tree;
    this.#finger = new LeafPointer(tree);
  }

  put(key: Uint64, value: Value): void {
    const { chain, duplicates } = this.#tree;
    const { layout } = chain;
    const finger = this.#finger;
    const overflowPages = layout.writeOverflow(value);
    const bytes = layout.bytesFor(value);

    if (!(duplicates ? finger.seekAfter(key) : finger.seekBefore(key))) {
      const first = chain.createBetween(0, 0);
      layout.insert(first, 0, key, value);
      this.#tree.router.insert(MAX_KEY, first.number);
    } else if (!duplicates && hasKeyAt(finger.leaf, finger.slot, key)) {
      this.#replace(chain.edit(finger.leafNumber), finger.slot, key, value);
    } else {
      this.#insert(chain.edit(finger.leafNumber), finger.slot, key, value);
    }
    chain.addToTotals(1, bytes, overflowPages);
  }

  /** Removes the pair of a key that has no duplicates, and returns whether there was one. */
  deleteKey(key: Uint64): boolean {
    if (!this.#finger.seekExactly(key)) return false;
    this.#deleteAtFinger(key);
    return true;
  }

  /** Removes the first pair of `key` that holds `value`. Returns how many of the key's pairs precede it, or -1. */
  deletePair(key: Uint64, value: Value): number {
    const { chain, duplicates } = this.#tree;
    const finger = this.#finger;
    let isAtKey = finger.seekExactly(key);
    for (let ordinal = 0; isAtKey; ordinal++) {
      const isMatch = chain.layout.holds(finger.leaf, finger.slot, value);
      if (finger.leaf.number !== finger.leafNumber) finger.reload();
      if (isMatch) {
        this.#deleteAtFinger(key);
        return ordinal;
      }
      finger.slot++;
      chain.pages.release();
      isAtKey = duplicates && finger.faceForward() && hasKeyAt(finger.leaf, finger.slot, key);
    }
    return -1;
  }

  /** Removes the pairs from `low` to `high`, both included, and returns their number. */
  deleteRange(low: Uint64, high: Uint64): number {
    const { chain } = this.#tree;
    const finger = this.#finger;
    let removed = 0;
    while (finger.seekBefore(low) && finger.faceForward()) {
      const { slot } = finger;
      const end = firstSlotAfter(finger.leaf, high, this.#scratch);
      if (end <= slot) break;
      const leaf = chain.edit(finger.leafNumber);
      const key = keyAt(leaf, slot);
      const endsHere = end < countOf(leaf);
      this.#remove(leaf, slot, end);
      removed += end - slot;
      // The leaf where the range starts waits, or it would borrow pairs that are about to go.
      if (endsHere || slot === 0) rebalance(this.#tree, leaf, key);
      chain.pages.release();
      if (endsHere) break;
    }
    if (removed > 0 && finger.seekBefore(low)) rebalance(this.#tree, finger.leaf, keyAt(finger.leaf, 0));
    return removed;
  }

  #insert(leaf: Page, slot: number, key: Uint64, value: Value): void {
    const { layout } = this.#tree.chain;
    if (layout.bytesOf(leaf, 0, countOf(leaf)) + layout.bytesFor(value) <= layout.capacity) {
      layout.insert(leaf, slot, key, value);
    } else {
      splitAndInsert(this.#tree, leaf, slot, key, value);
    }
  }

  #replace(leaf: Page, slot: number, key: Uint64, value: Value): void {
    const { layout } = this.#tree.chain;
    if (layout.bytesOf(leaf, slot, slot + 1) === layout.bytesFor(value)) {
      this.#writeOff(leaf, slot, slot + 1);
      layout.overwrite(leaf, slot, value);
    } else {
      this.#remove(leaf, slot, slot + 1);
      this.#insert(leaf, slot, key, value);
    }
  }

  #deleteAtFinger(key: Uint64): void {
    const { leafNumber, slot } = this.#finger;
    const leaf = this.#tree.chain.edit(leafNumber);
    this.#remove(leaf, slot, slot + 1);
    rebalance(this.#tree, leaf, key.toPlain());
  }

  #remove(leaf: Page, from: number, to: number): void {
    this.#writeOff(leaf, from, to);
    this.#tree.chain.layout.remove(leaf, from, to);
  }

  /** Frees the overflow pages of some pairs, and takes the pairs off the totals. */
  #writeOff(leaf: Page, from: number, to: number): void {
    const { chain } = this.#tree;
    let overflowPages = 0;
    for (let slot = from; slot < to; slot++) {
      const extent = chain.layout.overflowOf(leaf, slot);
      if (extent === undefined) continue;
      chain.pages.free(extent.first, extent.count);
      overflowPages += extent.count;
    }
    chain.addToTotals(from - to, -chain.layout.bytesOf(leaf, from, to), -overflowPages);
  }
}
