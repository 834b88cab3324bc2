import assert from 'node:assert/strict';
import test from 'ava';
import { crashTest, faultTest } from 'aulid/testkit';
import { LONG } from './script.ts';
import { INDEXES, STRUCTURES, tour } from './tour.ts';

const CRASHES = ['kill', 'lose-all', 'tear'];

/** `faultTest` lets any of the library's errors pass. The library's own tests want the right one. */
function failingWithIO(action, onFailure = () => {}) {
  try {
    return action();
  } catch (error) {
    assert.equal(error.code, 'IO', error);
    onFailure();
    throw error;
  }
}

/** Runs a script, with a killed process and a recovery after its third step. */
function application(script) {
  return {
    open(backend) {
      let unlock;
      function lock() {
        const release = backend.lock();
        return (unlock = () => (release(), (unlock = undefined)));
      }
      const start = () => failingWithIO(() => script.open({ ...backend, lock }));
      const app = {
        index: start(),
        restart() {
          unlock();
          app.index = undefined;
          app.index = start();
        },
        close() {
          try {
            failingWithIO(() => app.index?.close());
          } finally {
            assert.equal(unlock, undefined, 'a close that fails must release the lock');
          }
        },
      };
      return app;
    },
    workload(app, acknowledge) {
      for (const [done, step] of script.steps.entries()) {
        if (done === 3) app.restart();
        // The handle goes on showing the last commit, if the disk can still be read.
        failingWithIO(
          () => step(app.index),
          () => failingWithIO(() => script.verify(app.index, done)),
        );
        acknowledge();
      }
    },
    verify({ index }, { acknowledged, powerLost }) {
      const mayLose = script.options.durability === 'relaxed' && powerLost;
      script.verify(index, mayLose ? 0 : acknowledged, acknowledged + 1);
      if (index.index) index.index('new').put(1, 1);
      else index.put(...script.states[1].get('main')[0].slice(0, 2));
    },
  };
}

const CASES = {
  'btree, no pool': { ...STRUCTURES.btree, values: 'string', poolPages: 0 },
  btree: STRUCTURES.btree,
  'aulid, a small pool': { ...STRUCTURES.aulid, values: 'bytes', duplicates: true, poolPages: 4 },
  'aulid, relaxed': { ...STRUCTURES.aulid, durability: 'relaxed' },
  paper: { ...STRUCTURES.paper, poolPages: 6 },
  'version 2': { fileVersion: 2, values: 'bytes', duplicates: true, poolPages: 4 },
  'version 2, tuples, relaxed': { ...INDEXES[2], durability: 'relaxed' },
  'version 2, three indexes': { indexes: [INDEXES[0], INDEXES[1], INDEXES[5]] },
  'version 2, two indexes, a small pool': { indexes: [INDEXES[4], INDEXES[7]], poolPages: 12 },
};

for (const [position, [name, options]] of Object.entries(CASES).entries()) {
  test.serial(`every I/O call fails in turn, once and for good: ${name}`, async (t) => {
    const { points } = await faultTest({
      ...application(tour({ ...options, checkpointPages: 16 }, 1, 1)),
      // In the quick mode the cases take turns with the ways to restart.
      ...(LONG
        ? { crashes: CRASHES }
        : { crashes: [CRASHES[position % 3]], faults: ['io-error'], recoveryFaults: 0 }),
    });
    t.true(points > 100);
    t.log(`${points - 1} calls`);
  });
}

for (const [name, options] of Object.entries({
  btree: STRUCTURES.btree,
  aulid: STRUCTURES.aulid,
  'version 2': { indexes: INDEXES.slice(0, 2) },
})) {
  test.serial(`under 'off', a crash at any call leaves a file that is right or is refused: ${name}`, (t) => {
    const script = tour({ ...options, durability: 'off', poolPages: 4 }, 2, 1);
    const outcomes = new Set();
    crashTest({
      open(backend) {
        try {
          return script.open(backend);
        } catch (error) {
          return { refusal: error.code, close() {} };
        }
      },
      workload: (index, acknowledge) => script.steps.forEach((step) => (step(index), acknowledge())),
      verify(index, { acknowledged }) {
        if (index.refusal === undefined) script.verify(index, acknowledged, acknowledged + 1);
        outcomes.add(index.refusal ?? 'right');
      },
      crashes: CRASHES,
      recoveryCrashes: 0,
    });
    t.deepEqual([...outcomes].sort(), ['UNCLEAN', 'right']);
  });
}
