// A branch for keys of any length. It has at least two children, and an entry for each but the last. The last child's
// bound is the branch's own, which stands in an ancestor, so no page has to hold the greatest key.
//
// After the header comes the prefix that all bounds in the page share, and then the entries. What is left of a bound
// is its *suffix*. The first four bytes of that, its *head*, lie in the entry and settle most comparisons. The
// rest, its *tail*, lies in a heap that grows down from the end of the page.

import { decodeLatin1 } from '@aulid/platform';
import { ByteEntryList, commonLength, headOf, maxKeyBytes, type ByteKey } from '@aulid/core';
import type { Page } from '@aulid/pager';

export const PREFIX_BRANCH_KIND = 33;

export const LAST_CHILD_OFFSET = 16;
export const BOUND_COUNT_OFFSET = 20;
export const HEAP_BYTES_OFFSET = 22;
export const PREFIX_LENGTH_OFFSET = 24;
export const LEVEL_OFFSET = 26;
export const HEADER_BYTES = 28;

export const HEAD_BYTES = 4;
export const ENTRY_CHILD_OFFSET = 4;
export const ENTRY_TAIL_OFFSET = 8;
export const ENTRY_LENGTH_OFFSET = 10;
export const ENTRY_BYTES = 12;

/** The 16-bit number at `offset`. */
export function fieldOf(branch: Page, offset: number): number {
  return branch.slabView.getUint16(4 * branch.base + offset, true);
}

/** 0 for a branch whose children are leaves. */
export function levelOf(branch: Page): number {
  return fieldOf(branch, LEVEL_OFFSET);
}

export function boundCountOf(branch: Page): number {
  return fieldOf(branch, BOUND_COUNT_OFFSET);
}

export function entryOffset(branch: Page, index: number): number {
  return HEADER_BYTES + fieldOf(branch, PREFIX_LENGTH_OFFSET) + index * ENTRY_BYTES;
}

export function childOffset(branch: Page, index: number): number {
  return index === boundCountOf(branch) ? LAST_CHILD_OFFSET : entryOffset(branch, index) + ENTRY_CHILD_OFFSET;
}

export function childAt(branch: Page, index: number): number {
  const at = 4 * branch.base + childOffset(branch, index);
  return branch.slabView.getUint32(at, true);
}

export function tailLength(suffixLength: number): number {
  return suffixLength > HEAD_BYTES ? suffixLength - HEAD_BYTES : 0;
}

/** The index of the first child whose bound is at least `key`. */
export function searchBranch(branch: Page, key: ByteKey): number {
  const { slabView: view } = branch;
  const start = 4 * branch.base;
  const count = view.getUint16(start + BOUND_COUNT_OFFSET, true);
  if (key.isGreatest) return count;

  const { view: keyView, bytes: keyBytes, length } = key;
  const prefixLength = view.getUint16(start + PREFIX_LENGTH_OFFSET, true);
  const matched = commonLength(keyView, 0, view, start + HEADER_BYTES, Math.min(length, prefixLength));
  if (matched < prefixLength) {
    return matched === length || keyBytes[matched] < view.getUint8(start + HEADER_BYTES + matched)
      ? 0
      : count;
  }

  const keyTail = prefixLength + HEAD_BYTES;
  const suffixLength = length - prefixLength;
  const head = headOf(keyView, prefixLength, suffixLength);
  const entries = start + HEADER_BYTES + prefixLength;
  // The bytes of its tail that the key shares with the bounds on either side. Those between share the lesser number.
  let sharedBelow = 0;
  let sharedAbove = 0;
  let least = 0;
  for (let most = count; least < most;) {
    const middle = (least + most) >> 1;
    const entry = entries + middle * ENTRY_BYTES;
    const storedHead = view.getUint32(entry);
    let isLess = storedHead < head;
    let shared = 0;
    if (storedHead === head) {
      const storedLength = view.getUint16(entry + ENTRY_LENGTH_OFFSET, true);
      const tail = start + view.getUint16(entry + ENTRY_TAIL_OFFSET, true);
      const limit = tailLength(Math.min(storedLength, suffixLength));
      shared = Math.min(sharedBelow, sharedAbove);
      shared += commonLength(view, tail + shared, keyView, keyTail + shared, limit - shared);
      // Where no byte differs, the shorter is the lesser. That also holds for heads that are padded with zeros.
      isLess =
        shared < limit
          ? view.getUint8(tail + shared) < keyBytes[keyTail + shared]
          : storedLength < suffixLength;
    }
    if (isLess) {
      least = middle + 1;
      sharedBelow = shared;
    } else {
      most = middle;
      sharedAbove = shared;
    }
  }
  return least;
}

export function prefixOf(branch: Page): string {
  return textAt(branch, HEADER_BYTES, fieldOf(branch, PREFIX_LENGTH_OFFSET));
}

/** The bound of any child but the last. */
export function boundAt(branch: Page, index: number, prefix = prefixOf(branch)): string {
  const entry = entryOffset(branch, index);
  const length = fieldOf(branch, entry + ENTRY_LENGTH_OFFSET);
  const head = textAt(branch, entry, Math.min(length, HEAD_BYTES));
  return prefix + head + textAt(branch, fieldOf(branch, entry + ENTRY_TAIL_OFFSET), tailLength(length));
}

/** All its children. `ownBound` is the branch's own bound. */
export function entriesOf(branch: Page, ownBound: string): ByteEntryList {
  const [list, count, prefix] = [new ByteEntryList(), boundCountOf(branch), prefixOf(branch)];
  for (let index = 0; index < count; index++)
    list.push(boundAt(branch, index, prefix), childAt(branch, index));
  list.push(ownBound, childAt(branch, count));
  return list;
}

/** Whether every field stays within the page and its limits. The order of the bounds is checked where it matters. */
export function isWellFormed(page: Page): boolean {
  const pageSize = page.bytes.length;
  const count = boundCountOf(page);
  const heap = pageSize - fieldOf(page, HEAP_BYTES_OFFSET);
  const longest = maxKeyBytes(pageSize) - fieldOf(page, PREFIX_LENGTH_OFFSET);
  const end = entryOffset(page, count);
  if (count === 0 || end > heap || childAt(page, count) === 0) return false;
  for (let entry = entryOffset(page, 0); entry < end; entry += ENTRY_BYTES) {
    const length = fieldOf(page, entry + ENTRY_LENGTH_OFFSET);
    if (length > longest || page.slabView.getUint32(4 * page.base + entry + ENTRY_CHILD_OFFSET) === 0)
      return false;
    const tail = fieldOf(page, entry + ENTRY_TAIL_OFFSET);
    if (length > HEAD_BYTES && (tail < heap || tail + tailLength(length) > pageSize)) return false;
  }
  return true;
}

function textAt({ slabBytes, base }: Page, offset: number, length: number): string {
  return length === 0 ? '' : decodeLatin1(slabBytes, 4 * base + offset, 4 * base + offset + length);
}
