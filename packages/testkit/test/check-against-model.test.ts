import test from 'ava';
import { open } from 'aulid';
import { checkAgainstModel } from 'aulid/testkit';
import { MAX_KEY, refusal } from '../../../test/index/support.ts';

function withFault(name, wrap) {
  return (backend) => {
    const index = open(backend, { pageSize: 512 });
    index[name] = wrap(index[name].bind(index));
    return index;
  };
}

test('a failure is shrunk, and gives its seed', (t) => {
  const losesGreatestKey = withFault('put', (put) => (key, value) => key === MAX_KEY || put(key, value));
  const { message } = t.throws(() =>
    checkAgainstModel({ open: losesGreatestKey, seed: 5, runs: 200, maxBatch: 20 }),
  );
  t.regex(message, /seed: 5/);
  t.is(message.match(/Counterexample: (.*)/)[1].match(/"do"/g).length, 1);
});

test('it catches a scan that does not see deletes', (t) => {
  const scansACopy = withFault('range', (range) => (options) => [...range(options)]);
  t.throws(() => checkAgainstModel({ open: scansACopy, runs: 200, maxBatch: 60 }), {
    message: /is not there/,
  });
});

test("it catches a transaction that swallows its callback's error", (t) => {
  const swallows = withFault('transaction', (transaction) => (action) => {
    try {
      transaction(action);
    } catch {
      // This is the fault.
    }
  });
  t.throws(() => checkAgainstModel({ open: swallows, operations: ['put', 'transaction'], maxBatch: 20 }), {
    message: /must throw what its callback throws/,
  });
});

test('it refuses an unknown operation', (t) => {
  t.throws(() => checkAgainstModel({ open, operations: ['fly'] }), refusal('INVALID_OPTION'));
});
