// A reader that opens while another process is creating the file.
import { writeFileSync } from 'node:fs';
import test from 'ava';
import { open, openDatabase } from 'aulid';
import { fresh, start } from './support.ts';

/** A writer that reports and then pauses for a moment, just before its `step`th call of `method`. */
const creator = (method, step) => `
  const fs = require('node:fs'), real = fs.${method};
  let calls = 0;
  fs.${method} = (...args) => {
    if (++calls === ${step}) {
      console.log('paused');
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 150);
    }
    return real(...args);
  };
  open(path, { keys: 'string' }).close()`;

for (const [moment, step] of Object.entries({ 'is empty': 1, 'has no header': 2, 'has no index': 5 })) {
  test.serial(`a reader waits for a file that ${moment} yet`, async (t) => {
    const path = fresh();
    t.is((await start(t, path, creator('fdatasyncSync', step))).output, 'paused');
    using index = open(path, { readOnly: true, lockTimeout: 60_000 });
    t.is(index.format.keys, 'string');
  });
}

test.serial('a reader waits for a file that is missing under a new lock, and for no other', (t) => {
  const path = fresh();
  const attempts = () => {
    let count = 0;
    const backend = { name: path, open: () => void count++, remove() {}, lock: () => () => {} };
    const lockAge = () => ages.shift();
    t.throws(() => openDatabase({ ...backend, lockAge }, { readOnly: true }), { code: 'NOT_FOUND' });
    return count;
  };
  const ages = [undefined, 2000, 0, 1999, 2000];
  t.deepEqual([attempts(), attempts(), attempts()], [1, 1, 3]);
  writeFileSync(path, '');
  t.throws(() => openDatabase(path, { readOnly: true, lockTimeout: Infinity }), { code: 'NOT_AN_INDEX' });
});
