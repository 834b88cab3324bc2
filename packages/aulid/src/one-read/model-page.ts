import { loadBigInt, type PlainKey } from '@aulid/core';
import { corruptPage, type Page } from '@aulid/pager';
import { decodeLatin1 } from '@aulid/platform';
import { NARROW_WIDTH } from './bit-fields.ts';
import {
  CELL_FENCE_LENGTH_OFFSET,
  CELL_FENCE_OFFSET,
  CELL_HEADER_BYTES,
  CELL_INSERTS_OFFSET,
  CELL_PREFIX_LENGTH_OFFSET,
  ROW_BYTES,
  ROW_COUNT_OFFSET,
  ROW_FORM_OFFSET,
  IN_BUCKETS,
  ROW_START_OFFSET,
  type GroupRecord,
} from './group-format.ts';
import { Group, LISTED } from './group.ts';
import { areBuckets, readBuckets } from './packed-buckets.ts';
import { isLine, lineBytes, readLine, widthOf } from './packed-line.ts';
import { isList, readList } from './packed-list.ts';
import { textOf } from './windows.ts';

const NEXT_OFFSET = 16;
const GROUP_COUNT_OFFSET = 20;
const END_OFFSET = 22;
export const ROWS_OFFSET = 24;
/** Lines, lists and fences are read by loads that reach past their end. */
const SLACK_BYTES = 8;
/** A copy is a multiple of this long, so that most changes leave it where it is. */
const COPY_UNIT_BYTES = 32;

/** The bytes that a page has for records. */
export function recordRoom(pageSize: number): number {
  return pageSize - ROWS_OFFSET - SLACK_BYTES;
}

/** A group to be written: a new record, or one that a page has already. */
export type Source = Pick<GroupRecord, 'byteLength' | 'write'>;

/** A page of groups as it is kept in memory: a copy of the part that is in use. A group is known by its row. */
export class ModelPage {
  readonly number: number;
  /** Whether the keys have any length, so that each cell holds its fence. */
  readonly hasByteKeys: boolean;
  groupCount = 0;
  // Three views of the copy.
  view!: DataView;
  words!: Uint32Array;
  #bytes = new Uint8Array(0);

  private constructor(page: Page, hasByteKeys: boolean) {
    this.number = page.number;
    this.hasByteKeys = hasByteKeys;
    this.#copy(page);
  }

  /** Throws unless every field stays within the page, so that nothing else need test that. */
  static read(page: Page, hasByteKeys: boolean): ModelPage {
    const copy = new ModelPage(page, hasByteKeys);
    let isSound = copy.groupCount > 0 && copy.#end <= page.bytes.length - SLACK_BYTES;
    isSound &&= rowOffset(copy.groupCount) <= copy.#end && copy.cellOf(0) === rowOffset(copy.groupCount);
    for (let row = 0; isSound && row < copy.groupCount; row++) isSound = copy.#isSound(row);
    if (!isSound) throw corruptPage(page.number, 'has a model that is malformed');
    return copy;
  }

  /** Fills a page that has just been created. */
  static write(page: Page, hasByteKeys: boolean, records: readonly Source[], next: number): ModelPage {
    let cell = rowOffset(records.length);
    records.forEach((record, row) => {
      record.write(page.view, rowOffset(row), cell);
      cell += record.byteLength - ROW_BYTES;
    });
    page.view.setUint32(NEXT_OFFSET, next, true);
    page.view.setUint16(GROUP_COUNT_OFFSET, records.length, true);
    page.view.setUint16(END_OFFSET, cell, true);
    return new ModelPage(page, hasByteKeys);
  }

  get next(): number {
    return this.view.getUint32(NEXT_OFFSET, true);
  }

  /** The bytes of all its records. */
  get usedBytes(): number {
    return this.#end - ROWS_OFFSET;
  }

  get memoryBytes(): number {
    return this.#bytes.length;
  }

  entryCountOf(row: number): number {
    return this.view.getUint8(rowOffset(row) + ROW_COUNT_OFFSET);
  }

  formOf(row: number): number {
    return this.view.getUint8(rowOffset(row) + ROW_FORM_OFFSET);
  }

  /** Where the group's cell starts. */
  cellOf(row: number): number {
    return this.view.getUint16(rowOffset(row) + ROW_START_OFFSET, true);
  }

  recordBytesOf(row: number): number {
    return ROW_BYTES + this.#endOf(row) - this.cellOf(row);
  }

  markBytesOf(row: number): number {
    return this.#endOf(row) - this.marksAfter(this.leavesIn(this.cellOf(row)), this.entryCountOf(row));
  }

  prefixLengthIn(cell: number): number {
    return this.hasByteKeys ? this.view.getUint16(cell + CELL_PREFIX_LENGTH_OFFSET, true) : 0;
  }

  /** Only for keys of any length. */
  fenceLengthIn(cell: number): number {
    return this.view.getUint16(cell + CELL_FENCE_LENGTH_OFFSET, true);
  }

  /** Where the line of a cell's leaves starts. */
  leavesIn(cell: number): number {
    return cell + (this.hasByteKeys ? CELL_FENCE_OFFSET + this.fenceLengthIn(cell) : CELL_HEADER_BYTES);
  }

  /** Where the marks start that follow the line of `count` leaves at `leaves`. */
  marksAfter(leaves: number, count: number): number {
    return leaves + lineBytes(count, widthOf(this.view, leaves));
  }

  fenceOf(row: number): PlainKey {
    if (!this.hasByteKeys) return loadBigInt(this.words, rowOffset(row) / 4);
    const cell = this.cellOf(row);
    return decodeLatin1(this.#bytes, cell + CELL_FENCE_OFFSET, this.leavesIn(cell));
  }

  groupOf(row: number): Group {
    const { view } = this;
    const [cell, count, form] = [this.cellOf(row), this.entryCountOf(row), this.formOf(row)];
    const fence = this.fenceOf(row);
    const prefixLength = this.prefixLengthIn(cell);
    const leaves = readLine(view, this.leavesIn(cell), count, view.getUint32(cell, true));
    const at = this.marksAfter(this.leavesIn(cell), count);
    let group: Group;
    if (form === LISTED) {
      const texts = readList(view, at, count - 1, decodeLatin1(this.#bytes, at, this.#endOf(row)));
      texts.push(textOf(fence).slice(prefixLength));
      group = new Group(fence, prefixLength, LISTED, texts, leaves);
    } else {
      const steps = form >= IN_BUCKETS ? readBuckets(view, at, count) : readLine(view, at, count, 0);
      group = new Group(fence, prefixLength, form % IN_BUCKETS, steps, leaves);
    }
    group.insertsLeft = view.getUint8(cell + CELL_INSERTS_OFFSET);
    return group;
  }

  /** Its groups, for writing to another page without decoding them. */
  sources(): Source[] {
    const bytes = this.#bytes;
    return Array.from({ length: this.groupCount }, (_, row) => ({
      byteLength: this.recordBytesOf(row),
      write: (view, rowAt, cellAt) => {
        for (let at = 0; at < ROW_BYTES; at++) view.setUint8(rowAt + at, bytes[rowOffset(row) + at]);
        view.setUint16(rowAt + ROW_START_OFFSET, cellAt, true);
        for (let at = this.cellOf(row), end = this.#endOf(row); at < end; at++)
          view.setUint8(cellAt++, bytes[at]);
      },
    }));
  }

  /** Replaces one group in this copy and in its `page`, which comes from `Pages.patch` and must have room. */
  patch(page: Page, row: number, record: GroupRecord): void {
    const [cell, cellEnd, end] = [this.cellOf(row), this.#endOf(row), this.#end];
    const growth = record.byteLength - this.recordBytesOf(row);
    if (growth !== 0) {
      if (cellEnd < end) {
        page.move(cellEnd + growth, cellEnd, end - cellEnd);
        page.addToEach(rowOffset(row + 1) + ROW_START_OFFSET, this.groupCount - row - 1, ROW_BYTES, growth);
      }
      if (growth < 0) page.zero(end + growth, -growth);
      page.view.setUint16(END_OFFSET, end + growth, true);
      page.declareSet(END_OFFSET, 2);
    }
    record.write(page.view, rowOffset(row), cell);
    page.declareSet(rowOffset(row), ROW_BYTES);
    page.declareSet(cell, record.byteLength - ROW_BYTES);
    this.#copy(page);
  }

  get #end(): number {
    return this.view.getUint16(END_OFFSET, true);
  }

  #endOf(row: number): number {
    return row + 1 < this.groupCount ? this.cellOf(row + 1) : this.#end;
  }

  #copy({ view, bytes }: Page): void {
    const end = Math.max(view.getUint16(END_OFFSET, true), ROWS_OFFSET);
    const length = COPY_UNIT_BYTES * Math.ceil((end + SLACK_BYTES) / COPY_UNIT_BYTES);
    if (length > this.#bytes.length || length < this.#bytes.length - 2 * COPY_UNIT_BYTES) {
      this.#bytes = new Uint8Array(length);
      this.view = new DataView(this.#bytes.buffer);
      this.words = new Uint32Array(this.#bytes.buffer);
    }
    this.#bytes.set(bytes.subarray(0, end));
    this.groupCount = view.getUint16(GROUP_COUNT_OFFSET, true);
  }

  #isSound(row: number): boolean {
    const { view } = this;
    const [cell, end, count, form] = [
      this.cellOf(row),
      this.#endOf(row),
      this.entryCountOf(row),
      this.formOf(row),
    ];
    if (count === 0 || cell + CELL_HEADER_BYTES > end || end > this.#end) return false;
    if (this.hasByteKeys && this.prefixLengthIn(cell) > this.fenceLengthIn(cell)) return false;
    if (!isLine(view, this.leavesIn(cell), count, end)) return false;
    const marks = this.marksAfter(this.leavesIn(cell), count);
    if (form === LISTED) return isList(view, marks, count - 1, end);
    return form < IN_BUCKETS
      ? isLine(view, marks, count, end, NARROW_WIDTH)
      : form < 2 * IN_BUCKETS && areBuckets(view, marks, count, end);
  }
}

export function rowOffset(row: number): number {
  return ROWS_OFFSET + row * ROW_BYTES;
}
