import { memoryBackend, Random } from '@aulid/backends';
import { countBlocks } from '@aulid/testkit';
import { audited, eachVersion, KIND } from './slots.ts';

eachVersion(({ test, Slots, killedAfter, fileVersion, first }) => {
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
        const numbers = Array.from({ length: 1 + random.below(4) }, () => first + random.below(60));
        const { reads } = backend.measure(() => store.read(() => numbers.map((n) => pages.read(n, KIND))));
        t.is(reads, new Set(numbers.filter((number) => !recent.includes(number))).size);
        recent = [...new Set([...numbers.reverse(), ...recent])].slice(0, poolPages);
      }
    }
  });

  test('peek finds just the pages in the pool, and is no use of them', (t) => {
    const { store, pages } = new Slots(memoryBackend(), { poolPages: 40 });
    const create = () => pages.create(pages.allocate(), KIND).number;
    const numbers = store.write(() => Array.from({ length: 60 }, create));
    const found = () => numbers.filter((number) => pages.peek(number)?.number === number);
    t.deepEqual(found(), numbers.slice(20));
    pages.peek(numbers[20]);
    store.write(create);
    t.deepEqual(found(), numbers.slice(21));
    store.close();
    t.deepEqual(found(), []);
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
        backend.measure(() => slots.set(0, 8)),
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
      pages.read(first + 300, KIND);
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
    t.deepEqual(
      [pages.state.getUint32(16), pages.state.getUint32(24), pages.pageCount],
      [first + 1, 3841, first + 9001],
    );
    slots.set(4, 5, 3837);
    t.is(pages.pageCount, first + 9001 + 3837);
    slots.check();
  });

  test('a check finds leaked pages, shared pages and pages outside the file', (t) => {
    const slots = new Slots(memoryBackend());
    slots.set(0, 1, 2);
    const finds = (message, claim) => t.throws(() => slots.store.check(claim), { code: 'CORRUPT', message });
    finds(RegExp(`page ${first + 1} is neither`), (ledger) => ledger.claim(first));
    finds(RegExp(`page ${first} has two owners`), (ledger) =>
      [first, first].forEach((number) => ledger.claim(number)),
    );
    finds(RegExp(`page ${first + 2} .* outside`), (ledger) => ledger.claim(first, 3));
  });

  test('a wrong reference or a second free is reported as damage', (t) => {
    const slots = new Slots(memoryBackend());
    const { store, pages } = slots;
    slots.set(0, 1, 3);
    t.throws(() => store.read(() => pages.read(first, 17)), {
      code: 'CORRUPT',
      message: RegExp(`page ${first} is of kind 16`),
    });
    for (const number of [0, 1, first - 1, first + 3])
      t.throws(() => pages.read(number, KIND), { message: /outside the file/ });
    slots.clear(0);
    t.throws(() => store.write(() => pages.free(first + 1)), {
      code: 'CORRUPT',
      message: RegExp(`page ${first + 1} is freed twice`),
    });
    t.throws(() => store.write(() => pages.free(first)), {
      code: 'CORRUPT',
      message: RegExp(`page ${first} is freed twice`),
    });
    slots.check();
  });

  test('a page that is marked free while it is held is not handed out', (t) => {
    const slots = new Slots(memoryBackend());
    const { store, pages } = slots;
    slots.set(0, 1);
    slots.set(1, 2);
    slots.clear(0);
    store.write(() => pages.free(first + 1));
    const allocateBeside = () => [pages.read(first + 1, KIND), pages.allocate()];
    t.throws(() => store.write(allocateBeside), {
      code: 'CORRUPT',
      message: RegExp(`page ${first + 1} is both in use and free`),
    });
  });

  test('pages that are freed before they are ever written do not upset recovery', (t) => {
    const backend = memoryBackend();
    const { store, pages } = new Slots(backend);
    store.write(() => pages.free(pages.allocate(100), 100));
    const reader = new Slots(backend, { readOnly: true });
    reader.check();
    t.is(reader.pages.freeCount, 99);
  });

  test('closing lets go of the pool, even where a page is still held', (t) => {
    for (const readOnly of [false, true]) {
      const { store, pages } = new Slots(killedAfter(1), { readOnly });
      const page = store.read(() => pages.read(first, KIND));
      store.close();
      const buffers = [page.bytes, page.view, page.words, page.longs, page.slabBytes, page.slabView];
      t.true(buffers.every(({ buffer }) => buffer.byteLength < 100));
    }
  });

  test('retained pages leave the pool last, up to their share, if the version retains any', (t) => {
    const backend = countBlocks(memoryBackend());
    const { store, pages } = new Slots(backend, { poolPages: 16 });
    const ROUTER = KIND + 1;
    pages.retain(ROUTER);
    const kindOf = (index) => (index < 20 ? ROUTER : KIND);
    store.write(() =>
      Array.from({ length: 60 }, (_, index) => pages.create(pages.allocate(), kindOf(index))),
    );
    const readsOf = (from, to) =>
      backend.measure(() => {
        for (let index = from; index < to; index++)
          store.read(() => pages.read(first + index, kindOf(index)));
      }).reads;
    readsOf(0, 60);
    t.is(readsOf(6, 20), fileVersion === 1 ? 14 : 0);
    t.deepEqual([readsOf(5, 6), readsOf(58, 60)], [1, fileVersion === 1 ? 2 : 0]);
  });

  test('under audit, an evicted page is poisoned, and can be regained until its frame is reused', (t) => {
    const slots = audited(() => new Slots(memoryBackend(), { poolPages: 0 }));
    const { store, pages } = slots;
    slots.set(0, 7, 2);
    const page = store.read(() => pages.read(first, KIND));
    t.deepEqual([page.number, page.word(4)], [-1, 0xdbdbdbdb]);
    t.false(pages.regain(page, first + 1));
    t.true(pages.regain(page, first));
    t.deepEqual([page.number, page.word(4)], [first, 7]);
    store.read(() => pages.read(first + 1, KIND));
    t.false(pages.regain(page, first));
  });
});
