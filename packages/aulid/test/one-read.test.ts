// What `tuning: 'one-read'` reads and keeps in memory. one-read-upkeep.test.ts has its writes, copies and damage.
import test from 'ava';
import { memoryBackend, open, openDatabase } from 'aulid';
import {
  counted,
  load,
  putAll,
  randomBits,
  refusal,
  sequence,
  shuffled,
  sorted,
} from '../../../test/index/support.ts';

const ONE_READ = { tuning: 'one-read' };
const COUNT = 20_000;
const LOOKUPS = 1000;

const hex = (value, digits) => value.toString(16).padStart(digits, '0');
const distinct = (texts) => [...new Set(texts)].sort();

function clustered(random) {
  let key = 0n;
  return sequence(COUNT, () => (key += 1n + random(Number(random(8)) === 0 ? 36 : 12)));
}

function words(random) {
  const stem = () =>
    sequence(2 + Number(random(2)), () => 'ba co de fi gu ha jo ke'.split(' ')[random(3)]).join('');
  return distinct(
    sequence(COUNT / 4, stem).flatMap((each) => ['', 'ami', 'ego', 'owie'].map((end) => each + end)),
  );
}

/**
 * For each family: the keys in order, and for a load and for growth in random, ascending and descending order, the reads
 * of 1,000 lookups with no pool and the bytes of the models.
 */
const FAMILIES = {
  uniform: {
    make: (random) => [...sorted(sequence(COUNT, () => random(64)))],
    reads: [1014, 1010, 1011, 1015],
    bytes: [360, 1000, 456, 488],
  },
  consecutive: {
    make: () => sequence(COUNT, (at) => 2n ** 63n + at),
    reads: [1000, 1016, 1000, 1001],
    bytes: [104, 360, 136, 136],
  },
  clustered: { make: clustered, reads: [1019, 1019, 1015, 1018], bytes: [648, 1168, 648, 744] },
  UUIDs: {
    keys: 'uuid',
    make: (random) =>
      distinct(
        sequence(COUNT, () => `${hex(random(32), 8)}-${hex(random(16), 4)}-4abc-8def-${hex(random(48), 12)}`),
      ),
    reads: [1013, 1016, 1018, 1026],
    bytes: [872, 2040, 1000, 1136],
  },
  words: { keys: 'string', make: words, reads: [1000, 1000, 1000, 1000], bytes: [968, 1392, 1200, 1200] },
  readings: {
    keys: ['string', 'date'],
    make: () =>
      sequence(COUNT, (_, at) => [
        `sensor-${10 + Math.floor(at / 2000)}`,
        new Date(1.7e12 + 9973 * (at % 2000)),
      ]),
    reads: [1022, 1014, 1023, 1019],
    bytes: [520, 1136, 552, 584],
  },
};

for (const [name, { keys = 'uint64', make, ...expected }] of Object.entries(FAMILIES)) {
  test(`a lookup reads about one page, from the first, however the index was filled: ${name}`, (t) => {
    const all = make(randomBits(1));
    const pairs = all.map((key, at) => [key, (at * 2_654_435_761) % 2 ** 32]);
    const sought = shuffled(pairs, 2).slice(0, LOOKUPS);
    const outcomes = [undefined, shuffled(pairs), pairs, pairs.toReversed()].map((order) => {
      const { backend, index, reads } = counted({ ...ONE_READ, keys, pageSize: 1024, poolPages: 1000 });
      if (order === undefined) index.bulkLoad(pairs);
      else index.transaction(() => order.forEach(([key, value]) => index.put(key, value)));
      index.close();
      using cold = open(backend, { poolPages: 0 });
      const count = reads(() => t.true(sought.every(([key, value]) => cold.get(key) === BigInt(value))));
      const { models, pages } = cold.stats();
      cold.check();
      t.is(models.leaves, pages.leaf);
      return [count, models.bytes];
    });
    t.deepEqual(
      { reads: outcomes.map(([count]) => count), bytes: outcomes.map(([, bytes]) => bytes) },
      expected,
    );
  });
}

test('keys with few to a leaf, or in runs of duplicates, are not in doubt for lying next to a bound', (t) => {
  const random = randomBits(3);
  const keys = [...sorted(sequence(1500, () => random(64)))];
  const outcomes = [
    [{ values: 'string' }, keys.map((key) => [key, 'x'.repeat(100)])],
    [{ duplicates: true }, keys.slice(0, 300).flatMap((key) => sequence(40, (at) => [key, at << 50n]))],
  ].map(([options, pairs]) => {
    const { index, reads } = counted({ ...ONE_READ, ...options, pageSize: 512 });
    index.bulkLoad(pairs);
    const sought = [...new Set(pairs.map(([key]) => key))];
    return [sought.length, reads(() => sought.forEach((key) => index.get(key)))];
  });
  t.deepEqual(outcomes, [
    [1500, 1505],
    [300, 302],
  ]);
});

test('bursts of close keys among sparse ones get finer steps', (t) => {
  const random = randomBits(5);
  const { index, reads } = counted({ ...ONE_READ, pageSize: 512 });
  load(index, sorted(sequence(10_000, () => random(64))));
  const bursts = sequence(40, () => random(63)).flatMap((first) => sequence(40, (at) => first + at));
  putAll(index, bursts);
  t.is(
    reads(() => bursts.forEach((key) => index.get(key))),
    1600,
  );
});

test('streams of keys that grow side by side do not cut the groups into crumbs', (t) => {
  const { index } = counted({ ...ONE_READ, values: 'string', pageSize: 512, poolPages: 1000 });
  index.transaction(() => {
    for (let at = 0n; at < 300n; at++)
      for (let stream = 0n; stream < 8n; stream++) index.put((stream << 50n) + 1000n * at, 'x'.repeat(100));
  });
  const { lines, lists, leaves } = index.stats().models;
  t.true(leaves / (lines + lists) > 20, `${leaves} leaves in ${lines + lists} groups`);
});

test('explain shows the prediction, and a key in doubt goes through the router', (t) => {
  const { backend, index } = counted({ ...ONE_READ, pageSize: 512 });
  const random = randomBits(4);
  const keys = sorted(sequence(12_000, () => random(40)));
  load(index, keys);
  const explained = [...keys.subarray(0, 2000)].map((key) => {
    const { steps } = index.explain(key);
    const pages = backend.measure(() => index.get(key)).trace.map(({ page }) => page);
    return { steps, isTrue: steps.flatMap(({ page }) => page ?? []).join() === pages.join() };
  });
  t.true(explained.every(({ isTrue }) => isTrue));

  const [named, inDoubt] = [2, 4].map(
    (length) => explained.findLast(({ steps }) => steps.length === length).steps,
  );
  const { leaves, leaf, line } = named[0].prediction;
  t.is(leaf, named[1].page);
  t.is(leaves[line.bounds.findIndex((bound) => bound >= line.key)], leaf);
  t.regex(named[0].reason, /^model 1 of \d+, a line, predicts leaf \d+ of its \d+; its stored errors co/);
  t.is(inDoubt[0].prediction.leaf, undefined);
  t.true(inDoubt[0].prediction.line.bounds.includes(inDoubt[0].prediction.line.key));
  t.regex(inDoubt[0].reason, /too near a bound/);
  t.deepEqual(
    inDoubt.map(({ kind }) => kind),
    ['metanode', 'metanode', 'mixed', 'leaf'],
  );
  t.is(index.explain(2n ** 60n).steps[0].reason, 'the key belongs to the last leaf');
});

test('explain names a list, and stats counts what is in memory', (t) => {
  const { index } = counted({ ...ONE_READ, keys: 'string', pageSize: 512 });
  t.is(index.explain('a').steps[0].reason, 'no model covers the key');
  t.like(index.stats().models, { bytes: 0, pages: 0, leaves: 0, maxBytes: 8 * 2 ** 20 });
  const all = words(randomBits(1));
  index.bulkLoad(all.map((word, at) => [word, at]));
  const [step] = index.explain(all[500]).steps;
  t.regex(step.reason, /^model 1 of \d+, a list of bounds, names leaf \d+ of its \d+$/);
  t.is(step.prediction.line, undefined);

  const { models, heights, pages } = index.stats();
  t.deepEqual(heights, [pages.leaf]);
  t.true(models.lists > 0 && models.bytes <= models.pages * 520 && models.bytes > (models.pages - 1) * 256);
  t.false('models' in open(memoryBackend(), { keys: 'string' }).stats());
});

test('the tuning is stored, and refused where it cannot hold', (t) => {
  const backend = memoryBackend();
  const { format } = open(memoryBackend(), ONE_READ);
  t.like(format, { fileVersion: 2, tuning: { oneRead: true, fences: true } });
  t.false('oneRead' in open(memoryBackend(), { tuning: { oneRead: false } }).format.tuning);
  t.throws(
    () => open(backend, { ...ONE_READ, fileVersion: 1 }),
    refusal('INVALID_OPTION', /version 1 cannot hold tuning/),
  );
  t.throws(
    () => open(backend, { ...ONE_READ, structure: 'btree' }),
    refusal('INVALID_OPTION', /B\+-tree has none/),
  );
  t.throws(
    () => open(backend, { keys: 'string', tuning: { oneRead: true, fences: false } }),
    refusal('INVALID_OPTION', /only 'one-read'/),
  );

  using db = openDatabase(backend);
  const { tuning } = db.index('words', { ...ONE_READ, keys: 'string' }).format;
  t.is(db.index('words', { tuning }), db.index('words'));
  t.throws(() => db.index('words', { tuning: 'default' }), refusal('INVALID_OPTION', /was created with/));
  db.index('plain');
  t.throws(() => db.index('plain', ONE_READ), refusal('INVALID_OPTION', /was created with/));
});
