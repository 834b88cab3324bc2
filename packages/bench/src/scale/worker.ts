import { existsSync, readFileSync, statSync } from 'node:fs';
import { directBackend, fileBackend, open, type Index } from 'aulid';
import { countBlocks } from 'aulid/testkit';
import type { Hardness } from '../keys/key-generators.ts';
import { serve } from '../worker-process.ts';
import { PairStream, type Sample } from './pair-stream.ts';

export type Structure = 'aulid' | 'btree';

export interface Load {
  /** From `open` to `close`, less the making of keys. */
  seconds: number;
  peakBytes: number;
  fileBytes: number;
}

export interface Reads {
  openReads: number;
  /** The mean over the sample, with no pool. */
  lookupReads: number;
  /** For each size of pool, the mean over half of the sample, after the other half has filled the pool. */
  pooledReads: number[];
}

const WRITE_COMMITS = 50;
const PAIRS_PER_COMMIT = 1000;

/** Linux's `maxRSS` starts from the parent's, so its own figure for this process comes first. */
function peakResidentBytes(): number {
  const status = existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : '';
  return 1024 * Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
}

/** Looks up and verifies `count` keys of the sample from `start` on, wrapping around. */
function lookUp(index: Index, { keys, ranks }: Sample, start: number, count: number): void {
  for (let step = start; step < start + count; step++) {
    const at = step % keys.length;
    const value = index.get(keys[at]);
    if (value !== BigInt(ranks[at]))
      throw new Error(`Key ${keys[at]} gave ${value} in place of ${ranks[at]}.`);
  }
}

let direct: { index: Index; sample: Sample; done: number };

const methods = {
  load(
    path: string,
    shape: { structure: Structure; fileVersion: 1 | 2 },
    hardness: Hardness,
    count: number,
  ): Load & { sample: Sample } {
    const pairs = new PairStream(hardness, count);
    const start = performance.now();
    const index = open(path, shape);
    index.bulkLoad(pairs);
    const { size } = index;
    index.close();
    const seconds = (performance.now() - start) / 1000 - pairs.generatorSeconds;
    if (size !== count) throw new Error(`Loaded ${size} pairs of ${count}.`);
    return {
      seconds,
      peakBytes: peakResidentBytes(),
      fileBytes: statSync(path).size,
      sample: pairs.sample(),
    };
  },

  countReads(path: string, sample: Sample, pools: readonly number[]): Reads {
    const backend = countBlocks(fileBackend(path));
    const { result: index, reads: openReads } = backend.measure(() => open(backend, { poolPages: 0 }));
    const { reads } = backend.measure(() => lookUp(index, sample, 0, sample.keys.length));
    index.close();
    const half = Math.ceil(sample.keys.length / 2);
    const pooledReads = pools.map((poolPages) => {
      const pooled = open(backend, { poolPages });
      lookUp(pooled, sample, 0, half);
      const cost = backend.measure(() => lookUp(pooled, sample, half, half));
      pooled.close();
      return cost.reads / half;
    });
    return { openReads, lookupReads: reads / sample.keys.length, pooledReads };
  },

  /** Opens the file with direct I/O and fills the pool. Returns whether the system's cache is really bypassed. */
  openDirect(path: string, sample: Sample, poolPages: number): boolean {
    const backend = directBackend(path);
    direct = {
      index: open(backend, { poolPages }),
      sample,
      done: Math.min(1000 + poolPages, sample.keys.length),
    };
    lookUp(direct.index, sample, 0, direct.done);
    return backend.mode === 'native';
  },

  /** Returns lookups a second. */
  timeDirect(count: number): number {
    const start = performance.now();
    lookUp(direct.index, direct.sample, direct.done, count);
    direct.done += count;
    return (1000 * count) / (performance.now() - start);
  },

  closeDirect(): void {
    direct.index.close();
  },

  /** Looks up and inserts with the default pool. Returns the peak of resident memory. */
  readAndWrite(path: string, sample: Sample): number {
    const index = open(path);
    lookUp(index, sample, 0, sample.keys.length);
    for (let commit = 0; commit < WRITE_COMMITS; commit++) {
      const keys = sample.keys.subarray(commit * PAIRS_PER_COMMIT, (commit + 1) * PAIRS_PER_COMMIT);
      index.transaction(() => keys.forEach((key) => index.put(key + 1n, 0)));
    }
    index.close();
    return peakResidentBytes();
  },
};

export type ScaleMethods = typeof methods;

serve(methods);
