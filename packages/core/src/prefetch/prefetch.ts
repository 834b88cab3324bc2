// A page in the pool is seldom in the processor's cache, and several waits for memory that overlap cost about as much as
// one. JavaScript has no instruction to prefetch, so the files of this folder read a word of each cache line instead.
// Nothing here changes a result or does I/O. docs/benchmarks.md has what each trick gains.

import type { Pages } from '@aulid/pager';

/** The words in a line of the processor's cache. */
export const LINE_WORDS = 16;
const MAX_PAGE_WORDS = 1024;

const sink = new Int32Array(1);

/** Takes what a prefetch has read, or the compiler would drop the reads. */
export function keepRead(bits: number): void {
  sink[0] = bits;
}

/** For pages that are about to take inserts, which can move any of their bytes. Of a large page it fetches the start. */
export function prefetchPages(pages: Pages, numbers: Int32Array, count: number): void {
  const pageWords = Math.min(pages.pageSize / 4, MAX_PAGE_WORDS);
  let bits = 0;
  for (let index = 0; index < count; index++) bits |= pages.peek(numbers[index])?.base ?? 0;
  for (let index = 0; index < count; index++) {
    const page = index > 0 && numbers[index] === numbers[index - 1] ? undefined : pages.peek(numbers[index]);
    if (page === undefined) continue;
    const { words, base } = page;
    // The waits overlap fully only if few instructions lie between the reads.
    for (let at = base; at < base + pageWords; at += 4 * LINE_WORDS)
      bits |= words[at] | words[at + LINE_WORDS] | words[at + 2 * LINE_WORDS] | words[at + 3 * LINE_WORDS];
  }
  keepRead(bits);
}
