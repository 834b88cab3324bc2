// The contract of `LeafLayout`, for every layout. A new one needs only a row in LAYOUTS.
import assert from 'node:assert/strict';
import test from 'ava';
import { faultBackend, memoryBackend, Random } from '@aulid/backends';
import { openStore } from '@aulid/pager';
import { maxKeyBytes } from '../src/keys/byte-key.ts';
import { MAX_KEY, wordsOf } from '../src/keys/uint64.ts';
import { IntegerColumns } from '../src/leaf/leaf-layout.ts';
import { countOf } from '../src/leaf/leaf.ts';
import { Value } from '../src/leaf/value.ts';
import { chooseLayout } from '../src/tree/choose-layout.ts';

const LAYOUTS = [
  { name: 'FixedLayout', fileVersion: 1, hasIntegerKeys: true, hasIntegerValues: true },
  { name: 'HeapLayout', fileVersion: 1, hasIntegerKeys: true, hasIntegerValues: false },
  { name: 'PackedLayout', fileVersion: 2, hasIntegerKeys: true, hasIntegerValues: true },
  { name: 'IntegerKeyLayout', fileVersion: 2, hasIntegerKeys: true, hasIntegerValues: false },
  { name: 'ByteKeyLayout', fileVersion: 2, hasIntegerKeys: false, hasIntegerValues: true },
  { name: 'ByteKeyLayout', fileVersion: 2, hasIntegerKeys: false, hasIntegerValues: false },
];
const ROUNDS = process.env.AULID_LONG === '1' ? 400 : 4;

const byKey = ([left], [right]) => (left < right ? -1 : left > right ? 1 : 0);

/** One layout on a store of its own. A `leaf` here is a page's number, with the `pairs` that it should hold. */
class Subject {
  constructor(shape, seed, backend = memoryBackend(), pageSize = seed % 4 === 3 ? 4096 : 512) {
    this.shape = shape;
    this.random = new Random(seed);
    this.store = openStore(backend, { schema: 'leaves', fileVersion: shape.fileVersion, pageSize });
    this.pages = this.store.pages;
    this.layout = chooseLayout(this.pages, shape);
    /** Narrow pairs pack well, and a few wide ones make a leaf pack anew. */
    this.wideShare = [0, 0.05, 0.5][seed % 3];
  }

  integer() {
    const { random } = this;
    if (!random.chance(this.wideShare)) return 2n ** 40n + BigInt(random.below(300));
    const bits = BigInt(random.below(2 ** 20)) << BigInt(random.below(45));
    return random.chance(0.2) ? [0n, MAX_KEY][random.below(2)] : bits;
  }

  /** A character for each byte. */
  text(length) {
    return Array.from({ length }, () => '\0a\xff'[this.random.below(3)]).join('');
  }

  newKey() {
    if (this.shape.hasIntegerKeys) return this.integer();
    if (!this.random.chance(this.wideShare)) return `stem/${this.text(this.random.below(6))}`;
    return this.text(this.random.below(1 + maxKeyBytes(this.pages.pageSize)));
  }

  newValue() {
    if (this.shape.hasIntegerValues) return this.integer();
    return this.text(this.random.below(this.random.chance(this.wideShare) ? 2 * this.pages.pageSize : 9));
  }

  keyOf(plain) {
    return this.layout.keys.createKey().set(plain);
  }

  valueOf(plain) {
    const value = new Value();
    if (typeof plain === 'bigint') value.integer.set(plain);
    else value.set(Buffer.from(plain, 'latin1'));
    return value;
  }

  /** The holders of a pair, ready to be inserted. */
  prepare([key, value]) {
    const holders = [this.keyOf(key), this.valueOf(value)];
    this.layout.writeOverflow?.(...holders);
    return holders;
  }

  newLeaf() {
    return { number: this.pages.create(this.pages.allocate(), this.layout.kind).number, pairs: [] };
  }

  read = (leaf) => this.pages.read(leaf.number, this.layout.kind);
  edit = (leaf) => this.pages.patch(leaf.number, this.layout.kind);

  /** Runs one of the layout's `try` methods, which must change nothing if it finds no room. */
  attempt(leaves, change) {
    const contents = () => leaves.map((leaf) => Buffer.from(this.read(leaf).bytes));
    const before = contents();
    if (change(...leaves.map(this.edit))) return true;
    assert.deepEqual(contents(), before);
    return false;
  }

  tryInsert(leaf, pair = [this.newKey(), this.newValue()]) {
    const [key, value] = this.prepare(pair);
    const slot = leaf.pairs.filter(([other]) => other <= pair[0]).length;
    const isDone = this.attempt([leaf], (page) => this.layout.tryInsert(page, slot, key, value));
    if (isDone) leaf.pairs.splice(slot, 0, pair);
    return isDone;
  }

  tryReplace(leaf, slot) {
    const pair = [leaf.pairs[slot][0], this.newValue()];
    const [, value] = this.prepare(pair);
    if (this.attempt([leaf], (page) => this.layout.tryReplace(page, slot, value))) leaf.pairs[slot] = pair;
  }

  remove(leaf, from, to) {
    this.layout.remove(this.edit(leaf), from, to);
    leaf.pairs.splice(from, to - from);
  }

  tryMove(source, from, to, target, at) {
    const isDone = this.attempt([source, target], (giver, taker) =>
      this.layout.tryMove(giver, from, to, taker, at),
    );
    if (isDone) target.pairs.splice(at, 0, ...source.pairs.splice(from, to - from));
    return isDone;
  }

  fullLeaf() {
    const leaf = this.newLeaf();
    for (let refusals = 0; refusals < 3;) if (!this.tryInsert(leaf)) refusals++;
    return leaf;
  }

  /** Holds every method that reads to the leaf's `pairs`. */
  verify(leaf) {
    const { layout, shape } = this;
    const { pairs } = leaf;
    assert.equal(countOf(this.read(leaf)), pairs.length);
    if (pairs.length === 0) return;
    assert.ok(layout.isValid(this.read(leaf)) && layout.usedBytes(this.read(leaf)) <= layout.capacity);
    const [advancing, found] = [this.keyOf(pairs[0][0]), new Value()];
    pairs.forEach(([key, value], slot) => {
      assert.equal(layout.readKey(this.read(leaf), slot, layout.keys.createKey()).toPlain(), key);
      assert.equal(layout.advanceKey(this.read(leaf), slot, advancing).toPlain(), key);
      layout.readValue(this.read(leaf), slot, found);
      const bytes = () => Buffer.from(found.subarray()).toString('latin1');
      assert.equal(shape.hasIntegerValues ? found.integer.toPlain() : bytes(), value);
      assert.ok(layout.holdsValue(this.read(leaf), slot, this.valueOf(value)));
      const other = shape.hasIntegerValues ? value ^ 1n : `${value.slice(0, -1)}b`;
      assert.ok(!layout.holdsValue(this.read(leaf), slot, this.valueOf(other)));
      if (value.length > this.pages.pageSize) assert.ok(layout.overflowOf(this.read(leaf), slot).count > 0);
      if (!(value.length > 9)) assert.equal(layout.overflowOf?.(this.read(leaf), slot), undefined);
    });
    this.#verifySearches(this.read(leaf), pairs);
    if (shape.hasIntegerKeys && shape.hasIntegerValues) this.#verifyColumns(this.read(leaf), pairs);
  }

  #verifySearches(page, pairs) {
    const { layout, random } = this;
    const anyKey = () => pairs[random.below(pairs.length)][0];
    for (const sought of [layout.keys.least, pairs.at(-1)[0], anyKey(), anyKey(), this.newKey()]) {
      const key = this.keyOf(sought);
      const first = pairs.filter(([each]) => each < sought).length;
      const finding = pairs[first]?.[0] === sought ? first : ~first;
      assert.equal(layout.searchSlots(page, key, 0, pairs.length), finding);
      assert.equal(layout.firstSlotAfter(page, key), pairs.filter(([each]) => each <= sought).length);
      const slot = random.below(pairs.length);
      assert.equal(Math.sign(layout.compareAt(page, slot, key)) + 0, byKey(pairs[slot], [sought]));
    }
  }

  #verifyColumns(page, pairs) {
    for (const step of [1, -1]) {
      const columns = new IntegerColumns(1 + pairs.length);
      this.layout.readColumns(page, step === 1 ? 0 : pairs.length - 1, pairs.length, step, columns, 1);
      const rows = pairs.map((_, row) => [columns.keys[1 + row], columns.values[1 + row]]);
      assert.deepEqual(step === 1 ? rows : rows.reverse(), pairs);
    }
  }
}

for (const shape of LAYOUTS) {
  const title = `${shape.name} with ${shape.hasIntegerValues ? 'integers' : 'bytes'}`;

  /** Runs `action` as one transaction under each seed. */
  const testSeeds = (promise, action) =>
    test(`${title}: ${promise}`, (t) => {
      for (let seed = 0; seed < ROUNDS; seed++) {
        const subject = new Subject(shape, seed);
        t.is(subject.layout.constructor.name, shape.name);
        t.notThrows(() => subject.store.transaction(() => action(subject)), `seed ${seed}`);
      }
    });

  testSeeds('any one pair fits in an empty leaf', (subject) => {
    const { pageSize } = subject.pages;
    const key = shape.hasIntegerKeys ? MAX_KEY : subject.text(maxKeyBytes(pageSize));
    for (const share of [0, 0.24, 0.5, 0.9, 1, 3.5]) {
      const leaf = subject.newLeaf();
      const value = shape.hasIntegerValues ? MAX_KEY : subject.text(Math.floor(share * pageSize));
      assert.ok(subject.tryInsert(leaf, [key, value]));
      subject.verify(leaf);
    }
  });

  testSeeds('any pairs of a full leaf fit in an empty one', (subject) => {
    const [full, empty] = [subject.fullLeaf(), subject.newLeaf()];
    subject.verify(full);
    const from = subject.random.below(full.pairs.length);
    const to = from + 1 + subject.random.below(full.pairs.length - from);
    assert.ok(subject.tryMove(full, from, to, empty, 0));
    [full, empty].forEach((leaf) => subject.verify(leaf));
  });

  testSeeds('neighbours can be joined if bytesIfJoined says so', (subject) => {
    const [left, right] = [subject.fullLeaf(), subject.newLeaf()];
    if (left.pairs.length < 2) return;
    assert.ok(subject.tryMove(left, left.pairs.length >> 1, left.pairs.length, right, 0));
    const [greatest] = right.pairs.at(-1);
    for (let more = 0; more < 5; more++) subject.tryInsert(right, [greatest, subject.newValue()]);
    const { layout, read } = subject;
    for (; right.pairs.length > 0; subject.remove(right, right.pairs.length - 1, right.pairs.length)) {
      if (layout.bytesIfJoined(read(left), read(right)) > layout.capacity) continue;
      assert.ok(subject.tryMove(right, 0, right.pairs.length, left, left.pairs.length));
      break;
    }
    [left, right].forEach((leaf) => subject.verify(leaf));
  });

  testSeeds('a filler keeps every pair that it takes, and takes fewer at a lower fill', (subject) => {
    const pairs = Array.from({ length: 1500 }, () => [subject.newKey(), subject.newValue()]).sort(byKey);
    const fillLeaf = (fill, append) => {
      const leaf = subject.newLeaf();
      const filler = subject.layout.createFiller(fill, () => subject.edit(leaf));
      const first = subject.prepare(pairs[0]);
      filler.start(subject.edit(leaf), ...first);
      leaf.pairs = pairs.slice(0, append(filler));
      filler.finish();
      subject.verify(leaf);
      return leaf.pairs.length;
    };
    const oneByOne = (filler) => {
      let taken = 1;
      while (taken < pairs.length && filler.tryAppend(...subject.prepare(pairs[taken]))) taken++;
      return taken;
    };
    const [least, half, most] = [0.0001, 0.5, 1].map((fill) => fillLeaf(fill, oneByOne));
    assert.ok(least === 1 && (subject.wideShare > 0 ? half <= most : half < most), `${[least, half, most]}`);
    if (!shape.hasIntegerKeys || !shape.hasIntegerValues) return;
    const columns = [0, 1].map((side) => wordsOf(BigUint64Array.from(pairs, (pair) => pair[side])));
    assert.equal(
      fillLeaf(1, (filler) => filler.appendColumns(...columns, 1)),
      most,
    );
  });

  test(`${title}: random changes agree with an array, and the log has them all`, (t) => {
    for (let seed = 0; seed < ROUNDS; seed++) {
      const backend = faultBackend(memoryBackend());
      const subject = new Subject(shape, seed, backend);
      const { random, store } = subject;
      const leaf = store.transaction(() => subject.fullLeaf());
      for (let step = 0; step < 60; step++) {
        const { length } = leaf.pairs;
        const [slot, choice] = [random.below(length), random.below(4)];
        store.transaction(() => {
          if (choice === 0) subject.tryReplace(leaf, slot);
          else if (choice > 1 || length < 4) subject.tryInsert(leaf);
          else subject.remove(leaf, slot, Math.min(length, slot + 1 + random.below(3)));
          if (step % 10 === 0) subject.verify(leaf);
        });
      }
      backend.crash();
      backend.heal();
      const recovered = new Subject(shape, seed, backend);
      t.notThrows(() => recovered.store.read(() => recovered.verify(leaf)), `seed ${seed}`);
    }
  });
}
