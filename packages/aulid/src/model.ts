import { Uint64, storeBigInt } from '@aulid/core';

/** A stored model: a 64-bit base key, a 32-bit float slope, and the number of pages that it spreads keys over. */
export const MODEL_WORDS = 4;
const SLOPE_WORD = 2;
export const PAGE_COUNT_WORD = 3;

const float = new Float32Array(1);
const floatBits = new Uint32Array(float.buffer);
const scratch = new Uint64();

/**
 * The slot of `key` under the model at word `at`. Builds, writes and lookups all come through here. The base
 * is subtracted before anything is rounded, so close keys stay apart, and no step can lower a greater key's slot.
 */
export function predict(words: Uint32Array, at: number, slotsPerPage: number, key: Uint64): number {
  floatBits[0] = words[at + SLOPE_WORD];
  const slot = Math.floor(float[0] * key.minus(words, at));
  return slot > 0 ? Math.min(slot, words[at + PAGE_COUNT_WORD] * slotsPerPage - 1) : 0;
}

/** A line from keys to the slots of a mixed node. */
export class Model {
  readonly words: Uint32Array;
  readonly #slotsPerPage: number;

  constructor(words: Uint32Array, slotsPerPage: number) {
    this.words = words;
    this.#slotsPerPage = slotsPerPage;
  }

  static of(base: bigint, slope: number, pageCount: number, slotsPerPage: number): Model {
    const words = new Uint32Array(MODEL_WORDS);
    storeBigInt(words, 0, base);
    float[0] = slope;
    words[SLOPE_WORD] = floatBits[0];
    words[PAGE_COUNT_WORD] = pageCount;
    return new Model(words, slotsPerPage);
  }

  get pageCount(): number {
    return this.words[PAGE_COUNT_WORD];
  }

  slotOf(key: bigint): number {
    return predict(this.words, 0, this.#slotsPerPage, scratch.set(key));
  }

  pageOf(key: bigint): number {
    return Math.floor(this.slotOf(key) / this.#slotsPerPage);
  }
}
