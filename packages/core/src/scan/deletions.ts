import type { KeyRange } from '../keys/key-range.ts';
import type { Key, KeySpace, PlainKey } from '../keys/key.ts';
import { Value } from '../leaf/value.ts';
import { PairBuffer } from '../write/pair-buffer.ts';

/** In place of an ordinal: every pair of the key was deleted. */
export const ALL_PAIRS = -1;

/** A row's integer is an ordinal, unless its high word is one of these. A range takes two rows. */
const [RANGE_START, RANGE_END, EXCLUDED_END, NO_END] = [1, 2, 3, 4].map((back) => 2 ** 32 - back);

/**
 * The deletes that one transaction has made in an index with duplicates. They are needed only if a scan is inside a run
 * when they are rolled back, so each takes just its key and twelve bytes, outside the heap.
 */
export class Deletions {
  readonly #rows = new PairBuffer();
  readonly #value = new Value();

  /** Divides the deletes so far from later ones. */
  get mark(): number {
    return this.#rows.byteLength;
  }

  /** The pair had `ordinal` others of its key before it. */
  addPair(key: Key, ordinal: number): void {
    this.#add(key, Math.floor(ordinal / 2 ** 32), ordinal >>> 0);
  }

  addRange({ low, high, excludesHigh }: KeyRange): void {
    this.#add(low, RANGE_START, 0);
    this.#add(high, high.isGreatest && !excludesHigh ? NO_END : excludesHigh ? EXCLUDED_END : RANGE_END, 0);
  }

  /** The ordinals of the pairs of `key` that were deleted between two marks, oldest first. */
  ordinalsOf(key: PlainKey, keys: KeySpace, from: number, to: number): number[] {
    const ordinals: number[] = [];
    const [rows, rowKey, value] = [this.#rows, keys.createKey(), new Value()];
    let isAboveStart = false;
    for (let at = from; at < to; at = rows.next(at)) {
      const plain = rows.readKey(at, rowKey).toPlain();
      const { hi, lo } = rows.readValue(at, value).integer;
      if (hi === RANGE_START) {
        isAboveStart = key >= plain;
      } else if (hi < NO_END) {
        if (key === plain) ordinals.push(hi * 2 ** 32 + lo);
      } else if (isAboveStart && (hi === NO_END || key < plain || (hi === RANGE_END && key === plain))) {
        ordinals.push(ALL_PAIRS);
      }
    }
    return ordinals;
  }

  forgetFrom(mark: number): void {
    this.#rows.cutTo(mark);
  }

  #add(key: Key, hi: number, lo: number): void {
    this.#value.integer.hi = hi;
    this.#value.integer.lo = lo;
    this.#rows.add(key, this.#value);
  }
}
