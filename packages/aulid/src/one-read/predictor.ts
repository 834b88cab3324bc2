import { ByteKey, commonLength, searchBounds, Uint64, type Key } from '@aulid/core';
import { CELL_FENCE_OFFSET, CELL_HEADER_BYTES, IN_BUCKETS, ROW_BYTES } from './group-format.ts';
import { LISTED, MAX_SPAN } from './group.ts';
import { rowOffset, ROWS_OFFSET, type ModelPage } from './model-page.ts';
import type { ModelTable, Place } from './model-table.ts';
import { searchBuckets } from './packed-buckets.ts';
import { fromLast, searchLine } from './packed-line.ts';
import { searchList } from './packed-list.ts';
import { bytesOf, stepsAbove, windowAt } from './windows.ts';

/** In place of a leaf: the models cannot tell. */
export const IN_DOUBT = 0;
const MAX_PAGE = 0x7fff_ffff;

/** The way from a key to its leaf through the models. It reads no page and allocates nothing. */
export class Predictor {
  readonly #table: ModelTable;
  readonly #window = new Uint64();
  readonly #origin = new Uint64();
  readonly #bytes = new ByteKey();

  constructor(table: ModelTable) {
    this.#table = table;
  }

  leafOf(key: Key): number {
    return this.#table.hasByteKeys ? this.#leafOfBytes(key as ByteKey) : this.#leafOfInteger(key as Uint64);
  }

  /** The first group whose fence is at least `key`, or the table's end. */
  placeOf(key: Key): Place {
    const { pages, heads } = this.#table;
    const head = key instanceof ByteKey ? this.#headOf(key) : (key as Uint64);
    const page =
      key instanceof ByteKey ? pageOfBytes(pages, key, head) : searchBounds(heads, 0, 2, pages.length, head);
    if (page === pages.length) return { page, row: 0 };
    return {
      page,
      row: key instanceof ByteKey ? rowOfBytes(pages[page], key, head) : rowOfInteger(pages[page], head),
    };
  }

  #leafOfInteger(key: Uint64): number {
    const { pages, heads } = this.#table;
    const index = searchBounds(heads, 0, 2, pages.length, key);
    if (index === pages.length) return this.#table.lastLeaf;
    const page = pages[index];
    const { view } = page;
    const row = rowOfInteger(page, key);
    const count = page.entryCountOf(row);
    const form = page.formOf(row);
    const cell = page.cellOf(row);
    const leaves = cell + CELL_HEADER_BYTES;
    const marks = page.marksAfter(leaves, count);
    let entry =
      form === LISTED
        ? searchList(view, marks, count - 1, bytesOf(key, this.#bytes), 0)
        : searchSteps(view, marks, count, form, key, this.#origin.load(page.words, rowOffset(row) >> 2));
    // A step of 1 holds only the bound itself.
    if (entry < 0 && (form & (IN_BUCKETS - 1)) === 0) entry = ~entry;
    return leafIn(view, cell, leaves, count, entry);
  }

  #leafOfBytes(key: ByteKey): number {
    const { pages } = this.#table;
    const head = this.#headOf(key);
    const index = pageOfBytes(pages, key, head);
    if (index === pages.length) return this.#table.lastLeaf;
    const page = pages[index];
    const { view } = page;
    const row = rowOfBytes(page, key, head);
    const count = page.entryCountOf(row);
    const form = page.formOf(row);
    const cell = page.cellOf(row);
    const leaves = page.leavesIn(cell);
    const marks = page.marksAfter(leaves, count);
    const prefix = page.prefixLengthIn(cell);
    const fenceAt = cell + CELL_FENCE_OFFSET;
    // A key that lacks the prefix and is less than the fence is less than every bound.
    if (key.length < prefix || commonLength(key.view, 0, view, fenceAt, prefix) < prefix)
      return leafIn(view, cell, leaves, count, 0);
    if (form === LISTED)
      return leafIn(view, cell, leaves, count, searchList(view, marks, count - 1, key, prefix));
    const window = windowAt(key.view, prefix, key.length - prefix, this.#window);
    const fence = windowAt(view, fenceAt + prefix, leaves - fenceAt - prefix, this.#origin);
    return leafIn(view, cell, leaves, count, searchSteps(view, marks, count, form, window, fence));
  }

  #headOf(key: ByteKey): Uint64 {
    return windowAt(key.view, 0, key.length, this.#window);
  }
}

function leafIn(view: DataView, cell: number, leaves: number, count: number, entry: number): number {
  return entry < 0 ? IN_DOUBT : (view.getInt32(cell, true) + fromLast(view, leaves, count, entry)) & MAX_PAGE;
}

function rowOfInteger({ words, groupCount }: ModelPage, key: Uint64): number {
  return searchBounds(words, ROWS_OFFSET / 4, ROW_BYTES / 4, groupCount - 1, key);
}

function pageOfBytes(pages: readonly ModelPage[], key: ByteKey, head: Uint64): number {
  let least = key.isGreatest ? pages.length : 0;
  for (let most = pages.length; least < most;) {
    const middle = (least + most) >> 1;
    if (isAboveFence(key, head, pages[middle], pages[middle].groupCount - 1)) least = middle + 1;
    else most = middle;
  }
  return least;
}

function rowOfBytes(page: ModelPage, key: ByteKey, head: Uint64): number {
  let least = 0;
  for (let most = page.groupCount - 1; least < most;) {
    const middle = (least + most) >> 1;
    if (isAboveFence(key, head, page, middle)) least = middle + 1;
    else most = middle;
  }
  return least;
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
  const steps = stepsAbove(fence, key, form & (IN_BUCKETS - 1));
  // Only a damaged page could put the key above the fence.
  const depth = steps < MAX_SPAN ? (steps > 0 ? steps | 0 : 0) : MAX_SPAN;
  return form >= IN_BUCKETS
    ? searchBuckets(view, marks, count, depth)
    : searchLine(view, marks, count, depth);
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
