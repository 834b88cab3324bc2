import type { Chunk } from '../http/edition.ts';
import type { ByteRange } from '../http/reply.ts';

/** How far to read beyond what is missing. A lookup reads nothing that it does not need. */
export type ReadAhead = 'none' | 'forward' | 'backward';

const MIN_READ_AHEAD_BYTES = 32 * 1024;
const MAX_READ_AHEAD_BYTES = 4 * 1024 * 1024;
const GROWTH = 4;
/** What an operation keeps between its steps. */
const KEPT_BYTES = 4 * MAX_READ_AHEAD_BYTES;
/** A scan that has had to jump this often has scattered leaves. The way down the router takes fewer. */
const SCATTERED_JUMPS = 5;

/**
 * The bytes that one operation has fetched. They lie outside the pool, and none is dropped before a step of the
 * operation has succeeded. So each attempt at a step gets further than the last, however small or busy the pool is.
 *
 * Each request of a scan is a few times as large as what the scan has used since the one before. Requests grow
 * where leaves lie in order, as in a compacted file, and stay small where they are scattered. If a scattered file is
 * small enough to be kept whole, they fill the gaps between the chunks instead.
 */
export class Chunks {
  readonly #readAhead: ReadAhead;
  /** The one that was used last comes last. */
  readonly #chunks: Chunk[] = [];
  #heldBytes = 0;
  /** The offsets of the pages that were read since the last request. */
  readonly #used = new Set<number>();
  #aheadBytes = 0;
  #jumps = 0;

  constructor(readAhead: ReadAhead) {
    this.#readAhead = readAhead;
  }

  add(chunk: Chunk): void {
    this.#chunks.push(chunk);
    this.#heldBytes += chunk.bytes.length;
  }

  /** The chunk that holds the byte at `offset`, which is about to be read. */
  use(offset: number): Chunk | undefined {
    const chunks = this.#chunks;
    const position = chunks.findLastIndex(({ start, end }) => start <= offset && offset < end);
    if (position < 0) return undefined;
    if (position < chunks.length - 1) chunks.push(...chunks.splice(position, 1));
    this.#used.add(offset);
    return chunks[chunks.length - 1];
  }

  /** Call after a step has succeeded. */
  trim(): void {
    while (this.#heldBytes > KEPT_BYTES) this.#heldBytes -= (this.#chunks.shift() as Chunk).bytes.length;
  }

  /** What to request for a missing `page`: all that is `needed` with it and the read-ahead, within `limits`. */
  rangeFor(page: ByteRange, needed: ByteRange, limits: ByteRange): ByteRange {
    const ahead = this.#nextAheadBytes(page.end - page.start);
    let start = Math.min(needed.start, this.#readAhead === 'backward' ? page.end - ahead : Infinity);
    let end = Math.max(needed.end, this.#readAhead === 'forward' ? page.start + ahead : 0);
    if (!this.#chunks.some((chunk) => chunk.end === start || chunk.start === end)) this.#jumps++;
    if (this.#readAhead !== 'none' && this.#jumps > SCATTERED_JUMPS && limits.end <= KEPT_BYTES)
      ({ start, end } = limits);
    for (const chunk of this.#chunks) {
      if (chunk.end <= page.start) start = Math.max(start, chunk.end);
      else end = Math.min(end, chunk.start);
    }
    return { start: Math.max(start, limits.start), end: Math.min(end, limits.end) };
  }

  /** It shrinks slowly, since one step back, as to a large value, does not mean that the leaves are scattered. */
  #nextAheadBytes(pageSize: number): number {
    const wanted = Math.max(GROWTH * this.#used.size * pageSize, this.#aheadBytes / 2, MIN_READ_AHEAD_BYTES);
    this.#used.clear();
    return (this.#aheadBytes = pageSize * Math.ceil(Math.min(wanted, MAX_READ_AHEAD_BYTES) / pageSize));
  }
}
