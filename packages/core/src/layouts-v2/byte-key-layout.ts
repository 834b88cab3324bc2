import { keepRead, type Page, type Pages } from '@aulid/pager';
import { BYTE_KEYS, ByteKey, commonLength, compareRanges, maxKeyBytes } from '../keys/byte-key.ts';
import { countOf, LEAF_HEADER_BYTES, type Finding } from '../leaf/leaf.ts';
import type { Value } from '../leaf/value.ts';
import { copyBytes } from '../support/copy-bytes.ts';
import { BYTE_KEY_INTEGER_LEAF_KIND, BYTE_KEY_LEAF_KIND } from '../support/page-kinds.ts';
import { CellLayout, DEPTH_BYTES } from './cell-layout.ts';
import type { Draft } from './draft.ts';
import { BytesField, INTEGER_FIELD } from './value-fields.ts';

const PREFIX_LENGTH_OFFSET = 18;
const SUFFIX_LENGTH_BYTES = 2;

/** Three steps of a bisection fall on the eighths of its range. */
const PROBES_PER_PREFETCH = 3;
const MIN_PREFETCHED_SLOTS = 40;

const scratch = new ByteKey();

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
    const end = this.rowAt(leaf, countOf(leaf));
    for (let at = this.rowAt(leaf, 0), previous = 0; at < end; at += this.#rowBytes) {
      const size = view.getUint16(at, true) - previous;
      const suffix = valueBytes < 0 ? view.getUint16(at + DEPTH_BYTES, true) : size - valueBytes;
      if (suffix < 0 || suffix > size || suffix > maxSuffix) return false;
      previous += size;
    }
    return true;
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
    for (let probes = 0; from < to;) {
      if (to - from >= MIN_PREFETCHED_SLOTS && probes++ % PROBES_PER_PREFETCH === 0) {
        prefetchCells(slabView, pageEnd, directory + from * rowBytes, to - from, rowBytes);
      }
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

  protected tryInsertInPlace(leaf: Page, slot: number, key: ByteKey, value: Value): boolean {
    const from = prefixLengthOf(leaf);
    const length = key.length - from;
    const isBetweenKeys = slot > 0 && slot < countOf(leaf) && length >= 0;
    const hasPrefix = isBetweenKeys || this.#comparePrefix(leaf, key) === 0;
    if (!hasPrefix || !this.tryOpenSlot(leaf, slot, length, value)) return false;
    this.#writeSuffix(leaf, slot, key.bytes, from, length);
    this.declarePair(leaf, slot);
    return true;
  }

  addPair(key: ByteKey, value: Value, to: Draft): void {
    to.byteKeys.push(key.bytes, 0, key.length);
    this.values.add(value, to);
  }

  protected addPairsOf(leaf: Page, from: number, to: number, target: Draft): void {
    for (let slot = from; slot < to; slot++) {
      const { bytes, length } = this.readKey(leaf, slot, scratch);
      target.byteKeys.push(bytes, 0, length);
      this.addValueOf(leaf, slot, target);
    }
  }

  bytesFor(pairs: Draft): number {
    const { length, totalBytes, commonPrefix } = pairs.byteKeys;
    if (length === 0) return 0;
    return totalBytes - (length - 1) * commonPrefix + length * this.#rowBytes + this.values.bytesFor(pairs);
  }

  protected writePairs(pairs: Draft, leaf: Page): void {
    const { bytes, offsets, commonPrefix, length: count } = pairs.byteKeys;
    leaf.slabView.setUint16(4 * leaf.base + PREFIX_LENGTH_OFFSET, commonPrefix, true);
    copyBytes(bytes, 0, leaf.slabBytes, this.#prefixAt(leaf), commonPrefix);
    this.values.setUp(leaf, pairs);
    for (let slot = 0; slot < count; slot++) {
      const from = offsets[slot] + commonPrefix;
      this.writeCell(pairs, slot, leaf, offsets[slot + 1] - from);
      this.#writeSuffix(leaf, slot, bytes, from, offsets[slot + 1] - from);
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
    return leaf.slabView.getUint16(this.rowAt(leaf, slot) + DEPTH_BYTES, true);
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

  #writeSuffix(leaf: Page, slot: number, source: Uint8Array, from: number, length: number): void {
    if (this.#rowBytes > DEPTH_BYTES)
      leaf.slabView.setUint16(this.rowAt(leaf, slot) + DEPTH_BYTES, length, true);
    copyBytes(source, from, leaf.slabBytes, this.cellAt(leaf, slot), length);
  }
}

function prefixLengthOf(leaf: Page): number {
  return leaf.slabView.getUint16(4 * leaf.base + PREFIX_LENGTH_OFFSET, true);
}

/** Reads a byte of the cell at each eighth of `count` rows, so that the waits for them overlap. */
function prefetchCells(
  slab: DataView,
  pageEnd: number,
  firstRow: number,
  count: number,
  rowBytes: number,
): void {
  let bytes = 0;
  for (let eighth = 1; eighth < 8; eighth++) {
    bytes |= slab.getUint8(pageEnd - slab.getUint16(firstRow + ((eighth * count) >> 3) * rowBytes, true));
  }
  keepRead(bytes);
}
