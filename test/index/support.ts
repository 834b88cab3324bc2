import { setImmediate } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { AulidError, memoryBackend, open } from 'aulid';
import { countBlocks } from 'aulid/testkit';

export const MAX_KEY = 2n ** 64n - 1n;
export const IS_LONG = process.env.AULID_LONG === '1';

export const STRUCTURES = {
  'B+-tree': { structure: 'btree' },
  AULID: {},
  "the paper's AULID": { tuning: 'paper' },
};

export const VERSION_2 = {
  'B+-tree, version 2': { structure: 'btree', fileVersion: 2 },
  'AULID, version 2': { fileVersion: 2 },
};

/** A fill so low that each pair gets a leaf of its own, and so each key an entry in the router. */
export const PAIR_PER_LEAF = { fill: 0.0001 };

export function sequence(length, make) {
  return Array.from({ length }, (_, index) => make(BigInt(index), index));
}

export function sorted(keys) {
  return BigUint64Array.from(new Set(keys)).sort();
}

export function randomBits(seed) {
  let state = BigInt(seed);
  return (bits) => {
    state = BigInt.asUintN(64, state * 6364136223846793005n + 1442695040888963407n);
    return BigInt.asUintN(bits, state ^ (state >> 29n) ^ (state >> 47n));
  };
}

export function shuffled(items, seed = 1) {
  const random = randomBits(seed);
  const result = [...items];
  for (let index = result.length - 1; index > 0; index--) {
    const other = Number(random(32)) % (index + 1);
    [result[index], result[other]] = [result[other], result[index]];
  }
  return result;
}

/** An index in memory with no pool, and the counter of its blocks. */
export function counted(options = {}) {
  const backend = countBlocks(memoryBackend());
  const index = open(backend, { poolPages: 0, durability: 'off', ...options });
  return { backend, index, reads: (action) => backend.measure(action).reads };
}

/** Loads keys, each with itself as its value. */
export function load(index, keys, options) {
  const column = BigUint64Array.from(keys);
  index.bulkLoad({ keys: column, values: column }, options);
  return index;
}

export function putAll(index, keys) {
  index.transaction(() => {
    for (const key of keys) index.put(key, key);
  });
}

export function keysOf(pairs) {
  return [...pairs].map(([key]) => key);
}

export function refusal(code, message = /./) {
  return { instanceOf: AulidError, code, message };
}

/** A `WeakRef` holds its target until the turn in which it was made has ended. */
export async function collectGarbage() {
  setFlagsFromString('--expose-gc');
  await setImmediate();
  runInNewContext('gc')();
  await setImmediate();
}
