// How entries are divided among branches. Their sizes do not add up: one bound that lacks the prefix of the others
// makes them all longer. So an insert can need more than two branches, and two sparse ones may not fit in one.

import { firstWhere } from '@aulid/core';
import { HEADER_BYTES, ENTRY_BYTES, tailLength } from './branch-page.ts';

const MIN_CHILDREN = 2;

/** The length of the prefix in a branch of the entries from `from` up to `to`. The last bound is not stored. */
export function prefixLengthOf(bounds: ArrayLike<string>, from: number, to: number): number {
  const [first, last] = [bounds[from], bounds[to - 2]];
  let length = 0;
  while (length < first.length && first.charCodeAt(length) === last.charCodeAt(length)) length++;
  return length;
}

/**
 * Divides two or more bounds among as few branches as hold them, and returns where each branch ends. `'full'` fills
 * each branch in turn; `'even'` makes the last two alike. Any five entries fit in a branch, so each gets at least two.
 */
export function cutIntoBranches(
  bounds: ArrayLike<string>,
  pageSize: number,
  style: 'full' | 'even',
): number[] {
  const { length } = bounds;
  const maxChildren = Math.floor((pageSize - HEADER_BYTES) / ENTRY_BYTES) + 1;
  const bytesOf = (from: number, to: number): number =>
    HEADER_BYTES + prefixLengthOf(bounds, from, to) + entryBytesOf(bounds, from, to);
  const cuts: number[] = [];
  for (let from = 0; length - from > maxChildren || bytesOf(from, length) > pageSize;) {
    const [least, most] = [from + MIN_CHILDREN, Math.min(from + maxChildren, length - MIN_CHILDREN)];
    const fullest = firstWhere(least, most, (to) => bytesOf(from, to + 1) > pageSize);
    from =
      style === 'full'
        ? fullest
        : firstWhere(least, fullest, (to) => bytesOf(from, to) >= bytesOf(to, length));
    cuts.push(from);
  }
  return [...cuts, length];
}

/** What the entries from `from` up to `to` and their tails take in a branch, besides its header and its prefix. */
export function entryBytesOf(bounds: ArrayLike<string>, from: number, to: number): number {
  const prefixLength = prefixLengthOf(bounds, from, to);
  let bytes = 0;
  for (let index = from; index < to - 1; index++)
    bytes += ENTRY_BYTES + tailLength(bounds[index].length - prefixLength);
  return bytes;
}
