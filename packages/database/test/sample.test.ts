import test from 'ava';
import { memoryBackend, openDatabase, openRemote } from 'aulid';
import { countBlocks } from 'aulid/testkit';

const PAIRS = 20_000;
const cubic = (rank) => BigInt(rank) ** 3n;
const word = (rank) => `key ${String(rank).padStart(6, '0')}`;

function loaded(options, keyOf, pairs = PAIRS) {
  const files = memoryBackend();
  const backend = countBlocks(files);
  const database = openDatabase(backend, { pageSize: 512, poolPages: 0 });
  const index = database.index('a', options);
  index.bulkLoad(Array.from({ length: pairs }, (_, rank) => [keyOf(rank), rank]));
  return { files, backend, database, index };
}

function openAsBlob(files) {
  const data = files.open('data', 'read');
  const bytes = new Uint8Array(data.length());
  data.read(0, bytes);
  return openRemote(new Blob([bytes]));
}

for (const [options, keyOf] of [
  [{}, cubic],
  [{ tuning: 'paper' }, cubic],
  [{ tuning: 'one-read' }, cubic],
  [{ structure: 'btree', keys: ['string', 'uint64'] }, (rank) => [word(rank >> 4), BigInt(rank)]],
  [{ keys: 'string' }, word],
]) {
  test(`a sample runs from the first key to the last in about even steps: ${JSON.stringify(options)}`, async (t) => {
    const { files, backend, database, index } = loaded(options, keyOf);
    const { result: keys, trace } = backend.measure(() => index.sample(11));
    const ranks = keys.map((key) => Number(index.get(key)));
    t.deepEqual([ranks.length, ranks[0], ranks[10]], [11, 0, PAIRS - 1]);
    t.true(
      ranks.every((rank, at) => Math.abs(rank / PAIRS - at / 10) < 0.04),
      `${ranks}`,
    );
    t.true(new Set(trace.map(({ page }) => page)).size <= 11 + index.stats().pages.inner);

    database.close();
    await using remote = await openAsBlob(files);
    t.deepEqual(await (await remote.index('a')).sample(11), keys);
  });
}

test('with no more leaves than keys asked for, the ranks are exact', (t) => {
  t.deepEqual(loaded({}, BigInt, 301).index.sample(7), [0n, 50n, 100n, 150n, 200n, 250n, 300n]);
  t.deepEqual(loaded({}, BigInt, 3).index.sample(7), [0n, 1n, 2n]);
  t.deepEqual(loaded({}, BigInt, 0).index.sample(7), []);
});

test('a sample sees the puts of its transaction, and refuses a count below 2', (t) => {
  const { database, index } = loaded({}, cubic);
  database.transaction(() => {
    for (let step = 0; step < 300; step++) index.put(cubic((step * 7919) % PAIRS) + 1n, 0);
    index.put(2n ** 60n, 0);
    t.deepEqual(index.sample(2), [0n, 2n ** 60n]);
  });
  for (const count of [1, 2.5, undefined]) t.throws(() => index.sample(count), { code: 'INVALID_OPTION' });
});

test("a collection's orders give samples, and explain names the pages that get reads", async (t) => {
  const { files, backend, database } = loaded({}, BigInt, 0);
  const users = database.collection('users', {
    key: { id: 'uint64' },
    indexes: { city: { key: { city: 'string' } } },
  });
  users.bulkLoad(Array.from({ length: 2001 }, (_, id) => ({ id, city: word((2000 - id) >> 1) })));
  const ask = (collection) => [
    collection.sample(2),
    collection.by.city.sample(2),
    collection.explain(7),
    collection.by.city.explain(word(500)),
    collection.by.city.explain('nowhere'),
  ];
  const answers = ask(users);
  t.deepEqual(
    answers.slice(0, 2).map((records) => records.map(({ id }) => id)),
    [
      [0, 2000],
      [1999, 0],
    ],
  );
  t.deepEqual(
    answers.slice(2).map(({ found }) => found),
    [true, true, false],
  );
  t.deepEqual(
    answers[3].steps.flatMap(({ page }) => page ?? []),
    backend.measure(() => users.by.city.get(word(500))).trace.map(({ page }) => page),
  );

  database.close();
  await using remote = await openAsBlob(files);
  t.deepEqual(await Promise.all(ask(await remote.collection('users'))), answers);
});
