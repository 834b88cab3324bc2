import assert from 'node:assert/strict';
import { isDeepStrictEqual } from 'node:util';
import { open, openDatabase } from 'aulid';

export const LONG = process.env.AULID_LONG === '1';

const ABORT = new Error('abort');

/** Mostly a few to a 512-byte leaf, and every eleventh long enough for overflow pages. */
const text = (serial) =>
  `${serial}`.padEnd(serial % 11 === 0 ? 300 + (serial % 1300) : 20 + (serial % 70), 'x');

export const VALUES = {
  uint64: (serial) => BigInt(serial),
  int64: (serial) => BigInt(serial) ** BigInt(1 + (serial % 3)) * (serial % 7 === 0 ? -1n : 1n),
  float64: (serial) => serial / 3,
  string: text,
  bytes: (serial) => new TextEncoder().encode(text(serial)),
  json: (serial) => ({ serial, text: text(serial) }),
};

const hex = (rank, digits) => rank.toString(16).padStart(digits, '0');

/** Every seventh is near the longest key of a 512-byte page. */
const textKey = (rank) => `https://é.example/${hex(rank, 14)}`.padEnd(rank % 7n === 0n ? 90 : 0, '\0/');

/** Scripts are planned in ranks, which are below 2^56. These turn a rank into a key, and keep the order. */
export const KEYS = {
  uint64: (rank) => rank,
  string: textKey,
  bytes: (rank) => Buffer.from(textKey(rank)),
  uuid: (rank) => `${hex(rank, 14)}${'c0ffee'.repeat(3)}`.replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-'),
  ip: (rank) =>
    rank < 2n ** 19n
      ? `10.${rank >> 16n}.${(rank >> 8n) & 255n}.${rank & 255n}`
      : `2001:db8:1${hex(rank, 15).replace(/.../g, ':f$&')}`,
  'string,date': (rank) => [`sensor ${hex(rank >> 16n, 10)}`, new Date(Number(rank & 0xffffn) - 1000)],
};

/** Like `isDeepStrictEqual`, but quick for what the scripts hold, and a `Buffer` equals any array of its bytes. */
export function sameValue(one, other) {
  if (one === other) return true;
  if (one instanceof Uint8Array) return other instanceof Uint8Array && Buffer.compare(one, other) === 0;
  if (one instanceof Date) return other instanceof Date && one.getTime() === other.getTime();
  if (!Array.isArray(one)) return typeof one === 'object' && isDeepStrictEqual(one, other);
  return (
    Array.isArray(other) && one.length === other.length && one.every((part, at) => sameValue(part, other[at]))
  );
}

export function samePairs(left, right) {
  return (
    left.length === right.length &&
    left.every(([key, value], at) => sameValue(key, right[at][0]) && sameValue(value, right[at][1]))
  );
}

/**
 * A workload that is planned before it is run: its steps, each at most one commit, and the pairs that each index
 * must hold after each. Every value that it writes is new.
 *
 * With the option `indexes` it works on a database, which has no index at first. Otherwise it works on what `open`
 * returns. Each step takes that handle.
 */
export class Script {
  steps = [];
  /** `states[n]` maps the name of each index to its pairs after `n` steps. */
  states = [];
  /** The options and the pairs of each index. A pair is followed by its rank. */
  #indexes = new Map();
  #name = 'main';
  #isDatabase;
  #valueOf;
  #serial = 0;
  #transaction;

  constructor({ indexes, ...options }, valueOf) {
    this.#valueOf = valueOf;
    this.#isDatabase = indexes !== undefined;
    this.options = { pageSize: 512, ...options };
    if (!this.#isDatabase) this.#indexes.set(this.#name, { options, pairs: [] });
    this.#recordState();
  }

  open(backend, options) {
    return (this.#isDatabase ? openDatabase : open)(backend, { ...this.options, ...options });
  }

  /** Each index of an open file, by name. */
  indexesOf(file) {
    return new Map(
      this.#isDatabase ? file.names().map((name) => [name, file.index(name)]) : [['main', file]],
    );
  }

  /** The options of the index in use. */
  get format() {
    return this.#current.options;
  }

  get ranks() {
    return this.#current.pairs.map(([, , rank]) => rank);
  }

  /** Chooses the index that the writes below go to. */
  use(name) {
    this.#name = name;
  }

  create(name, options) {
    this.use(name);
    this.#indexes.set(name, { options, pairs: [] });
    this.#add((database) => database.index(name, options));
  }

  drop(name) {
    this.#indexes.delete(name);
    this.#add((database) => database.drop(name));
  }

  bulkLoad(ranks, fill) {
    this.#current.pairs = ranks.map((rank) => this.#newPair(rank));
    const pairs = this.#current.pairs.map(([key, value]) => [key, value]);
    this.#addWrite((index) => index.bulkLoad(pairs, { fill }));
  }

  put(rank) {
    const { options, pairs } = this.#current;
    const pair = this.#newPair(rank);
    const before = pairs.findLastIndex(([, , other]) => other <= rank);
    if (!options.duplicates && pairs[before]?.[2] === rank) pairs[before] = pair;
    else pairs.splice(before + 1, 0, pair);
    this.#addWrite((index) => index.put(pair[0], pair[1]));
  }

  delete(rank) {
    const key = this.#keyOf(rank);
    this.#keep((other) => other !== rank);
    this.#addWrite((index) => index.delete(key));
  }

  deleteRange(from, to) {
    const bounds = { gte: this.#keyOf(from), lte: this.#keyOf(to) };
    this.#keep((rank) => rank < from || rank > to);
    this.#addWrite((index) => index.deleteRange(bounds));
  }

  clear() {
    this.#keep(() => false);
    this.#addWrite((index) => index.clear());
  }

  compact() {
    this.#add((file) => file.compact());
  }

  /** A step that is not a write of the script's own. */
  call(action) {
    this.#add(action);
  }

  transaction(plan) {
    const run = this.#collect(plan);
    this.#add((file) => file.transaction(() => run(file)));
  }

  rolledBack(plan) {
    const before = [...this.#indexes].map(([name, index]) => [name, { ...index, pairs: [...index.pairs] }]);
    const run = this.#collect(plan);
    this.#indexes = new Map(before);
    this.#add((file) => {
      try {
        file.transaction(() => {
          run(file);
          throw ABORT;
        });
      } catch (error) {
        if (error !== ABORT) throw error;
      }
    });
  }

  run(file) {
    for (const step of this.steps) step(file);
    return file;
  }

  /** Asserts that `file` is sound, and holds what some number of steps from `least` to `most` leave. */
  verify(file, least = this.steps.length, most = least) {
    file.check();
    const found = [...this.indexesOf(file)].map(([name, index]) => {
      const pairs = [...index.range()];
      assert.equal(index.size, pairs.length);
      return [name, pairs];
    });
    const isFound = (state) =>
      state.size === found.length &&
      found.every(([name, pairs]) => state.has(name) && samePairs(state.get(name), pairs));
    if (this.states.slice(least, most + 1).some(isFound)) return;
    const sizes = found.map(([name, pairs]) => `${pairs.length} pairs in ${name}`);
    assert.fail(
      `the file holds ${sizes.join(', ') || 'no index'}, and not what steps ${least} to ${most} leave`,
    );
  }

  get #current() {
    return this.#indexes.get(this.#name);
  }

  #keyOf(rank) {
    return KEYS[this.format.keys ?? 'uint64'](rank);
  }

  #newPair(rank) {
    const valueOf = this.#valueOf ?? VALUES[this.format.values ?? 'uint64'];
    return [this.#keyOf(rank), valueOf(++this.#serial), rank];
  }

  #keep(isKept) {
    this.#current.pairs = this.#current.pairs.filter(([, , rank]) => isKept(rank));
  }

  #collect(plan) {
    const outer = this.#transaction;
    const parts = (this.#transaction = []);
    plan();
    this.#transaction = outer;
    return (file) => parts.forEach((part) => part(file));
  }

  #addWrite(write) {
    const name = this.#name;
    this.#add((file) => write(this.#isDatabase ? file.index(name) : file));
  }

  #add(action) {
    (this.#transaction ?? this.steps).push(action);
    if (this.#transaction === undefined) this.#recordState();
  }

  #recordState() {
    this.states.push(new Map([...this.#indexes].map(([name, { pairs }]) => [name, [...pairs]])));
  }
}
