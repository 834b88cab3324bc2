import { Random } from '@aulid/backends';
import { Script } from './script.ts';
import { times } from './tour.ts';

const WIDE = 2n ** 48n;

/** Values so long that a 512-byte leaf holds four, and a few hundred pairs make a deep router. */
function manyLeaves(options) {
  const length = (options.pageSize ?? 512) / 5;
  return new Script({ values: 'string', ...options }, (serial) => `${serial}`.padEnd(length, 'x'));
}

function inBatches(script, keys, size, write) {
  for (let at = 0; at < keys.length; at += size)
    script.transaction(() => keys.slice(at, at + size).forEach(write));
}

/**
 * Crowds keys into one gap of a sparse index, which takes a slot through ever larger kinds of node and a B+-tree
 * through splits of its root. Then takes them out again.
 */
export function hotSpot(options, seed, count, offsetOf = (random) => random.below(2 ** 20)) {
  const script = manyLeaves(options);
  const random = new Random(seed);
  script.bulkLoad(
    times(60, (at) => BigInt(at) * WIDE),
    1,
  );
  const start = BigInt(5 + random.below(40)) * WIDE + WIDE / 2n;
  const keys = times(count, (at) => start + BigInt(offsetOf(random, at)));
  inBatches(script, keys, 40, (key) => script.put(key));
  keys.sort((left, right) => Number(left - right));
  const from = (share) => keys[Math.floor(share * count)];
  for (const [low, high] of [
    [0.4, 0.6],
    [0.1, 0.3],
    [0.65, 0.9],
    [0.3, 0.99],
    [0.01, 0.1],
  ]) {
    script.deleteRange(from(low), from(high));
  }
  script.deleteRange(WIDE, 58n * WIDE);
  script.compact();
  return script;
}

/** A hot spot of keys that no line parts, with rebuilds put off, which grows a tall tree. */
export function steepSpot(options, seed) {
  const tuning = { alpha: 1, beta: 16 };
  return hotSpot({ ...options, tuning }, seed, 640, (_, at) => Math.floor(2 ** (44 - at / 20)));
}

/** Appends keys until AULID's table of roots is full and some must merge. */
export function appends(options) {
  const script = manyLeaves(options);
  inBatches(
    script,
    times(7000, (at) => BigInt(at)),
    3500,
    (key) => script.put(key),
  );
  return script;
}

/** Values that just miss fitting two to a 512-byte leaf, some after an overflow page. Each gives up a fragment. */
const halfPageText = (serial) => `${serial}`.padEnd(serial % 5 === 0 ? 715 : 227, `${serial % 7}`);

/** Fills several fragment pages, opens slots in each, reuses those, and frees the pages again. */
export function fragments(options) {
  const script = new Script({ fileVersion: 2, values: 'string', ...options }, halfPageText);
  const ranks = (count, step, first = 0) => times(count, (at) => BigInt(first + step * at));
  script.bulkLoad(ranks(60, 2), 1);
  script.transaction(() => ranks(56, 2, 1).forEach((rank) => script.put(rank)));
  script.transaction(() => ranks(6, 19).forEach((rank) => script.delete(rank)));
  script.rolledBack(() => script.deleteRange(0n, 70n));
  for (const rank of ranks(3, 40)) script.put(rank);
  script.deleteRange(0n, 100n);
  script.compact();
  script.clear();
  return script;
}
