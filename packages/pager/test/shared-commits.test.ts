import assert from 'node:assert/strict';
import { setImmediate } from 'node:timers/promises';
import test from 'ava';
import { memoryBackend, Random } from '@aulid/backends';
import { countBlocks, crashTestAsync } from '@aulid/testkit';
import { ABORT, eachVersion, flipBit, PAGE_SIZE, restart, simulated, Slots, when } from './slots.ts';

const setAsync = (slots, ...given) => slots.store.transactionAsync(() => slots.set(...given));

const outcomesOf = async (promises) =>
  (await Promise.allSettled(promises)).map(({ status, reason }) => reason?.code ?? status);

/** Resolves when the next commit is in the log and its sync has begun. */
const syncUnderWay = () => setImmediate();

function withoutSyncAsync(disk) {
  const open = (file, mode) => {
    const pager = disk.open(file, mode);
    return pager && Object.assign(pager, { syncAsync: undefined });
  };
  return { name: 'old', open, remove: (file) => disk.remove(file), lock: () => disk.lock() };
}

/** Says that its syncs take this long. At 0, every call outlasts one. */
function syncingIn(syncMilliseconds, disk) {
  const open = (file, mode) => {
    const pager = disk.open(file, mode);
    return pager && Object.assign(pager, { syncMilliseconds });
  };
  return { name: 'timed', open, remove: (file) => disk.remove(file), lock: () => disk.lock() };
}

test("under 'off', a call that waits does not commit half of one that could not be undone", async (t) => {
  const backend = memoryBackend();
  const slots = new Slots(backend, { durability: 'off', poolPages: 0, pageSize: 65536 });
  slots.set(0, 1, 1025);
  const calls = [
    slots.store.transactionAsync(() => {}),
    slots.store.transactionAsync(() => {
      slots.set(0, 2, 1025);
      throw ABORT;
    }),
  ];
  const outcomes = await outcomesOf(calls);
  slots.close();
  t.throws(() => new Slots(backend, { pageSize: 65536 }), { code: 'UNCLEAN' });
  t.deepEqual(outcomes, ['UNCLEAN', 'UNCLEAN']);
});

eachVersion(({ test, Slots, fileVersion }) => {
  for (const durability of ['full', 'relaxed', 'off']) {
    test(`callers share one commit, which is durable when they resolve: ${durability}`, async (t) => {
      const disk = simulated();
      const backend = countBlocks(disk);
      const slots = new Slots(backend, { durability });
      const { result, syncs } = await backend.measureAsync(() => {
        const calls = Array.from({ length: 20 }, (_, slot) =>
          slots.store.transactionAsync(() => (slots.set(slot, slot + 1), slot)),
        );
        t.is(slots.get(19), 20);
        return Promise.all(calls);
      });
      t.deepEqual(result, [...result.keys()]);
      t.is(syncs, durability === 'off' ? 3 : 1);
      t.is(new Slots(restart(disk, 'lose-all')).get(19), 20);
    });

    test(`a throw undoes its own call alone: ${durability}`, async (t) => {
      for (const poolPages of [0, 100]) {
        const slots = new Slots(memoryBackend(), { durability, poolPages });
        slots.set(0, 1);
        const failing = (value) =>
          slots.store.transactionAsync(() => {
            for (const slot of [0, 1]) slots.set(slot, value);
            throw ABORT;
          });
        const calls = [failing(8), setAsync(slots, 0, 2), failing(9), failing(16), setAsync(slots, 2, 3)];
        t.deepEqual(await outcomesOf(calls), ['rejected', 'fulfilled', 'rejected', 'rejected', 'fulfilled']);
        t.deepEqual(slots.values().slice(0, 3), [2, 0, 3]);
        slots.check();
      }
    });
  }

  test('misuse is a rejection, and a read-only store only reads', async (t) => {
    const backend = memoryBackend();
    const slots = new Slots(backend);
    const reader = new Slots(backend, { readOnly: true });
    const calls = [
      slots.store.transactionAsync(async () => slots.set(0, 1)),
      slots.store.transaction(() => [setAsync(slots, 0, 1)])[0],
      setAsync(reader, 0, 1),
      reader.store.transactionAsync(() => reader.store.checkpoint()),
    ];
    slots.close();
    calls.push(setAsync(slots, 0, 1));
    t.deepEqual(await outcomesOf(calls), ['MISUSE', 'MISUSE', 'READ_ONLY', 'fulfilled', 'CLOSED']);
    t.is(reader.get(0), 0);
  });

  test('a call that blocks first makes durable those that wait', async (t) => {
    const blocking = [
      (slots) => slots.set(2, 3),
      (slots) => slots.store.write(() => {}),
      (slots) => slots.store.sync(),
      (slots) => slots.store.checkpoint(),
      (slots) => slots.compact(),
      (slots) => slots.close(),
    ];
    for (const block of blocking) {
      for (const isGathering of [true, false]) {
        const backend = simulated();
        const slots = new Slots(backend, { durability: 'relaxed' });
        const calls = [setAsync(slots, 0, 1)];
        await syncUnderWay();
        if (isGathering) calls.push(setAsync(slots, 1, 2));
        block(slots);
        const values = new Slots(restart(backend, 'lose-all')).values().slice(0, 2);
        t.deepEqual(values, [1, isGathering ? 2 : 0]);
        t.deepEqual(new Set(await outcomesOf(calls)), new Set(['fulfilled']));
      }
    }
  });

  test("under 'relaxed', damage in commits that a shared sync has covered is reported", async (t) => {
    const backend = simulated();
    const slots = new Slots(backend, { durability: 'relaxed' });
    for (const slot of [0, 1, 2]) slots.set(slot, 1);
    await setAsync(slots, 3, 1);
    flipBit(restart(backend, 'kill'), 'log', PAGE_SIZE + 100);
    t.throws(() => new Slots(backend), { code: 'CORRUPT', message: /The log of .* is damaged/ });
  });

  test("under 'relaxed', calls that are durable resolve though their witness cannot be written", async (t) => {
    for (const blocks of [false, true]) {
      const backend = simulated();
      const slots = new Slots(backend, { durability: 'relaxed' });
      const call = setAsync(slots, 0, 1);
      let isSynced = false;
      backend.inject({
        kind: 'disk-full',
        when: ({ type }) => (isSynced ||= type === 'sync') && type === 'write',
      });
      if (blocks) t.throws(() => slots.store.sync(), { code: 'IO' });
      await call;
      await t.throwsAsync(setAsync(slots, 0, 2), { code: 'IO' });
      t.is(new Slots(restart(backend, 'lose-all')).get(0), 1);
    }
  });

  test('a sync that fails after it was overtaken does not keep later commits from the disk', async (t) => {
    const backend = simulated();
    const slots = new Slots(backend, { durability: 'relaxed' });
    slots.set(0, 1);
    slots.store.checkpoint();
    const call = setAsync(slots, 0, 2);
    await syncUnderWay();
    for (const value of [3, 4, 5]) slots.set(0, value);
    backend.inject({ kind: 'io-error', when: when('sync', 'log') });
    await call;
    while (backend.strikes === 0) await setImmediate();
    await setImmediate();
    t.throws(() => slots.close(), { code: 'IO' });
    backend.inject({ kind: 'lose-log', when: when('sync', 'data') });
    // A writer whose recovery cannot write still opens, for reading.
    t.throws(() => new Slots(backend).set(0, 6), { code: 'IO' });
    backend.heal();
    t.is(new Slots(backend).get(0), 5);
  });

  test('a failed sync rejects the callers that it covered and those behind them, and is not tried again', async (t) => {
    const backend = simulated();
    const slots = new Slots(backend);
    slots.set(0, 1);
    backend.inject({ kind: 'io-error', when: when('sync', 'log') });
    const calls = [setAsync(slots, 1, 2), setAsync(slots, 2, 3)];
    await syncUnderWay();
    calls.push(setAsync(slots, 3, 4));
    t.deepEqual(await outcomesOf(calls), ['IO', 'IO', 'IO']);
    t.deepEqual([slots.get(0), slots.get(3)], [1, 0]);
    await t.throwsAsync(setAsync(slots, 4, 5), { code: 'IO', message: /no more writes/ });
    t.throws(() => slots.close(), { code: 'IO' });
    const [kept, ...doubtful] = new Slots(restart(backend, 'lose-some')).values().slice(0, 4);
    t.true(kept === 1 && ['0,0,0', '2,3,0'].includes(String(doubtful)));
  });

  test('a failed write rejects and undoes all that share its commit', async (t) => {
    for (const poolPages of [0, 100]) {
      const backend = simulated();
      const slots = new Slots(backend, { poolPages });
      const calls = [setAsync(slots, 0, 1)];
      backend.inject({ kind: 'io-error', when: ({ type }) => type === 'write' });
      calls.push(setAsync(slots, 1, 2));
      if (poolPages === 100) await syncUnderWay();
      t.deepEqual([slots.get(0), slots.get(1)], [0, 0]);
      t.deepEqual(await outcomesOf(calls), ['IO', 'IO']);
    }
  });

  test('a checkpoint that fails in the background leaves its commit standing', async (t) => {
    const backend = simulated();
    const slots = new Slots(backend, { checkpointPages: 1 });
    backend.inject({ kind: 'io-error', when: when('sync', 'data') });
    await setAsync(slots, 0, 1);
    await t.throwsAsync(setAsync(slots, 1, 2), { code: 'IO' });
    t.deepEqual(slots.values().slice(0, 2), [1, 0]);
    t.is(new Slots(restart(backend, 'lose-all')).get(0), 1);
  });

  test('calls that outlast a sync commit before their turn ends, and the rest share the next sync', async (t) => {
    const syncsOf = async (syncMilliseconds) => {
      const backend = countBlocks(memoryBackend());
      const slots = new Slots(syncingIn(syncMilliseconds, backend));
      const setAll = () => Promise.all([0, 1, 2, 3].map((slot) => setAsync(slots, slot, 7)));
      const { syncs } = await backend.measureAsync(setAll);
      t.deepEqual(slots.values().slice(0, 4), [7, 7, 7, 7]);
      return syncs;
    };
    t.deepEqual([await syncsOf(0), await syncsOf(60_000)], [2, 1]);
  });

  test('an early commit that fails rejects its callers and those behind them', async (t) => {
    for (const type of ['write', 'sync']) {
      const disk = simulated();
      const slots = new Slots(syncingIn(0, disk));
      slots.set(0, 1);
      disk.inject({ kind: 'io-error', when: when(type, 'log') });
      t.deepEqual(await outcomesOf([setAsync(slots, 1, 2), setAsync(slots, 2, 3)]), ['IO', 'IO']);
      t.deepEqual(slots.values().slice(0, 3), [1, type === 'sync' ? 2 : 0, 0]);
    }
  });

  test('calls that only read let the event loop turn, however long they take', async (t) => {
    const slots = new Slots(syncingIn(0, memoryBackend()));
    const turn = setImmediate('turned');
    t.is(await Promise.race([turn, slots.store.transactionAsync(() => 'read')]), 'turned');
  });

  test('a backend without an asynchronous sync works too', async (t) => {
    const disk = simulated();
    const slots = new Slots(withoutSyncAsync(disk));
    await setAsync(slots, 0, 1);
    t.is(new Slots(restart(disk, 'lose-all')).get(0), 1);
  });

  test("a caller who goes on at once cannot have a checkpoint's failed sync tried again", async (t) => {
    const outcomes = [];
    for (let microtasks = 0; microtasks < 8; microtasks++) {
      const disk = simulated();
      const slots = new Slots(withoutSyncAsync(disk), { checkpointPages: 1 });
      slots.set(0, 1);
      disk.inject({ kind: 'io-error', when: when('sync', 'data') });
      await setAsync(slots, 0, 2);
      for (let left = microtasks; left > 0; left--) await undefined;
      const [closed] = await outcomesOf([(async () => slots.close())()]);
      outcomes.push(`${closed} ${new Slots(restart(disk, 'lose-all')).get(0)}`);
    }
    t.deepEqual(outcomes, Array(8).fill('IO 2'));
  });

  test('the log keeps its bound when sync() makes every commit', async (t) => {
    const backend = simulated();
    const slots = new Slots(backend, { checkpointPages: 8 });
    for (let value = 1; value <= 60; value++) {
      const waiting = setAsync(slots, 0, value);
      slots.store.sync();
      await waiting;
    }
    const { length } = backend.contents('log');
    t.true(length <= 2 * 8 * PAGE_SIZE, `the log has ${length} bytes`);
  });

  test('a checkpoint takes short steps, while reads go on and writers wait without a spill', async (t) => {
    const backend = countBlocks(memoryBackend());
    const slots = new Slots(backend, { pageSize: 16384, poolPages: 0, checkpointPages: 140 });
    slots.set(0, 1, 150);
    await setAsync(slots, 0, 16, 150);
    let isDurable = false;
    const waiting = setAsync(slots, 1, 5, 3).then(() => (isDurable = true));
    const writesOfTurns = [];
    while (!isDurable) {
      writesOfTurns.push((await backend.measureAsync(() => setImmediate())).writes);
      t.deepEqual([slots.get(0), slots.get(1)], [16, 5]);
    }
    await waiting;
    t.true(writesOfTurns.length > 4 && Math.max(...writesOfTurns) <= 64, String(writesOfTurns));
    slots.check();
  });

  /** Each client counts up in two slots at once. A commit that was split would leave them unequal. */
  function crashClients(options, rest) {
    const CLIENTS = 4;
    const resolved = [];
    return crashTestAsync({
      open: (backend) => new Slots(backend, { checkpointPages: fileVersion === 1 ? 12 : 4, ...options }),
      async workload(slots, acknowledge) {
        const random = new Random(3);
        const client = async (id) => {
          for (let count = 1; count <= 9; count++) {
            for (let turns = random.below(3); turns > 0; turns--) await setImmediate();
            const write = () => [2 * id, 2 * id + 1].forEach((slot) => slots.set(slot, count));
            if (random.chance(0.08)) slots.store.transaction(write);
            else await slots.store.transactionAsync(write);
            resolved.push([id, count]);
            acknowledge();
          }
        };
        await Promise.all(Array.from({ length: CLIENTS }, (_, id) => client(id)));
      },
      verify(slots, { acknowledged }) {
        slots.check();
        const values = slots.values();
        for (let id = 0; id < CLIENTS; id++)
          assert.equal(values[2 * id], values[2 * id + 1], 'a commit was split');
        for (const [id, count] of resolved.slice(0, acknowledged))
          assert.ok(values[2 * id] >= count, 'a commit was lost');
      },
      recoveryCrashes: process.env.AULID_LONG === '1' ? Infinity : 0,
      ...rest,
    });
  }

  for (const poolPages of [0, 100]) {
    test.serial(
      `survives every crash, with commits waiting and a checkpoint under way: a pool of ${poolPages}`,
      async (t) => {
        t.true((await crashClients({ poolPages })).crashes > 100);
      },
    );
  }

  test.serial('survives every crash, with commits that begin before their turn ends', async (t) => {
    const open = (backend) => new Slots(syncingIn(0, backend), { checkpointPages: 8 });
    t.true((await crashClients({}, { open })).crashes > 100);
  });

  test.serial('crashTestAsync catches a store that does not wait for its syncs', async (t) => {
    const hasty = (backend) => ({
      ...backend,
      open(role, mode) {
        const pager = backend.open(role, mode);
        return pager && { ...pager, syncAsync: async () => void pager.syncAsync() };
      },
    });
    await t.throwsAsync(crashClients({}, { open: (backend) => new Slots(hasty(backend)) }), {
      message: /^crashTest failed after '(?!kill)[^]*a commit was lost/,
    });
  });
});
