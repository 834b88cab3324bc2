import assert from 'node:assert/strict';
import { setImmediate } from 'node:timers/promises';
import test from 'ava';
import { memoryBackend, openDatabase } from 'aulid';
import { crashTest, crashTestAsync, faultTest } from '@aulid/testkit';
import { lineMarked, openBank, service, transfers } from './bank.ts';

const SOUND = transfers(({ db, move }) => db.transactionAsync(move));
const QUICK = { faults: ['io-error'], recoveryFaults: 0 };
const ignore = () => {};
const here = (mark) => lineMarked(mark, import.meta.url);

/** The sweep fails with a message that has all the `parts`, and its seed and point replay that. */
async function assertFinds(t, sweep, given, ...parts) {
  const options = sweep === faultTest ? { ...QUICK, ...given } : given;
  const { message } = await t.throwsAsync(sweep({ ...options, seed: 3 }));
  for (const part of parts) t.regex(message, new RegExp(part));
  const [seed, point] = /\{ seed: (\d+), point: (\d+) \}/.exec(message).slice(1).map(Number);
  const replayed = await t.throwsAsync(sweep({ ...options, seed, point }));
  t.is(replayed.message.split('\n')[0], message.split('\n')[0]);
}

test('fails each operation once and for good with each kind, and restarts in both ways', async (t) => {
  const seen = [];
  const attempt = (action) => {
    try {
      action();
      return 'ok';
    } catch ({ code }) {
      return code;
    }
  };
  const report = await faultTest({
    open: (backend) => backend.open('data', 'create'),
    workload: (pager) =>
      seen.push(
        [() => pager.write(0, new Uint8Array(512).fill(1)), () => pager.sync()].map(attempt).join(' '),
      ),
    verify: (pager, { powerLost }) => seen.push(`${powerLost ? 'power' : 'kill'} ${pager.length()}`),
    recoveryFaults: 0,
    point: 2,
  });
  // The first run counts the operations.
  t.is(seen.join(', '), 'ok ok, EIO ok, kill 0, EIO EIO, kill 0, ENOSPC ok, kill 0, ENOSPC ENOSPC, kill 0');
  t.deepEqual(report, { points: 1, faults: 4, restarts: 4, recoveryFaults: 0 });
});

test('a failed sync is followed by a power loss that takes its write', async (t) => {
  const options = {
    open: (backend) => backend.open('data', 'create'),
    workload(pager, acknowledge) {
      pager.write(0, new Uint8Array(512).fill(1));
      try {
        pager.sync();
      } catch {
        pager.sync(); // retry
      }
      acknowledge();
    },
    verify(pager, { acknowledged }) {
      const sector = new Uint8Array(512);
      pager.read(0, sector);
      assert.ok(sector[0] >= acknowledged);
    },
  };
  await assertFinds(
    t,
    faultTest,
    options,
    'A sync of the data file failed',
    'What was lost: 1 sector of the data file',
  );
  await t.notThrowsAsync(faultTest({ ...options, crashes: ['kill'] }));
});

test('a sound application passes, under the kinds of fault that it chooses too', async (t) => {
  const report = await faultTest(SOUND);
  t.true(report.faults > 2 * report.points && report.recoveryFaults > report.restarts);
  const chosen = await faultTest({ ...SOUND, faults: ['short', 'tear'], sample: 15 });
  t.true(chosen.faults >= 14);
});

test('finds a missing transaction, at the line of the write', async (t) => {
  const options = transfers(({ move }) => move());
  const line = `It came from the call\\n.*(${lineMarked('debit')}|${lineMarked('credit')})`;
  await assertFinds(t, faultTest, options, 'money has gone missing', line, 'The error ended workload');
  await assertFinds(t, crashTestAsync, options, `It came from the call\\n.*${lineMarked('debit')}`);
});

test('finds a swallowed error, at the line of the transactionAsync', async (t) => {
  const options = transfers(({ db, move }) => {
    return db.transactionAsync(move).catch(ignore); // swallowed
  });
  const line = `transactionAsync called\\n.*${here('swallowed')}`;
  await assertFinds(t, faultTest, options, 'a transfer is lost', line, 'Is an error swallowed');
  await t.notThrowsAsync(crashTestAsync(options));

  // This open outlives some faults, and the transfer then swallows the refusal.
  const open = (backend) => openDatabase(backend);
  async function workload(db, acknowledge) {
    await db.transactionAsync(() => db.index('log').put(1, 1)).catch(ignore); // first write
    acknowledge();
  }
  const verify = (db, { acknowledged }) => assert.ok(db.index('log').size >= acknowledged);
  await assertFinds(t, faultTest, { open, workload, verify }, here('first write'));
});

test('finds a missing await, also where nothing is acknowledged', async (t) => {
  const options = transfers(({ db, move }) => {
    db.transactionAsync(move); // not awaited
  });
  await assertFinds(t, faultTest, { ...options, verify: ignore }, 'nothing awaited', here('not awaited'));
  await assertFinds(t, crashTestAsync, options, 'a transfer is lost', here('not awaited'));
});

test("an error that is not the library's is a finding, as is any without a fault", async (t) => {
  const careless = transfers(({ db, move }) =>
    db.transactionAsync(move).catch((error) => error.details.code),
  );
  await assertFinds(t, faultTest, careless, 'TypeError', "not the library's");
  await assertFinds(
    t,
    faultTest,
    transfers(({ db }) => db.index('balances').put(-1, 0)),
    'point 0, after no fault',
  );
});

test('finds an open that takes a failed recovery for an empty database', async (t) => {
  function open(backend) {
    const isNew = backend.open('data', 'read') === undefined;
    try {
      return openBank(backend);
    } catch (error) {
      if (isNew) throw error;
      return openBank(memoryBackend());
    }
  }
  await assertFinds(
    t,
    faultTest,
    { ...SOUND, open, recoveryFaults: 1 },
    'during recovery',
    'a transfer is lost',
  );
  await t.notThrowsAsync(faultTest({ ...SOUND, open, recoveryFaults: 0, sample: 5 }));
});

test('verify may write, also after a recovery that met a full disk', async (t) => {
  const verify = ({ db, move }) => assert.doesNotThrow(() => db.transaction(move));
  t.true((await faultTest({ ...SOUND, verify, point: 0, faults: ['disk-full'] })).recoveryFaults > 20);
});

for (const sweep of [crashTestAsync, faultTest]) {
  test(`${sweep.name} awaits close, and sees a bug in it`, async (t) => {
    const open = (backend) => {
      const bank = openBank(backend);
      const close = async () => (await setImmediate(), bank.isDirty && bank.move(), bank.db.close());
      return Object.assign(bank, { close });
    };
    await assertFinds(
      t,
      sweep,
      { ...SOUND, open, workload: (bank) => (bank.isDirty = true) },
      'money has gone',
    );
  });

  test(`${sweep.name} misses no rejection and no error of a timer`, async (t) => {
    const late = new Error('late');
    const throwLate = () => assert.fail(late);
    for (const verify of [
      () => setImmediate().then(throwLate),
      () => void setImmediate().then(throwLate),
      () => void globalThis.setImmediate(throwLate),
      () => ({ then: (_, reject) => reject(late) }),
    ])
      t.is((await t.throwsAsync(sweep({ ...SOUND, verify }), { message: /point/ })).cause, late);
  });

  test(`${sweep.name} passes a sound HTTP service, and finds one that answers too soon`, async (t) => {
    const servers = new Set();
    const sound = service(
      ({ db, move }) =>
        db.transactionAsync(move).then(
          () => 200,
          () => 503,
        ),
      servers,
    );
    await t.notThrowsAsync(sweep({ ...sound, sample: 12 }));
    const hasty = service(({ db, move }) => {
      db.transactionAsync(move).catch(ignore); // hasty
      return 200;
    }, servers);
    await assertFinds(t, sweep, hasty, 'a transfer is lost', here('hasty'));
    t.is(servers.size, 0);
  });

  test(`${sweep.name} tries a seeded sample, and reports its progress`, async (t) => {
    const run = async (seed) => {
      const steps = [];
      const verify = (_, { acknowledged }) => steps.push(acknowledged);
      const onProgress = async ({ done, total }) => (await setImmediate(), steps.push(`${done} of ${total}`));
      t.is((await sweep({ ...SOUND, verify, sample: 4, seed, onProgress })).points, 4);
      return steps;
    };
    const steps = await run(1);
    t.deepEqual(
      steps.filter((step) => typeof step === 'string'),
      ['1 of 4', '2 of 4', '3 of 4', '4 of 4'],
    );
    t.deepEqual(await run(1), steps);
    t.notDeepEqual(await run(2), steps);
  });
}

test('finds a handler whose error leaves its request unanswered, and a workload that hangs', async (t) => {
  const unguarded = service(({ db, move }) => db.transactionAsync(move).then(() => 200));
  await t.throwsAsync(faultTest({ ...unguarded, ...QUICK }), { message: /nothing awaited/ });
  const stuck = transfers(
    ({ db, move }) => new Promise((resolve) => db.transactionAsync(move).then(resolve, ignore)),
  );
  await t.throwsAsync(faultTest({ ...stuck, ...QUICK, timeout: 500 }), {
    message: /workload had not ended after 500 ms/,
  });
});

test('a verify that is written as a condition fails when that is false', async (t) => {
  for (const verify of [() => false, async () => false])
    await t.throwsAsync(faultTest({ ...SOUND, verify }), { message: /verify returned false/ });
});

test('crashTest refuses a promise from any callback', (t) => {
  const options = { open: openBank, workload: ignore, verify: ignore };
  for (const change of [
    { open: async (backend) => openBank(backend) },
    { open: (backend) => ({ ...openBank(backend), close: async () => {} }) },
    { onProgress: async () => {} },
  ])
    t.throws(() => crashTest({ ...options, ...change }), { code: 'MISUSE', message: /crashTestAsync/ });
});

test('faultTest refuses what would make it pass without testing', async (t) => {
  for (const options of [
    { verify: undefined },
    { faults: [] },
    { faults: ['fire'] },
    { point: 9999 },
    { point: 1, faults: ['disk-full'] },
    { sample: 0 },
    { fault: 'stall' },
  ])
    await t.throwsAsync(faultTest({ ...SOUND, ...options }), { code: 'INVALID_OPTION' });
  for (const open of [() => openBank(memoryBackend()), ignore])
    await t.throwsAsync(faultTest({ ...SOUND, open }), { code: 'MISUSE' });
  await t.throwsAsync(faultTest({ ...SOUND, *workload() {} }), { message: /cannot be a generator/ });
});
