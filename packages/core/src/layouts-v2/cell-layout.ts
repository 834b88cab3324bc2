import type { Page, Pages } from '@aulid/pager';
import { ByteKey, commonEnding, commonLength } from '../keys/byte-key.ts';
import type { Key, KeySpace } from '../keys/key.ts';
import { countOf, setCount } from '../leaf/leaf.ts';
import type { Overflow } from '../leaf/overflow.ts';
import type { Value } from '../leaf/value.ts';
import type { Draft } from './draft.ts';
import { MAX_WIDTH } from './narrow-integers.ts';
import { PackingLayout, type Placement } from './packing-layout.ts';
import type { ValueField } from './value-fields.ts';

export const DEPTH_BYTES = 2;
/** If a leaf holds this many pairs already, fitting one more is not worth the extra read of a fragment. */
const ENOUGH_PAIRS = 4;

/** Room for the bytes that a replacement overwrites. */
const replaced = new ByteKey();

/**
 * What the layouts for pairs of varying size share. After the header comes a *directory*, with a row of fixed size
 * for each slot. The *cells* lie in slot order from the end of the page downwards, with no gaps. A cell is the bytes
 * of its key that the row does not hold, and then its value.
 *
 * A row starts with its cell's *depth*: how far the cell's start is from the end of the page. A cell ends where the
 * one before it starts, so no length is stored. Positions named `at` count from the start of the leaf's slab.
 */
export abstract class CellLayout extends PackingLayout {
  /** Under random inserts, leaves are then about four fifths full. Splits alone leave them at two thirds. */
  override readonly roomWorthSharing = 0.2;
  protected readonly values: ValueField;

  constructor(pages: Pages, kind: number, keys: KeySpace, headerBytes: number, values: ValueField) {
    super(pages, kind, keys, headerBytes);
    this.values = values;
  }

  /** Where the directory starts in the page. */
  protected abstract directoryOffset(leaf: Page): number;
  protected abstract rowBytes(leaf: Page): number;
  /** How many bytes of a slot's cell, which has `cellBytes`, are its key's. */
  protected abstract keyBytesIn(leaf: Page, slot: number, cellBytes: number): number;
  /** The most that a key and its row can take in a leaf of their own. */
  protected abstract bytesAlone(key: Key): number;

  isValid(leaf: Page): boolean {
    const count = countOf(leaf);
    const directoryEnd = this.directoryOffset(leaf) + count * this.rowBytes(leaf);
    if (!this.values.isValid(leaf) || directoryEnd > this.pages.pageSize) return false;
    return directoryEnd + this.depthBefore(leaf, count) <= this.pages.pageSize;
  }

  offsetOfRow(leaf: Page, slot: number): number {
    return this.directoryOffset(leaf) + slot * this.rowBytes(leaf);
  }

  offsetOfValue(leaf: Page, slot: number): number {
    return this.cellAt(leaf, slot) - 4 * leaf.base;
  }

  readValue(leaf: Page, slot: number, into: Value): void {
    const view = leaf.slabView;
    const rowBytes = this.rowBytes(leaf);
    const row = 4 * leaf.base + this.directoryOffset(leaf) + slot * rowBytes;
    const depth = view.getUint16(row, true);
    const cellBytes = slot === 0 ? depth : depth - view.getUint16(row - rowBytes, true);
    const keyBytes = this.keyBytesIn(leaf, slot, cellBytes);
    this.values.read(
      leaf,
      4 * leaf.base + this.pages.pageSize - depth + keyBytes,
      cellBytes - keyBytes,
      into,
    );
  }

  override overflowOf(leaf: Page, slot: number): Overflow | undefined {
    const at = this.valueAt(leaf, slot);
    return this.values.overflowOf(leaf, at, this.cellAt(leaf, slot - 1) - at);
  }

  bytesOf(leaf: Page, from: number, to: number): number {
    return (to - from) * this.rowBytes(leaf) + this.depthBefore(leaf, to) - this.depthBefore(leaf, from);
  }

  override writeOverflow(key: Key, value: Value): number {
    return this.values.writeOverflow(value, this.capacity - this.bytesAlone(key));
  }

  override gainsByFragment(key: Key, value: Value, usualBytes: number): boolean {
    // Beside other keys, a 64-bit one may be wider than it is alone.
    const size = this.bytesAlone(key) + MAX_WIDTH - 1 + this.values.likelySize(value);
    const fitting = Math.floor(this.capacity / size);
    if (fitting === 0 || fitting >= ENOUGH_PAIRS) return false;
    const saving = this.values.savingByFragment(value);
    const isUsual = Math.abs(size - usualBytes) <= 2 * saving + MAX_WIDTH;
    return isUsual && (fitting + 1) * (size - saving) <= this.capacity;
  }

  /** Declares only the bytes that differ, so a small change to a long value makes a small delta. */
  tryReplace(leaf: Page, slot: number, value: Value): boolean {
    const at = this.valueAt(leaf, slot);
    const size = this.cellAt(leaf, slot - 1) - at;
    if (this.values.sizeIn(leaf, value) !== size) return false;
    replaced.clear().appendRange(leaf.slabView, at, size);
    this.values.write(leaf, at, value);
    const from = commonLength(replaced.view, 0, leaf.slabView, at, size);
    const to = size - commonEnding(replaced.view, size, leaf.slabView, at + size, size - from);
    if (from < to) leaf.declareSet(at + from - 4 * leaf.base, to - from);
    return true;
  }

  remove(leaf: Page, from: number, to: number): void {
    const count = countOf(leaf);
    const rowBytes = this.rowBytes(leaf);
    const directory = this.directoryOffset(leaf);
    const left = count - (to - from);
    const size = this.depthBefore(leaf, to) - this.depthBefore(leaf, from);
    const bottom = this.pages.pageSize - this.depthBefore(leaf, count);
    if (to < count) {
      leaf.move(bottom + size, bottom, this.pages.pageSize - this.depthBefore(leaf, to) - bottom);
      leaf.move(directory + from * rowBytes, directory + to * rowBytes, (count - to) * rowBytes);
      leaf.addToEach(directory + from * rowBytes, count - to, rowBytes, -size & 0xffff);
    }
    leaf.zero(bottom, size);
    leaf.zero(directory + left * rowBytes, (to - from) * rowBytes);
    setCount(leaf, left);
  }

  /**
   * Makes a row and a cell for a pair, and writes its value. If that is `'placed'`, the caller writes the key, and then
   * calls `declarePair`.
   */
  protected openSlot(leaf: Page, slot: number, keyBytes: number, value: Value): Placement {
    const count = countOf(leaf);
    const rowBytes = this.rowBytes(leaf);
    const valueBytes = this.values.sizeIn(leaf, value);
    const size = keyBytes + valueBytes;
    if (valueBytes < 0) return 'unsuited';
    if (this.usedBytes(leaf) + rowBytes + size > this.capacity) return 'full';
    const depth = this.depthBefore(leaf, slot);
    if (slot < count) {
      const row = this.directoryOffset(leaf) + slot * rowBytes;
      const bottom = this.pages.pageSize - this.depthBefore(leaf, count);
      leaf.move(bottom - size, bottom, this.pages.pageSize - depth - bottom);
      leaf.move(row + rowBytes, row, (count - slot) * rowBytes);
      leaf.addToEach(row + rowBytes, count - slot, rowBytes, size);
    }
    setCount(leaf, count + 1);
    const newRow = this.rowAt(leaf, slot);
    leaf.slabView.setUint16(newRow, depth + size, true);
    this.values.write(leaf, this.cellAt(leaf, slot) + keyBytes, value);
    return 'placed';
  }

  protected declarePair(leaf: Page, slot: number): void {
    const at = this.cellAt(leaf, slot);
    leaf.declareSet(this.rowAt(leaf, slot) - 4 * leaf.base, this.rowBytes(leaf));
    leaf.declareSet(at - 4 * leaf.base, this.cellAt(leaf, slot - 1) - at);
  }

  /** Writes the value of a draft's pair into a cell that ends at `end`, and its depth at `row`. Returns the cell's start. */
  protected writeCell(
    pairs: Draft,
    slot: number,
    leaf: Page,
    row: number,
    end: number,
    keyBytes: number,
  ): number {
    const at = end - this.values.sizeFrom(pairs, slot, leaf) - keyBytes;
    const depth = 4 * leaf.base + this.pages.pageSize - at;
    leaf.slabView.setUint16(row, depth, true);
    this.values.writeFrom(pairs, slot, leaf, at + keyBytes);
    return at;
  }

  protected rowAt(leaf: Page, slot: number): number {
    return 4 * leaf.base + this.directoryOffset(leaf) + slot * this.rowBytes(leaf);
  }

  /** The bytes of the cells before `slot`. */
  protected depthBefore(leaf: Page, slot: number): number {
    if (slot === 0) return 0;
    const row = this.rowAt(leaf, slot - 1);
    return leaf.slabView.getUint16(row, true);
  }

  /** Slot -1 gives the end of the page. */
  protected cellAt(leaf: Page, slot: number): number {
    return 4 * leaf.base + this.pages.pageSize - this.depthBefore(leaf, slot + 1);
  }

  protected valueAt(leaf: Page, slot: number): number {
    const at = this.cellAt(leaf, slot);
    return at + this.keyBytesIn(leaf, slot, this.cellAt(leaf, slot - 1) - at);
  }
}
