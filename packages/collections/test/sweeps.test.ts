// Crashes and faults at each point of a life in which two indexes are built, kept up, and one is dropped.
import assert from 'node:assert/strict';
import test from 'ava';
import { faultBackend, memoryBackend, openDatabase } from 'aulid';
import { crashTest, faultTest } from 'aulid/testkit';
import { IS_LONG } from '../../../test/index/support.ts';
import { BARE, manyUsers, shop, user, USERS } from './users.ts';

const COUNT = 40;
const STEPS = [
  (db) => db.collection('users', BARE).bulkLoad(manyUsers(COUNT)),
  (db) => db.collection('users', USERS),
  (db) => db.collection('users').put(user(1, { email: 'moved@example.com' })),
  (db) => db.collection('users').dropIndex('city'),
];

/** The records and the indexes after each number of steps. */
const STATES = [undefined, [COUNT], [COUNT, 'city', 'email'], [COUNT, 'city', 'email'], [COUNT, 'email']];

const LIFE = {
  // So small a pool makes the build spill into the log before it commits.
  open: (backend) => openDatabase(backend, { pageSize: 512, poolPages: 4 }),
  workload(db, acknowledge) {
    for (let count = 1; count <= STEPS.length; count++) {
      db.migrate(STEPS.slice(0, count));
      acknowledge();
    }
  },
  verify(db, { acknowledged }) {
    db.check();
    const done = db.migrationCount;
    assert.ok(done === acknowledged || done === acknowledged + 1);
    const users = db.names().length > 0 ? db.collection('users') : undefined;
    assert.deepEqual(users && [users.count(), ...Object.keys(users.by)], STATES[done]);
    assert.equal(users?.by.email?.has('moved@example.com') ?? false, done >= 3);
  },
};

test('a crash at any point leaves an index whole or absent', (t) => {
  const { points } = crashTest({
    ...LIFE,
    ...(!IS_LONG && { crashes: ['kill', 'tear'], recoveryCrashes: 0 }),
  });
  t.true(points > 30);
});

test('so does a failed read, write or sync, and a full disk', async (t) => {
  const { faults } = await faultTest({ ...LIFE, ...(!IS_LONG && { sample: 40, recoveryFaults: 0 }) });
  t.true(faults > 40);
});

test('a write whose read fails half-way cannot be committed by a caller who catches the error', (t) => {
  const outcomes = new Set();
  for (let at = 1; !outcomes.has('written'); at++) {
    const backend = faultBackend(memoryBackend());
    const { db, users } = shop(USERS, { backend, pageSize: 512, poolPages: 0 });
    users.bulkLoad(manyUsers(COUNT));
    let outcome = 'written';
    const write = () => {
      backend.inject({ kind: 'io-error', at });
      try {
        users.put(user(1, { email: 'moved@example.com', city: 'Rome' }));
      } catch {
        outcome = 'refused';
      }
      backend.heal();
    };
    try {
      db.transaction(write);
    } catch {
      outcome = 'aborted';
    }
    db.resume();
    db.check();
    t.is(users.get(1).city === 'Rome', outcome === 'written');
    outcomes.add(outcome);
  }
  t.deepEqual([...outcomes], ['refused', 'aborted', 'written']);
});

test('an index that is too large to sort in memory is also built all or nothing', (t) => {
  const backend = faultBackend(memoryBackend());
  const { db, users } = shop(BARE, { backend });
  // Each entry takes about a thousand bytes, so these make two runs.
  users.bulkLoad(manyUsers(9500, (id) => ({ email: `${(id * 7919) % 10_007}`.padEnd(950, '.') })));
  const definition = { ...BARE, indexes: { email: USERS.indexes.email } };
  users.put({ ...users.get(1), id: 9501n });
  t.throws(() => db.collection('users', definition), { code: 'CONFLICT', message: /1n and 9501n/ });
  users.delete(9501);
  t.is(db.collection('users', definition).by.email.count(), 9500);
  backend.crash('kill');
  backend.heal();
  const recovered = openDatabase(backend);
  recovered.check();
  t.deepEqual(Object.keys(recovered.collection('users').by), ['email']);
});
