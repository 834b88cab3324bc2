import type { KeyType } from 'aulid';
import type { Key } from '../parse/keys.ts';

/** Maps keys to and from ranks: unsigned 64-bit integers that sort as the keys do. */
export interface Ranking {
  rankOf(key: Key): bigint;
  keyOf(rank: bigint): Key;
}

const SIGN = 2n ** 63n;
const ALL_BITS = 2n ** 64n - 1n;
const float = new Float64Array(1);
const floatBits = new BigUint64Array(float.buffer);

export const RANKINGS: Record<KeyType, Ranking> = {
  uint64: { rankOf: (key) => key as bigint, keyOf: (rank) => rank },
  int64: { rankOf: (key) => (key as bigint) + SIGN, keyOf: (rank) => rank - SIGN },
  date: { rankOf: (key) => BigInt(Number(key)) + SIGN, keyOf: (rank) => new Date(Number(rank - SIGN)) },
  float64: {
    rankOf(key) {
      // The index takes -0 and 0 for one key.
      float[0] = key === 0 ? 0 : (key as number);
      return floatBits[0] ^ (floatBits[0] < SIGN ? SIGN : ALL_BITS);
    },
    keyOf(rank) {
      floatBits[0] = rank ^ (rank < SIGN ? ALL_BITS : SIGN);
      return float[0];
    },
  },
};

/** Big-endian bytes that sort as the keys do. */
export function keyEncoding(type: KeyType): { encode(key: Key): Uint8Array; decode(bytes: Uint8Array): Key } {
  const { rankOf, keyOf } = RANKINGS[type];
  const view = new DataView(new ArrayBuffer(8));
  const scratch = new Uint8Array(view.buffer);
  return {
    encode(key) {
      view.setBigUint64(0, rankOf(key));
      return scratch;
    },
    decode(bytes) {
      for (let at = 0; at < 8; at++) scratch[at] = bytes[at];
      return keyOf(view.getBigUint64(0));
    },
  };
}
