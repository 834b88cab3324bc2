import { copyBetweenViews, type Page, type Pages } from '@aulid/pager';
import { BYTE_KEYS, commonLength, compareRanges, maxKeyBytes, type ByteKey } from '../keys/byte-key.ts';
import { countOf, LEAF_HEADER_BYTES, type Finding } from '../leaf/leaf.ts';
import type { Value } from '../leaf/value.ts';
import { BYTE_KEY_INTEGER_LEAF_KIND, BYTE_KEY_LEAF_KIND } from '../support/page-kinds.ts';
import { CellLayout, DEPTH_BYTES } from './cell-layout.ts';
import type { Draft } from './draft.ts';
import type { Placement } from './packing-layout.ts';
import { BytesField, INTEGER_FIELD } from './value-fields.ts';

const PREFIX_LENGTH_OFFSET = 18;
const SUFFIX_LENGTH_BYTES = 2;

/**
 * Keys of any length. The *prefix* that a leaf's keys share stands once, between the header and the directory, and
 * each cell starts with the rest of its key: its *suffix*. Beside 64-bit values, which are all one size, a row is
 * only a depth. Beside values of any length it also has the length of the suffix.
 */
export class ByteKeyLayout extends CellLayout {
  readonly #headerBytes = this.pages.pageSize - this.capacity;
  readonly #rowBytes: number;

  constructor(pages: Pages, hasIntegerValues: boolean) {
    const values = hasIntegerValues ? INTEGER_FIELD : new BytesField(pages);
    const kind = hasIntegerValues ? BYTE_KEY_INTEGER_LEAF_KIND : BYTE_KEY_LEAF_KIND;
    super(pages, kind, BYTE_KEYS, LEAF_HEADER_BYTES + values.headerBytes, values);
    this.#rowBytes = hasIntegerValues ? DEPTH_BYTES : DEPTH_BYTES + SUFFIX_LENGTH_BYTES;
  }

  override isValid(leaf: Page): boolean {
    if (!super.isValid(leaf)) return false;
    const view = leaf.slabView;
    const valueBytes = this.values.fixedSize(leaf);
    const maxSuffix = maxKeyBytes(this.pages.pageSize) - prefixLengthOf(leaf);
    const rowBytes = this.#rowBytes;
    const end = this.rowAt(leaf, countOf(leaf));
    // Every pool miss pays for this loop, so it gathers signs and does not branch.
    let signs = 0;
    for (let at = this.rowAt(leaf, 0), previous = 0; at < end; at = (at + rowBytes) | 0) {
      const depth = view.getUint16(at, true);
      const size = depth - previous;
      const suffix = valueBytes < 0 ? view.getUint16(at + DEPTH_BYTES, true) : (size - valueBytes) | 0;
      signs |= suffix | (size - suffix) | (maxSuffix - suffix);
      previous = depth;
    }
    return signs >= 0;
  }

  searchSlots(leaf: Page, key: ByteKey, from: number, to: number): Finding {
    const prefixOrder = this.#comparePrefix(leaf, key);
    if (prefixOrder !== 0) return prefixOrder < 0 ? ~to : ~from;

    const { slabView } = leaf;
    const { view: keyView } = key;
    const prefixLength = prefixLengthOf(leaf);
    const length = key.length - prefixLength;
    const rowBytes = this.#rowBytes;
    const valueBytes = this.values.fixedSize(leaf);
    const directory = this.#prefixAt(leaf) + prefixLength;
    const pageEnd = 4 * leaf.base + this.pages.pageSize;
    let isFound = false;
    while (from < to) {
      const middle = (from + to) >> 1;
      const row = (directory + Math.imul(middle, rowBytes)) | 0;
      const depth = slabView.getUint16(row, true);
      const storedLength =
        valueBytes < 0
          ? slabView.getUint16(row + DEPTH_BYTES, true)
          : depth - valueBytes - (middle === 0 ? 0 : slabView.getUint16(row - rowBytes, true));
      const order = compareRanges(slabView, pageEnd - depth, storedLength, keyView, prefixLength, length);
      if (order < 0) from = middle + 1;
      else to = middle;
      if (order === 0) isFound = true;
    }
    return isFound ? from : ~from;
  }

  compareAt(leaf: Page, slot: number, key: ByteKey): number {
    const order = this.#comparePrefix(leaf, key);
    if (order !== 0) return order;
    const at = this.cellAt(leaf, slot);
    const from = prefixLengthOf(leaf);
    return compareRanges(leaf.slabView, at, this.valueAt(leaf, slot) - at, key.view, from, key.length - from);
  }

  readKey(leaf: Page, slot: number, into: ByteKey): ByteKey {
    const prefixAt = this.#prefixAt(leaf);
    return into
      .clear()
      .append(leaf.slabBytes, prefixAt, prefixAt + prefixLengthOf(leaf))
      .append(leaf.slabBytes, this.cellAt(leaf, slot), this.valueAt(leaf, slot));
  }

  /** The prefix counts as part of the first pair. */
  override bytesOf(leaf: Page, from: number, to: number): number {
    return super.bytesOf(leaf, from, to) + (from === 0 && to > 0 ? prefixLengthOf(leaf) : 0);
  }

  protected insertInPlace(leaf: Page, slot: number, key: ByteKey, value: Value): Placement {
    const from = prefixLengthOf(leaf);
    const length = key.length - from;
    const isBetweenKeys = slot > 0 && slot < countOf(leaf) && length >= 0;
    const hasPrefix = isBetweenKeys || this.#comparePrefix(leaf, key) === 0;
    const placement = hasPrefix ? this.openSlot(leaf, slot, length, value) : 'unsuited';
    if (placement !== 'placed') return placement;
    this.#noteSuffixLength(leaf, slot, length);
    copyBetweenViews(leaf.slabView, this.cellAt(leaf, slot), key.view, from, length);
    this.declarePair(leaf, slot);
    return 'placed';
  }

  protected isTight(leaf: Page): boolean {
    const last = countOf(leaf) - 1;
    const [firstKey, firstValue] = [this.cellAt(leaf, 0), this.valueAt(leaf, 0)];
    const hasWholePrefix =
      firstKey === firstValue || leaf.slabBytes[firstKey] !== leaf.slabBytes[this.cellAt(leaf, last)];
    return hasWholePrefix && this.values.needWholeWidth(leaf, firstValue, this.valueAt(leaf, last));
  }

  addPair(key: ByteKey, value: Value, to: Draft): void {
    to.byteKeys.push(key);
    this.values.add(value, to);
  }

  protected addPairsOf(leaf: Page, from: number, to: number, target: Draft): void {
    if (from === to) return;
    const { slabView: view } = leaf;
    const { values } = this;
    const { byteKeys } = target;
    const prefixLength = prefixLengthOf(leaf);
    const prefixAt = byteKeys.keep(view, this.#prefixAt(leaf), prefixLength);
    const lowest = this.cellAt(leaf, to - 1);
    let end = this.cellAt(leaf, from - 1);
    const shift = byteKeys.keep(view, lowest, end - lowest) - lowest;
    const pageEnd = this.cellAt(leaf, -1);
    const valueBytes = values.fixedSize(leaf);
    for (let slot = from, row = this.rowAt(leaf, from); slot < to; slot++, row += this.#rowBytes) {
      const at = pageEnd - view.getUint16(row, true);
      const keyBytes = valueBytes < 0 ? view.getUint16(row + DEPTH_BYTES, true) : end - at - valueBytes;
      byteKeys.pushPieces(prefixAt, prefixLength, at + shift, keyBytes);
      values.addStored(leaf, at + keyBytes, end - at - keyBytes, target);
      end = at;
    }
  }

  bytesFor(pairs: Draft): number {
    const { length, totalBytes } = pairs.byteKeys;
    if (length === 0) return 0;
    const sharedBytes = (length - 1) * pairs.byteKeys.commonPrefix();
    return totalBytes - sharedBytes + length * this.#rowBytes + this.values.bytesFor(pairs);
  }

  protected writePairs(pairs: Draft, leaf: Page): void {
    const { byteKeys } = pairs;
    const { slabView: view } = leaf;
    const prefixLength = byteKeys.commonPrefix();
    view.setUint16(4 * leaf.base + PREFIX_LENGTH_OFFSET, prefixLength, true);
    byteKeys.copy(0, 0, prefixLength, view, this.#prefixAt(leaf));
    this.values.setUp(leaf, pairs);
    let at = this.cellAt(leaf, -1);
    for (let slot = 0, row = this.rowAt(leaf, 0); slot < byteKeys.length; slot++, row += this.#rowBytes) {
      const size = byteKeys.sizeOf(slot);
      at = this.writeCell(pairs, slot, leaf, row, at, size - prefixLength);
      this.#noteSuffixLength(leaf, slot, size - prefixLength);
      byteKeys.copy(slot, prefixLength, size, view, at);
    }
  }

  protected directoryOffset(leaf: Page): number {
    return this.#headerBytes + prefixLengthOf(leaf);
  }

  protected rowBytes(): number {
    return this.#rowBytes;
  }

  protected keyBytesIn(leaf: Page, slot: number, cellBytes: number): number {
    if (this.#rowBytes === DEPTH_BYTES) return cellBytes - this.values.fixedSize(leaf);
    const row = this.rowAt(leaf, slot);
    return leaf.slabView.getUint16(row + DEPTH_BYTES, true);
  }

  protected bytesAlone(key: ByteKey): number {
    return this.#rowBytes + key.length;
  }

  #prefixAt(leaf: Page): number {
    return 4 * leaf.base + this.#headerBytes;
  }

  /** 0 if `key` starts with the leaf's prefix. Otherwise the sign is that of `compareAt` for every slot. */
  #comparePrefix(leaf: Page, key: ByteKey): number {
    if (key.isGreatest) return -1;
    const length = prefixLengthOf(leaf);
    const at = this.#prefixAt(leaf);
    const common = commonLength(leaf.slabView, at, key.view, 0, Math.min(key.length, length));
    if (common === length) return 0;
    return common === key.length ? 1 : leaf.slabBytes[at + common] - key.bytes[common];
  }

  #noteSuffixLength(leaf: Page, slot: number, length: number): void {
    if (this.#rowBytes === DEPTH_BYTES) return;
    const row = this.rowAt(leaf, slot);
    leaf.slabView.setUint16(row + DEPTH_BYTES, length, true);
  }
}

function prefixLengthOf(leaf: Page): number {
  return leaf.slabView.getUint16(4 * leaf.base + PREFIX_LENGTH_OFFSET, true);
}
