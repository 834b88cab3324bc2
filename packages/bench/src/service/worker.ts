import { createHistogram } from 'node:perf_hooks';
import { generateKeys } from '../keys/key-generators.ts';
import { randomBelow, seededRandom } from '../random.ts';
import { serve } from '../worker-process.ts';
import { WRITERS, type Writer, type WriterName } from './writers.ts';

/** Over all rounds. */
export interface Stalls {
  longestMilliseconds: number;
  p99Milliseconds: number;
  /** The longest that a client waited for one commit. */
  longestWaitMilliseconds: number;
  checkpoints: number | undefined;
}

const NANOSECONDS_PER_MILLISECOND = 1e6;

/** The gaps between the ticks of a 1 ms timer, so an idle loop shows as 1 ms. */
const loopDelay = createHistogram();
const random = seededRandom(1);
let writer: Writer;
let keys: BigUint64Array;
let longestWaitMilliseconds = 0;

/** Writes until `deadline`, each pair once the last is durable. Returns how many. */
async function client(deadline: number): Promise<number> {
  let key: bigint | undefined;
  let count = 0;
  for (let now = performance.now(); now < deadline; count++) {
    const start = now;
    key = keys[randomBelow(keys.length, random)] ^ BigInt(1 + randomBelow(2 ** 16, random));
    await writer.put(key);
    now = performance.now();
    longestWaitMilliseconds = Math.max(longestWaitMilliseconds, now - start);
  }
  if (key !== undefined && !writer.has(key)) throw new Error(`Key ${key} was acknowledged, and is missing.`);
  return count;
}

const methods = {
  load(name: WriterName, count: number, folder: string, peersFolder: string): void {
    keys = generateKeys('uniform', count);
    writer = WRITERS[name]({ folder, peersFolder, keys });
  },

  /** Returns durable commits a second. */
  async round(clients: number, milliseconds: number): Promise<number> {
    const start = performance.now();
    let tickedAt = start;
    const timer = setInterval(() => {
      const now = performance.now();
      loopDelay.record(Math.ceil((now - tickedAt) * NANOSECONDS_PER_MILLISECOND));
      tickedAt = now;
    }, 1);
    const counts = await Promise.all(Array.from({ length: clients }, () => client(start + milliseconds)));
    const elapsed = performance.now() - start;
    clearInterval(timer);
    return (1000 * counts.reduce((sum, count) => sum + count)) / elapsed;
  },

  /** Forgets the rounds so far. */
  reset(): void {
    loopDelay.reset();
    longestWaitMilliseconds = 0;
  },

  async close(): Promise<Stalls> {
    const checkpoints = writer.checkpoints?.();
    await writer.close();
    return {
      longestMilliseconds: loopDelay.max / NANOSECONDS_PER_MILLISECOND,
      p99Milliseconds: loopDelay.percentile(99) / NANOSECONDS_PER_MILLISECOND,
      longestWaitMilliseconds,
      checkpoints,
    };
  },
};

export type ServiceMethods = typeof methods;

serve(methods);
