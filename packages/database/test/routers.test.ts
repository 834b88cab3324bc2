// The contract of `Router`, for every router that a schema can choose. A new one needs only a row in ROUTERS.
import assert from 'node:assert/strict';
import test from 'ava';
import { memoryBackend, Random } from '@aulid/backends';
import { ByteEntryList, EntryList, maxKeyBytes, Value } from '@aulid/core';
import { openStore } from '@aulid/pager';
import { countBlocks } from '@aulid/testkit';
import { schemaOf } from '../src/schema/schema.ts';
import { INDEX_STATE_BYTES, treeOf } from '../src/schema/trees.ts';

const ROUTERS = [
  { structure: 'btree' },
  { fileVersion: 1 },
  {},
  { tuning: 'paper' },
  { structure: 'btree', keys: 'bytes' },
  { keys: 'bytes' },
  { tuning: 'one-read' },
  { tuning: 'one-read', keys: 'bytes' },
];
const ENTRIES = process.env.AULID_LONG === '1' ? 20_000 : 400;

const text = (random, length, alphabet) =>
  Array.from({ length }, () => alphabet[random.below(alphabet.length)]).join('');

const INTEGER_BOUNDS = {
  'dense around 2^63': (random) => 2n ** 63n + BigInt(random.below(4 * ENTRIES) - ENTRIES),
  'clustered at every scale': (random) => BigInt(random.below(2 ** 20)) << BigInt(random.below(44)),
};
const BYTE_BOUNDS = {
  'short, with zeros': (random) => text(random, random.below(10), '\0\x01a\xff'),
  'long prefixes among short ones': (random, longest) =>
    text(random, 1, 'abc').repeat(random.below(10) ? longest - 6 : random.below(longest - 6)) +
    text(random, 6, '\0abcd\xff'),
};

/** A router, and the `entries` that it should have. A router may read leaves, so each entry has a real one. */
class Subject {
  entries = [];

  constructor({ fileVersion = 2, ...options }, makeBound) {
    this.backend = countBlocks(memoryBackend());
    this.random = new Random(1);
    this.newBound = () => makeBound(this.random, maxKeyBytes(512));
    this.open = (poolPages) => {
      this.store?.close();
      this.store = openStore(this.backend, { schema: 'router', fileVersion, pageSize: 512, poolPages });
      const { pages } = this.store;
      const state = new Uint8Array(pages.state.buffer, pages.state.byteOffset, INDEX_STATE_BYTES);
      ({ router: this.router, chain: this.chain } = treeOf(pages, schemaOf(options), state));
      this.keys = this.chain.layout.keys;
      this.store.read(() => this.router.load());
    };
    this.open(8);
  }

  keyOf = (plain) => this.keys.createKey().set(plain);

  /** The place of the first entry whose bound is at least `key`. */
  placeOf(key) {
    const place = this.entries.findIndex(({ bound }) => bound >= key);
    return place < 0 ? this.entries.length : place;
  }

  /** Adds an entry to `entries` alone. Its leaf holds one key. */
  #addLeaf(bound) {
    const place = this.placeOf(bound);
    const [previous, next] = [this.entries[place - 1], this.entries[place]];
    const page = this.chain.createBetween(previous?.leaf ?? 0, next?.leaf ?? 0);
    const key = bound === this.keys.greatest && typeof bound === 'string' ? '\xff'.repeat(20) : bound;
    this.chain.tryInsert(page, 0, this.keyOf(key), new Value());
    this.entries.splice(place, 0, { bound, leaf: page.number });
    return page.number;
  }

  #freeLeaf(leaf) {
    this.chain.unlinkAndFree(this.chain.edit(leaf));
  }

  build(count, fill) {
    const bounds = new Set([this.keys.greatest]);
    while (bounds.size < count) bounds.add(this.newBound());
    const list = typeof this.keys.least === 'bigint' ? new EntryList() : new ByteEntryList();
    this.store.write(() => {
      for (const bound of bounds) this.#addLeaf(bound);
      for (const { bound, leaf } of this.entries) list.push(bound, leaf);
      // Any crowding must give right answers. It only decides how many keys are in doubt.
      list.crowding = this.entries.map(() => -this.random.below(4) - (count % 64));
      this.router.build(list, fill, []);
    });
  }

  /** Inserts an entry, or gives one that is there another leaf. */
  put(bound) {
    const place = this.placeOf(bound);
    const old = this.entries[place]?.bound === bound ? this.entries[place] : undefined;
    this.store.write(() => {
      const leaf = this.#addLeaf(bound);
      if (old === undefined) return this.router.insert(bound, leaf);
      this.entries.splice(place + 1, 1);
      this.#freeLeaf(old.leaf);
      this.router.repoint(bound, leaf);
    });
  }

  removeAt(place) {
    const [{ bound, leaf }] = this.entries.splice(place, 1);
    this.store.write(() => {
      this.#freeLeaf(leaf);
      this.router.remove(bound);
    });
  }

  /** Makes random changes in one transaction, with lookups between them. */
  change(putsInTen, goesOn) {
    const { random } = this;
    this.store.transaction(() => {
      for (let step = 0; goesOn(step); step++) {
        const { length } = this.entries;
        const bound = random.chance(0.1) ? this.entries[random.below(length)].bound : this.newBound();
        if (random.below(10) < putsInTen) this.put(bound);
        else if (length > 1) this.removeAt(random.below(length - 1));
        this.verifyLookups(bound);
      }
    });
  }

  /** Looks up `near` and the keys beside it. */
  verifyLookups(near) {
    const { keys, router } = this;
    const before = typeof near === 'bigint' ? keys.before(near) : near.slice(0, -1);
    for (const key of near === keys.greatest
      ? [near, keys.least]
      : [near, keys.after(near), before ?? near]) {
      const entry = this.entries[this.placeOf(key)];
      this.store.read(() => {
        assert.equal(router.find(this.keyOf(key)), entry.leaf);
        const { bound, leaf } = router.ceiling(key);
        assert.ok(bound === entry.bound && leaf === entry.leaf);
      });
    }
  }

  /** Holds `visit` to `entries`, and the store to having no page that is lost or used twice. Returns the router's pages. */
  verifyAll() {
    const visited = [];
    let pageCount = 0;
    this.store.check((ledger) => {
      this.router.visit({
        entry: (bound, leaf) => visited.push({ bound, leaf }),
        node() {},
        pages(first, count) {
          ledger.claim(first, count);
          pageCount += count;
        },
      });
      for (const { leaf } of this.entries) ledger.claim(leaf);
    });
    assert.deepEqual(visited, this.entries);
    for (const { bound } of this.entries) this.verifyLookups(bound);
    return pageCount;
  }
}

for (const options of ROUTERS) {
  for (const [family, makeBound] of Object.entries(options.keys ? BYTE_BOUNDS : INTEGER_BOUNDS)) {
    const title = `${JSON.stringify(options)}, bounds ${family}`;

    test(`${title}: it agrees with a sorted array as it grows, rolls back, reopens and empties`, (t) => {
      const subject = new Subject(options, makeBound);
      const findLeast = () => subject.store.read(() => subject.router.find(subject.keys.createKey()));
      t.is(findLeast(), 0);
      subject.put(subject.keys.greatest);
      subject.change(9, () => subject.entries.length < ENTRIES);

      const kept = [...subject.entries];
      const changeAndFail = () => {
        subject.change(5, (step) => step < ENTRIES / 4);
        throw new Error('undo');
      };
      t.throws(() => subject.store.transaction(changeAndFail), { message: 'undo' });
      subject.entries = kept;
      subject.change(5, (step) => step < ENTRIES / 4);

      subject.open(8);
      subject.verifyAll();
      subject.change(0, () => subject.entries.length > ENTRIES / 10);
      subject.verifyAll();
      subject.change(0, () => subject.entries.length > 1);
      subject.removeAt(0);
      t.is(subject.verifyAll(), 0);
      t.is(findLeast(), 0);
    });

    test(`${title}: what it builds takes changes, and explain names the pages that find reads`, (t) => {
      for (const [count, fill] of [
        [1, 1],
        [40, 0.1],
        [ENTRIES, 1],
      ]) {
        const subject = new Subject(options, makeBound);
        subject.build(count, fill);
        subject.verifyAll();
        subject.change(6, (step) => step < 100);

        subject.open(0);
        const { backend, router, store } = subject;
        const keys = Array.from({ length: 50 }, () => subject.keyOf(subject.newBound()));
        const found = keys.map((key) => {
          const { result, trace } = backend.measure(() => store.read(() => router.find(key)));
          return [result, trace.map(({ page }) => page)];
        });
        const explained = keys.map((key) => {
          const steps = [];
          const leaf = store.read(() => router.explain(key, steps));
          return [leaf, steps.filter(({ page }) => page).map(({ page }) => page)];
        });
        t.deepEqual(explained, found);
      }
    });
  }
}
