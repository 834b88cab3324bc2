import { once } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import test from 'ava';
import { memoryBackend, openDatabase } from 'aulid';
import { fresh, start } from '../../../test/files/support.ts';
import { IS_LONG, refusal } from '../../../test/index/support.ts';
import { BARE, idsOf, manyUsers, shop, user, USERS } from './users.ts';

const ROUNDS = IS_LONG ? 3000 : 60;

/** Starts the programs, lets them all go at once, and gives a promise of what each has printed in the end. */
async function race(t, path, programs) {
  const whenTold = (program) =>
    `process.stdin.once('data', async () => { ${program}; process.exit() }); console.log()`;
  const started = await Promise.all(programs.map((program) => start(t, path, whenTold(program))));
  const outputs = started.map(async ({ child }) => {
    let output = '';
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
    child.stdin.write('go');
    await once(child, 'close');
    return output.trim();
  });
  return { outputs: Promise.all(outputs) };
}

for (const options of [{ shared: true }, { lockTimeout: 60_000 }]) {
  test(`processes that start at once run each migration once, with ${JSON.stringify(options)}`, async (t) => {
    const path = fresh();
    const program = `const db = openDatabase(path, ${JSON.stringify({ lockTimeout: 60_000, ...options })});
      const log = (step) => () => db.collection('users', ${JSON.stringify(USERS)}).add({ step });
      db.migrate([1, 2, 3, 4, 5, 6].map(log));
      db.close()`;
    const { outputs } = await race(t, path, Array(3).fill(program));
    t.deepEqual(await outputs, ['', '', '']);
    using db = openDatabase(path);
    t.deepEqual(
      Array.from(db.collection('users'), ({ step }) => step),
      [1, 2, 3, 4, 5, 6],
    );
  });
}

test('shared writers never repeat a key or a unique value, nor leave stale an index that they do not know', async (t) => {
  const path = fresh();
  const options = {
    shared: true,
    lockTimeout: 60_000,
    durability: 'relaxed',
    pageSize: 512,
    checkpointPages: 32,
  };
  using db = openDatabase(path, options);
  const email = { ...BARE, indexes: { email: USERS.indexes.email } };
  db.collection('users', email);
  const writer = `const db = openDatabase(path, ${JSON.stringify(options)});
    const users = db.collection('users', ${JSON.stringify(BARE)});
    let added = 0;
    for (let round = 0; round < ${ROUNDS}; round++) {
      const outcome = attempt(() => users.add({ email: 'user' + round, city: 'Oslo', joined: new Date(round), visits: 0 }));
      if (!/^(ok|CONFLICT)/.test(outcome)) console.log(outcome);
      added += outcome === 'ok';
      users.update(users.by.email.get('user' + round).id, (user) => ({ ...user, city: 'Rome', visits: user.visits + 1 }));
    }
    db.close();
    console.log(added)`;
  const { outputs } = await race(t, path, Array(3).fill(writer));
  let isDone = false;
  void outputs.then(() => (isDone = true));
  // Meanwhile this process builds and drops an index, and reads through it.
  do {
    const users = db.collection('users', USERS);
    await setImmediate();
    const inRome = [
      ...users.by.city.page({ prefix: ['Rome'] }).records,
      ...users.by.city.range({ prefix: ['Rome'] }),
    ];
    t.true(inRome.every(({ city }) => city === 'Rome'));
    users.check();
    users.dropIndex('city');
  } while (!isDone);
  t.is(
    (await outputs).reduce((sum, added) => sum + Number(added), 0),
    ROUNDS,
  );
  db.check();
  t.deepEqual(
    Array.from(db.collection('users'), ({ id, visits }) => [id, visits]),
    Array.from({ length: ROUNDS }, (_, at) => [BigInt(at + 1), 3]),
  );
});

test('a shared handle reads the latest records while another has the turn', async (t) => {
  const options = { backend: memoryBackend(), shared: true, lockTimeout: 0 };
  const [one, other] = [shop(USERS, options), shop(USERS, options)];
  one.users.put(user(1));
  await setImmediate();
  one.db.transaction(() => {
    one.users.put(user(2));
    t.deepEqual([other.users.by.email.get(user(1).email), other.users.count()], [user(1), 1]);
  });
});

test('a snapshot keeps its records and its indexes, and changes names the collection alone', async (t) => {
  const { db, users } = shop();
  users.bulkLoad(manyUsers(5));
  using snapshot = db.snapshot();
  const changes = db.changes();
  db.migrate([() => users.dropIndex('city'), () => users.delete(5)]);
  db.checkpoint();
  t.deepEqual((await changes.next()).value, new Set(['users']));
  const before = snapshot.collection('users', USERS);
  t.deepEqual([idsOf(before.by.city.range({ prefix: ['Tromsø'] })).sort(), users.count()], [[2, 5], 4]);
  t.throws(() => before.delete(1), refusal('READ_ONLY'));
  db.close();
});
