import { BASELINE_NAMES, openBaseline, type BaselineName } from '@aulid/baselines';
import { open, type Backend, type Options } from 'aulid';

/** What the workloads need of an index. */
export interface Subject {
  readonly size: number;
  bulkLoad(columns: { keys: BigUint64Array; values: BigUint64Array }): void;
  get(key: bigint): bigint | undefined;
  put(key: bigint, value: bigint): void;
  range(options: { gte: bigint; limit: number }): Iterable<[bigint, bigint]>;
  stats(): { modifications: Record<string, number>; heights: number[] };
  close(): void;
}

/** A baseline, or AULID's `open` with some options. */
export type Contender = { name: string } & (
  { baseline: BaselineName } | { options: Pick<Options, 'structure' | 'tuning' | 'pageSize' | 'fileVersion'> }
);

export const CONTENDERS: readonly Contender[] = [
  { name: 'aulid', options: { structure: 'aulid', tuning: 'default' } },
  { name: 'aulid-one-read', options: { structure: 'aulid', tuning: 'one-read' } },
  { name: 'aulid-paper', options: { structure: 'aulid', tuning: 'paper' } },
  { name: 'btree', options: { structure: 'btree' } },
  ...BASELINE_NAMES.map((name) => ({ name, baseline: name })),
];

/** With no log, as in the paper: each write goes to its pages in place. */
export function openContender(contender: Contender, backend: Backend, poolPages: number): Subject {
  const handle = { poolPages, durability: 'off' } as const;
  return 'baseline' in contender
    ? openBaseline(contender.baseline, backend, handle)
    : open(backend, { ...contender.options, ...handle });
}
