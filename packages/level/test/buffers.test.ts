import test from 'ava';
import { memoryBackend } from 'aulid';
import { AulidLevel } from 'aulid/level';
import { refusal } from '../../../test/index/support.ts';
import { puts } from './support.ts';

const NUMBERS = Array.from({ length: 20 }, (_, number) => number);

async function opened(options?) {
  const db = new AulidLevel(memoryBackend(), options);
  await db.open();
  return db;
}

const WRITERS = {
  put: (level, fill) => Promise.all(NUMBERS.map((number) => level.put(...fill(number)))),
  'put with sync': (level, fill) =>
    Promise.all(NUMBERS.map((number) => level.put(...fill(number), { sync: true }))),
  'a chained batch'(level, fill) {
    const batch = level.batch();
    for (const number of [...NUMBERS, 99]) batch.put(...fill(number));
    batch.del(fill(99)[0]);
    fill(0);
    return batch.write();
  },
};

for (const [name, write] of Object.entries(WRITERS)) {
  test(`the caller may fill a buffer again as soon as ${name} has taken it`, async (t) => {
    for (const valueBytes of [1, 10_000]) {
      const encodings = { keyEncoding: 'view', valueEncoding: 'buffer' };
      const root = await opened(encodings);
      const outer = root.sublevel('outer', encodings);
      for (const level of [root, outer, outer.sublevel('inner', encodings)]) {
        await level.open();
        const [key, value] = [new Uint8Array(1), Buffer.alloc(valueBytes)];
        await write(level, (number) => [key.fill(number), value.fill(number)]);
        t.deepEqual(
          (await level.iterator().all()).map(([key, value]) => [key[0], value[0], value.at(-1)]),
          NUMBERS.map((number) => [number, number, number]),
        );
        await root.clear();
      }
    }
  });
}

for (const View of [Uint8Array, DataView]) {
  test(`keys may be any view of bytes, such as a ${View.name}`, async (t) => {
    const db = await opened({
      keyEncoding: {
        name: 'view of two bytes',
        encode: (number) => new View(Uint8Array.of(255, 0, number, 255).buffer, 1, 2),
        decode: (bytes) => bytes[1],
      },
    });
    await db.batch(puts(NUMBERS, 'old'));
    t.deepEqual(await db.keys({ gte: 9, lt: 12 }).all(), [9, 10, 11]);
    const [snapshot, iterator] = [db.snapshot(), db.keys({ gt: 1, lte: 3 })];
    await db.put(15, 'new');
    await db.clear({ lt: 10 });
    t.deepEqual(await db.keys().all(), NUMBERS.slice(10));
    t.deepEqual(await db.getMany([3, 15], { snapshot }), ['old', 'old']);
    iterator.seek(3);
    t.deepEqual(await iterator.all(), [3]);
  });
}

test('a bound that is neither text nor bytes is refused, and deletes nothing', async (t) => {
  const db = await opened();
  await db.put('a', 'kept');
  const keyEncoding = { name: 'numbers', encode: (number) => [number], decode: (bytes) => bytes };
  await t.throwsAsync(db.clear({ keyEncoding, gt: 1 }), refusal('INVALID_KEY', /must give a string/));
  t.throws(() => db.keys({ keyEncoding, gt: 1 }), refusal('INVALID_KEY'));
  t.is(await db.get('a'), 'kept');
  await db.close();
});

test('each key and value that is read has a buffer to itself', async (t) => {
  const db = await opened({ keyEncoding: 'view', valueEncoding: 'view' });
  const keys = [0, 8, 100, 4000, 9000, 100_000].map((length) => `${length}`);
  await db.batch(keys.map((key) => ({ type: 'put', key, value: new Uint8Array(Number(key)) })));
  const readAll = async (snapshot?) => [
    ...(await Promise.all(keys.map((key) => db.get(key, { snapshot })))),
    ...keys.map((key) => db.getSync(key, { snapshot })),
    ...(await db.getMany(keys, { snapshot })),
    ...(await db.iterator({ snapshot }).all()).flat(),
    await db.keys({ snapshot }).next(),
    await db.values({ snapshot }).next(),
  ];
  const [snapshot, read] = [db.snapshot(), await readAll()];
  await db.clear();
  read.push(...(await readAll(snapshot)));
  t.deepEqual(
    read.map(({ buffer }) => buffer.byteLength),
    read.map(({ length }) => length),
  );
  t.is(new Set(read.map(({ buffer }) => buffer)).size, 64);
});
