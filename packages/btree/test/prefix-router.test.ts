import test from 'ava';
import { memoryBackend, Random } from '@aulid/backends';
import { ByteEntryList, ByteKey, GREATEST_BYTE_KEY as GREATEST, maxKeyBytes } from '@aulid/core';
import { AulidError, openStore } from '@aulid/pager';
import { countBlocks } from '@aulid/testkit';
import { PrefixRouter } from '../src/index.ts';

const BRANCH_KIND = 33;

function openRouter(backend, options = {}, keepsTopInMemory = true) {
  const store = openStore(backend, { schema: 'router', fileVersion: 2, poolPages: 0, ...options });
  const { pages } = store;
  const state = new DataView(pages.state.buffer, pages.state.byteOffset, 96);
  const router = new PrefixRouter({ pages, state }, { keepsTopInMemory });
  store.read(() => router.load());
  const find = (key) => store.read(() => router.find(new ByteKey().set(key)));
  const survey = () => {
    const found = { entries: [], heights: new Set(), pages: [] };
    store.check((ledger) =>
      router.visit({
        entry(bound, leaf, height) {
          found.entries.push([bound, leaf]);
          found.heights.add(height);
        },
        node() {},
        pages(first) {
          ledger.claim(first);
          found.pages.push(first);
        },
      }),
    );
    return found;
  };
  return { store, pages, router, find, survey };
}

function listOf(bounds) {
  const list = new ByteEntryList();
  [...bounds, GREATEST].forEach((bound, index) => list.push(bound, index + 1));
  return list;
}

const bytes = (random, length, alphabet) =>
  Array.from({ length }, () => alphabet[random.below(alphabet.length)]).join('');

const FAMILIES = {
  'short keys with zeros': (random) => bytes(random, random.below(9), '\0\x01a\xff'),
  'keys of the greatest length': (random, longest) => bytes(random, 6, 'abcdef').padEnd(longest, 'x'),
  'long prefixes among short keys': (random, longest) =>
    bytes(random, 1, 'abc').repeat(random.below(10) ? longest - 5 : random.below(longest - 5)) +
    bytes(random, 5, '\0abcd\xff'),
};

for (const [name, makeKey] of Object.entries(FAMILIES)) {
  test(`it agrees with a sorted array as it grows and empties: ${name}`, (t) => {
    for (const [pageSize, steps, fileVersion] of [
      [512, 1200, 1],
      [4096, 500, 2],
      [65536, 40, 2],
    ]) {
      const random = new Random(pageSize + fileVersion);
      const backend = memoryBackend();
      let { store, router, find, survey } = openRouter(backend, { pageSize, fileVersion, poolPages: 8 });
      const model = [[GREATEST, 1]];
      const newKey = () => makeKey(random, maxKeyBytes(pageSize));
      const indexFor = (key) => model.findIndex(([bound]) => bound >= key);
      const change = (insertsInTen) => {
        const [key, leaf] = [newKey(), 1 + random.below(2 ** 30)];
        const index = random.below(10) < insertsInTen ? indexFor(key) : -1;
        if (index >= 0 && model[index][0] === key) {
          router.repoint(key, (model[index][1] = leaf));
        } else if (index >= 0) {
          router.insert(key, leaf);
          model.splice(index, 0, [key, leaf]);
        } else if (model.length > 1) {
          router.remove(model.splice(random.below(model.length - 1), 1)[0][0]);
        }
      };
      const verify = () => {
        const near = model[random.below(model.length)][0];
        for (const key of near === GREATEST ? [near, ''] : [near, `${near}\0`, near.slice(0, -1), newKey()]) {
          const [bound, leaf] = model[indexFor(key)];
          const ceiling = store.read(() => router.ceiling(key));
          if (find(key) !== leaf || ceiling.bound !== bound || ceiling.leaf !== leaf)
            t.fail(`misrouted ${key}`);
        }
      };
      const run = (insertsInTen, goesOn) =>
        store.transaction(() => {
          for (let step = 0; goesOn(step); step++) {
            store.write(() => change(insertsInTen));
            verify();
          }
        });

      store.write(() => router.insert(GREATEST, 1));
      t.deepEqual(survey().pages, []);
      for (let part = 0; part < 4; part++) run(9, (step) => step < steps / 4);
      const kept = structuredClone(model);
      t.throws(
        () =>
          store.transaction(() => {
            run(5, (step) => step < steps / 5);
            throw new Error('undo');
          }),
        { message: 'undo' },
      );
      model.splice(0, model.length, ...kept);
      run(5, (step) => step < steps / 5);
      store.close();

      ({ store, router, find, survey } = openRouter(backend, { poolPages: 8 }));
      const grown = survey();
      t.is(JSON.stringify(grown.entries), JSON.stringify(model));
      run(0, () => model.length > grown.entries.length / 10);
      t.true(survey().pages.length <= 1 + grown.pages.length / 3);
      run(0, () => model.length > 1);
      t.deepEqual(survey().pages, []);
      store.write(() => router.repoint(GREATEST, 7));
      t.is(find(''), 7);
      store.write(() => router.remove(GREATEST));
      t.is(find(''), 0);
    }
  });
}

test('with its top in memory a lookup reads one branch, and the baseline one of each level', (t) => {
  const bounds = Array.from({ length: 5000 }, (_, index) => `https://example.com/${1e6 + index * 7}`);
  const fills = {
    load: (router) => router.build(listOf(bounds), 1, []),
    ascending: (router) => [GREATEST, ...bounds].forEach((bound) => router.insert(bound, 9)),
    descending: (router) => [...bounds, GREATEST].reverse().forEach((bound) => router.insert(bound, 9)),
  };
  for (const [name, fill] of Object.entries(fills)) {
    for (const [keepsTop, expected] of [
      [true, 1],
      [false, 3],
    ]) {
      const backend = countBlocks(memoryBackend());
      const { store, router, find, survey } = openRouter(backend, { pageSize: 512 }, keepsTop);
      store.write(() => fill(router));
      t.is(backend.measure(() => find(bounds[1234])).reads, expected, name);
      t.deepEqual([...survey().heights], [expected]);
      const steps = [];
      t.is(
        store.read(() => router.explain(new ByteKey().set(bounds[77]), steps)),
        find(bounds[77]),
      );
      t.deepEqual([steps.length, steps.filter(({ page }) => page !== undefined).length], [3, expected]);
    }
  }
});

test('a level that outgrows the bound leaves memory whole, and comes back', (t) => {
  // Version 1 allows 16 KiB, which is 32 of these pages.
  const { store, router, survey } = openRouter(memoryBackend(), {
    pageSize: 512,
    fileVersion: 1,
    poolPages: 999,
  });
  const random = new Random(1);
  const bounds = [...new Set(Array.from({ length: 1500 }, () => bytes(random, 104, 'abcdefgh')))];
  let most = 0;
  store.write(() => {
    for (const bound of [GREATEST, ...bounds]) {
      router.insert(bound, 9);
      most = Math.max(most, router.residentPages);
    }
  });
  t.is(most, 32);
  t.deepEqual([...survey().heights], [3]);
  store.write(() => bounds.slice(100).forEach((bound) => router.remove(bound)));
  const { residentPages } = router;
  t.deepEqual([...survey().heights], [1]);
  t.is(router.residentPages, residentPages);
});

test('a build puts the pages that stay in memory where it is told', (t) => {
  const { store, pages, router, survey } = openRouter(memoryBackend(), { pageSize: 512 });
  const bounds = Array.from({ length: 2000 }, (_, index) => String(1e6 + index));
  const first = pages.pageCount;
  store.write(() => {
    const reserved = [pages.allocate(), pages.allocate(), pages.allocate()];
    router.build(listOf(bounds), 1, reserved);
    t.deepEqual(reserved, []);
  });
  t.is(router.residentPages, 3);
  t.deepEqual(survey().pages.slice(0, 2), [first + 2, first]);
});

test('a crafted page gives a right answer, a wrong leaf or a typed error, and nothing else', (t) => {
  const random = new Random(5);
  const bounds = [...new Set(Array.from({ length: 150 }, () => bytes(random, 40, 'ab')))].sort();
  let refused = 0;
  for (let round = 0; round < 150; round++) {
    const { store, pages, router, find, survey } = openRouter(memoryBackend(), { pageSize: 512 });
    const first = pages.pageCount;
    store.write(() => router.build(listOf(bounds), 1, []));
    store.write(() => {
      const page = pages.edit(first + random.below(pages.pageCount - first), BRANCH_KIND);
      page.bytes[16 + random.below(round % 2 ? 16 : 150)] = random.below(round % 3 ? 20 : 256);
    });
    try {
      store.read(() => router.load());
      for (const bound of bounds.filter((_, index) => index % 5 === 0)) find(bound);
      if (round % 4 === 0) survey();
      store.write(() => bounds.forEach((bound) => router.remove(bound)));
    } catch (error) {
      t.true(error instanceof AulidError && error.code === 'CORRUPT', String(error));
      refused++;
    }
  }
  t.true(refused > 50);
});
