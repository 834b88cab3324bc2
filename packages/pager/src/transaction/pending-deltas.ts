import { CHAIN_CELLS, DeltaChains } from '../format/delta-chains.ts';
import {
  DELTA_HEADER_BYTES,
  DELTA_LENGTH_OFFSET,
  encodeChange,
  extraWeightOfChange,
  MAX_COMMIT_DELTA_BYTES,
  NO_DELTAS,
  sizeOfChange,
} from '../format/delta.ts';
import type { ChangeRecorder, Frame } from '../format/page.ts';
import { corruptPage } from '../support/errors.ts';
import { NO_ROW, PageTable } from '../support/page-table.ts';

/** A patched page's row: the weight of all its deltas, 1 once it is freed or to be logged whole, and its chain. */
const WEIGHT = 1;
const IS_SUPERSEDED = 2;
const CHAIN = 3;

/** The bytes of a commit's deltas are kept for the next commit, up to this. */
const MAX_KEPT_BYTES = 1024 * 1024;
/** Most transactions change a page once, and no room is left for a second delta. */
const FIRST_SEGMENT_BYTES = 0;
const NO_PAGE = -1;

/** What pending deltas need of their workspace. */
export interface DeltaOwner {
  /** The weight of the deltas that the log holds for a page, since its last image. */
  committedDeltaWeight(number: number): number;
  /** Called when deltas can no longer describe a page. It must be logged whole. */
  logWhole(frame: Frame): void;
}

/**
 * The open transaction's deltas. A patched page can leave the pool without a write, as these rebuild it from the
 * committed one.
 *
 * A page is logged whole once its deltas since its last image, committed and pending, would outweigh it. That bounds
 * the work of rebuilding it.
 */
export class PendingDeltas implements ChangeRecorder {
  readonly #pageSize: number;
  readonly #extraWeight: number;
  readonly #owner: DeltaOwner;
  readonly #pages = new PageTable(CHAIN - 1 + CHAIN_CELLS);
  readonly #chains = new DeltaChains(FIRST_SEGMENT_BYTES);
  /** The size of all the chains. */
  #bytes = 0;
  /** The tag of new deltas: how many savepoints the transaction has begun. */
  #mark = 0;

  /** The delta that is being recorded: its page, that page's row, its changes so far, and the page's weight with them. */
  #openPage = NO_PAGE;
  #openRow = NO_ROW;
  #changes = new DataView(NO_DELTAS.buffer);
  #length = 0;
  #weight = 0;

  #encoded = new DataView(NO_DELTAS.buffer);

  constructor(pageSize: number, owner: DeltaOwner) {
    this.#pageSize = pageSize;
    this.#extraWeight = extraWeightOfChange(pageSize);
    this.#owner = owner;
  }

  get isEmpty(): boolean {
    return this.#pages.size === 0;
  }

  pageNumbers(): Iterable<number> {
    return this.#pages.numbers();
  }

  has(number: number): boolean {
    return this.#pages.find(number) !== NO_ROW;
  }

  /** Whether the page is to be logged as deltas. */
  describes(number: number): boolean {
    const row = this.#pages.find(number);
    return row !== NO_ROW && this.#pages.cells[row + IS_SUPERSEDED] === 0;
  }

  /** Starts a delta for a page, unless the open one is that page's. Returns false if there is no room for it. */
  open(number: number): boolean {
    if (number === this.#openPage) return true;
    this.#close();
    if (this.#bytes + this.#pageSize > MAX_COMMIT_DELTA_BYTES) return false;
    if (this.#changes.byteLength === 0) this.#changes = new DataView(new ArrayBuffer(this.#pageSize));
    const pageCount = this.#pages.size;
    const row = this.#pages.findOrAdd(number);
    const { cells } = this.#pages;
    if (this.#pages.size > pageCount) cells[row + WEIGHT] = this.#owner.committedDeltaWeight(number);
    this.#openPage = number;
    this.#openRow = row;
    this.#weight = cells[row + WEIGHT] + DELTA_HEADER_BYTES;
    return true;
  }

  record(frame: Frame, type: number, offset: number, length: number, operand: number, amount: number): void {
    if (length <= 0) return;
    const size = sizeOfChange(type, length);
    const weight = size + this.#extraWeight;
    if (!this.open(frame.number) || this.#weight + weight > this.#pageSize)
      return this.#owner.logWhole(frame);
    encodeChange(this.#changes, this.#length, frame, type, offset, length, operand, amount);
    this.#length += size;
    this.#weight += weight;
  }

  /** Leaves a page's deltas out of the commit. They can still be applied, for a rollback to a savepoint. */
  supersede(number: number): void {
    const row = this.#pages.find(number);
    if (row !== NO_ROW) this.#pages.cells[row + IS_SUPERSEDED] = 1;
  }

  /** Returns a mark for `apply` that divides the changes so far from all later ones. */
  mark(): number {
    this.#close();
    return this.#mark++;
  }

  /** Applies the deltas of page `number`, up to `mark`, to its committed contents. */
  apply(number: number, page: Frame, mark = this.#mark): void {
    this.#close();
    const row = this.#pages.find(number);
    if (row === NO_ROW || this.#chains.apply(this.#pages.cells, row + CHAIN, page, -1, mark)) return;
    throw corruptPage(number, 'has a change that lies outside it');
  }

  /** One delta for each page, as the log takes them. The bytes are valid until the next call. */
  encode(): Uint8Array {
    this.#close();
    if (this.#bytes === 0) return NO_DELTAS;
    let view = this.#encoded;
    if (view.byteLength < this.#bytes) view = new DataView(new ArrayBuffer(Math.ceil(1.25 * this.#bytes)));
    if (view.byteLength <= MAX_KEPT_BYTES) this.#encoded = view;

    const { cells, rowCells } = this.#pages;
    let end = 0;
    for (let row = 0; row < cells.length; row += rowCells) {
      if (DeltaChains.bytesOf(cells, row + CHAIN) === 0 || cells[row + IS_SUPERSEDED] !== 0) continue;
      const start = end;
      end = this.#chains.copyChanges(cells, row + CHAIN, view, start + DELTA_HEADER_BYTES);
      view.setUint32(start, cells[row], true);
      view.setUint16(start + DELTA_LENGTH_OFFSET, end - start - DELTA_HEADER_BYTES, true);
    }
    return new Uint8Array(view.buffer, 0, end);
  }

  clear(): void {
    this.#mark = 0;
    if (this.isEmpty) return;
    this.#pages.clear();
    this.#chains.clear();
    this.#bytes = this.#length = 0;
    this.#openPage = NO_PAGE;
  }

  /** Moves the open delta to its page's chain. */
  #close(): void {
    this.#openPage = NO_PAGE;
    if (this.#length === 0) return;
    this.#chains.add(this.#pages.cells, this.#openRow + CHAIN, this.#mark, this.#changes, 0, this.#length);
    this.#pages.cells[this.#openRow + WEIGHT] = this.#weight;
    this.#bytes += DELTA_HEADER_BYTES + this.#length;
    this.#length = 0;
  }
}
