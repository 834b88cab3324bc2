import test from 'ava';
import fc from 'fast-check';
import { faultBackend, memoryBackend, openDatabase } from 'aulid';
import { countBlocks } from 'aulid/testkit';
import { IS_LONG, load, randomBits, refusal, sequence, shuffled } from '../../../test/index/support.ts';

const STORED = sequence(20_000, (at) => 2n * at);
const SCATTERED = shuffled(STORED).map((key) => key + 1n);
const ROLL_BACK = new Error('Meant to roll back.');

/** About 190 leaves, none of them in the pool. */
function loaded(options, inner = memoryBackend()) {
  const first = openDatabase(inner, { pageSize: 512, durability: 'relaxed' });
  load(first.index('main'), STORED);
  first.close();
  const backend = countBlocks(inner);
  const db = openDatabase(backend, { durability: 'relaxed', ...options });
  return { backend, db, index: db.index('main') };
}

function putEach(index, keys) {
  for (const key of keys) index.put(key, key);
}

test('scattered puts in a row read far fewer blocks than with a read between them', (t) => {
  const readsWith = (between) => {
    const { backend, db, index } = loaded({ poolPages: 128 });
    const putAll = () => SCATTERED.slice(0, 3000).forEach((key) => (index.put(key, key), between(index)));
    const { reads } = backend.measure(() => db.transaction(putAll));
    t.is(index.size, 23_000);
    return reads;
  };
  t.deepEqual([readsWith(() => {}), readsWith((index) => index.size)], [268, 720]);
});

test('after a long scattered run the next is queued from its third put on, and after a short one it is not', (t) => {
  const { backend, db, index } = loaded({ poolPages: 20 });
  const keys = [...SCATTERED];
  // Only a put that is made at once reads its leaf before the transaction ends.
  const readsOfRun = (length) =>
    db.transaction(() => backend.measure(() => putEach(index, keys.splice(0, length))).reads);
  t.deepEqual([100, 100, 10, 100].map(readsOfRun), [36, 2, 2, 29]);
});

test('every kind of read sees the puts before it, and so does a scan that is under way', (t) => {
  const reads = {
    get: (index, key) => index.get(key),
    getMany: (index, key) => index.getMany([key])[0],
    has: (index, key) => index.has(key) && key,
    floor: (index, key) => index.floor(key)[0],
    ceiling: (index, key) => index.ceiling(key)[0],
    count: (index, key) => index.count({ gte: key, lte: key }) === 1 && key,
    range: (index, key) => index.range({ gte: key }).next().value[0],
    columns: (index, key) => index.columns({ gte: key }).next().value.keys[0],
    delete: (index, key) => index.delete(key) && key,
  };
  const { db, index } = loaded();
  const keys = [...SCATTERED];
  const putSome = () => putEach(index, keys.splice(1, 200).concat(keys.shift()));
  db.transaction(() => {
    for (const [name, read] of Object.entries(reads)) {
      const [key] = keys;
      putSome();
      t.is(read(index, key), key, name);
    }
    for (const method of ['range', 'keys']) {
      const [key] = keys;
      const scan = index[method]({ gte: key - 1n });
      scan.next();
      putSome();
      t.is([scan.next().value].flat()[0], key);
    }
    for (const checked of [db, index]) {
      putEach(index, keys.splice(0, 5000));
      checked.check();
    }
  });
  t.is(index.size, 40_000 - keys.length - 1);
});

test('what one index has left queued, also by a rollback, keeps no room from another', (t) => {
  const readsAfter = (prepare) => {
    const { backend, db, index } = loaded({ poolPages: 128 });
    const other = load(db.index('other'), STORED);
    const fill = () => putEach(other, SCATTERED.slice(0, 840));
    const putAll = () => backend.measure(() => (putEach(index, SCATTERED.slice(0, 3000)), index.size)).reads;
    return prepare(db, fill, putAll);
  };
  const inOneTransaction = readsAfter((db, fill, putAll) => db.transaction(() => (fill(), putAll())));
  const afterRollback = readsAfter((db, fill, putAll) => {
    t.throws(() => db.transaction(() => fill().missing), { name: 'TypeError' });
    return db.transaction(putAll);
  });
  t.deepEqual([inOneTransaction, afterRollback], [465, 298]);
});

test("under 'off', close succeeds after a failed write has left puts queued", (t) => {
  const inner = faultBackend(memoryBackend());
  const { db, index } = loaded({ durability: 'off', poolPages: 128 }, inner);
  const texts = db.index('texts', { values: 'string' });
  const attempt = () =>
    db.transaction(() => {
      putEach(index, SCATTERED.slice(0, 100));
      inner.inject({ kind: 'io-error', when: ({ type }) => type === 'write' });
      texts.put(1, 'x'.repeat(200_000));
    });
  t.throws(attempt, refusal('IO'));
  t.notThrows(() => db.close());
});

test('a failure among queued puts fails their transaction, even if it is caught', (t) => {
  const inner = faultBackend(memoryBackend());
  const { db, index } = loaded({}, inner);
  const attempt = () =>
    db.transaction(() => {
      putEach(index, SCATTERED.slice(0, 100));
      inner.inject({ kind: 'io-error', when: ({ type }) => type === 'read' });
      t.throws(() => index.size, refusal('IO'));
    });
  t.throws(attempt, refusal('IO'));
  t.is(index.size, STORED.length);
  db.transaction(() => putEach(index, SCATTERED.slice(100, 200)));
  t.is(index.size, STORED.length + 100);
  db.check();
});

test('a call of transactionAsync that fails among its queued puts is undone alone', async (t) => {
  const inner = faultBackend(memoryBackend());
  const { db, index } = loaded({}, inner);
  const call = (from, afterwards) =>
    db.transactionAsync(() => (putEach(index, SCATTERED.slice(from, from + 60)), afterwards?.()));
  const outcomes = await Promise.allSettled([
    call(0),
    call(60, () => inner.inject({ kind: 'io-error', when: ({ type }) => type === 'read' })),
    call(120, () => t.throws(() => index.put(-1, 0)).missing.property),
    call(180),
  ]);
  t.deepEqual(
    outcomes.map(({ reason }) => reason?.code ?? reason?.name),
    [undefined, 'IO', 'TypeError', undefined],
  );
  t.deepEqual(
    SCATTERED.slice(0, 240).filter((key) => index.has(key)),
    [...SCATTERED.slice(0, 60), ...SCATTERED.slice(180, 240)],
  );
  db.check();
});

const TEXT_VALUE_LENGTHS = [0, 1, 7, 30, 30, 30, 30, 200];
const SHAPES = {
  numbers: {
    options: {},
    keyOf: (bits) => bits * 1_000_003n,
    valueOf: (random) => random(Number(random(6))),
  },
  text: {
    options: { keys: 'string', values: 'bytes', structure: 'btree' },
    keyOf: (bits) => 'k'.repeat(Number(bits % 40n)) + (bits || ''),
    valueOf(random) {
      const isLarge = random(7) === 0n;
      const length = isLarge ? [600, 1500, 70_000][random(8) % 3n] : TEXT_VALUE_LENGTHS[random(3)];
      return Buffer.alloc(length, Number(random(8)));
    },
  },
};

const stepsUpTo = (depth) =>
  fc.array(
    fc.oneof(
      { weight: 4, arbitrary: fc.record({ puts: fc.integer({ min: 1, max: 400 }), both: fc.boolean() }) },
      fc.record({
        use: fc.constantFrom('get', 'delete', 'size', 'clear'),
        name: fc.constantFrom('numbers', 'text'),
      }),
      ...(depth === 0 ? [] : [fc.record({ steps: stepsUpTo(depth - 1), rollsBack: fc.boolean() })]),
    ),
    { maxLength: 6 },
  );

/** Two indexes, and a Map for each. */
class Pairing {
  constructor(t, options, seed) {
    this.t = t;
    this.db = openDatabase(memoryBackend(), { pageSize: 512, ...options });
    this.random = randomBits(seed);
    this.maps = { numbers: new Map(), text: new Map() };
    this.indexes = { numbers: this.db.index('numbers'), text: this.db.index('text', SHAPES.text.options) };
  }

  run({ puts = 0, both, use, name, steps, rollsBack }) {
    for (let count = 0; count < puts; count++) {
      for (const each of both ? ['numbers', 'text'] : ['numbers']) this.#put(each);
    }
    if (use !== undefined) this.#use(use, this.indexes[name], this.maps[name], this.#key(name));
    if (steps === undefined) return;
    const before = { numbers: new Map(this.maps.numbers), text: new Map(this.maps.text) };
    const attempt = () =>
      this.db.transaction(() => {
        for (const step of steps) this.run(step);
        if (rollsBack) throw ROLL_BACK;
      });
    if (!rollsBack) return attempt();
    this.t.throws(attempt, { is: ROLL_BACK });
    this.maps = before;
  }

  #key(name) {
    return SHAPES[name].keyOf(this.random(12));
  }

  #put(name) {
    const [key, value] = [this.#key(name), SHAPES[name].valueOf(this.random)];
    this.indexes[name].put(key, value);
    this.maps[name].set(key, Buffer.isBuffer(value) ? Buffer.from(value) : value);
    // The caller may reuse its buffer at once.
    value.fill?.(0xee);
  }

  #use(use, index, map, key) {
    if (use === 'get') this.t.deepEqual(index.get(key), map.get(key));
    else if (use === 'delete') this.t.is(index.delete(key), map.delete(key));
    else if (use === 'size') this.t.is(index.size, map.size);
    else [index, map].forEach((each) => each.clear());
  }
}

test('long runs of puts to two indexes agree with a Map, among other uses and nested rollbacks', (t) => {
  const options = fc.record({
    poolPages: fc.constantFrom(3, 40, 4000),
    durability: fc.constantFrom('relaxed', 'off'),
  });
  const transactions = fc.array(fc.record({ steps: stepsUpTo(2), rollsBack: fc.boolean() }), {
    maxLength: 4,
  });
  const property = fc.property(options, fc.nat(), transactions, (options, seed, transactions) => {
    const pairing = new Pairing(t, { ...options }, seed);
    pairing.run({ steps: [{ puts: 1000, both: true }] });
    for (const transaction of transactions) pairing.run(transaction);
    for (const [name, map] of Object.entries(pairing.maps)) {
      const pairs = [...pairing.indexes[name]];
      const isSame = ([key, value]) => value === map.get(key) || value.equals?.(map.get(key));
      if (pairs.length !== map.size || !pairs.every(isSame)) throw new Error(`${name} differs from its Map.`);
    }
    pairing.db.check();
  });
  t.notThrows(() => fc.assert(property, { seed: 1, numRuns: IS_LONG ? 1000 : 15 }));
});
