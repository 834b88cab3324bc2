import assert from 'node:assert/strict';
import { createContext, Script } from 'node:vm';
import { crc32 } from 'node:zlib';
import test from 'ava';
import { Random } from '@aulid/backends';
import { FILE_VERSIONS } from '@aulid/pager';
import { AulidError, memoryBackend, open, openDatabase, salvage, upgrade } from 'aulid';
import { LONG } from './script.ts';
import { backendWith, deltasOf, kindOf, PAGE_SIZE, pageOf, partsOf, SPECIMENS } from './specimens.ts';

const CASES = LONG ? 10_000 : 120;
const HANG_MILLISECONDS = 20_000;
const MAX_BYTES = 256 * 2 ** 20;

/** Picks a kind first, so that the one metanode is hit as often as all the leaves. */
function pickPage(kinds, random) {
  const pick = (choices) => choices[random.below(choices.length)];
  const kind = pick([...new Set(kinds)]);
  return pick([...kinds.keys()].filter((page) => kinds[page] === kind));
}

/** Writes a few values of the kinds that break a reader: limits, near misses and other pages' numbers. */
function mutate(bytes, number, random) {
  const page = pageOf(bytes, number);
  const usedBytes = page.findLastIndex((byte, at) => byte !== 0 && (number > 0 || at < PAGE_SIZE - 4)) + 1;
  for (let count = 1 + random.below(3); count > 0; count--) {
    const size = [1, 2, 4, 4][random.below(4)];
    const offset = size * random.below(Math.ceil([64, usedBytes, usedBytes][random.below(3)] / size));
    const [old, limit] = [page.readUIntLE(offset, size), 2 ** (8 * size)];
    const pageNumber = random.below(bytes.length / PAGE_SIZE + 1);
    const values = [
      0,
      1,
      limit - 1,
      limit / 2,
      limit / 2 - 1,
      old + 1,
      old - 1,
      number,
      pageNumber,
      pageNumber,
      random.uint32(),
    ];
    page.writeUIntLE((values[random.below(values.length)] + limit) % limit, offset, size);
  }
}

function checksumOf({ version, closed }) {
  return FILE_VERSIONS[version].checksum(pageOf(closed.data, 0).readBigUInt64LE(16));
}

function seal(page, checksum) {
  if (page.includes('AULID')) page.writeUInt32LE(crc32(page.subarray(0, PAGE_SIZE - 4)), PAGE_SIZE - 4);
  else page.writeUInt32LE(checksum.of(page.subarray(4)));
}

/** Seals each part, and gives each commit record the running checksum of the images and deltas up to it. */
function sealLog(log, parts, checksum) {
  let chain = pageOf(log, 0).readUInt32LE(24);
  for (const { page: number, type } of parts) {
    const page = pageOf(log, number);
    if (type === 'record') {
      const { start, end } = deltasOf(log, number);
      const deltas = log.subarray(start, end);
      if (deltas.length > 0) chain = crc32(deltas, chain);
      page.writeUInt32LE(chain, 36);
    }
    if (type !== 'deltas') seal(page, checksum);
    if (type === 'image') chain = crc32(page.subarray(0, 4), chain);
  }
}

function fuzzed(specimen, checksum, random) {
  const isLog = random.chance(specimen.version === 1 ? 0.25 : 0.35);
  const files = structuredClone(isLog ? specimen.killed : specimen.closed);
  const bytes = isLog ? files.log : files.data;
  const parts = isLog
    ? partsOf(bytes)
    : Array.from({ length: bytes.length / PAGE_SIZE }, (_, page) => ({ page }));
  const kinds = parts.map(({ page, type }) => (type === 'deltas' ? type : kindOf(bytes, page)));
  for (let count = 1 + random.below(2); count > 0; count--) {
    const page = pickPage(kinds, random);
    mutate(bytes, page, random);
    if (!isLog) seal(pageOf(bytes, page), checksum);
  }
  if (isLog) sealLog(bytes, parts, checksum);
  return files;
}

/** Every method of an index. `pairs` are what it held before the damage. */
function callsOn(index, pairs, random) {
  const drain = (items) => {
    for (let count = 0; !items.next().done; count++)
      assert.ok(count < 100 * pairs.length + 10_000, 'a scan does not end');
  };
  const heldKey = () => pairs[random.below(pairs.length)][0];
  const near = (key, by) =>
    typeof key === 'bigint'
      ? key + BigInt(by)
      : typeof key === 'string' && key.includes('/')
        ? key + by
        : key;
  const key = () => near(heldKey(), random.below(2));
  const value = () => pairs[random.below(pairs.length)][1];
  return [
    () => [index.size, index.first(), index.last()],
    () => pairs.forEach((pair, at) => at % 5 === 0 && index.get(pair[0])),
    () => index.getMany(pairs.slice(-40).map(key)),
    () => [index.has(key()), index.floor(key()), index.ceiling(key()), index.explain(key())],
    () => [index.count({ gte: key() }), index.count({ lt: key() })],
    () => drain(index.getAll(key())),
    () => drain(index.range()),
    () => drain(index.range({ reverse: true })),
    () => drain(index.keys({ gt: key(), reverse: random.chance(0.5) })),
    () => drain(index.columns({ batchSize: 50, reverse: random.chance(0.5) })),
    () => index.stats(),
    () => index.check(),
    (first = key()) =>
      index.transaction(() => pairs.slice(0, 40).forEach((_, at) => index.put(near(first, at), value()))),
    () => index.put(near(pairs.at(-1)[0], 2 ** 62), value()),
    () => [index.delete(key()), index.delete(key(), value())],
    () => index.deleteRange({ gte: key(), lte: key() }),
    () =>
      random.chance(0.2) && [
        index.clear(),
        index.bulkLoad(pairs.slice(0, 9).map((pair) => pair.slice(0, 2))),
      ],
  ];
}

/** Calls every method, in a seeded order, and says whether any failed with a typed error. */
function exercise(backend, state, random) {
  let refusals = 0;
  const attempt = (action) => {
    try {
      return action();
    } catch (error) {
      if (!(error instanceof AulidError)) throw error;
      refusals++;
      return undefined;
    }
  };
  const copy = memoryBackend();
  if (random.chance(0.2) && attempt(() => salvage(backend, copy))) openDatabase(copy).check();
  if (random.chance(0.1)) attempt(() => upgrade(backend));
  const options = { readOnly: random.chance(0.1), poolPages: [0, 1000][random.below(2)] };
  const file = attempt(() => (state.has('main') ? open : openDatabase)(backend, options));
  if (file === undefined) return 'refused to open';

  const calls = [() => file.compact(), () => file.checkpoint()];
  for (const [name, pairs] of state) {
    const index = name === 'main' ? file : attempt(() => file.index(name));
    if (index !== undefined) calls.push(...callsOn(index, pairs, random));
    if (name !== 'main' && random.chance(0.2)) calls.push(() => file.drop(name));
  }
  if (!state.has('main'))
    calls.push(
      () => file.names(),
      () => file.check(),
      () => file.index('new').put(1, 1),
    );
  while (calls.length > 0) attempt(calls.splice(random.below(calls.length), 1)[0]);
  attempt(() => file.close());
  assert.ok(backend.open('data', 'read').length() < MAX_BYTES, 'the file has grown huge');
  return refusals > 0 ? 'refused a call' : 'answered';
}

// Only a script's timeout can interrupt a synchronous loop.
const watched = { context: createContext({}), script: new Script('action()') };

function withinLimits(action) {
  const before = process.memoryUsage().arrayBuffers;
  watched.context.action = action;
  const result = watched.script.runInContext(watched.context, { timeout: HANG_MILLISECONDS });
  assert.ok(process.memoryUsage().arrayBuffers - before < MAX_BYTES, 'a huge allocation');
  return result;
}

for (const [number, [name, make]] of Object.entries(SPECIMENS).entries()) {
  test.serial(`headers, logs and pages with valid checksums give typed errors alone: ${name}`, (t) => {
    const specimen = make();
    const checksum = checksumOf(specimen);
    const outcomes = new Set();
    for (let seed = 0; seed < CASES; seed++) {
      const random = new Random(number, seed);
      const backend = backendWith(fuzzed(specimen, checksum, random));
      const run = () => exercise(backend, specimen.script.states[specimen.steps], random);
      t.notThrows(() => outcomes.add(withinLimits(run)), `seed ${seed}`);
    }
    t.deepEqual([...outcomes].sort(), ['answered', 'refused a call', 'refused to open']);
  });
}

test.serial("the fuzzer's checksums are those of the store", (t) => {
  for (const name of ['deep aulid', 'version 2, three indexes']) {
    const specimen = SPECIMENS[name]();
    const log = specimen.killed.log.slice();
    const parts = partsOf(log);
    for (const { page, type } of parts) {
      if (type === 'image') pageOf(log, page).fill(0, 0, 4);
      if (type === 'record') pageOf(log, page).fill(0, 36, 40);
    }
    sealLog(log, parts, checksumOf(specimen));
    t.is(Buffer.compare(log, specimen.killed.log), 0);
    t.is(
      parts.some(({ type }) => type === 'deltas'),
      specimen.version === 2,
    );
  }
});
