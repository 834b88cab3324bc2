import { commonLength, headOf, type ByteKey } from '../keys/byte-key.ts';
import type { Key } from '../keys/key.ts';
import type { Uint64 } from '../keys/uint64.ts';

/**
 * Squeezes the keys of one leaf into 31 bits. Among those keys, a greater one never has a lesser *rank*, but two may
 * have the same. What the ranks are relative to is kept in two words.
 */
export interface KeyRanker {
  setOrigin(first: Key, last: Key, words: Uint32Array, at: number): void;
  rankOf(key: Key, words: Uint32Array, at: number): number;
}

const float = new Float32Array(1);
const floatBits = new Int32Array(float.buffer);

/** The bits of the distance from the first key, as a 32-bit float. */
export const INTEGER_RANKER: KeyRanker = {
  setOrigin: (first: Uint64, _last, words, at) => first.store(words, at),
  rankOf(key: Uint64, words, at) {
    float[0] = key.minus(words, at);
    return floatBits[0] & ~(floatBits[0] >> 31);
  },
};

/** The first bytes in which the keys differ. */
export const BYTE_RANKER: KeyRanker = {
  setOrigin(first: ByteKey, last: ByteKey, words, at) {
    words[at] = commonLength(first.view, 0, last.view, 0, Math.min(first.length, last.length));
  },
  rankOf(key: ByteKey, words, at) {
    const prefixLength = words[at] & 0xffff;
    return headOf(key.view, prefixLength, key.length - prefixLength) >>> 1;
  },
};
