// The changes to one branch. All but `writeBranch` declare what they change, for a page from `Pages.patch`.

import type { Entries } from '@aulid/core';
import type { Page } from '@aulid/pager';
import {
  childOffset,
  fieldOf,
  HEAD_BYTES,
  HEADER_BYTES,
  HEAP_BYTES_OFFSET,
  LAST_CHILD_OFFSET,
  LEVEL_OFFSET,
  PREFIX_LENGTH_OFFSET,
  prefixOf,
  ENTRY_BYTES,
  ENTRY_CHILD_OFFSET,
  BOUND_COUNT_OFFSET,
  ENTRY_LENGTH_OFFSET,
  ENTRY_TAIL_OFFSET,
  boundCountOf,
  entryOffset,
  tailLength,
} from './branch-page.ts';
import { prefixLengthOf } from './cuts.ts';

/** Fills a zeroed page with the entries from `from` up to `to`, which must fit. */
export function writeBranch(
  page: Page,
  level: number,
  entries: Entries<string>,
  from: number,
  to: number,
): void {
  const { bounds, pointers } = entries;
  const prefixLength = prefixLengthOf(bounds, from, to);
  page.view.setUint32(LAST_CHILD_OFFSET, pointers[to - 1], true);
  setField(page, BOUND_COUNT_OFFSET, to - from - 1);
  setField(page, PREFIX_LENGTH_OFFSET, prefixLength);
  setField(page, LEVEL_OFFSET, level);
  writeText(page, HEADER_BYTES, bounds[from], 0, prefixLength);
  for (let index = from; index < to - 1; index++)
    writeEntry(page, index - from, bounds[index], pointers[index]);
}

/** Whether `insertEntry` can take `bound`. If not, the branch has to be written anew. */
export function hasRoomFor(branch: Page, pageSize: number, bound: string): boolean {
  const prefix = prefixOf(branch);
  const end = entryOffset(branch, boundCountOf(branch) + 1) + tailLength(bound.length - prefix.length);
  return bound.startsWith(prefix) && end <= pageSize - fieldOf(branch, HEAP_BYTES_OFFSET);
}

export function insertEntry(page: Page, index: number, bound: string, child: number): void {
  const [entry, count] = [entryOffset(page, index), boundCountOf(page)];
  page.move(entry + ENTRY_BYTES, entry, (count - index) * ENTRY_BYTES);
  const tailBytes = writeEntry(page, index, bound, child);
  setField(page, BOUND_COUNT_OFFSET, count + 1);
  page.declareSet(entry, ENTRY_BYTES);
  page.declareSet(BOUND_COUNT_OFFSET, PREFIX_LENGTH_OFFSET - BOUND_COUNT_OFFSET);
  if (tailBytes > 0) page.declareSet(fieldOf(page, entry + ENTRY_TAIL_OFFSET), tailBytes);
}

/** The tail leaves a hole in the heap until the branch is next written anew. */
export function removeEntry(page: Page, index: number): void {
  const [entry, count] = [entryOffset(page, index), boundCountOf(page) - 1];
  const tailBytes = tailLength(fieldOf(page, entry + ENTRY_LENGTH_OFFSET));
  if (tailBytes > 0) page.zero(fieldOf(page, entry + ENTRY_TAIL_OFFSET), tailBytes);
  page.move(entry, entry + ENTRY_BYTES, (count - index) * ENTRY_BYTES);
  page.zero(entryOffset(page, count), ENTRY_BYTES);
  setField(page, BOUND_COUNT_OFFSET, count);
  page.declareSet(BOUND_COUNT_OFFSET, 2);
}

export function setChild(page: Page, index: number, child: number): void {
  const offset = childOffset(page, index);
  page.view.setUint32(offset, child, true);
  page.declareSet(offset, 4);
}

/** The bytes that the entries and their tails would take without entry `index`. */
export function bytesWithout(branch: Page, index: number): number {
  let bytes = 0;
  for (let other = boundCountOf(branch) - 1; other >= 0; other--) {
    const length = fieldOf(branch, entryOffset(branch, other) + ENTRY_LENGTH_OFFSET);
    if (other !== index) bytes += ENTRY_BYTES + tailLength(length);
  }
  return bytes;
}

/** Returns the length of the tail, which it adds to the heap. */
function writeEntry(page: Page, index: number, bound: string, child: number): number {
  const entry = entryOffset(page, index);
  const prefixLength = fieldOf(page, PREFIX_LENGTH_OFFSET);
  const tailBytes = tailLength(bound.length - prefixLength);
  const heapBytes = fieldOf(page, HEAP_BYTES_OFFSET) + tailBytes;
  const tail = tailBytes === 0 ? 0 : page.bytes.length - heapBytes;
  writeText(page, entry, bound, prefixLength, HEAD_BYTES);
  writeText(page, tail, bound, prefixLength + HEAD_BYTES, tailBytes);
  page.view.setUint32(entry + ENTRY_CHILD_OFFSET, child, true);
  setField(page, entry + ENTRY_TAIL_OFFSET, tail);
  setField(page, entry + ENTRY_LENGTH_OFFSET, bound.length - prefixLength);
  setField(page, HEAP_BYTES_OFFSET, heapBytes);
  return tailBytes;
}

/** Writes `length` bytes of `text` from `from` on, and zeros where it ends sooner. */
function writeText({ bytes }: Page, offset: number, text: string, from: number, length: number): void {
  for (let at = from; at < from + length; at++) bytes[offset++] = at < text.length ? text.charCodeAt(at) : 0;
}

function setField(page: Page, offset: number, value: number): void {
  page.view.setUint16(offset, value, true);
}
