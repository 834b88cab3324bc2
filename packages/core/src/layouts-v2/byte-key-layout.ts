import { copyBetweenViews, type Page, type Pages } from '@aulid/pager';
import { BYTE_KEYS, ByteKey } from '../keys/byte-key.ts';
import { countOf, slotOf, type Finding } from '../leaf/leaf.ts';
import type { Value } from '../leaf/value.ts';
import { BYTE_KEY_INTEGER_LEAF_KIND, BYTE_KEY_LEAF_KIND } from '../support/page-kinds.ts';
import { BytesField } from './bytes-field.ts';
import { CellLayout, DEPTH_BYTES } from './cell-layout.ts';
import type { Draft } from './draft.ts';
import { FrontCodedKeys, PREFIX_LENGTH_OFFSET } from './front-coded-keys.ts';
import { isWorthSharing } from './key-groups.ts';
import type { Placement } from './packing-layout.ts';
import { INTEGER_FIELD } from './value-fields.ts';

const scratch = new ByteKey();

/**
 * Keys of any length, stored as `FrontCodedKeys` describes. An insert or a removal also adjusts the key that follows, so
 * each key but an anchor shares all that it can, up to `MAX_SHARED_BYTES`, in whatever order the keys came.
 */
export class ByteKeyLayout extends CellLayout {
  readonly #coded: FrontCodedKeys;

  constructor(pages: Pages, hasIntegerValues: boolean) {
    const values = hasIntegerValues ? INTEGER_FIELD : new BytesField(pages);
    const kind = hasIntegerValues ? BYTE_KEY_INTEGER_LEAF_KIND : BYTE_KEY_LEAF_KIND;
    const coded = new FrontCodedKeys(pages.pageSize, values, hasIntegerValues);
    super(pages, kind, BYTE_KEYS, coded.headerBytes, values);
    this.#coded = coded;
  }

  override isValid(leaf: Page): boolean {
    return super.isValid(leaf) && this.#coded.isValid(leaf);
  }

  searchSlots(leaf: Page, key: ByteKey, from: number, to: number): Finding {
    if (from === to) return ~to;
    const finding = this.#coded.search(leaf, key, from, to);
    if (slotOf(finding) >= from) return finding;
    return this.compareAt(leaf, from, key) === 0 ? from : ~from;
  }

  compareAt(leaf: Page, slot: number, key: ByteKey): number {
    return this.#coded.read(leaf, slot, scratch).compare(key);
  }

  readKey(leaf: Page, slot: number, into: ByteKey): ByteKey {
    return this.#coded.read(leaf, slot, into);
  }

  override advanceKey(leaf: Page, slot: number, key: ByteKey): ByteKey {
    return this.#coded.advance(leaf, slot, key);
  }

  /** The prefix counts as part of the first pair. */
  override bytesOf(leaf: Page, from: number, to: number): number {
    return super.bytesOf(leaf, from, to) + (from === 0 && to > 0 ? this.#coded.prefixLengthOf(leaf) : 0);
  }

  /** If the next key shares bytes that only the removed ones hold, its pair is written anew in the first of their slots. */
  override remove(leaf: Page, from: number, to: number): void {
    const coded = this.#coded;
    const wasShared = to < countOf(leaf) ? coded.sharedAt(leaf, to) : 0;
    let shared = wasShared;
    for (let slot = to - 1; slot >= from && shared > 0; slot--)
      shared = Math.min(shared, coded.sharedAt(leaf, slot));
    if (shared === wasShared) return super.remove(leaf, from, to);

    const key = coded.read(leaf, to, scratch);
    const pageAt = 4 * leaf.base;
    const oldValueAt = this.valueAt(leaf, to);
    const valueBytes = this.cellAt(leaf, to - 1) - oldValueAt;
    const valueAt = this.cellAt(leaf, from - 1) - valueBytes;
    leaf.move(valueAt - pageAt, oldValueAt - pageAt, valueBytes);
    const at = valueAt - this.#keyBytesFor(leaf, key.length, shared);
    this.#writeKey(leaf, this.rowAt(leaf, from), at, key.view, key.length, shared);
    leaf.declareSet(this.rowAt(leaf, from) - pageAt, coded.rowBytes);
    leaf.declareSet(at - pageAt, valueAt - at);
    super.remove(leaf, from + 1, to + 1);
  }

  protected insertInPlace(leaf: Page, slot: number, key: ByteKey, value: Value): Placement {
    const coded = this.#coded;
    if (coded.comparePrefix(leaf, key) !== 0) return 'unsuited';
    const shared = this.#sharedByNew(leaf, slot, key);
    const gain = this.#gainOfNext(leaf, slot, key, shared);
    // Only among damaged keys, which are out of order, can `key` lack bytes that both its neighbours have.
    if (gain < 0) return 'unsuited';
    const keyBytes = this.#keyBytesFor(leaf, key.length, shared);
    const placement = this.openSlot(leaf, slot, keyBytes - gain, value);
    if (placement !== 'placed') return placement;
    const at = this.cellAt(leaf, slot) - gain;
    if (gain > 0) this.#shorten(leaf, slot + 1, gain);
    this.#writeKey(leaf, this.rowAt(leaf, slot), at, key.view, key.length, shared);
    this.declarePair(leaf, slot);
    return 'placed';
  }

  protected isTight(leaf: Page): boolean {
    const last = countOf(leaf) - 1;
    const prefixLength = this.#coded.prefixLengthOf(leaf);
    const [firstSuffix, firstValue] = [this.cellAt(leaf, 0) + 1, this.valueAt(leaf, 0)];
    const hasWholePrefix =
      firstSuffix === firstValue ||
      leaf.slabBytes[firstSuffix] !== this.#coded.read(leaf, last, scratch).bytes[prefixLength];
    return hasWholePrefix && this.values.needWholeWidth(leaf, firstValue, this.valueAt(leaf, last));
  }

  addPair(key: ByteKey, value: Value, to: Draft): void {
    to.byteKeys.push(key, this.#coded.rowBytes + 1 + this.values.likelySize(value), 1);
    this.values.add(value, to);
  }

  addPairsOf(leaf: Page, from: number, to: number, target: Draft): void {
    if (from === to) return;
    const { slabView: view } = leaf;
    const { values } = this;
    const { byteKeys } = target;
    const coded = this.#coded;
    const prefixLength = coded.prefixLengthOf(leaf);
    const pageEnd = this.cellAt(leaf, -1);
    const valueBytes = values.fixedSize(leaf);
    let end = this.cellAt(leaf, from - 1);
    for (let slot = from, row = this.rowAt(leaf, from); slot < to; slot++, row += coded.rowBytes) {
      const at = pageEnd - view.getUint16(row, true);
      const keyBytes = valueBytes < 0 ? view.getUint16(row + DEPTH_BYTES, true) : end - at - valueBytes;
      const shared = view.getUint8(at);
      const otherBytes = coded.rowBytes + 1 + end - at - keyBytes;
      if (shared > 0 && slot > from)
        byteKeys.pushFollower(prefixLength + shared, view, at + 1, keyBytes - 1, otherBytes);
      else byteKeys.push(coded.read(leaf, slot, scratch), otherBytes, coded.endOfGroup(leaf, slot) - slot);
      values.addStored(leaf, at + keyBytes, end - at - keyBytes, target);
      end = at;
    }
  }

  bytesFor(pairs: Draft): number {
    const { length, prefixLength } = pairs.byteKeys;
    if (length === 0) return 0;
    const suffixBytes = pairs.byteKeys.code();
    return prefixLength + suffixBytes + length * (this.#coded.rowBytes + 1) + this.values.bytesFor(pairs);
  }

  protected writePairs(pairs: Draft, leaf: Page): void {
    const { byteKeys } = pairs;
    const { slabView: view } = leaf;
    const { prefixLength } = byteKeys;
    byteKeys.code();
    view.setUint16(4 * leaf.base + PREFIX_LENGTH_OFFSET, prefixLength, true);
    copyBetweenViews(view, this.#coded.prefixAt(leaf), byteKeys.next(0), 0, prefixLength);
    this.values.setUp(leaf, pairs);
    let at = this.cellAt(leaf, -1);
    for (
      let slot = 0, row = this.rowAt(leaf, 0);
      slot < byteKeys.length;
      slot++, row += this.#coded.rowBytes
    ) {
      const length = byteKeys.lengthOf(slot);
      const shared = byteKeys.sharedBy(slot);
      at = this.writeCell(pairs, slot, leaf, row, at, this.#keyBytesFor(leaf, length, shared));
      this.#writeKey(leaf, row, at, byteKeys.next(slot), length, shared);
    }
  }

  protected directoryOffset(leaf: Page): number {
    return this.#coded.headerBytes + this.#coded.prefixLengthOf(leaf);
  }

  protected rowBytes(): number {
    return this.#coded.rowBytes;
  }

  protected keyBytesIn(leaf: Page, slot: number, cellBytes: number): number {
    if (this.#coded.rowBytes === DEPTH_BYTES) return cellBytes - this.values.fixedSize(leaf);
    const row = this.rowAt(leaf, slot);
    return leaf.slabView.getUint16(row + DEPTH_BYTES, true);
  }

  protected bytesAlone(key: ByteKey): number {
    return this.#coded.rowBytes + 1 + key.length;
  }

  /** How many bytes a key that is to be inserted at `slot` should share. */
  #sharedByNew(leaf: Page, slot: number, key: ByteKey): number {
    if (slot === 0) return 0;
    const anchor = this.#coded.anchorOf(leaf, slot - 1);
    const shared = this.#coded.sharableWith(leaf, anchor, slot, key);
    if (shared === 0) return 0;
    const groupKeys = this.#coded.endOfGroup(leaf, slot - 1) - anchor + 1;
    return isWorthSharing(shared, super.bytesOf(leaf, anchor, slot), groupKeys) ? shared : 0;
  }

  /** How many more bytes the key at `slot` should share once `key` is before it. They are all in that key's suffix. */
  #gainOfNext(leaf: Page, slot: number, key: ByteKey, sharedByNew: number): number {
    if (slot === countOf(leaf)) return 0;
    const shared = this.#coded.sharedAt(leaf, slot);
    if (sharedByNew > shared) return 0;
    const gain = this.#coded.sharableWith(leaf, slot, slot + 1, key) - shared;
    if (shared > 0 || gain === 0) return gain;
    const end = this.#coded.endOfGroup(leaf, slot);
    return isWorthSharing(gain, super.bytesOf(leaf, slot, end), end - slot + 1) ? gain : 0;
  }

  #keyBytesFor(leaf: Page, length: number, shared: number): number {
    return 1 + length - this.#coded.prefixLengthOf(leaf) - shared;
  }

  /** Writes a row, and the key's part of the cell that starts at `at`. */
  #writeKey(leaf: Page, row: number, at: number, key: DataView, length: number, shared: number): void {
    const view = leaf.slabView;
    const keyBytes = this.#keyBytesFor(leaf, length, shared);
    view.setUint16(row, 4 * leaf.base + this.pages.pageSize - at, true);
    if (this.#coded.rowBytes > DEPTH_BYTES) view.setUint16(row + DEPTH_BYTES, keyBytes, true);
    view.setUint8(at, shared);
    copyBetweenViews(view, at + 1, key, length + 1 - keyBytes, keyBytes - 1);
  }

  /** Makes a key share `gain` more bytes. Its cell keeps its start, and the caller gives the room at its end to the slot before. */
  #shorten(leaf: Page, slot: number, gain: number): void {
    const offset = this.cellAt(leaf, slot) - 4 * leaf.base;
    const size = this.bytesOf(leaf, slot, slot + 1) - this.#coded.rowBytes;
    leaf.move(offset + 1, offset + 1 + gain, size - 1 - gain);
    leaf.slabBytes[4 * leaf.base + offset] += gain;
    leaf.declareSet(offset, 1);
    if (this.#coded.rowBytes === DEPTH_BYTES) return;
    leaf.addToEach(this.rowAt(leaf, slot) - 4 * leaf.base + DEPTH_BYTES, 1, DEPTH_BYTES, -gain & 0xffff);
  }
}
