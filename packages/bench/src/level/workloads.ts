import assert from 'node:assert/strict';
import type { AulidLevel } from 'aulid/level';
import { randomBelow, seededRandom } from '../random.ts';

export type Level = AulidLevel;

const VALUE_CHARACTERS = 100;
const SCAN_ENTRIES = 10_000;

/** Both databases draw the same keys in the same order. */
const random = seededRandom(1);

/** 16 characters, in the order of their ranks. Loaded keys have even ranks, which leaves room between them. */
function keyAt(rank: number): string {
  return `key:${String(rank).padStart(12, '0')}`;
}

function valueOf(key: string): string {
  return key.padEnd(VALUE_CHARACTERS, key.slice(-7));
}

function putOf(key: string): { type: 'put'; key: string; value: string } {
  return { type: 'put', key, value: valueOf(key) };
}

export async function load(db: Level, count: number): Promise<void> {
  for (let first = 0; first < count; first += SCAN_ENTRIES) {
    await db.batch(times(Math.min(SCAN_ENTRIES, count - first), (at) => putOf(keyAt(2 * (first + at)))));
  }
}

function times<T>(length: number, make: (at: number) => T): T[] {
  return Array.from({ length }, (_, at) => make(at));
}

const loadedKey = (count: number): string => keyAt(2 * randomBelow(count, random));
const anyKey = (count: number): string => keyAt(randomBelow(2 * count, random));

/** Counts a value, which must be that of `key`. */
function verify(key: string, value: string | undefined): 1 {
  assert(value?.length === VALUE_CHARACTERS && value.startsWith(key));
  return 1;
}

function verifyAll(entries: [string, string][]): number {
  return entries.reduce((sum, [key, value]) => sum + verify(key, value), 0);
}

/** Each does a little work on a database that was loaded with `count` entries, and returns how many it handled. */
export const WORKLOADS = {
  async get(db, count) {
    const key = loadedKey(count);
    return verify(key, await db.get(key));
  },
  async 'get, 100 at once'(db, count) {
    const keys = times(100, () => loadedKey(count));
    return (await Promise.all(keys.map((key) => db.get(key)))).filter((value, at) => verify(keys[at], value))
      .length;
  },
  getSync: async (db, count) =>
    times(100, () => loadedKey(count)).filter((key) => verify(key, db.getSync(key))).length,
  async 'getMany of 100'(db, count) {
    const keys = times(100, () => loadedKey(count));
    return (await db.getMany(keys)).filter((value, at) => verify(keys[at], value)).length;
  },
  async 'iterate, for await'(db, count) {
    let entries = 0;
    const options = { gte: loadedKey(count), limit: SCAN_ENTRIES, fillCache: true };
    for await (const [key, value] of db.iterator(options)) entries += verify(key, value);
    return entries;
  },
  async 'iterate, nextv(1000)'(db, count) {
    // classic-level would otherwise end each batch at 16 KiB, and leave its cache empty.
    const options = {
      gte: loadedKey(count),
      limit: SCAN_ENTRIES,
      fillCache: true,
      highWaterMarkBytes: 2 ** 20,
    };
    const iterator = db.iterator(options);
    let entries = 0;
    for (let batch; (batch = await iterator.nextv(1000)).length > 0;) entries += verifyAll(batch);
    await iterator.close();
    return entries;
  },
  async 'iterate, 10 entries'(db, count) {
    const options = { gte: loadedKey(count), limit: 10, fillCache: true };
    return verifyAll(await db.iterator(options).all());
  },
  async put(db, count) {
    const key = anyKey(count);
    await db.put(key, valueOf(key));
    return 1;
  },
  async 'put with sync, 100 at once'(db, count) {
    const keys = times(100, () => anyKey(count));
    return (await Promise.all(keys.map((key) => db.put(key, valueOf(key), { sync: true })))).length;
  },
  async 'batch of 1,000'(db, count) {
    await db.batch(times(1000, () => putOf(anyKey(count))));
    return 1000;
  },
} satisfies Record<string, (db: Level, count: number) => Promise<number>>;

export type WorkloadName = keyof typeof WORKLOADS;
