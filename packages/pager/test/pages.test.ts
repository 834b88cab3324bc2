import test from 'ava';
import { memoryBackend, Random } from '@aulid/backends';
import { countBlocks } from '@aulid/testkit';
import { KIND, Slots } from './slots.ts';

test('the pool misses exactly where an LRU list does', (t) => {
  for (const poolPages of [0, 1, 7, 40]) {
    const backend = countBlocks(memoryBackend());
    const loader = new Slots(backend);
    loader.set(0, 1, 60);
    loader.close();
    const { store, pages } = new Slots(backend, { poolPages });
    const random = new Random(poolPages);
    let recent = [];
    for (let operation = 0; operation < 1000; operation++) {
      const numbers = Array.from({ length: 1 + random.below(4) }, () => 2 + random.below(60));
      const { reads } = backend.measure(() => store.read(() => numbers.map((n) => pages.read(n, KIND))));
      t.is(reads, new Set(numbers.filter((number) => !recent.includes(number))).size);
      recent = [...new Set([...numbers.reverse(), ...recent])].slice(0, poolPages);
    }
  }
});

test('a commit costs its pages and a record, and one sync or none', (t) => {
  for (const [durability, writes, syncs] of [
    ['full', 2, 1],
    ['relaxed', 2, 0],
    ['off', 1, 0],
  ]) {
    const backend = countBlocks(memoryBackend());
    const slots = new Slots(backend, { durability });
    slots.set(0, 1);
    t.like(
      backend.measure(() => slots.set(0, 2)),
      { reads: 0, writes, syncs },
    );
    t.deepEqual(backend.measure(() => slots.store.transaction(() => slots.get(0))).trace, []);
  }
});

test('many new pages are written once, straight to the data file', (t) => {
  const backend = countBlocks(memoryBackend());
  const slots = new Slots(backend);
  t.like(
    backend.measure(() => slots.set(0, 1, 300)),
    { writes: 301, syncs: 2 },
  );
  const { store, pages } = slots;
  const spilled = () => {
    pages.create(pages.allocate(), KIND);
    pages.spill();
    pages.read(302, KIND);
  };
  t.like(
    backend.measure(() => store.write(spilled)),
    { reads: 1, writes: 2, syncs: 2 },
  );
});

test('freed pages are reused, lowest first, as single pages and as extents', (t) => {
  const slots = new Slots(memoryBackend(), { pageSize: 512 });
  const { pages } = slots;
  slots.set(0, 1, 9000);
  slots.set(1, 2);
  slots.clear(0);
  // The extent lay in three groups of 3,840 pages, and its first page in each became that group's bitmap.
  t.is(pages.freeCount, 8997);
  slots.set(2, 3);
  slots.set(3, 4, 3837);
  t.deepEqual([pages.state.getUint32(16), pages.state.getUint32(24), pages.pageCount], [3, 3841, 9003]);
  slots.set(4, 5, 3837);
  t.is(pages.pageCount, 9003 + 3837);
  slots.check();
});

test('a check finds leaked pages, shared pages and pages outside the file', (t) => {
  const slots = new Slots(memoryBackend());
  slots.set(0, 1, 2);
  const finds = (message, claim) => t.throws(() => slots.store.check(claim), { code: 'CORRUPT', message });
  finds(/page 3 is neither/, (ledger) => ledger.claim(2));
  finds(/page 2 has two owners/, (ledger) => [2, 2].forEach((number) => ledger.claim(number)));
  finds(/page 4 .* outside/, (ledger) => ledger.claim(2, 3));
});

test('a wrong reference or a second free is reported as damage', (t) => {
  const slots = new Slots(memoryBackend());
  const { store, pages } = slots;
  slots.set(0, 1, 3);
  t.throws(() => store.read(() => pages.read(2, 17)), { code: 'CORRUPT', message: /page 2 is of kind 16/ });
  for (const number of [0, 1, 5]) t.throws(() => pages.read(number, KIND), { message: /outside the file/ });
  slots.clear(0);
  t.throws(() => store.write(() => pages.free(3)), { code: 'CORRUPT', message: /page 3 is freed twice/ });
  t.throws(() => store.write(() => pages.free(2)), { code: 'CORRUPT', message: /page 2 is freed twice/ });
  slots.check();
});

test('a page that is marked free while it is held is not handed out', (t) => {
  const slots = new Slots(memoryBackend());
  const { store, pages } = slots;
  slots.set(0, 1);
  slots.set(1, 2);
  slots.clear(0);
  store.write(() => pages.free(3));
  const allocateBeside = () => [pages.read(3, KIND), pages.allocate()];
  t.throws(() => store.write(allocateBeside), { code: 'CORRUPT', message: /page 3 is both in use and free/ });
});

test('pages that are freed before they are ever written do not upset recovery', (t) => {
  const backend = memoryBackend();
  const { store, pages } = new Slots(backend);
  store.write(() => pages.free(pages.allocate(100), 100));
  const reader = new Slots(backend, { readOnly: true });
  reader.check();
  t.is(reader.pages.freeCount, 99);
});

test('under audit, an evicted page is poisoned, and can be regained until its frame is reused', (t) => {
  const audit = Symbol.for('aulid.audit');
  const before = globalThis[audit];
  globalThis[audit] = true;
  const slots = new Slots(memoryBackend(), { poolPages: 0 });
  globalThis[audit] = before;
  const { store, pages } = slots;
  slots.set(0, 7, 2);
  const page = store.read(() => pages.read(2, KIND));
  t.deepEqual([page.number, page.word(4)], [-1, 0xdbdbdbdb]);
  t.false(pages.regain(page, 3));
  t.true(pages.regain(page, 2));
  t.deepEqual([page.number, page.word(4)], [2, 7]);
  store.read(() => pages.read(3, KIND));
  t.false(pages.regain(page, 2));
});
