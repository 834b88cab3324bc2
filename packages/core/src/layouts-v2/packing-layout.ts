import { corruptPage, type Page } from '@aulid/pager';
import type { Key } from '../keys/key.ts';
import { LeafLayout, type LeafFiller } from '../leaf/leaf-layout.ts';
import { COUNT_OFFSET, countOf, LEAF_HEADER_BYTES, setCount } from '../leaf/leaf.ts';
import type { Value } from '../leaf/value.ts';
import { Draft } from './draft.ts';

/** A bulk load adds at most this many times the pairs that a leaf has, before it checks their widths again. */
const GROWTH = 16;

/** `'full'` says that the leaf has no room for a pair unless it narrows. `'unsuited'` says that it must be packed anew. */
export type Placement = 'placed' | 'full' | 'unsuited';

/** Scratch space that all indexes share. It holds nothing between calls. */
const draft = new Draft();

/**
 * What the layouts of version 2 share. Each stores a leaf's pairs relative to what they have in common: a base and a
 * width, or a prefix. A pair that fits those is inserted in place, which logs only a few bytes. For any other
 * change the pairs are unpacked into a `Draft` and the leaf is *packed* anew.
 *
 * Removing a pair never narrows a leaf, so pairs that come and go cause no packing, and nor does handing some to a
 * neighbour. A split or a merge does.
 */
export abstract class PackingLayout extends LeafLayout {
  /** The leaf is not empty. */
  protected abstract insertInPlace(leaf: Page, slot: number, key: Key, value: Value): Placement;
  /** Whether a leaf's first and last pairs show that packing it anew could not make it smaller. It is not empty. */
  protected abstract isTight(leaf: Page): boolean;
  abstract addPair(key: Key, value: Value, to: Draft): void;
  abstract addPairsOf(leaf: Page, from: number, to: number, target: Draft): void;
  /** The bytes that a draft would take in a leaf. */
  abstract bytesFor(pairs: Draft): number;
  /** Writes a draft into a leaf that has room, whose count is set and whose own bytes are zero. */
  protected abstract writePairs(pairs: Draft, leaf: Page): void;

  bytesIfJoined(left: Page, right: Page): number {
    this.addPairsOf(left, 0, countOf(left), draft.clear());
    this.addPairsOf(right, 0, countOf(right), draft);
    return this.bytesFor(draft);
  }

  tryInsert(leaf: Page, slot: number, key: Key, value: Value): boolean {
    const placement = countOf(leaf) > 0 ? this.insertInPlace(leaf, slot, key, value) : 'unsuited';
    if (placement === 'placed') return true;
    return !(placement === 'full' && this.isTight(leaf)) && this.#tryPackWith(leaf, slot, key, value);
  }

  tryMove(source: Page, from: number, to: number, target: Page, at: number): boolean {
    this.addPairsOf(target, 0, at, draft.clear());
    this.addPairsOf(source, from, to, draft);
    this.addPairsOf(target, at, countOf(target), draft);
    if (this.bytesFor(draft) > this.capacity) return false;
    const isSplit = countOf(target) === 0;
    this.pack(draft, target);
    this.remove(source, from, to);
    if (isSplit) this.#narrow(source);
    return true;
  }

  createFiller(fill: number, editLeaf: () => Page): LeafFiller {
    return new DraftFiller(this, this.capacity * fill, editLeaf);
  }

  /** Makes a draft that fits all that a leaf holds. */
  pack(pairs: Draft, leaf: Page): void {
    if (this.bytesFor(pairs) > this.capacity) throw corruptPage(leaf.number, 'holds more than a leaf can');
    leaf.bytes.fill(0, COUNT_OFFSET, COUNT_OFFSET + 4).fill(0, LEAF_HEADER_BYTES);
    setCount(leaf, pairs.count);
    if (pairs.count > 0) this.writePairs(pairs, leaf);
    leaf.declareSet(COUNT_OFFSET, this.pages.pageSize - COUNT_OFFSET);
  }

  /** Packing logs the whole page, so it is done only where it makes room. */
  #narrow(leaf: Page): void {
    if (countOf(leaf) > 0 && this.isTight(leaf)) return;
    this.addPairsOf(leaf, 0, countOf(leaf), draft.clear());
    if (this.bytesFor(draft) < this.usedBytes(leaf)) this.pack(draft, leaf);
  }

  #tryPackWith(leaf: Page, slot: number, key: Key, value: Value): boolean {
    this.addPairsOf(leaf, 0, slot, draft.clear());
    this.addPair(key, value, draft);
    this.addPairsOf(leaf, slot, countOf(leaf), draft);
    // With widths to spare, a series of ever farther pairs causes a packing only now and then.
    draft.isGenerous = true;
    if (this.bytesFor(draft) > this.capacity) draft.isGenerous = false;
    if (this.bytesFor(draft) > this.capacity) return false;
    this.pack(draft, leaf);
    return true;
  }
}

/** Collects the pairs of each leaf, and packs it once. */
class DraftFiller implements LeafFiller {
  readonly #layout: PackingLayout;
  readonly #wantedBytes: number;
  readonly #editLeaf: () => Page;
  /** Not the shared draft: the caller's code runs between two pairs, and may write to another index. */
  readonly #draft = new Draft();
  #bytes = 0;

  constructor(layout: PackingLayout, wantedBytes: number, editLeaf: () => Page) {
    this.#layout = layout;
    this.#wantedBytes = wantedBytes;
    this.#editLeaf = editLeaf;
  }

  start(leaf: Page, key: Key, value: Value): void {
    this.#layout.addPair(key, value, this.#draft);
    this.#bytes = this.#layout.bytesFor(this.#draft);
    // The leaf may leave the pool before it is finished, and an empty one would not be read back.
    this.#layout.pack(this.#draft, leaf);
  }

  tryAppend(key: Key, value: Value): boolean {
    if (this.#bytes >= this.#wantedBytes) return false;
    this.#layout.addPair(key, value, this.#draft);
    this.#bytes = this.#layout.bytesFor(this.#draft);
    if (this.#bytes <= this.#layout.capacity) return true;
    this.#draft.truncate(this.#draft.count - 1);
    return false;
  }

  /** Takes as many pairs at a time as would fit at the present widths, and fewer if they turn out wider. */
  appendColumns(keys: Uint32Array, values: Uint32Array, from: number): number {
    const draft = this.#draft;
    const end = keys.length / 2;
    for (let most = Infinity; from < end && this.#bytes < this.#wantedBytes && most > 0;) {
      const held = draft.count;
      const fitting = Math.floor(((this.#wantedBytes - this.#bytes) * held) / this.#bytes);
      const count = Math.min(Math.max(fitting, 1), most, GROWTH * held, end - from);
      draft.integerKeys.pushAll(keys, from, count);
      const limit = count === 1 ? this.#layout.capacity : this.#wantedBytes;
      // Removing values from the draft is slow, so add them only if the keys alone fit.
      if (this.#layout.bytesFor(draft) <= limit) draft.integerValues.pushAll(values, from, count);
      const bytes = this.#layout.bytesFor(draft);
      if (bytes <= limit) {
        this.#bytes = bytes;
        from += count;
      } else {
        draft.truncate(held);
        most = count >> 1;
      }
    }
    return from;
  }

  finish(): Page {
    const leaf = this.#editLeaf();
    this.#layout.pack(this.#draft, leaf);
    this.#draft.clear();
    return leaf;
  }

  tryCarryOver(leaf: Page, slot: number, key: Key, value: Value): boolean {
    const layout = this.#layout;
    layout.addPairsOf(leaf, slot, countOf(leaf), draft.clear());
    layout.addPair(key, value, draft);
    if (layout.bytesFor(draft) > layout.capacity) return false;
    layout.addPairsOf(leaf, slot, countOf(leaf), this.#draft);
    layout.remove(leaf, slot, countOf(leaf));
    return true;
  }
}
