// Rare orders of events, each brought about by stepping in at a system call.
import { setTimeout } from 'node:timers/promises';
import test from 'ava';
import { openDatabase } from 'aulid';
import { fresh, run, start } from '../files/support.ts';

/** In a child: has `hook` make each write to the table of turns. It gets the row's bytes, and writes a part of them. */
const HOOK_TABLE = `const fs = require('node:fs'), { writeSync } = fs;
  const hookTable = (hook) => (fs.writeSync = (descriptor, cells, ...rest) => {
    if (!(cells instanceof Float64Array)) return writeSync(descriptor, cells, ...rest);
    hook({ holds: cells[0] !== 0, size: cells.byteLength, write: (size) => writeSync(descriptor, cells, 0, size, rest[2]) });
    return cells.byteLength;
  });`;

test('a turn is not taken while the row that gives it back is half written', (t) => {
  const program = `${HOOK_TABLE}
    const [first, second] = [0, 1].map(() => openDatabase(path, { shared: true, lockTimeout: 0 }).index('main'));
    const lost = [];
    for (let cut = 8, isWhole = false; !isWhole; cut += 8) {
      second.put(0, cut);
      let outcome;
      hookTable(({ holds, size, write }) => {
        if (!holds) {
          fs.writeSync = writeSync;
          isWhole = write(cut) === size;
          outcome = attempt(() => second.put(cut + 1, 1));
        }
        write(size);
      });
      first.put(cut, 1);
      const reader = openDatabase(path, { readOnly: true }), index = reader.index('main');
      if (!index.has(cut) || index.has(cut + 1) !== (outcome === 'ok')) lost.push(cut);
      if (isWhole) console.log(outcome, lost);
      reader.close();
    }`;
  t.is(run(fresh(), program), 'ok []');
});

test('reads stay fresh when a handle is killed as it reaches for a turn that another has', async (t) => {
  const path = fresh();
  const [writer, reader] = [0, 1].map(() => openDatabase(path, { shared: true }));
  writer.index('main').put(1, 1);
  const victim = await start(
    t,
    path,
    `${HOOK_TABLE}
    const index = openDatabase(path, { shared: true }).index('main');
    process.on('SIGUSR2', () => {
      hookTable(({ size, write }) => (write(size), process.kill(process.pid, 'SIGKILL')));
      index.put(2, 2);
    });
    console.log('ready')`,
  );
  writer.transaction(() => {
    writer.index('main').put(1, 2);
    victim.child.kill('SIGUSR2');
    // A handle that waits clears the victim's row.
    t.regex(
      run(path, 'console.log(attempt(() => openDatabase(path, { shared: true, lockTimeout: 800 })))'),
      /^LOCKED/,
    );
    t.is(reader.index('main').get(1), 1n);
  });
  await setTimeout();
  t.is(reader.index('main').get(1), 2n);
  for (const db of [writer, reader]) db.close();
});

test("a scan that was last used in a transaction sees another process's commit", async (t) => {
  const path = fresh();
  const db = openDatabase(path, { shared: true });
  const index = db.index('main');
  index.bulkLoad([1, 2, 3].map((key) => [key, 0]));
  const scan = index.range();
  await setTimeout();
  db.transaction(() => scan.next());
  t.is(run(path, "openDatabase(path, { shared: true }).index('main').put(2, 7)"), '');
  await setTimeout();
  t.deepEqual(scan.next().value, [2n, 7n]);
  db.close();
});

test('the time for which its own thread was busy does not count against a caller who waits', async (t) => {
  const path = fresh();
  const db = openDatabase(path, { shared: true, lockTimeout: 1000 });
  const holder = await start(
    t,
    path,
    `openDatabase(path, { shared: true }).transaction(() => {
      require('node:fs').writeSync(1, 'in');
      process.kill(process.pid, 'SIGSTOP');
    })`,
  );
  const waiting = db.transactionAsync(() => 'served');
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1100);
  const killed = setTimeout(20).then(holder.kill);
  t.is(await waiting, 'served');
  await killed;
  db.close();
});

test("a handle's first sync in the background hears of a sync that has failed for another", (t) => {
  // As on Linux, a failure that has been reported is told only to the descriptors that were open by then.
  const program = `const fs = require('node:fs'), { openSync, fdatasync } = fs, logs = new Set();
    let failed = new Set();
    fs.openSync = (name, ...rest) => {
      const descriptor = openSync(name, ...rest);
      logs[name.endsWith('-wal') ? 'add' : 'delete'](descriptor);
      failed.delete(descriptor);
      return descriptor;
    };
    fs.fdatasync = (descriptor, done) =>
      failed.delete(descriptor) ? done(Object.assign(new Error('EIO'), { code: 'EIO' })) : fdatasync(descriptor, done);
    // The library keeps the fdatasync that it found when it was loaded.
    const [library] = Object.keys(require.cache);
    delete require.cache[library];
    const db = require(library).openDatabase(path, { shared: true }), index = db.index('main');
    failed = new Set(logs);
    db.transactionAsync(() => index.put(1, 1)).then(() => console.log('acknowledged'), ({ code }) => console.log(code));`;
  t.is(run(fresh(), program), 'IO');
});
