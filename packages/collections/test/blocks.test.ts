import test from 'ava';
import { memoryBackend } from 'aulid';
import { countBlocks } from 'aulid/testkit';
import { manyUsers, shop, user, USERS } from './users.ts';

const FAR = new Date(8e15);

/** Without a pool, a lookup in any of these indexes reads two blocks: a page of its router, and a leaf. */
function counted(definition, more) {
  const { backend, users } = shop(definition, { backend: countBlocks(memoryBackend()), poolPages: 0 });
  users.bulkLoad(manyUsers(2000, more));
  return { users, reads: (action) => backend.measure(action).reads };
}

function costs({ users, reads }) {
  const { email, city, joined } = user(1000);
  const { next } = users.by.city.page({ prefix: ['Oslo'], limit: 20 });
  const actions = {
    get: () => users.get(1000),
    has: () => users.has(1000),
    byUnique: () => users.by.email.get(email),
    byUniqueMissing: () => users.by.email.get('user1000@example.org'),
    hasByUnique: () => users.by.email.has(email),
    byPlain: () => users.by.city.get([city, joined]),
    count: () => users.count(),
    countByIndex: () => users.by.city.count({ prefix: ['Oslo'] }),
    pageByKey: () => users.page({ limit: 20 }),
    pageByIndex: () => users.by.city.page({ prefix: ['Oslo'], limit: 20, after: next }),
    rangeByIndex: () => [...users.by.city.range({ prefix: ['Oslo'], limit: 20 })],
    withOffset: () => [...users.by.city.range({ prefix: ['Oslo'], offset: 100, limit: 1 })],
    scan: () => [...users],
  };
  return Object.fromEntries(Object.entries(actions).map(([name, action]) => [name, reads(action)]));
}

const COSTS = {
  get: 2,
  has: 2,
  byUnique: 2 + 2,
  byUniqueMissing: 2,
  hasByUnique: 2,
  byPlain: 2 + 2,
  count: 0,
  countByIndex: 1 + 4,
  pageByKey: 1,
  // The records are looked up together, and so share pages.
  pageByIndex: 13,
  // With no pool, the leaf of the index is read again after each record.
  rangeByIndex: 62,
  withOffset: 3 + 2,
  scan: 24,
};

test('each kind of read takes its exact number of blocks', (t) => {
  const subject = counted(USERS);
  t.deepEqual(costs(subject), COSTS);
  t.is(subject.users.stats().pages.leaf, COSTS.scan);
});

test('where records expire, a count reads the expiry, and has and offset read records', (t) => {
  const subject = counted({ ...USERS, expires: 'until' }, () => ({ until: FAR }));
  const more = { hasByUnique: 4, count: 1, countByIndex: 6, pageByIndex: 15, withOffset: 303, scan: 30 };
  t.deepEqual(costs(subject), { ...COSTS, ...more });
});
