import test from 'ava';
import { faultBackend, json, memoryBackend, open, openDatabase } from 'aulid';
import { countBlocks } from 'aulid/testkit';
import { collectGarbage, keysOf, refusal, sequence } from '../../../test/index/support.ts';

const ABORT = new Error('abort');

function rolledBack(t, database, action) {
  const run = () => {
    action();
    throw ABORT;
  };
  t.throws(() => database.transaction(run), { is: ABORT });
}

function filled(database, name, pairs = 3000) {
  const index = database.index(name, { values: 'string' });
  index.bulkLoad(sequence(pairs, (key) => [key, 'x'.repeat(key % 500n === 0n ? 9000 : 20)]));
  return index;
}

test('indexes keep their names, types and pairs, apart from each other', (t) => {
  const backend = memoryBackend();
  const database = openDatabase(backend);
  database.index('é/\0 two', { keys: ['string', 'date'], values: 'float64' }).put(['a', new Date(5)], 1.5);
  database.index('one', { values: json(), duplicates: true, structure: 'btree' }).put(1, { a: 1 });
  database.index('__proto__');
  t.is(database.index('one'), database.index('one', { values: 'json' }));
  database.close();

  const reopened = openDatabase(backend, { readOnly: true });
  t.deepEqual(reopened.names(), ['__proto__', 'one', 'é/\0 two']);
  t.deepEqual([...reopened.index('one')], [[1n, { a: 1 }]]);
  t.deepEqual([...reopened.index('é/\0 two')], [[['a', new Date(5)], 1.5]]);
  t.deepEqual(reopened.index('one').format, {
    ...{ structure: 'btree', keys: 'uint64', values: 'json', duplicates: true },
    ...{ pageSize: 4096, fileVersion: 2 },
  });
  t.throws(
    () => reopened.index('one', { keys: 'date' }),
    refusal('INVALID_OPTION', /'one' .* created with "uint64"/),
  );
  t.throws(
    () => reopened.index('three'),
    refusal('NOT_FOUND', /no index 'three'\. It has '__proto__', 'one'/),
  );
  t.throws(() => reopened.drop('one'), refusal('READ_ONLY'));
  reopened.check();
});

test('a bad name or option is refused, and creates nothing', (t) => {
  const database = openDatabase(memoryBackend());
  for (const name of ['', 'x'.repeat(256), 'é'.repeat(128), '\ud800', 7, undefined]) {
    t.throws(() => database.index(name), refusal('INVALID_OPTION', /name of an index/));
    t.throws(() => database.drop(name), refusal('INVALID_OPTION'));
  }
  const endless = ['string'];
  endless.push(endless);
  for (const options of [
    { poolPages: 1 },
    { keys: 'json' },
    { keys: endless },
    { keys: Array(33).fill('date') },
  ]) {
    t.throws(() => database.index('a', options), refusal('INVALID_OPTION'));
  }
  t.throws(
    () => openDatabase(memoryBackend(), { keys: 'date' }),
    refusal('INVALID_OPTION', /no option 'keys'/),
  );
  t.deepEqual(database.names(), []);
  t.is(database.index('x'.repeat(255)).size, 0);
});

for (const options of [{}, { poolPages: 0, pageSize: 512 }, { durability: 'off', poolPages: 2 }]) {
  const title = JSON.stringify(options);

  test(`a transaction covers every index, and a nested one only its own writes: ${title}`, (t) => {
    const database = openDatabase(memoryBackend(), options);
    const [a, b] = ['a', 'b'].map((name) => database.index(name));
    const putAll = (index, from, count) => sequence(count, (key) => index.put(BigInt(from) + key, key));
    a.transaction(() => {
      putAll(a, 0, 1000);
      rolledBack(t, database, () => [putAll(a, 1000, 1000), putAll(b, 0, 1000)]);
      putAll(b, 5000, 3);
    });
    rolledBack(t, database, () => [a.clear(), database.transaction(() => putAll(b, 0, 1000))]);
    t.deepEqual([a.size, a.last(), keysOf(b)], [1000, [999n, 999n], [5000n, 5001n, 5002n]]);
    database.check();
  });

  test(`creating and dropping are transactional: ${title}`, (t) => {
    const database = openDatabase(memoryBackend(), options);
    const kept = filled(database, 'kept');
    const scan = kept.keys();
    scan.next();
    let ghost;
    let twin;
    rolledBack(t, database, () => {
      (ghost = database.index('ghost')).put(1, 1);
      t.true(database.drop('kept'));
      t.throws(() => kept.get(1), refusal('NOT_FOUND', /no longer exists/));
      (twin = database.index('kept', { values: 'string' })).put(1, 'twin');
      t.throws(() => kept.put(1, 'lost'), refusal('NOT_FOUND'));
    });
    t.deepEqual([database.names(), kept.size, scan.next().value], [['kept'], 3000, 1n]);
    t.is(database.index('kept'), kept);
    database.index('ghost').put(2, 2);
    for (const gone of [ghost, twin]) t.throws(() => gone.size, refusal('NOT_FOUND'));

    t.deepEqual([database.drop('kept'), database.drop('kept')], [true, false]);
    t.throws(() => scan.next(), refusal('NOT_FOUND'));
    database.compact();
    database.index('kept', { values: 'string' });
    t.throws(() => kept.put(1, 'lost'), refusal('NOT_FOUND'));
    database.check();
  });
}

test('a handle whose creation was rolled back does not reach an index that a transaction creates in its place', (t) => {
  const database = openDatabase(memoryBackend());
  let ghost;
  rolledBack(t, database, () => (ghost = database.index('ghost')));
  database.transaction(() => database.index('ghost').put(1, 1));
  t.throws(() => ghost.put(2, 2), refusal('NOT_FOUND'));
  t.deepEqual(keysOf(database.index('ghost')), [1n]);
});

test('a handle outlasts a drop whose shared commit fails', async (t) => {
  const backend = faultBackend(memoryBackend());
  const database = openDatabase(backend);
  const [kept] = ['kept', 'other'].map((name) => database.index(name));
  kept.put(1, 1);
  const dropping = database.transactionAsync(() => database.drop('kept'));
  database.index('other');
  backend.inject({ kind: 'io-error', when: ({ type }) => type === 'write' });
  await t.throwsAsync(dropping, refusal('IO'));
  t.is(kept.get(1), 1n);
});

for (const method of ['transaction', 'transactionAsync']) {
  test(`indexes that come and go within ${method} do not stay in memory`, async (t) => {
    const database = openDatabase(memoryBackend());
    const handles = [];
    for (let job = 0; job < 500; job++) {
      await database[method](() => {
        handles.push(new WeakRef(database.index(`job ${job}`)));
        database.drop(`job ${job - 1}`);
      });
    }
    await collectGarbage();
    const left = handles.filter((handle) => handle.deref() !== undefined).length;
    t.true(left < 100, `${left} are left`);
    t.deepEqual(database.names(), ['job 499']);
  });
}

test('dropping or clearing an index frees its pages for the others', (t) => {
  const database = openDatabase(memoryBackend());
  filled(database, 'first');
  const { total } = database.index('first').stats().pages;
  for (let round = 0; round < 4; round++) {
    if (round % 2 === 0) database.drop('first');
    else database.index('first').clear();
    t.true(filled(database, 'first').stats().pages.total <= total + 4);
    database.check();
  }
  database.index('first').clear();
  t.like(database.index('first').stats(), { pairs: 0, pages: { leaf: 0, inner: 0, overflow: 0 } });
});

test('a thousand indexes open and commit as cheaply as one', (t) => {
  const costs = [1, 1000].map((count) => {
    const backend = countBlocks(memoryBackend());
    const builder = openDatabase(backend);
    builder.transaction(() => sequence(count, (serial) => builder.index(`index ${serial}`).put(1, 1)));
    builder.close();
    const opening = backend.measure(() => openDatabase(backend));
    const lookup = backend.measure(() => opening.result.index('index 0'));
    lookup.result.put(2, 1);
    const { reads, writes, syncs } = backend.measure(() => lookup.result.put(3, 1));
    return { open: opening.reads, index: lookup.reads, commit: [reads, writes, syncs] };
  });
  t.deepEqual(costs[1], { ...costs[0], index: costs[0].index + 1 });
  t.deepEqual([costs[0].index, costs[0].commit], [1, [0, 1, 1]]);
});

test('compact keeps every index, and handles and scans go on', (t) => {
  const database = openDatabase(memoryBackend(), { pageSize: 512, poolPages: 3 });
  const [a, b] = ['a', 'b'].map((name) => filled(database, name));
  const words = database.index('words', { keys: 'string', duplicates: true });
  database.transaction(() => sequence(5000, (serial) => words.put(`word ${serial % 3000n}`, serial)));
  a.deleteRange({ lt: 2000 });
  const scan = b.keys({ gte: 7 });
  scan.next();
  const before = [a, b, words].map((index) => [...index]);
  const { fileBytes } = a.stats();
  database.compact();
  t.deepEqual(
    [a, b, words].map((index) => [...index]),
    before,
  );
  t.is(scan.next().value, 8n);
  t.true(a.stats().fileBytes < 0.8 * fileBytes);
  database.check();
});

test('the input of a bulk load may read and write other indexes', (t) => {
  const database = openDatabase(memoryBackend(), { pageSize: 512, poolPages: 0 });
  const source = filled(database, 'source');
  const copy = database.index('copy', { values: 'string' });
  const lengths = database.index('lengths');
  function* pairs(also) {
    for (const [key, value] of source) {
      lengths.put(key, value.length);
      also?.();
      yield [key, value];
    }
  }
  for (const misuse of [
    () => copy.size,
    () => database.transaction(() => 1),
    () => database.drop('copy'),
    () => database.close(),
  ]) {
    t.throws(() => copy.bulkLoad(pairs(misuse)), refusal('MISUSE', /bulkLoad/));
  }
  t.deepEqual([copy.size, lengths.size], [0, 0]);
  copy.bulkLoad(pairs());
  t.deepEqual([[...copy], lengths.size], [[...source], 3000]);
  database.check();
});

test('a reader sees the indexes of one commit, and follows on refresh', (t) => {
  const backend = memoryBackend();
  const writer = openDatabase(backend);
  writer.index('a').put(1, 1);
  writer.index('b').put(1, 1);
  const reader = openDatabase(backend, { readOnly: true });
  const [a, b] = ['a', 'b'].map((name) => reader.index(name));
  writer.transaction(() => [
    writer.index('a').put(2, 2),
    writer.drop('b'),
    writer.index('b', { keys: 'ip' }),
  ]);
  t.deepEqual([a.size, b.size], [1, 1]);
  reader.refresh();
  t.is(a.size, 2);
  t.throws(() => b.get(1), refusal('NOT_FOUND', /other types/));
  t.is(reader.index('b').format.keys, 'ip');
});

test('open and openDatabase each open the files of the other', (t) => {
  const [old, recent] = [memoryBackend(), memoryBackend()];
  const index = open(old, { values: 'string' });
  index.put(1, 'one');
  t.deepEqual([index.format.fileVersion, Object.keys(index.format).includes('fileVersion')], [1, false]);
  index.close();
  const database = openDatabase(old);
  t.deepEqual([database.fileVersion, database.names(), database.index('main').get(1)], [1, ['main'], 'one']);
  t.throws(() => database.index('other'), refusal('UNSUPPORTED_VERSION', /upgrade/));
  t.throws(() => database.drop('main'), refusal('UNSUPPORTED_VERSION', /upgrade/));
  database.index('main').put(2, 'two');
  database.close();
  t.like(open(old, { fileVersion: 2 }), { size: 2, format: { fileVersion: 1 } });

  const other = openDatabase(recent);
  other.index('other').put(1, 1);
  other.close();
  t.throws(() => open(recent, { readOnly: true }), refusal('NOT_FOUND', /no index 'main'/));
  open(recent, { values: 'json' }).close();
  t.throws(() => open(recent, { values: 'bytes' }), refusal('INVALID_OPTION', /created with "json"/));
  t.deepEqual(openDatabase(recent).names(), ['main', 'other']);
  for (const options of [{ fileVersion: 2 }, { keys: 'uuid' }, { values: 'int64' }, { values: 'float64' }]) {
    t.is(open(memoryBackend(), options).format.fileVersion, 2);
  }
});

test('an undefined bound or value deletes nothing in a database, and is left out through open', (t) => {
  const pairs = [
    [1, 1],
    [1, 2],
    [2, 3],
  ];
  const strict = openDatabase(memoryBackend()).index('a', { duplicates: true });
  strict.bulkLoad(pairs);
  for (const name of ['gte', 'gt', 'lte', 'lt', 'prefix']) {
    t.throws(() => strict.deleteRange({ gte: 0, [name]: undefined }), refusal('INVALID_KEY', /is undefined/));
  }
  t.throws(() => strict.delete(1, undefined), refusal('INVALID_VALUE', /is undefined/));
  t.deepEqual(
    [strict.size, strict.count({ lt: undefined }), strict.delete(1), strict.deleteRange({})],
    [3, 3, true, 1],
  );

  for (const fileVersion of [1, 2]) {
    const lenient = open(memoryBackend(), { duplicates: true, fileVersion });
    lenient.bulkLoad(pairs);
    t.deepEqual(
      [lenient.delete(1, undefined), lenient.size, lenient.deleteRange({ lt: undefined })],
      [true, 1, 1],
    );
  }
});

for (const fileVersion of [1, 2]) {
  test(`getMany, count, keys, clear and iteration: version ${fileVersion}`, (t) => {
    const backend = countBlocks(memoryBackend());
    const index = open(backend, { fileVersion, values: 'string', poolPages: 0 });
    t.deepEqual([index.getMany([1]), index.count({ gte: 1 }), [...index]], [[undefined], 0, []]);
    const valueOf = (key) => `${key}`.padEnd(key % 100n === 0n ? 10_000 : 30);
    index.bulkLoad(sequence(2000, (key) => [2n * key, valueOf(key)]));

    const wanted = sequence(100, (step) => (step * 397n) % 4100n);
    const expected = wanted.map((key) => index.get(key));
    for (const keys of [wanted, BigUint64Array.from(wanted), new Set(wanted), wanted.values()]) {
      t.deepEqual(index.getMany(keys), expected);
    }
    t.throws(() => index.getMany([1, -1]), refusal('INVALID_KEY'));
    for (const keys of [1, '12', undefined])
      t.throws(() => index.getMany(keys), refusal('MISUSE', /iterable of keys/));

    const { leaf } = index.stats().pages;
    t.like(
      backend.measure(() => index.count()),
      { result: 2000, reads: 0 },
    );
    t.like(
      backend.measure(() => index.count({ lt: 4000 })),
      { result: 2000, reads: leaf },
    );
    t.like(
      backend.measure(() => [...index.keys()].length),
      { result: 2000, reads: leaf },
    );
    t.deepEqual(
      [index.count({ gt: 2, lte: 10 }), [...index.keys({ lt: 5, reverse: true })]],
      [4, [4n, 2n, 0n]],
    );
    t.throws(() => index.count({ limit: 1 }), refusal('INVALID_OPTION'));
    t.throws(() => index.count({ prefix: 1 }), refusal('INVALID_OPTION', /strings, bytes or tuples/));

    const scan = index[Symbol.iterator]();
    t.deepEqual(scan.next().value, [0n, valueOf(0n)]);
    index.clear();
    index.put(7, 'after');
    t.deepEqual([...scan], [[7n, 'after']]);
    index.check();
  });

  test(`a short scan in columns allocates for its pairs alone: version ${fileVersion}`, (t) => {
    const index = open(memoryBackend(), { fileVersion });
    index.bulkLoad(sequence(10, (key) => [key, key]));
    const [{ keys, values }] = index.columns();
    t.deepEqual([keys.buffer.byteLength, values.buffer.byteLength], [80, 80]);
  });
}

test('int64 and float64 values come back exactly, in columns too', (t) => {
  const database = openDatabase(memoryBackend());
  const cases = {
    int64: [BigInt64Array.of(0n, -1n, 2n ** 63n - 1n, -(2n ** 63n)), [2n ** 63n, 0.5, '1', 2 ** 53]],
    float64: [Float64Array.of(0, -0, NaN, -Infinity, 5e-324, 0.1), [1n, '1', null]],
  };
  for (const [values, [column, refused]] of Object.entries(cases)) {
    const index = database.index(values, { values });
    index.bulkLoad({ keys: BigUint64Array.from(column.keys(), BigInt), values: column });
    t.deepEqual(
      [...index].map(([, value]) => value),
      [...column],
    );
    t.deepEqual([...[...index.columns()][0].values], [...column]);
    for (const value of refused)
      t.throws(() => index.put(0, value), refusal('INVALID_VALUE', new RegExp(values)));
    t.deepEqual([index.delete(1, column[0]), index.delete(2, column[2])], [false, true]);
  }
});
