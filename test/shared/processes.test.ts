// Shared handles in real processes and threads.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import test from 'ava';
import { openDatabase } from 'aulid';
import { Random } from '@aulid/backends';
import { fresh, run, start } from '../files/support.ts';

const ACCOUNTS = 3000;
const KILLS = process.env.AULID_LONG === '1' ? 1000 : 12;

/** Moves money for ever. Each commit also counts itself, and that count goes to a file once it is acknowledged. */
const teller = (id, options) => `
  const db = openDatabase(path, { shared: true, lockTimeout: 60000, ...${JSON.stringify(options)} });
  const [accounts, counts] = [db.index('accounts'), db.index('counts')];
  const fs = require('node:fs'), acknowledged = fs.openSync(path + '.${id}', 'a');
  const any = (count) => Math.floor(Math.random() * count);
  const transfer = () => {
    for (let left = any(20) === 0 ? 300 : 1; left > 0; left--) {
      const [from, to] = [any(${ACCOUNTS}), any(${ACCOUNTS})], amount = accounts.get(from) / 3n;
      accounts.put(from, accounts.get(from) - amount);
      accounts.put(to, accounts.get(to) + amount);
    }
    counts.put(${id}, (counts.get(${id}) ?? 0n) + 1n);
    return counts.get(${id});
  };
  console.log('ready');
  (async () => {
    for (;;) {
      const count = any(2) ? db.transaction(transfer) : await db.transactionAsync(transfer);
      fs.writeSync(acknowledged, count + '\\n');
      if (any(500) === 0) db.compact();
    }
  })()`;

test.serial(
  'transfers among processes that are killed at random keep the total, and lose no acknowledged commit',
  async (t) => {
    const path = fresh();
    const random = new Random(1);
    const first = openDatabase(path, { pageSize: 512 });
    first.index('accounts').bulkLoad(Array.from({ length: ACCOUNTS }, (_, key) => [key, 2 ** 40]));
    first.index('counts');
    first.close();
    const OPTIONS = [{}, { checkpointPages: 20 }, { poolPages: 8 }, { poolPages: 0, checkpointPages: 300 }];
    const hire = async (id) => {
      const worker = await start(t, path, teller(id, OPTIONS[id]));
      t.is(worker.output, 'ready');
      return worker;
    };
    const verify = (options) => {
      const acknowledged = OPTIONS.map((_, id) =>
        readFileSync(`${path}.${id}`, 'utf8').split('\n').slice(0, -1),
      );
      const db = openDatabase(path, { lockTimeout: 60_000, ...options });
      const view = db.snapshot();
      const balances = [...view.index('accounts')].map(([, balance]) => balance);
      t.is(
        balances.reduce((sum, balance) => sum + balance),
        BigInt(ACCOUNTS) * 2n ** 40n,
      );
      for (const [id, counts] of acknowledged.entries()) {
        t.is(new Set(counts).size, counts.length, 'a count that came twice was lost in between');
        t.true((view.index('counts').get(id) ?? 0n) >= BigInt(counts.at(-1) ?? 0));
      }
      db.check();
      db.close();
      return acknowledged;
    };

    const workers = await Promise.all([...OPTIONS.keys()].map(hire));
    for (let kills = 0; kills < KILLS; kills++) {
      await setTimeout(random.below(30));
      // Now and then all die at once.
      const victims = kills % 50 === 7 ? [...OPTIONS.keys()] : [random.below(OPTIONS.length)];
      t.deepEqual(
        workers.map(({ child }) => child.exitCode),
        [null, null, null, null],
      );
      await Promise.all(victims.map((id) => workers[id].kill()));
      if (kills % 10 === 7) verify({ shared: true });
      await Promise.all(victims.map(async (id) => (workers[id] = await hire(id))));
    }
    await Promise.all(workers.map(({ kill }) => kill()));
    t.true(verify({}).every((counts) => counts.length > 0));
    t.deepEqual(
      readdirSync(dirname(path)).filter((name) => name.startsWith('index-')),
      [],
    );
  },
);

test.serial('a stopped process keeps its turn, and a killed one gives it up', async (t) => {
  const path = fresh();
  const db = openDatabase(path, { shared: true, lockTimeout: 150 });
  const index = db.index('main');
  index.put(1, 1);
  const holder = await start(
    t,
    path,
    `const db = openDatabase(path, { shared: true });
    db.transaction(() => { db.index('main').put(1, 2); require('node:fs').writeSync(1, 'in'); process.kill(process.pid, 'SIGSTOP'); })`,
  );
  t.throws(() => index.put(2, 2), { code: 'LOCKED', message: /150 ms \(lockTimeout\)/ });
  await t.throwsAsync(
    db.transactionAsync(() => t.fail()),
    { code: 'LOCKED' },
  );
  t.is(index.get(1), 1n);
  t.regex(run(path, 'console.log(attempt(() => openDatabase(path)))'), /^LOCKED.*shared: true/);
  await holder.kill();
  t.is(await db.transactionAsync(() => index.get(1)), 1n);
  db.close();
  t.deepEqual(readdirSync(dirname(path)), ['index']);
});

test.serial(
  "once the event loop has turned, a handle and its scans see another process's commit",
  async (t) => {
    const path = fresh();
    const db = openDatabase(path, { shared: true });
    const index = db.index('main');
    index.bulkLoad([1, 2, 3].map((key) => [key, 0]));
    const scan = index.range();
    t.deepEqual(scan.next().value, [1n, 0n]);
    t.is(run(path, "openDatabase(path, { shared: true }).index('main').put(2, 7)"), '');
    await setTimeout();
    t.deepEqual(scan.next().value, [2n, 7n]);
    t.is(index.get(2), 7n);
    db.close();
  },
);

test.serial('threads that create one file at once lose no increment', (t) => {
  const path = fresh();
  const program = `const { Worker } = require('node:worker_threads');
    const count = () => {
      const db = openDatabase(path, { shared: true, lockTimeout: 60000 }), index = db.index('main');
      for (let left = 100; left > 0; left--) db.transaction(() => index.put(0, (index.get(0) ?? 0n) + 1n));
      db.close();
    };
    const prelude = process.execArgv[1].split('\\n')[0];
    for (let left = 3; left > 0; left--) new Worker(prelude + '(' + count + ')()', { eval: true, execArgv: [] });`;
  t.is(run(path, program), '');
  t.deepEqual(readdirSync(dirname(path)), ['index']);
  t.is(openDatabase(path, { readOnly: true }).index('main').get(0), 300n);
});
