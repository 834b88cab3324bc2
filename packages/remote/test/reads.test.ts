import { isDeepStrictEqual } from 'node:util';
import test from 'ava';
import { memoryBackend, open, openDatabase, openRemote } from 'aulid';
import { IS_LONG, randomBits, refusal, sequence, shuffled } from '../../../test/index/support.ts';
import { bytesOf, collect, fileOf, Site } from './server.ts';

const URL = 'http://127.0.0.1/data.aulid';
const PAGE = 4096;
const FRONT = 128 * 1024;

async function remoteIndex(bytes, options = {}) {
  const site = new Site(bytes);
  const remote = await openRemote(URL, { fetch: site.fetch, ...options });
  return { site, remote, index: await remote.index('main') };
}

function compacted(options, pairs, fileOptions = {}) {
  return fileOf((db) => {
    db.index('before').put(1, 1);
    db.index('main', options).bulkLoad(pairs);
    db.compact();
  }, fileOptions);
}

const numberAt = (n) => BigInt(n) * 1_000_003n;
const textAt = (n) => `https://example.com/${String(n).padStart(7, '0')}`;
const KINDS = {
  '64-bit keys': { keyAt: numberAt, keys: 'uint64', count: 200_000 },
  'string keys': { keyAt: textAt, keys: 'string', count: 200_000 },
};

for (const [kind, { keyAt, keys, count }] of Object.entries(KINDS)) {
  const random = randomBits(1);
  const values = sequence(count, () => random(64));
  const bytes = compacted(
    { keys },
    values.map((value, n) => [keyAt(n), value]),
  );

  test(`${kind}: one request to open, two for a cold lookup, then one`, async (t) => {
    const site = new Site(bytes);
    const opening = await site.measure(async () =>
      (await openRemote(URL, { fetch: site.fetch })).index('main'),
    );
    t.like(opening, { requests: 1, bytes: FRONT });
    const index = opening.result;
    t.is(index.size, count);
    t.like(await site.measure(() => index.get(keyAt(100_000))), {
      result: values[100_000],
      requests: 2,
      bytes: 2 * PAGE,
    });
    t.like(await site.measure(() => index.get(keyAt(99_000))), { result: values[99_000], requests: 1 });
    t.like(await site.measure(() => index.has(keyAt(99_000))), { result: true, requests: 0 });
  });

  test(`${kind}: scans and counts of 100,000 pairs take a few requests`, async (t) => {
    const bounds = { gte: keyAt(50_000), lt: keyAt(150_000) };
    const expected = values.slice(50_000, 150_000);
    for (const reverse of [false, true]) {
      const { site, index } = await remoteIndex(bytes, { poolPages: 0 });
      const { result, requests } = await site.measure(() => collect(index.range({ ...bounds, reverse })));
      t.true(
        isDeepStrictEqual(
          result.map(([, value]) => value),
          reverse ? expected.toReversed() : expected,
        ),
      );
      t.is(requests, 5);
    }
    const { site, index } = await remoteIndex(bytes);
    t.like(await site.measure(() => index.count()), { result: count, requests: 0 });
    t.like(await site.measure(() => index.count(bounds)), { result: 100_000, requests: 5 });
  });

  test(`${kind}: getMany of 100 takes two round trips, and lookups share requests`, async (t) => {
    const numbers = sequence(100, (_, n) => 30_000 + n * 1500);
    const { site, index } = await remoteIndex(bytes, { poolPages: 0 });
    const many = await site.measure(() => index.getMany(numbers.map(keyAt)));
    t.like(many, { result: numbers.map((n) => values[n]), roundTrips: 2 });
    t.true(many.requests <= 6, 'nearby pages share a request');
    t.is(new Set(site.requests.map(({ start }) => start)).size, many.requests);
    const farApart = sequence(12, (_, n) => keyAt(30_000 + n * 14_000));
    t.like(await site.measure(() => index.getMany(farApart)), { roundTrips: 2, mostAtOnce: 12 });
    const same = await site.measure(() => Promise.all(sequence(50, () => index.get(keyAt(100_000)))));
    t.is(same.requests, 2);
  });

  test(`${kind}: a thousand lookups at once finish with no pool, within the bound on requests`, async (t) => {
    const numbers = shuffled(sequence(1000, (_, n) => n * 199));
    const { site, index } = await remoteIndex(bytes, { poolPages: 0, concurrency: 7 });
    const all = await site.measure(() => Promise.all(numbers.map((n) => index.get(keyAt(n)))));
    t.like(all, { result: numbers.map((n) => values[n]), mostAtOnce: 7 });
    t.true(all.requests <= 2 * numbers.length);
  });

  test(`${kind}: a router with several pages in memory opens in one request`, async (t) => {
    // With small pages and one pair in each leaf, this is the router of a far larger file.
    const pairs = sequence(12_000, (value, n) => [keyAt(n), value]);
    const site = new Site(
      fileOf(
        (db) => {
          for (const name of ['a', 'main']) db.index(name, { keys }).bulkLoad(pairs, { fill: 0.0001 });
          db.compact({ fill: 0.0001 });
        },
        { pageSize: 512 },
      ),
    );
    const index = await (await openRemote(URL, { fetch: site.fetch, poolPages: 0 })).index('main');
    t.is(site.requests.length, 1);
    t.like(await site.measure(() => index.get(keyAt(9000))), { result: 9000n, requests: 2 });
  });
}

test('a large value takes one request for all its pages, and a scan fetches no byte twice', async (t) => {
  const pairs = sequence(40, (key, n) => [key, Buffer.alloc(n === 20 ? 13_000_000 : n * 9000, n)]);
  const bytes = compacted({ values: 'bytes' }, pairs);
  const { site, index } = await remoteIndex(bytes, { poolPages: 0 });
  const { result, requests } = await site.measure(() => index.get(20));
  t.true(result.equals(pairs[20][1]));
  const steps = (await index.explain(20)).steps.filter(
    ({ kind, page }) => kind !== 'overflow' && page * PAGE >= FRONT,
  );
  t.is(requests, steps.length + 1);
  for (const reverse of [false, true]) {
    const scan = await site.measure(() => collect(index.range({ reverse })));
    t.true(isDeepStrictEqual(scan.result, reverse ? pairs.toReversed() : pairs));
    t.true(scan.bytes < 1.3 * bytes.length, `${scan.bytes} of ${bytes.length}`);
  }
});

test('a count over scattered leaves takes far fewer requests than there are leaves', async (t) => {
  let leaves;
  const bytes = fileOf((db) => {
    const index = db.index('main', { values: 'string' });
    db.transaction(() => shuffled(sequence(20_000, (n) => n)).forEach((n) => index.put(n, 'x'.repeat(100))));
    leaves = index.stats().pages.leaf;
  });
  const { site, index } = await remoteIndex(bytes);
  const { result, requests } = await site.measure(() => index.count({ gt: 0 }));
  t.is(result, 19_999);
  t.true(leaves > 500 && requests <= 15, `${requests} requests for ${leaves} leaves`);
});

const FORMATS = [
  { fileVersion: 1 },
  { fileVersion: 1, tuning: 'paper', values: 'string', duplicates: true },
  { fileVersion: 1, structure: 'btree', values: 'string', pageSize: 65_536 },
  { fileVersion: 2, duplicates: true },
  { fileVersion: 2, values: 'string', pageSize: 65_536 },
  { keys: 'string', values: 'string', duplicates: true },
  { keys: ['string', 'uint64'], structure: 'btree' },
];

for (const [seed, format] of FORMATS.entries()) {
  test(`answers as the local index does: ${JSON.stringify(format)}`, async (t) => {
    const random = randomBits(seed);
    const below = (limit) => Number(random(32)) % limit;
    const keyOf = (n) =>
      format.keys === undefined ? n * 7919 : format.keys === 'string' ? textAt(n) : [`s${n % 9}`, n];
    const anyKey = () => keyOf(format.duplicates && below(4) === 0 ? 777 : below(30_000));
    const anyValue = () => (format.values ? 'v'.repeat(below(300) === 0 ? 70_000 : below(40)) : random(64));
    const backend = memoryBackend();
    const writer = open(backend, { pageSize: 512, durability: 'off', ...format });
    writer.transaction(() => sequence(format.values ? 5000 : 15_000, () => writer.put(anyKey(), anyValue())));
    writer.close();
    const local = open(backend, { readOnly: true });
    const bytes = bytesOf(backend);
    t.true(bytes.length > 1.5 * FRONT, `${bytes.length}`);
    const { index, remote } = await remoteIndex(bytes, { poolPages: seed % 2 ? 0 : 3 });
    t.deepEqual(
      [index.format, index.size, remote.fileVersion],
      [local.format, local.size, local.format.fileVersion],
    );

    const agree = async (method, ...args) => {
      const isScan = ['range', 'keys', 'getAll', Symbol.asyncIterator].includes(method);
      const [found, expected] = [index[method](...args), (local[method] ?? local.range).call(local, ...args)];
      const isSame = isDeepStrictEqual(
        await (isScan ? collect(found) : found),
        isScan ? [...expected] : expected,
      );
      if (!isSame) t.fail(`${String(method)} differs for ${JSON.stringify(args)}`);
    };
    await Promise.all([agree('first'), agree('last'), agree(Symbol.asyncIterator), agree('count')]);
    for (let round = 0; round < (IS_LONG ? 1000 : 12); round++) {
      const bounds = {
        [['gt', 'gte'][below(2)]]: anyKey(),
        [['lt', 'lte'][below(2)]]: below(3) ? anyKey() : undefined,
      };
      const options = { ...bounds, reverse: below(2) === 0, limit: [0, 1, 500, undefined][below(4)] };
      await Promise.all([
        ...['get', 'has', 'floor', 'ceiling', 'getAll', 'explain'].map((method) => agree(method, anyKey())),
        agree('getMany', sequence(20, anyKey)),
        agree('count', bounds),
        agree('range', options),
        agree('keys', options),
      ]);
    }
  });
}

test('a database lists its indexes, and refuses what a local one refuses', async (t) => {
  const names = sequence(400, (n) => `index ${String(n).padStart(3, '0')}`);
  const site = new Site(fileOf((db) => db.transaction(() => names.forEach((name) => db.index(name)))));
  const remote = await openRemote(URL, { fetch: site.fetch, poolPages: 0 });
  t.deepEqual(await remote.names(), names);
  await t.throwsAsync(
    remote.index('other'),
    refusal('NOT_FOUND', /has no index 'other'. It has 'index 000'/),
  );
  await t.throwsAsync(remote.index(names[399], { keys: 'string' }), refusal('INVALID_OPTION'));
  const empty = await remote.index(names[399]);
  t.deepEqual([await empty.get(1), await collect(empty), await empty.count({ gt: 1 })], [undefined, [], 0]);
  await t.throwsAsync(empty.get('one'), refusal('INVALID_KEY'));
  await t.throwsAsync(empty.getMany([1, -1]), refusal('INVALID_KEY'));
  await t.throwsAsync(empty.getMany(1), refusal('MISUSE'));
  await t.throwsAsync(empty.count({ limit: 1 }), refusal('INVALID_OPTION'));
  t.throws(() => empty.range({ from: 1 }), refusal('INVALID_OPTION'));
  t.throws(() => empty.getAll(undefined), refusal('INVALID_KEY'));
});

test('a caller may reuse a key as soon as the call has returned', async (t) => {
  const keyOf = (n) => [Buffer.of(n >> 8, n & 255), new Date(n)];
  const pairs = sequence(3000, (_, n) => [keyOf(n), String(n).repeat(50)]);
  const { index } = await remoteIndex(compacted({ keys: ['bytes', 'date'], values: 'string' }, pairs));
  const key = keyOf(2900);
  const lookups = [index.get(key), index.getMany([key])];
  key[0].fill(0);
  key[1].setTime(0);
  t.deepEqual(await Promise.all(lookups), [pairs[2900][1], [pairs[2900][1]]]);
});

test('a file that a writer has open is read as of its last checkpoint', async (t) => {
  const backend = memoryBackend();
  const db = openDatabase(backend);
  db.index('main').put(1, 1);
  db.checkpoint();
  db.index('main').put(2, 2);
  t.deepEqual(await collect((await remoteIndex(bytesOf(backend))).index), [[1n, 1n]]);
});
