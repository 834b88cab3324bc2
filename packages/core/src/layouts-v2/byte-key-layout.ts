import type { Page, Pages } from '@aulid/pager';
import { BYTE_KEYS, ByteKey, commonLength, headOf, maxKeyBytes } from '../keys/byte-key.ts';
import { countOf, LEAF_HEADER_BYTES } from '../leaf/leaf.ts';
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
/** Takes what a prefetch has read, or the compiler would drop the reads. */
const sink = new Int32Array(1);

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

  searchSlots(leaf: Page, key: ByteKey, from: number, to: number): number {
    const order = this.#comparePrefix(leaf, key);
    if (order !== 0) return order < 0 ? to : from;

    const { slabView } = leaf;
    const { bytes } = key;
    const prefixLength = prefixLengthOf(leaf);
    const length = key.length - prefixLength;
    const head = headOf(bytes, prefixLength, length);
    const rowBytes = this.#rowBytes;
    const valueBytes = this.values.fixedSize(leaf);
    const directory = this.rowAt(leaf, 0);
    const pageEnd = 4 * leaf.base + this.pages.pageSize;
    let least = from;
    for (let most = to, probes = 0; least < most;) {
      if (probes++ % PROBES_PER_PREFETCH === 0 && most - least >= MIN_PREFETCHED_SLOTS) {
        prefetchCells(slabView, pageEnd, directory + least * rowBytes, most - least, rowBytes);
      }
      const middle = (least + most) >> 1;
      const row = directory + middle * rowBytes;
      const depth = slabView.getUint16(row, true);
      const storedLength =
        valueBytes < 0
          ? slabView.getUint16(row + DEPTH_BYTES, true)
          : depth - valueBytes - (middle === 0 ? 0 : slabView.getUint16(row - rowBytes, true));
      // Four bytes at a time settle most comparisons.
      const at = pageEnd - depth;
      const storedHead =
        (slabView.getInt32(at) & (storedLength < 4 ? ~(-1 >>> (8 * storedLength)) : -1)) >>> 0;
      const isLess =
        storedHead === head
          ? compareWithKey(slabView, at, storedLength, key, prefixLength, length) < 0
          : storedHead < head;
      if (isLess) least = middle + 1;
      else most = middle;
    }
    return least;
  }

  compareAt(leaf: Page, slot: number, key: ByteKey): number {
    const order = this.#comparePrefix(leaf, key);
    if (order !== 0) return order;
    const at = this.cellAt(leaf, slot);
    const from = prefixLengthOf(leaf);
    return compareWithKey(leaf.slabView, at, this.valueAt(leaf, slot) - at, key, from, key.length - from);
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
    if (this.#comparePrefix(leaf, key) !== 0 || !this.tryOpenSlot(leaf, slot, length, value)) return false;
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
    return compareWithKey(leaf.slabView, this.#prefixAt(leaf), length, key, 0, Math.min(key.length, length));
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

/** Compares stored bytes with `keyLength` bytes of a key, from its byte `from` on. */
function compareWithKey(
  slab: DataView,
  at: number,
  length: number,
  key: ByteKey,
  from: number,
  keyLength: number,
): number {
  const shorter = length < keyLength ? length : keyLength;
  const common = commonLength(slab, at, key.view, from, shorter);
  return common < shorter ? slab.getUint8(at + common) - key.bytes[from + common] : length - keyLength;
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
  sink[0] = bytes;
}
