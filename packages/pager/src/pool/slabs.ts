import { allocateSlab, Frame, type Slab } from '../format/page.ts';
import { prefetchThree, prefetchWords } from '../support/prefetch.ts';

const FIRST_SLAB_FRAMES = 8;
const MAX_SLAB_BYTES = 32 * 1024 * 1024;

/** A place is a slab's index in its upper half, and a frame's index within that slab in its lower. */
const PLACE_BITS = 16;
const FRAME_MASK = 2 ** PLACE_BITS - 1;
/** The first word of a page that is the structure's. */
const BODY_WORD = 4;
const LINE_BYTES = 64;
/** Eight reads this far apart touch about seven cache lines. */
const SPACING_BYTES = 52;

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
    const base = (place & FRAME_MASK) * (this.#pageSize >> 2);
    if (words !== undefined) prefetchWords(words, base + BODY_WORD, bytes >> 5);
  }

  /** `Pages.prefetchAround`, for the frame at `place`. */
  prefetchAround(place: number, offset: number, lesserOffset: number): void {
    const words = this.#words[place >>> PLACE_BITS];
    const base = (place & FRAME_MASK) * (this.#pageSize >> 2);
    if (words === undefined) return;
    const span = 7 * SPACING_BYTES;
    const from = Math.max(Math.min(offset - (span >> 1), this.#pageSize - span - 4), 0);
    const lesserAt = base + (Math.min(lesserOffset, this.#pageSize - LINE_BYTES) >> 2);
    prefetchThree(words, base, lesserAt, lesserOffset === 0 ? base : lesserAt + LINE_BYTES / 4 - 1);
    prefetchWords(words, base + (from >> 2), SPACING_BYTES / 4);
  }
}
