import test from 'ava';
import { memoryBackend, open } from 'aulid';
import { withFile } from '@aulid/backends';
import {
  keysOf,
  load,
  putAll,
  randomBits,
  sequence,
  shuffled,
  sorted,
  STRUCTURES,
  VERSION_2,
} from '../../../test/index/support.ts';

const pagesOf = (index) => index.stats().pages.total;

test('a full load takes under 16.5 bytes a pair, and within 3% of the B+-tree', (t) => {
  const random = randomBits(1);
  const keys = sorted(sequence(300_000, (_, at) => random(20 + (at % 45))));
  const [aulid, btree] = ['aulid', 'btree'].map((structure) =>
    load(open(memoryBackend(), { structure }), keys, { fill: 1 }).stats(),
  );
  t.is(aulid.pages.leaf, Math.ceil(keys.length / 254));
  t.true(aulid.fileBytes <= 16.5 * keys.length);
  t.true(aulid.fileBytes <= 1.03 * btree.fileBytes);
});

for (const [name, options] of Object.entries({ ...STRUCTURES, ...VERSION_2 })) {
  test(`${name}: ascending inserts take at most 19 bytes a pair`, (t) => {
    const index = open(memoryBackend(), options);
    putAll(
      index,
      sequence(200_000, (at) => at * 1000n),
    );
    t.true(index.stats().fileBytes <= 19 * index.size);
  });

  test(`${name}: the file stops growing under "delete half, insert as many"`, (t) => {
    const index = open(memoryBackend(), { ...options, pageSize: 512 });
    const random = randomBits(2);
    let keys = sequence(8000, () => random(64));
    putAll(index, keys);
    const sizes = sequence(20, (_, round) => {
      const mixed = shuffled(keys, round);
      index.transaction(() => mixed.slice(4000).forEach((key) => index.delete(key)));
      keys = [...mixed.slice(0, 4000), ...sequence(4000, () => random(64))];
      putAll(index, keys.slice(4000));
      return pagesOf(index);
    });
    index.check();
    t.true(sizes[19] <= 1.03 * sizes[9], sizes.join());
  });

  test(`${name}: the file stops growing under a sliding window`, (t) => {
    const index = open(memoryBackend(), { ...options, pageSize: 512 });
    const sizes = sequence(40, (round) => {
      putAll(
        index,
        sequence(2000, (at) => (round * 2000n + at) * 1000n),
      );
      if (round >= 4n) index.deleteRange({ lt: (round - 3n) * 2000n * 1000n });
      return pagesOf(index);
    });
    index.check();
    t.is(index.size, 8000);
    t.true(sizes[39] <= 1.03 * sizes[19], sizes.join());
  });

  test(`${name}: compact gives space back`, (t) => {
    const backend = memoryBackend();
    const index = load(
      open(backend, options),
      sequence(100_000, (at) => at),
    );
    index.deleteRange({ gte: 254, lt: 100_000 - 254 });
    const before = keysOf(index.range());
    index.compact();
    index.check();
    t.deepEqual(keysOf(index.range()), before);
    t.like(
      index.stats(),
      options.fileVersion === 2
        ? { pages: { leaf: 1, free: 0 } }
        : { leafFill: 1, pages: { leaf: 2, free: 0 } },
    );
    t.is(
      withFile(backend, 'data', 'read', (file) => file.length()),
      index.stats().fileBytes,
    );
  });
}

for (const fileVersion of [1, 2]) {
  test(`overflow pages are freed with their values, and reused: version ${fileVersion}`, (t) => {
    const index = open(memoryBackend(), { values: 'bytes', fileVersion });
    const sizes = sequence(10, (round) => {
      index.put(1, new Uint8Array(100_000));
      index.put(round + 2n, new Uint8Array(50_000));
      index.delete(round + 2n);
      return pagesOf(index);
    });
    t.is(sizes[9], sizes[3]);
    index.put(1, new Uint8Array(1));
    t.is(index.stats().pages.overflow, 0);
    index.check();
  });
}
