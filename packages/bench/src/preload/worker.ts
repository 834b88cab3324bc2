import { directBackend, open } from 'aulid';
import { loadKeySet } from '../keys/key-set.ts';
import { randomBelow, seededRandom } from '../random.ts';
import { serve } from '../worker-process.ts';

export type Way = 'get' | 'preload';

const random = seededRandom(1);
let path: string;
let keys: BigUint64Array;

const methods = {
  /** Each key is its own value. */
  load(file: string, source: string, count: number): void {
    const set = loadKeySet(source, count);
    if (set.kind !== 'uint64') throw new Error('This benchmark takes 64-bit keys.');
    [path, keys] = [file, set.integers];
    using index = open(path, { duplicates: keys.some((key, at) => key === keys[at - 1]) });
    index.bulkLoad({ keys, values: keys });
  },

  /** Looks up random keys on a newly opened handle. A stall is the time between two turns of the event loop. */
  async round(way: Way, count: number): Promise<{ rate: number; longestStall: number }> {
    using index = open(directBackend(path, { mode: 'native' }), { readOnly: true });
    const wanted = BigUint64Array.from({ length: count }, () => keys[randomBelow(keys.length, random)]);
    const start = performance.now();
    let [tickedAt, longestStall] = [start, 0];
    const tick = (): void => {
      longestStall = Math.max(longestStall, performance.now() - tickedAt);
      tickedAt = performance.now();
    };
    const timer = setInterval(tick, 1);
    if (way === 'preload') await index.preload(wanted);
    const values = way === 'preload' ? index.getMany(wanted) : Array.from(wanted, (key) => index.get(key));
    tick();
    clearInterval(timer);
    if (values.some((value, at) => value !== wanted[at])) throw new Error('A lookup gave a wrong answer.');
    return { rate: (1000 * count) / (tickedAt - start), longestStall };
  },
};

export type PreloadMethods = typeof methods;

serve(methods);
