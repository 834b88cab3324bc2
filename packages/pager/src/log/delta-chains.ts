import { applyChanges, copyBytes, deltaBufferOf, type DeltaBuffer } from '../format/delta.ts';
import type { Frame } from '../format/page.ts';

/** Ends a chain. */
export const NO_DELTA = -1;

/** A link is the address of the page's delta before it, a commit, the length of the changes, and the changes. */
const COMMIT_OFFSET = 4;
const LENGTH_OFFSET = 8;
const CHANGES_OFFSET = 10;

/** An address is a chunk's index, and in its low bits an offset within that chunk. */
const OFFSET_BITS = 20;
const MAX_CHUNK_BYTES = 2 ** OFFSET_BITS;
const FIRST_CHUNK_BYTES = 4096;

/**
 * The deltas of one generation of the log, in memory, chained by page from the newest back. They lie in chunks, so
 * that growing never copies them. Commits are counted from the start of the generation.
 */
export class DeltaChains {
  readonly #chunks: DeltaBuffer[] = [];
  #used = 0;
  #chunkBytes = 0;
  /** The addresses of the chain that is being applied. */
  readonly #stack: number[] = [];

  /** Copies `length` bytes of changes, and returns the new head of the chain that started at `previous`. */
  add(previous: number, commit: number, source: Uint8Array, from: number, length: number): number {
    const size = CHANGES_OFFSET + length;
    if (this.#used + size > this.#chunkBytes) {
      this.#chunkBytes = Math.min(Math.max(2 * this.#chunkBytes, size, FIRST_CHUNK_BYTES), MAX_CHUNK_BYTES);
      this.#chunks.push(deltaBufferOf(new Uint8Array(this.#chunkBytes)));
      this.#used = 0;
    }
    const chunk = this.#chunks.length - 1;
    const { bytes, view } = this.#chunks[chunk];
    const at = this.#used;
    view.setInt32(at, previous, true);
    view.setUint32(at + COMMIT_OFFSET, commit, true);
    view.setUint16(at + LENGTH_OFFSET, length, true);
    copyBytes(bytes, at + CHANGES_OFFSET, source, from, length);
    this.#used += size;
    return (chunk << OFFSET_BITS) | at;
  }

  /** Applies, oldest first, a chain's deltas from the commits after `commit`. Returns false if one is malformed. */
  apply(head: number, commit: number, page: Frame): boolean {
    const stack = this.#stack;
    let count = 0;
    for (let address = head; address !== NO_DELTA;) {
      const { view } = this.#chunks[address >>> OFFSET_BITS];
      const at = address & (MAX_CHUNK_BYTES - 1);
      if (view.getUint32(at + COMMIT_OFFSET, true) <= commit) break;
      stack[count++] = address;
      address = view.getInt32(at, true);
    }
    while (count > 0) {
      const address = stack[--count];
      const chunk = this.#chunks[address >>> OFFSET_BITS];
      const at = address & (MAX_CHUNK_BYTES - 1);
      const start = at + CHANGES_OFFSET;
      if (!applyChanges(page, chunk, start, start + chunk.view.getUint16(at + LENGTH_OFFSET, true)))
        return false;
    }
    return true;
  }
}
