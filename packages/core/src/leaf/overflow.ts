import { corruptPage, type Pages } from '@aulid/pager';
import { allocateUnsharedBytes } from '@aulid/platform';
import { OVERFLOW_KIND } from '../support/page-kinds.ts';
import type { Fragment } from './fragments.ts';

// What a leaf cannot hold of a value lies in consecutive pages, so that freeing it reads nothing.

const HEADER_BYTES = 16;

/** What lies outside a leaf of one of its values: `count` overflow pages, which may be none, and perhaps a fragment. */
export interface Overflow {
  readonly first: number;
  readonly count: number;
  readonly fragment?: Fragment | undefined;
  /** That of the whole value. */
  readonly valueLength: number;
}

/** The bytes of a value that one overflow page holds. */
export function overflowPageBytes(pages: Pages): number {
  return pages.pageSize - HEADER_BYTES;
}

export function overflowPageCount(pages: Pages, length: number): number {
  return Math.ceil(length / overflowPageBytes(pages));
}

/** Returns the first page. Releases all pages. */
export function writeOverflow(pages: Pages, bytes: Uint8Array): number {
  const room = overflowPageBytes(pages);
  const first = pages.allocate(overflowPageCount(pages, bytes.length));
  for (let offset = 0, number = first; offset < bytes.length; offset += room, number++) {
    pages.create(number, OVERFLOW_KIND).bytes.set(bytes.subarray(offset, offset + room), HEADER_BYTES);
    pages.release();
  }
  return first;
}

/** Returns the `length` bytes from page `first` on, followed by `tail`, which is copied first. Releases all pages. */
export function readOverflow(pages: Pages, first: number, length: number, tail?: Uint8Array): Uint8Array {
  if (first + overflowPageCount(pages, length) > pages.pageCount) {
    throw corruptPage(first, 'starts a value that runs past the end of the file');
  }
  pages.beforeExtent?.(first, overflowPageCount(pages, length));
  const room = overflowPageBytes(pages);
  const value = allocateUnsharedBytes(length + (tail?.length ?? 0));
  if (tail !== undefined) value.set(tail, length);
  pages.readTogether(() => {
    for (let offset = 0, number = first; offset < length; offset += room, number++) {
      const { bytes } = pages.read(number, OVERFLOW_KIND);
      value.set(bytes.subarray(HEADER_BYTES, HEADER_BYTES + length - offset), offset);
      pages.release();
    }
  });
  return value;
}
