import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import test from 'ava';
import { faultBackend, fileBackend, memoryBackend, open, openDatabase } from 'aulid';

const isSync = ({ type }) => type === 'sync';
const keysAfter = (backend, crash) => {
  backend.crash(crash);
  backend.heal();
  const index = open(backend);
  index.check();
  return [...index.keys()].map(Number);
};

test('a full disk leaves the indexes, the scans and the lock usable', (t) => {
  const backend = faultBackend(memoryBackend());
  const db = openDatabase(backend);
  const scores = db.index('scores', { duplicates: true });
  for (const value of [1, 2, 3]) scores.put(7, value);
  const scan = scores.getAll(7);
  t.is(scan.next().value, 1n);

  backend.inject({ kind: 'disk-full', persistent: true });
  t.throws(() => scores.put(7, 4), { code: 'IO' });
  t.throws(() => scores.put(7, 4), { message: /resume\(\)/ });
  t.is(t.throws(() => db.resume(), { code: 'IO' }).cause.code, 'ENOSPC');
  t.is(scores.size, 3);
  t.throws(() => openDatabase(backend), { code: 'LOCKED' });

  backend.heal();
  db.resume();
  scores.put(7, 5);
  t.deepEqual([...scan], [2n, 3n, 5n]);
  db.close();
  t.is(backend.contents('log'), undefined);
});

test('does nothing without a failure, and is refused in a transaction or after close', (t) => {
  const backend = faultBackend(memoryBackend());
  const db = openDatabase(backend);
  const reader = openDatabase(backend, { readOnly: true });
  const { operations } = backend;
  db.resume();
  reader.resume();
  t.is(backend.operations, operations);
  t.throws(() => db.transaction(() => db.resume()), { code: 'MISUSE' });
  db.close();
  t.throws(() => db.resume(), { code: 'CLOSED' });
});

for (const fileVersion of [1, 2]) {
  const options = { fileVersion, pageSize: 512 };

  for (const durability of ['full', 'relaxed']) {
    test(`never trusts a failed sync, wherever it is cut short: version ${fileVersion}, ${durability}`, (t) => {
      const kept = durability === 'full' ? [[1, 2]] : [[], [1], [1, 2]];
      for (let at = 1, isDone = false; !isDone; at++) {
        for (const failsAgain of [false, true]) {
          const backend = faultBackend(memoryBackend(), { seed: at });
          const index = open(backend, { ...options, durability });
          for (const key of [1, 2]) index.put(key, key);
          // The writes that should follow the failed sync fail too.
          backend.inject({ kind: 'disk-full', when: isSync });
          backend.inject({ kind: 'stall', persistent: true, when: () => backend.strikes > 0 });
          t.throws(() => (durability === 'full' ? index.put(3, 3) : index.sync()), { code: 'IO' });
          backend.heal();
          if (failsAgain) {
            backend.inject({ kind: 'disk-full', when: isSync });
            backend.inject({ kind: 'disk-full', persistent: true, when: () => backend.strikes > before });
            const before = backend.strikes;
            t.throws(() => index.resume(), { code: 'IO' });
            backend.heal();
          }

          backend.inject({ kind: 'lose-all', at });
          try {
            index.resume();
            isDone = true;
          } catch (error) {
            t.is(error.code, 'IO');
          }
          const keys = keysAfter(backend, 'lose-all');
          t.true((isDone ? [[1, 2]] : kept).map(String).includes(String(keys)), `at ${at}: ${keys}`);
        }
      }
    });
  }

  test(`a sync that is still under way cannot fail unnoticed: version ${fileVersion}`, async (t) => {
    const backend = faultBackend(memoryBackend());
    const index = open(backend, { ...options, durability: 'relaxed', poolPages: 0 });
    const first = index.transactionAsync(() => index.put(1, 1));
    await setImmediate();
    backend.inject({ kind: 'disk-full' });
    const second = index.transactionAsync(() => index.put(2, 2));
    index.resume();
    index.put(3, 3);
    backend.inject({ kind: 'io-error', when: isSync });
    await Promise.all([first, second].map((call) => t.throwsAsync(call, { code: 'IO' })));
    t.throws(() => index.sync(), { code: 'IO' });
    index.resume();
    await index.transactionAsync(() => index.put(4, 4));
    t.deepEqual(keysAfter(backend, 'lose-all'), [1, 3, 4]);
  });
}

test("under 'off', what was not synced cannot be resumed", (t) => {
  const backend = faultBackend(memoryBackend());
  const index = open(backend, { durability: 'off' });
  index.put(1, 1);
  backend.inject({ kind: 'disk-full', when: isSync, at: 2 });
  t.throws(() => index.sync(), { code: 'IO' });
  t.throws(() => index.resume(), { code: 'UNCLEAN' });
});

test('a reader follows a real file through it, and a file that was replaced is left alone', (t) => {
  const folder = fs.mkdtempSync(join(tmpdir(), 'aulid-'));
  t.teardown(() => fs.rmSync(folder, { recursive: true }));
  const path = join(folder, 'db');
  const backend = faultBackend(fileBackend(path));
  const index = open(backend, { fileVersion: 2 });
  const failPut = () => {
    backend.inject({ kind: 'disk-full', when: isSync });
    t.throws(() => index.put(9, 9), { code: 'IO' });
  };
  index.put(1, 1);
  const reader = open(path, { readOnly: true });
  failPut();
  index.resume();
  index.put(2, 2);
  reader.refresh();
  t.deepEqual([...reader.keys()], [1n, 2n]);
  reader.close();

  failPut();
  fs.writeFileSync(`${path}.new`, 'other');
  fs.renameSync(`${path}.new`, path);
  t.throws(() => index.resume(), { code: 'FILE_REPLACED' });
  t.throws(() => index.close(), { code: 'FILE_REPLACED' });
  t.is(fs.readFileSync(path, 'utf8'), 'other');
});
