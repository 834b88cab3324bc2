import { everyNth, pairsAt, pairsFrom, randomRanks } from '../keys/pair-set.ts';
import { randomBelow, seededRandom, type Random } from '../random.ts';
import { bytesOf, keysWithBytes, VALUE_BYTES } from './data.ts';
import type { Columns, Completion } from './store.ts';
import { repeatFor, secondsOf, verify, verifyEveryLeaf, type Setup, type Trial } from './trial.ts';
import type { Task } from './workloads.ts';

const BATCH_PAIRS = 10_000;

/** A trial whose rounds repeat `batch`, which reads `pairs` and returns the seconds that it took. */
function readTrial(
  setup: Setup,
  store: { close(): Completion },
  pairs: number,
  batch: (random: Random) => Promise<number>,
): Trial {
  let rounds = 0;
  return {
    round(effort) {
      // Every contender is asked the same questions in a round, as far as it gets.
      const random = seededRandom(++rounds);
      return repeatFor(setup.roundSeconds * effort, pairs, () => batch(random));
    },
    close: () => store.close(),
  };
}

export async function getTrial(setup: Setup, task: Task & { kind: 'get' }): Promise<Trial> {
  const { stored } = setup.data;
  const store = await setup.contender.integers(setup.settings);
  verifyEveryLeaf(store, stored);
  return readTrial(setup, store, BATCH_PAIRS, async (random) => {
    const { keys, values } = pairsAt(stored, randomRanks(stored.rows.length, BATCH_PAIRS, random));
    const answers = new BigUint64Array(keys.length);
    const seconds = await secondsOf(() => store[task.method]?.(keys, answers));
    verify(answers, values);
    return seconds;
  });
}

/** Reads the length and both ends of a value. To read it all would cost as much as the lookup. */
function glance(value: Uint8Array): number {
  const last = VALUE_BYTES - 1;
  return (value.length << 24) | (value[0] << 16) | (value[last - 1] << 8) | value[last];
}

export async function getBytesTrial(setup: Setup): Promise<Trial> {
  const store = await setup.contender.bytes(setup.settings);
  const stored = keysWithBytes(setup.data.stored.keys);
  const storedAt = (ranks: Uint32Array): BigUint64Array => BigUint64Array.from(ranks, (rank) => stored[rank]);
  const everyLeaf = storedAt(everyNth(stored.length, 16));
  store.get(everyLeaf, (value, at) => verify(value.subarray(0, value.length), bytesOf(everyLeaf[at])));

  const answers = new Int32Array(BATCH_PAIRS);
  const visit = (value: Uint8Array, at: number): void => void (answers[at] = glance(value));
  return readTrial(setup, store, BATCH_PAIRS, async (random) => {
    const keys = storedAt(randomRanks(stored.length, BATCH_PAIRS, random));
    const seconds = await secondsOf(() => store.get(keys, visit));
    verify(
      answers,
      Int32Array.from(keys, (key) => glance(bytesOf(key))),
    );
    return seconds;
  });
}

export async function scanTrial(setup: Setup, task: Task & { kind: 'scan' }): Promise<Trial> {
  const store = await setup.contender.integers(setup.settings);
  const { stored } = setup.data;
  verifyEveryLeaf(store, stored);
  const length = Math.min(task.pairs, stored.rows.length);
  const outputs = Array.from({ length: Math.ceil(BATCH_PAIRS / length) }, () => ({
    keys: new BigUint64Array(length),
    values: new BigUint64Array(length),
  }));
  return readTrial(setup, store, outputs.length * length, async (random) => {
    const ranges = outputs.map(
      () => pairsFrom(stored, randomBelow(stored.rows.length - length + 1, random), length) as Columns,
    );
    const starts = ranges.map(({ keys }) => keys[0]);
    const seconds = await secondsOf(async () => {
      for (let at = 0; at < starts.length; at++) {
        const pending = store[task.method](starts[at], outputs[at]);
        if (pending) await pending;
      }
    });
    outputs.forEach(({ keys, values }, at) => {
      verify(keys, ranges[at].keys);
      verify(values, ranges[at].values);
    });
    return seconds;
  });
}
