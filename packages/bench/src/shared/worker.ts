import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { openDatabase } from 'aulid';
import { randomBelow, seededRandom } from '../random.ts';
import { serve } from '../worker-process.ts';
import { STORES, type Place, type SharedStore, type StoreName } from './stores.ts';

export interface Round {
  commits: number;
  milliseconds: number;
  /** The longest that one commit took, with its wait for a turn. */
  longestMilliseconds: number;
}

const WARM_KEYS = 20_000;
const SIGNAL_GAP_MILLISECONDS = 5;

let store: SharedStore;
let nextKey: () => bigint;
let warmKeys: bigint[] | undefined;

const methods = {
  open(name: StoreName, place: Place, seed: number): void {
    const random = seededRandom(seed);
    nextKey = () => (BigInt(randomBelow(2 ** 30, random)) << 30n) | BigInt(randomBelow(2 ** 30, random));
    store = STORES[name](place);
  },

  /** Commits one pair at a time: blocking if there are no `callers`, and else from that many that wait at once. */
  async write(callers: number, milliseconds: number): Promise<Round> {
    const start = performance.now();
    const round = { commits: 0, milliseconds, longestMilliseconds: 0 };
    const caller = async (): Promise<void> => {
      let key = 0n;
      for (let before = start, now; before < start + milliseconds; before = now, round.commits++) {
        if (callers === 0) store.put((key = nextKey()));
        else await store.putAsync((key = nextKey()));
        now = performance.now();
        round.longestMilliseconds = Math.max(round.longestMilliseconds, now - before);
      }
      if (store.get(key) !== key) throw new Error(`Key ${key} was acknowledged, and is missing.`);
    };
    await Promise.all(Array.from({ length: Math.max(callers, 1) }, caller));
    return { ...round, milliseconds: performance.now() - start };
  },

  /** Returns lookups a second. */
  async read(milliseconds: number): Promise<number> {
    if (warmKeys === undefined) {
      warmKeys = Array.from({ length: WARM_KEYS }, nextKey);
      await Promise.all(warmKeys.map(store.putAsync));
    }
    const start = performance.now();
    let lookups = 0;
    for (; performance.now() < start + milliseconds; lookups += WARM_KEYS) {
      for (const key of warmKeys) if (store.get(key) !== key) throw new Error(`Key ${key} is missing.`);
    }
    return (1000 * lookups) / (performance.now() - start);
  },

  /** Commits the time, on a clock that all processes share. */
  async signal(folder: string, count: number): Promise<void> {
    using database = openDatabase(join(folder, 'signals.aulid'), { shared: true });
    const times = database.index('times');
    for (let sent = 0; sent < count; sent++) {
      await setTimeout(SIGNAL_GAP_MILLISECONDS);
      times.put(sent, process.hrtime.bigint());
    }
  },

  /** Returns the milliseconds from the start of each commit until `changes` had told of it. */
  async listen(folder: string, count: number): Promise<number[]> {
    using database = openDatabase(join(folder, 'signals.aulid'), { shared: true });
    const times = database.index('times');
    const delays: number[] = [];
    const changes = database.changes();
    while (delays.length < count && (await changes.next()).value?.has('times')) {
      const now = process.hrtime.bigint();
      for (const [, sentAt] of times.range({ gte: delays.length })) delays.push(Number(now - sentAt) / 1e6);
    }
    return delays;
  },

  close: (): unknown => store?.close(),
};

export type SharedMethods = typeof methods;

serve(methods);
