import assert from 'node:assert/strict';
import test from 'ava';
import { faultBackend, memoryBackend, Random } from '@aulid/backends';
import { FILE_VERSIONS, openStore } from '@aulid/pager';

export const KIND = 16;
export const PAGE_SIZE = 1024;
export const SLOT_COUNT = 24;

/** A page holds its value first and last. Between them it has two counts of its updates, and a history with its sum. */
const [VALUE, ADDED_COUNT, SET_COUNT, SUM, HISTORY, HISTORY_LENGTH] = [4, 5, 6, 7, 8, 8];

/** The smallest structure that uses all of a store: each slot is an extent of pages that hold one value. */
export class Slots {
  constructor(backend, options = {}) {
    this.store = openStore(backend, { schema: 'slots', pageSize: PAGE_SIZE, ...options });
    this.pages = this.store.pages;
  }

  /** Overwrites the slot's pages in place if there are `count` of them already: mostly by patching them. */
  set(slot, value, count = 1) {
    const { pages } = this;
    this.store.write(() => {
      const [old, oldCount] = extentOf(pages, slot);
      const inPlace = oldCount === count;
      if (!inPlace && oldCount > 0) pages.free(old, oldCount);
      const first = inPlace ? old : count && pages.allocate(count);
      for (let number = first; number < first + count; number++) {
        if (!inPlace) fill(pages.create(number, KIND), value);
        else update(value % 8 === 0 ? pages.edit(number, KIND) : pages.patch(number, KIND), value);
        pages.release();
      }
      pages.state.setUint32(8 * slot, first);
      pages.state.setUint32(8 * slot + 4, count);
    });
  }

  clear(slot) {
    this.set(slot, 0, 0);
  }

  get(slot) {
    return this.store.read(() => valueOf(this.pages, slot));
  }

  /** Every slot's value, with 0 for an empty one. */
  values() {
    return this.store.read(() => Array.from({ length: SLOT_COUNT }, (_, slot) => valueOf(this.pages, slot)));
  }

  compact() {
    this.store.rewrite((previous) => {
      for (let slot = 0; slot < SLOT_COUNT; slot++) {
        this.set(slot, valueOf(previous, slot), extentOf(previous, slot)[1]);
        previous.release();
      }
    });
  }

  check() {
    this.store.check((ledger) => {
      for (let slot = 0; slot < SLOT_COUNT; slot++) {
        ledger.claim(...extentOf(this.pages, slot));
        valueOf(this.pages, slot);
      }
    });
  }

  close() {
    this.store.close();
  }
}

function fill(page, value) {
  page.words.fill(value, page.base + VALUE, page.base + page.bytes.length / 4);
  page.zero(4 * ADDED_COUNT, 4 * (HISTORY + HISTORY_LENGTH - ADDED_COUNT));
}

/** Uses each type of change, in such a way that a delta that is skipped or applied twice shows. */
function update(page, value) {
  const set = (word, content) => {
    page.setWord(word, content);
    page.declareSet(4 * word, 4);
  };
  page.move(4 * (HISTORY + 1), 4 * HISTORY, 4 * (HISTORY_LENGTH - 1));
  page.zero(4 * (HISTORY + HISTORY_LENGTH - 1), 2);
  page.addToEach(4 * ADDED_COUNT, 2, 2, -1);
  set(HISTORY, page.word(VALUE));
  set(SET_COUNT, page.word(ADDED_COUNT));
  set(SUM, sumOfHistory(page));
  set(VALUE, value);
  set(page.bytes.length / 4 - 1, value);
}

function sumOfHistory({ words, base }) {
  return (
    words.subarray(base + HISTORY, base + HISTORY + HISTORY_LENGTH).reduce((sum, word) => sum + word) >>> 0
  );
}

function extentOf(pages, slot) {
  return [pages.state.getUint32(8 * slot), pages.state.getUint32(8 * slot + 4)];
}

function valueOf(pages, slot) {
  const [first, count] = extentOf(pages, slot);
  const value = count && pages.read(first, KIND).word(VALUE);
  for (let number = first; number < first + count; number++) {
    const page = pages.read(number, KIND);
    assert.equal(page.word(pages.pageSize / 4 - 1), value, `page ${number} is a mixture`);
    const isSound = page.word(SET_COUNT) === page.word(ADDED_COUNT) && page.word(SUM) === sumOfHistory(page);
    assert.ok(isSound, `page ${number} has lost or repeated a change`);
  }
  return value;
}

/**
 * Calls `defineTests` for each file version, with what makes files of that version. `first` is the first page that a
 * structure gets.
 */
export function eachVersion(defineTests, versions = [1, 2]) {
  for (const fileVersion of versions) {
    const titled = (declare) => (title, body) => declare(`version ${fileVersion}: ${title}`, body);
    defineTests({
      fileVersion,
      first: FILE_VERSIONS[fileVersion].headerPages,
      test: Object.assign(titled(test), { serial: titled(test.serial) }),
      Slots: class extends Slots {
        constructor(backend, options) {
          super(backend, { fileVersion, ...options });
        }
      },
      killedAfter: (commits, options) => killedAfter(commits, { fileVersion, ...options }),
    });
  }
}

/** Opens a store under audit, whatever the setting for all tests. */
export function audited(open) {
  const audit = Symbol.for('aulid.audit');
  const before = globalThis[audit];
  globalThis[audit] = true;
  const opened = open();
  globalThis[audit] = before;
  return opened;
}

export const ABORT = new Error('abort');

/** Runs `action` in a transaction and rolls that back. */
export function rollBack(slots, action) {
  try {
    slots.store.transaction(() => {
      action();
      throw ABORT;
    });
  } catch (error) {
    if (error !== ABORT) throw error;
  }
}

/**
 * A seeded mix of single writes, transactions, nested rollbacks and compactions. `states` gains what each
 * step is to leave before the step begins, and `afterStep` is called once it has returned.
 */
export function randomSteps(
  slots,
  { seed, steps, states = [slots.values()], afterStep, slotCount = SLOT_COUNT },
) {
  const random = new Random(seed);
  const plan = (model, depth) => {
    const choice = random.below(10);
    if (choice < 6 || depth === 3) {
      const [slot, count] = [random.below(slotCount), [0, 1, 1, 1, 3][random.below(5)]];
      const value = (model[slot] = count && random.uint32());
      return () => slots.set(slot, value, count);
    }
    const keeps = choice < 8;
    const inner = keeps ? model : [...model];
    const parts = Array.from({ length: 1 + random.below(4) }, () => plan(inner, depth + 1));
    const run = () => parts.forEach((part) => part());
    return keeps ? () => slots.store.transaction(run) : () => rollBack(slots, run);
  };
  for (let step = 0; step < steps; step++) {
    const model = [...states.at(-1)];
    const run = random.chance(0.05) ? () => slots.compact() : plan(model, 0);
    states.push(model);
    run();
    afterStep?.(model);
  }
}

export function simulated(options) {
  return faultBackend(memoryBackend(), options);
}

/** The files that a killed writer leaves after `commits` commits of one page each: slot n holds n + 1. */
function killedAfter(commits, options) {
  const backend = simulated();
  const slots = new Slots(backend, options);
  for (let slot = 0; slot < commits; slot++) slots.set(slot, slot + 1);
  return restart(backend, 'kill');
}

export function restart(backend, crash) {
  backend.crash(crash);
  backend.heal();
  return backend;
}

export function flipBit(backend, file, offset) {
  const bytes = backend.contents(file);
  bytes[offset] ^= 4;
  backend.replace(file, bytes);
}

export const when = (type, file) => (operation) => operation.type === type && operation.file === file;
