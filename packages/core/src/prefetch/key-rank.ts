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

const LETTER_BITS = 7;
const RANK_LETTERS = 4;
/** The UTF-8 of 128 neighbouring letters differs in its last nine bits alone, of which two are fixed. */
const ALPHABET_MASK = 0x1ff;

/**
 * The first bytes in which the keys differ. Four bytes hold only two letters of Cyrillic and one of Thai, so where a
 * leaf's keys are in such an alphabet, the rank is four of its letters.
 */
export const BYTE_RANKER: KeyRanker = {
  setOrigin(first: ByteKey, last: ByteKey, words, at) {
    const common = commonLength(first.view, 0, last.view, 0, Math.min(first.length, last.length));
    let start = common;
    while (start > 0 && start > common - 2 && last.bytes[start] >> 6 === 0b10) start--;
    const letterBytes = Math.clz32(~last.bytes[start] << 24);
    const alphabetAt = (index: number): number =>
      letterOf(last, start + index * letterBytes, letterBytes) & ~ALPHABET_MASK;
    const isAlphabet = (letterBytes === 2 || letterBytes === 3) && alphabetAt(0) === alphabetAt(1);
    words[at] = isAlphabet ? (letterBytes << 16) | start : common;
    words[at + 1] = alphabetAt(0);
  },
  rankOf(key: ByteKey, words, at) {
    const start = words[at] & 0xffff;
    const letterBytes = words[at] >>> 16;
    if (letterBytes === 0) return headOf(key.view, start, key.length - start) >>> 1;
    let rank = 0;
    for (let index = 0; index < RANK_LETTERS; index++) {
      const letter = letterOf(key, start + index * letterBytes, letterBytes) - words[at + 1];
      const bitsLeft = LETTER_BITS * (RANK_LETTERS - index);
      if (letter < 0) return rank << bitsLeft;
      if (letter > ALPHABET_MASK) return ((rank + 1) << bitsLeft) - 1;
      rank = (rank << LETTER_BITS) | ((letter >> 8) << 6) | (letter & 0x3f);
    }
    return rank;
  },
};

function letterOf(key: ByteKey, at: number, letterBytes: number): number {
  return headOf(key.view, at, key.length - at) >>> (32 - 8 * letterBytes);
}
