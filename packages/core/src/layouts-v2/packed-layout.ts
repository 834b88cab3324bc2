import type { Page, Pages } from '@aulid/pager';
import { INTEGER_KEYS, WORD_RANGE, type Uint64 } from '../keys/uint64.ts';
import type { IntegerColumns } from '../leaf/leaf-layout.ts';
import { COUNT_WORD, countOf, setCount, type Finding } from '../leaf/leaf.ts';
import type { Value } from '../leaf/value.ts';
import { PACKED_LEAF_KIND } from '../support/page-kinds.ts';
import type { Draft } from './draft.ts';
import { HIGH_MASKS, LOW_MASKS, NarrowIntegers } from './narrow-integers.ts';
import { compareKeyAt, KEYS, KEYS_HEADER_BYTES, searchKeys } from './narrow-keys.ts';
import { PackingLayout, type Placement } from './packing-layout.ts';

const VALUE_WIDTH_OFFSET = 19;
const VALUES = new NarrowIntegers(VALUE_WIDTH_OFFSET, KEYS_HEADER_BYTES, 0);
const VALUE_BASE_WORD = KEYS_HEADER_BYTES / 4;
const HEADER_BYTES = KEYS_HEADER_BYTES + 8;

/** 64-bit keys and 64-bit values: an array of pairs, each a narrow key and then a narrow value. */
export class PackedLayout extends PackingLayout {
  /** Random inserts leave no leaf this empty. A split that narrows its pairs does. */
  override readonly roomWorthSharing = 0.55;

  constructor(pages: Pages) {
    super(pages, PACKED_LEAF_KIND, INTEGER_KEYS, HEADER_BYTES);
  }

  isValid(leaf: Page): boolean {
    return KEYS.isValid(leaf) && VALUES.isValid(leaf) && this.usedBytes(leaf) <= this.capacity;
  }

  searchSlots(leaf: Page, key: Uint64, from: number, to: number): Finding {
    return searchKeys(leaf, 4 * leaf.base + HEADER_BYTES, pairBytesOf(leaf), from, to, key);
  }

  compareAt(leaf: Page, slot: number, key: Uint64): number {
    return compareKeyAt(leaf, keyAt(leaf, slot), key);
  }

  offsetOfRow(leaf: Page, slot: number): number {
    return HEADER_BYTES + slot * pairBytesOf(leaf);
  }

  readKey(leaf: Page, slot: number, into: Uint64): Uint64 {
    return KEYS.read(leaf, keyAt(leaf, slot), into);
  }

  /** `VALUES.read`, written out: every warm lookup ends here, and is spared the calls. */
  readValue({ words, base, slabView }: Page, slot: number, { integer }: Value): void {
    const shape = words[base + COUNT_WORD];
    const width = shape >>> 24;
    const at = 4 * base + HEADER_BYTES + Math.imul(slot + 1, ((shape >> 16) & 0xff) + width) - width;
    const baseLo = words[base + VALUE_BASE_WORD];
    const lo = (baseLo + (slabView.getInt32(at, true) & LOW_MASKS[width])) >>> 0;
    const hi = width > 4 ? slabView.getInt32(at + 4, true) & HIGH_MASKS[width] : 0;
    integer.lo = lo;
    integer.hi = (words[base + VALUE_BASE_WORD + 1] + hi + Number(lo < baseLo)) >>> 0;
  }

  override readColumns(
    leaf: Page,
    slot: number,
    count: number,
    step: 1 | -1,
    into: IntegerColumns,
    row: number,
  ): void {
    // One loop for both columns, with all that it needs in locals: this is most of a long scan's time.
    const { slabView: view } = leaf;
    const { keyWords, valueWords } = into;
    const keyWidth = KEYS.widthOf(leaf);
    const valueWidth = VALUES.widthOf(leaf);
    const stride = step * (keyWidth + valueWidth);
    const keyLowMask = LOW_MASKS[keyWidth];
    const keyHighMask = HIGH_MASKS[keyWidth];
    const valueMask = LOW_MASKS[valueWidth];
    const keyLo = leaf.word(KEYS.baseWord) | 0;
    const keyHi = leaf.word(KEYS.baseWord + 1) | 0;
    const valueLo = leaf.word(VALUES.baseWord) | 0;
    const valueHi = leaf.word(VALUES.baseWord + 1) | 0;
    let at = keyAt(leaf, slot) | 0;
    for (let to = 2 * row, end = (to + 2 * count) | 0; to < end; to = (to + 2) | 0, at = (at + stride) | 0) {
      const lo = (keyLo + (view.getInt32(at, true) & keyLowMask)) | 0;
      const hi = (keyHi + (view.getInt32((at + 4) | 0, true) & keyHighMask)) | 0;
      const value = (valueLo + (view.getInt32((at + keyWidth) | 0, true) & valueMask)) | 0;
      keyWords[to] = lo;
      keyWords[to | 1] = (hi + Number(lo >>> 0 < keyLo >>> 0)) | 0;
      valueWords[to] = value;
      valueWords[to | 1] = valueHi;
    }
    // The loop assumed that all values have the same high half, as row numbers do. Correct that if they differ.
    if (valueWidth > 4 || (valueLo >>> 0) + (valueMask >>> 0) >= WORD_RANGE) {
      VALUES.readColumn(leaf, valueAt(leaf, slot), stride, count, valueWords, 2 * row);
    }
  }

  bytesOf(leaf: Page, from: number, to: number): number {
    return (to - from) * pairBytesOf(leaf);
  }

  tryReplace(leaf: Page, slot: number, value: Value): boolean {
    if (!VALUES.reaches(leaf, value.integer)) return false;
    VALUES.write(leaf, valueAt(leaf, slot), value.integer);
    leaf.declareSet(valueAt(leaf, slot) - 4 * leaf.base, VALUES.widthOf(leaf));
    return true;
  }

  remove(leaf: Page, from: number, to: number): void {
    const count = countOf(leaf);
    const size = pairBytesOf(leaf);
    const left = count - (to - from);
    if (to < count) leaf.move(HEADER_BYTES + from * size, HEADER_BYTES + to * size, (count - to) * size);
    leaf.zero(HEADER_BYTES + left * size, (to - from) * size);
    setCount(leaf, left);
  }

  protected insertInPlace(leaf: Page, slot: number, key: Uint64, value: Value): Placement {
    const count = countOf(leaf);
    const size = pairBytesOf(leaf);
    if ((count + 1) * size > this.capacity) return 'full';
    if (!KEYS.reaches(leaf, key) || !VALUES.reaches(leaf, value.integer)) return 'unsuited';
    const offset = HEADER_BYTES + slot * size;
    if (slot < count) leaf.move(offset + size, offset, (count - slot) * size);
    KEYS.write(leaf, keyAt(leaf, slot), key);
    VALUES.write(leaf, valueAt(leaf, slot), value.integer);
    leaf.declareSet(offset, size);
    setCount(leaf, count + 1);
    return 'placed';
  }

  protected isTight(leaf: Page): boolean {
    const last = countOf(leaf) - 1;
    return (
      KEYS.needWholeWidth(leaf, keyAt(leaf, 0), keyAt(leaf, last)) &&
      VALUES.needWholeWidth(leaf, valueAt(leaf, 0), valueAt(leaf, last))
    );
  }

  addPair(key: Uint64, value: Value, to: Draft): void {
    to.integerKeys.push(key);
    to.integerValues.push(value.integer);
  }

  addPairsOf(leaf: Page, from: number, to: number, target: Draft): void {
    KEYS.addColumn(leaf, keyAt(leaf, from), pairBytesOf(leaf), to - from, target.integerKeys);
    VALUES.addColumn(leaf, valueAt(leaf, from), pairBytesOf(leaf), to - from, target.integerValues);
  }

  bytesFor({ integerKeys, integerValues, isGenerous }: Draft): number {
    return (
      integerKeys.length *
      (KEYS.widthFor(integerKeys, isGenerous) + VALUES.widthFor(integerValues, isGenerous))
    );
  }

  protected writePairs({ integerKeys, integerValues, isGenerous }: Draft, leaf: Page): void {
    KEYS.setUp(leaf, integerKeys, isGenerous);
    VALUES.setUp(leaf, integerValues, isGenerous);
    KEYS.writeColumn(integerKeys, leaf, keyAt(leaf, 0), pairBytesOf(leaf));
    VALUES.writeColumn(integerValues, leaf, valueAt(leaf, 0), pairBytesOf(leaf));
  }
}

/** Both widths share the count's word, and one load is quicker than two. */
function pairBytesOf(leaf: Page): number {
  const word = leaf.words[leaf.base + COUNT_WORD];
  return ((word >> 16) & 0xff) + (word >>> 24);
}

function keyAt(leaf: Page, slot: number): number {
  return 4 * leaf.base + HEADER_BYTES + slot * pairBytesOf(leaf);
}

function valueAt(leaf: Page, slot: number): number {
  return keyAt(leaf, slot) + KEYS.widthOf(leaf);
}
