// A delta is a run of changes to one page: the page's number, the length of the changes, and the changes.
// docs/format.md specifies the bytes.

import { copyBetweenViews } from '../support/views.ts';

export const DELTA_HEADER_BYTES = 6;
export const DELTA_LENGTH_OFFSET = 4;
export const NO_DELTAS = new Uint8Array(0);

/** A transaction that has made this many bytes of deltas logs further pages whole. That bounds its memory. */
export const MAX_COMMIT_DELTA_BYTES = 64 * 1024 * 1024;

/** The types of change. Each is this byte, a 16-bit offset and a 16-bit length, and then what its type needs. */
export const SET = 0;
export const MOVE = 1;
export const ZERO = 2;
export const ADD_TO_EACH = 3;

const CHANGE_HEADER_BYTES = 5;
/** The store's own bytes at the start of each page, which no change touches. */
export const PAGE_HEADER_BYTES = 16;

/** What a change needs of its page. Going through the slab's view spares the cache miss of the page's own. */
interface Changeable {
  readonly base: number;
  readonly slabView: DataView;
  readonly bytes: Uint8Array;
  move(to: number, from: number, length: number): void;
  zero(offset: number, length: number): void;
  addToEach(offset: number, count: number, stride: number, amount: number): void;
}

export function sizeOfChange(type: number, length: number): number {
  return CHANGE_HEADER_BYTES + (type === SET ? length : type === MOVE ? 2 : type === ZERO ? 0 : 4);
}

/**
 * What a change *weighs* beyond its size. The writer logs a page whole before its deltas outweigh it. A few bytes can
 * move half a page, so by size alone the time to rebuild a page would grow with the square of the page size. This keeps
 * a page of any size to a few hundred changes.
 */
export function extraWeightOfChange(pageSize: number): number {
  return Math.max(pageSize - 4096, 0) / 512;
}

/** The number of changes that lie from `at` to `end`. */
export function countChanges(view: DataView, at: number, end: number): number {
  let count = 0;
  for (; at + CHANGE_HEADER_BYTES <= end; count++)
    at += sizeOfChange(view.getUint8(at), view.getUint16(at + 3, true));
  return count;
}

/** Writes a change to `page` at `at`. `operand` is a move's source or a stride. */
export function encodeChange(
  view: DataView,
  at: number,
  page: Changeable,
  type: number,
  offset: number,
  length: number,
  operand: number,
  amount: number,
): void {
  view.setUint8(at, type);
  view.setUint16(at + 1, offset, true);
  view.setUint16(at + 3, length, true);
  at += CHANGE_HEADER_BYTES;
  if (type === SET) copyBetweenViews(view, at, page.slabView, 4 * page.base + offset, length);
  else if (type !== ZERO) view.setUint16(at, operand, true);
  if (type === ADD_TO_EACH) view.setUint16(at + 2, amount, true);
}

/** Makes the changes that lie from `at` to `end`. Returns false at one that is malformed or leaves the page. */
export function applyChanges(page: Changeable, view: DataView, at: number, end: number): boolean {
  const pageSize = page.bytes.length;
  while (at + CHANGE_HEADER_BYTES <= end) {
    const type = view.getUint8(at);
    const offset = view.getUint16(at + 1, true);
    const length = view.getUint16(at + 3, true);
    const body = at + CHANGE_HEADER_BYTES;
    at += sizeOfChange(type, length);
    if (at > end || offset < PAGE_HEADER_BYTES || type > ADD_TO_EACH) return false;

    if (type === ADD_TO_EACH) {
      const stride = view.getUint16(body, true);
      if (offset + (length - 1) * stride + 2 > pageSize) return false;
      page.addToEach(offset, length, stride, view.getUint16(body + 2, true));
    } else if (offset + length > pageSize) {
      return false;
    } else if (type === SET) {
      copyBetweenViews(page.slabView, 4 * page.base + offset, view, body, length);
    } else if (type === ZERO) {
      page.zero(offset, length);
    } else {
      const from = view.getUint16(body, true);
      if (from + length > pageSize) return false;
      page.move(offset, from, length);
    }
  }
  return at === end;
}
