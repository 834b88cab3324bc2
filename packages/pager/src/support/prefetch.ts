/** The size of a line of the processor's cache. */
const LINE_BYTES = 64;
export const LINE_WORDS = 16;

const sink = new Int32Array(1);

/** Takes what a prefetch has read, or the compiler would drop the reads. */
export function keepRead(bits: number): void {
  sink[0] = bits;
}

/**
 * Reads eight words, `spacing` apart from `at` on, to bring them into the processor's cache. A warm lookup
 * spends a third of its time waiting for memory, and eight misses that overlap cost about as much as one. They
 * overlap fully only if few instructions lie between them, so this is no loop.
 */
export function prefetchWords(words: Uint32Array, at: number, spacing: number): void {
  if (at + 7 * spacing >= words.length) return;
  sink[0] =
    words[at] |
    words[at + spacing] |
    words[at + 2 * spacing] |
    words[at + 3 * spacing] |
    words[at + 4 * spacing] |
    words[at + 5 * spacing] |
    words[at + 6 * spacing] |
    words[at + 7 * spacing];
}

/** Reads a byte of each cache line from `at` up to `end`, which is greater. */
export function prefetchRange(view: DataView, at: number, end: number): void {
  let bits = view.getUint8(end - 1);
  for (; at < end; at += LINE_BYTES) bits |= view.getUint8(at);
  sink[0] = bits;
}
