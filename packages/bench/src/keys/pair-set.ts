import { randomBelow, seededRandom, shuffle, type Random } from '../random.ts';
import { countOf, keysAt, type Keys, type KeySet } from './key-set.ts';

/** Pairs as two columns of equal length. */
export interface Pairs {
  keys: Keys;
  values: BigUint64Array;
}

/** Keys, each with the number of a row. */
export interface PairSet {
  readonly keys: KeySet;
  readonly rows: Uint32Array;
}

/** Values as a secondary index has them: each row from `firstRow` on once, in no order. */
export function withScatteredRows(keys: KeySet, firstRow = 0): PairSet {
  return { keys, rows: shuffle(sequence(firstRow, countOf(keys)), seededRandom(3)) };
}

export function pairsAt({ keys, rows }: PairSet, ranks: Uint32Array): Pairs {
  const values = new BigUint64Array(ranks.length);
  const halves = new Uint32Array(values.buffer);
  for (let at = 0; at < ranks.length; at++) halves[2 * at] = rows[ranks[at]];
  return { keys: keysAt(keys, ranks), values };
}

export function pairsFrom(set: PairSet, first = 0, count = set.rows.length): Pairs {
  return pairsAt(set, sequence(first, count));
}

export function sequence(first: number, length: number, step = 1): Uint32Array {
  return new Uint32Array(length).map((_, at) => first + at * step);
}

/** Every `step`th number below `count`. */
export function everyNth(count: number, step: number): Uint32Array {
  return sequence(0, Math.ceil(count / step), step);
}

export function randomRanks(count: number, length: number, random: Random): Uint32Array {
  return new Uint32Array(length).map(() => randomBelow(count, random));
}
