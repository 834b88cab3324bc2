import { memoryBackend, open, type Index } from 'aulid';
import { countBlocks } from 'aulid/testkit';
import { blocksPerLookup } from '../blocks.ts';
import { KEY_TYPES, keyAt } from '../keys/key-set.ts';
import { pairsAt, sequence, type PairSet } from '../keys/pair-set.ts';
import { seededRandom, shuffle } from '../random.ts';

export const ORDERS = ['shuffled', 'ascending', 'descending', 'hot-spot'] as const;
export type Order = (typeof ORDERS)[number];

export interface Settings {
  readonly fileVersion: 1 | 2;
  readonly structure: 'aulid' | 'btree';
  readonly pairsPerCommit: number;
}

export interface Growth {
  readonly inserts: number;
  /** Over the inserted keys, with no pool. */
  readonly blocksPerLookup: number;
  readonly bytesPerPair: number;
  readonly writesPerInsert: number;
  /** The worst single commit, by each measure. */
  readonly mostWrites: number;
  readonly slowestMilliseconds: number;
}

const POOL_PAGES = 2 ** 20;

/** Grows an index in memory. There is no log, so a commit writes each page that it changed. */
export function measureGrowth(
  set: PairSet,
  order: Order,
  { fileVersion, structure, pairsPerCommit }: Settings,
): Growth {
  const backend = countBlocks(memoryBackend());
  const keys = KEY_TYPES[set.keys.kind] as 'uint64';
  const index = open(backend, { fileVersion, structure, keys, durability: 'off', poolPages: POOL_PAGES });
  const ranks = arrange(index, set, order);
  let [writes, mostWrites, slowestMilliseconds] = [0, 0, 0];
  for (let first = 0; first < ranks.length; first += pairsPerCommit) {
    const batch = ranks.subarray(first, first + pairsPerCommit);
    const putAll = (): void =>
      batch.forEach((rank) => index.put(keyAt(set.keys, rank) as bigint, set.rows[rank]));
    const start = performance.now();
    const cost = backend.measure(() => index.transaction(putAll));
    slowestMilliseconds = Math.max(slowestMilliseconds, performance.now() - start);
    mostWrites = Math.max(mostWrites, cost.writes);
    writes += cost.writes;
  }
  index.check();
  const bytesPerPair = index.stats().fileBytes / index.size;
  index.close();
  return {
    inserts: ranks.length,
    blocksPerLookup: blocksPerLookup(backend, set, ranks),
    bytesPerPair,
    writesPerInsert: writes / ranks.length,
    mostWrites,
    slowestMilliseconds,
  };
}

/** Returns the ranks to insert. For a hot spot they are the middle fifth, and the others are loaded first. */
function arrange(index: Index, set: PairSet, order: Order): Uint32Array {
  const all = sequence(0, set.rows.length);
  if (order === 'ascending') return all;
  if (order === 'descending') return all.reverse();
  if (order === 'shuffled') return shuffle(all, seededRandom(1));
  const [from, to] = [0.4, 0.6].map((share) => Math.floor(all.length * share));
  const { keys, values } = pairsAt(
    set,
    all.filter((rank) => rank < from || rank >= to),
  );
  index.bulkLoad({ keys: keys as BigUint64Array, values });
  return shuffle(all.slice(from, to), seededRandom(1));
}
