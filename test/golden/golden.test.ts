import assert from 'node:assert/strict';
import { cpSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import test from 'ava';
import { open, openDatabase, upgrade } from 'aulid';
import { DATABASES, pairsOf, SAMPLES, spareKeys } from './samples.ts';

/** The path of a sample in a copy of its folder, for opening may replay a log. */
function copyOf(t, version, name) {
  const folder = mkdtempSync(join(tmpdir(), 'aulid-golden-'));
  t.teardown(() => rmSync(folder, { recursive: true, force: true }));
  cpSync(new URL(version, import.meta.url), folder, { recursive: true });
  return join(folder, `${name}.aulid`);
}

function assertHolds(t, index, options) {
  const pairs = pairsOf(options);
  index.check();
  t.like(index.format, options);
  assert.deepEqual(
    [...index.range()],
    pairs.map(({ key, value }) => [key, value]),
  );
  const sought = options.duplicates ? pairs.filter(({ isFirst }) => isFirst) : pairs;
  assert.deepEqual(
    sought.map(({ key }) => index.get(key)),
    sought.map(({ value }) => value),
  );
}

function assertTakesWrites(t, index, options) {
  const [spare, [{ value }]] = [spareKeys(options), pairsOf(options)];
  index.transaction(() => spare.forEach((key) => index.put(key, value)));
  t.is(index.deleteRange({ gte: spare[0] }), spare.length);
  assertHolds(t, index, options);
}

for (const [name, options] of Object.entries(SAMPLES)) {
  test(`v1/${name} opens whole, and takes writes`, (t) => {
    const path = copyOf(t, 'v1', name);
    using reader = open(path, { readOnly: true });
    assertHolds(t, reader, options);
    reader.close();
    using index = open(path, options);
    assertTakesWrites(t, index, options);
  });

  test(`v1/${name} upgrades whole`, (t) => {
    const path = copyOf(t, 'v1', name);
    t.true(upgrade(path));
    using index = open(path, options);
    t.is(index.format.fileVersion, 2);
    assertHolds(t, index, options);
    assertTakesWrites(t, index, options);
  });
}

for (const [name, { indexes }] of Object.entries(DATABASES)) {
  test(`v2/${name} opens whole, and takes writes`, (t) => {
    const path = copyOf(t, 'v2', name);
    for (const readOnly of [true, false]) {
      using database = openDatabase(path, { readOnly });
      t.deepEqual([database.fileVersion, database.names()], [2, Object.keys(indexes).sort()]);
      for (const [indexName, options] of Object.entries(indexes))
        (readOnly ? assertHolds : assertTakesWrites)(t, database.index(indexName), options);
      database.check();
    }
  });
}

test('the sample with a log needs it', (t) => {
  const path = copyOf(t, 'v1', 'unreplayed-log');
  rmSync(`${path}-wal`);
  const index = open(path, { readOnly: true });
  t.is(index.size, pairsOf(SAMPLES['unreplayed-log']).filter(({ isFirst }) => isFirst).length);
  index.close();
});

test('the samples hold each kind of node, overflow pages and free pages', (t) => {
  const statsOf = (name) => {
    const index = open(copyOf(t, 'v1', name), { readOnly: true });
    t.teardown(() => index.close());
    return index.stats();
  };
  const { nodes } = statsOf('paper-uint64');
  t.true(nodes.mixed > 1 && nodes.twoLayer > 0 && nodes.packed8 > 0);
  t.is(statsOf('tall-uint64').nodes.tallTree, 1);
  const { pages } = statsOf('aulid-bytes');
  t.true(pages.overflow > 0 && pages.free > 0);
});

/** The first 512 bytes of each page of a file in version 2's folder. */
function pagesOf(file) {
  const bytes = readFileSync(new URL(`v2/${file}`, import.meta.url));
  return Array.from({ length: bytes.length / 512 }, (_, page) =>
    bytes.subarray(512 * page, 512 * (page + 1)),
  );
}

const KIND_OFFSET = 14;

test("version 2's sample with a log needs it, and it holds deltas", (t) => {
  const records = pagesOf('unreplayed-log.aulid-wal').filter((page) => page[KIND_OFFSET] === 1);
  const deltaBytes = records.map((record) => record.readUInt32LE(52));
  t.true(deltaBytes.some((bytes) => bytes > 0 && bytes < 300) && deltaBytes.some((bytes) => bytes > 512));
  const path = copyOf(t, 'v2', 'unreplayed-log');
  rmSync(`${path}-wal`);
  using index = open(path, { readOnly: true });
  t.is(index.size, pairsOf(index.format).filter(({ isFirst }) => isFirst).length);
});

test('the sample of one-read models holds each form of group', (t) => {
  const pages = pagesOf('one-read.aulid').filter((page, number) => number > 3 && page[KIND_OFFSET] === 53);
  const forms = pages.flatMap((page) =>
    Array.from({ length: page.readUInt16LE(20) }, (_, row) => page[35 + 12 * row]),
  );
  const named = forms.map((form) => (form === 255 ? 'list' : form >= 64 ? 'buckets' : 'line'));
  t.deepEqual([...new Set(named)].sort(), ['buckets', 'line', 'list']);
});

test("version 2's samples hold each kind of page, free pages, and a table of roots of several pages", (t) => {
  const kindsIn = (name) =>
    pagesOf(`${name}.aulid`)
      .slice(4)
      .map((page) => page[KIND_OFFSET]);
  const kinds = new Set(['number-keys', 'byte-keys', 'deep-routers', 'fragments'].flatMap(kindsIn));
  t.deepEqual(
    [2, 18, 19, 20, 21, 30, 31, 32, 33, 49, 50, 51, 52].filter((kind) => !kinds.has(kind)),
    [],
  );
  // Each of the two indexes has a table, so a third page belongs to one of them.
  t.true(kindsIn('deep-routers').filter((kind) => kind === 52).length > 2);
  using database = openDatabase(copyOf(t, 'v2', 'byte-keys'), { readOnly: true });
  const { pages } = database.index('string').stats();
  t.true(pages.overflow > 0 && pages.free > 0);
});
