import type { Page, Pages } from '@aulid/pager';
import { INTEGER_KEYS, type Uint64 } from '../keys/uint64.ts';
import { countOf, type Finding } from '../leaf/leaf.ts';
import type { Value } from '../leaf/value.ts';
import { INTEGER_KEY_LEAF_KIND } from '../support/page-kinds.ts';
import { BytesField } from './bytes-field.ts';
import { CellLayout, DEPTH_BYTES } from './cell-layout.ts';
import type { Draft } from './draft.ts';
import { compareKeyAt, KEYS, KEYS_HEADER_BYTES, searchKeys } from './narrow-keys.ts';
import type { Placement } from './packing-layout.ts';

/** 64-bit keys and values of any length. A row is a depth and a narrow key, and a cell is only a value. */
export class IntegerKeyLayout extends CellLayout {
  constructor(pages: Pages) {
    super(pages, INTEGER_KEY_LEAF_KIND, INTEGER_KEYS, KEYS_HEADER_BYTES, new BytesField(pages));
  }

  override isValid(leaf: Page): boolean {
    if (!KEYS.isValid(leaf) || !super.isValid(leaf)) return false;
    const rowBytes = this.rowBytes(leaf);
    const end = this.rowAt(leaf, countOf(leaf));
    for (let at = this.rowAt(leaf, 0), previous = 0; at < end; at += rowBytes) {
      const depth = leaf.slabView.getUint16(at, true);
      if (depth <= previous) return false;
      previous = depth;
    }
    return true;
  }

  searchSlots(leaf: Page, key: Uint64, from: number, to: number): Finding {
    return searchKeys(leaf, this.#keyAt(leaf, 0), this.rowBytes(leaf), from, to, key);
  }

  compareAt(leaf: Page, slot: number, key: Uint64): number {
    return compareKeyAt(leaf, this.#keyAt(leaf, slot), key);
  }

  readKey(leaf: Page, slot: number, into: Uint64): Uint64 {
    return KEYS.read(leaf, this.#keyAt(leaf, slot), into);
  }

  protected insertInPlace(leaf: Page, slot: number, key: Uint64, value: Value): Placement {
    const placement = KEYS.reaches(leaf, key) ? this.openSlot(leaf, slot, 0, value) : 'unsuited';
    if (placement !== 'placed') return placement;
    KEYS.write(leaf, this.#keyAt(leaf, slot), key);
    this.declarePair(leaf, slot);
    return 'placed';
  }

  protected isTight(leaf: Page): boolean {
    return KEYS.needWholeWidth(leaf, this.#keyAt(leaf, 0), this.#keyAt(leaf, countOf(leaf) - 1));
  }

  addPair(key: Uint64, value: Value, to: Draft): void {
    to.integerKeys.push(key);
    this.values.add(value, to);
  }

  addPairsOf(leaf: Page, from: number, to: number, target: Draft): void {
    KEYS.addColumn(leaf, this.#keyAt(leaf, from), this.rowBytes(leaf), to - from, target.integerKeys);
    for (let slot = from, end = this.cellAt(leaf, from - 1); slot < to; slot++) {
      const at = this.cellAt(leaf, slot);
      this.values.addStored(leaf, at, end - at, target);
      end = at;
    }
  }

  bytesFor(pairs: Draft): number {
    const rowBytes = DEPTH_BYTES + KEYS.widthFor(pairs.integerKeys, pairs.isGenerous);
    return pairs.count * rowBytes + this.values.bytesFor(pairs);
  }

  protected writePairs(pairs: Draft, leaf: Page): void {
    KEYS.setUp(leaf, pairs.integerKeys, pairs.isGenerous);
    KEYS.writeColumn(pairs.integerKeys, leaf, this.#keyAt(leaf, 0), this.rowBytes(leaf));
    for (let slot = 0, end = this.cellAt(leaf, -1); slot < pairs.count; slot++)
      end = this.writeCell(pairs, slot, leaf, this.rowAt(leaf, slot), end, 0);
  }

  protected directoryOffset(): number {
    return KEYS_HEADER_BYTES;
  }

  protected rowBytes(leaf: Page): number {
    return DEPTH_BYTES + KEYS.widthOf(leaf);
  }

  protected keyBytesIn(): number {
    return 0;
  }

  protected bytesAlone(): number {
    return DEPTH_BYTES + 1;
  }

  #keyAt(leaf: Page, slot: number): number {
    return this.rowAt(leaf, slot) + DEPTH_BYTES;
  }
}
