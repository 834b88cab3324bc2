import { allocateSlab, Frame, type Slab } from '../format/page.ts';
import { AulidError } from '../support/errors.ts';

const FIRST_SLAB_FRAMES = 8;
const MAX_SLAB_BYTES = 32 * 1024 * 1024;

/** The memory of a pool. It grows as frames are needed, and is given back only by `close`. */
export class Slabs {
  readonly #pageSize: number;
  readonly #capacity: number;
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
      this.#last = this.#allocate(Math.max(wanted, FIRST_SLAB_FRAMES) * this.#pageSize);
      this.#framesInLast = 0;
    }
    this.#frameCount++;
    return new Frame(this.#pageSize, this.#last, this.#framesInLast++ * this.#pageSize);
  }

  close(): void {
    this.#last = allocateSlab(0);
    this.#framesInLast = 0;
  }

  #allocate(byteLength: number): Slab {
    try {
      return allocateSlab(Math.min(byteLength, MAX_SLAB_BYTES));
    } catch (cause) {
      const problem = `There is no memory for the pool to grow beyond ${this.#frameCount} pages.`;
      throw new AulidError('LIMIT_EXCEEDED', `${problem} Open the file with fewer poolPages.`, { cause });
    }
  }
}
