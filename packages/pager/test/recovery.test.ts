import { FILE_VERSIONS } from '@aulid/pager';
import { eachVersion, flipBit, PAGE_SIZE, restart, rollBack, simulated, when } from './slots.ts';

eachVersion(({ test, Slots, killedAfter, fileVersion, first }) => {
  const recordBytes = fileVersion === 1 ? PAGE_SIZE : 512;
  /** Where commit `count` ends in the log, if each has one image. */
  const endOf = (count) => PAGE_SIZE + count * (PAGE_SIZE + recordBytes);
  const firstValues = (backend, count, options) => new Slots(backend, options).values().slice(0, count);

  /** Both kinds of handle must refuse the files, and leave them as they are. */
  function refuses(t, backend, code, message) {
    const before = [backend.contents('data'), backend.contents('log')];
    for (const readOnly of [true, false]) t.throws(() => new Slots(backend, { readOnly }), { code, message });
    t.deepEqual([backend.contents('data'), backend.contents('log')], before);
  }

  function closed(commits) {
    const backend = killedAfter(commits);
    new Slots(backend).close();
    return backend;
  }

  test('what recovery replayed survives a power loss', (t) => {
    const backend = killedAfter(3, { durability: 'relaxed' });
    t.deepEqual(firstValues(backend, 4), [1, 2, 3, 0]);
    t.deepEqual(firstValues(restart(backend, 'lose-all'), 4), [1, 2, 3, 0]);
  });

  test('damage anywhere in the log before a later commit is reported', (t) => {
    for (const start of [0, endOf(0), endOf(0) + PAGE_SIZE, endOf(1), endOf(1) + PAGE_SIZE]) {
      const backend = killedAfter(3);
      flipBit(backend, 'log', start + 100);
      refuses(t, backend, 'CORRUPT', /The log of .* is damaged/);
    }
  });

  test("damage in the log's header is reported if a whole commit follows, and not if a torn one does", (t) => {
    const backend = killedAfter(1);
    flipBit(backend, 'log', 100);
    refuses(t, backend, 'CORRUPT', /The log of .* is damaged/);
    flipBit(backend, 'log', PAGE_SIZE + 100);
    t.deepEqual(firstValues(backend, 1), [0]);
  });

  test('damage in the last commit looks like a torn write, and drops that commit alone', (t) => {
    const backend = killedAfter(3);
    flipBit(backend, 'log', endOf(2) + 100);
    t.deepEqual(firstValues(backend, 3), [1, 2, 0]);
  });

  test("under 'relaxed', damage in commits that were synced on request is reported", (t) => {
    const backend = simulated();
    const slots = new Slots(backend, { durability: 'relaxed' });
    for (const slot of [0, 1, 2]) slots.set(slot, 1);
    slots.store.sync();
    flipBit(restart(backend, 'kill'), 'log', endOf(1) + 100);
    refuses(t, backend, 'CORRUPT', /The log of .* is damaged/);
  });

  test('it is so too after a transaction has spilled over the last record', (t) => {
    const backend = simulated();
    const slots = new Slots(backend, { durability: 'relaxed', poolPages: 0 });
    for (const slot of [0, 1, 2]) slots.set(slot, 1);
    slots.store.sync();
    rollBack(slots, () => [0, 1].forEach((slot) => slots.set(slot, 8)));
    // The new pages bypassed the log, so this is the third record.
    flipBit(restart(backend, 'kill'), 'log', PAGE_SIZE + 2 * recordBytes + 100);
    refuses(t, backend, 'CORRUPT', /The log of .* is damaged/);
  });

  test('a data file that is cut short is refused, however long its log', (t) => {
    const backend = closed(5);
    const slots = new Slots(backend);
    for (let value = 1; value < 10; value++) slots.set(0, value);
    restart(backend, 'kill');
    backend.replace('data', backend.contents('data').subarray(0, -PAGE_SIZE));
    refuses(t, backend, 'CORRUPT', /cut short/);
  });

  test('a log that falls short of its own checkpoint is reported', (t) => {
    const backend = simulated();
    const slots = new Slots(backend);
    for (const slot of [0, 1, 2]) slots.set(slot, 1);
    const log = backend.contents('log');
    slots.close();
    backend.replace('log', log.subarray(0, endOf(2)));
    refuses(t, backend, 'CORRUPT', /The log of .* is damaged/);
  });

  test("another file's log is refused", (t) => {
    const backend = closed(1);
    backend.replace('log', killedAfter(2).contents('log'));
    refuses(t, backend, 'FOREIGN_LOG', /another index/);
    backend.replace('data', new Uint8Array(0));
    refuses(t, backend, 'FOREIGN_LOG', /missing or empty/);
  });

  test('the log of an older or a newer copy is refused', (t) => {
    for (const durability of ['full', 'off']) {
      const backend = killedAfter(2);
      const [oldData, oldLog] = [backend.contents('data'), backend.contents('log')];
      const slots = new Slots(backend, { durability });
      slots.set(0, 9);
      slots.close();
      new Slots(backend).set(1, 9);
      const newLog = restart(backend, 'kill').contents('log');
      backend.replace('log', oldLog);
      refuses(t, backend, 'FOREIGN_LOG', /older or a newer copy/);
      backend.replace('data', oldData);
      backend.replace('log', newLog);
      refuses(t, backend, 'FOREIGN_LOG', /older or a newer copy/);
    }
  });

  test('the log of an interrupted creation does not get another index overwritten', (t) => {
    const backend = simulated({ faults: [{ kind: 'kill', when: when('write', 'data') }] });
    t.throws(() => new Slots(backend, { pageSize: 65536 }), { code: 'IO' });
    backend.heal();
    t.throws(() => new Slots(backend, { readOnly: true }), { code: 'NOT_AN_INDEX', message: /not finished/ });
    backend.replace('data', closed(2).contents('data'));
    t.deepEqual(firstValues(backend, 2), [1, 2]);
  });

  test('a file that is no index, is cut short or is too new is told apart', (t) => {
    const backend = closed(3);
    const data = backend.contents('data');
    const cases = [
      [Buffer.from('key,value\n1,2\n'), 'NOT_AN_INDEX', /not an AULID index/],
      ...[100, 512, 1500, 2048, data.length - 1].map((size) => [
        data.subarray(0, size),
        'CORRUPT',
        /cut short/,
      ]),
      [data.with(8, 3), 'UNSUPPORTED_VERSION', /version 3/],
      [data.with(30, 0), 'CORRUPT', /page 0/],
      [data.with(PAGE_SIZE + 40, 9), 'CORRUPT', /page 1/],
    ];
    for (const [bytes, code, message] of cases) {
      backend.replace('data', bytes);
      refuses(t, backend, code, message);
    }
  });

  test('a commit number that is about to overflow is refused', (t) => {
    const backend = closed(1);
    const data = Buffer.from(backend.contents('data'));
    data.fill(0xff, PAGE_SIZE + 8, PAGE_SIZE + 14);
    const checksum = FILE_VERSIONS[fileVersion].checksum(data.readBigUInt64LE(16));
    data.writeUInt32LE(checksum.of(data.subarray(PAGE_SIZE + 4, 2 * PAGE_SIZE)), PAGE_SIZE);
    backend.replace('data', data);
    refuses(t, backend, 'CORRUPT', /page 1/);
  });

  test('a page that is damaged, misplaced or from the future is named', (t) => {
    const backend = closed(3);
    const old = backend.contents('data');
    const slots = new Slots(backend);
    slots.set(2, 9);
    slots.close();
    const [second, third] = [first + 1, first + 2];
    old.set(backend.contents('data').subarray(third * PAGE_SIZE), third * PAGE_SIZE);
    old.copyWithin(second * PAGE_SIZE, first * PAGE_SIZE, second * PAGE_SIZE);
    backend.replace('data', old);
    flipBit(backend, 'data', first * PAGE_SIZE + 999);
    for (const readOnly of [true, false]) {
      const damaged = new Slots(backend, { readOnly });
      t.throws(() => damaged.get(0), {
        code: 'CORRUPT',
        message: RegExp(`page ${first} fails its checksum`),
      });
      t.throws(() => damaged.get(1), {
        code: 'CORRUPT',
        message: RegExp(`page ${second} holds what was meant for page ${first}`),
      });
      t.throws(() => damaged.get(2), {
        code: 'CORRUPT',
        message: RegExp(`page ${third} was written by commit 6`),
      });
    }
  });

  test('an image that goes bad in the log is never checkpointed', (t) => {
    const backend = simulated();
    const slots = new Slots(backend, { poolPages: 0 });
    backend.inject({ kind: 'bit-flip', when: (operation) => operation.type === 'write' });
    slots.set(0, 1, 20);
    t.throws(() => slots.get(0), { code: 'CORRUPT' });
    slots.set(1, 1);
    slots.store.transaction(() => {
      backend.inject({ kind: 'bit-flip', when: when('write', 'log') });
      slots.set(1, 8);
    });
    t.throws(() => slots.get(1), {
      code: 'CORRUPT',
      message: RegExp(`page ${first + 20} has a damaged image`),
    });
    t.throws(() => slots.close(), { code: 'CORRUPT' });
  });

  test("under 'off', a file is refused from its first write until a sync", (t) => {
    const backend = simulated();
    new Slots(backend, { durability: 'off' });
    let slots = new Slots(restart(backend, 'kill'), { durability: 'off' });
    slots.set(0, 1);
    slots.store.sync();
    slots = new Slots(restart(backend, 'lose-all'), { durability: 'off' });
    t.is(slots.get(0), 1);
    slots.set(0, 2);
    refuses(t, restart(backend, 'kill'), 'UNCLEAN', /not been closed cleanly/);
  });
});
