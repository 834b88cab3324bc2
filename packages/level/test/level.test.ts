import { readdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import test from 'ava';
import { Quadstore } from 'quadstore';
import { DataFactory } from 'rdf-data-factory';
import { faultBackend, memoryBackend, openDatabase } from 'aulid';
import { AulidLevel } from 'aulid/level';
import { IS_LONG, randomBits, refusal, sequence, shuffled } from '../../../test/index/support.ts';
import { folderFor, puts } from './support.ts';

test('quadstore loads, queries and reopens a graph', async (t) => {
  const path = join(folderFor(t), 'graph.aulid');
  const dataFactory = new DataFactory();
  const node = (name) => dataFactory.namedNode(`https://example.com/${name}`);
  const integer = (n) =>
    dataFactory.literal(String(n), dataFactory.namedNode('http://www.w3.org/2001/XMLSchema#integer'));
  const openGraph = async () => {
    const store = new Quadstore({ backend: new AulidLevel(path), dataFactory });
    await store.open();
    return store;
  };
  const subjectsOf = async (store, pattern) =>
    (await store.get(pattern)).items.map(({ subject }) => Number(subject.value.split('/').pop()));

  const store = await openGraph();
  const factsOf = (_, n) => [
    dataFactory.quad(node(n), node('knows'), node(n % 100)),
    dataFactory.quad(node(n), node('age'), integer(n)),
  ];
  await store.multiPut(sequence(300, factsOf).flat());
  t.deepEqual((await subjectsOf(store, { predicate: node('knows'), object: node(7) })).sort(), [107, 207, 7]);
  await store.delStream(store.match(node(107)));
  await store.close();

  const reopened = await openGraph();
  t.is((await reopened.get({})).items.length, 598);
  const ages = { termType: 'Range', gt: integer(105), lte: integer(109) };
  t.deepEqual(await subjectsOf(reopened, { predicate: node('age'), object: ages }), [106, 108, 109]);
  await reopened.close();
});

for (const hasLeases of [true, false]) {
  // Serial, since an idle lease could lapse while the other tests run.
  test.serial(
    `a reader's snapshots never give later data, ${hasLeases ? 'with' : 'without'} leases`,
    async (t) => {
      const location = hasLeases ? join(folderFor(t), 'data.aulid') : memoryBackend();
      const keys = sequence(200, (n) => String(1000n + n));
      const fill = async (value) => {
        const writer = new AulidLevel(location, { pageSize: 512 });
        await writer.batch(puts(keys, value));
        await writer.close();
      };
      await fill('old');
      const reader = new AulidLevel(location, { readOnly: true });
      await reader.open();
      const [snapshot, unread, sought] = [reader.snapshot(), reader.values(), reader.values()];
      t.is(await sought.next(), 'old');
      await fill('new');
      await t.throwsAsync(reader.del('1000'), refusal('READ_ONLY'));
      sought.seek('1150');
      for (const [read, expected] of [
        [() => reader.get('1199', { snapshot }), 'old'],
        [() => reader.getMany(['1000'], { snapshot }), ['old']],
        [() => reader.has('1100', { snapshot }), true],
        [() => reader.values({ snapshot, limit: 1 }).all(), ['old']],
        [() => unread.next(), 'old'],
        [() => sought.next(), 'old'],
      ]) {
        if (hasLeases) t.deepEqual(await read(), expected);
        else await t.throwsAsync(read, refusal('SNAPSHOT_EXPIRED'));
      }
      await Promise.all([snapshot, unread, sought].map((each) => each.close()));
      t.deepEqual(await reader.values({ gte: '1199' }).all(), ['new']);
      await reader.close();
    },
  );
}

test('a key over the limit fails its whole batch, and a bound may have any length', async (t) => {
  const db = new AulidLevel(memoryBackend());
  const [longest, tooLong] = ['k'.repeat(1000), 'k'.repeat(1001)];
  await db.batch(puts(['', longest, 'z']));
  for (const sync of [false, true]) {
    await t.throwsAsync(db.batch(puts(['a', tooLong]), { sync }), refusal('LIMIT_EXCEEDED', /1000 bytes/));
  }
  t.deepEqual(await db.keys({ lt: tooLong }).all(), ['', longest]);
  t.deepEqual(await db.keys({ gte: longest, lte: longest }).all(), [longest]);
  t.deepEqual(await db.keys({ gte: tooLong }).all(), ['z']);
  t.deepEqual(await db.keys({ gt: longest }).all(), ['z']);
});

test('a key over the limit is absent', async (t) => {
  const db = new AulidLevel(memoryBackend());
  const [longest, tooLong] = ['k'.repeat(1000), 'k'.repeat(1001)];
  await db.batch(puts([longest, 'z']));
  const taken = db.snapshot();
  for (const snapshot of [undefined, taken]) {
    await db.del(tooLong);
    await db.batch().del(tooLong).put('other', 'value').write();
    t.deepEqual(
      [await db.get(tooLong, { snapshot }), db.getSync(tooLong, { snapshot })],
      [undefined, undefined],
    );
    t.deepEqual(await db.getMany([tooLong, longest], { snapshot }), [undefined, 'value']);
    t.deepEqual(await db.hasMany([tooLong, longest], { snapshot }), [false, true]);
  }
  t.false(await db.sublevel('prefix').has(longest));
  t.deepEqual(await db.keys().all(), [longest, 'other', 'z']);
});

test('nextv ends with the entry that takes it past highWaterMarkBytes', async (t) => {
  const db = new AulidLevel(memoryBackend());
  await db.batch(
    puts(
      sequence(100, (n) => `${1000n + n}`),
      'ü'.repeat(510),
    ),
  );
  const lengthOf = async (iterator) => (await iterator.nextv(1000)).length;
  t.is(await lengthOf(db.iterator()), 17);
  t.is(await lengthOf(db.iterator({ valueEncoding: 'buffer', highWaterMarkBytes: 2047 })), 2);
  t.is(await lengthOf(db.values({ highWaterMarkBytes: 2047 })), 3);
  t.is(await lengthOf(db.keys({ highWaterMarkBytes: 40 })), 11);
  t.is(await lengthOf(db.iterator({ highWaterMarkBytes: 0 })), 1);
  t.is(await lengthOf(db.iterator({ highWaterMarkBytes: Infinity })), 100);
  t.is((await db.iterator({ highWaterMarkBytes: 0 }).all()).length, 100);
});

test('writes that ask for a sync share one, and others need none', async (t) => {
  const inner = memoryBackend();
  let syncs = 0;
  const counting = (pager) => {
    const sync = pager?.sync.bind(pager);
    return pager && Object.assign(pager, { sync: () => sync(syncs++) });
  };
  const db = new AulidLevel({
    name: inner.name,
    open: (...args) => counting(inner.open(...args)),
    remove: (file) => inner.remove(file),
    lock: () => inner.lock(),
  });
  const sublevel = db.sublevel('sub');
  await sublevel.put('first', '', { sync: true });
  const syncsOf = async (write) => {
    const before = syncs;
    await Promise.all(sequence(100, (n) => write(`key ${n}`)));
    return syncs - before;
  };
  t.is(await syncsOf((key) => db.put(key, 'value')), 0);
  t.is(await syncsOf((key) => db.put(key, 'other', { sync: true })), 1);
  t.is(await syncsOf((key) => sublevel.batch().put(key, 'value').write({ sync: true })), 1);
  t.is(await syncsOf((key) => db.del(key, { sync: true })), 1);
});

test('a synced write survives a power loss with all before it, and close lets it finish', async (t) => {
  const backend = faultBackend(memoryBackend());
  const db = new AulidLevel(backend);
  await db.put('a', 'unsynced');
  await db.put('b', 'synced', { sync: true });
  backend.crash('lose-all');
  backend.heal();
  const reopened = new AulidLevel(backend);
  t.deepEqual(await reopened.values().all(), ['unsynced', 'synced']);
  await Promise.all([reopened.put('c', 'last', { sync: true }), reopened.close()]);
  t.is(await new AulidLevel(backend).get('c'), 'last');
});

test('an iterator whose read has failed leaves out no entry', async (t) => {
  const backend = faultBackend(memoryBackend());
  const db = new AulidLevel(backend, { poolPages: 0 });
  const keys = sequence(3000, (key) => `${10_000n + key}`);
  await db.batch(puts(keys));
  const iterator = db.keys();
  backend.inject({ kind: 'io-error', at: 5, when: ({ type }) => type === 'read' });
  await t.throwsAsync(iterator.nextv(3000), refusal('IO'));
  await db.put('later', 'value');
  await t.throwsAsync(iterator.next(), refusal('IO'));
  iterator.seek(keys[0]);
  t.deepEqual(await iterator.all(), keys);
  await db.close();
});

test('a snapshot that has seen a write expires if that write fails', async (t) => {
  const backend = faultBackend(memoryBackend());
  const db = new AulidLevel(backend);
  await db.batch(puts(['a', 'b'], 'old'));
  const earlier = db.snapshot();
  const writing = db.batch(puts(['a', 'b'], 'new'), { sync: true });
  const [snapshot, iterator] = [db.snapshot(), db.values()];
  t.is(await iterator.next(), 'new');
  backend.inject({ kind: 'disk-full', when: ({ type }) => type === 'write' });
  await t.throwsAsync(writing, refusal('IO'));
  await t.throwsAsync(iterator.next(), refusal('SNAPSHOT_EXPIRED'));
  await t.throwsAsync(db.get('a', { snapshot }), refusal('SNAPSHOT_EXPIRED'));
  t.deepEqual([await db.get('a', { snapshot: earlier }), await db.get('a')], ['old', 'old']);
});

test.serial('a read-only iterator keeps its lease while it moves slowly within one leaf', async (t) => {
  const path = join(folderFor(t), 'data.aulid');
  const writer = openDatabase(path);
  const index = writer.index('main', { keys: 'bytes', values: 'bytes' });
  const setAll = (value) => {
    writer.transaction(() => sequence(2000, (key) => index.put(Buffer.from(`${key}`), Buffer.from(value))));
    writer.checkpoint();
  };
  setAll('old');
  const reader = new AulidLevel(path, { readOnly: true, poolPages: 0 });
  const iterator = reader.values();
  const { now } = Date;
  t.teardown(() => (Date.now = now));
  for (let seconds = 0; seconds < 30; seconds += 3) {
    Date.now = () => now() + 1000 * seconds;
    await iterator.next();
  }
  setAll('new');
  t.deepEqual(await iterator.all(), Array(1990).fill('old'));
  await reader.close();
  writer.close();
});

test('an iterator does not see the writes that its loop makes, however many', async (t) => {
  for (const reverse of [false, true]) {
    const db = new AulidLevel(memoryBackend());
    const keys = sequence(1200, (n) => String(1000n + n));
    const victims = shuffled(keys);
    await db.batch(puts(keys));
    const seen = [];
    for await (const [key, value] of db.iterator({ reverse })) {
      await db.batch([...puts([`${key}+`], 'new'), { type: 'del', key: victims[seen.length] }]);
      seen.push(key + value);
    }
    t.deepEqual(
      reverse ? seen.reverse() : seen,
      keys.map((key) => `${key}value`),
    );
  }
});

for (const [name, write] of Object.entries({
  'single writes': async (db, keys) => {
    for (const key of keys) await db.put(key, 'new');
  },
  'synced writes': (db, keys) => Promise.all(keys.map((key) => db.del(key, { sync: true }))),
  'one batch': (db, keys) => db.batch(puts([...keys, ...keys.map((key) => `${key}+`)], 'new')),
  'a clear': (db) => db.clear(),
})) {
  test(`snapshots stop copying, and outlast checkpoints, under ${name}`, async (t) => {
    for (const leaseBytes of [undefined, 0]) {
      const folder = folderFor(t);
      const db = new AulidLevel(`${folder}/`, { checkpointPages: 8, leaseBytes });
      const keys = sequence(600, (n) => String(1000n + n));
      await db.batch(puts(keys, 'old'.repeat(100)));
      const [snapshot, forward, backward] = [db.snapshot(), db.keys(), db.keys({ reverse: true })];
      const seen = [await forward.nextv(10), await backward.nextv(10)];
      await write(db, shuffled(keys));
      for (const value of ['later', 'latest']) await db.batch(puts(keys, value.repeat(100)));
      const reading = db.values({ snapshot }).all();
      if (leaseBytes === 0) {
        await t.throwsAsync(reading, refusal('SNAPSHOT_EXPIRED'));
      } else {
        t.deepEqual(await reading, Array(600).fill('old'.repeat(100)));
        await snapshot.close();
        t.deepEqual([...seen[0], ...(await forward.all())], keys);
        t.deepEqual([...seen[1], ...(await backward.all())], keys.toReversed());
      }
      await db.close();
      t.deepEqual(readdirSync(folder), ['level.aulid']);
    }
  });
}

test('a snapshot reads from the file once an old value is too large to copy', async (t) => {
  const db = new AulidLevel(memoryBackend());
  const large = 'x'.repeat(2 ** 20 + 1);
  await db.batch([...puts(['a', 'c']), ...puts(['b'], large)]);
  const [snapshot, iterator] = [db.snapshot(), db.keys()];
  t.is(await iterator.next(), 'a');
  await db.batch().del('b').put('d', 'later').write();
  t.deepEqual(await iterator.all(), ['b', 'c']);
  t.deepEqual(await db.getMany(['b', 'd'], { snapshot }), [large, undefined]);
  t.deepEqual(await db.hasMany(['b', 'd'], { snapshot }), [true, false]);
  await db.clear({ snapshot });
  t.deepEqual(await db.keys().all(), ['d']);
  await db.close();
});

test('writes and snapshots go on after the folder has been moved', async (t) => {
  const folder = folderFor(t);
  const db = new AulidLevel(join(folder, 'before/'));
  const keys = sequence(600, (n) => String(1000n + n));
  await db.batch(puts(keys, 'old'));
  const iterator = db.values();
  renameSync(join(folder, 'before'), join(folder, 'after'));
  await db.batch(puts(keys, 'new'));
  t.deepEqual(await iterator.all(), Array(600).fill('old'));
  await db.close();
});

test('an iterator keeps its place among keys that it reads as text, though they are not', async (t) => {
  const db = new AulidLevel(memoryBackend(), { keyEncoding: 'hex' });
  await db.batch(['c3', 'c4', 'c5'].map((key) => ({ type: 'put', key, value: key })));
  const iterator = db.iterator({ keyEncoding: 'utf8' });
  t.deepEqual(await iterator.next(), ['\ufffd', 'c3']);
  await db.del('c5');
  t.deepEqual(
    (await iterator.all()).map(([, value]) => value),
    ['c4', 'c5'],
  );
});

test('iterators and snapshots agree with copies of a model, amid writes, seeks and failed batches', async (t) => {
  const random = randomBits(3);
  const below = (limit) => Number(random(32)) % limit;
  const anyKey = () => Buffer.from(sequence(below(4), () => [0, 1, 97, 200, 255][below(5)])).toString('hex');
  const db = new AulidLevel(memoryBackend(), { keyEncoding: 'hex', pageSize: 512, poolPages: 2 });
  await db.open();
  const model = new Map();
  const [iterators, snapshots] = [[], []];
  const anyRange = () => ({
    ...(below(2) && { [['gt', 'gte'][below(2)]]: anyKey() }),
    ...(below(2) && { [['lt', 'lte'][below(2)]]: anyKey() }),
    reverse: below(2) === 0,
  });
  const isIn = (key, { gt, gte, lt, lte }) => !(key <= gt || key < gte || key >= lt || key > lte);
  const select = (pairs, range) =>
    [...pairs]
      .filter(([key]) => isIn(key, range))
      .sort(([left], [right]) => (left < right !== range.reverse ? -1 : 1));
  const anyView = () => snapshots[below(4)] ?? { pairs: model };
  const agree = (found, expected) => isDeepStrictEqual(found, expected) || t.deepEqual(found, expected);

  const steps = [
    async () => {
      const [key, value] = [anyKey(), String(below(1000)).repeat(below(20) ? 10 : 500)];
      await db.put(key, value);
      model.set(key, value);
    },
    async () => {
      const [key, added] = [anyKey(), sequence(3, anyKey)];
      await db.batch([{ type: 'del', key }, ...puts(added)]);
      model.delete(key);
      for (const each of added) model.set(each, 'value');
    },
    () => t.throwsAsync(db.batch(puts([anyKey(), 'ff'.repeat(200)], 'lost'))),
    async () => {
      if (below(4) > 0) return;
      const [{ snapshot, pairs }, range, limit] = [anyView(), anyRange(), below(10) ? below(4) : Infinity];
      await db.clear({ ...range, limit, snapshot });
      for (const [key] of select(pairs, range).slice(0, limit)) model.delete(key);
    },
    async () => {
      if (below(4) > 0) return;
      snapshots.push({ snapshot: db.snapshot(), pairs: new Map(model) });
      if (snapshots.length < 3) return;
      const { snapshot } = snapshots.shift();
      for (const each of iterators.splice(0))
        await (each.snapshot === snapshot ? each.iterator.close() : iterators.push(each));
      await snapshot.close();
    },
    async () => {
      const [{ snapshot, pairs }, range] = [anyView(), anyRange()];
      const entries = select(pairs, range);
      iterators.push({
        iterator: db.iterator({ ...range, snapshot }),
        snapshot,
        range,
        entries,
        rest: [...entries],
      });
      if (iterators.length > 5) await iterators.shift().iterator.close();
    },
    async () => {
      for (const { iterator, rest } of iterators) agree(await iterator.nextv(2), rest.splice(0, 2));
    },
    () => {
      const [each, target] = [iterators[below(5)], anyKey()];
      if (each === undefined) return;
      each.iterator.seek(target);
      const ahead = { [each.range.reverse ? 'lte' : 'gte']: target };
      each.rest = each.entries.filter(([key]) => isIn(target, each.range) && isIn(key, ahead));
    },
    async () => {
      const [{ snapshot, pairs }, keys] = [anyView(), sequence(4, anyKey)];
      agree(
        await db.getMany(keys, { snapshot }),
        keys.map((key) => pairs.get(key)),
      );
      agree(
        await db.hasMany(keys, { snapshot }),
        keys.map((key) => pairs.has(key)),
      );
    },
  ];
  for (let step = 0; step < (IS_LONG ? 200_000 : 2500); step++) await steps[below(steps.length)]();
  t.deepEqual(await db.iterator().all(), select(model, { reverse: false }));
});
