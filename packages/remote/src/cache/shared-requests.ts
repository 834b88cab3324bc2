import { afterCurrentWork } from '@aulid/platform';
import type { Chunk, Edition } from '../http/edition.ts';
import type { ByteRange } from '../http/reply.ts';

/** Fetching this much that nobody needs costs about as much as a further request. */
const MAX_GAP_BYTES = 32 * 1024;
/** Beyond this, requests side by side are quicker than one. */
const MAX_MERGED_BYTES = 512 * 1024;

interface Wish extends ByteRange {
  readonly grant: (chunk: Promise<Chunk>) => void;
}

/**
 * Lets concurrent operations share requests. One that needs what is already on its way waits for that. Ranges that
 * are asked for in the same tick and lie close together, as the pages of a router do, become one request.
 */
export class SharedRequests {
  readonly #edition: Edition;
  readonly #underWay = new Map<ByteRange, Promise<Chunk>>();
  readonly #wishes: Wish[] = [];

  constructor(edition: Edition) {
    this.#edition = edition;
  }

  /** Gives a chunk that holds the byte at `offset`, and all of `range` if it takes a new request. */
  fetch(offset: number, range: ByteRange): Promise<Chunk> {
    for (const [{ start, end }, chunk] of this.#underWay) if (start <= offset && offset < end) return chunk;
    if (this.#wishes.length === 0) afterCurrentWork(() => this.#send());
    return new Promise((grant) => this.#wishes.push({ ...range, grant }));
  }

  #send(): void {
    const wishes = this.#wishes.splice(0).sort((left, right) => left.start - right.start);
    while (wishes.length > 0) {
      const range = { start: wishes[0].start, end: wishes[0].end };
      let count = 1;
      for (; count < wishes.length && isWorthMerging(range, wishes[count]); count++) {
        range.end = Math.max(range.end, wishes[count].end);
      }
      const chunk = this.#edition.fetch(range).finally(() => this.#underWay.delete(range));
      this.#underWay.set(range, chunk);
      for (const { grant } of wishes.splice(0, count)) grant(chunk);
    }
  }
}

/** `next` does not start before `range`. */
function isWorthMerging(range: ByteRange, next: ByteRange): boolean {
  if (next.start < range.end) return true;
  return next.start - range.end <= MAX_GAP_BYTES && next.end - range.start <= MAX_MERGED_BYTES;
}
