import { AulidError, type Page } from '@aulid/pager';
import { ByteKey } from '../keys/byte-key.ts';
import type { Key, PlainKey } from '../keys/key.ts';
import { Uint64 } from '../keys/uint64.ts';
import type { LeafFiller } from '../leaf/leaf-layout.ts';
import { countOf } from '../leaf/leaf.ts';
import { Value } from '../leaf/value.ts';
import { createEntries, type Entries } from '../routing/entry-list.ts';
import { crowdingOf } from '../tree/crowding.ts';
import { separatorOf, type Tree } from '../tree/tree.ts';
import { shortestEnd } from './split-interval.ts';

/** Finished leaves go to disk this many bytes at a time, and do not stay in the pool. */
const SPILL_BYTES = 1024 * 1024;

/** Fills an empty tree from pairs in key order. It keeps each leaf's bound and number in memory, and no more. */
export class BulkLoader {
  readonly #tree: Tree;
  readonly #fill: number;
  readonly #filler: LeafFiller;
  readonly #entries: Entries;
  readonly #lastKey: Key;
  #loaded = 0;

  constructor(tree: Tree, fill: number) {
    const { chain } = tree;
    this.#tree = tree;
    this.#fill = fill;
    this.#filler = chain.layout.createFiller(fill, () => chain.edit(chain.last));
    this.#entries = createEntries(chain.layout.keys);
    if (tree.router.fitsKeys) this.#entries.crowding = [];
    this.#lastKey = chain.layout.keys.createKey();
  }

  /** Whether `key` may come next. */
  accepts(key: Key): boolean {
    const order = key.compare(this.#lastKey);
    return order > 0 || this.#loaded === 0 || (order === 0 && this.#tree.duplicates);
  }

  append(key: Key, value: Value): void {
    const { chain } = this.#tree;
    if (!this.accepts(key)) throw unsorted(this.#loaded, key.compare(this.#lastKey) === 0);
    chain.writeOverflow(key, value);
    if (this.#loaded === 0 || !this.#filler.tryAppend(key, value)) this.#startLeaf(key, value);
    this.#lastKey.copy(key);
    this.#loaded++;
  }

  /** Appends stored 64-bit keys and values, both given as two words each. */
  appendColumns(keys: Uint32Array, values: Uint32Array): void {
    const count = keys.length / 2;
    if (count === 0) return;
    const key = new Uint64();
    const value = new Value();
    const first = this.#loaded;
    value.integer.load(values, 0);
    this.append(key.load(keys, 0), value);
    this.#assertSorted(keys, first);
    for (let next = 1; next < count; next++) {
      next = this.#filler.appendColumns(keys, values, next);
      if (next === count) break;
      value.integer.load(values, 2 * next);
      this.#startLeaf(key.load(keys, 2 * next), value);
    }
    this.#lastKey.copy(key.load(keys, keys.length - 2));
    this.#loaded = first + count;
  }

  /** `reserved` is passed on to `Router.build`. */
  finish(reserved: number[] = []): void {
    if (this.#loaded === 0) return;
    this.#addEntry(this.#filler.finish(), undefined);
    this.#tree.router.build(this.#entries, this.#fill, reserved);
  }

  #startLeaf(key: Key, value: Value): void {
    const { chain } = this.#tree;
    if (chain.last !== 0) this.#finishLeaf(key, value);
    if ((chain.leafCount + 1) % (SPILL_BYTES / chain.pages.pageSize) === 0) chain.pages.spill();
    this.#filler.start(chain.createBetween(chain.last, 0), key, value);
  }

  /** Completes the leaf before a pair. A router that keeps a part of each bound in memory gets a short one. */
  #finishLeaf(key: Key, value: Value): void {
    const { chain, router } = this.#tree;
    const leaf = this.#filler.finish();
    const end =
      router.fitsKeys && key instanceof ByteKey ? shortestEnd(chain.layout, leaf, key) : countOf(leaf);
    const carried = end < countOf(leaf) ? chain.keyAt(leaf, end) : undefined;
    const isCarried = carried !== undefined && this.#filler.tryCarryOver?.(leaf, end, key, value);
    this.#addEntry(leaf, isCarried ? carried : key.toPlain());
  }

  #addEntry(leaf: Page, nextKey: PlainKey | undefined): void {
    const { chain } = this.#tree;
    const { keys } = chain.layout;
    chain.addToTotals(countOf(leaf), chain.layout.usedBytes(leaf));
    const bound =
      nextKey === undefined
        ? keys.greatest
        : separatorOf(this.#tree, chain.keyAt(leaf, countOf(leaf) - 1), nextKey);
    const entries = this.#entries;
    const isContinuation = entries.length > 0 && entries.bounds[entries.length - 1] === bound;
    if (isContinuation) return;
    entries.push(bound, leaf.number);
    if (nextKey !== undefined) entries.crowding?.push(crowdingOf(chain, this.#tree.duplicates, leaf, bound));
  }

  #assertSorted(keys: Uint32Array, firstIndex: number): void {
    const { duplicates } = this.#tree;
    for (let at = 2; at < keys.length; at += 2) {
      const order = keys[at + 1] === keys[at - 1] ? keys[at] - keys[at - 2] : keys[at + 1] - keys[at - 1];
      if (order < 0 || (order === 0 && !duplicates)) throw unsorted(firstIndex + at / 2, order === 0);
    }
  }
}

function unsorted(index: number, isRepeat: boolean): AulidError {
  const problem = isRepeat
    ? 'repeats the one before it, and the index was not created with duplicates: true'
    : 'is less than the one before it';
  return new AulidError(
    'UNSORTED_INPUT',
    `bulkLoad needs sorted keys: the key at index ${index} ${problem}.`,
  );
}
