import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable, Writable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import fc from 'fast-check';
import { open, openDatabase } from 'aulid';
import { start } from '../../../test/files/support.ts';
import { IS_LONG } from '../../../test/index/support.ts';
import { BARE, manyUsers, user, USERS } from '../../collections/test/users.ts';
import { structuredValues } from '../../structured/test/values.ts';
import { run } from '../src/index.ts';
import { aulid, sink, workspace } from './shell.ts';

const text = fc.string({ unit: 'binary', maxLength: 5 });
const bytes = fc.uint8Array({ maxLength: 5 });
const ITEMS = {
  uint64: fc.bigInt(0n, 2n ** 64n - 1n),
  int64: fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
  string: text,
  bytes,
};
const KEYS = {
  ...ITEMS,
  float64: fc.double({ noNaN: true }),
  date: fc.date({ noInvalidDate: true }),
  uuid: fc.uuid(),
  ip: fc.oneof(fc.ipV4(), fc.ipV6()),
  boolean: fc.boolean(),
};
const VALUES = {
  ...ITEMS,
  float64: fc.double(),
  json: fc.jsonValue({ maxDepth: 2 }),
  structured: structuredValues(),
};

const scalarType = fc.constantFrom(...Object.keys(KEYS));
const keyType = fc.oneof(scalarType, fc.tuple(scalarType, fc.oneof(scalarType, fc.tuple(scalarType))));
const keysOf = (type) => (Array.isArray(type) ? fc.tuple(...type.map(keysOf)) : KEYS[type]);
const shape = fc.constantFrom({}, { structure: 'btree' }, { tuning: 'one-read' }, { duplicates: true });

/** Each gives a function that adds an index or a collection of a given name. */
const anIndex = fc
  .tuple(keyType, fc.constantFrom(...Object.keys(VALUES)), shape)
  .chain(([keys, values, more]) =>
    fc.array(fc.tuple(keysOf(keys), VALUES[values])).map((pairs) => (db, name) => {
      const index = db.index(name, { keys, values, ...more });
      for (const pair of [...pairs, ...pairs.slice(0, 2).reverse()]) index.put(...pair);
    }),
  );
const aCollection = fc.tuple(scalarType, scalarType).chain(([id, tag]) => {
  const members = {
    id: KEYS[id],
    tag: KEYS[tag],
    $body: VALUES.structured,
    until: fc.constantFrom(new Date(0), new Date(8e15)),
  };
  return fc
    .array(fc.record(members, { requiredKeys: ['id'], noNullPrototype: true }))
    .map((records) => (db, name) => {
      const indexes = { tag: { key: { tag } }, both: { key: { tag, id }, unique: true } };
      const collection = db.collection(name, { key: { id }, indexes, expires: 'until' });
      for (const record of records) collection.put(record);
    });
});

function contentsOf(path) {
  using db = openDatabase(path, { readOnly: true });
  db.check();
  const contents = db.names().map((name) => {
    if (!db.collections().includes(name)) return [name, db.index(name).format, [...db.index(name)]];
    const collection = db.collection(name);
    const orders = [collection, ...Object.values(collection.by)].map((order) => [...order]);
    return [name, collection.definition, collection.lastKey, orders];
  });
  return [db.fileVersion, db.pageSize, db.migrationCount, contents];
}

function shop(t) {
  const space = workspace(t);
  using db = openDatabase(space.index);
  db.migrate([
    () => db.collection('users', USERS).bulkLoad(manyUsers(3)),
    () => db.index('totals').put(1, 2),
  ]);
  db.collection('users').delete(3);
  return { ...space, copy: join(space.directory, 'copy.aulid') };
}

const DUMP = `{"dump":"aulid","version":1,"fileVersion":2,"pageSize":4096,"migrations":2}
{"index":"totals","keys":"uint64","values":"uint64","duplicates":false,"structure":"aulid","tuning":{"scanForward":true,"fulfill":false,"inlineConflicts":true,"fences":true,"segmentedRoot":true,"alpha":0.05,"beta":1.2}}
["1","2"]
{"collection":"users","key":[["id","uint64"]],"indexes":[{"name":"city","key":[["city","string"],["joined","date"]],"unique":false},{"name":"email","key":[["email","string"]],"unique":true}],"lastKey":"3"}
[{"id":{"$bigint":"1"},"email":"user1@example.com","city":"Oslo","joined":{"$date":"1970-01-01T02:11:59.000Z"}}]
[{"id":{"$bigint":"2"},"email":"user2@example.com","city":"Tromsø","joined":{"$date":"1970-01-01T01:37:11.000Z"}}]
{"end":true,"rows":3}
`;

test('any database is restored equal from its dump', async (t) => {
  const { directory, write } = workspace(t);
  let number = 0;
  const names = fc.string({ unit: 'binary', minLength: 1, maxLength: 4 });
  const databases = fc.uniqueArray(fc.tuple(names, fc.oneof(anIndex, aCollection)), {
    selector: ([name]) => name,
    size: 'medium',
    maxLength: 12,
  });
  const isRestored = fc.asyncProperty(databases, fc.constantFrom(1024, 4096), async (parts, pageSize) => {
    const [original, copy] = ['original', 'copy'].map((name) => join(directory, `${name}-${number++}`));
    const db = openDatabase(original, { pageSize, durability: 'off' });
    db.migrate(
      parts.map(
        ([name, add]) =>
          () =>
            add(db, name),
      ),
    );
    db.close();
    const dump = write('dump', (await aulid(['dump', original])).bytes);
    assert.equal((await aulid(['restore', copy, dump])).stderr, '');
    assert.deepEqual(contentsOf(copy), contentsOf(original));
  });
  await t.notThrowsAsync(fc.assert(isRestored, { seed: 1, numRuns: IS_LONG ? 400 : 12, endOnFailure: true }));
});

test('a dump has the documented lines, and is read however an editor or a shell has saved it', async (t) => {
  const { command, index, copy } = shop(t);
  t.is((await command('dump')).stdout, DUMP);
  const forms = [
    DUMP.trimEnd(),
    `\ufeff${DUMP.replaceAll('\n', ' \r\n\r\n')}`,
    Buffer.from(`\ufeff${DUMP}`, 'utf16le'),
    gzipSync(DUMP),
    DUMP.replace('1970-01-01T02:11:59.000Z', '1969-12-31 21:11:59-05:00'),
  ];
  for (const stdin of forms) {
    t.regex((await aulid(['restore', copy, '-', '--overwrite'], { stdin })).stdout, /^Restored 3 rows/);
    t.deepEqual(contentsOf(copy), contentsOf(index));
  }
});

test('a file of version 1 is restored as one', async (t) => {
  const { command, index, directory } = workspace(t);
  const original = open(index, { keys: 'date', values: 'json', tuning: 'paper', pageSize: 512 });
  original.put(new Date(0), { $date: 1 });
  original.close();
  await aulid(['restore', join(directory, 'copy'), '-'], { stdin: (await command('dump')).stdout });
  t.deepEqual(contentsOf(join(directory, 'copy')), contentsOf(index));
});

test('a dump that is cut short or altered is refused with its line, and leaves no file', async (t) => {
  const { copy, files, index } = shop(t);
  const edited = (from, to) => DUMP.replace(from, () => to);
  const cases = [
    ['', /empty/],
    ['id,name\n1,Ada\n', /Line 1: A dump starts with/],
    ['{"id":1}', /Line 1: .*aulid load/],
    [edited('"version":1', '"version":2'), /version 2/],
    [edited(/{"end.*\n/, ''), /cut short/],
    [DUMP.slice(0, -60), /Line 6: .*not valid JSON/],
    [gzipSync(DUMP).subarray(0, -20), /cut short/],
    [Buffer.from(DUMP, 'latin1'), /Line 6: .*Save the file as UTF-8\.\n/],
    [readFileSync(index), /a database, not a dump.*aulid backup/],
    [edited('"version":1', '"version":"1"'), /Line 1: .*numbers, without quotes/],
    [DUMP + DUMP, /Line 8: .*follows the end/],
    [edited('["1","2"]\n', ''), /Line 6: .*has 2 rows.*counts 3/],
    [edited('["1","2"]', '["1"]'), /Line 3: .*\[key, value\]/],
    [edited('["1","2"]', '["-1","2"]'), /Line 3: .*uint64/],
    [edited('["1","2"]', '["1",""]'), /Line 3: .*uint64/],
    [edited('["1","2"]', '[9007199254740993,"2"]'), /Line 3: .*rounded/],
    [edited('["1","2"]', '["1","2"]\n["1","3"]'), /Line 2: .*1 repeat a key/],
    [edited('"values":"uint64"', '"values":"text"'), /Line 2: values must be/],
    [edited('"users"', '"totals"'), /Line 4: .*twice/],
    [edited('[["id","uint64"]]', '"id"'), /Line 4: .*list of \[field, type\]/],
    [edited('59.000Z', '59'), /Line 5: .*no tagged value/],
    [edited('user2@', 'user1@'), /Line 4: .*1n and 2n/],
    [edited('01-01T02', '02-30T02'), /Line 5: .*no tagged value/],
    [edited('"Oslo"', '['.repeat(100_000)), /Line 5: .*nested deeper/],
  ];
  for (const [stdin, stderr] of cases) {
    const result = await aulid(['restore', copy, '-'], { stdin });
    t.regex(result.stderr, stderr);
    t.deepEqual([result.code, files()], [2, ['index.aulid']]);
  }
  t.regex((await aulid(['restore', index, '-'], { stdin: DUMP })).stderr, /exists.*--overwrite/);
});

test('restore does not put the database in the place of its own dump', async (t) => {
  const dump = workspace(t).write('dump', DUMP);
  t.regex((await aulid(['restore', dump, dump, '--overwrite'])).stderr, /is the dump itself/);
  t.is(readFileSync(dump, 'utf8'), DUMP);
});

test('a dump is of one commit, though another process rewrites every record while it waits for its reader', async (t) => {
  const { index } = workspace(t);
  const db = openDatabase(index);
  db.collection('users', BARE).bulkLoad(manyUsers(2000));
  db.close();
  const before = (await aulid(['dump', index])).stdout;
  const rewrite = `const db = openDatabase(path, { shared: true }), users = db.collection('users');
    db.migrate([() => { for (const user of users) users.put({ ...user, city: 'Rome' }) }]);
    db.compact();
    console.log('done')`;
  const chunks = [];
  const stdout = new Writable({
    async write(chunk, _, done) {
      if (chunks.push(chunk) === 1) t.is((await start(t, index, rewrite)).output, 'done');
      done();
    },
  });
  t.is(await run(['dump', index], { stdin: Readable.from([]), stdout, stderr: sink() }), 0);
  t.true(chunks.length > 2 && String(Buffer.concat(chunks)) === before);
  t.false((await aulid(['dump', index])).stdout.includes('Oslo'));
});

test('get, scan and count read a collection by its key or by an index', async (t) => {
  const { command, json, scan } = shop(t);
  const [first, second] = DUMP.split('\n')
    .slice(4, 6)
    .map((row) => row.slice(1, -1));
  const users = ['--index', 'users'];
  t.is((await command('get', '1', ...users)).stdout, `${first}\n`);
  t.deepEqual((await json('get', user(2).email, ...users, '--by', 'email')).value, JSON.parse(second));
  t.is((await json('get', '9', '--floor', ...users)).key, '2');
  t.is((await command('get', '3', ...users)).code, 1);
  t.deepEqual(await scan(...users, '--reverse'), [`2 ${second}`, `1 ${first}`]);
  t.deepEqual(await scan(...users, '--by', 'city', '--to', 'Oslo'), [
    `["Oslo","1970-01-01T02:11:59.000Z"] ${first}`,
  ]);
  t.deepEqual(await json('count', ...users, '--by', 'email', '--prefix', 'user2'), { count: 1 });
  t.regex(
    (await command('count', ...users, '--by', 'name')).stderr,
    /no index "name". It has "city", "email"/,
  );
  t.regex((await command('count', '--index', 'totals', '--by', 'name')).stderr, /plain index/);
  t.regex((await command('explain', '1', ...users)).stderr, /is a collection/);
  t.regex((await command('stats')).stdout, /Collection +users, index city, by city and joined\n/);
  t.like(await json('check', ...users), { ok: true, pairs: 2 });
  t.like(await json('compact'), { pairs: 3 });
});

test('a scan of a collection goes on over many pages', async (t) => {
  const { index, scan } = workspace(t);
  using db = openDatabase(index);
  db.collection('main', BARE).bulkLoad(manyUsers(600));
  t.deepEqual([(await scan()).length, (await scan('--limit', '300')).at(-1).split(' ')[0]], [600, '300']);
});

test('put, delete and drop keep the indexes of a collection up, and load refuses one', async (t) => {
  const { command, json, load } = shop(t);
  const users = ['--index', 'users'];
  t.like(await json('put', '7', '{"email":"ada@example.com"}', ...users), { replaced: false, pairs: 3 });
  t.deepEqual((await json('get', 'ada@example.com', ...users, '--by', 'email')).value.id, { $bigint: '7' });
  t.regex((await command('put', '8', '{"email":"ada@example.com"}', ...users)).stderr, /is unique/);
  t.regex((await command('put', '8', '{"id":9}', ...users)).stderr, /another key/);
  t.regex((await command('put', '8', '[]', ...users)).stderr, /JSON object/);
  t.regex((await load('1,a\n', ...users)).stderr, /is a collection/);
  t.deepEqual(await json('delete', '--before', '3', ...users), { deleted: 2, pairs: 1 });
  t.is((await command('delete', '1', ...users)).code, 1);
  t.like(await json('check'), { ok: true });

  t.is((await command('drop')).code, 2);
  t.regex((await command('drop', '--index', 'totals', '--by', 'city')).stderr, /--by is for collections/);
  t.is((await command('drop', '--index', 'nobody', '--by', 'city')).code, 1);
  for (const args of [[...users, '--by', 'city'], users, ['--index', 'totals']])
    t.deepEqual([(await command('drop', ...args)).code, (await command('drop', ...args)).code], [0, 1]);
  t.deepEqual((await json('stats')).indexes, []);
});

test('a structured value is put and printed as tagged JSON', async (t) => {
  const { command, load } = workspace(t);
  const values = [
    '{"$undefined":true}',
    '{"$bytes":"AQ=="}',
    '[{"$$date":1},{"$map":[[{"$set":[]},{"$number":"-0"}]]}]',
  ];
  for (const value of values) {
    await command('put', 'true', value, '--keys', 'boolean', '--values', 'structured');
    t.is((await command('get', 'TRUE')).stdout, `${value}\n`);
  }
  t.regex((await command('put', 'true', '{"$ref":1}')).stderr, /double the \$/);
  t.regex((await load('false,1\n')).stderr, /Structured values cannot be loaded/);
});
