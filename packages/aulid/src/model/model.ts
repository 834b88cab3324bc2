import { Uint64, storeBigInt } from '@aulid/core';
import { MODEL_WORDS, PAGE_COUNT_WORD, SLOPE_WORD } from '../format/descriptor.ts';

const float = new Float32Array(1);
const floatBits = new Uint32Array(float.buffer);
const scratch = new Uint64();

/**
 * The slot of `key` under the model at word `at`. Builds, writes and lookups all use this one function. The base is
 * subtracted before anything is rounded, so close keys stay apart, and a greater key never gets a lower slot.
 */
export function predict(words: Uint32Array, at: number, slotsPerPage: number, key: Uint64): number {
  floatBits[0] = words[at + SLOPE_WORD];
  const slot = Math.floor(float[0] * key.minus(words, at));
  return slot > 0 ? Math.min(slot, words[at + PAGE_COUNT_WORD] * slotsPerPage - 1) : 0;
}

/** A linear function from keys to the slots of a mixed node. */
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

  /** The slot of the key that is stored at word `at`. */
  slotOfStored(words: Uint32Array, at: number): number {
    return predict(this.words, 0, this.#slotsPerPage, scratch.load(words, at));
  }

  pageOf(key: bigint): number {
    return Math.floor(this.slotOf(key) / this.#slotsPerPage);
  }
}
