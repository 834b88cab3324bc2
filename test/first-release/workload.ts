// A seeded mix of everything that the first release could do. Changing it means recording the digests again.
import { createHash } from 'node:crypto';
import { Random } from '@aulid/backends';

const OPERATIONS = 120;
const ABORT = new Error('abort');

const asText = (data) => JSON.stringify(data, (_, value) => (typeof value === 'bigint' ? `${value}` : value));

/** Runs one workload with a release's exports. Digests its answers, its I/O in order, and the pages that it leaves. */
export function digestOf({ countBlocks, memoryBackend, open }, seed) {
  const random = new Random(seed);
  const pick = (...choices) => choices[random.below(choices.length)];
  const options = {
    pageSize: 512,
    poolPages: pick(0, 0, 1, 3, 8, 100),
    values: pick('uint64', 'bytes', 'string'),
    duplicates: random.chance(0.4),
    durability: pick('full', 'off', 'relaxed'),
    checkpointPages: pick(8, 1000),
    ...pick({}, { structure: 'btree' }, { tuning: 'paper' }),
  };
  const files = memoryBackend();
  const backend = countBlocks(files);
  const span = pick(50, 3000, 1_000_000);
  const key = () => random.below(span);
  const upTo = (most, action) => Array.from({ length: random.below(most) }, action);
  let index;
  let scans = [];

  function value() {
    const size = random.below(20);
    if (options.values === 'uint64') return size;
    const text = 'x'.repeat(size * (random.chance(0.15) ? 100 : 5));
    return options.values === 'bytes' ? Buffer.from(text) : text;
  }

  function load() {
    const sorted = upTo(2000, key).sort((left, right) => left - right);
    const keys = options.duplicates ? sorted : [...new Set(sorted)];
    const values = keys.map(value);
    const column = options.values === 'uint64' ? BigUint64Array.from(values, BigInt) : values;
    const input = pick(
      { keys: BigUint64Array.from(keys, BigInt), values: column },
      keys.map((each, at) => [each, values[at]]),
    );
    index.bulkLoad(input, { fill: pick(0.01, 0.5, 0.9, 1) });
  }

  const write = () =>
    pick(
      () => index.put(key(), value()),
      () => upTo(100, () => index.put(key(), value())),
      () => index.delete(key()),
      () => index.delete(index.ceiling(key())?.[0] ?? 0, value()),
      (from = key()) => index.deleteRange({ gt: from, lt: from + random.below(Math.floor(span / 4)) }),
      () => upTo(50, () => index.delete(...(index.ceiling(key()) ?? [0]))),
    )();
  const stepScan = (scan = pick(undefined, ...scans)) => upTo(60, () => scan?.next().value);

  function maybeRolledBack(action) {
    try {
      index.transaction(() => {
        action();
        if (random.chance(0.4)) throw ABORT;
      });
    } catch (error) {
      if (error !== ABORT) throw error;
    }
  }

  function reopen() {
    scans = [];
    index?.close();
    index = open(backend, options);
  }

  const scanOptions = () => ({ reverse: random.chance(0.5), limit: random.below(300) });
  const operations = [
    write,
    write,
    stepScan,
    stepScan,
    () => [index.get(key()), index.has(key()), [...index.getAll(key())]],
    () => [index.floor(key()), index.ceiling(key())],
    () => [index.first(), index.last(), index.size],
    () => [...index.range({ [pick('gt', 'gte')]: key(), [pick('lt', 'lte')]: key(), ...scanOptions() })],
    () => [...index.columns({ gte: key(), batchSize: 1 + random.below(200), ...scanOptions() })],
    () => void (scans = [...scans.slice(-2), index.range({ reverse: random.chance(0.5) })]),
    () => maybeRolledBack(() => [write(), stepScan(), maybeRolledBack(() => [write(), stepScan()]), write()]),
    () => index.explain(key()).steps.map(({ page }) => page),
    () => void pick(index.check, index.stats, index.compact, index.sync, reopen).call(index),
  ];

  const hash = createHash('sha256');
  function measure(action) {
    const { result, reads, writes, syncs, trace } = backend.measure(action);
    hash.update(
      asText([
        result,
        reads,
        writes,
        syncs,
        trace.map(({ operation, file, page }) => [operation, file, page]),
      ]),
    );
  }
  measure(reopen);
  if (random.chance(0.7)) measure(load);
  for (let done = 0; done < OPERATIONS; done++) measure(pick(...operations));
  measure(() => index.close());

  // The first two pages hold random ids.
  const data = files.open('data', 'read');
  const pages = new Uint8Array(data.length() - 2 * options.pageSize);
  data.read(2 * options.pageSize, pages);
  return hash.update(pages).digest('hex').slice(0, 16);
}
