// The bytes of a group. Its *row* lies in the directory at the start of a page, and its *cell* after that directory.
// Apart from a page, the row and then the cell are a *record*.

import { Uint64 } from '@aulid/core';
import { LISTED, type Group } from './group.ts';
import { fitLine, lineBytes, writeLine, type Line } from './packed-line.ts';
import { listBytes, writeList } from './packed-list.ts';
import { windowOf } from './windows.ts';

// A row starts with the fence's first eight bytes, as a u64.
export const ROW_START_OFFSET = 8;
export const ROW_COUNT_OFFSET = 10;
export const ROW_SHIFT_OFFSET = 11;
export const ROW_BYTES = 12;

// A cell starts with the u32 leaf of the fence. The line of the leaves follows its header, and then come the marks.
export const CELL_INSERTS_OFFSET = 4;
export const CELL_HEADER_BYTES = 5;
// For keys of any length, the header goes on.
export const CELL_PREFIX_LENGTH_OFFSET = 5;
export const CELL_FENCE_LENGTH_OFFSET = 7;
export const CELL_FENCE_OFFSET = 9;

const head = new Uint64();

/** A group, and what its record will hold. */
export class GroupRecord {
  readonly group: Group;
  readonly byteLength: number;
  readonly #leafLine: Line;
  readonly #markLine: Line | undefined;

  constructor(group: Group) {
    const { fence, shift, marks, leaves } = group;
    this.group = group;
    this.#leafLine = fitLine(leaves);
    this.#markLine = shift === LISTED ? undefined : fitLine(marks as number[]);
    this.byteLength =
      ROW_BYTES +
      (typeof fence === 'string' ? CELL_FENCE_OFFSET + fence.length : CELL_HEADER_BYTES) +
      lineBytes(leaves.length, this.#leafLine.width) +
      (this.#markLine === undefined
        ? listBytes(marks as string[], marks.length - 1)
        : lineBytes(marks.length, this.#markLine.width));
  }

  write(view: DataView, row: number, cell: number): void {
    const { fence, prefixLength, shift, marks, leaves, insertsLeft } = this.group;
    windowOf(fence, 0, head);
    view.setUint32(row, head.lo, true);
    view.setUint32(row + 4, head.hi, true);
    view.setUint16(row + ROW_START_OFFSET, cell, true);
    view.setUint8(row + ROW_COUNT_OFFSET, leaves.length);
    view.setUint8(row + ROW_SHIFT_OFFSET, shift);

    view.setUint32(cell, leaves[leaves.length - 1], true);
    view.setUint8(cell + CELL_INSERTS_OFFSET, insertsLeft);
    let at = cell + CELL_HEADER_BYTES;
    if (typeof fence === 'string') {
      view.setUint16(cell + CELL_PREFIX_LENGTH_OFFSET, prefixLength, true);
      view.setUint16(cell + CELL_FENCE_LENGTH_OFFSET, fence.length, true);
      at = cell + CELL_FENCE_OFFSET;
      for (let index = 0; index < fence.length; index++) view.setUint8(at++, fence.charCodeAt(index));
    }
    at = writeLine(view, at, leaves, this.#leafLine);
    if (this.#markLine === undefined) writeList(view, at, marks as string[], marks.length - 1);
    else writeLine(view, at, marks as number[], this.#markLine);
  }
}
