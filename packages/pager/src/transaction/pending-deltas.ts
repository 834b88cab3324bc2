import {
  applyChanges,
  DELTA_HEADER_BYTES,
  DELTA_LENGTH_OFFSET,
  deltaBufferOf,
  encodeChange,
  MAX_COMMIT_DELTA_BYTES,
  NO_DELTAS,
  sizeOfChange,
} from '../format/delta.ts';
import type { ChangeRecorder, Frame } from '../format/page.ts';
import { corruptPage } from '../support/errors.ts';

/** For each delta, `#links` has its start, the same page's delta before it, and that page's bytes of deltas so far. */
const START = 0;
const PREVIOUS = 1;
const EARLIER_BYTES = 2;
const LINK_SIZE = 3;
const NONE = -1;

/** Larger buffers are given up when their transaction ends. */
const MAX_KEPT_BYTES = 1024 * 1024;

/** What pending deltas need of their workspace. */
export interface DeltaOwner {
  /** The size of the deltas that the log holds for a page, since its last image. */
  committedDeltaBytes(number: number): number;
  /** Called when deltas can no longer describe a page. It must be logged whole. */
  logWhole(frame: Frame): void;
}

/**
 * The open transaction's deltas, in the order of their making and in the bytes that the log takes. A patched page can
 * leave the pool without a write, as these rebuild it from the committed one.
 *
 * A page is logged whole once its deltas since its last image, committed and pending, would outgrow it. That bounds
 * the work of rebuilding it.
 */
export class PendingDeltas implements ChangeRecorder {
  readonly #pageSize: number;
  readonly #owner: DeltaOwner;
  #buffer = deltaBufferOf(NO_DELTAS);
  #length = 0;
  #links = new Int32Array(0);
  #linksLength = 0;
  /** Where in `#links` each patched page's last delta is. */
  readonly #lastLinks = new Map<number, number>();
  /** The patched pages that have since been freed, or are to be logged whole. */
  readonly #superseded = new Set<number>();
  /** The last delta takes further changes to its page, up to a limit on `#length`. */
  #openPage = NONE;
  #openStart = 0;
  #openLimit = 0;

  constructor(pageSize: number, owner: DeltaOwner) {
    this.#pageSize = pageSize;
    this.#owner = owner;
  }

  get isEmpty(): boolean {
    return this.#linksLength === 0;
  }

  pageNumbers(): Iterable<number> {
    return this.#lastLinks.keys();
  }

  has(number: number): boolean {
    return this.#linksLength > 0 && this.#lastLinks.has(number);
  }

  /** Whether the page is to be logged as deltas. */
  describes(number: number): boolean {
    return this.has(number) && !this.#superseded.has(number);
  }

  /** Starts a delta for a page, unless the last one is that page's. Returns false if there is no room for it. */
  open(number: number): boolean {
    if (number === this.#openPage) return true;
    const previous = this.#lastLinks.get(number) ?? NONE;
    const earlierBytes =
      previous === NONE
        ? this.#owner.committedDeltaBytes(number)
        : this.#links[previous + EARLIER_BYTES] + this.#endOf(previous) - this.#links[previous + START];
    const start = this.#length;
    const limit = start + this.#pageSize - earlierBytes;
    if (start + DELTA_HEADER_BYTES > limit || limit > MAX_COMMIT_DELTA_BYTES) return false;
    if (limit > this.#buffer.bytes.length || this.#linksLength === this.#links.length) this.#grow(limit);

    const link = this.#linksLength;
    this.#links[link + START] = start;
    this.#links[link + PREVIOUS] = previous;
    this.#links[link + EARLIER_BYTES] = earlierBytes;
    this.#linksLength += LINK_SIZE;
    this.#lastLinks.set(number, link);

    this.#buffer.view.setUint32(start, number, true);
    this.#openPage = number;
    this.#openStart = start;
    this.#openLimit = limit;
    this.#extendTo(start + DELTA_HEADER_BYTES);
    return true;
  }

  record(frame: Frame, type: number, offset: number, length: number, operand: number, amount: number): void {
    if (length <= 0) return;
    const size = sizeOfChange(type, length);
    if (!this.open(frame.number) || this.#length + size > this.#openLimit) return this.#owner.logWhole(frame);
    encodeChange(this.#buffer, this.#length, frame.bytes, type, offset, length, operand, amount);
    this.#extendTo(this.#length + size);
  }

  /** Leaves a page's deltas out of the commit. They can still be applied, for a rollback to a savepoint. */
  supersede(number: number): void {
    if (this.has(number)) this.#superseded.add(number);
  }

  /** Returns a mark for `apply` that divides the changes so far from all later ones. */
  mark(): number {
    this.#openPage = NONE;
    return this.#linksLength;
  }

  /** Applies the deltas of page `number` from before `mark` to its committed contents. */
  apply(number: number, page: Frame, mark = this.#linksLength): void {
    const links = this.#links;
    const chain = [];
    for (let link = this.#lastLinks.get(number) ?? NONE; link !== NONE; link = links[link + PREVIOUS]) {
      if (link < mark) chain.push(link);
    }
    for (let index = chain.length - 1; index >= 0; index--) {
      const start = links[chain[index] + START] + DELTA_HEADER_BYTES;
      if (!applyChanges(page, this.#buffer, start, this.#endOf(chain[index]))) {
        throw corruptPage(number, 'has a change that lies outside it');
      }
    }
  }

  /** The deltas for the log. Nothing can be applied or recorded after this, until `clear`. */
  finish(): Uint8Array {
    const { bytes, view } = this.#buffer;
    if (this.#superseded.size === 0) return bytes.subarray(0, this.#length);
    // Closes the gaps, moving each run of deltas between two superseded ones as a whole.
    let length = 0;
    let runStart = 0;
    for (let link = 0; link <= this.#linksLength; link += LINK_SIZE) {
      const isEnd = link === this.#linksLength;
      const start = isEnd ? this.#length : this.#links[link + START];
      if (!isEnd && !this.#superseded.has(view.getInt32(start, true))) continue;
      if (start > runStart) bytes.copyWithin(length, runStart, start);
      length += start - runStart;
      runStart = this.#endOf(link);
    }
    return bytes.subarray(0, length);
  }

  clear(): void {
    if (this.isEmpty) return;
    this.#length = 0;
    this.#linksLength = 0;
    this.#openPage = NONE;
    this.#lastLinks.clear();
    if (this.#superseded.size > 0) this.#superseded.clear();
    if (this.#buffer.bytes.length <= MAX_KEPT_BYTES) return;
    this.#buffer = deltaBufferOf(NO_DELTAS);
    this.#links = new Int32Array(0);
  }

  #endOf(link: number): number {
    return link + LINK_SIZE < this.#linksLength ? this.#links[link + LINK_SIZE + START] : this.#length;
  }

  #extendTo(length: number): void {
    const start = this.#openStart;
    this.#buffer.view.setUint16(start + DELTA_LENGTH_OFFSET, length - start - DELTA_HEADER_BYTES, true);
    this.#length = length;
  }

  #grow(limit: number): void {
    if (limit > this.#buffer.bytes.length) {
      const bytes = new Uint8Array(Math.min(2 * limit, MAX_COMMIT_DELTA_BYTES));
      bytes.set(this.#buffer.bytes.subarray(0, this.#length));
      this.#buffer = deltaBufferOf(bytes);
    }
    if (this.#linksLength === this.#links.length) {
      const links = new Int32Array(Math.max(2 * this.#links.length, 16 * LINK_SIZE));
      links.set(this.#links);
      this.#links = links;
    }
  }
}
