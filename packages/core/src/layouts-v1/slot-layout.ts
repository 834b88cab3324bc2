import type { Page, Pages } from '@aulid/pager';
import { INTEGER_KEYS, type Uint64 } from '../keys/uint64.ts';
import { searchBounds } from '../routing/bound-search.ts';
import { LeafLayout, type LeafFiller } from '../leaf/leaf-layout.ts';
import { COUNT_WORD, countOf, LEAF_HEADER_BYTES, type Finding } from '../leaf/leaf.ts';
import type { Value } from '../leaf/value.ts';

export const SLOT_WORDS = 4;
export const SLOT_BYTES = SLOT_WORDS * 4;
/** Where the two words about the value lie within a slot. */
export const VALUE_WORD = 2;

/** Where a slot starts in the leaf's slab. */
export function slotWord(leaf: Page, slot: number): number {
  return leaf.base + LEAF_HEADER_BYTES / 4 + slot * SLOT_WORDS;
}

/**
 * What the two layouts of version 1 share: 16-byte slots in key order, each starting with its 64-bit key. Here sizes
 * do add up, and no pair takes more than a quarter of a leaf. Version 1 logs whole pages, so nothing is declared.
 */
export abstract class SlotLayout extends LeafLayout {
  constructor(pages: Pages, kind: number) {
    super(pages, kind, INTEGER_KEYS, LEAF_HEADER_BYTES);
  }

  /** The bytes that a pair with this value takes in a leaf. */
  abstract bytesFor(value: Value): number;
  /** The leaf must have room. */
  abstract insert(leaf: Page, slot: number, key: Uint64, value: Value): void;

  isValid(leaf: Page): boolean {
    return leaf.word(COUNT_WORD) * SLOT_BYTES <= this.capacity;
  }

  searchSlots(leaf: Page, key: Uint64, from: number, to: number): Finding {
    const slot = from + searchBounds(leaf.words, slotWord(leaf, from), SLOT_WORDS, to - from, key);
    return slot < to && key.equals(leaf.words, slotWord(leaf, slot)) ? slot : ~slot;
  }

  compareAt(leaf: Page, slot: number, key: Uint64): number {
    const at = slotWord(leaf, slot);
    const hi = leaf.words[at + 1];
    return hi === key.hi ? leaf.words[at] - key.lo : hi - key.hi;
  }

  offsetOfRow(_leaf: Page, slot: number): number {
    return LEAF_HEADER_BYTES + slot * SLOT_BYTES;
  }

  readKey(leaf: Page, slot: number, into: Uint64): Uint64 {
    return into.load(leaf.words, slotWord(leaf, slot));
  }

  bytesIfJoined(left: Page, right: Page): number {
    return this.usedBytes(left) + this.usedBytes(right);
  }

  tryInsert(leaf: Page, slot: number, key: Uint64, value: Value): boolean {
    if (this.usedBytes(leaf) + this.bytesFor(value) > this.capacity) return false;
    this.insert(leaf, slot, key, value);
    return true;
  }

  tryMove(source: Page, from: number, to: number, target: Page, at: number): boolean {
    if (this.usedBytes(target) + this.bytesOf(source, from, to) > this.capacity) return false;
    this.copy(source, from, to, target, at);
    this.remove(source, from, to);
    return true;
  }

  createFiller(fill: number, editLeaf: () => Page): LeafFiller {
    return new SlotFiller(this, Math.round((this.capacity * fill) / SLOT_BYTES) * SLOT_BYTES, editLeaf);
  }

  /** Leaves no trace of the slots. */
  remove(leaf: Page, from: number, to: number): void {
    const count = countOf(leaf);
    const left = count - (to - from);
    leaf.words.copyWithin(slotWord(leaf, from), slotWord(leaf, to), slotWord(leaf, count));
    leaf.words.fill(0, slotWord(leaf, left), slotWord(leaf, count));
    leaf.setWord(COUNT_WORD, left);
  }

  /** Copies pairs to before slot `at` of `target`, which must have room. */
  protected copy(source: Page, from: number, to: number, target: Page, at: number): void {
    openSlots(target, at, to - from);
    target.words.set(
      source.words.subarray(slotWord(source, from), slotWord(source, to)),
      slotWord(target, at),
    );
  }
}

class SlotFiller implements LeafFiller {
  readonly #layout: SlotLayout;
  readonly #leafBytes: number;
  readonly #editLeaf: () => Page;
  /** The bytes still to go into the leaf. */
  #room = 0;

  constructor(layout: SlotLayout, leafBytes: number, editLeaf: () => Page) {
    this.#layout = layout;
    this.#leafBytes = leafBytes;
    this.#editLeaf = editLeaf;
  }

  start(leaf: Page, key: Uint64, value: Value): void {
    this.#layout.insert(leaf, 0, key, value);
    this.#room = this.#leafBytes - this.#layout.bytesFor(value);
  }

  tryAppend(key: Uint64, value: Value): boolean {
    const bytes = this.#layout.bytesFor(value);
    if (bytes > this.#room) return false;
    const leaf = this.#editLeaf();
    this.#layout.insert(leaf, countOf(leaf), key, value);
    this.#room -= bytes;
    return true;
  }

  appendColumns(keys: Uint32Array, values: Uint32Array, from: number): number {
    const count = Math.min(Math.max(this.#room / SLOT_BYTES, 0), keys.length / 2 - from);
    const leaf = this.#editLeaf();
    const { words } = leaf;
    let at = slotWord(leaf, countOf(leaf));
    for (let word = 2 * from, end = word + 2 * count; word < end; word += 2, at += SLOT_WORDS) {
      words[at] = keys[word];
      words[at + 1] = keys[word + 1];
      words[at + VALUE_WORD] = values[word];
      words[at + VALUE_WORD + 1] = values[word + 1];
    }
    leaf.setWord(COUNT_WORD, countOf(leaf) + count);
    this.#room -= count * SLOT_BYTES;
    return from + count;
  }

  finish(): Page {
    return this.#editLeaf();
  }
}

/** Makes room for `added` slots at `slot`. */
export function openSlots(leaf: Page, slot: number, added: number): void {
  const count = countOf(leaf);
  if (slot < count) {
    leaf.words.copyWithin(slotWord(leaf, slot + added), slotWord(leaf, slot), slotWord(leaf, count));
  }
  leaf.setWord(COUNT_WORD, count + added);
}
