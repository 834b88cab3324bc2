import test from 'ava';
import { memoryBackend, open } from 'aulid';
import { openStore } from 'aulid/pager';
import { load, refusal, sequence, sorted } from '../../../test/index/support.ts';

// These tests break a file through the store, so that every checksum stays right. docs/format.md has the offsets.

const KINDS = { leaf: 16, branch: 32, metanode: 48, mixed: 49, 'packed-array': 50, 'two-layer': 51 };
const STEP = 2n ** 40n;
const [PLAIN, IN_PACKED, IN_TWO_LAYER] = [500n * STEP, 1000n * STEP + 9n, 2000n * STEP + 9n];
const KEYS = sorted([
  ...sequence(3000, (at) => at * STEP),
  ...sequence(12, (at) => 1000n * STEP + at),
  ...sequence(200, (at) => 2000n * STEP + at),
]);

const add = (word, amount) => (page) => page.setWord(word, page.word(word) + amount);
const set = (word, value) => (page) => page.setWord(word, value);

/** Declares a test that `check` reports `message` after `damage` to the page of `kind` on the way to `key`. */
function finds(problem, options, key, kind, damage, message) {
  test(`check finds ${problem}`, (t) => {
    const backend = memoryBackend();
    const index = load(open(backend, { pageSize: 512, ...options }), KEYS, { fill: 0.1 });
    index.check();
    const step = index.explain(key).steps.findLast((each) => each.kind === kind);
    index.close();

    const store = openStore(backend, { schema: '', checkSchema: () => undefined });
    const { pages } = store;
    store.write(() => damage(pages.edit(step.page ?? pages.state.getUint32(104, true), KINDS[kind]), pages));
    store.close();
    t.throws(() => open(backend).check(), refusal('CORRUPT', message));
  });
}

const BTREE = { structure: 'btree' };
const PAPER = { tuning: 'paper' };
const inState = (offset, value) => (_, pages) => pages.state.setUint32(offset, value, true);

finds('keys out of order', {}, PLAIN, 'leaf', set(13, 0), /page \d+ has a key out of order in slot 1/);
finds('a key above its bound', {}, PLAIN, 'leaf', add(16, 1), /above its bound/);
finds('a wrong back link', {}, PLAIN, 'leaf', add(5, -1), /does not link back/);
finds('a link past a leaf', {}, PLAIN, 'leaf', add(6, 1), /does not link back/);
finds('a chain cut short', {}, PLAIN, 'leaf', set(6, 0), /not in the chain of leaves/);
finds('a ring of leaves', {}, PLAIN, 'leaf', add(6, -5), /two owners/);
finds('an empty leaf', {}, PLAIN, 'leaf', set(4, 0), /malformed/);
finds('a lost pair', {}, PLAIN, 'leaf', add(4, -1), /has 3210 for pairs, and the leaves have 3209/);
finds(
  'a leaked page',
  {},
  PLAIN,
  'leaf',
  (_, pages) => pages.create(pages.allocate(), 16),
  /neither in use nor free/,
);
finds(
  'a free page in use',
  {},
  PLAIN,
  'leaf',
  (page, pages) => {
    const spare = pages.create(pages.allocate(), 16).number;
    pages.free(spare);
    pages.free(page.number);
  },
  /two owners/,
);

finds('a branch with a wrong pointer', BTREE, PLAIN, 'branch', add(8, 1), /router does not know/);
finds('a branch out of order', BTREE, PLAIN, 'branch', set(10, 0), /out of order/);
finds('a branch on a wrong level', BTREE, PLAIN, 'branch', set(4, 1), /does not fit its parent/);

finds('a wrong fence', { tuning: { segmentedRoot: false } }, PLAIN, 'mixed', add(7, 1), /wrong fence/);
finds('an entry in a wrong slot', PAPER, PLAIN, 'mixed', add(10, 2 ** 16), /wrong slot/);
finds('a lost entry', {}, PLAIN, 'mixed', add(8, -1), /miscounts/);
finds('a child of no item', PAPER, PLAIN, 'mixed', add(4, 1), /miscounts its children/);
finds('a child of no known type', PAPER, IN_PACKED, 'mixed', set(116, 9), /unknown type 9/);
finds('a wrong count of deep entries', {}, PLAIN, 'metanode', add(12, 1), /miscounts/);
finds(
  'a wrong bound in the metanode',
  {},
  PLAIN,
  'metanode',
  add(4, 1),
  /does not end where the metanode says/,
);
finds('too many roots', {}, PLAIN, 'metanode', inState(100, 1000), /cannot hold 1000 roots/);
finds('a packed array that lost an entry', PAPER, IN_PACKED, 'packed-array', add(8, -1), /miscounts/);
finds('a packed array of no node', PAPER, IN_PACKED, 'packed-array', set(33, 1), /of no node/);
finds(
  'an open page that is not listed',
  PAPER,
  IN_PACKED,
  'packed-array',
  inState(120, 0),
  /not listed as open/,
);
finds('a two-layer page that lost an entry', PAPER, IN_TWO_LAYER, 'two-layer', add(4, -1), /pivot/);
