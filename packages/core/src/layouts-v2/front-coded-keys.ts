import { copyBetweenViews, type Page } from '@aulid/pager';
import { commonLength, compareRanges, maxKeyBytes, type ByteKey } from '../keys/byte-key.ts';
import { countOf, LEAF_HEADER_BYTES, type Finding } from '../leaf/leaf.ts';
import { DEPTH_BYTES } from './cell-layout.ts';
import { MAX_SHARED_BYTES } from './key-groups.ts';
import type { ValueField } from './value-fields.ts';

export const PREFIX_LENGTH_OFFSET = 18;
const KEY_LENGTH_BYTES = 2;
/** A search bisects until this many slots are left, and then goes through them in order. */
const SCANNED_SLOTS = 4;
/** Of a cell's first two bytes as one number, this flips the count, so that a key that shares more comes first. */
const FLIP_SHARED = 0xff00;

/**
 * Reads the keys of a `ByteKeyLayout`. The *prefix* that all keys of a leaf start with stands once, before the
 * directory. A cell's first byte says how many more bytes its key *shares* with the key before, and the rest of the key,
 * its *suffix*, follows.
 *
 * A key that shares nothing is an *anchor*. It and the keys up to the next anchor are a *group*. Reading a key takes
 * the earlier ones of its group, so writers keep groups short.
 */
export class FrontCodedKeys {
  readonly headerBytes: number;
  /** Beside 64-bit values, which are all one size, a row is only a depth. Otherwise it also has the coded key's length. */
  readonly rowBytes: number;
  readonly #pageSize: number;
  readonly #values: ValueField;

  constructor(pageSize: number, values: ValueField, hasIntegerValues: boolean) {
    this.headerBytes = LEAF_HEADER_BYTES + values.headerBytes;
    this.rowBytes = hasIntegerValues ? DEPTH_BYTES : DEPTH_BYTES + KEY_LENGTH_BYTES;
    this.#pageSize = pageSize;
    this.#values = values;
  }

  prefixLengthOf(leaf: Page): number {
    return leaf.slabView.getUint16(4 * leaf.base + PREFIX_LENGTH_OFFSET, true);
  }

  prefixAt(leaf: Page): number {
    return 4 * leaf.base + this.headerBytes;
  }

  sharedAt(leaf: Page, slot: number): number {
    return leaf.slabView.getUint8(this.#cellOf(leaf, this.#rowAt(leaf, slot)));
  }

  /** The first slot of a slot's group. */
  anchorOf(leaf: Page, slot: number): number {
    const view = leaf.slabView;
    const { rowBytes } = this;
    const pageEnd = this.#pageEnd(leaf);
    let row = this.#rowAt(leaf, slot);
    for (; view.getUint8((pageEnd - view.getUint16(row, true)) | 0) !== 0; row = (row - rowBytes) | 0) slot--;
    return slot;
  }

  /** The slot after the last of a slot's group. */
  endOfGroup(leaf: Page, slot: number): number {
    const view = leaf.slabView;
    const { rowBytes } = this;
    const pageEnd = this.#pageEnd(leaf);
    const count = countOf(leaf);
    for (let row = this.#rowAt(leaf, ++slot); slot < count; slot++, row = (row + rowBytes) | 0) {
      if (view.getUint8((pageEnd - view.getUint16(row, true)) | 0) === 0) break;
    }
    return slot;
  }

  /** The directory and the deepest cell must be known to lie within the page. */
  isValid(leaf: Page): boolean {
    const view = leaf.slabView;
    const { rowBytes } = this;
    const valueBytes = this.#values.fixedSize(leaf);
    const maxLength = maxKeyBytes(this.#pageSize) - this.prefixLengthOf(leaf);
    const pageEnd = this.#pageEnd(leaf);
    const offsetMask = this.#pageSize - 1;
    const end = this.#rowAt(leaf, countOf(leaf));
    // Every pool miss pays for this loop, so it gathers signs and does not branch.
    let signs = 0;
    for (let row = this.#rowAt(leaf, 0), lastDepth = 0, length = 0; row < end; row = (row + rowBytes) | 0) {
      const depth = view.getUint16(row, true);
      const size = depth - lastDepth;
      const keyBytes = valueBytes < 0 ? view.getUint16(row + DEPTH_BYTES, true) : (size - valueBytes) | 0;
      const shared = view.getUint8((pageEnd - (depth & offsetMask)) | 0);
      signs |= (keyBytes - 1) | (size - keyBytes) | (length - shared);
      length = (shared + keyBytes - 1) | 0;
      signs |= maxLength - length;
      lastDepth = depth;
    }
    return signs >= 0;
  }

  /** 0 if `key` starts with the leaf's prefix. Otherwise negative if the leaf's keys are less, and else positive. */
  comparePrefix(leaf: Page, key: ByteKey): number {
    if (key.isGreatest) return -1;
    const length = this.prefixLengthOf(leaf);
    const at = this.prefixAt(leaf);
    const common = commonLength(leaf.slabView, at, key.view, 0, Math.min(key.length, length));
    if (common === length) return 0;
    return common === key.length ? 1 : leaf.slabBytes[at + common] - key.bytes[common];
  }

  /**
   * Finds the first slot before `to` whose key is at least `key`, or else `to`. It starts in the group of `from`, so it
   * may end before that slot.
   */
  search(leaf: Page, key: ByteKey, from: number, to: number): Finding {
    const prefixOrder = this.comparePrefix(leaf, key);
    if (prefixOrder !== 0) return prefixOrder < 0 ? ~to : ~from;

    const view = leaf.slabView;
    const { view: keyView } = key;
    const { rowBytes } = this;
    const prefixLength = this.prefixLengthOf(leaf);
    const directory = (this.prefixAt(leaf) + prefixLength) | 0;
    const pageEnd = this.#pageEnd(leaf);
    const valueBytes = this.#values.fixedSize(leaf);
    let start = -1;
    for (let low = from, high = to; high - low > SCANNED_SLOTS;) {
      const middle = (low + high) >> 1;
      let anchor = middle;
      let row = (directory + Math.imul(middle, rowBytes)) | 0;
      let at = (pageEnd - view.getUint16(row, true)) | 0;
      // This is `anchorOf`, kept here for the row and the cell that it ends at.
      while (view.getUint8(at) !== 0) {
        anchor--;
        row = (row - rowBytes) | 0;
        at = (pageEnd - view.getUint16(row, true)) | 0;
      }
      const length = suffixLength(view, anchor, row, valueBytes);
      const order = compareRanges(view, at + 1, length, keyView, prefixLength, key.length - prefixLength);
      if (order < 0) {
        start = anchor;
        low = middle + 1;
      } else {
        high = anchor;
      }
    }
    return this.#scan(leaf, key, start < 0 ? this.anchorOf(leaf, from) : start, to);
  }

  read(leaf: Page, slot: number, into: ByteKey): ByteKey {
    const source = leaf.slabView;
    const prefixLength = this.prefixLengthOf(leaf);
    let row = this.#rowAt(leaf, slot);
    let missing =
      source.getUint8(this.#cellOf(leaf, row)) +
      suffixLength(source, slot, row, this.#values.fixedSize(leaf));
    into.clear().reserve(prefixLength + missing);
    into.length = prefixLength + missing;
    const { view } = into;
    copyBetweenViews(view, 0, source, this.prefixAt(leaf), prefixLength);
    // Each byte is in the last cell that does not share it.
    for (; missing > 0; row = (row - this.rowBytes) | 0) {
      const at = this.#cellOf(leaf, row);
      const shared = source.getUint8(at);
      if (shared >= missing) continue;
      copyBetweenViews(view, prefixLength + shared, source, at + 1, missing - shared);
      missing = shared;
    }
    return into;
  }

  /** `read`, where `key` lies between the slot's key and the one before, and so has the bytes that those share. */
  advance(leaf: Page, slot: number, key: ByteKey): ByteKey {
    const view = leaf.slabView;
    const row = this.#rowAt(leaf, slot);
    const at = this.#cellOf(leaf, row);
    const kept = this.prefixLengthOf(leaf) + view.getUint8(at);
    if (slot === 0 || key.length < kept) return this.read(leaf, slot, key);
    key.length = kept;
    return key.appendRange(view, at + 1, suffixLength(view, slot, row, this.#values.fixedSize(leaf)));
  }

  /**
   * How many bytes `key` could share with the last of these slots. `key` must start with the prefix, and with the
   * bytes that the first of them shares. If it is too short for that, the result is less than their count.
   */
  sharableWith(leaf: Page, from: number, to: number, key: ByteKey): number {
    const view = leaf.slabView;
    const prefixLength = this.prefixLengthOf(leaf);
    const valueBytes = this.#values.fixedSize(leaf);
    let matched = MAX_SHARED_BYTES;
    for (let slot = from, row = this.#rowAt(leaf, from); slot < to; slot++, row = (row + this.rowBytes) | 0) {
      const at = this.#cellOf(leaf, row);
      const shared = view.getUint8(at);
      if (shared > matched) continue;
      const keyAt = prefixLength + shared;
      const limit = Math.min(suffixLength(view, slot, row, valueBytes), key.length - keyAt);
      matched = shared + commonLength(view, at + 1, key.view, keyAt, limit);
    }
    return Math.min(matched, MAX_SHARED_BYTES);
  }

  /** Goes on from an anchor to the first key that is at least `key`, which has the leaf's prefix. */
  #scan(leaf: Page, key: ByteKey, slot: number, to: number): Finding {
    const view = leaf.slabView;
    const { rowBytes } = this;
    const prefixLength = this.prefixLengthOf(leaf);
    const pageEnd = this.#pageEnd(leaf);
    const valueBytes = this.#values.fixedSize(leaf);
    const { view: keyView, length: keyLength } = key;
    // The last key passed matches some bytes of `key`. The next is less too if it shares more than those, or as many and
    // goes on with a lesser byte than `key` does. One comparison of its first two bytes with the `bar` tests both.
    let bar = keyLength === prefixLength ? 0 : FLIP_SHARED | keyView.getUint8(prefixLength);
    for (let row = this.#rowAt(leaf, slot); slot < to; slot++, row = (row + rowBytes) | 0) {
      const at = (pageEnd - view.getUint16(row, true)) | 0;
      if ((view.getUint16(at) ^ FLIP_SHARED) < bar) continue;
      const shared = view.getUint8(at);
      const length = suffixLength(view, slot, row, valueBytes);
      const keyAt = prefixLength + shared;
      const rest = keyLength - keyAt;
      const common = commonLength(view, at + 1, keyView, keyAt, Math.min(length, rest));
      if (common === rest) return common === length ? slot : ~slot;
      if (common < length && view.getUint8(at + 1 + common) > keyView.getUint8(keyAt + common)) return ~slot;
      const matched = Math.min(shared + common, MAX_SHARED_BYTES);
      bar = ((matched << 8) ^ FLIP_SHARED) | keyView.getUint8(prefixLength + matched);
    }
    return ~to;
  }

  #pageEnd(leaf: Page): number {
    return (4 * leaf.base + this.#pageSize) | 0;
  }

  #rowAt(leaf: Page, slot: number): number {
    return (this.prefixAt(leaf) + this.prefixLengthOf(leaf) + Math.imul(slot, this.rowBytes)) | 0;
  }

  #cellOf(leaf: Page, row: number): number {
    return (this.#pageEnd(leaf) - leaf.slabView.getUint16(row, true)) | 0;
  }
}

function suffixLength(view: DataView, slot: number, row: number, valueBytes: number): number {
  if (valueBytes < 0) return view.getUint16(row + DEPTH_BYTES, true) - 1;
  const cellBytes = view.getUint16(row, true) - (slot === 0 ? 0 : view.getUint16(row - DEPTH_BYTES, true));
  return cellBytes - valueBytes - 1;
}
