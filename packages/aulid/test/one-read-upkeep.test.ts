// The one-read models under writes, other handles, copies, their limit and damage.
import assert from 'node:assert/strict';
import test from 'ava';
import { checkTree, Codecs, createTree, BulkLoader, TreeEditor, Uint64, Value } from '@aulid/core';
import { faultBackend, memoryBackend, open, openDatabase, openRemote, salvage } from 'aulid';
import { openStore } from 'aulid/pager';
import { countBlocks } from 'aulid/testkit';
import { backendWith, kindOf, PAGE_SIZE } from '../../../test/durability/specimens.ts';
import { testConfigurations } from '../../../test/index/model.ts';
import {
  load,
  PAIR_PER_LEAF,
  putAll,
  randomBits,
  refusal,
  sequence,
  sorted,
} from '../../../test/index/support.ts';
import { Site } from '../../remote/test/server.ts';
import { AulidRouter, OneReadRouter, resolveTuning } from '../src/index.ts';

const MODEL_KIND = 53;
const ONE_READ = { tuning: 'one-read' };
const random = randomBits(1);
const KEYS = sorted(sequence(4000, () => random(60)));

testConfigurations(
  test,
  [
    { values: 'string', poolPages: 0, reaches: ['leafSplits', 'leafMerges', 'leafBorrows'] },
    { keys: 'float64', values: 'json', duplicates: true },
    { keys: 'int64', values: 'bytes', tuning: { oneRead: true, segmentedRoot: false, fences: false } },
    { keys: 'string', values: 'int64', poolPages: 2 },
    { keys: 'bytes', values: 'string', duplicates: true },
    { keys: 'uuid', values: 'bytes' },
    { keys: ['ip', 'date'], values: 'json', pageSize: 65536, runs: 1, reaches: ['leafSplits'] },
  ].map((options) => ({ ...ONE_READ, runs: 4, maxBatch: 600, ...options })),
);

/** A file whose models take several pages. */
function loaded(options = {}) {
  const files = faultBackend(memoryBackend());
  const backend = countBlocks(files);
  const db = openDatabase(backend, { pageSize: PAGE_SIZE, poolPages: 0, ...options });
  const index = load(db.index('main', ONE_READ), KEYS, PAIR_PER_LEAF);
  db.checkpoint();
  const data = files.contents('data');
  const modelPages = sequence(data.length / PAGE_SIZE, Number).filter(
    (page) => kindOf(data, page) === MODEL_KIND,
  );
  return { files, backend, db, index, modelPages };
}

const crowd = (index, key) =>
  putAll(
    index,
    sequence(100, (at) => key + 1n + (at << 30n)),
  );

test('a rollback reads the models again only if it has changed them', (t) => {
  const { backend, db, index, modelPages } = loaded();
  const modelReads = (change) => {
    t.throws(() => db.transaction(() => (change(), assert.fail('undo'))), { message: 'undo' });
    const { trace, result } = backend.measure(() => index.get(KEYS[9]));
    t.is(result, KEYS[9]);
    return trace.filter(({ page }) => modelPages.includes(page)).length;
  };
  t.true(modelPages.length > 3);
  t.is(
    modelReads(() => index.put(KEYS[9], KEYS[9] + 1n)),
    0,
  );
  t.is(
    modelReads(() => crowd(index, KEYS[8])),
    modelPages.length,
  );
  index.check();
});

test('a refresh reads only the pages of models that have changed', (t) => {
  const { files, index, modelPages } = loaded();
  const backend = countBlocks(files);
  using reader = open(backend, { readOnly: true, poolPages: 0 });
  const modelReads = (change, key) => {
    change();
    reader.refresh();
    const { trace, result } = backend.measure(() => reader.get(key));
    t.is(result, key);
    return trace.filter(({ file, page }) => file === 'data' && modelPages.includes(page)).length;
  };
  t.is(
    modelReads(() => index.put(KEYS[9] + 1n, KEYS[9] + 1n), KEYS[9] + 1n),
    0,
  );
  t.true(modelReads(() => crowd(index, KEYS[3000]), KEYS[3000] + 1n) <= 1);
  t.deepEqual(reader.stats().models, index.stats().models);
  modelReads(() => (index.clear(), load(index, KEYS.subarray(1000), PAIR_PER_LEAF)), KEYS[2000]);
  reader.check();
});

test('shared handles see the models of each other, and a snapshot keeps its own', (t) => {
  const { files, db, index } = loaded({ shared: true });
  using other = openDatabase(files, { shared: true });
  using snapshot = db.snapshot();
  const handles = [index, other.index('main')];
  for (let turn = 0; turn < 12; turn++) {
    const [writer, next] = turn % 2 ? handles : handles.toReversed();
    t.throws(() => next.transaction(() => (crowd(next, KEYS[300 * turn + 7]), assert.fail('undo'))));
    crowd(writer, KEYS[300 * turn]);
    writer.deleteRange({ gt: KEYS[300 * turn + 50], lt: KEYS[300 * turn + 250] });
    t.is(
      next.transaction(() => next.get(KEYS[300 * turn] + 1n)),
      KEYS[300 * turn] + 1n,
    );
  }
  t.true(KEYS.every((key) => snapshot.index('main').get(key) === key));
  db.check();
});

test('past their limit the models leave the greatest keys to the router, and take them back when there is room', (t) => {
  const backend = countBlocks(memoryBackend());
  const store = openStore(backend, {
    schema: '',
    fileVersion: 2,
    pageSize: PAGE_SIZE,
    poolPages: 0,
    durability: 'off',
  });
  const { pages } = store;
  const part = (at, length) => new DataView(pages.state.buffer, pages.state.byteOffset + at, length);
  const createRouter = (context) =>
    new OneReadRouter(context, new AulidRouter(context, resolveTuning('default')), part(64, 32), 2000);
  const shape = { hasIntegerKeys: true, hasIntegerValues: true, duplicates: false, createRouter };
  const tree = createTree(pages, shape, { chain: part(0, 64), router: part(96, 144) });
  const editor = new TreeEditor(tree);
  const codecs = new Codecs({ keys: 'uint64', values: 'uint64', pageSize: PAGE_SIZE }, tree.chain.layout);
  const routerReads = (key) =>
    backend.measure(() => store.read(() => tree.router.find(Uint64.of(key)))).reads;
  const coverage = () => {
    store.check((ledger) => checkTree(tree, codecs, ledger));
    const { bytes, leaves } = tree.router.modelStats();
    t.true(bytes <= 2000);
    return leaves / tree.chain.leafCount;
  };

  store.write(() => {
    const loader = new BulkLoader(tree, PAIR_PER_LEAF.fill);
    for (const key of KEYS) loader.append(Uint64.of(key), new Value());
    loader.finish();
  });
  t.true(coverage() > 0.1 && coverage() < 0.5);
  t.deepEqual([KEYS[5], KEYS[3000]].map(routerReads), [0, 1]);
  store.write(() =>
    sequence(20_000, () => (editor.put(Uint64.of(random(54)), new Value()), pages.release())),
  );
  t.true(coverage() < 0.5);
  store.write(() =>
    editor.deleteRange({ low: Uint64.of(0n), high: Uint64.of(KEYS[3700]), excludesHigh: false }),
  );
  t.is(coverage(), 1);
  t.is(routerReads(KEYS[3900]), 0);
});

test('backup converts the indexes that have a tuning, and its copy opens in one request', async (t) => {
  using db = openDatabase(memoryBackend());
  const pairs = sequence(40_000, (at) => [at * 1_000_003n, 'x'.repeat(200)]);
  db.index('numbers', { values: 'string', tuning: 'paper' }).bulkLoad(pairs);
  db.index('words', { keys: 'string', values: 'string' }).bulkLoad(
    pairs.slice(0, 5000).map(([key, value]) => [`${10n ** 12n + key}`, value]),
  );
  db.index('tree', { structure: 'btree' }).put(1, 2);
  db.collection('users', { key: { id: 'uint64' }, indexes: { name: { key: { name: 'string' } } } }).put({
    id: 1n,
    name: 'Ada',
  });
  const copy = faultBackend(memoryBackend());
  await db.backup(copy, ONE_READ);

  const site = new Site(copy.contents('data'));
  const remote = await openRemote('http://127.0.0.1/data.aulid', { fetch: site.fetch, poolPages: 0 });
  const [numbers, words] = [await remote.index('numbers'), await remote.index('words')];
  t.is(site.requests.length, 1);
  t.like(await site.measure(() => numbers.get(pairs[30_000][0])), { result: pairs[0][1], requests: 1 });
  t.like(await site.measure(() => words.get(`${10n ** 12n + pairs[3000][0]}`)), {
    result: pairs[0][1],
    requests: 1,
  });

  using converted = openDatabase(copy);
  converted.check();
  const isOneRead = (file) =>
    ['numbers', 'words', 'tree'].map((name) => file.index(name).format.tuning?.oneRead);
  t.deepEqual(isOneRead(converted), [true, true, undefined]);
  t.is(converted.collection('users').by.name.count(), 1);
  const back = memoryBackend();
  await converted.backup(back, { tuning: 'default' });
  t.deepEqual(isOneRead(openDatabase(back)), [undefined, undefined, undefined]);
  await t.throwsAsync(db.backup(memoryBackend(), { tuning: 'fast' }), refusal('INVALID_OPTION', /one-read/));
});

test('backup makes a file of version 1 one of version 2 only for one-read', async (t) => {
  using index = load(open(memoryBackend()), KEYS);
  for (const [tuning, fileVersion] of [
    ['one-read', 2],
    ['paper', 1],
  ]) {
    const copy = memoryBackend();
    await index.backup(copy, { tuning });
    using opened = open(copy, { tuning });
    opened.check();
    t.deepEqual([opened.format.fileVersion, opened.size], [fileVersion, KEYS.length]);
  }
});

test('salvage loses nothing with the models, and makes them anew', (t) => {
  const { files, db, modelPages } = loaded();
  db.close();
  const data = files.contents('data');
  for (const page of modelPages) data.fill(0xa5, page * PAGE_SIZE, (page + 1) * PAGE_SIZE);
  t.throws(() => open(backendWith({ data })), refusal('CORRUPT', new RegExp(`page ${modelPages[0]} `)));
  const copy = memoryBackend();
  t.like(salvage(backendWith({ data }), copy), {
    damagedPages: modelPages,
    indexes: [{ pairs: KEYS.length, lost: [] }],
  });
  using index = open(copy, ONE_READ);
  index.check();
  t.is(index.stats().models.leaves, index.stats().pages.leaf);
});

// These break the first page of models through the store, so that its checksum stays right. docs/format.md has the offsets.
const flip = (offsetIn) => (view) => view.setUint8(offsetIn(view), view.getUint8(offsetIn(view)) ^ 1);
const cellOf = (view, row) => view.getUint16(24 + 12 * row + 8, true);
const WRONG = /page \d+ has a model that is wrong about the leaf/;
const DAMAGE = {
  'a wrong fence': [flip(() => 24), WRONG],
  'a wrong leaf': [flip((view) => cellOf(view, 0)), WRONG],
  'a wrong error': [flip((view) => cellOf(view, 1) - 5), WRONG],
  'a wrong step': [flip(() => 24 + 11), WRONG],
  'a chain cut short': [(view) => view.setUint32(16, 0, true), /leave out a leaf/],
  'a ring': [(view, page) => view.setUint32(16, page, true), /form a ring/],
  'a group without entries': [(view) => view.setUint8(24 + 10, 0), /model that is malformed/],
};

for (const [problem, [damage, message]] of Object.entries(DAMAGE)) {
  test(`check finds ${problem} in the models`, (t) => {
    const { files, db, modelPages } = loaded();
    db.close();
    const store = openStore(files, { schema: '', checkSchema: () => undefined });
    store.write(() => damage(store.pages.edit(modelPages[0], MODEL_KIND).view, modelPages[0]));
    store.close();
    t.throws(() => open(files).check(), refusal('CORRUPT', message));
  });
}
