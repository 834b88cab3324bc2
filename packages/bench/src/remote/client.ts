import assert from 'node:assert/strict';
import { openDatabase, openRemote, type AnyKeyType, type RemoteIndex, type RemoteOptions } from 'aulid';
import { countOf, KEY_TYPES, keyAt, loadKeySet } from '../keys/key-set.ts';
import { pairsFrom, randomRanks, withScatteredRows, type PairSet } from '../keys/pair-set.ts';
import { seededRandom } from '../random.ts';
import { serve } from '../worker-process.ts';

export type Shape = { tuning: 'one-read' } | { structure: 'aulid' | 'btree' };
export type WorkloadName = keyof typeof WORKLOADS;
export interface Cost {
  readonly requests: number;
  readonly milliseconds: number;
}

type Index = RemoteIndex<AnyKeyType>;

interface Workload {
  /** What is measured, on a handle that is newly opened. Without it, that is the opening. */
  readonly run?: (index: Index, ranks: Uint32Array) => Promise<unknown>;
  readonly prepare?: (index: Index, ranks: Uint32Array) => Promise<unknown>;
  readonly options?: RemoteOptions;
  /** How many operations `run` makes. */
  readonly operations?: number;
}

const SCAN_PAIRS = 100_000;
const RANKS = 100;
const LOOKUPS = 5;

let set: PairSet;

const key = (rank: number): never => keyAt(set.keys, rank) as never;
const scanLength = (): number => Math.min(SCAN_PAIRS, set.rows.length);
const scanStart = (ranks: Uint32Array): number => ranks[0] % (set.rows.length - scanLength() + 1);

async function getEach(index: Index, ranks: Uint32Array): Promise<void> {
  for (const rank of ranks) assert.equal(await index.get(key(rank)), BigInt(set.rows[rank]));
}

async function getMany(index: Index, ranks: Uint32Array): Promise<void> {
  assert.deepEqual(
    await index.getMany(Array.from(ranks, key)),
    Array.from(ranks, (rank) => BigInt(set.rows[rank])),
  );
}

const WORKLOADS = {
  'Open the file and an index': {},
  'The first lookup': { run: (index, ranks) => getEach(index, ranks.subarray(0, 1)) },
  'A lookup with no pool': { run: getEach, options: { poolPages: 0 }, operations: RANKS },
  'A lookup near an earlier one': {
    prepare: (index, ranks) =>
      index.getMany(Array.from(ranks.subarray(0, LOOKUPS), (rank) => key(Math.abs(rank - 1000)))),
    run: (index, ranks) => getEach(index, ranks.subarray(0, LOOKUPS)),
    operations: LOOKUPS,
  },
  'getMany of 100': { run: getMany },
  'Scan 100,000 pairs': {
    async run(index, ranks) {
      let rank = scanStart(ranks);
      for await (const [, row] of index.range({ gte: key(rank), limit: SCAN_PAIRS }))
        assert(Number(row) === set.rows[rank++]);
      assert.equal(rank - scanStart(ranks), scanLength());
    },
  },
  'Count 100,000 pairs': {
    async run(index, ranks) {
      const first = scanStart(ranks);
      assert.equal(await index.count({ gte: key(first), lte: key(first + scanLength() - 1) }), scanLength());
    },
  },
} satisfies Record<string, Workload>;

const methods = {
  /** Writes a compacted file, and returns the names of the workloads and the number of keys. */
  build(path: string, shape: Shape, source: string, count: number): [WorkloadName[], number] {
    set = withScatteredRows(loadKeySet(source, count));
    const db = openDatabase(path, { durability: 'relaxed' });
    const { keys, values } = pairsFrom(set);
    const pairs =
      keys instanceof BigUint64Array ? { keys, values } : keys.map((each, at) => [each, values[at]]);
    db.index('main', { ...shape, keys: KEY_TYPES[set.keys.kind] }).bulkLoad(pairs as never);
    db.compact();
    db.close();
    return [Object.keys(WORKLOADS) as WorkloadName[], countOf(set.keys)];
  },

  async measure(url: string, name: WorkloadName, seed: number): Promise<Cost> {
    const { run, prepare, options, operations = 1 }: Workload = WORKLOADS[name];
    const ranks = randomRanks(set.rows.length, RANKS, seededRandom(seed));
    let [requests, start] = [0, performance.now()];
    const logger = { debug: () => void requests++, info() {}, warn() {}, error() {} };
    const remote = await openRemote(url, { ...options, logger });
    const index = await remote.index<AnyKeyType>('main');
    await prepare?.(index, ranks);
    if (run !== undefined) [requests, start] = [0, performance.now()];
    await run?.(index, ranks);
    const milliseconds = performance.now() - start;
    await remote.close();
    return { requests: requests / operations, milliseconds: milliseconds / operations };
  },
};

export type ClientMethods = typeof methods;

serve(methods);
