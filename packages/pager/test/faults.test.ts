import { faultBackend, memoryBackend } from '@aulid/backends';
import { eachVersion, PAGE_SIZE, randomSteps, restart, simulated, when } from './slots.ts';

/** A disk that holds `capacity` pages. As in a sparse file, a sector takes room only once it has been written. */
function smallDisk(capacity) {
  const backend = memoryBackend();
  const sectors = { data: new Set(), log: new Set() };
  const freePages = () => capacity - ((sectors.data.size + sectors.log.size) * 512) / PAGE_SIZE;
  const open = (file, mode) => {
    const pager = backend.open(file, mode);
    if (pager === undefined) return undefined;
    const write = (offset, bytes) => {
      for (let at = 0; at < bytes.length; at += 512) {
        if (freePages() <= 0 && !sectors[file].has(offset + at)) {
          throw Object.assign(new Error('no space left on device'), { code: 'ENOSPC' });
        }
        sectors[file].add(offset + at);
        pager.write(offset + at, bytes.subarray(at, at + 512));
      }
      return bytes.length;
    };
    return {
      read: (offset, into) => pager.read(offset, into),
      write,
      reserve: (length) => write(pager.length(), new Uint8Array(length - pager.length())),
      truncate(length) {
        for (const offset of sectors[file]) if (offset >= length) sectors[file].delete(offset);
        pager.truncate(length);
      },
      length: () => pager.length(),
      watch: {
        status: () => 'in place',
        peek: (offset, into) => pager.read(offset, into),
        freeBytes: () => freePages() * PAGE_SIZE,
      },
      sync() {},
      close: () => pager.close(),
    };
  };
  const remove = (file) => (sectors[file].clear(), backend.remove(file));
  return {
    name: 'small',
    open,
    remove,
    lock: () => backend.lock(),
    freePages,
    fill: () => (capacity -= freePages()),
  };
}

eachVersion(({ test, Slots, killedAfter }) => {
  test('short reads and writes change nothing', (t) => {
    const backend = simulated({ faults: [{ kind: 'short', persistent: true }] });
    const slots = new Slots(backend, { poolPages: 2, checkpointPages: 10 });
    randomSteps(slots, { seed: 1, steps: 50, afterStep: (model) => t.deepEqual(slots.values(), model) });
    t.true(backend.strikes > 1000);
  });

  test('a write that makes no progress is an error', (t) => {
    const backend = simulated();
    const slots = new Slots(backend);
    backend.inject({ kind: 'stall', persistent: true });
    t.throws(() => slots.set(0, 1), { code: 'IO', message: /no progress/ });
  });

  test('a failed read caches nothing, and the store goes on', (t) => {
    const backend = killedAfter(2);
    const slots = new Slots(backend);
    backend.inject({ kind: 'io-error' });
    t.is(t.throws(() => slots.get(0), { code: 'IO' }).cause.code, 'EIO');
    backend.inject({ kind: 'io-error' });
    t.throws(() => slots.set(0, 5), { code: 'IO' });
    backend.inject({ kind: 'bit-flip' });
    t.throws(() => slots.get(0), { code: 'CORRUPT' });
    slots.set(1, 5);
    t.deepEqual([slots.get(0), slots.get(1)], [1, 5]);
  });

  for (const type of ['write', 'sync']) {
    test(`after a failed ${type}, reads go on and writes are refused until reopening`, (t) => {
      const backend = killedAfter(2);
      const slots = new Slots(backend);
      backend.inject({ kind: 'disk-full', when: when(type, 'log') });
      t.is(t.throws(() => slots.set(0, 9), { code: 'IO' }).cause.code, 'ENOSPC');
      t.is(slots.get(0), 1);
      for (const action of [() => slots.set(1, 9), () => slots.store.sync(), () => slots.compact()]) {
        t.throws(action, { code: 'IO', message: /no more writes until it is reopened/ });
      }
      slots.close();
      const reopened = new Slots(backend);
      reopened.set(1, 9);
      t.deepEqual([reopened.get(0), reopened.get(1)], [1, 9]);
    });
  }

  test('the last commit can be read on a disk that stays full', (t) => {
    const backend = killedAfter(2);
    backend.inject({ kind: 'disk-full', persistent: true });
    const slots = new Slots(backend);
    t.is(slots.get(1), 2);
    t.throws(() => slots.set(0, 9), { code: 'IO' });
    slots.close();
  });

  test('a checkpoint that fails leaves its commit standing, and is reported by the next write or close', (t) => {
    for (const next of [(slots) => slots.set(1, 1), (slots) => slots.close()]) {
      const backend = simulated();
      const slots = new Slots(backend, { checkpointPages: 1 });
      backend.inject({ kind: 'io-error', when: when('sync', 'data') });
      slots.set(0, 7);
      t.throws(() => next(slots), { code: 'IO' });
      t.is(new Slots(restart(backend, 'lose-all')).get(0), 7);
    }
  });

  test('commits whose sync failed are not trusted to be on disk by the next recovery', (t) => {
    const backend = simulated();
    const slots = new Slots(backend, { durability: 'relaxed' });
    slots.set(0, 1);
    slots.set(1, 2);
    backend.inject({ kind: 'io-error', when: when('sync', 'log') });
    t.throws(() => slots.store.sync(), { code: 'IO' });
    t.throws(() => slots.close(), { code: 'IO' });
    backend.inject({ kind: 'lose-log', when: when('sync', 'data') });
    t.throws(() => new Slots(backend).set(2, 3), { code: 'IO' });
    backend.heal();
    t.deepEqual(new Slots(backend).values().slice(0, 3), [1, 2, 0]);
  });

  test('a spill that fails ends its transaction, even if the error is caught', (t) => {
    const backend = killedAfter(2);
    const slots = new Slots(backend, { poolPages: 0 });
    const swallowing = () => {
      slots.set(0, 9);
      backend.inject({ kind: 'disk-full' });
      t.throws(() => slots.store.transaction(() => slots.set(1, 8)), { code: 'IO' });
    };
    t.throws(() => slots.store.transaction(swallowing), { code: 'IO' });
    t.deepEqual([slots.get(0), slots.get(1)], [1, 2]);
  });

  test('a nested rollback that cannot read ends the transaction around it', (t) => {
    const backend = killedAfter(2);
    const slots = new Slots(backend);
    const inner = () => {
      slots.set(0, 9);
      backend.inject({ kind: 'io-error' });
      throw new RangeError('abort');
    };
    const outer = () => {
      slots.set(1, 9);
      t.throws(() => slots.store.transaction(inner), { instanceOf: RangeError });
    };
    t.throws(() => slots.store.transaction(outer), { code: 'IO' });
    t.deepEqual([slots.get(0), slots.get(1)], [1, 2]);
  });

  test('a transaction that fills the disk gives its room back at once', (t) => {
    const disk = smallDisk(600);
    const slots = new Slots(disk, { poolPages: 4 });
    slots.set(0, 1, 3);
    const before = disk.freePages();
    t.is(t.throws(() => slots.set(1, 2, 1000), { code: 'IO' }).cause.code, 'ENOSPC');
    t.true(disk.freePages() >= before);
    slots.close();
    const reopened = new Slots(disk);
    reopened.set(1, 2, 500);
    t.deepEqual([reopened.get(0), reopened.get(1)], [1, 2]);
  });

  test('the room of a transaction that was killed is given back before the checkpoint needs it', (t) => {
    const disk = smallDisk(600);
    const backend = faultBackend(disk);
    const slots = new Slots(backend, { poolPages: 4 });
    slots.set(0, 1, 3);
    backend.inject({ kind: 'kill', when: when('sync', 'data') });
    t.throws(() => slots.set(1, 2, 500), { code: 'IO' });
    disk.fill();
    const reopened = new Slots(disk);
    reopened.set(1, 2, 3);
    t.deepEqual([reopened.get(0), reopened.get(1)], [1, 2]);
  });

  for (const checkpointPages of [1, 8, 30]) {
    test(`a full disk can be emptied under checkpointPages: ${checkpointPages}`, (t) => {
      const disk = smallDisk(300);
      let slots = new Slots(disk, { checkpointPages });
      for (let slot = 0; slot < 8; slot++) slots.set(slot, 1, 10);
      disk.fill();
      t.is(t.throws(() => slots.set(8, 1, 100), { code: 'IO' }).cause.code, 'ENOSPC');
      slots.close();
      slots = new Slots(disk, { checkpointPages });
      // Each commit logs six pages whole, as a delete that merges leaves does.
      for (let slot = 0; slot < 8; slot++) {
        slots.store.transaction(() => [slots.set(slot, 8, 5), slots.clear(slot), slots.set(9, 8, 5)]);
      }
      t.deepEqual(slots.values().slice(0, 10), [0, 0, 0, 0, 0, 0, 0, 0, 0, 8]);
    });
  }

  for (const poolPages of [0, 1000]) {
    test(`a disk that ordinary commits have filled can be reopened, trimmed and written: a pool of ${poolPages}`, (t) => {
      const disk = smallDisk(500);
      let slots = new Slots(disk, { poolPages });
      let filled = 0;
      const fill = () => {
        for (; ; filled++) {
          slots.set(filled, 1, 20);
          for (const value of [2, 8, 3]) slots.set(filled, value, 20);
        }
      };
      // A transaction that has spilled cannot make room by a checkpoint, but reopening does.
      for (let attempt = 0; attempt < (poolPages === 0 ? 8 : 1); attempt++) {
        t.is(t.throws(fill, { code: 'IO' }).cause.code, 'ENOSPC');
        slots.close();
        slots = new Slots(disk, { poolPages });
      }
      t.true(filled >= (poolPages === 0 ? 12 : 22), String(filled));
      disk.fill();
      for (let slot = 0; slot < 5; slot++) slots.clear(slot);
      for (let round = 0; round < 100; round++) slots.set(round % 5, round + 1, 1 + (round % 3));
      t.deepEqual(slots.values().slice(0, 6), [96, 97, 98, 99, 100, 3]);
      slots.check();
      slots.close();
    });
  }
});
