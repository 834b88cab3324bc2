import assert from 'node:assert/strict';
import { crashTest } from '@aulid/testkit';
import { LogFile } from '../src/commit/log-file.ts';
import { LogIndex } from '../src/log/log-index.ts';
import { Frame } from '../src/format/page.ts';
import { eachVersion, randomSteps } from './slots.ts';

eachVersion(({ test, Slots, fileVersion }) => {
  function crashSlots(
    options,
    {
      steps = fileVersion === 1 || process.env.AULID_LONG === '1' ? 40 : 25,
      wrap = (backend) => backend,
      slotCount = fileVersion === 1 ? 24 : 6,
      ...rest
    } = {},
  ) {
    const states = [];
    const syncsEvery = options.durability === 'relaxed' ? 7 : 1;
    return crashTest({
      open: (backend) => new Slots(wrap(backend), { checkpointPages: 14, ...options }),
      workload(slots, acknowledge) {
        states.push(slots.values());
        const afterStep = () => {
          if ((states.length - 1) % syncsEvery === 0) slots.store.sync();
          acknowledge();
        };
        randomSteps(slots, { seed: 11, steps, states, afterStep, slotCount });
      },
      verify(slots, { acknowledged, powerLost }) {
        slots.check();
        const oldest = acknowledged - (powerLost ? acknowledged % syncsEvery : 0);
        assert.ok(
          states
            .slice(oldest, acknowledged + 2)
            .map(String)
            .includes(String(slots.values())),
        );
      },
      ...rest,
    });
  }

  for (const durability of ['full', 'relaxed']) {
    for (const poolPages of [0, 100]) {
      test.serial(`survives every crash: ${durability}, a pool of ${poolPages}`, (t) => {
        t.true(crashSlots({ durability, poolPages }).crashes > 150);
      });
    }
  }

  test.serial('survives a second crash at every point of creation and recovery', (t) => {
    const { crashes, recoveryCrashes } = crashSlots({}, { steps: 4, recoveryCrashes: Infinity });
    t.true(recoveryCrashes > 3 * crashes);
  });

  // Each of the following takes one safeguard out of the store, and the crash test must notice.

  for (const file of ['log', 'data']) {
    test.serial(`crashTest catches a store that does not sync its ${file}`, (t) => {
      const wrap = (backend) => ({
        ...backend,
        open(role, mode) {
          const pager = backend.open(role, mode);
          return pager && role === file ? { ...pager, sync() {} } : pager;
        },
      });
      t.throws(() => crashSlots({}, { wrap, recoveryCrashes: 0 }), {
        message: /^crashTest failed after '(?!kill)/,
      });
    });
  }

  function mutate(t, prototype, name, mutant) {
    const original = prototype[name];
    prototype[name] = mutant(original);
    t.teardown(() => (prototype[name] = original));
  }

  test.serial("crashTest catches a store that ignores the log's running checksum", (t) => {
    mutate(t, LogIndex.prototype, 'chainAfter', () => () => 0);
    t.throws(
      () =>
        crashSlots(
          { poolPages: 0 },
          { steps: 100, recoveryCrashes: 0, crashes: [fileVersion === 1 ? 'lose-some' : 'tear'] },
        ),
      {
        message: /^crashTest failed/,
      },
    );
  });

  test.serial("crashTest catches a store that ignores the checksums of the log's pages", (t) => {
    function unsealAnything() {
      this.number = this.view.getUint32(4, true);
      this.kind = this.view.getUint8(14);
      return true;
    }
    const { unseal } = Frame.prototype;
    const withoutChecksums = (scan) =>
      function (file) {
        Frame.prototype.unseal = unsealAnything;
        scan.call(this, file);
        Frame.prototype.unseal = unseal;
      };
    mutate(t, LogIndex.prototype, 'scan', withoutChecksums);
    t.throws(() => crashSlots({}), { message: /^crashTest failed after .*'(tear|garble)'/ });
  });

  if (fileVersion === 1) return;

  test.serial('crashTest catches a checkpoint that skips its protective images', (t) => {
    mutate(t, LogFile.prototype, 'protect', () => function* () {});
    t.throws(() => crashSlots({}), { message: /^crashTest failed after .*'(tear|garble)'/ });
  });

  test.serial('survives a second crash at every point of a recovery that has protective images', (t) => {
    const report = crashTest({
      open: (backend) => new Slots(backend, { checkpointPages: 8 }),
      workload(slots, acknowledge) {
        slots.set(0, 1, 5);
        slots.store.checkpoint();
        slots.set(0, 2, 5);
        acknowledge();
      },
      verify(slots, { acknowledged }) {
        slots.check();
        if (acknowledged > 0) assert.equal(slots.get(0), 2);
      },
      crashes: ['kill', 'garble'],
      recoveryCrashes: Infinity,
    });
    t.true(report.recoveryCrashes > 500);
  });
});
