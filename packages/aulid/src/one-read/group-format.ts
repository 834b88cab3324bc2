// The bytes of a group. Its *row* lies in the directory at the start of a page, and its *cell* after that directory.
// Apart from a page, the row and then the cell are a *record*.

import { Uint64 } from '@aulid/core';
import { NARROW_WIDTH } from './bit-fields.ts';
import { LISTED, type Group } from './group.ts';
import { bucketsBytes, bucketWidth, writeBuckets } from './packed-buckets.ts';
import { fitLine, lineBytes, writeLine, type Line } from './packed-line.ts';
import { listBytes, writeList } from './packed-list.ts';
import { windowOf } from './windows.ts';

// A row starts with the fence's first eight bytes, as a u64.
export const ROW_START_OFFSET = 8;
export const ROW_COUNT_OFFSET = 10;
/** `LISTED`, or else the shift, plus `IN_BUCKETS` if the marks are in buckets and not on a line. */
export const ROW_FORM_OFFSET = 11;
export const IN_BUCKETS = 64;
export const ROW_BYTES = 12;

// A cell starts with the u32 leaf of the fence. The line of the leaves follows its header, and then come the marks.
export const CELL_INSERTS_OFFSET = 4;
export const CELL_HEADER_BYTES = 5;
// For keys of any length, the header goes on.
export const CELL_PREFIX_LENGTH_OFFSET = 5;
export const CELL_FENCE_LENGTH_OFFSET = 7;
export const CELL_FENCE_OFFSET = 9;

const LINE_BONUS_BYTES = 1 / 8;

const head = new Uint64();

/** A group, and what its record will hold. */
export class GroupRecord {
  readonly group: Group;
  readonly byteLength: number;
  readonly #leafLine: Line;
  readonly #form: number;
  readonly #writeMarks: (view: DataView, at: number) => void;

  constructor(group: Group) {
    const { fence, leaves } = group;
    const { form, bytes, write } =
      group.shift === LISTED ? packTexts(group.marks as string[]) : packSteps(group);
    this.group = group;
    this.#leafLine = fitLine(leaves);
    this.#form = form;
    this.#writeMarks = write;
    const headerBytes = typeof fence === 'string' ? CELL_FENCE_OFFSET + fence.length : CELL_HEADER_BYTES;
    this.byteLength = ROW_BYTES + headerBytes + lineBytes(leaves.length, this.#leafLine.width) + bytes;
  }

  write(view: DataView, row: number, cell: number): void {
    const { fence, prefixLength, leaves, insertsLeft } = this.group;
    windowOf(fence, 0, head);
    view.setUint32(row, head.lo, true);
    view.setUint32(row + 4, head.hi, true);
    view.setUint16(row + ROW_START_OFFSET, cell, true);
    view.setUint8(row + ROW_COUNT_OFFSET, leaves.length);
    view.setUint8(row + ROW_FORM_OFFSET, this.#form);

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
    this.#writeMarks(view, at);
  }
}

interface PackedMarks {
  readonly form: number;
  readonly bytes: number;
  readonly write: (view: DataView, at: number) => void;
}

/** The last is left out, as the fence has it. */
function packTexts(texts: readonly string[]): PackedMarks {
  const count = texts.length - 1;
  return {
    form: LISTED,
    bytes: listBytes(texts, count),
    write: (view, at) => writeList(view, at, texts, count),
  };
}

/** On a line or in buckets, whichever is smaller. A line is quicker to search, and so may take a little more. */
function packSteps({ marks, shift }: Group): PackedMarks {
  const steps = marks as number[];
  const line = fitLine(steps);
  const width = bucketWidth(steps);
  const [onLine, inBuckets] = [lineBytes(steps.length, line.width), bucketsBytes(steps, width)];
  return onLine <= inBuckets + LINE_BONUS_BYTES * steps.length && line.width <= NARROW_WIDTH
    ? { form: shift, bytes: onLine, write: (view, at) => writeLine(view, at, steps, line) }
    : {
        form: shift + IN_BUCKETS,
        bytes: inBuckets,
        write: (view, at) => writeBuckets(view, at, steps, width),
      };
}
