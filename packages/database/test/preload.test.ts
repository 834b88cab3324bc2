import { setImmediate as nextTurn } from 'node:timers/promises';
import test from 'ava';
import { Random } from '@aulid/backends';
import { countBlocks } from 'aulid/testkit';
import { directBackend, faultBackend, fileBackend, memoryBackend, open, wrapBackend } from 'aulid';
import { fresh } from '../../../test/files/support.ts';

const COUNT = 4200;
const SMALL = { pageSize: 512 };

/** Changes the pagers of `inner`. Those that it is given have every member as a property. */
function altered(inner, alter) {
  const counted = countBlocks(inner);
  return {
    ...counted,
    open(file, mode) {
      const pager = counted.open(file, mode);
      return pager && { ...pager, ...alter(pager) };
    },
  };
}

/** Also counts the reads that block. */
function watched(inner) {
  const backend = altered(inner, (pager) => ({
    read: (offset, into) => (backend.blockingReads++, pager.read(offset, into)),
  }));
  backend.blockingReads = 0;
  return backend;
}

function load(backend, options = {}, pairOf = (at) => [at, at]) {
  using index = open(backend, { ...SMALL, ...options });
  index.bulkLoad(Array.from({ length: COUNT }, (_, at) => pairOf(at)));
  return backend;
}

const text = (at) => `ключ ${String(at).padStart(5, '0')}`;
const SHAPES = {
  integers: [{}, (at) => at],
  'version 1': [{ fileVersion: 1 }, (at) => at],
  'a B+-tree': [{ structure: 'btree' }, (at) => at],
  'one read': [{ tuning: 'one-read' }, (at) => at],
  text: [{ keys: 'string' }, text],
  'long runs of duplicates': [{ duplicates: true }, (at) => Math.floor(at / 700)],
  'long values': [{ values: 'bytes' }, (at) => at, (at) => Buffer.alloc(at % 97 === 0 ? 12_000 : 9, at)],
  fragments: [{ values: 'bytes' }, (at) => at, (at) => Buffer.alloc(240, at)],
};

for (const [shape, [options, keyOf, valueOf = (at) => at]] of Object.entries(SHAPES)) {
  test(`preload reads, without blocking, just the pages that the lookups then need: ${shape}`, async (t) => {
    const stored = load(faultBackend(memoryBackend()), options, (at) => [keyOf(at), valueOf(at)]);
    const keys = Array.from({ length: 40 }, (_, at) => keyOf(at * 97));
    const bounds = { gt: keyOf(1000), lt: keyOf(4000) };
    for (const [argument, read] of [
      [keys, (index) => keys.map((key) => [...index.getAll(key)])],
      [bounds, (index) => [...index.range(bounds)]],
      [{}, (index) => [...index]],
    ]) {
      const backend = watched(stored);
      using cold = open(backend, { readOnly: true });
      const expected = backend.measure(() => read(cold));
      using index = open(backend, { readOnly: true });
      backend.blockingReads = 0;
      const { reads } = await backend.measureAsync(() => index.preload(argument));
      t.deepEqual(read(index), expected.result);
      t.is(backend.blockingReads, 0);
      // A range finds its leaves through the router, where a scan follows their links.
      if (argument === keys) t.is(reads, expected.reads);
      else t.true(reads >= expected.reads && reads <= expected.reads + index.stats().pages.inner);
    }
  });
}

const flip = (sector, { offset }) => sector.map((byte, at) => byte ^ (at + offset / 512));
const BACKENDS = {
  'a file': () => fileBackend(fresh()),
  'direct I/O': () => directBackend(fresh()),
  'direct I/O in large blocks': () => directBackend(fresh(), { mode: 'emulated', blockSize: 65_536 }),
  'a wrapper': () => wrapBackend(fileBackend(fresh()), { encode: flip, decode: flip }),
  'short reads': () =>
    altered(fileBackend(fresh()), (pager) => ({
      readAsync: (offset, into) => pager.readAsync(offset, into.subarray(0, 100)),
    })),
};

for (const [kind, create] of Object.entries(BACKENDS)) {
  test(`preload reads each page once through ${kind}`, async (t) => {
    const backend = watched(load(create()));
    using index = open(backend);
    backend.blockingReads = 0;
    const { reads, trace } = await backend.measureAsync(() => index.preload({}));
    t.is([...index].length, COUNT);
    t.is(backend.blockingReads, 0);
    t.is(reads, new Set(trace.map(({ page }) => page)).size);
  });
}

test('preload has many reads under way at once, and none when it has settled', async (t) => {
  let [pending, mostPending] = [0, 0];
  const backend = altered(load(memoryBackend()), (pager) => ({
    async readAsync(offset, into) {
      mostPending = Math.max(mostPending, ++pending);
      for (let turn = 0; turn < 40; turn++) await nextTurn();
      pending--;
      return pager.read(offset, into);
    },
  }));
  using index = open(backend);
  await index.preload({});
  t.true(mostPending > 16);
  t.is(pending, 0);
});

test('preload serves a backend without readAsync, and one that passes it on wrongly', async (t) => {
  const garbling = () => ({ readAsync: async (_offset, into) => into.fill(7).length });
  for (const backend of [countBlocks(memoryBackend()), altered(memoryBackend(), garbling)]) {
    using index = open(load(backend));
    await index.preload({});
    t.is(backend.measure(() => [...index]).reads, 0);
  }
});

test('preload finds pages whose latest image is in the log', async (t) => {
  const backend = watched(load(fileBackend(fresh()), { fileVersion: 1 }));
  using writer = open(backend);
  writer.put(5, 50);
  using reader = open(backend, { readOnly: true });
  backend.blockingReads = 0;
  const { trace } = await backend.measureAsync(() => reader.preload([5]));
  t.deepEqual([trace.at(-1).file, reader.get(5), backend.blockingReads], ['log', 50n, 0]);
});

test('preload stops when it has read as many pages as the pool holds', async (t) => {
  const backend = countBlocks(load(faultBackend(memoryBackend())));
  for (const poolPages of [0, 1, 10]) {
    using index = open(backend, { poolPages });
    t.is((await backend.measureAsync(() => index.preload({}))).reads, poolPages);
  }
});

test('preload rejects bad input, a failed read, damage and a closed handle', async (t) => {
  const backend = faultBackend(memoryBackend());
  const index = open(load(backend));
  for (const argument of [undefined, null, 5, 'key', new Date(), { limit: 5 }])
    await t.throwsAsync(index.preload(argument), { code: 'INVALID_OPTION' });
  for (const argument of [[1, 'two'], { gte: -1 }])
    await t.throwsAsync(index.preload(argument), { code: 'INVALID_KEY' });
  await index.preload([]);
  await index.preload({ gt: 5, lt: 5 });
  await open(memoryBackend()).preload({});

  using failing = open(
    altered(backend, () => ({ readAsync: () => Promise.reject(new Error('EIO')) })),
    { readOnly: true },
  );
  await t.throwsAsync(failing.preload({}), { code: 'IO' });
  t.is(failing.get(7), 7n);

  const path = fresh();
  const closing = open(load(directBackend(path)));
  const unfinished = closing.preload({});
  closing.close();
  await t.throwsAsync(unfinished, { code: 'CLOSED' });

  const bytes = backend.contents('data');
  bytes[bytes.length - 5000] ^= 1;
  backend.replace('data', bytes);
  await t.throwsAsync(index.preload({}), { code: 'CORRUPT' });
});

for (const [kind, options] of Object.entries({
  'with a log': { checkpointPages: 2 },
  'in version 1': { checkpointPages: 2, fileVersion: 1 },
  'without a log': { durability: 'off' },
})) {
  test(`reads that commits, checkpoints and compactions overtake leave no old page: ${kind}`, async (t) => {
    const random = new Random(1);
    // Each read takes its bytes at once, and hands them over some turns later.
    const backend = altered(memoryBackend(), (pager) => ({
      async readAsync(offset, into) {
        const size = pager.read(offset, into);
        for (let turns = random.below(6); turns > 0; turns--) await nextTurn();
        return size;
      },
    }));
    const model = new Map(Array.from({ length: 3000 }, (_, key) => [BigInt(key), 0n]));
    for (let round = 1n; round <= 8n; round++) {
      using writer = open(backend, { ...SMALL, ...options });
      if (round === 1n) writer.bulkLoad(model);
      writer.sync();
      using reader = open(backend, { readOnly: true });
      let isLoading = true;
      const readers = options.durability === 'off' ? [] : [reader];
      const loading = Promise.all([writer, ...readers].map((index) => index.preload({})));
      void loading.finally(() => (isLoading = false));
      for (let turn = 0; isLoading && turn < 15; turn++) {
        const first = random.below(3000);
        writer.transaction(() => {
          const deletes = random.chance(0.3);
          for (let key = BigInt(first); key < first + 300; key++) {
            if (deletes) [writer, model].forEach((each) => each.delete(key));
            else {
              writer.put(key, round);
              model.set(key, round);
            }
          }
        });
        // Empties the writer's pool of the pages that it has changed.
        if (random.chance(0.15)) writer.compact();
        for (const each of readers) each.refresh();
        await nextTurn();
      }
      await loading;
      const expected = [...model].sort(([left], [right]) => Number(left - right)).join();
      for (const index of [writer, ...readers]) t.true([...index].join() === expected, `round ${round}`);
      writer.check();
    }
  });
}
