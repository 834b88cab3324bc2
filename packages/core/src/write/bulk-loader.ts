import { AulidError, corruptPage, type Page } from '@aulid/pager';
import { EntryList } from '../routing/entry-list.ts';
import { Uint64, MAX_KEY } from '../keys/uint64.ts';
import type { LeafChain } from '../tree/leaf-chain.ts';
import {
  COUNT_WORD,
  countOf,
  keyAt,
  NEXT_WORD,
  PREVIOUS_WORD,
  SLOT_BYTES,
  SLOT_WORDS,
  slotWord,
  VALUE_WORD,
} from '../leaf/leaf.ts';
import type { Tree } from '../tree/tree.ts';
import { Value } from '../codecs/value.ts';

/** Finished leaves go to disk this many bytes at a time, and do not stay in the pool. */
const SPILL_BYTES = 1024 * 1024;

/** Fills an empty tree from pairs in key order. It keeps 12 bytes for each leaf in memory, and no more. */
export class BulkLoader {
  readonly #tree: Tree;
  readonly #fill: number;
  readonly #leafBytes: number;
  readonly #entries = new EntryList();
  readonly #lastKey = new Uint64();
  #leaf: Page | undefined;
  /** The bytes still to go into `#leaf`. */
  #room = 0;
  #loaded = 0;

  constructor(tree: Tree, fill: number) {
    this.#tree = tree;
    this.#fill = fill;
    this.#leafBytes = Math.round((tree.chain.layout.capacity * fill) / SLOT_BYTES) * SLOT_BYTES;
  }

  append(key: Uint64, value: Value): void {
    const { chain } = this.#tree;
    const { layout } = chain;
    this.#assertInOrder(key.hi, key.lo);
    const overflowPages = layout.writeOverflow(value);
    if (overflowPages > 0 && this.#leaf !== undefined) this.#leaf = chain.edit(chain.last);
    const bytes = layout.bytesFor(value);
    const leaf = this.#leafWithRoom(bytes);
    layout.insert(leaf, countOf(leaf), key, value);
    this.#room -= bytes;
    chain.addToTotals(1, bytes, overflowPages);
  }

  /** Appends stored keys and 64-bit values, both given as words. For the fixed layout alone. */
  appendColumns(keys: Uint32Array, values: Uint32Array): void {
    for (let from = 0; from < keys.length;) {
      const leaf = this.#leafWithRoom(SLOT_BYTES);
      const count = Math.min(Math.max(this.#room / SLOT_BYTES, 1), (keys.length - from) / 2);
      const { words } = leaf;
      let at = slotWord(leaf, countOf(leaf));
      for (const end = from + 2 * count; from < end; from += 2, at += SLOT_WORDS) {
        this.#assertInOrder(keys[from + 1], keys[from]);
        words[at] = keys[from];
        words[at + 1] = keys[from + 1];
        words[at + VALUE_WORD] = values[from];
        words[at + VALUE_WORD + 1] = values[from + 1];
      }
      leaf.setWord(COUNT_WORD, countOf(leaf) + count);
      this.#room -= count * SLOT_BYTES;
      this.#tree.chain.addToTotals(count, count * SLOT_BYTES, 0);
    }
  }

  /** Appends all pairs of leaves that lie in other pages. */
  appendChain(source: LeafChain): void {
    const key = new Uint64();
    const value = new Value();
    let leaf = source.first === 0 ? undefined : source.read(source.first);
    // With this, and each leaf linking back, the chain is no ring.
    if (leaf?.word(PREVIOUS_WORD)) throw corruptPage(leaf.number, 'is the first leaf, but follows another');
    for (; leaf !== undefined; leaf = source.neighbour(leaf, NEXT_WORD)) {
      const { number } = leaf;
      for (let slot = 0; slot < countOf(leaf); slot++) {
        key.load(leaf.words, slotWord(leaf, slot));
        source.layout.load(leaf, slot, value);
        if (leaf.number !== number) leaf = source.read(number);
        if (!this.#accepts(key.hi, key.lo))
          throw corruptPage(number, `has a key out of order in slot ${slot}`);
        this.append(key, value);
      }
      source.pages.release();
    }
  }

  finish(): void {
    if (this.#leaf === undefined) return;
    this.#route(MAX_KEY, this.#leaf.number);
    this.#tree.router.build(this.#entries, this.#fill, []);
  }

  #leafWithRoom(bytes: number): Page {
    const full = this.#leaf;
    if (full !== undefined && bytes <= this.#room) return full;
    const { chain } = this.#tree;
    if (full !== undefined) this.#route(keyAt(full, countOf(full) - 1), full.number);
    if ((chain.leafCount + 1) % (SPILL_BYTES / chain.pages.pageSize) === 0) chain.pages.spill();
    this.#room = this.#leafBytes;
    return (this.#leaf = chain.createBetween(chain.last, 0));
  }

  #route(bound: bigint, leaf: number): void {
    const entries = this.#entries;
    const isContinuation = entries.length > 0 && entries.bounds[entries.length - 1] === bound;
    if (!isContinuation) entries.push(bound, leaf);
  }

  #accepts(hi: number, lo: number): boolean {
    const last = this.#lastKey;
    if (hi !== last.hi) return hi > last.hi;
    return lo > last.lo || (lo === last.lo && (this.#tree.duplicates || this.#loaded === 0));
  }

  #assertInOrder(hi: number, lo: number): void {
    if (!this.#accepts(hi, lo)) throw this.#unsorted(hi === this.#lastKey.hi && lo === this.#lastKey.lo);
    this.#lastKey.hi = hi;
    this.#lastKey.lo = lo;
    this.#loaded++;
  }

  #unsorted(isRepeat: boolean): AulidError {
    const problem = isRepeat
      ? 'repeats the one before it, and the index was not created with duplicates: true'
      : 'is less than the one before it';
    return new AulidError(
      'UNSORTED_INPUT',
      `bulkLoad needs sorted keys: the key at index ${this.#loaded} ${problem}.`,
    );
  }
}
