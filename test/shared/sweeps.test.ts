// Several shared handles on the simulated disk, with a crash or a fault at every point.
import assert from 'node:assert/strict';
import { setImmediate } from 'node:timers/promises';
import test from 'ava';
import { Random } from '@aulid/backends';
import { openDatabase, wrapBackend } from 'aulid';
import { crashTest, crashTestAsync, faultTest } from 'aulid/testkit';

const LONG = process.env.AULID_LONG === '1';
const [HANDLES, ACCOUNTS, BALANCE] = [3, 8, 100n];
const flip = (sector) => sector.map((byte) => byte ^ 0x5a);

/** Each transfer also files a receipt, from which the balances can be worked out again. */
function transfer(db, { id, from, to }) {
  const balances = db.index('balances', { values: 'int64' });
  balances.put(from, (balances.get(from) ?? BALANCE) - 1n);
  db.index('receipts', { values: 'json' }).put(id, { from, to, note: 'x'.repeat(id % 4 === 0 ? 900 : 40) });
  balances.put(to, (balances.get(to) ?? BALANCE) + 1n);
}

function assertBooks(db, ids) {
  db.check();
  const receipts = db.names().includes('receipts') ? [...db.index('receipts')] : [];
  const expected = Array(ACCOUNTS).fill(BALANCE);
  for (const [, { from, to }] of receipts) {
    expected[from]--;
    expected[to]++;
  }
  const balances = db.names().includes('balances') ? db.index('balances') : undefined;
  assert.deepEqual(
    expected.map((_, account) => balances?.get(account) ?? BALANCE),
    expected,
  );
  for (const id of ids)
    assert.ok(
      receipts.some(([key]) => key === BigInt(id)),
      `transfer ${id} is lost`,
    );
}

/** Lets a handle go on after `IO`, as a worker would. Any other error is a finding. */
function unlessIO(error) {
  assert.equal(error.code, 'IO', error);
}

/** Handles make transfers in a seeded order, and now and then close, open, checkpoint or compact. */
function bank(seed, { steps = 10, isAsync = true, wrap = (backend) => backend, ...options }) {
  let done = [];
  function* workload({ handles, start }, acknowledge) {
    const random = new Random(seed);
    const ids = (done = []);
    const pending = [];
    for (let id = 0; id < steps; id++) {
      const step = { id, from: random.below(ACCOUNTS), to: random.below(ACCOUNTS) };
      const [at, choice, turns] = [random.below(HANDLES), random.below(10), random.below(3)];
      const finish = () => (ids.push(id), acknowledge());
      try {
        if (choice === 0) handles.splice(at, 1, undefined)[0]?.close();
        const db = (handles[at] ??= start());
        db.resume();
        if (choice === 1) db.checkpoint();
        if (choice === 2) db.compact();
        if (isAsync && choice > 4) {
          pending.push(db.transactionAsync(() => transfer(db, step)).then(finish, unlessIO));
        } else {
          db.transaction(() => transfer(db, step));
          if (options.durability === 'relaxed') db.sync();
          finish();
        }
      } catch (error) {
        unlessIO(error);
      }
      for (let turn = 0; turn < turns; turn++) yield setImmediate;
    }
    yield () => Promise.all(pending);
  }
  return {
    seed,
    open(backend) {
      const start = () =>
        openDatabase(wrap(backend), { shared: true, pageSize: 512, checkpointPages: 12, ...options });
      const handles = [start()];
      function close() {
        for (const handle of handles) {
          try {
            handle?.close();
          } catch (error) {
            unlessIO(error);
          }
        }
      }
      return { handles, start, close };
    },
    workload: isAsync
      ? async (...given) => {
          for (const wait of workload(...given)) await wait();
        }
      : (...given) => void [...workload(...given)],
    verify({ handles, start }, { acknowledged }) {
      handles.push(start());
      for (const db of handles) assertBooks(db, done.slice(0, acknowledged));
    },
  };
}

const CASES = {
  'the default pool': {},
  'a small pool, relaxed': { poolPages: 2, durability: 'relaxed' },
  'a wrapper for each handle': { wrap: (backend) => wrapBackend(backend, { encode: flip, decode: flip }) },
};

for (const [position, [name, options]] of Object.entries(CASES).entries()) {
  for (const seed of LONG ? [1, 2, 3, 4, 5, 6, 7, 8] : [position + 1]) {
    const sample = LONG ? Infinity : 12;
    const title = `${name}, seed ${seed}`;
    test.serial(`transfers survive a crash: ${title}`, async (t) => {
      t.true(crashTest({ ...bank(seed, { ...options, isAsync: false }), sample }).crashes >= 12);
      t.true((await crashTestAsync({ ...bank(seed, options), sample })).crashes >= 12);
    });
    test.serial(`transfers survive a fault: ${title}`, async (t) => {
      t.true(
        (await faultTest({ ...bank(seed, options), sample, recoveryFaults: Number(LONG) })).faults >= 22,
      );
    });
  }
}

test.serial('a short run survives a power loss and an I/O error at every point', async (t) => {
  const application = bank(1, { steps: 2 });
  t.true((await crashTestAsync({ ...application, crashes: ['lose-all'], recoveryCrashes: 0 })).points > 40);
  const options = { faults: ['io-error'], crashes: ['lose-all'], recoveryFaults: 0 };
  t.true((await faultTest({ ...application, ...options })).points > 100);
});
