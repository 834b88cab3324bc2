import { everyNth, pairsAt, type Pairs, type PairSet } from '../keys/pair-set.ts';
import type { Data } from './data.ts';
import type { Completion, Contender, IntegerStore, StoreSettings } from './store.ts';

/** One contender at one workload. Only the store's own work is timed, and every answer is verified. */
export interface Trial {
  /** Does `effort` (at most 1) times the work of a full round. Returns pairs a second. */
  round(effort: number): Promise<number>;
  close(): Completion;
}

export interface Setup {
  contender: Contender;
  /** Their folder holds the loaded store, which a trial leaves as it is. */
  settings: StoreSettings;
  /** A folder for the trial to create and write in. */
  scratchFolder: string;
  data: Data;
  /** The length of a full round of reads or loads. */
  roundSeconds: number;
}

/** A leaf of any contender holds more pairs than this, with the keys of these benchmarks. */
const SAMPLE_STEP = { integers: 64, text: 16 };

export function verify(actual: NodeJS.TypedArray, expected: NodeJS.TypedArray): void {
  const bytes = (array: NodeJS.TypedArray): Buffer =>
    Buffer.from(array.buffer, array.byteOffset, array.byteLength);
  if (actual.length === expected.length && bytes(actual).equals(bytes(expected))) return;
  const at = expected.findIndex((item, index) => item !== actual[index]);
  throw new Error(`Wrong answer ${at} of ${actual.length}: ${actual[at]} in place of ${expected[at]}.`);
}

export function verifyLookups(store: IntegerStore, { keys, values }: Pairs): void {
  const answers = new BigUint64Array(keys.length);
  store.get(keys, answers);
  verify(answers, values);
}

/** Looks up keys of every leaf that holds the first `count` pairs, which also fills the store's cache. */
export function verifyEveryLeaf(store: IntegerStore, set: PairSet, count = set.rows.length): void {
  const step = set.keys.kind === 'uint64' ? SAMPLE_STEP.integers : SAMPLE_STEP.text;
  verifyLookups(store, pairsAt(set, everyNth(count, step)));
}

export async function secondsOf(action: () => unknown): Promise<number> {
  const start = performance.now();
  await action();
  return (performance.now() - start) / 1000;
}

/** Repeats `batch` until the seconds that it returns add up to `leastSeconds`. Returns pairs a second. */
export async function repeatFor(
  leastSeconds: number,
  pairsPerBatch: number,
  batch: () => Promise<number>,
): Promise<number> {
  let seconds = 0;
  let batches = 0;
  for (; seconds < leastSeconds; batches++) seconds += await batch();
  return (batches * pairsPerBatch) / seconds;
}
