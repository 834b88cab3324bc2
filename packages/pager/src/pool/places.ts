import type { Frame } from '../format/page.ts';

export const NO_PLACE = -1;

/** A place is a slab's index in its upper half, and a frame's index within that slab in its lower. */
const PLACE_BITS = 16;
const FRAME_MASK = 2 ** PLACE_BITS - 1;

/**
 * Guesses where a page lies in the pool's memory, for prefetching. Its table is dense, and so mostly in the processor's
 * cache, where a `Frame` is not. So the wait for a page's bytes can overlap the wait for its frame.
 */
export class Places {
  /** For each bucket of the pool: the page that it got last, or `NO_PLACE` once that has left, and then its place. */
  #table = new Int32Array(2).fill(NO_PLACE);
  readonly #slabs: Uint32Array[] = [];
  readonly #pageWords: number;

  constructor(pageSize: number) {
    this.#pageWords = pageSize / 4;
  }

  /** `NO_PLACE` if the page is not in the pool, or shares its bucket with a newer one. */
  find(number: number): number {
    const table = this.#table;
    const at = (number << 1) & (table.length - 1);
    return table[at] === number ? table[at + 1] : NO_PLACE;
  }

  /** The `Page.words` of a place. */
  wordsOf(place: number): Uint32Array {
    return this.#slabs[place >>> PLACE_BITS];
  }

  /** The `Page.base` of a place. */
  baseOf(place: number): number {
    return Math.imul(place & FRAME_MASK, this.#pageWords);
  }

  /** Gives a new frame its place. The frames of a slab come together. */
  enrol(frame: Frame): Frame {
    if (this.#slabs.at(-1) !== frame.words) this.#slabs.push(frame.words);
    frame.place = ((this.#slabs.length - 1) << PLACE_BITS) | (frame.base / this.#pageWords);
    return frame;
  }

  add({ number, place }: Frame): void {
    const at = (number << 1) & (this.#table.length - 1);
    this.#table[at] = number;
    this.#table[at + 1] = place;
  }

  remove({ number }: Frame): void {
    const at = (number << 1) & (this.#table.length - 1);
    if (this.#table[at] === number) this.#table[at] = NO_PLACE;
  }

  /** Forgets all pages. `bucketCount` is a power of two. */
  reset(bucketCount: number): void {
    this.#table = new Int32Array(2 * bucketCount).fill(NO_PLACE);
  }

  close(): void {
    this.reset(1);
    this.#slabs.length = 0;
  }
}
