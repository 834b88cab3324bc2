import { open } from 'aulid';
import type { CountingBackend } from 'aulid/testkit';
import { pairsAt, randomRanks, type PairSet } from './keys/pair-set.ts';
import { seededRandom } from './random.ts';

const LOOKUPS = 50_000;

/** The mean blocks that a lookup reads with no pool, over all keys or those whose ranks are `among`. It verifies each answer. */
export function blocksPerLookup(backend: CountingBackend, set: PairSet, among?: Uint32Array): number {
  const count = (among ?? set.rows).length;
  const length = Math.min(LOOKUPS, 10 * count);
  const ranks = randomRanks(count, length, seededRandom(2)).map((at) => among?.[at] ?? at);
  const { keys, values } = pairsAt(set, ranks);
  const index = open(backend, { poolPages: 0, readOnly: true });
  const { reads } = backend.measure(() => {
    for (let at = 0; at < length; at++) {
      if (index.get(keys[at] as bigint) !== values[at]) throw new Error(`The key ${keys[at]} was lost.`);
    }
  });
  index.close();
  return reads / length;
}
