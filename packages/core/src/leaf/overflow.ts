import { corruptPage, type Pages } from '@aulid/pager';
import { OVERFLOW_KIND } from '../support/page-kinds.ts';

// A value too large for a leaf lies in consecutive pages, so that freeing it reads nothing.

const HEADER_BYTES = 16;

export function overflowPageCount(pages: Pages, length: number): number {
  return Math.ceil(length / (pages.pageSize - HEADER_BYTES));
}

/** Returns the first page. Releases all pages. */
export function writeOverflow(pages: Pages, bytes: Uint8Array): number {
  const room = pages.pageSize - HEADER_BYTES;
  const first = pages.allocate(overflowPageCount(pages, bytes.length));
  for (let offset = 0, number = first; offset < bytes.length; offset += room, number++) {
    pages.create(number, OVERFLOW_KIND).bytes.set(bytes.subarray(offset, offset + room), HEADER_BYTES);
    pages.release();
  }
  return first;
}

/** Releases all pages. */
export function readOverflow(pages: Pages, first: number, length: number): Buffer {
  if (first + overflowPageCount(pages, length) > pages.pageCount) {
    throw corruptPage(first, 'starts a value that runs past the end of the file');
  }
  const room = pages.pageSize - HEADER_BYTES;
  const value = Buffer.allocUnsafeSlow(length);
  for (let offset = 0, number = first; offset < length; offset += room, number++) {
    const { bytes } = pages.read(number, OVERFLOW_KIND);
    value.set(bytes.subarray(HEADER_BYTES, HEADER_BYTES + length - offset), offset);
    pages.release();
  }
  return value;
}
