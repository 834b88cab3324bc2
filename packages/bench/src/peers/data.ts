import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { distinctKeys } from '../keys/key-file.ts';
import { countOf, keysAt, lineAt, loadKeySet, textSet, type KeySet, type TextSet } from '../keys/key-set.ts';
import { everyNth, sequence, withScatteredRows, type PairSet } from '../keys/pair-set.ts';
import { formatReading, parseReading } from '../keys/text-keys.ts';
import { seededRandom, shuffle } from '../random.ts';

export const VALUE_BYTES = 100;
/** The workload with long values takes at most this many keys, so that they fit in a cache of 64 MiB. */
const MAX_KEYS_WITH_BYTES = 400_000;
const MAX_ABSENT_KEYS = 1_000_000;

/** The pairs that every store is loaded with, and others to insert, in random order. */
export interface Data {
  readonly stored: PairSet;
  readonly absent: PairSet;
}

export function prepareData(set: KeySet): Data {
  const keys = set.kind === 'uint64' ? { ...set, integers: commonKeys(set.integers) } : set;
  return {
    stored: withScatteredRows(keys),
    absent: withScatteredRows(absentKeys(keys, MAX_ABSENT_KEYS), countOf(keys)),
  };
}

export function writeData(path: string, data: Data): void {
  writeFileSync(path, serialize(data));
}

export function readData(path: string): Data {
  return deserialize(readFileSync(path));
}

/** Makes sorted keys fit every store: if any is too large for SQLite's signed integers, each is divided by two. */
export function commonKeys(keys: BigUint64Array): BigUint64Array {
  const tooLarge = (keys.at(-1) ?? 0n) >= 2n ** 63n;
  return distinctKeys(tooLarge ? keys.map((key) => key >> 1n) : keys);
}

/** The long value of `key`: its bytes, over and over. */
export function bytesOf(key: bigint): Uint8Array {
  return Buffer.allocUnsafe(VALUE_BYTES).fill(new Uint8Array(BigUint64Array.of(key).buffer));
}

/** Evenly spaced keys of a 64-bit set, for the workload with long values. */
export function keysWithBytes(set: KeySet): BigUint64Array {
  const count = countOf(set);
  return keysAt(set, everyNth(count, Math.ceil(count / MAX_KEYS_WITH_BYTES))) as BigUint64Array;
}

/** Up to `count` new keys in random order. Each lies between two neighbours, so they follow the distribution. */
export function absentKeys(set: KeySet, count: number): KeySet {
  const gaps = shuffle(sequence(0, countOf(set) - 1), seededRandom(1));
  const gather = <K>(keyAfter: (rank: number) => K | undefined): K[] => {
    const found: K[] = [];
    for (let at = 0; at < gaps.length && found.length < count; at++) {
      const key = keyAfter(gaps[at]);
      if (key !== undefined) found.push(key);
    }
    return found;
  };
  if (set.kind !== 'uint64')
    return textSet(
      set.kind,
      gather((rank) => lineAfter(set, rank)),
    );
  return {
    ...set,
    integers: BigUint64Array.from(gather((rank) => midway(set.integers[rank], set.integers[rank + 1]))),
  };
}

function midway(lower: bigint, upper: bigint): bigint | undefined {
  return upper - lower < 2n ? undefined : (lower + upper) / 2n;
}

const NEARBY: Record<TextSet['kind'], (line: string) => string> = {
  string: (line) => `${line}!`,
  uuid: (line) => `${line.slice(0, -4)}ffff`,
  reading(line) {
    const [sensor, time] = parseReading(line);
    return formatReading([sensor, new Date(time.getTime() + 1)]);
  },
};

function lineAfter(set: TextSet, rank: number): string | undefined {
  const line = lineAt(set, rank);
  const nearby = NEARBY[set.kind](line);
  return line < nearby && nearby < lineAt(set, rank + 1) ? nearby : undefined;
}

/** Writes the pairs of a key set for the workers to read, unless an earlier run has left them. */
export function provideData(source: string, count: number, folder: string): string {
  const path = join(folder, 'pairs');
  if (existsSync(path)) return path;
  const data = prepareData(loadKeySet(source, count));
  mkdirSync(folder, { recursive: true });
  writeData(`${path}-unfinished`, data);
  renameSync(`${path}-unfinished`, path);
  return path;
}
