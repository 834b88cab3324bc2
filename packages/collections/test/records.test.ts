import assert from 'node:assert';
import FakeTimers from '@sinonjs/fake-timers';
import test from 'ava';
import * as v from 'valibot';
import { z } from 'zod';
import { faultBackend, memoryBackend, openDatabase } from 'aulid';
import { refusal } from '../../../test/index/support.ts';
import { BARE, idsOf, manyUsers, shop, user, USERS } from './users.ts';

const EXPIRING = { ...USERS, expires: 'until' };

function fakeClock(t) {
  const clock = FakeTimers.install({ now: 0, toFake: ['Date', 'setTimeout', 'setInterval'] });
  t.teardown(() => clock.uninstall());
  return clock;
}

test('a refused write changes nothing, and the transaction around it commits', (t) => {
  const { db, users } = shop();
  users.put(user(1));
  db.transaction(() => {
    users.put(user(2));
    const refusals = [
      [
        () => users.put(user(2, { city: 'Rome', email: user(1).email })),
        'CONFLICT',
        /1n and 2n .*'user1@.*'email'/,
      ],
      [() => users.put(user(3, { joined: 'today' })), 'INVALID_KEY', /'joined'/],
      [() => users.put(user(3, { id: -1 })), 'INVALID_KEY', /'id'/],
      [() => users.put({ email: '' }), 'INVALID_KEY', /needs its key/],
      [() => users.put(user(3, { city: 'x'.repeat(1000) })), 'LIMIT_EXCEEDED', /'city'/],
      [() => users.put(user(3, { greet() {} })), 'INVALID_VALUE', /'greet'/],
      [() => users.put([user(3)]), 'INVALID_VALUE', /plain object/],
      [() => users.add(user(3)), 'INVALID_KEY', /use put/],
      [() => users.update(2, () => user(3)), 'INVALID_KEY', /cannot change/],
      [() => users.update(2, () => {}), 'INVALID_VALUE', /must return the record.*undefined/],
      [() => users.update(2, async (old) => old), 'MISUSE', /synchronous/],
      [() => users.delete(undefined), 'INVALID_KEY'],
      [() => users.clear({ lt: 2 }), 'INVALID_OPTION'],
      [() => users.bulkLoad([user(3)]), 'MISUSE', /empty collection/],
      [() => users.put(Object.assign(Object.create(null), user(3))), 'INVALID_VALUE', /no prototype/],
      [() => users.by.email.getAll(undefined), 'INVALID_KEY'],
      [() => users.by.city.get(['Oslo']), 'INVALID_KEY', /\[city, joined\]/],
      [() => users.by.city.count({ gte: [new Date(0), 'Oslo'] }), 'INVALID_KEY', /\[city, joined\]/],
      [() => users.range({ from: 1 }), 'INVALID_OPTION'],
    ];
    for (const [call, code, message] of refusals) t.throws(call, refusal(code, message), String(call));
    users.put(user(4));
  });
  t.deepEqual([...users], [user(1), user(2), user(4)]);
  db.check();
});

test('bulkLoad names the keys that are out of order, and loads nothing', (t) => {
  const { users } = shop();
  for (const [ids, message] of [
    [[1, 3, 2], /2n follows 3n/],
    [[1, 1], /1n follows 1n/],
  ])
    t.throws(() => users.bulkLoad(ids.map((id) => user(id))), { code: 'UNSORTED_INPUT', message });
  t.is(users.count(), 0);
});

test('add never gives a key out twice, whatever removed its record', (t) => {
  const { backend, db, users } = shop(BARE);
  t.deepEqual([users.add({}), users.add({})], [1n, 2n]);
  users.delete(2);
  t.is(users.add({}), 3n);
  users.put({ id: 10 });
  users.clear();
  db.compact();
  db.close();
  const again = shop(BARE, { backend }).users;
  t.is(again.add({}), 11n);
  again.put({ id: 2n ** 64n - 1n });
  t.throws(() => again.add({}), refusal('LIMIT_EXCEEDED'));
  t.throws(() => shop({ key: { name: 'string' } }).users.add({}), refusal('MISUSE'));
});

test('a prefix of text finds the keys of one field that start with it', (t) => {
  const { users } = shop();
  users.bulkLoad(manyUsers(30));
  t.deepEqual(idsOf(users.by.email.range({ prefix: 'user3' })), [30, 3]);
  t.deepEqual(idsOf(users.by.email.range({ prefix: ['user3'] })), []);
});

test('a scan sees writes that are made during it', (t) => {
  const { users } = shop();
  users.bulkLoad(manyUsers(9));
  const seen = [];
  for (const { id } of users.by.email.range()) {
    seen.push(Number(id));
    users.delete(id);
    users.delete(id + 1n);
  }
  t.deepEqual([seen, users.count()], [[1, 3, 5, 7, 9], 0]);
});

const SCHEMAS = {
  Zod: z.object({
    id: z.bigint(),
    email: z.string().toLowerCase().min(3),
    role: z.string().default('guest'),
  }),
  Valibot: v.object({
    id: v.bigint(),
    email: v.pipe(v.string(), v.toLowerCase(), v.minLength(3)),
    role: v.optional(v.string(), 'guest'),
  }),
};

for (const [name, of] of Object.entries(SCHEMAS)) {
  test(`a schema of ${name} validates each write, and its output is stored and indexed`, (t) => {
    const { users } = shop({ ...USERS, of });
    t.throws(() => users.bulkLoad([{ id: 1n, email: '' }]), refusal('INVALID_VALUE'));
    const id = users.add({ email: 'ADA@example.com' });
    t.deepEqual(users.by.email.get('ada@example.com'), { id, email: 'ada@example.com', role: 'guest' });
    const { cause } = t.throws(
      () => users.put({ id, email: 'a' }),
      refusal('INVALID_VALUE', /\(at 'email'\)/),
    );
    t.is(cause.length, 1);
    t.throws(() => users.update(id, (old) => ({ ...old, role: 5 })), refusal('INVALID_VALUE', /'role'/));
  });
}

test('a schema that validates asynchronously is refused', (t) => {
  const { users } = shop({ ...BARE, of: z.object({ id: z.bigint() }).refine(async () => true) });
  t.throws(() => users.add({}), refusal('MISUSE', /synchronously/));
});

test.serial('a record is gone from the millisecond that it names, and its unique key is free', (t) => {
  const clock = fakeClock(t);
  const { backend, users } = shop(EXPIRING);
  users.put(user(1, { until: new Date(100) }));
  users.put(user(2));
  const reader = openDatabase(backend, { readOnly: true }).collection('users');
  const { email } = user(1);
  const seen = (each) => [
    each.has(1),
    each.by.email.has(email),
    each.count(),
    each.by.city.count({ prefix: ['Oslo'] }),
  ];
  clock.tick(99);
  t.deepEqual(seen(users), [true, true, 2, 1]);
  t.throws(() => users.put(user(3, { email })), refusal('CONFLICT'));
  clock.tick(1);
  for (const each of [users, reader]) t.deepEqual(seen(each), [false, false, 1, 0]);
  t.is(users.update(1, t.fail), undefined);
  users.put(user(3, { email }));
  users.put(user(4, { email, until: new Date(100) }));
  t.deepEqual([users.by.email.get(email).id, users.add({}), clock.countTimers()], [3n, 5n, 0]);
});

test.serial('room is reclaimed eight records a write, by purge and by compact', (t) => {
  const clock = fakeClock(t);
  const { db, users } = shop(EXPIRING);
  users.bulkLoad(manyUsers(100, () => ({ until: new Date(1) })));
  clock.tick(1);
  const stored = () => users.by.email.stats().pairs;
  users.add({});
  t.deepEqual([stored(), users.purge(30), stored()], [92, 30, 62]);
  db.compact();
  t.deepEqual([stored(), users.purge(), users.count()], [0, 0, 1]);
});

test.serial('without its expiry a collection keeps what was alive, and nothing comes back', (t) => {
  const clock = fakeClock(t);
  const { users } = shop(EXPIRING);
  users.bulkLoad(manyUsers(4, (id) => ({ until: new Date(id) })));
  clock.tick(2);
  t.deepEqual([users.dropExpiry(), users.dropExpiry()], [true, false]);
  clock.tick(10);
  t.deepEqual(idsOf(users), [3, 4]);
});

test('a cursor outlasts the deletion of its record, a compaction and a restart', (t) => {
  const { backend, db, users } = shop();
  users.bulkLoad(manyUsers(9));
  const { records, next } = users.by.email.page({ limit: 3 });
  t.deepEqual([idsOf(records), encodeURIComponent(next)], [[1, 2, 3], next]);
  users.delete(3);
  users.put(user(20));
  users.put(user(40));
  db.compact();
  db.close();
  const page = shop(USERS, { backend }).users.by.email.page({ limit: 3, after: next });
  t.deepEqual(idsOf(page.records), [40, 4, 5]);
});

test('a cursor that is malformed or of another index is refused, and none escapes its bounds', (t) => {
  const { db, users } = shop();
  const admins = db.collection('admins', USERS);
  for (const each of [users, admins]) each.bulkLoad(manyUsers(9));
  const { next } = users.by.city.page({ limit: 1 });
  const altered = Array.from(
    next,
    (letter, at) => next.slice(0, at) + (letter === 'A' ? 'B' : 'A') + next.slice(at + 1),
  );
  const others = [users, users.by.email, admins.by.city].map((reader) => reader.page({ limit: 1 }).next);
  for (const after of [
    '',
    '!',
    'A',
    7,
    next.slice(0, -2),
    `${next}A`,
    'A'.repeat(1e6),
    ...altered,
    ...others,
  ])
    t.throws(() => users.by.city.page({ after }), refusal('INVALID_OPTION', /after must be/));
  t.deepEqual(idsOf(users.by.city.page({ prefix: ['Tromsø'], after: next }).records).sort(), [2, 5, 8]);
});

test('a read-only handle and a closed one refuse writes', (t) => {
  const { backend, db, users } = shop();
  const reader = openDatabase(backend, { readOnly: true }).collection('users', USERS);
  db.close();
  for (const [method, input] of [
    ['put', user(1)],
    ['add', {}],
    ['delete', 1],
    ['purge'],
    ['dropIndex', 'city'],
  ]) {
    t.throws(() => reader[method](input), refusal('READ_ONLY'));
    t.throws(() => users[method](input), refusal('CLOSED'));
  }
  t.throws(() => users.get(1), refusal('CLOSED'));
});

test('the field names of the first record are stored once, and any others in each record', (t) => {
  const long = 'a field whose name is too long to get a number';
  const { backend, db, users } = shop(BARE, { backend: faultBackend(memoryBackend()) });
  const reader = openDatabase(backend, { readOnly: true });
  const [early, scan] = [reader.collection('users'), users.range()];
  const undone = () => (users.add({ undone: 1 }), assert.fail());
  t.throws(() => db.transaction(undone), { code: 'ERR_ASSERTION' });
  const records = [
    { id: 1n, [long]: 1, description: 2, ['__proto__']: 3 },
    { later: { description: 4 }, 0: 5, id: 2n },
  ];
  for (const record of records) users.put(record);
  reader.refresh();
  for (const seen of [scan, early]) t.deepEqual([...seen], records);
  db.close();
  const text = Buffer.from(backend.contents('data')).toString('latin1');
  t.deepEqual([text.match(/(?<!")description/g), text.match(/(?<!")later/g)], [null, ['later']]);
});
