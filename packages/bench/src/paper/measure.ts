import { rmSync, statSync } from 'node:fs';
import { fileBackend, type Backend } from 'aulid';
import { countBlocks } from 'aulid/testkit';
import { openContender, type Contender, type Subject } from './contenders.ts';
import { GET, PUT, SCAN_PAIRS, valueOf, type Operations, type Phase, type Trial } from './workloads.ts';

/** What one phase did. All but the times are the same on every run. */
export interface Figures {
  workload: string;
  poolPages: number;
  /** The pool, and the pages that opening the index reads, which are all that it can keep besides. */
  memoryBytes: number;
  loadedKeys: number;
  operations: number;
  /** Reads and writes together. */
  blocksPerOp: number;
  readsPerOp: number;
  writesPerOp: number;
  /** After the workload. */
  fileBytes: number;
  /** Those that the workload caused, by kind. */
  modifications: Record<string, number>;
  /** The mean number of inner nodes above a leaf, for the indexes that have B+-tree leaves. */
  meanHeight: number | undefined;
  opsPerSecond: number;
  p99Microseconds: number;
  /** The standard deviation of the latency. */
  deviationMicroseconds: number;
  bulkLoadSeconds: number;
}

/** Bounds the trace that `countBlocks` keeps. */
const OPERATIONS_PER_COUNT = 500;

/** Runs a trial on a new file at `path`, which it deletes. Throws if the index gives a wrong answer. */
export function measure(contender: Contender, { loaded, phases }: Trial, path: string): Figures[] {
  try {
    const columns = { keys: loaded, values: loaded.map(valueOf) };
    const start = performance.now();
    const index = openContender(contender, neverSyncing(path), 0);
    index.bulkLoad(columns);
    index.close();
    const bulkLoadSeconds = (performance.now() - start) / 1000;
    return phases.map((phase) => ({
      ...runPhase(contender, phase, path),
      loadedKeys: loaded.length,
      bulkLoadSeconds,
    }));
  } finally {
    rmSync(path, { force: true });
  }
}

function runPhase(
  contender: Contender,
  { workload, poolPages, warmUp, operations }: Phase,
  path: string,
): Omit<Figures, 'loadedKeys' | 'bulkLoadSeconds'> {
  const backend = countBlocks(neverSyncing(path));
  // Describing the index reads its inner pages, which must not be in the measured handle's pool.
  const before = describe(contender, path);
  const { result: index, trace } = backend.measure(() => openContender(contender, backend, poolPages));
  const openedPages = new Set(trace.filter(({ operation }) => operation === 'read').map(({ page }) => page))
    .size;
  warmUp?.keys.forEach((_, step) => perform(index, warmUp, step));

  const count = operations.keys.length;
  const microseconds = new Float64Array(count);
  let reads = 0;
  let writes = 0;
  for (let first = 0; first < count; first += OPERATIONS_PER_COUNT) {
    const blocks = backend.measure(() => {
      const end = Math.min(count, first + OPERATIONS_PER_COUNT);
      for (let step = first; step < end; step++) microseconds[step] = perform(index, operations, step);
    });
    reads += blocks.reads;
    writes += blocks.writes;
  }
  index.close();

  const after = describe(contender, path);
  const size = before.size + operations.actions.filter((action) => action === PUT).length;
  if (after.size !== size) throw new Error(`${workload} left ${after.size} pairs in place of ${size}.`);
  return {
    workload,
    poolPages,
    memoryBytes: (poolPages + openedPages) * pageSizeOf(contender),
    operations: count,
    blocksPerOp: (reads + writes) / count,
    readsPerOp: reads / count,
    writesPerOp: writes / count,
    fileBytes: statSync(path).size,
    modifications: Object.fromEntries(
      Object.entries(after.modifications).map(([kind, total]) => [
        kind,
        total - (before.modifications[kind] ?? 0),
      ]),
    ),
    meanHeight: meanIndex(after.heights),
    ...summarizeLatencies(microseconds),
  };
}

function pageSizeOf(contender: Contender): number {
  return ('options' in contender ? contender.options.pageSize : undefined) ?? 4096;
}

/** Performs and verifies one operation, and returns its microseconds. */
function perform(index: Subject, { actions, keys, lastKeys }: Operations, step: number): number {
  const key = keys[step];
  const expected = valueOf(lastKeys[step]);
  let found: bigint | undefined;
  const start = performance.now();
  if (actions[step] === GET) found = index.get(key);
  else if (actions[step] === PUT) index.put(key, (found = expected));
  else for (const pair of index.range({ gte: key, limit: SCAN_PAIRS })) found = pair[1];
  const elapsed = performance.now() - start;
  if (found !== expected) throw new Error(`Key ${key} gave ${found} in place of ${expected}.`);
  return 1000 * elapsed;
}

function describe(contender: Contender, path: string): ReturnType<Subject['stats']> & { size: number } {
  const index = openContender(contender, neverSyncing(path), 0);
  const description = { ...index.stats(), size: index.size };
  index.close();
  return description;
}

function summarizeLatencies(
  microseconds: Float64Array,
): Pick<Figures, 'opsPerSecond' | 'p99Microseconds' | 'deviationMicroseconds'> {
  const count = microseconds.length;
  const mean = microseconds.reduce((sum, time) => sum + time) / count;
  return {
    opsPerSecond: 1e6 / mean,
    p99Microseconds: microseconds.toSorted()[Math.ceil(0.99 * count) - 1],
    deviationMicroseconds: Math.sqrt(microseconds.reduce((sum, time) => sum + (time - mean) ** 2, 0) / count),
  };
}

function meanIndex(histogram: readonly number[]): number | undefined {
  const total = histogram.reduce((sum, count) => sum + count, 0);
  return total === 0 ? undefined : histogram.reduce((sum, count, index) => sum + count * index, 0) / total;
}

/** A file behind the system's cache that is never synced, as the paper's are. */
function neverSyncing(path: string): Backend {
  const backend = fileBackend(path);
  return {
    name: backend.name,
    open(file, mode) {
      const pager = backend.open(file, mode);
      return (
        pager && {
          read: (offset, into) => pager.read(offset, into),
          write: (offset, bytes) => pager.write(offset, bytes),
          sync: () => {},
          length: () => pager.length(),
          truncate: (length) => pager.truncate(length),
          close: () => pager.close(),
        }
      );
    },
    remove: (file) => backend.remove(file),
    lock: () => backend.lock(),
  };
}
