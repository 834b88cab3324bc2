import test from 'ava';
import { memoryBackend, open, openDatabase, salvage } from 'aulid';
import { refusal } from '../../../test/index/support.ts';
import { EntrySorter } from '../src/write/entry-sorter.ts';
import { BARE, idsOf, manyUsers, shop, user, USERS } from './users.ts';

/** The plain index that holds a part of a collection, to damage it through. */
const partOf = (db, suffix) =>
  db.collectionHost.partsOf('users').find((part) => part.suffix === suffix).index;

test('an index that is added is built from the records, and an older definition keeps it up', (t) => {
  const { backend, db, users: older } = shop(BARE);
  older.bulkLoad(manyUsers(300));
  db.collection('users', USERS);
  older.put(user(301));
  db.close();
  const restarted = shop(BARE, { backend });
  restarted.users.delete(1);
  restarted.db.check();
  const { by, definition } = restarted.db.collection('users');
  t.deepEqual(
    [by.email.count(), by.email.get(user(301).email), by.email.has(user(1).email)],
    [300, user(301), false],
  );
  t.deepEqual(definition, {
    ...USERS,
    indexes: { ...USERS.indexes, city: { ...USERS.indexes.city, unique: false } },
  });
});

test('if one new index cannot be built, none is, and the error names the records', (t) => {
  const { db, users } = shop(BARE);
  users.bulkLoad(manyUsers(300, (id) => id === 200 && { email: user(7).email, age: 'old' }));
  const withIndex = (index) => () =>
    db.collection('users', { ...BARE, indexes: { city: USERS.indexes.city, index } });
  db.transaction(() => {
    t.throws(withIndex(USERS.indexes.email), refusal('CONFLICT', /7n and 200n/));
    t.throws(withIndex({ key: { age: 'uint64' } }), refusal('INVALID_KEY', /200n.*'age'/));
    users.delete(1);
  });
  t.deepEqual([users.definition.indexes, users.count()], [{}, 299]);
  db.check();
});

test('the sorter merges runs from its scratch index, and keeps equal entries in order', (t) => {
  const scratch = open(memoryBackend(), { values: 'bytes' });
  const sorter = new EntrySorter(() => scratch, 40_000);
  const entries = Array.from({ length: 9000 }, (_, at) => [String((at * 7919) % 3001), `record ${at}`]);
  for (const entry of entries) sorter.add(...entry.map((text) => Buffer.from(text)));
  const sorted = Array.from(sorter.sorted(), (entry) => entry.map((bytes) => Buffer.from(bytes).toString()));
  t.is(sorted.join(), entries.sort(([left], [right]) => (left < right ? -1 : Number(left > right))).join());
  t.true(scratch.size > 8);
});

test('a definition that contradicts the file is refused, until the index is dropped', (t) => {
  const { db, users } = shop({ ...USERS, expires: 'until' });
  const changed = { ...BARE, indexes: { email: { key: { email: 'string' } } } };
  t.throws(
    () => db.collection('users', { key: { id: 'int64' } }),
    refusal('INVALID_OPTION', /the key of 'users'/),
  );
  t.throws(
    () => db.collection('users', { ...BARE, expires: 'joined' }),
    refusal('INVALID_OPTION', /dropExpiry/),
  );
  t.throws(() => db.collection('users', changed), refusal('INVALID_OPTION', /dropIndex/));
  t.deepEqual([users.dropIndex('email'), users.dropIndex('email')], [true, false]);
  t.false(db.collection('users', changed).definition.indexes.email.unique);
  t.throws(() => users.by.email.get(''), refusal('NOT_FOUND', /defined anew/));
});

test('a definition that makes no sense is refused, and creates nothing', (t) => {
  const db = openDatabase(memoryBackend());
  const definitions = [
    null,
    {},
    { key: 'id' },
    { key: {} },
    { key: { id: ['uint64'] } },
    { ...BARE, of: 'json' },
    { ...BARE, index: {} },
    { ...BARE, indexes: { email: {} } },
    { ...BARE, indexes: { email: { ...USERS.indexes.email, uniqe: true } } },
    { ...BARE, indexes: { ['x'.repeat(250)]: USERS.indexes.email } },
  ];
  for (const each of definitions) t.throws(() => db.collection('users', each), refusal('INVALID_OPTION'));
  t.throws(() => db.collection('users'), refusal('NOT_FOUND'));
  t.throws(() => db.collection('users', { ...BARE, create: false }), refusal('NOT_FOUND'));
  t.deepEqual(db.names(), []);
});

test('any text can name a field or an index', (t) => {
  const name = '€ "😀" /by/ \\';
  const indexes = { [name]: { key: { [name]: 'string' } }, ['__proto__']: { key: { toString: 'string' } } };
  const { backend, db, users } = shop({ ...BARE, indexes });
  users.add({ [name]: 'found' });
  db.close();
  const again = openDatabase(backend);
  const { by } = again.collection('users');
  t.deepEqual([again.names(), by[name].get('found').id, by['__proto__'].count()], [['users'], 1n, 0]);
});

test('a field with a dot is no path, and a record that takes it for one is refused', (t) => {
  const definition = { ...BARE, indexes: { city: { key: { 'address.city': 'string' } } } };
  const refused = { code: 'INVALID_KEY', message: /'address.city' .* not as a path/ };
  const { db, users } = shop(definition);
  users.add({ 'address.city': 'Oslo' });
  users.add({ address: { street: 'Storgata' } });
  t.throws(() => users.add({ address: { city: 'Oslo' } }), refused);
  t.deepEqual([users.count(), users.by.city.count()], [2, 1]);

  db.collection('older', BARE).add({ address: { city: 'Oslo' } });
  t.throws(() => db.collection('older', definition), refused);
});

test('a collection is one name among the indexes, and is renamed and dropped whole', (t) => {
  const { db, users } = shop();
  users.bulkLoad(manyUsers(50));
  db.index('users/notes').put(1, 1);
  t.deepEqual([db.names(), db.collections()], [['users', 'users/notes'], ['users']]);
  for (const name of ['users', 'users/by/email']) t.throws(() => db.index(name), refusal('INVALID_OPTION'));
  t.throws(() => db.collection('users/notes', BARE), refusal('INVALID_OPTION', /plain index/));
  t.false(db.drop('users/by/email'));
  db.index('taken/by/email');
  t.throws(() => db.rename('users', 'taken'), refusal('ALREADY_EXISTS'));

  db.rename('users', 'people');
  t.throws(() => users.get(1), refusal('NOT_FOUND'));
  t.deepEqual(db.collection('people').by.email.get(user(7).email), user(7));
  t.true(db.drop('people'));
  t.deepEqual(db.names(), ['taken/by/email', 'users/notes']);
  db.check();
});

test('a read-only handle follows the definition when it is refreshed', (t) => {
  const { backend, db, users } = shop(BARE);
  users.put(user(1));
  const reader = openDatabase(backend, { readOnly: true });
  t.throws(() => reader.collection('users', USERS), refusal('NOT_FOUND', /no index 'email'/));
  db.collection('users', USERS);
  reader.refresh();
  const { by } = reader.collection('users', USERS);
  t.is(by.city.count(), 1);
  users.dropIndex('city');
  reader.refresh();
  t.throws(() => by.city.count(), refusal('NOT_FOUND'));
  t.is(by.email.count(), 1);
});

test('check finds each way in which an index can differ from the records', (t) => {
  const faults = [
    [
      (db) => partOf(db, '/by/email').delete(partOf(db, '/by/email').first()[0]),
      /'email' .* lacks the record 1n/,
    ],
    [
      (db) => partOf(db, '/by/email').put(partOf(db, '/by/email').first()[0], 2),
      /'email' .* lacks the record 1n/,
    ],
    [(db) => partOf(db, '/by/city').put(Buffer.of(1), 1), /4 entries for 3 records/],
    [(db) => partOf(db, '').put(2, user(3)), /another key/],
    [(db) => partOf(db, '').put(2, user(2, { city: 5 })), /does not suit/],
  ];
  for (const [damage, message] of faults) {
    const { db, users } = shop();
    users.bulkLoad(manyUsers(3));
    damage(db);
    for (const each of [db, users]) t.throws(() => each.check(), refusal('CORRUPT', message));
  }
});

test('a backup has the definition, the last key and the count of migrations', async (t) => {
  const { db, users } = shop();
  db.migrate([() => users.bulkLoad(manyUsers(50))]);
  users.delete(50);
  const backend = memoryBackend();
  await db.backup(backend);
  const copy = openDatabase(backend);
  copy.migrate([t.fail]);
  copy.check();
  t.deepEqual(copy.collection('users').definition, users.definition);
  t.is(copy.collection('users').add({}), 51n);
});

test('a copy that is converted to one read keeps its records, and takes writes', async (t) => {
  const { db, users } = shop();
  users.bulkLoad(manyUsers(500));
  db.collection('empty', USERS);
  const backend = memoryBackend();
  await db.backup(backend, { tuning: 'one-read' });
  const copy = openDatabase(backend);
  for (const name of copy.names()) copy.collection(name).put(user(501));
  copy.check();
  t.deepEqual([...copy.collection('users', USERS)], manyUsers(501));
});

test('salvage gives indexes that agree with the records that are left, whichever page is lost', (t) => {
  const { backend, db, users } = shop(USERS, { pageSize: 512 });
  users.bulkLoad(manyUsers(30));
  db.close();
  const file = backend.open('data', 'write');
  const losses = new Set();
  for (let offset = 4 * 512; offset < file.length(); offset += 512) {
    const [page, copy] = [new Uint8Array(512), memoryBackend()];
    file.read(offset, page);
    file.write(offset, new Uint8Array(512));
    const { indexes } = salvage(backend, copy);
    file.write(offset, page);
    const saved = shop({ ...USERS, create: false }, { backend: copy });
    saved.db.check();
    t.like(indexes, [{ name: 'users', pairs: saved.users.by.city.count() }]);
    const lost = indexes[0].lost.flatMap((bounds) =>
      idsOf(shop(BARE, { backend, readOnly: true }).users.range(bounds)),
    );
    t.is(saved.users.count() + lost.length, 30);
    losses.add(lost.length > 0);
  }
  t.is(losses.size, 2);
});

test('salvage keeps records that break a unique index, and says that it left the index out', (t) => {
  const { backend, db, users } = shop();
  users.bulkLoad(manyUsers(3));
  partOf(db, '').put(2, user(2, { email: user(1).email }));
  db.close();
  const copy = memoryBackend();
  t.regex(salvage(backend, copy).warnings.join(), /lacks the index 'email'/);
  const saved = openDatabase(copy).collection('users');
  saved.check();
  t.deepEqual([saved.count(), Object.keys(saved.by)], [3, ['city']]);
});

test('each migration runs once, and one that throws is undone alone', (t) => {
  const { db, users } = shop(BARE);
  const add = (given) => void given.collection('users').add({});
  const fail = () => {
    add(db);
    throw new Error('Not yet.');
  };
  t.throws(() => db.migrate([add, fail, add]), { message: 'Not yet.' });
  t.is(users.count(), 1);
  for (let run = 0; run < 2; run++) db.migrate([add, add, add]);
  t.deepEqual([users.count(), db.names()], [3, ['users']]);
  t.throws(() => db.migrate([add]), refusal('UNSUPPORTED_VERSION', /newer than this program.* 3 .* 1/));
  for (const steps of [add, [add, add, add, undefined], [add, add, add, async () => {}]])
    t.throws(() => db.migrate(steps), refusal('INVALID_OPTION'));
  t.throws(() => db.migrate([add, add, add, () => Promise.resolve(add(db))]), refusal('MISUSE'));
  t.is(users.count(), 3);
});
