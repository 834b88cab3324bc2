// `checkAgainstModel` knows one index. This checks what lies between several: their states and their scans, across
// nested rollbacks, drops, compaction, shared commits and a reader that follows.
import assert from 'node:assert/strict';
import test from 'ava';
import { Random } from '@aulid/backends';
import { memoryBackend, openDatabase } from 'aulid';
import { KEYS, samePairs, sameValue, VALUES } from '../../../test/durability/script.ts';
import { INDEXES } from '../../../test/durability/tour.ts';
import { IS_LONG } from '../../../test/index/support.ts';

const ABORT = new Error('abort');
const NAMES = ['a', 'b', 'c', 'd'];

class Run {
  /** By name: `{ index, options, pairs }`. A pair is followed by its rank, and no array of pairs is ever changed. */
  model = new Map();
  #everCreated = [];
  #scans = [];
  #commits = [];
  #serial = 0;
  #depth = 0;

  constructor(seed) {
    this.random = new Random(seed);
    this.backend = memoryBackend();
    this.span = this.pick([20, 3000, 2 ** 31]);
    this.database = openDatabase(this.backend, {
      pageSize: this.pick([512, 512, 512, 4096, 65_536]),
      poolPages: this.pick([0, 3, 40, 1000]),
      checkpointPages: this.pick([4, 60, 10_000]),
      durability: this.pick(['full', 'relaxed']),
    });
    this.reader = openDatabase(this.backend, { readOnly: true, poolPages: this.pick([0, 100]) });
  }

  pick(choices) {
    return choices[this.random.below(choices.length)];
  }

  step() {
    const name = this.pick(NAMES);
    const entry = this.model.get(name);
    if (entry === undefined) return this.#create(name);
    const rank = () => BigInt(this.random.below(this.span));
    const keyOf = KEYS[entry.options.keys ?? 'uint64'];
    const keep = (isKept) => this.model.set(name, { ...entry, pairs: entry.pairs.filter(isKept) });
    this.pick([
      () => this.#put(name, [rank()]),
      () => this.#put(name, Array.from({ length: this.#depth > 0 ? this.random.below(150) : 3 }, rank)),
      ([key, , held] = this.pick(entry.pairs) ?? [keyOf(0n)]) => {
        assert.equal(entry.index.delete(key), held !== undefined);
        keep((pair) => pair[2] !== held);
      },
      (from = rank(), to = from + rank() / 4n) => {
        entry.index.deleteRange({ gte: keyOf(from), lt: keyOf(to) });
        keep((pair) => pair[2] < from || pair[2] >= to);
      },
      () => this.random.chance(0.2) && (entry.index.clear(), keep(() => false)),
      () => this.random.chance(0.3) && (this.database.drop(name), this.model.delete(name)),
      () => this.#startScan(name, entry),
      () => this.#stepScan(),
      () => this.#stepScan(),
      () => this.#lookUp(entry),
      () => this.#useGoneIndex(),
      () => this.#transaction(),
      () => this.#transaction(),
      () => this.#depth === 0 && this.#betweenTransactions(),
      () => this.#depth === 0 && this.#shareOneCommit(),
    ])();
  }

  verify(database) {
    database.check();
    assert.deepEqual(database.names(), [...this.model.keys()].sort());
    for (const [name, { pairs }] of this.model) assert.ok(samePairs([...database.index(name)], pairs), name);
  }

  async settle() {
    await Promise.all(this.#commits.splice(0));
  }

  #create(name) {
    const options = this.pick(INDEXES);
    const entry = { name, index: this.database.index(name, options), options, pairs: [] };
    this.#everCreated.push(entry);
    this.model.set(name, entry);
  }

  #put(name, ranks) {
    const { index, options } = this.model.get(name);
    const pairs = [...this.model.get(name).pairs];
    for (const rank of ranks) {
      const pair = [
        KEYS[options.keys ?? 'uint64'](rank),
        VALUES[options.values ?? 'uint64'](++this.#serial),
        rank,
      ];
      index.put(pair[0], pair[1]);
      const before = pairs.findLastIndex((other) => other[2] <= rank);
      if (!options.duplicates && pairs[before]?.[2] === rank) pairs[before] = pair;
      else pairs.splice(before + 1, 0, pair);
    }
    this.model.set(name, { ...this.model.get(name), pairs });
  }

  #lookUp({ index, pairs }) {
    assert.equal(index.size, pairs.length);
    const sought = pairs.filter((pair, at) => pair[2] !== pairs[at - 1]?.[2] && this.random.chance(0.3));
    const found = index.getMany(sought.map(([key]) => key));
    assert.ok(sought.every(([, value], at) => sameValue(value, found[at])));
  }

  #startScan(name, { index, options }) {
    if (options.duplicates) return;
    const reverse = this.random.chance(0.5);
    const scan = { name, index, reverse, last: reverse ? 2n ** 60n : -1n, pairs: index.range({ reverse }) };
    this.#scans = [...this.#scans.slice(-3), scan];
  }

  /** A scan gives the next pair that there is now, whatever has happened since its last. */
  #stepScan() {
    const scan = this.pick(this.#scans);
    if (scan === undefined) return;
    if (this.model.get(scan.name)?.index !== scan.index)
      return assert.throws(() => scan.pairs.next(), { code: 'NOT_FOUND' });
    const { pairs } = this.model.get(scan.name);
    for (let left = 1 + this.random.below(12); left > 0; left--) {
      const next = scan.reverse
        ? pairs.findLast((pair) => pair[2] < scan.last)
        : pairs.find((pair) => pair[2] > scan.last);
      const { done, value } = scan.pairs.next();
      assert.ok(next === undefined ? done : samePairs([next], [value ?? []]), 'a scan has lost its place');
      if (done) return void (this.#scans = this.#scans.filter((other) => other !== scan));
      scan.last = next[2];
    }
  }

  #useGoneIndex() {
    const { name, index } = this.pick(this.#everCreated);
    if (this.model.get(name)?.index !== index) assert.throws(() => index.first(), { code: 'NOT_FOUND' });
  }

  #transaction(isShared = this.random.chance(0.4)) {
    if (this.#depth === 3) return;
    const before = new Map(this.model);
    const action = () => {
      for (let left = this.random.below(8); left > 0; left--) this.step();
      if (!this.random.chance(0.4)) return;
      this.model = before;
      throw ABORT;
    };
    const rethrow = (error) => assert.ifError(error === ABORT ? undefined : error);
    try {
      if (this.#depth++ > 0 || !isShared) this.database.transaction(action);
      else this.#commits.push(this.database.transactionAsync(action).catch(rethrow));
    } catch (error) {
      rethrow(error);
    }
    this.#depth--;
  }

  #shareOneCommit() {
    for (let left = 4; left > 0; left--) this.#transaction(true);
    for (const { index, pairs } of this.model.values()) assert.equal(index.size, pairs.length);
  }

  #betweenTransactions() {
    this.pick([
      () => this.database.compact({ fill: this.pick([0.5, 1]) }),
      () => this.database.checkpoint(),
      () => this.verify(this.database),
      () => (this.database.sync(), this.reader.refresh(), this.verify(this.reader)),
    ])();
  }
}

test('the indexes of a database agree with a model', async (t) => {
  for (let seed = 0; seed < (IS_LONG ? 3000 : 12); seed++) {
    await t.notThrowsAsync(async () => {
      const run = new Run(seed);
      for (let steps = 1; steps <= 250; steps++) {
        run.step();
        if (steps % 25 === 0) await run.settle();
      }
      run.reader.close();
      run.database.close();
      run.verify(openDatabase(run.backend));
    }, `seed ${seed}`);
  }
});
