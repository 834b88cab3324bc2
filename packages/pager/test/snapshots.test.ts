import { memoryBackend, Random } from '@aulid/backends';
import { countBlocks } from '@aulid/testkit';
import { eachVersion, KIND, rollBack, randomSteps, simulated, when } from './slots.ts';

eachVersion(({ test, Slots, killedAfter, first, fileVersion }) => {
  test('a reader writes nothing, also where there is a log to replay', (t) => {
    const backend = killedAfter(2);
    backend.inject({
      kind: 'io-error',
      when: ({ type }) => !['open', 'read', 'length', 'close'].includes(type),
    });
    const reader = new Slots(backend, { readOnly: true });
    t.is(reader.get(1), 2);
    t.throws(() => reader.set(0, 1), { code: 'READ_ONLY' });
    t.throws(() => reader.compact(), { code: 'READ_ONLY' });
    t.throws(() => reader.store.transaction(() => reader.store.refresh()), { code: 'MISUSE' });
    reader.store.sync();
    reader.check();
    reader.close();
    reader.close();
    t.throws(() => reader.get(0), { code: 'CLOSED' });
    t.is(backend.strikes, 0);
  });

  test('a reader stays at its commit until it refreshes or its pages are overwritten', (t) => {
    const backend = memoryBackend();
    const writer = new Slots(backend);
    writer.set(0, 1);
    const reader = new Slots(backend, { readOnly: true, poolPages: 0 });
    writer.set(0, 2);
    t.is(reader.get(0), 1);
    reader.store.refresh();
    t.is(reader.get(0), 2);
    writer.set(0, 3);
    writer.close();
    new Slots(backend).set(0, 4);
    reader.store.refresh();
    t.deepEqual([reader.get(0), reader.store.refreshes], [4, 2]);
  });

  test('a transaction that the writer overtakes expires', (t) => {
    const backend = memoryBackend();
    const writer = new Slots(backend, { checkpointPages: 1 });
    writer.set(0, 1);
    const reader = new Slots(backend, { readOnly: true });
    const overtaken = () => {
      writer.set(0, 2);
      reader.get(0);
    };
    t.throws(() => reader.store.transaction(overtaken), { code: 'SNAPSHOT_EXPIRED' });
    t.is(reader.get(0), 2);
  });

  /** Returns a reader that has seen slot 0 set to `value`, by a commit whose sync then failed. */
  function readerOfWithdrawnCommit(t, backend, value) {
    const writer = new Slots(backend);
    let reader;
    const peek = (operation) =>
      when('sync', 'log')(operation) && (reader = new Slots(backend, { readOnly: true }));
    backend.inject({ kind: 'io-error', when: peek });
    t.throws(() => writer.set(0, value), { code: 'IO' });
    t.is(reader.get(0), value);
    backend.heal();
    writer.close();
    return reader;
  }

  test('a reader that saw a commit whose sync then failed lets go of it', (t) => {
    const backend = simulated();
    const reader = readerOfWithdrawnCommit(t, backend, 1);
    new Slots(backend).set(0, 2);
    reader.store.refresh();
    t.is(reader.get(0), 2);
  });

  for (const durability of ['full', 'off']) {
    test(`a reader does not mix a withdrawn commit with the next writer's, under '${durability}'`, (t) => {
      const backend = simulated();
      let writer = new Slots(backend);
      for (const slot of [0, 1]) writer.set(slot, 1);
      writer.close();
      const reader = readerOfWithdrawnCommit(t, backend, 2);
      writer = new Slots(backend, { durability });
      writer.set(1, 3);
      writer.close();
      t.deepEqual(reader.values().slice(0, 2), [1, 3]);
    });
  }

  test('a refresh beside an idle writer costs the same, however long the log has been', (t) => {
    const costs = [10, 100].map((checkpointPages) => {
      const backend = simulated();
      const writer = new Slots(backend, { checkpointPages });
      for (let commit = 0; commit < checkpointPages / 2; commit++) writer.set(0, 8);
      writer.store.checkpoint();
      const reader = new Slots(backend, { readOnly: true });
      const before = backend.operations;
      reader.store.refresh();
      const cost = backend.operations - before;
      writer.set(0, 2);
      reader.store.refresh();
      t.is(reader.get(0), 2);
      return cost;
    });
    t.deepEqual(costs, [5, 5]);
  });

  test("a refresh does not read an open transaction's images again, and misses no commit after its rollback", (t) => {
    for (const hasCommits of [false, true]) {
      const backend = countBlocks(memoryBackend());
      const writer = new Slots(backend, { pageSize: 65536, poolPages: 0 });
      writer.set(0, 8, 60);
      writer.store.checkpoint();
      if (hasCommits) writer.set(1, 1);
      const reader = new Slots(backend, { pageSize: 65536, readOnly: true });
      const readsOfRefresh = () => backend.measure(() => reader.store.refresh()).reads;
      const overwrite = (count) => {
        for (let page = 0; page < count; page++)
          writer.store.write(() => writer.pages.edit(first + page, KIND));
      };
      rollBack(writer, () => {
        overwrite(60);
        t.true(readsOfRefresh() >= 60);
        t.true(readsOfRefresh() <= 8);
      });
      // This commit begins with the same images, and ends before those that the reader has seen.
      writer.store.transaction(() => (overwrite(30), writer.set(2, 5)));
      reader.store.refresh();
      t.is(reader.get(2), 5);
    }
  });

  test('a refresh misses no commit among the images that a rollback left before a checkpoint', (t) => {
    const backend = memoryBackend();
    const writer = new Slots(backend, { pageSize: 65536, poolPages: 0 });
    const overwrite = (from, to) => {
      for (let page = from; page < to; page++)
        writer.store.write(() => writer.pages.edit(first + page, KIND));
    };
    writer.set(0, 8, 60);
    writer.store.checkpoint();
    // The records of these commits take a whole number of pages, so the images after them line up with later ones.
    for (let commit = 0; commit < (fileVersion === 1 ? 1 : 128); commit++)
      writer.store.write(() => writer.pages.state.setUint8(400, commit + 1));
    rollBack(writer, () => overwrite(20, 60));
    rollBack(writer, () => {});
    writer.store.checkpoint();
    const reader = new Slots(backend, { pageSize: 65536, readOnly: true });
    writer.store.transaction(() => {
      overwrite(0, 3);
      reader.store.refresh();
      writer.set(2, 5);
    });
    reader.store.refresh();
    t.is(reader.get(2), 5);
  });

  /** Calls `between` before each read and each write that goes through the result. */
  function interleaved(backend, between) {
    const open = (file, mode) => {
      const pager = backend.open(file, mode);
      const forward = (name) => [name, (...given) => (between(), pager[name](...given))];
      return (
        pager && Object.fromEntries(['read', 'write', 'length', 'truncate', 'sync', 'close'].map(forward))
      );
    };
    return { ...backend, open };
  }

  function assertCommitted(t, reader, states, since) {
    const seen = reader.values().join();
    t.true(states.slice(since).some((state) => state.join() === seen));
  }

  for (const poolPages of [0, 4]) {
    test(`a reader sees a commit between any two calls of a writer: a pool of ${poolPages}`, (t) => {
      const backend = memoryBackend();
      const random = new Random(poolPages);
      let between = () => {};
      const writer = new Slots(
        interleaved(backend, () => between()),
        { poolPages, checkpointPages: 12 },
      );
      const states = [writer.values()];
      const readers = [0, 4, 100].map((pages) => new Slots(backend, { readOnly: true, poolPages: pages }));
      between = () => {
        const reader = readers[random.below(3)];
        const refreshes = random.chance(0.1);
        if (refreshes) reader.store.refresh();
        if (refreshes || random.chance(0.2)) assertCommitted(t, reader, states, refreshes ? -2 : 0);
      };
      randomSteps(writer, { seed: 2, steps: 300, states });
    });

    test(`a reader sees a commit though a writer comes between any two of its calls: a pool of ${poolPages}`, (t) => {
      const backend = memoryBackend();
      const random = new Random(poolPages);
      const options = { poolPages, checkpointPages: 12 };
      let writer = new Slots(backend, options);
      const states = [writer.values()];
      const between = () => {
        if (random.chance(0.04)) randomSteps(writer, { seed: states.length, steps: 2, states });
        if (!random.chance(0.004)) return;
        writer.close();
        writer = new Slots(backend, options);
      };
      for (let round = 0; round < 60; round++) {
        const since = states.length - 1;
        const reader = new Slots(interleaved(backend, between), { readOnly: true, poolPages });
        for (let read = 0; read < 4; read++) {
          assertCommitted(t, reader, states, since);
          if (read % 2) reader.store.refresh();
        }
      }
    });
  }
});
