// A seeded mix of what the second release could do with a version 2 file. Changing it means recording it again.
import { createHash } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import { Random } from '@aulid/backends';

const OPERATIONS = 150;
const ABORT = new Error('abort');
const HEADER_PAGES = 4;
const CHECKSUM_BYTES = 4;

const hex = (rank, digits) => rank.toString(16).padStart(digits, '0');

/** Each type's key for a rank. Keys sort as their ranks do. */
const KEYS = {
  uint64: (rank) => BigInt(rank) ** 2n,
  int64: (rank) => BigInt(rank - 1000),
  float64: (rank) => (rank - 1000) / 8,
  date: (rank) => new Date(rank * 60_000),
  string: (rank) => `https://example.org/é/${hex(rank, 6)}${'/page'.repeat(rank % 5)}`,
  bytes: (rank) => Buffer.from(`${hex(rank, 6)}${'00'.repeat(rank % 3)}`, 'hex'),
  uuid: (rank) => `${hex(rank, 8)}-0000-4abc-8def-0123456789ab`,
  ip: (rank) => `10.${rank >> 16}.${(rank >> 8) & 255}.${rank & 255}`,
  tuple: (rank) => [hex(rank >> 4, 5), rank & 15],
};
const WORD_KEYS = ['uint64', 'int64', 'float64', 'date'];

/** Each type's value of a size. The longest need fragments and overflow pages. */
const VALUES = {
  uint64: (size) => BigInt(size) ** 3n,
  int64: (size) => BigInt(50 - size),
  float64: (size) => size / 7,
  bytes: (size) => Buffer.alloc(size, size),
  string: (size) => 'x'.repeat(size),
  json: (size) => ({ text: 'y'.repeat(size) }),
};

const asText = (data) => JSON.stringify(data, (_, value) => (typeof value === 'bigint' ? `${value}` : value));
/** Neither the order of one call's accesses nor their places in the log are promised. */
const nameOf = ({ operation, file, page }) => `${operation} ${file === 'log' ? file : page}`;
const digest = (hash) => hash.digest('hex').slice(0, 12);

class Choices extends Random {
  pick = (...choices) => choices[this.below(choices.length)];
  upTo = (most, action) => Array.from({ length: this.below(most) }, action);
}

/** The name, the options and the data of one index. */
function shapeOf(random, name) {
  const keys = random.pick('uint64', 'string', ...Object.keys(KEYS));
  const values = random.pick(...Object.keys(VALUES));
  const router = random.pick({}, {}, { structure: 'btree' }, WORD_KEYS.includes(keys) && { tuning: 'paper' });
  const types = { keys: keys === 'tuple' ? ['string', 'float64'] : keys, values };
  const span = random.pick(50, 3000, 1_000_000);
  const rank = () => random.below(span);
  return {
    name,
    options: { ...types, duplicates: random.chance(0.3), ...router },
    rank,
    keyOf: KEYS[keys],
    key: () => KEYS[keys](rank()),
    value: () => VALUES[values](random.below(random.chance(0.1) ? 1500 : 40)),
  };
}

function load(random, index, { options, rank, keyOf, value }) {
  const sorted = random.upTo(1500, rank).sort((left, right) => left - right);
  const ranks = options.duplicates ? sorted : [...new Set(sorted)];
  index.clear();
  index.bulkLoad(
    ranks.map((each) => [keyOf(each), value()]),
    { fill: random.pick(0.01, 0.5, 0.9, 1) },
  );
}

function write(random, index, { rank, keyOf, key, value }) {
  return random.pick(
    () => index.put(key(), value()),
    () => random.upTo(30, () => index.put(key(), value())),
    () => index.transaction(() => random.upTo(400, () => index.put(key(), value()))),
    () => index.delete(key()),
    (from = rank()) => index.deleteRange({ gt: keyOf(from), lt: keyOf(from + (rank() >> 2)) }),
    () => random.upTo(30, () => index.delete(...(index.ceiling(key()) ?? [key()]))),
  )();
}

function read(random, index, { key }) {
  const scan = () => ({ reverse: random.chance(0.5), limit: random.below(300) });
  const bounds = () => ({ [random.pick('gt', 'gte')]: key(), [random.pick('lt', 'lte')]: key() });
  return random.pick(
    () => [index.get(key()), index.has(key()), [...index.getAll(key())]],
    () => index.getMany(random.upTo(40, key)),
    () => [index.floor(key()), index.ceiling(key()), index.first(), index.last(), index.size],
    () => [...index.range({ ...bounds(), ...scan() })],
    () => [index.count(bounds()), [...index.keys({ gte: key(), ...scan() })]],
    () => [...index.columns({ gte: key(), batchSize: 1 + random.below(200), ...scan() })],
    () => index.explain(key()).steps.map(({ page, kind }) => [page, kind]),
    ({ pairs, pages, leafFill, heights } = index.stats()) => [pairs, pages, leafFill, heights],
  )();
}

/** The pages of the data file, without what depends on the file's random id: the header pages and the checksums. */
function digestOfPages(files, pageSize) {
  const data = files.open('data', 'read');
  const pages = new Uint8Array(data.length() - HEADER_PAGES * pageSize);
  data.read(HEADER_PAGES * pageSize, pages);
  for (let at = 0; at < pages.length; at += pageSize) pages.fill(0, at, at + CHECKSUM_BYTES);
  return digest(createHash('sha256').update(pages));
}

/** Runs one workload with a release's exports. Returns its block counts, and digests of its answers, I/O and pages. */
export async function outcomeOf({ countBlocks, memoryBackend, openDatabase }, seed) {
  const random = new Choices(seed);
  const { pick, upTo } = random;
  const options = {
    pageSize: pick(512, 512, 1024, 4096),
    poolPages: pick(0, 0, 1, 3, 8, 100),
    durability: pick('full', 'full', 'off', 'relaxed'),
    checkpointPages: pick(8, 1000),
  };
  const files = memoryBackend();
  const backend = countBlocks(files);
  const shapes = ['a', 'b', 'c'].map((name) => shapeOf(random, name));
  const on = (action, shape = pick(...shapes)) => action(random, database.index(shape.name), shape);
  const create = (shape) => void database.index(shape.name, shape.options);
  let database;
  let scans = [];

  function reopen() {
    scans = [];
    database?.close();
    database = openDatabase(backend, options);
    shapes.forEach(create);
  }

  function startScan(_, index) {
    scans = [...scans.slice(-2), { index, pairs: index.range({ reverse: random.chance(0.5) }) }];
  }

  const stepScan = (scan = pick(undefined, ...scans)) => upTo(60, () => scan?.pairs.next().value);

  function maybeRolledBack(action) {
    try {
      database.transaction(() => {
        action();
        if (random.chance(0.4)) throw ABORT;
      });
    } catch (error) {
      if (error !== ABORT) throw error;
      // The second release could lose a scan's place among duplicates here, which is no behaviour to keep.
      scans = scans.filter(({ index }) => !index.format.duplicates);
    }
  }

  function createAgain(shape = pick(...shapes)) {
    scans = [];
    database.drop(shape.name);
    const names = database.names();
    create(shape);
    return names;
  }

  /** The reader that refreshes is not counted, as it now reads less than it did in the second release. */
  function readBeside() {
    if (options.durability === 'off') return [];
    const readerOn = (source) => openDatabase(source, { readOnly: true, poolPages: options.poolPages });
    const look = (reader, shape = pick(...shapes)) => read(random, reader.index(shape.name), shape);
    using counted = readerOn(backend);
    using moving = readerOn(files);
    const before = [look(counted), look(counted), look(moving)];
    counted.close();
    return [before, on(write), moving.refresh(), look(moving), look(moving)];
  }

  async function commitTogether() {
    const results = await Promise.all(upTo(4, () => database.transactionAsync(() => on(write))));
    // A checkpoint may follow once the callers have resumed.
    await setImmediate();
    return results;
  }

  const maintain = () => database[pick('check', 'compact', 'sync', 'checkpoint')]();
  const operations = [
    () => on(write),
    () => on(write),
    () => on(read),
    () => on(read),
    () => on(read),
    () => on(startScan),
    stepScan,
    () =>
      maybeRolledBack(() => [on(write), stepScan(), maybeRolledBack(() => [on(write), on(read)]), on(write)]),
    commitTogether,
    () => pick(maintain, maintain, maintain, reopen, createAgain, readBeside, () => on(load))(),
  ];

  const [answers, accesses] = [createHash('sha256'), createHash('sha256')];
  const counts = { reads: 0, writes: 0, syncs: 0 };
  async function measure(action) {
    const measured = await backend.measureAsync(async () => action());
    answers.update(asText([measured.result]));
    accesses.update(asText(measured.trace.map(nameOf).sort()));
    for (const name in counts) counts[name] += measured[name];
  }
  await measure(reopen);
  for (const shape of shapes) if (random.chance(0.7)) await measure(() => on(load, shape));
  for (let done = 0; done < OPERATIONS; done++) await measure(pick(...operations));
  await measure(() => database.close());

  const pages = digestOfPages(files, options.pageSize);
  return { seed, ...counts, answers: digest(answers), accesses: digest(accesses), pages };
}
