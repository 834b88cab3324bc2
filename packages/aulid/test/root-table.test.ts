import test from 'ava';
import { memoryBackend, Random } from '@aulid/backends';
import { EntryList, MAX_KEY, Uint64 } from '@aulid/core';
import { openStore } from '@aulid/pager';
import { countBlocks } from '@aulid/testkit';
import { AulidRouter, resolveTuning } from '../src/index.ts';

const CHAINED_METANODE_KIND = 52;

/** A router alone on a version 2 store. `rootTableBytes` lets a few entries fill its table. */
function openRouter(backend, { rootTableBytes = undefined, tuning = 'default', ...options } = {}) {
  const store = openStore(backend, {
    schema: 'router',
    fileVersion: 2,
    pageSize: 512,
    poolPages: 999,
    ...options,
  });
  const { pages } = store;
  if (rootTableBytes) pages.version = { ...pages.version, rootTableBytes };
  const state = new DataView(pages.state.buffer, pages.state.byteOffset, 144);
  const router = new AulidRouter({ pages, state }, resolveTuning(tuning));
  store.read(() => router.load());
  const survey = () => {
    const found = { bounds: [], heights: [], pages: [] };
    store.check((ledger) =>
      router.visit({
        entry(bound, leaf, height) {
          if (leaf !== leafFor(bound) || router.find(Uint64.of(bound)) !== leaf)
            throw new Error(`misrouted ${bound}`);
          if (bound === MAX_KEY) return;
          found.bounds.push(bound);
          found.heights[height] = (found.heights[height] ?? 0) + 1;
        },
        node() {},
        pages(first, count) {
          ledger.claim(first, count);
          for (let page = first; page < first + count; page++) found.pages.push(page);
        },
      }),
    );
    return found;
  };
  const insert = (bounds) =>
    store.write(() => bounds.forEach((bound) => router.insert(bound, leafFor(bound))));
  const remove = (bounds) => store.write(() => bounds.forEach((bound) => router.remove(bound)));
  const build = (bounds, reserve = 0) => {
    const list = new EntryList();
    for (const bound of [...sorted(bounds), MAX_KEY]) list.push(bound, leafFor(bound));
    store.write(() =>
      router.build(
        list,
        0.8,
        Array.from({ length: reserve }, () => pages.allocate()),
      ),
    );
  };
  return { store, pages, router, survey, insert, remove, build };
}

const leafFor = (bound) => Number(bound % 1_000_003n) + 1;
const sorted = (bounds) => [...BigUint64Array.from(bounds).sort()];

/** Distinct, in random order, and clustered at every scale. */
function hardBounds(count, seed = 1) {
  const random = new Random(seed);
  const bounds = new Set();
  while (bounds.size < count) bounds.add(BigInt(random.below(2 ** 20)) << BigInt(random.below(44)));
  return [...bounds];
}

test('the table grows, so every entry is one read away however the entries arrive', (t) => {
  const bounds = hardBounds(4000);
  const fills = {
    loaded: ({ build }) => build(bounds),
    'loaded, then grown': ({ build, insert }) => [build(bounds.slice(0, 3500)), insert(bounds.slice(3500))],
    random: ({ insert }) => insert([MAX_KEY, ...bounds]),
    ascending: ({ insert }) => insert([MAX_KEY, ...sorted(bounds)]),
    descending: ({ insert }) => insert([MAX_KEY, ...sorted(bounds).reverse()]),
  };
  for (const [name, fill] of Object.entries(fills)) {
    const backend = memoryBackend();
    const writer = openRouter(backend);
    fill(writer);
    writer.store.close();
    const found = openRouter(backend).survey();
    t.is(found.bounds.join(), sorted(bounds).join(), name);
    t.is(found.heights[1], 4000, name);
  }
});

test('a load fills its roots, and puts the table where it is told', (t) => {
  const { store, router, build, survey } = openRouter(memoryBackend());
  const first = store.pages.pageCount;
  build(hardBounds(39 * 110), 10);
  t.is(router.residentPages, 10);
  const { pages } = survey();
  t.is(pages.length, 110 + 10);
  t.deepEqual(
    pages.slice(0, 10).map((page) => page - first),
    [0, 1, 2, 3, 4, 5, 6, 7, 8, 9],
  );
});

test('a new root writes a few pages, not the rest of the table', (t) => {
  const backend = countBlocks(memoryBackend());
  const { build, insert, router } = openRouter(backend, { durability: 'off' });
  build(Array.from({ length: 39 * 550 }, (_, index) => BigInt(index) * 10n));
  t.is(router.residentPages, 50);
  const { writes } = backend.measure(() => insert([15n]));
  t.is(router.residentPages, 51);
  // Two roots, two pages of the table, and the free map.
  t.is(writes, 5);
});

test('roots and the table shrink under deletes, and roll back', (t) => {
  const { store, router, build, remove, survey } = openRouter(memoryBackend());
  const bounds = hardBounds(4000);
  build(bounds);
  const undone = () => {
    remove(bounds.slice(1000));
    throw new Error('undo');
  };
  t.throws(() => store.transaction(undone), { message: 'undo' });
  t.is(
    store.read(() => router.find(Uint64.of(bounds[3000]))),
    leafFor(bounds[3000]),
  );
  remove(bounds.slice(200));
  const found = survey();
  t.deepEqual(found.bounds, sorted(bounds.slice(0, 200)));
  t.true(found.pages.length <= 20, `${found.pages.length} pages`);
  remove([...bounds.slice(0, 200), MAX_KEY]);
  t.deepEqual(survey().pages, []);
});

test('a full table keeps its bound, under any tuning', (t) => {
  const bounds = hardBounds(3000, 2);
  for (const tuning of ['default', 'paper', { inlineConflicts: false }]) {
    const { router, build, insert, remove, survey } = openRouter(memoryBackend(), {
      rootTableBytes: 44 * 30,
      tuning,
    });
    build(bounds.slice(0, 500));
    insert(bounds.slice(500));
    t.is(survey().bounds.join(), sorted(bounds).join());
    t.true(router.residentPages <= 10);
    remove(bounds.slice(300));
    insert(bounds.slice(300, 900));
    t.is(survey().bounds.join(), sorted(bounds.slice(0, 900)).join());
  }
});

test('with the table nearly full, full roots still split, and no entry moves out to a child', (t) => {
  const { build, insert, survey } = openRouter(memoryBackend(), { rootTableBytes: 44 * 100 });
  const spaced = (offset) => Array.from({ length: 3400 }, (_, index) => BigInt(index) * 1000n + offset);
  build(spaced(0n));
  insert(spaced(1n).filter((_, index) => index % 8 === 0));
  t.is(survey().heights[1], 3400 + 425);
});

test('a chain of the table that is cut short, too long or a ring is refused', (t) => {
  for (const [word, value] of [
    [4, 0],
    [4, 'itself'],
    [5, 0],
    [5, 12],
    [5, 3],
  ]) {
    const { store, pages, router, build } = openRouter(memoryBackend(), { poolPages: 0 });
    const first = pages.pageCount;
    build(hardBounds(39 * 22), 2);
    store.write(() =>
      pages.edit(first, CHAINED_METANODE_KIND).setWord(word, value === 'itself' ? first : value),
    );
    t.throws(() => store.read(() => router.load()), { code: 'CORRUPT' });
  }
});

test('explain speaks of a prediction only where one is made', (t) => {
  const reasons = (options) => {
    const { store, router, build } = openRouter(memoryBackend(), options);
    build(Array.from({ length: 39 * 40 }, (_, index) => BigInt(index) * 10n));
    const steps = [];
    store.read(() => router.explain(Uint64.of(500n), steps));
    return steps.map(({ reason }) => reason);
  };
  t.deepEqual(reasons({}), [
    'the key is in range 2 of 40',
    'the range has only this page; entry 12 of 39 names the leaf',
  ]);
  t.regex(
    reasons({ rootTableBytes: 44 * 20 })[1],
    /^a model predicts page 2 of the range's \d+; entry \d+ of \d+ names/,
  );
});
