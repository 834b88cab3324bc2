import { memoryBackend } from '@aulid/backends';
import { openStore } from '@aulid/pager';
import { ABORT, eachVersion, KIND, PAGE_SIZE, randomSteps, rollBack, simulated } from './slots.ts';

eachVersion(({ test, Slots, first }) => {
  for (const durability of ['full', 'relaxed', 'off']) {
    for (const poolPages of [0, 5, 1000]) {
      test(`agrees with a model: ${durability}, a pool of ${poolPages}`, (t) => {
        const backend = memoryBackend();
        let expected;
        for (let seed = 0; seed < 4; seed++) {
          const slots = new Slots(backend, { durability, poolPages, checkpointPages: 20 });
          if (expected) t.deepEqual(slots.values(), expected);
          const afterStep = (model) => {
            expected = model;
            t.is(slots.values().join(), model.join());
            if (seed % 2) slots.check();
          };
          randomSteps(slots, { seed, steps: 100, afterStep, slotCount: seed < 2 ? 24 : 3 });
          slots.close();
        }
      });
    }

    test(`a nested rollback restores a page that was created anew in place: ${durability}`, (t) => {
      const slots = new Slots(memoryBackend(), { durability, poolPages: 0 });
      slots.set(0, 7);
      slots.store.transaction(() =>
        rollBack(slots, () => slots.store.write(() => slots.pages.create(first, 17))),
      );
      t.is(slots.get(0), 7);
    });
  }

  test('a transaction returns its result, and refuses a callback that is not synchronous', (t) => {
    const slots = new Slots(memoryBackend());
    t.is(
      slots.store.transaction(() => 5),
      5,
    );
    const promising = () => Promise.resolve(slots.set(0, 1));
    for (const action of [async () => slots.set(0, 1), function* () {}, promising, 'text']) {
      t.throws(() => slots.store.transaction(action), { code: 'MISUSE' });
    }
    t.is(slots.get(0), 0);
  });

  test('a write that fails halfway aborts its transaction, even if the error is caught', (t) => {
    const slots = new Slots(memoryBackend());
    const { store } = slots;
    const failAfter = (change) => () =>
      store.write(() => {
        change();
        throw ABORT;
      });
    const aborted = () => {
      t.throws(
        failAfter(() => slots.set(0, 1)),
        { is: ABORT },
      );
      t.throws(() => slots.get(0), { is: ABORT });
    };
    t.throws(() => store.transaction(aborted), { is: ABORT });
    store.transaction(() => {
      t.throws(
        failAfter(() => {}),
        { is: ABORT },
      );
      t.throws(() => store.transaction(aborted), { is: ABORT });
      slots.set(1, 2);
    });
    t.deepEqual([slots.get(0), slots.get(1)], [0, 2]);
  });

  test('misuse is refused', (t) => {
    const slots = new Slots(memoryBackend());
    const { store, pages } = slots;
    slots.set(0, 1);
    t.throws(() => store.read(() => pages.edit(first, KIND)), { code: 'MISUSE' });
    t.throws(() => store.write(() => pages.allocate(0)), { code: 'MISUSE' });
    t.throws(() => store.write(() => pages.allocate(2 ** 31)), { code: 'LIMIT_EXCEEDED' });
    for (const kind of [1, 15, 256]) {
      t.throws(() => store.write(() => pages.create(pages.allocate(), kind)), { code: 'MISUSE' });
    }
    for (const action of [
      () => store.close(),
      () => store.sync(),
      () => store.checkpoint(),
      () => slots.compact(),
    ]) {
      t.throws(() => store.transaction(action), { code: 'MISUSE' });
    }
    store.refresh();
    slots.check();
    slots.close();
    slots.close();
    t.throws(() => slots.get(0), { code: 'CLOSED' });
  });

  test('bad options are refused, and leave the backend unlocked', (t) => {
    const backend = memoryBackend();
    const bad = [
      { pageSize: 1000 },
      { poolPages: -1 },
      { durability: 'x' },
      { logger: {} },
      { readonly: true },
    ];
    for (const options of [...bad, { schema: undefined }, { schema: 'é'.repeat(241) }]) {
      t.throws(() => new Slots(backend, options), { code: 'INVALID_OPTION' });
    }
    t.throws(() => openStore(backend, 'slots'), { code: 'INVALID_OPTION' });
    t.throws(() => new Slots({}), { code: 'MISUSE' });
    t.throws(() => new Slots(backend, { readOnly: true }), { code: 'NOT_FOUND' });
    new Slots(backend).close();
    t.throws(() => new Slots(backend, { pageSize: 512 }), { code: 'INVALID_OPTION' });
    t.throws(() => new Slots(backend, { schema: 'other' }), { code: 'NOT_AN_INDEX' });
    t.is(new Slots(backend, { schema: 'other', checkSchema: () => {} }).store.schema, 'slots');
  });

  test('the log stays within its bound after a large transaction, committed or rolled back', (t) => {
    const backend = simulated();
    const slots = new Slots(backend, { poolPages: 0, checkpointPages: 10 });
    slots.set(0, 1, 100);
    slots.set(0, 8, 100);
    t.is(backend.contents('log').length, 10 * PAGE_SIZE);
    rollBack(slots, () => slots.set(0, 16, 100));
    t.is(backend.contents('log').length, 10 * PAGE_SIZE);
    t.is(slots.get(0), 8);
    slots.close();
    t.is(backend.contents('log'), undefined);
  });

  test('a rewrite shrinks the file, and one that throws changes nothing', (t) => {
    for (const durability of ['full', 'off']) {
      const backend = simulated();
      const slots = new Slots(backend, { durability, poolPages: 0 });
      slots.set(0, 1, 50);
      slots.set(1, 2, 3);
      slots.clear(0);
      const abort = () => {
        slots.set(5, 5, 80);
        throw ABORT;
      };
      t.throws(() => slots.store.rewrite(abort), { is: ABORT });
      t.is(backend.contents('data').length, (first + 53) * PAGE_SIZE);
      slots.compact();
      t.is(backend.contents('data').length, (first + 3) * PAGE_SIZE);
      t.deepEqual([slots.get(1), slots.get(5)], [2, 0]);
      t.is(backend.contents('log') === undefined, durability === 'off');
    }
  });

  test('a validator judges pages that come from disk, also during a rewrite', (t) => {
    const slots = new Slots(memoryBackend(), { poolPages: 0 });
    slots.set(0, 13);
    slots.pages.validate(KIND, (page) => page.word(4) !== 13);
    t.throws(() => slots.get(0), { code: 'CORRUPT', message: RegExp(`page ${first} is malformed`) });
    t.throws(() => slots.compact(), { code: 'CORRUPT', message: RegExp(`page ${first} is malformed`) });
  });

  test("under 'off', a write that has overwritten pages cannot be undone, and the file is refused", (t) => {
    const backend = memoryBackend();
    const slots = new Slots(backend, { durability: 'off', poolPages: 0 });
    slots.set(0, 1);
    const write = () => {
      slots.set(0, 2);
      throw ABORT;
    };
    t.is(t.throws(() => slots.store.write(write), { code: 'UNCLEAN' }).cause, ABORT);
    t.throws(() => slots.get(0), { code: 'UNCLEAN' });
    slots.close();
    t.throws(() => new Slots(backend), { code: 'UNCLEAN' });
  });

  test("under 'off', a transaction that changes more than 64 MiB cannot be undone", (t) => {
    const slots = new Slots(memoryBackend(), { durability: 'off', poolPages: 0, pageSize: 65536 });
    slots.set(0, 1, 1025);
    t.throws(() => rollBack(slots, () => slots.set(0, 2, 1025)), { code: 'UNCLEAN' });
  });
});
