import { tmpdir } from 'node:os';
import { keyEncoding } from '@aulid/core';
import type { Backend } from 'aulid';
import { countBlocks } from 'aulid/testkit';
import { InputError } from '../errors.ts';
import type { Terminal } from '../output/terminal.ts';
import type { Key } from '../parse/keys.ts';
import { ExternalSort } from '../sort/external-sort.ts';
import { type AnyIndex, type Target, readIndex, writeIndex } from '../storage/index-file.ts';
import { ScratchBackend } from '../storage/scratch-backend.ts';
import { type LoadOptions, targetOf } from './load.ts';
import { areEqual, merge } from './merge.ts';
import { type Staged, stage } from './stage.ts';

const SAMPLED_KEYS = 50_000;
const SCANS = 1000;
const SCAN_PAIRS = 100;
const SMALL_POOL_PAGES = 64;
const MOST_ROUNDS = 6;
/** After this long, no further pair of rounds begins. */
const PATIENCE_SECONDS = 10;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

export type CompareOptions = Omit<LoadOptions, 'structure' | 'duplicates' | 'keep'>;

export interface Measured {
  blocksPerLookup: number;
  blocksPerLookupInSmallPool: number;
  blocksPerScan: number;
  /** The memory of its one-read models. */
  modelBytes: number;
  fileBytes: number;
  loadSeconds: number;
  lookupsPerSecond: number;
}

export interface Comparison {
  pairs: number;
  lookups: number;
  smallPoolPages: number;
  loadRounds: number;
  aulid: Measured;
  btree: Measured;
  /** Absent for file version 1. */
  oneRead?: Measured | undefined;
}

/** Builds both structures, and AULID with one-read models, from one input in nameless files, and gives them the same work. */
export async function compare(
  input: string,
  options: CompareOptions,
  terminal: Terminal,
): Promise<Comparison> {
  const directory = options.tempDir ?? tmpdir();
  const sort = new ExternalSort(directory);
  const names = ['AULID', 'B+-tree', ...(options.fileVersion === 1 ? [] : ['AULID, one read'])];
  const backends = names.map((name) => new ScratchBackend(name, directory));
  try {
    const staged = await stage(input, options, sort, terminal);
    if (staged.records === 0) throw new InputError('The input holds no records.');
    const { sample, duplicates } = survey(staged);
    const shared: Target = {
      ...targetOf(options),
      index: undefined,
      keys: staged.keys,
      values: staged.values,
      duplicates,
      durability: 'off',
    };
    const targets: Target[] = [
      shared,
      { ...shared, structure: 'btree', tuning: undefined },
      { ...shared, tuning: 'one-read' },
    ];

    const loads = await bestTimes(names.length, (side) => {
      const backend = backends[side];
      for (const role of ['data', 'log'] as const) backend.remove(role);
      const advance = terminal.progress.step(`Building ${backend.name}`, staged.records);
      return () => writeIndex(backend, targets[side], (index) => merge(staged, index, options, advance));
    });
    terminal.progress.stop();
    const lookups = await readAll(backends, (indexes) =>
      bestTimes(names.length, (side) => () => lookUp(indexes[side], sample)),
    );
    const measured = async (side: number): Promise<Measured> => ({
      ...(await countReads(backends[side], sample)),
      fileBytes: backends[side].data.length(),
      loadSeconds: loads.seconds[side],
      lookupsPerSecond: sample.length / lookups.seconds[side],
    });
    return {
      pairs: staged.records,
      lookups: sample.length,
      smallPoolPages: SMALL_POOL_PAGES,
      loadRounds: loads.rounds,
      aulid: await measured(0),
      btree: await measured(1),
      oneRead: names.length > 2 ? await measured(2) : undefined,
    };
  } finally {
    for (const resource of [sort, ...backends]) resource.close();
  }
}

function readAll<T>(
  backends: Backend[],
  use: (indexes: AnyIndex[]) => Promise<T>,
  opened: AnyIndex[] = [],
): Promise<T> {
  if (opened.length === backends.length) return use(opened);
  return readIndex(backends[opened.length], {}, (index) => readAll(backends, use, [...opened, index]));
}

/**
 * The shortest time of each side's work, which `prepare` returns. The sides take turns at going first, so
 * that neither pays for warming up the code, and a busy machine slows them alike.
 */
async function bestTimes(
  count: number,
  prepare: (side: number) => () => unknown,
): Promise<{ seconds: number[]; rounds: number }> {
  const sides = Array.from({ length: count }, (_, side) => side);
  const seconds = sides.map(() => Infinity);
  let [rounds, total] = [0, 0];
  for (; rounds < MOST_ROUNDS && total < PATIENCE_SECONDS; rounds += 2) {
    for (const side of [...sides, ...sides.toReversed()]) {
      const work = prepare(side);
      const start = performance.now();
      await work();
      const elapsed = (performance.now() - start) / 1000;
      seconds[side] = Math.min(seconds[side], elapsed);
      total += elapsed;
    }
  }
  return { seconds, rounds };
}

/** Picks keys evenly from the whole input, in a scattered order that is the same in every run. */
function survey({ sort, records, keys }: Staged): { sample: Key[]; duplicates: boolean } {
  const { decode } = keyEncoding(keys);
  const stride = Math.max(1, records / SAMPLED_KEYS);
  const picks: { key: Key; order: number }[] = [];
  let duplicates = false;
  let previous: Uint8Array | undefined;
  let position = 0;
  for (const record of sort.sorted()) {
    const key = record.key();
    duplicates ||= areEqual(key, previous);
    previous = key;
    if (position++ < picks.length * stride) continue;
    picks.push({ key: decode(key), order: (picks.length ** 2 * GOLDEN_RATIO) % 1 });
  }
  return { sample: picks.sort((left, right) => left.order - right.order).map(({ key }) => key), duplicates };
}

async function countReads(
  backend: Backend,
  sample: Key[],
): Promise<
  Pick<Measured, 'blocksPerLookup' | 'blocksPerLookupInSmallPool' | 'blocksPerScan' | 'modelBytes'>
> {
  const counting = countBlocks(backend);
  const meanReads = (keys: Key[], operation: (key: Key) => unknown): number =>
    counting.measure(() => keys.forEach(operation)).reads / keys.length;
  const withoutPool = await readIndex(counting, { poolPages: 0 }, (index) => ({
    modelBytes: index.stats().models?.bytes ?? 0,
    blocksPerLookup: meanReads(sample, (key) => index.get(key)),
    blocksPerScan: meanReads(sample.slice(0, SCANS), (gte) => [...index.range({ gte, limit: SCAN_PAIRS })]),
  }));
  return readIndex(counting, { poolPages: SMALL_POOL_PAGES }, (index) => {
    lookUp(index, sample);
    return { ...withoutPool, blocksPerLookupInSmallPool: meanReads(sample, (key) => index.get(key)) };
  });
}

function lookUp(index: AnyIndex, keys: Key[]): void {
  for (const key of keys) {
    if (index.get(key) === undefined) throw new Error(`The ${index.format.structure} index has lost a key.`);
  }
}
