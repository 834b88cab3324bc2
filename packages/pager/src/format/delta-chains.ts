import { copyBetweenViews } from '../support/views.ts';
import { applyChanges, DELTA_HEADER_BYTES, DELTA_LENGTH_OFFSET } from './delta.ts';
import type { Frame } from './page.ts';

/**
 * A chain is named by four cells of a row in a `PageTable`: the size of its deltas, and the addresses at which its last
 * segment starts, is filled to and ends. All zero is an empty chain.
 */
export const CHAIN_CELLS = 4;
const BYTES = 0;
const START = 1;
const FILL = 2;
const END = 3;

/** A segment begins with the start and the fill of the one before it, or zeros. */
const SEGMENT_HEADER_BYTES = 8;
const MAX_SEGMENT_BYTES = 1024;

/** An address is a chunk's index, and in its low bits an offset within that chunk. */
const OFFSET_BITS = 20;
const OFFSET_MASK = 2 ** OFFSET_BITS - 1;
const FIRST_CHUNK_BYTES = 4096;
/**
 * Past this many chunks a first segment has no room to spare. The rest is then within four times the size of the
 * deltas, so the largest log needs fewer than the 4,096 chunks that an address can name.
 */
const ROOMY_CHUNKS = 128;

/**
 * Deltas in memory, chained by page. Each is laid out as in the log, with a 32-bit tag in place of its page number.
 *
 * A page's deltas lie together in a few segments, which grow with the chain, so that rebuilding the page costs few
 * cache misses. Segments are cut from chunks, which are never copied. A chain is no larger than its page.
 */
export class DeltaChains {
  readonly #firstSegmentBytes: number;
  readonly #chunks: DataView[] = [];
  /** The chunk that segments are being cut from. */
  #chunk = -1;
  #chunkBytes = 0;
  #chunkFill = 0;

  constructor(firstSegmentBytes: number) {
    this.#firstSegmentBytes = firstSegmentBytes;
  }

  static bytesOf(cells: Int32Array, chain: number): number {
    return cells[chain + BYTES];
  }

  static empty(cells: Int32Array, chain: number): void {
    cells[chain + BYTES] = cells[chain + START] = cells[chain + FILL] = cells[chain + END] = 0;
  }

  /** Appends a delta: a copy of `length` bytes of changes. */
  add(cells: Int32Array, chain: number, tag: number, source: DataView, from: number, length: number): void {
    const size = DELTA_HEADER_BYTES + length;
    if (cells[chain + FILL] + size > cells[chain + END]) this.#addSegment(cells, chain, size);
    const fill = cells[chain + FILL];
    const chunk = this.#chunks[fill >>> OFFSET_BITS];
    const at = fill & OFFSET_MASK;
    chunk.setUint32(at, tag, true);
    chunk.setUint16(at + DELTA_LENGTH_OFFSET, length, true);
    copyBetweenViews(chunk, at + DELTA_HEADER_BYTES, source, from, length);
    cells[chain + BYTES] += size;
    cells[chain + FILL] = fill + size;
  }

  /** Applies, oldest first, the deltas whose tags are above `after` and at most `upTo`. Returns false at a bad one. */
  apply(cells: Int32Array, chain: number, page: Frame, after: number, upTo: number): boolean {
    return this.#apply(cells[chain + START], cells[chain + FILL], page, after, upTo);
  }

  /** Copies all of a chain's changes to `to`, without the deltas' headers. Returns where they end. */
  copyChanges(cells: Int32Array, chain: number, target: DataView, to: number): number {
    return this.#copy(cells[chain + START], cells[chain + FILL], target, to);
  }

  /** Makes every chain invalid. A mebibyte or two of chunks are kept for reuse. */
  clear(): void {
    while (this.#chunks.at(-2)?.byteLength === OFFSET_MASK) this.#chunks.pop();
    this.#chunk = -1;
    this.#chunkBytes = this.#chunkFill = 0;
  }

  #apply(start: number, fill: number, page: Frame, after: number, upTo: number): boolean {
    if (fill === 0) return true;
    const view = this.#chunks[start >>> OFFSET_BITS];
    const at = start & OFFSET_MASK;
    if (!this.#apply(view.getInt32(at, true), view.getInt32(at + 4, true), page, after, upTo)) return false;
    for (let delta = at + SEGMENT_HEADER_BYTES, end = at + fill - start; delta < end;) {
      const tag = view.getUint32(delta, true);
      const changes = delta + DELTA_HEADER_BYTES;
      delta = changes + view.getUint16(delta + DELTA_LENGTH_OFFSET, true);
      if (tag > after && tag <= upTo && !applyChanges(page, view, changes, delta)) return false;
    }
    return true;
  }

  #copy(start: number, fill: number, target: DataView, to: number): number {
    if (fill === 0) return to;
    const view = this.#chunks[start >>> OFFSET_BITS];
    const at = start & OFFSET_MASK;
    to = this.#copy(view.getInt32(at, true), view.getInt32(at + 4, true), target, to);
    for (let delta = at + SEGMENT_HEADER_BYTES, end = at + fill - start; delta < end;) {
      const length = view.getUint16(delta + DELTA_LENGTH_OFFSET, true);
      copyBetweenViews(target, to, view, delta + DELTA_HEADER_BYTES, length);
      to += length;
      delta += DELTA_HEADER_BYTES + length;
    }
    return to;
  }

  #addSegment(cells: Int32Array, chain: number, size: number): void {
    const least = this.#chunk < ROOMY_CHUNKS ? this.#firstSegmentBytes : 0;
    const usual = Math.min(Math.max(2 * cells[chain + BYTES], least), MAX_SEGMENT_BYTES);
    const length = Math.max(usual, SEGMENT_HEADER_BYTES + size);
    while (this.#chunkFill + length > this.#chunkBytes) {
      const bytes = Math.min(Math.max(2 * this.#chunkBytes, length, FIRST_CHUNK_BYTES), OFFSET_MASK);
      this.#chunkBytes = (this.#chunks[++this.#chunk] ??= new DataView(new ArrayBuffer(bytes))).byteLength;
      this.#chunkFill = 0;
    }
    const at = this.#chunkFill;
    this.#chunkFill += length;
    const view = this.#chunks[this.#chunk];
    view.setInt32(at, cells[chain + START], true);
    view.setInt32(at + 4, cells[chain + FILL], true);
    const start = (this.#chunk << OFFSET_BITS) | at;
    cells[chain + START] = start;
    cells[chain + FILL] = start + SEGMENT_HEADER_BYTES;
    cells[chain + END] = start + length;
  }
}
