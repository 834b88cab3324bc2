// A checkpoint that is large enough to go in parts, with commits between them, on the simulated disk.
import assert from 'node:assert/strict';
import test from 'ava';
import { openDatabase } from 'aulid';
import { crashTest } from 'aulid/testkit';

const [PAIRS, STEPS] = [7000, 6];
const valueOf = (step) => `${step}`.padEnd(1000, '.');
/** The first step changes a few bytes of every leaf, so the checkpoint must protect them all. */
const isChangedBy = (step, key) => key % (step === 1 ? 20 : 700) === step;

test('a power loss between or within the parts of a checkpoint loses no commit', (t) => {
  let finishedAt;
  let step = 0;
  const quiet = () => {};
  const logger = {
    debug: () => void (step > 0 && (finishedAt ??= step)),
    info: quiet,
    warn: quiet,
    error: quiet,
  };
  const tableOf = (db) => db.index('table', { values: 'string' });
  const { crashes } = crashTest({
    sample: process.env.AULID_LONG === '1' ? Infinity : 6,
    recoveryCrashes: 0,
    open(backend) {
      const options = { shared: true, pageSize: 65536, checkpointPages: 20, logger };
      const handles = [openDatabase(backend, options), openDatabase(backend, options)];
      return { handles, close: () => handles.forEach((db) => db.close()) };
    },
    workload({ handles }, acknowledge) {
      tableOf(handles[0]).bulkLoad(Array.from({ length: PAIRS }, (_, key) => [key, valueOf(0)]));
      acknowledge();
      for (step = 1; step <= STEPS; step++) {
        const db = handles[step === 2 ? 1 : 0];
        db.transaction(() => {
          for (let key = 0; key < PAIRS; key++)
            if (isChangedBy(step, key)) tableOf(db).put(key, valueOf(step));
        });
        acknowledge();
      }
      step = 0;
    },
    verify({ handles: [db] }, { acknowledged }) {
      db.check();
      const steps = [...tableOf(db)].map(([, value]) => Number(value[0]));
      if (acknowledged === 0 && steps.length === 0) return;
      const last = Math.max(...steps);
      assert.ok(last >= acknowledged - 1, `step ${acknowledged - 1} is lost`);
      const stepOf = (key) => (key % 20 <= last && isChangedBy(key % 20, key) ? key % 20 : 0);
      assert.deepEqual(
        steps,
        Array.from({ length: PAIRS }, (_, key) => stepOf(key)),
      );
    },
  });
  t.true(crashes >= 6);
  t.true(finishedAt > 2, `the checkpoint ended in step ${finishedAt}`);
});
