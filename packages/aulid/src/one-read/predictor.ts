import { ByteKey, commonLength, searchBounds, Uint64, type Key } from '@aulid/core';
import { CELL_FENCE_OFFSET, IN_BUCKETS, ROW_BYTES } from './group-format.ts';
import { LISTED } from './group.ts';
import { rowOffset, ROWS_OFFSET, type ModelPage } from './model-page.ts';
import type { ModelTable, Place } from './model-table.ts';
import { searchBuckets } from './packed-buckets.ts';
import { fromLast, searchLine } from './packed-line.ts';
import { searchList } from './packed-list.ts';
import { bytesOf, stepsAbove, windowAt } from './windows.ts';

/** In place of a leaf: the models cannot tell. */
export const IN_DOUBT = 0;

/** The way from a key to its leaf through the models. It reads no page and allocates nothing. */
export class Predictor {
  readonly #table: ModelTable;
  readonly #window = new Uint64();
  readonly #origin = new Uint64();
  readonly #bytes = new ByteKey();
  /** The row that `#findGroup` has found. */
  #row = 0;

  constructor(table: ModelTable) {
    this.#table = table;
  }

  leafOf(key: Key): number {
    const table = this.#table;
    const index = this.#findGroup(key);
    if (index === table.pages.length) return table.lastLeaf;
    const page = table.pages[index];
    const { view } = page;
    const row = this.#row;
    const count = page.entryCountOf(row);
    const cell = page.cellOf(row);
    const leaves = page.leavesIn(cell);
    const marks = page.marksAfter(leaves, count);
    const entry = page.hasByteKeys
      ? this.#entryOfBytes(page, row, marks, key as ByteKey)
      : this.#entryOfInteger(page, row, marks, key as Uint64);
    return entry < 0 ? IN_DOUBT : (view.getUint32(cell, true) + fromLast(view, leaves, count, entry)) >>> 0;
  }

  /** The first group whose fence is at least `key`, or the table's end. */
  placeOf(key: Key): Place {
    return { page: this.#findGroup(key), row: this.#row };
  }

  /** Returns the index of the group's page, and sets `#row`. */
  #findGroup(key: Key): number {
    const { pages, heads } = this.#table;
    this.#row = 0;
    if (key instanceof ByteKey) return this.#findGroupOfBytes(key);
    const index = searchBounds(heads, 0, 2, pages.length, key as Uint64);
    if (index === pages.length) return index;
    const { words, groupCount } = pages[index];
    this.#row = searchBounds(words, ROWS_OFFSET / 4, ROW_BYTES / 4, groupCount - 1, key as Uint64);
    return index;
  }

  #findGroupOfBytes(key: ByteKey): number {
    const { pages } = this.#table;
    if (key.isGreatest) return pages.length;
    const head = windowAt(key.view, 0, key.length, this.#window);
    let index = 0;
    for (let most = pages.length; index < most;) {
      const middle = (index + most) >> 1;
      if (isAboveFence(key, head, pages[middle], pages[middle].groupCount - 1)) index = middle + 1;
      else most = middle;
    }
    if (index === pages.length) return index;
    let row = 0;
    for (let most = pages[index].groupCount - 1; row < most;) {
      const middle = (row + most) >> 1;
      if (isAboveFence(key, head, pages[index], middle)) row = middle + 1;
      else most = middle;
    }
    this.#row = row;
    return index;
  }

  /** The index of the key's entry in its group, which is negative if it is in doubt. */
  #entryOfInteger(page: ModelPage, row: number, marks: number, key: Uint64): number {
    const count = page.entryCountOf(row);
    const form = page.formOf(row);
    if (form === LISTED) return searchList(page.view, marks, count - 1, bytesOf(key, this.#bytes), 0);
    const fence = this.#origin.load(page.words, rowOffset(row) >> 2);
    const entry = searchSteps(page.view, marks, count, form, key, fence);
    // A step of 1 holds only the bound itself.
    return entry < 0 && form % IN_BUCKETS === 0 ? ~entry : entry;
  }

  #entryOfBytes(page: ModelPage, row: number, marks: number, key: ByteKey): number {
    const { view } = page;
    const count = page.entryCountOf(row);
    const form = page.formOf(row);
    const cell = page.cellOf(row);
    const prefix = page.prefixLengthIn(cell);
    const fenceAt = cell + CELL_FENCE_OFFSET;
    // A key that lacks the prefix and is less than the fence is less than every bound.
    if (key.length < prefix || commonLength(key.view, 0, view, fenceAt, prefix) < prefix) return 0;
    if (form === LISTED) return searchList(view, marks, count - 1, key, prefix);
    const window = windowAt(key.view, prefix, key.length - prefix, this.#window);
    const fence = windowAt(view, fenceAt + prefix, page.fenceLengthIn(cell) - prefix, this.#origin);
    return searchSteps(view, marks, count, form, window, fence);
  }
}

/** The index of the first bound whose step is at least the key's, or its complement if the key is in that very step. */
function searchSteps(
  view: DataView,
  marks: number,
  count: number,
  form: number,
  key: Uint64,
  fence: Uint64,
): number {
  // Only a damaged page could put the key above the fence.
  const steps = Math.min(stepsAbove(key, fence, form & (IN_BUCKETS - 1)), 0);
  if (form >= IN_BUCKETS) return searchBuckets(view, marks, count, steps);
  const entry = searchLine(view, marks, count, steps);
  return ~entry === count - 1 ? ~entry : entry;
}

/** `head` is the key's first eight bytes, which settle most comparisons. */
function isAboveFence(key: ByteKey, head: Uint64, page: ModelPage, row: number): boolean {
  const word = rowOffset(row) >> 2;
  if (!head.equals(page.words, word)) return head.exceeds(page.words, word);
  const cell = page.cellOf(row);
  const at = cell + CELL_FENCE_OFFSET;
  const length = page.fenceLengthIn(cell);
  const shared = commonLength(key.view, 0, page.view, at, Math.min(key.length, length));
  return shared < key.length && (shared === length || key.bytes[shared] > page.view.getUint8(at + shared));
}
