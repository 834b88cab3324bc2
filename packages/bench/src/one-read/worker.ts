import { rmSync } from 'node:fs';
import { directBackend, fileBackend, open, type DatabaseOptions, type Index, type Options } from 'aulid';
import { countBlocks } from 'aulid/testkit';
import type { Hardness } from '../keys/key-generators.ts';
import { countOf, KEY_TYPES, keyAt, type Key, type KeySet } from '../keys/key-set.ts';
import {
  pairsAt,
  pairsFrom,
  sequence,
  withScatteredRows,
  type Pairs,
  type PairSet,
} from '../keys/pair-set.ts';
import { PairStream } from '../scale/pair-stream.ts';
import { serve } from '../worker-process.ts';

export type Shape = Pick<Options, 'structure' | 'tuning'>;
export type Order = 'loaded' | 'random' | 'ascending' | 'descending';
export type Workload = 'get' | 'load' | 'transaction' | 'batches' | 'direct';

export interface Cost {
  /** The mean for a lookup with no pool, from the first. */
  reads: number;
  leaves: number;
  modelBytes: number;
  tableBytes: number;
  /** The router's pages without the models. */
  routerBytes: number;
}

const LOOKUPS = 50_000;
const DIRECT_LOOKUPS = 1000;
const WARM_LOOKUPS = 200_000;
const INSERTS = { transaction: 200_000, batches: 30_000 };
const PAIRS_PER_BATCH = 1000;
/** Holds any of the files that are timed. */
const LARGE_POOL_PAGES = 65_536;

let path: string;
let shape: Shape;
let set: PairSet;
/** Stored pairs in random order. */
let sample: Pairs;
let current: Index | undefined;
let directDone = 0;

/** The types are those of 64-bit keys, whatever the keys are. */
function create(options: DatabaseOptions = {}): Index {
  current?.close();
  for (const file of [path, `${path}-wal`]) rmSync(file, { force: true });
  const keys = (set === undefined ? 'uint64' : KEY_TYPES[set.keys.kind]) as 'uint64';
  return (current = open(path, { ...shape, keys, fileVersion: 2, poolPages: LARGE_POOL_PAGES, ...options }));
}

function inputOf({ keys, values }: Pairs): Parameters<Index['bulkLoad']>[0] {
  if (keys instanceof BigUint64Array) return { keys, values };
  return keys.map((key: Key, at) => [key as bigint, values[at]] as const);
}

function lookUp(index: Index, from: number, count: number): number {
  const { keys, values } = sample;
  for (let step = from; step < from + count; step++) {
    const at = step % keys.length;
    if (index.get(keys[at] as bigint) !== values[at]) throw new Error(`The key ${keys[at]} was lost.`);
  }
  return count;
}

function insert(index: Index, { keys, values }: Pairs, perCommit: number): number {
  for (let from = 0; from < keys.length; from += perCommit) {
    const to = Math.min(from + perCommit, keys.length);
    index.transaction(() => {
      for (let at = from; at < to; at++) index.put(keys[at] as bigint, values[at]);
    });
  }
  return keys.length;
}

function costOfFile(): Cost {
  current?.close();
  const backend = countBlocks(fileBackend(path));
  using index = open(backend, { poolPages: 0, readOnly: true });
  const reads = backend.measure(() => lookUp(index, 0, LOOKUPS)).reads / LOOKUPS;
  const { pages, models = { bytes: 0, tableBytes: 0, pages: 0 } } = index.stats();
  const routerBytes = (pages.inner - models.pages) * index.format.pageSize;
  return { reads, leaves: pages.leaf, modelBytes: models.bytes, tableBytes: models.tableBytes, routerBytes };
}

/** Readies one round, and returns the part of it that is timed. That returns its number of operations. */
function prepare(workload: Workload): () => number {
  const count = set?.rows.length;
  if (workload === 'get') return () => lookUp(current as Index, 0, WARM_LOOKUPS);
  if (workload === 'direct')
    return () => lookUp(current as Index, (directDone += DIRECT_LOOKUPS), DIRECT_LOOKUPS);
  if (workload === 'load') {
    const [index, input] = [create(), inputOf(pairsFrom(set))];
    return () => (index.bulkLoad(input), count);
  }
  const index = create();
  index.bulkLoad(inputOf(pairsAt(set, sequence(0, count >> 1, 2))));
  const added = pairsAt(set, set.rows.filter((rank) => rank % 2 === 1).subarray(0, INSERTS[workload]));
  return () => insert(index, added, workload === 'batches' ? PAIRS_PER_BATCH : Infinity);
}

const methods = {
  start(file: string, indexShape: Shape, keys?: KeySet): void {
    [path, shape] = [file, indexShape];
    if (keys === undefined) return;
    set = withScatteredRows(keys);
    sample = pairsAt(set, set.rows.subarray(0, WARM_LOOKUPS));
  },

  fill(order: Order): Cost {
    const index = create({ durability: 'off' });
    const count = countOf(set.keys);
    const rankAt = {
      random: (at: number) => set.rows[at],
      ascending: Number,
      descending: (at: number) => count - 1 - at,
    };
    if (order === 'loaded') index.bulkLoad(inputOf(pairsFrom(set)));
    else {
      index.transaction(() => {
        for (let at = 0; at < count; at++) {
          const rank = rankAt[order](at);
          index.put(keyAt(set.keys, rank) as bigint, set.rows[rank]);
        }
      });
    }
    return costOfFile();
  },

  /** Loads generated keys without holding them in memory. */
  stream(hardness: Hardness, count: number): Cost {
    const pairs = new PairStream(hardness, count);
    create({ durability: 'off', poolPages: undefined }).bulkLoad(pairs);
    const { keys, ranks } = pairs.sample();
    sample = { keys, values: BigUint64Array.from(ranks, BigInt) };
    return costOfFile();
  },

  /** Opens the loaded file, and fills the pool. Returns whether direct I/O really bypasses the system's cache. */
  reopen(directPoolPages?: number): boolean {
    current?.close();
    const direct = directPoolPages === undefined ? undefined : directBackend(path);
    current = open(direct ?? path, { poolPages: directPoolPages ?? LARGE_POOL_PAGES });
    lookUp(current, 0, (directDone = direct === undefined ? WARM_LOOKUPS : 2 * DIRECT_LOOKUPS));
    return direct?.mode === 'native';
  },

  /** Returns operations a second. */
  time(workload: Workload): number {
    const work = prepare(workload);
    const start = performance.now();
    return (1000 * work()) / (performance.now() - start);
  },
};

export type OneReadMethods = typeof methods;

serve(methods);
