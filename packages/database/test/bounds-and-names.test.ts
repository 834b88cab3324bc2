import test from 'ava';
import { memoryBackend, open, openDatabase } from 'aulid';
import { counted, keysOf, refusal, sequence } from '../../../test/index/support.ts';

test('a bound that is the start of a tuple stands for every key that starts so', (t) => {
  const index = open(memoryBackend(), { keys: ['uint64', 'string', 'boolean'] });
  const [numbers, words] = [
    [0n, 255n, 2n ** 64n - 1n],
    ['', 'a', 'a\0', 'ab'],
  ];
  const keys = numbers.flatMap((number) =>
    words.flatMap((word) => [false, true].map((flag) => [number, word, flag])),
  );
  index.bulkLoad(keys.map((key) => [key, 0]));
  for (const bound of keys.flatMap((key) => [0, 1, 2, 3].map((length) => key.slice(0, length)))) {
    const matches = (key) => bound.every((element, at) => element === key[at]);
    const [start, end] = [keys.findIndex(matches), keys.findLastIndex(matches) + 1];
    const expected = {
      gte: keys.slice(start),
      gt: keys.slice(end),
      lte: keys.slice(0, end),
      lt: keys.slice(0, start),
    };
    for (const [name, within] of Object.entries(expected)) {
      t.deepEqual(keysOf(index.range({ [name]: bound, reverse: true })).reverse(), within);
      t.is(index.count({ [name]: bound }), within.length);
    }
  }
  t.is(index.deleteRange({ gt: [0], lte: [255, 'a'] }), 4);
});

test('a boolean key is true or false, and nothing like them', (t) => {
  const index = open(memoryBackend(), { keys: 'boolean', duplicates: true });
  for (const key of [true, false, true]) index.put(key, 1);
  t.deepEqual([...index.keys()], [false, true, true]);
  for (const key of [0, 'true', null]) t.throws(() => index.get(key), refusal('INVALID_KEY'));
});

for (const options of [
  {},
  { duplicates: true },
  { keys: 'string', values: 'string', duplicates: true },
  { keys: 'string' },
]) {
  test(`offset passes over pairs in every kind of scan, with ${JSON.stringify(options)}`, (t) => {
    const index = open(memoryBackend(), { ...options, pageSize: 512 });
    const keyAt = (at) => (options.keys ? String(1000n + at) : at);
    const pairs = sequence(600, (at) => [
      keyAt(options.duplicates ? at / 250n : at),
      options.values ? `${at}` : at ** 5n,
    ]);
    index.bulkLoad(pairs);
    for (const reverse of [false, true]) {
      for (const [offset, limit] of [
        [1, 0],
        [1, 1],
        [249, 3],
        [300, undefined],
        [599, 5],
        [600, 1],
        [9000, 1],
      ]) {
        const expected = (reverse ? pairs.toReversed() : pairs).slice(offset).slice(0, limit);
        const range = { reverse, offset, limit };
        t.is([...index.range(range)].join(), expected.join());
        t.is([...index.keys(range)].join(), keysOf(expected).join());
        t.is([...index.columns(range)].flatMap(({ keys }) => [...keys]).join(), keysOf(expected).join());
      }
    }
    for (const offset of [-1, 0.5, Infinity])
      t.throws(() => index.range({ offset }), refusal('INVALID_OPTION'));
  });
}

test('offset reads no large value that it passes over', (t) => {
  const { index, reads } = counted({ values: 'string', fileVersion: 2 });
  index.bulkLoad(sequence(10, (key) => [key, key < 9n ? 'x'.repeat(20_000) : '']));
  t.is(
    reads(() => [...index.range({ offset: 9 })]),
    reads(() => [...index.keys()]),
  );
});

test('rename moves an index with its unsaved writes, and rolls back', (t) => {
  const backend = memoryBackend();
  const db = openDatabase(backend, { pageSize: 512 });
  const old = db.index('old');
  db.index('taken');
  t.throws(() => db.rename('old', 'taken'), refusal('ALREADY_EXISTS'));
  t.throws(() => db.rename('missing', 'new'), refusal('NOT_FOUND'));
  t.throws(() => db.rename('old', ''), refusal('INVALID_OPTION'));
  const fillAndRename = (last) => () => {
    for (let key = 0; key < 3000; key++) old.put((key * 7919) % 3001, key);
    db.rename('old', 'new');
    last();
  };
  t.throws(() => db.transaction(fillAndRename(() => old.get(1))), refusal('NOT_FOUND', /renamed/));
  t.deepEqual([db.names(), old.size], [['old', 'taken'], 0]);

  // Away and back, with a router that has changed in between.
  db.transaction(
    fillAndRename(() => {
      db.index('new').deleteRange({ gte: 100 });
      db.rename('new', 'old');
    }),
  );
  t.is(db.index('old').last()[0], 99n);
  db.rename('old', 'new');
  db.check();
  db.close();
  t.is(openDatabase(backend).index('new', { create: false }).size, 100);
});

test('a reader goes on with the index that is renamed into the place of its own', (t) => {
  const backend = memoryBackend();
  const db = openDatabase(backend);
  db.index('prices').put(1, 10);
  db.index('next').put(1, 20);
  const prices = openDatabase(backend, { readOnly: true }).index('prices');
  db.transaction(() => (db.drop('prices'), db.rename('next', 'prices')));
  t.deepEqual([prices.get(1), prices.transaction(() => prices.get(1))], [10n, 20n]);
});

test('create: false makes no index', (t) => {
  const db = openDatabase(memoryBackend());
  db.index('orders');
  t.throws(() => db.index('ordres', { create: false }), refusal('NOT_FOUND', /It has 'orders'/));
  t.deepEqual(db.names(), ['orders']);
});
