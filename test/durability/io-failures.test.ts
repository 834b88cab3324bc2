import test from 'ava';
import { AulidError, faultBackend, memoryBackend } from 'aulid';
import { LONG } from './script.ts';
import { INDEXES, STRUCTURES, tour } from './tour.ts';

const CRASHES = ['kill', 'lose-all', 'tear'];

/** Runs a script, with a killed process and a recovery after its third step, until its first error. */
function runUntilError(script, backend, arm) {
  const outcome = { done: 0 };
  try {
    outcome.index = script.open(backend);
    for (const step of script.steps) {
      step(outcome.index);
      if (++outcome.done !== 3 || backend.strikes > 0) continue;
      outcome.index = undefined;
      backend.crash('kill');
      backend.heal();
      arm();
      outcome.index = script.open(backend);
    }
    outcome.index.close();
  } catch (error) {
    outcome.error = error;
  }
  return outcome;
}

/** Returns false once `call` is past the script's last. */
function failCall(t, script, call, fault) {
  const backend = faultBackend(memoryBackend(), { seed: call });
  const arm = () => backend.inject({ ...fault, at: call - backend.operations });
  arm();
  const { done, index, error } = runUntilError(script, backend, arm);
  if (backend.strikes === 0) {
    t.is(error, undefined);
    return false;
  }
  t.true(error instanceof AulidError && error.code === 'IO', `call ${call} gave ${error}`);

  if (!fault.persistent && index && done < script.steps.length) script.verify(index, done);
  try {
    index?.close();
  } catch (second) {
    t.is(second.code, 'IO');
  }
  // A plain close must release the lock; the other runs end in a crash.
  const crash = CRASHES[call % 4];
  if (crash) backend.crash(crash);
  backend.heal();

  const reopened = script.open(backend);
  const mayLose = script.options.durability === 'relaxed' && crash !== undefined && crash !== 'kill';
  script.verify(reopened, mayLose ? 0 : done, done + 1);
  if (reopened.index) reopened.index('new').put(1, 1);
  else reopened.put(...script.states[1].get('main')[0].slice(0, 2));
  reopened.close();
  return true;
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
  // Both versions stop at a failure in the same code, so in the quick mode version 2's cases take turns.
  const isShared = !LONG && name.startsWith('version 2');
  for (const persistent of isShared ? [position % 2 === 0] : [false, true]) {
    test(`every I/O call fails in turn, ${persistent ? 'persistently' : 'once'}: ${name}`, (t) => {
      const script = tour({ ...options, checkpointPages: 16 }, 1, 1);
      let call = 1;
      while (failCall(t, script, call, { kind: 'io-error', persistent })) call++;
      t.true(call > 100);
      t.log(`${call - 1} calls`);
    });
  }
}

for (const [name, options] of Object.entries({
  btree: STRUCTURES.btree,
  aulid: STRUCTURES.aulid,
  'version 2': { indexes: INDEXES.slice(0, 2) },
})) {
  test(`under 'off', a crash at any call leaves a file that is right or is refused: ${name}`, (t) => {
    const script = tour({ ...options, durability: 'off', poolPages: 4 }, 2, 1);
    const outcomes = new Set();
    for (let at = 1; ; at++) {
      const when = ({ type }) => type === 'write' || type === 'sync' || type === 'truncate';
      const backend = faultBackend(memoryBackend(), {
        seed: at,
        faults: [{ kind: CRASHES[at % 3], when, at }],
      });
      let done = 0;
      try {
        const index = script.open(backend);
        for (const step of script.steps) {
          step(index);
          done++;
        }
        index.close();
        break;
      } catch (error) {
        t.true(error instanceof AulidError);
      }
      backend.heal();
      try {
        script.verify(script.open(backend), done, done + 1);
        outcomes.add('right');
      } catch (error) {
        outcomes.add(error.code);
      }
    }
    t.deepEqual([...outcomes].sort(), ['UNCLEAN', 'right']);
  });
}
