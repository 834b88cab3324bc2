import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import test from 'ava';
import { memoryBackend, openDatabase, openRemote } from 'aulid';
import { countBlocks } from 'aulid/testkit';
import { PAGE_ROWS, sourceOf } from '../src/source.ts';

const index = (name) => ({ name, kind: 'index' });

function explored() {
  const backend = countBlocks(memoryBackend());
  const database = openDatabase(backend, { pageSize: 512, poolPages: 0 });
  return { backend, database, source: sourceOf(database, 'shop') };
}

async function allRows(source, table, query) {
  const { rows, next } = await source.browse(table, query);
  return next === undefined ? rows : [...rows, ...(await allRows(source, table, next))];
}

test('pages give each row once, in both directions and within runs of one key', async (t) => {
  const { database, source } = explored();
  const pairs = Array.from({ length: 5 * PAGE_ROWS }, (_, at) => [at < 70 ? 1 + Number(at >= 7) : at, at]);
  database.index('runs', { duplicates: true }).bulkLoad(pairs);
  const rows = pairs.map(([key, value]) => ({ key: `${key}`, value: `${value}` }));
  t.deepEqual(await allRows(source, index('runs'), {}), rows);
  t.deepEqual(await allRows(source, index('runs'), { reverse: true }), rows.toReversed());
  t.deepEqual(await allRows(source, index('runs'), { from: ' 2', to: '75' }), rows.slice(7, 76));
});

test('a collection is listed with its indexes, and each is browsed by its own key', async (t) => {
  const { database, source } = explored();
  database.index('empty');
  const hosts = database.collection('hosts', {
    key: { id: 'uint64' },
    indexes: { place: { key: { city: 'string', address: 'ip' } } },
  });
  // One address in two spellings, across the end of a page.
  for (let id = 0; id < 50; id++)
    hosts.put({ id, city: 'Oslo', address: id % 2 ? '2001:DB8:0::1' : '2001:db8::1' });
  const { tables } = await source.contents();
  t.deepEqual(tables, [
    index('empty'),
    { name: 'hosts', kind: 'collection' },
    { name: 'hosts', kind: 'collection', by: 'place' },
  ]);
  t.deepEqual(await source.summary(tables[2]), { count: 50, traits: ['by city (string), address (ip)'] });
  const rows = await allRows(source, tables[2], { from: 'Oslo', to: 'Oslo' });
  t.deepEqual(
    rows.map(({ value }) => value),
    (await allRows(source, tables[1], {})).map(({ value }) => value),
  );
  t.like(await source.lookUp(tables[2], rows[0].key), { value: rows[0].value });
  t.is((await source.spread(tables[1])).points.length, 50);
  t.deepEqual((await source.spread(tables[0])).points, []);
});

test('the summary names the router that the keys really have', async (t) => {
  const { database, source } = explored();
  for (const [options, router] of [
    [{ keys: 'date' }, ['AULID']],
    [{ tuning: 'one-read' }, ['AULID', 'one-read']],
    [{ structure: 'btree' }, ['B+-tree']],
    [{ keys: 'string' }, ['B+-tree']],
    [{ keys: 'uuid', tuning: 'one-read' }, ['B+-tree', 'one-read']],
  ]) {
    const name = JSON.stringify(options);
    database.index(name, options);
    t.deepEqual((await source.summary(index(name))).traits.slice(2), router);
  }
});

test('a lookup tells the blocks that get reads, and the spread the models', async (t) => {
  const { backend, database, source } = explored();
  const pairs = Array.from({ length: 20_000 }, (_, at) => [at * at, at]);
  for (const tuning of ['default', 'one-read']) {
    const squares = database.index(tuning, { tuning });
    squares.bulkLoad(pairs);
    const blocks = backend.measure(() => squares.get(10_000)).reads;
    t.like(await source.lookUp(index(tuning), '10000'), { value: '100', blocks });
    t.false('value' in (await source.lookUp(index(tuning), '10001')));
    const { points, models } = await source.spread(index(tuning));
    t.is(models, squares.explain(0).steps[0].prediction?.groups);
    t.true(new Set(points.map(({ part }) => part)).size > 1);
    t.true(Math.abs(points[64].place - 0.25) < 0.03);
  }
});

test('the path to a large value is cut short, and its blocks are all counted', async (t) => {
  const { backend, database, source } = explored();
  const texts = database.index('texts', { values: 'string' });
  texts.put(1, 'x'.repeat(50_000));
  const { steps, stepsLeftOut, blocks, value } = await source.lookUp(index('texts'), '1');
  t.deepEqual([steps.length, steps.length + stepsLeftOut], [12, texts.explain(1).steps.length]);
  t.deepEqual([blocks, value.length], [backend.measure(() => texts.get(1)).reads, 10_001]);
});

const GOLDEN = new URL('../../../test/golden/', import.meta.url);

for (const name of readdirSync(GOLDEN, { recursive: true }).filter((file) => /(?<!log)\.aulid$/.test(file))) {
  test(`${name} looks the same served and dropped, and the keys that it shows are found`, async (t) => {
    const path = fileURLToPath(new URL(name, GOLDEN));
    using database = openDatabase(path, { readOnly: true });
    await using remote = await openRemote(new Blob([readFileSync(path)]));
    const [served, dropped] = [database, remote].map((each) => sourceOf(each, name));
    const ask = async (method, ...args) => {
      const answer = await served[method](...args);
      t.deepEqual(await dropped[method](...args), answer);
      return answer;
    };
    for (const table of (await ask('contents')).tables) {
      await ask('summary', table);
      const [{ rows }, { points }] = [await ask('browse', table, {}), await ask('spread', table)];
      t.true(points.every(({ place }, at) => place >= (points[at - 1]?.place ?? 0) && place <= 1));
      for (const { key } of [...rows.slice(0, 3), ...points.slice(-3)])
        t.true('value' in (await ask('lookUp', table, key)), key);
    }
  });
}
