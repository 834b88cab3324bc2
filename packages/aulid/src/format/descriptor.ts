// What a parent holds of a child, in 32-bit words. A *descriptor* is a type word and eleven words that depend on it.

import type { Uint64 } from '@aulid/core';

export const DESCRIPTOR_WORDS = 12;
export const MIXED_TYPE = 1;
export const PACKED_TYPE = 2;
const TWO_LAYER_TYPE = 3;

/** Far deeper than nodes can nest. It stops a walk through a damaged file. */
export const MAX_LAYER = 256;

// A mixed node is described by its *summary*, which follows the type word, or a root's bound in the metanode. It
// starts with the model: a 64-bit base key, a 32-bit float slope, and the number of pages.
export const SLOPE_WORD = 2;
export const PAGE_COUNT_WORD = 3;
export const MODEL_WORDS = 4;
export const FIRST_PAGE_WORD = 4;
export const SIZE_WORD = 5;
export const DEEP_WORD = 6;
export const BUILT_WORD = 7;
export const INSERTED_WORD = 8;
export const SUMMARY_WORDS = 9;

// A packed array: its page, the word at which its cell starts, and its number of entries.
export const PACKED_PAGE_WORD = 1;
export const PACKED_CELL_WORD = 2;
export const PACKED_SIZE_WORD = 3;

// A two-layer node: a height beside the type, its number of entries, four pages (0 where unused), and the greatest
// bound of each page but the last.
export const TWO_LAYER_FANOUT = 4;
export const TWO_LAYER_SIZE_WORD = 1;
export const TWO_LAYER_PAGES_WORD = 2;
export const TWO_LAYER_PIVOTS_WORD = TWO_LAYER_PAGES_WORD + TWO_LAYER_FANOUT;
const HEIGHT_SHIFT = 8;
const HEIGHT_MASK = 7;

/** Anything that can write its own descriptor at word `at`. */
export interface Describable {
  encode(words: Uint32Array, at: number): void;
}

export function heightOf(typeWord: number): number {
  return (typeWord >>> HEIGHT_SHIFT) & HEIGHT_MASK;
}

export function twoLayerTypeWord(height: number): number {
  return TWO_LAYER_TYPE | (height << HEIGHT_SHIFT);
}

export function isTwoLayer(typeWord: number): boolean {
  return typeWord === twoLayerTypeWord(heightOf(typeWord));
}

/** The page that takes `key`, in the two-layer node whose descriptor is at word `at`. */
export function twoLayerPageFor(words: Uint32Array, at: number, key: Uint64): number {
  let index = 0;
  while (index < TWO_LAYER_FANOUT - 1 && words[at + TWO_LAYER_PAGES_WORD + index + 1] !== 0) {
    if (!key.exceeds(words, at + TWO_LAYER_PIVOTS_WORD + 2 * index)) break;
    index++;
  }
  return words[at + TWO_LAYER_PAGES_WORD + index];
}
