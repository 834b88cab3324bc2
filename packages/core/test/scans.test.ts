import ava from 'ava';
import { Random } from '@aulid/backends';
import { memoryBackend, open } from 'aulid';
import { collectGarbage, keysOf, load, MAX_KEY, refusal, sequence } from '../../../test/index/support.ts';

const valuesOf = (pairs) => [...pairs].map(([, value]) => value);
const take = (scan, count) => sequence(count, () => scan.next().value[1]);

function rollingBack(index, action) {
  const reason = new Error('roll back');
  try {
    index.transaction(() => {
      action();
      throw reason;
    });
  } catch (error) {
    if (error !== reason) throw error;
  }
}

for (const fileVersion of [1, 2]) {
  const test = (title, run) => ava(`${title}: version ${fileVersion}`, run);
  const create = (options) => open(memoryBackend(), { fileVersion, pageSize: 512, ...options });

  /** One run of the values 0 to 199 under key 5, which spans several leaves. */
  function withRun(options) {
    const index = create({ duplicates: true, ...options });
    index.bulkLoad(
      sequence(200, (at) => [5n, at]),
      { fill: fileVersion === 1 ? 0.9 : 0.15 },
    );
    return index;
  }

  test('bounds at the ends of the key space', (t) => {
    const index = load(create(), [0n, 1n, MAX_KEY]);
    t.deepEqual(keysOf(index.range({ gt: MAX_KEY })), []);
    t.deepEqual(keysOf(index.range({ lt: 0 })), []);
    t.deepEqual(keysOf(index.range({ gte: 1, lte: 0 })), []);
    t.deepEqual(keysOf(index.range({ gt: 0, gte: 0, reverse: true })), [MAX_KEY, 1n]);
    t.deepEqual(keysOf(index.range({ limit: 0 })), []);
  });

  for (const reverse of [false, true]) {
    const direction = reverse ? 'backward' : 'forward';
    const inOrder = (values) => (reverse ? values.toReversed() : values);
    const all = inOrder(sequence(200, (at) => at));

    test(`a ${direction} scan can delete each pair that it meets`, (t) => {
      for (const index of [
        withRun({ poolPages: 0 }),
        load(
          create(),
          sequence(200, (at) => at),
        ),
      ]) {
        const seen = [];
        for (const [key, value] of index.range({ reverse })) {
          seen.push(value);
          index.delete(key, value);
        }
        t.deepEqual([seen, index.size], [all, 0]);
      }
    });

    test(`a ${direction} scan inside a run outlasts compaction and inserts`, (t) => {
      const index = withRun();
      const scan = index.range({ reverse });
      const seen = take(scan, 70);
      index.put(5n, 1000n);
      index.compact();
      t.deepEqual([...seen, ...valuesOf(scan)], reverse ? all : [...all, 1000n]);
    });

    test(`a ${direction} scan inside a run outlasts deletes that are rolled back`, (t) => {
      const index = withRun();
      const scan = index.range({ reverse });
      const seen = take(scan, 70);
      rollingBack(index, () =>
        [all[3], all[69], all[70], all[150]].forEach((value) => index.delete(5n, value)),
      );
      seen.push(...take(scan, 10));
      rollingBack(index, () => index.deleteRange({}));
      rollingBack(index, () => {
        index.delete(5n, all[0]);
        index.delete(5n, all[199]);
        index.put(5n, 1000n);
        seen.push(...take(scan, 10));
      });
      t.deepEqual([...seen, ...valuesOf(scan)], all);
    });
  }

  test('a backward scan begun among inserts that are rolled back misses nothing', (t) => {
    const index = withRun();
    const scan = index.range({ reverse: true });
    rollingBack(index, () => {
      index.put(5n, 1000n);
      t.deepEqual(take(scan, 3), [1000n, 199n, 198n]);
    });
    t.deepEqual(
      valuesOf(scan),
      sequence(198, (at) => 197n - at),
    );
  });

  test('a scan sees what is inserted ahead of it, and not what is behind', (t) => {
    const index = load(create(), [10n, 20n, 30n]);
    const scan = index.range();
    take(scan, 2);
    for (const key of [15n, 25n, 35n]) index.put(key, key);
    t.deepEqual(keysOf(scan), [25n, 30n, 35n]);
  });

  test('a backward scan repeats nothing once the inserts around it are rolled back', (t) => {
    const index = withRun();
    const scan = index.range({ reverse: true });
    rollingBack(index, () => {
      for (const value of [1000n, 1001n]) index.put(5n, value);
      take(scan, 1);
    });
    t.deepEqual(take(scan, 1), [199n]);
    index.put(9n, 0n);
    t.deepEqual(take(scan, 2), [198n, 197n]);
  });

  test('a scan at the end of a run sees what is added to it, whatever key follows', (t) => {
    for (const keys of [[1n], [1n, 2n]]) {
      const index = create({ duplicates: true });
      for (const key of keys) index.put(key, 0n);
      const seen = [];
      for (const value of index.getAll(1n)) {
        seen.push(value);
        if (value < 3n) index.put(1n, value + 1n);
      }
      t.deepEqual(seen, [0n, 1n, 2n, 3n]);
    }
  });

  test('a scan that expires at an overflow value can be begun again', (t) => {
    const large = (letter) => letter.repeat(fileVersion === 1 ? 2000 : 5000);
    for (const scan of ['range', 'columns']) {
      const backend = memoryBackend();
      const writer = open(backend, { fileVersion, values: 'string', checkpointPages: 1 });
      writer.put(1, large('a'));
      const reader = open(backend, { readOnly: true });
      t.true(reader.has(1));
      for (const letter of 'bc') writer.put(1, large(letter));
      t.throws(() => [...reader[scan]()], refusal('SNAPSHOT_EXPIRED'));
      t.deepEqual([...reader.range()], [[1n, large('c')]]);
    }
  });

  test('an abandoned scan is collected, and hinders nothing', async (t) => {
    const index = withRun();
    const abandon = () => {
      const scan = index.range();
      take(scan, 5);
      return new WeakRef(scan);
    };
    const abandoned = abandon();
    index.delete(5n, 0n);
    await collectGarbage();
    t.is(abandoned.deref(), undefined);
    t.true(index.delete(5n, 1n));
  });

  test('a scan throws once its index is closed', (t) => {
    const index = withRun();
    const scans = [index.range(), index.range(), index.getAll(5), index.columns()];
    scans[0].next();
    index.close();
    for (const scan of scans) t.throws(() => scan.next(), refusal('CLOSED'));
  });

  for (const [title, afterwards, expected] of [
    ['a put', (index) => index.put(5n, 300n), [300n]],
    [
      'two puts and a delete',
      (index) => [300n, 301n].map((value) => index.put(5n, value)) && index.delete(5n, 300n),
      [301n],
    ],
    ['a put and a delete behind it', (index) => (index.put(5n, 300n), index.delete(5n, 7n)), [300n]],
    [
      'a put that is undone too',
      (index) => (index.put(5n, 300n), rollingBack(index, () => index.put(5n, 301n))),
      [300n],
    ],
  ]) {
    test(`a scan that has passed pairs that were rolled back sees ${title}`, (t) => {
      const index = withRun();
      const scan = index.range();
      rollingBack(index, () => {
        for (const value of [200n, 201n, 202n]) index.put(5n, value);
        take(scan, 203);
      });
      afterwards(index);
      t.deepEqual(valuesOf(scan), expected);
    });
  }

  test('a scan misses no pair that stays, through random writes and nested rollbacks', (t) => {
    for (let seed = 0; seed < 150; seed++) {
      const random = new Random(seed);
      const index = create({ duplicates: true, durability: 'relaxed' });
      let next = 0n;
      const put = () => index.put(5n, next++);
      index.put(9n, 1000n);
      sequence(4, put);
      const scan = index.range();
      // Values rise along the run, so the scan is behind every pair that is greater than the last that it gave.
      let last = -1n;
      const act = (depth) => {
        const ahead = [...index.getAll(5n)].filter((value) => value > last);
        const choice = random.below(depth < 2 ? 8 : 6);
        if (choice < 2) put();
        else if (choice === 2) index.delete(5n, BigInt(random.below(Number(next))));
        else if (choice > 5) rollingBack(index, () => sequence(1 + random.below(6), () => act(depth + 1)));
        else if (ahead.length > 0) t.is((last = scan.next().value[1]), ahead[0], `seed ${seed}`);
      };
      sequence(25, () => act(0));
    }
  });

  test('a scan that was ended stays so', (t) => {
    const scan = withRun().range();
    const [first] = scan;
    t.deepEqual([first, scan.next().done], [[5n, 0n], true]);
  });

  test("a reader's scan refuses to mix two commits", (t) => {
    const backend = memoryBackend();
    const writer = load(open(backend, { fileVersion }), [1n, 2n, 3n]);
    const reader = open(backend, { readOnly: true });
    const scan = reader.range();
    scan.next();
    writer.delete(2n);
    reader.refresh();
    t.throws(() => scan.next(), refusal('SNAPSHOT_EXPIRED'));
    t.deepEqual(keysOf(reader.range()), [1n, 3n]);
  });

  test("columns come in full batches that are the caller's to keep", (t) => {
    const index = load(
      create(),
      sequence(250, (at) => at),
    );
    const batches = [...index.columns({ batchSize: 100 })];
    t.deepEqual(
      batches.map(({ keys, values }) => [keys.length, keys[0], values.at(-1)]),
      [
        [100, 0n, 99n],
        [100, 100n, 199n],
        [50, 200n, 249n],
      ],
    );
  });
}
