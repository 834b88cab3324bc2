import test from 'ava';
import { memoryBackend, openDatabase, openRemote } from 'aulid';
import { refusal } from '../../../test/index/support.ts';
import { BARE, manyUsers, user, USERS } from '../../collections/test/users.ts';
import { collect, fileOf, Site } from './server.ts';

/** A quarter of `guests` have expired. Their expiry is added last, so that they are still stored. */
function fill(db) {
  db.collection('users', USERS).bulkLoad(manyUsers(3000));
  db.collection('guests', USERS).bulkLoad(
    manyUsers(300, (id) => ({ until: new Date(id % 4 === 0 ? 0 : 8e15) })),
  );
  db.collection('guests', { ...BARE, expires: 'until' });
}

const site = new Site(fileOf(fill));
const openSite = () => openRemote('http://127.0.0.1/data.aulid', { fetch: site.fetch, poolPages: 0 });

test.serial('a remote collection answers as a local one does', async (t) => {
  const [remote, local] = [await openSite(), openDatabase(memoryBackend())];
  fill(local);
  t.deepEqual([await remote.names(), await remote.collections()], [local.names(), local.collections()]);
  for (const name of ['users', 'guests']) {
    const [far, near] = [await remote.collection(name, USERS), local.collection(name)];
    t.deepEqual(far.definition, near.definition);
    for (const { id, email, city, joined } of [user(7), user(8), user(5000)]) {
      t.deepEqual([await far.get(id), await far.has(id)], [near.get(id), near.has(id)]);
      t.deepEqual(await far.by.email.get(email), near.by.email.get(email));
      t.deepEqual(await collect(far.by.city.getAll([city, joined])), [
        ...near.by.city.getAll([city, joined]),
      ]);
    }
    const cases = [
      [far, near, {}],
      [far, near, { gt: 200 }],
      [far.by.city, near.by.city, { prefix: ['Oslo'] }],
    ];
    for (const [one, other, bounds] of cases) {
      t.is(await one.count(bounds), other.count(bounds));
      const range = { ...bounds, reverse: true, offset: 50, limit: 40 };
      t.deepEqual(await collect(one.range(range)), [...other.range(range)]);
      const page = { ...bounds, limit: 5, after: other.page({ ...bounds, limit: 5 }).next };
      t.deepEqual(await one.page(page), other.page(page));
    }
  }
  await t.throwsAsync(remote.collection('missing'), refusal('NOT_FOUND'));
  await t.throwsAsync(remote.collection('users', { ...BARE, expires: 'until' }), refusal('NOT_FOUND'));
});

test.serial('the records of a page are fetched side by side', async (t) => {
  const { by } = await (await openSite()).collection('users');
  const one = await site.measure(() => by.email.get(user(2500).email));
  const page = await site.measure(() => by.city.page({ prefix: ['Oslo'], limit: 5 }));
  t.deepEqual([one.roundTrips, page.roundTrips], [4, 4]);
});
