// Runs seeded steps on a collection and on a plain array of records, and compares every result.
import assert from 'node:assert/strict';
import FakeTimers from '@sinonjs/fake-timers';
import test from 'ava';
import { memoryBackend, openDatabase } from 'aulid';
import { IS_LONG, randomBits } from '../../../test/index/support.ts';

const WORDS = ['', 'a', 'a\0', 'a\u0001', 'ab', 'b', 'é', '\uffff', '😀'];

const FIELDS = {
  id: { type: 'uint64', draw: (pick) => BigInt(pick(60)) },
  rank: { type: 'float64', draw: (pick) => pick(40) / 2 - 5 },
  code: { type: 'string', draw: (pick) => WORDS[pick(9)] + WORDS[pick(9)] },
  group: { type: 'string', draw: (pick) => WORDS[pick(9)] },
  day: { type: 'date', draw: (pick) => new Date(pick(5) - 2) },
  isOpen: { type: 'boolean', draw: (pick) => pick(2) === 1 },
  hash: { type: 'bytes', draw: (pick) => Buffer.from([[], [0], [255], [255, 255], [1, 0]][pick(5)]) },
};

const INDEXES = {
  code: { fields: ['code'], unique: true },
  pair: { fields: ['group', 'rank'], unique: true },
  groupDay: { fields: ['group', 'day'], unique: false },
  isOpen: { fields: ['isOpen'], unique: false },
  hash: { fields: ['hash'], unique: false },
};

const keyFields = (names) => Object.fromEntries(names.map((name) => [name, FIELDS[name].type]));
const valuesOf = (record, names) => names.map((name) => record[name]);
const isPresent = (value) => value !== undefined && value !== null;
const asKey = (values, names) => (names.length === 1 ? values[0] : values);

/** Compares as far as the shorter of the two goes. */
function compare(left, right) {
  for (let at = 0; at < Math.min(left.length, right.length); at++) {
    const [one, other] = [left[at], right[at]];
    const isBytes = typeof one === 'string' || Buffer.isBuffer(one);
    const order = isBytes
      ? Buffer.compare(Buffer.from(one), Buffer.from(other))
      : Number(one) - Number(other);
    if (order !== 0) return order;
  }
  return 0;
}

class Run {
  backend = memoryBackend();
  /** What a rollback restores. */
  model = { records: [], indexes: ['code', 'groupDay'], lastKey: 0 };
  depth = 0;
  seen = new Set();

  constructor(seed, key, expires, clock) {
    const random = randomBits(seed);
    Object.assign(this, { key, expires, clock, pick: (bound) => Number(random(32)) % bound });
    this.open();
  }

  open() {
    this.db = openDatabase(this.backend, { pageSize: 512, poolPages: 8 });
    this.collection = this.define(this.model.indexes);
  }

  define(names) {
    const indexes = names.map((name) => [
      name,
      { key: keyFields(INDEXES[name].fields), unique: INDEXES[name].unique },
    ]);
    const definition = { key: keyFields(this.key), indexes: Object.fromEntries(indexes) };
    return this.db.collection('records', { ...definition, expires: this.expires });
  }

  draw = (names) => names.map((name) => FIELDS[name].draw(this.pick));

  newRecord() {
    const record = { note: 'x'.repeat(this.pick(20) === 0 ? 700 : this.pick(30)) };
    for (const name of Object.keys(FIELDS)) {
      const luck = this.key.includes(name) ? 9 : this.pick(9);
      if (luck > 0) record[name] = luck === 1 ? null : this.draw([name])[0];
    }
    return this.pick(3) > 0 ? record : { ...record, until: new Date(Date.now() + this.pick(30) - 3) };
  }

  isLive = ({ until }) => !this.expires || !(until <= Date.now());
  live = () => this.model.records.filter(this.isLive);
  hasSame = (names, values) => (record) =>
    valuesOf(record, names).every(isPresent) && compare(valuesOf(record, names), values) === 0;

  conflicts(record, names) {
    const others = this.live().filter((other) => !this.hasSame(this.key, valuesOf(record, this.key))(other));
    return names.some((name) => {
      const { fields, unique } = INDEXES[name];
      const values = valuesOf(record, fields);
      return unique && values.every(isPresent) && others.some(this.hasSame(fields, values));
    });
  }

  remove(key) {
    this.model.records = this.model.records.filter((record) => !this.hasSame(this.key, key)(record));
  }

  /** Runs `write`, which must store `record` or be refused. */
  store(record, write) {
    const isRefused = this.isLive(record) && this.conflicts(record, this.model.indexes);
    this.seen.add(isRefused ? 'conflict' : 'stored');
    if (isRefused) return assert.throws(write, { code: 'CONFLICT' });
    write();
    this.remove(valuesOf(record, this.key));
    this.model.records.push(record);
    this.model.lastKey = Math.max(this.model.lastKey, Number(record.id));
  }

  step() {
    const { collection, pick, key: names } = this;
    const key = this.draw(names);
    const old = this.live().find(this.hasSame(names, key));
    const record = this.newRecord();
    const choice = pick(100);
    if (choice < 30) return this.store(record, () => collection.put(record));
    if (choice < 35 && names.join() === 'id') {
      const id = BigInt(this.model.lastKey + 1);
      return this.store({ ...record, id }, () =>
        assert.equal(collection.add({ ...record, id: undefined }), id),
      );
    }
    if (choice < 45) {
      const changed = { ...record, ...Object.fromEntries(names.map((name, at) => [name, key[at]])) };
      const update = () =>
        collection.update(asKey(key, names), (given) => (assert.deepEqual(given, old), changed));
      return old ? this.store(changed, update) : assert.equal(update(), undefined);
    }
    if (choice < 53)
      return (assert.equal(collection.delete(asKey(key, names)), old !== undefined), this.remove(key));
    if (choice < 58) return this.clock.tick(pick(4));
    if (choice < 62) return this.transaction();
    if (choice < 64) return this.toggleIndex(Object.keys(INDEXES)[pick(5)]);
    if (choice < 66 && this.depth === 0) return this.maintain();
    return this.read();
  }

  transaction() {
    const before = { ...this.model, records: [...this.model.records] };
    const { collection } = this;
    const undo = new Error('Undo.');
    this.depth++;
    try {
      this.db.transaction(() => {
        for (let steps = this.pick(12); steps > 0; steps--) this.step();
        if (this.pick(2) === 0) throw undo;
      });
    } catch (error) {
      if (error !== undo) throw error;
      Object.assign(this, { model: before, collection });
    }
    this.depth--;
  }

  toggleIndex(name) {
    const { model } = this;
    if (model.indexes.includes(name)) {
      assert.equal(this.collection.dropIndex(name), true);
      model.indexes = model.indexes.filter((other) => other !== name);
    } else if (this.live().some((record) => this.conflicts(record, [name]))) {
      assert.throws(() => this.define([name]), { code: 'CONFLICT' });
    } else {
      this.collection = this.define([name]);
      model.indexes = [...model.indexes, name];
      this.seen.add('built');
    }
  }

  maintain() {
    const chores = [
      () => this.db.compact(),
      () => this.collection.purge(3),
      () => (this.db.close(), this.open()),
      () => this.pick(4) === 0 && (this.collection.clear(), (this.model.records = [])),
    ];
    chores[this.pick(chores.length)]();
    this.db.check();
  }

  read() {
    const { pick, collection, model } = this;
    const name = model.indexes[pick(model.indexes.length + 1)];
    const [reader, names] = name ? [collection.by[name], INDEXES[name].fields] : [collection, this.key];
    const position = (record) => valuesOf(record, [...names, ...this.key]);
    const all = this.live().filter((record) => position(record).every(isPresent));
    all.sort((left, right) => compare(position(left), position(right)));

    const key = this.draw(names);
    const holders = all.filter(this.hasSame(names, key));
    assert.deepEqual([...reader.getAll(asKey(key, names))], holders);
    assert.deepEqual(reader.get(asKey(key, names)), holders[0]);
    assert.equal(reader.has(asKey(key, names)), holders.length > 0);

    const bounds = {};
    let within = all;
    const tests = { gte: [0, 1], gt: [1], lte: [-1, 0], lt: [-1], prefix: [0] };
    for (const [bound, signs] of Object.entries(tests).filter(() => pick(4) === 0)) {
      const values = this.draw(names.slice(0, 1 + pick(names.length)));
      bounds[bound] = bound === 'prefix' ? values : asKey(values, names);
      within = within.filter((record) => signs.includes(Math.sign(compare(valuesOf(record, names), values))));
    }
    assert.equal(reader.count(bounds), within.length);
    const [reverse, offset, limit] = [pick(2) === 0, pick(4), 1 + pick(12)];
    if (reverse) within.reverse();
    assert.deepEqual(
      [...reader.range({ ...bounds, reverse, offset, limit })],
      within.slice(offset, offset + limit),
    );
    const paged = [];
    let page = {};
    do {
      page = reader.page({ ...bounds, reverse, limit, after: page.next });
      paged.push(...page.records);
      assert.equal(page.next === undefined, paged.length >= within.length);
    } while (page.next !== undefined);
    assert.deepEqual(paged, within);
  }
}

for (const key of [['id'], ['rank'], ['code'], ['group', 'id']]) {
  for (const expires of [undefined, 'until']) {
    test.serial(
      `a collection by ${key.join(' and ')}${expires ? ' that expires' : ''} equals its model`,
      (t) => {
        const clock = FakeTimers.install({ now: 1000, toFake: ['Date'] });
        t.teardown(() => clock.uninstall());
        for (let seed = 1; seed <= (IS_LONG ? 40 : 1); seed++) {
          const run = new Run(seed + key.join().length, key, expires, clock);
          for (let step = 0; step < 400; step++) t.notThrows(() => run.step(), `seed ${seed}, step ${step}`);
          run.db.check();
          if (seed === 1) t.deepEqual([...run.seen].sort(), ['built', 'conflict', 'stored']);
        }
      },
    );
  }
}
