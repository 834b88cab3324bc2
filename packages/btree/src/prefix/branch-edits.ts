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
  SLOT_BYTES,
  SLOT_CHILD_OFFSET,
  SLOT_COUNT_OFFSET,
  SLOT_LENGTH_OFFSET,
  SLOT_TAIL_OFFSET,
  slotCountOf,
  slotOffset,
  tailLength,
  type Branch,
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
  setField(page, SLOT_COUNT_OFFSET, to - from - 1);
  setField(page, PREFIX_LENGTH_OFFSET, prefixLength);
  setField(page, LEVEL_OFFSET, level);
  writeText(page, HEADER_BYTES, bounds[from], 0, prefixLength);
  for (let index = from; index < to - 1; index++)
    writeSlot(page, index - from, bounds[index], pointers[index]);
}

/** Whether `insertSlot` can take `bound`. If not, the branch has to be written anew. */
export function hasRoomFor(branch: Branch, pageSize: number, bound: string): boolean {
  const prefix = prefixOf(branch);
  const end = slotOffset(branch, slotCountOf(branch) + 1) + tailLength(bound.length - prefix.length);
  return bound.startsWith(prefix) && end <= pageSize - fieldOf(branch, HEAP_BYTES_OFFSET);
}

export function insertSlot(page: Page, index: number, bound: string, child: number): void {
  const [slot, count] = [slotOffset(page, index), slotCountOf(page)];
  page.move(slot + SLOT_BYTES, slot, (count - index) * SLOT_BYTES);
  const tailBytes = writeSlot(page, index, bound, child);
  setField(page, SLOT_COUNT_OFFSET, count + 1);
  page.declareSet(slot, SLOT_BYTES);
  page.declareSet(SLOT_COUNT_OFFSET, PREFIX_LENGTH_OFFSET - SLOT_COUNT_OFFSET);
  if (tailBytes > 0) page.declareSet(fieldOf(page, slot + SLOT_TAIL_OFFSET), tailBytes);
}

/** The tail leaves a hole in the heap until the branch is next written anew. */
export function removeSlot(page: Page, index: number): void {
  const [slot, count] = [slotOffset(page, index), slotCountOf(page) - 1];
  const tailBytes = tailLength(fieldOf(page, slot + SLOT_LENGTH_OFFSET));
  if (tailBytes > 0) page.zero(fieldOf(page, slot + SLOT_TAIL_OFFSET), tailBytes);
  page.move(slot, slot + SLOT_BYTES, (count - index) * SLOT_BYTES);
  page.zero(slotOffset(page, count), SLOT_BYTES);
  setField(page, SLOT_COUNT_OFFSET, count);
  page.declareSet(SLOT_COUNT_OFFSET, 2);
}

export function setChild(page: Page, index: number, child: number): void {
  const offset = childOffset(page, index);
  page.view.setUint32(offset, child, true);
  page.declareSet(offset, 4);
}

/** The bytes that the slots and their tails would take without slot `index`. */
export function bytesWithout(branch: Branch, index: number): number {
  let bytes = 0;
  for (let other = slotCountOf(branch) - 1; other >= 0; other--) {
    const length = fieldOf(branch, slotOffset(branch, other) + SLOT_LENGTH_OFFSET);
    if (other !== index) bytes += SLOT_BYTES + tailLength(length);
  }
  return bytes;
}

/** Returns the length of the tail, which it adds to the heap. */
function writeSlot(page: Page, index: number, bound: string, child: number): number {
  const slot = slotOffset(page, index);
  const prefixLength = fieldOf(page, PREFIX_LENGTH_OFFSET);
  const tailBytes = tailLength(bound.length - prefixLength);
  const heapBytes = fieldOf(page, HEAP_BYTES_OFFSET) + tailBytes;
  const tail = tailBytes === 0 ? 0 : page.bytes.length - heapBytes;
  writeText(page, slot, bound, prefixLength, HEAD_BYTES);
  writeText(page, tail, bound, prefixLength + HEAD_BYTES, tailBytes);
  page.view.setUint32(slot + SLOT_CHILD_OFFSET, child, true);
  setField(page, slot + SLOT_TAIL_OFFSET, tail);
  setField(page, slot + SLOT_LENGTH_OFFSET, bound.length - prefixLength);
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
