import test from 'ava';
import { Random } from '@aulid/backends';
import { memoryBackend, open, openDatabase, openRemote } from 'aulid';
import { openStore } from 'aulid/pager';
import { samePairs } from '../../../test/durability/script.ts';
import { collect, fileOf, Site } from '../../remote/test/server.ts';
import { counted, IS_LONG, refusal, sequence } from '../../../test/index/support.ts';

const BYTES = { fileVersion: 2, values: 'bytes' };
const FRAGMENT_KIND = 30;

const valueOf = (key, size) => Buffer.alloc(size, `${key},`);
const pairsOf = (count, size) => sequence(count, (key) => [key, valueOf(key, size)]);

test('values that just miss a share of a leaf take little more than their size, and one more read', (t) => {
  for (const [size, leaf, overflow, blocks] of [
    [1003, 150, 0, 2],
    [1004, 150, 10, 3],
    [1024, 151, 10, 3],
    [1062, 151, 10, 3],
    [1063, 200, 0, 2],
    [1352, 201, 10, 3],
    [2017, 300, 0, 2],
    [2034, 301, 10, 3],
    [2048, 301, 10, 3],
    [2076, 301, 10, 3],
    [2077, 600, 0, 2],
    [6144, 301, 610, 4],
    [10_213, 301, 1210, 5],
  ]) {
    const { index, reads } = counted(BYTES);
    const pairs = pairsOf(600, size);
    // An empty index has no usual size, so the first leaf's values stay whole.
    index.bulkLoad(pairs);
    const { pages } = index.stats();
    t.deepEqual(
      [pages.leaf, pages.overflow, reads(() => index.get(100))],
      [leaf, overflow, blocks],
      `${size}`,
    );
    t.is(index.explain(100).steps.filter(({ page }) => page !== undefined).length, blocks);
    t.true(samePairs([...index], pairs));
    index.check();
  }
});

test('among values of other sizes, such a value stays whole', (t) => {
  const { index, reads } = counted(BYTES);
  index.bulkLoad(pairsOf(600, 300));
  index.put(100, valueOf(100, 2048));
  t.deepEqual([index.stats().pages.overflow, reads(() => index.get(100))], [0, 2]);
});

test('a deleted fragment leaves no trace, and the catalog makes none', (t) => {
  const file = Buffer.from(
    fileOf((db) => {
      const index = db.index('main', { values: 'string' });
      for (const key of [0, 1, 2]) index.put(key, `the end of ${key}`.padStart(2048));
      index.delete(1);
    }),
  );
  t.deepEqual([file.includes('the end of 1'), file.includes('the end of 2')], [false, true]);

  for (let length = 1; length < 40; length++) {
    const db = openDatabase(memoryBackend(), { pageSize: 1024 });
    const index = db.index('x'.repeat(length), { keys: 'string', values: 'bytes' });
    index.put('', Buffer.alloc(0));
    t.is(index.stats().pages.total, 4 + 2 + 1, 'the headers, two tables and a leaf');
  }
});

test('freed slots are used again before the file grows, and empty pages are freed', (t) => {
  const { index } = counted(BYTES);
  const overflow = () => index.stats().pages.overflow;
  for (const [key, value] of pairsOf(1 + 3 * 62, 2048)) index.put(key, value);
  t.is(overflow(), 3);
  for (let key = 1; key < 187; key += 2) index.delete(key);
  for (let key = 1001; key < 1187; key += 2) index.put(key, valueOf(key, 2048));
  t.is(overflow(), 3);
  index.put(2000, valueOf(2000, 2048));
  t.is(overflow(), 4);
  t.deepEqual([index.delete(2000, valueOf(2000, 2048).fill(0, 2047)), overflow()], [false, 4]);
  t.deepEqual([index.delete(2000, valueOf(2000, 2048)), overflow()], [true, 3]);
  index.check();
  index.clear();
  t.is(overflow(), 0);
  index.check();
});

for (const [keys, keyOf, halfPage] of [
  ['uint64', (rank) => BigInt(rank) << 40n, 490],
  ['string', (rank) => `key ${1000 + rank}`, 480],
]) {
  test(`random writes and rollbacks agree with a Map: ${keys} keys`, (t) => {
    let mostPages = 0;
    for (let seed = 0; seed < (IS_LONG ? 300 : 3); seed++) {
      const random = new Random(seed);
      const index = open(memoryBackend(), {
        ...BYTES,
        keys,
        pageSize: 1024,
        poolPages: [0, 5, 999][seed % 3],
      });
      let model = new Map();
      const write = () => {
        const rank = random.below(400);
        if (random.chance(0.01)) {
          index.deleteRange({ gte: keyOf(rank), lt: keyOf(rank + 60) });
          for (let gone = rank; gone < rank + 60; gone++) model.delete(gone);
        } else if (random.chance(0.2)) {
          t.is(index.delete(keyOf(rank)), model.delete(rank));
        } else {
          const size = halfPage - 12 + random.below(20) + (random.chance(0.2) ? 1000 : 0);
          index.put(keyOf(rank), model.set(rank, valueOf(random.uint32(), size)).get(rank));
        }
      };
      for (let round = 0; round < 20; round++) {
        const before = new Map(model);
        const isUndone = random.chance(0.25);
        const run = () =>
          index.transaction(() => {
            sequence(80, write);
            if (isUndone) throw new Error('undo');
          });
        index.transaction(() => (isUndone ? t.throws(run, { message: 'undo' }) : run()));
        if (isUndone) model = before;
        if (random.chance(0.1)) index.compact();
        index.check();
        const expected = [...model].sort(([left], [right]) => left - right);
        t.true(expected.every(([rank, value]) => value.equals(index.get(keyOf(rank)))));
        t.true(
          samePairs(
            [...index],
            expected.map(([rank, value]) => [keyOf(rank), value]),
          ),
        );
        const long = expected.filter(([, value]) => value.length > 1000).length;
        mostPages = Math.max(mostPages, index.stats().pages.overflow - long);
      }
    }
    t.true(mostPages >= 2, `${mostPages} fragment pages`);
  });
}

test('a remote scan of such values takes a few requests, even with no pool', async (t) => {
  const pairs = pairsOf(1000, 2048);
  const site = new Site(fileOf((db) => db.index('main', { values: 'bytes' }).bulkLoad(pairs)));
  for (const reverse of [false, true]) {
    const remote = await openRemote('http://127.0.0.1/data.aulid', { fetch: site.fetch, poolPages: 0 });
    const index = await remote.index('main');
    const { result, requests } = await site.measure(() => collect(index.range({ reverse })));
    t.true(samePairs(reverse ? result.toReversed() : result, pairs));
    t.is(requests, reverse ? 10 : 4);
    await remote.close();
  }
});

// These break a file through the store, so that every checksum stays right. docs/format.md has the offsets.
for (const [problem, key, kind, damage, message] of [
  [
    'a fragment that is missing',
    5,
    'overflow',
    (page) => (page.bytes[24 + 9] = 0),
    /lacks the fragment in slot 9/,
  ],
  ['a fragment that has leaked', 70, 'overflow', (page) => (page.bytes[24 + 61] = 1), /that no value has/],
  ['a full page in the list', 70, 'overflow', (page, full) => page.setWord(5, full), /out of place/],
  ['a ring in the list', 70, 'overflow', (page) => page.setWord(5, page.number), /out of place/],
  ['a fragment with two owners', 5, 'leaf', (page) => page.bytes[4096 - 1990 + 5]--, /that two values have/],
  ['a slot beyond the page', 5, 'leaf', (page) => (page.bytes[4096 - 1990 + 5] = 200), /in slot 200/],
  ['an unknown tag', 5, 'leaf', (page) => (page.bytes[4096 - 1990] = 6), /malformed value/],
]) {
  test(`check finds ${problem}`, (t) => {
    const backend = memoryBackend();
    const index = open(backend, BYTES);
    index.bulkLoad(pairsOf(80, 2048));
    const pageOf = (ofKey, ofKind) => index.explain(ofKey).steps.find((step) => step.kind === ofKind).page;
    const [number, full] = [pageOf(key, kind), pageOf(5, 'overflow')];
    index.close();

    const store = openStore(backend, { schema: '', checkSchema: () => undefined });
    store.write(() => damage(store.pages.edit(number, kind === 'leaf' ? 19 : FRAGMENT_KIND), full));
    store.close();
    t.throws(() => open(backend).check(), refusal('CORRUPT', message));
  });
}
