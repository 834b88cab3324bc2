import { RIVALS, type ContenderName } from './contenders.ts';

export type Task =
  | { kind: 'get'; method: 'get' | 'getMany' }
  | { kind: 'get-bytes' }
  | { kind: 'scan'; method: 'scan' | 'scanColumns'; pairs: number }
  | { kind: 'load' }
  /** With `parts`, the rounds are that many parts of one job, and the last ends by closing the store. */
  | { kind: 'insert'; pairs: number; pairsPerCommit: number; parts?: number };

/** The least ratio of AULID's rate to that of the fastest of `over` that the project accepts. */
export interface Target {
  over: readonly ContenderName[];
  ratio: number;
}

export interface Workload {
  title: string;
  task: Task;
  cacheBytes: number;
  /** For 64-bit keys; for those where AULID's file exceeds its pool, if they differ; and for keys of any length. */
  targets: { integers: Target[]; beyondPool?: Target[]; text?: Target[] };
  /** Who runs, in place of those chosen. */
  contenders?: readonly ContenderName[];
  /** Who does every round, however long it takes. Checkpoints are rare and large, and a store slows as it grows. */
  finishers?: readonly ContenderName[];
}

const MIB = 2 ** 20;
/** AULID's default pool. */
const CACHE_BYTES = 64 * MIB;
export const LARGE_CACHE_BYTES = 1024 * MIB;

const GET: Task = { kind: 'get', method: 'get' };
const times = (ratio: number, over: readonly ContenderName[] = RIVALS): Target => ({ over, ratio });

export const WORKLOADS = {
  get: {
    title: 'Random get',
    task: GET,
    cacheBytes: CACHE_BYTES,
    targets: { integers: [times(3)], beyondPool: [times(1)], text: [times(1.2)] },
  },
  'large-pool': {
    title: 'Random get, 1 GiB cache',
    task: GET,
    cacheBytes: LARGE_CACHE_BYTES,
    targets: { integers: [times(3)], text: [times(1.2)] },
  },
  'small-pool': {
    title: 'Random get, 4 MiB cache',
    task: GET,
    cacheBytes: 4 * MIB,
    targets: { integers: [times(1.1, ['sqlite']), times(0.6, ['lmdb'])] },
  },
  many: {
    title: 'getMany of 1,000',
    task: { kind: 'get', method: 'getMany' },
    cacheBytes: CACHE_BYTES,
    targets: { integers: [times(1.25, ['aulid-get'])], text: [times(1, ['aulid-get'])] },
    contenders: ['aulid', 'aulid-get'],
  },
  bytes: {
    title: 'Random get, 100-byte values',
    task: { kind: 'get-bytes' },
    cacheBytes: CACHE_BYTES,
    targets: { integers: [times(1.3)] },
  },
  scan: {
    title: 'Scan of 100 pairs',
    task: { kind: 'scan', method: 'scan', pairs: 100 },
    cacheBytes: CACHE_BYTES,
    targets: { integers: [times(4)] },
  },
  columns: {
    title: 'Long columnar scan',
    task: { kind: 'scan', method: 'scanColumns', pairs: 100_000 },
    cacheBytes: CACHE_BYTES,
    targets: { integers: [times(15)] },
  },
  load: {
    title: 'Bulk load',
    task: { kind: 'load' },
    cacheBytes: CACHE_BYTES,
    targets: { integers: [times(8)] },
  },
  transaction: {
    title: 'Inserts, one transaction',
    task: { kind: 'insert', pairs: 500_000, pairsPerCommit: 500_000 },
    cacheBytes: CACHE_BYTES,
    targets: { integers: [times(1.5)] },
  },
  batches: {
    title: 'Inserts, 1,000 a commit',
    task: { kind: 'insert', pairs: 1_000_000, pairsPerCommit: 1000, parts: 20 },
    cacheBytes: CACHE_BYTES,
    targets: { integers: [times(6), times(0.7, ['level'])], text: [times(4)] },
    finishers: ['aulid', 'aulid-mapped', 'btree', 'level', ...RIVALS],
  },
  commits: {
    title: 'Inserts, one a commit',
    // Long enough for a log of 16 MiB to fill, at one sector a commit.
    task: { kind: 'insert', pairs: 40_000, pairsPerCommit: 1, parts: 40 },
    cacheBytes: CACHE_BYTES,
    targets: { integers: [times(1)] },
    finishers: ['aulid', 'aulid-mapped', 'btree'],
  },
} satisfies Record<string, Workload>;

export type WorkloadName = keyof typeof WORKLOADS;
export const WORKLOAD_NAMES = Object.keys(WORKLOADS) as WorkloadName[];

export function takesTextKeys({ task }: Workload): boolean {
  return task.kind !== 'scan' && task.kind !== 'get-bytes';
}
