import { allocateSlab, Frame, type Slab } from '../format/page.ts';
import { keepRead, prefetchWords } from '../support/prefetch.ts';

const FIRST_SLAB_FRAMES = 8;
const MAX_SLAB_BYTES = 32 * 1024 * 1024;

/** A place is a slab's index in its upper half, and a frame's index within that slab in its lower. */
const PLACE_BITS = 16;
const FRAME_MASK = 2 ** PLACE_BITS - 1;
/** The first word of a page that is the structure's. */
const BODY_WORD = 4;
const LINE_WORDS = 16;
const MAX_PREFETCHED_BYTES = 4096;

export const NO_PLACE = -1;

/** The memory of a pool. It grows as frames are needed, and is given back only by `close`. */
export class Slabs {
  readonly #pageSize: number;
  readonly #capacity: number;
  readonly #words: Uint32Array[] = [];
  #last: Slab = allocateSlab(0);
  #framesInLast = 0;
  #frameCount = 0;

  constructor(pageSize: number, capacity: number) {
    this.#pageSize = pageSize;
    this.#capacity = capacity;
  }

  /** Each slab doubles the frames, up to the capacity. Past that, a few serve one operation's excess. */
  carve(): Frame {
    if (this.#framesInLast * this.#pageSize === this.#last.words.byteLength) {
      const wanted = Math.min(this.#frameCount, this.#capacity - this.#frameCount);
      this.#last = allocateSlab(
        Math.min(Math.max(wanted, FIRST_SLAB_FRAMES) * this.#pageSize, MAX_SLAB_BYTES),
      );
      this.#words.push(this.#last.words);
      this.#framesInLast = 0;
    }
    const index = this.#framesInLast++;
    const frame = new Frame(this.#pageSize, this.#last, index * this.#pageSize);
    frame.place = ((this.#words.length - 1) << PLACE_BITS) | index;
    this.#frameCount++;
    return frame;
  }

  close(): void {
    this.#words.length = 0;
    this.#last = allocateSlab(0);
    this.#framesInLast = 0;
  }

  /** Prefetches each eighth of the first `bytes` of the frame at `place`, without touching the `Frame`. */
  prefetch(place: number, bytes: number): void {
    const words = this.#words[place >>> PLACE_BITS];
    if (words !== undefined) prefetchWords(words, this.#baseOf(place) + BODY_WORD, bytes >> 5);
  }

  /** `Pages.prefetchAround`, for the frame at `place`. */
  prefetchAround(place: number, spots: number): void {
    const words = this.#words[place >>> PLACE_BITS];
    if (words !== undefined) keepRead(readAround(words, this.#baseOf(place), spots));
  }

  /** The same for several frames. Their waits overlap, since so few instructions lie between them. */
  prefetchEach(places: Int32Array, spots: Int32Array, count: number): void {
    const slabs = this.#words;
    let bits = 0;
    for (let index = 0; index < count; index++) {
      const place = places[index];
      const words = place === NO_PLACE ? undefined : slabs[place >>> PLACE_BITS];
      if (words !== undefined) bits |= readAround(words, this.#baseOf(place), spots[index]);
    }
    keepRead(bits);
  }

  /** Prefetches all of the frames at `places`, or the start of each if they are large. */
  prefetchWhole(places: Int32Array, count: number): void {
    const length = Math.min(this.#pageSize, MAX_PREFETCHED_BYTES) >> 2;
    for (let index = 0; index < count; index++) {
      const place = places[index];
      const words = place === NO_PLACE ? undefined : this.#words[place >>> PLACE_BITS];
      if (words === undefined || (index > 0 && place === places[index - 1])) continue;
      for (let at = this.#baseOf(place), end = at + length; at < end; at += 8 * LINE_WORDS)
        prefetchWords(words, at, LINE_WORDS);
    }
  }

  #baseOf(place: number): number {
    return Math.imul(place & FRAME_MASK, this.#pageSize >> 2);
  }
}

/** Reads a word of each cache line that `spots` names, and of the header's. `| 0` spares checks for overflow. */
function readAround(words: Uint32Array, base: number, spots: number): number {
  const at = (base + ((spots & 0xffff) >> 2)) | 0;
  const second = (base + (spots >>> 18)) | 0;
  return (
    words[base] |
    words[second] |
    words[(second + LINE_WORDS) | 0] |
    words[at] |
    words[(at + LINE_WORDS) | 0] |
    words[(at + 2 * LINE_WORDS) | 0] |
    words[(at + 3 * LINE_WORDS) | 0] |
    words[(at + 4 * LINE_WORDS) | 0] |
    words[(at + 5 * LINE_WORDS) | 0] |
    words[(at + 6 * LINE_WORDS) | 0]
  );
}
