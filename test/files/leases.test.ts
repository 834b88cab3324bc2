// Long reads beside a writer that checkpoints, closes and compacts.
import { chmodSync, copyFileSync, existsSync, readdirSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import test from 'ava';
import { Random } from '@aulid/backends';
import { fileBackend, open } from 'aulid';
import { countBlocks } from 'aulid/testkit';
import { folder, run, start, table, using } from './support.ts';

const SIZE = 2000;
const testAsRoot = process.getuid?.() === 0 ? test.serial : test.serial.skip;

const fresh = (options) => table(join(folder(), 'index'), 100, options, SIZE);
const filesBeside = (path) => readdirSync(dirname(path));
const valuesOf = (pairs) => Array.from(pairs, ([, value]) => Number(value));

function shelfBytes(path) {
  const shelf = `${path}-readers`;
  return readdirSync(shelf).reduce((sum, name) => sum + statSync(join(shelf, name)).size, 0);
}

/** Starts a scan, and returns the function that finishes it. */
function beginScan(reader) {
  const scan = reader.range();
  const first = scan.next().value;
  return () => valuesOf([first, ...scan]);
}

function changeAll(writer, value) {
  for (let low = 0; low < SIZE; low += 250) {
    writer.transaction(() => {
      for (let key = low; key < low + 250; key += 10) writer.put(key, value);
    });
  }
}

const later = (t, milliseconds) => {
  const { now } = Date;
  Date.now = () => now() + milliseconds;
  t.teardown(() => (Date.now = now));
};

for (const fileVersion of [1, 2]) {
  test.serial(
    `overlapping scans each see their own commit, whatever the writer does: version ${fileVersion}`,
    async (t) => {
      const random = new Random(fileVersion);
      const path = fresh({ fileVersion });
      const options = { durability: 'relaxed', checkpointPages: 24, poolPages: 8 };
      let writer = open(path, options);
      const model = Array(SIZE).fill(100);
      const change = () => {
        for (let count = random.below(12); count >= 0; count--) {
          const key = random.below(SIZE);
          writer.put(key, (model[key] = random.below(2 ** 20)));
        }
      };
      const scans = [];
      let finished = 0;
      for (let step = 0; step < (process.env.AULID_LONG === '1' ? 20_000 : 400); step++) {
        if (random.chance(0.2)) await writer.transactionAsync(change);
        else writer.transaction(change);
        if (random.chance(0.1)) writer.checkpoint();
        if (random.chance(0.02)) writer.compact({ fill: random.chance(0.5) ? 1 : 0.5 });
        if (random.chance(0.03)) {
          writer.close();
          writer = open(path, options);
        }
        if (random.chance(0.15)) {
          const reader = open(path, { readOnly: true, poolPages: random.chance(0.5) ? 0 : 100 });
          const scan = reader.range();
          scans.push({ reader, scan, expected: [...model], seen: [scan.next().value] });
        }
        for (const { reader, scan, expected, seen } of [...scans]) {
          for (let count = random.below(150); count > 0 && seen.length < SIZE; count--)
            seen.push(scan.next().value);
          if (seen.length < SIZE) continue;
          t.is(valuesOf(seen).join(), expected.join());
          reader.close();
          scans.splice(0, Infinity, ...scans.filter((other) => other.reader !== reader));
          finished++;
        }
      }
      for (const { reader } of scans) reader.close();
      writer.close();
      t.true(finished > 40);
      t.deepEqual(filesBeside(path), ['index']);
    },
  );

  test.serial(
    `a transaction and a check finish though a checkpoint precedes each read: version ${fileVersion}`,
    (t) => {
      const path = table(join(folder(), 'index'), 100, { fileVersion }, 400);
      const writer = open(path, { durability: 'relaxed' });
      let commits = 0;
      const commit = () => {
        commits++;
        writer.transaction(() => [0, 100, 200, 300, 399].forEach((key) => writer.put(key, commits)));
        writer.checkpoint();
      };
      const inner = fileBackend(path);
      const interleaved = (pager) => ({
        read: (offset, into) => (offset > 2048 && commit(), pager.read(offset, into)),
        length: () => pager.length(),
        close: () => pager.close(),
        watch: pager.watch,
      });
      const openFile = (file, mode) =>
        file === 'data' ? interleaved(inner.open(file, mode)) : inner.open(file, mode);
      const reader = open(
        { name: path, open: openFile, remove() {}, lock() {} },
        { readOnly: true, poolPages: 0 },
      );
      const before = commits;
      reader.check();
      t.true(commits > before + 3);
      const seen = reader.transaction(() => [0, 200, 399].map((key) => reader.get(key)));
      t.is(new Set(seen).size, 1);
      t.is(reader.count({ gte: 1 }), 399);
      reader.close();
      writer.close();
      t.deepEqual(filesBeside(path), ['index']);
    },
  );
}

test.serial('a checkpoint in the middle of a refresh is not taken for a copy over the file', (t) => {
  const path = fresh();
  const writer = open(path);
  const inner = fileBackend(path);
  let beforeOpen = () => {};
  const backend = {
    name: path,
    open: (file, mode) => (beforeOpen(), inner.open(file, mode)),
    remove() {},
    lock() {},
  };
  const reader = open(backend, { readOnly: true, poolPages: 0 });
  beforeOpen = () => {
    beforeOpen = () => {};
    writer.put(0, 1);
    writer.checkpoint();
    writer.put(0, 2);
  };
  t.deepEqual(
    reader.transaction(() => [reader.get(0), reader.get(1000)]),
    [2n, 100n],
  );
  reader.close();
  writer.close();
});

test.serial('a scan stays at the commit of its handle, unless a checkpoint has passed that', (t) => {
  const path = fresh();
  const writer = open(path);
  const reader = open(path, { readOnly: true });
  writer.put(SIZE - 1, 1);
  t.is(valuesOf(reader.range()).at(-1), 100);
  t.false(existsSync(`${path}-readers`));
  writer.close();
  t.is(valuesOf(reader.range()).at(-1), 1);
  reader.close();
});

test.serial(
  'a writer saves each page once, counts no block for it, and closes with all in its data file',
  (t) => {
    const measure = (isLeased) => {
      const path = fresh();
      const reader = open(path, { readOnly: true, poolPages: 0 });
      const finish = isLeased ? beginScan(reader) : undefined;
      const backend = countBlocks(fileBackend(path));
      const writer = open(backend, { checkpointPages: 10 });
      const { trace } = backend.measure(() => [1, 2, 3].forEach((value) => changeAll(writer, value)));
      writer.close();
      if (isLeased) {
        t.true(shelfBytes(path) < 1.2 * statSync(path).size);
        t.false(existsSync(`${path}-wal`));
        t.deepEqual(new Set(finish()), new Set([100]));
      }
      t.deepEqual(filesBeside(path), ['index']);
      reader.close();
      return trace;
    };
    t.deepEqual(measure(true), measure(false));
  },
);

test.serial('past leaseBytes a scan expires, and the shelf stays within it', (t) => {
  for (const leaseBytes of [0, 10_000]) {
    const path = fresh();
    const reader = open(path, { readOnly: true, poolPages: 0 });
    const finish = beginScan(reader);
    using(path, (writer) => changeAll(writer, 1), { leaseBytes, checkpointPages: 10 });
    t.true(shelfBytes(path) <= leaseBytes);
    t.throws(finish, { code: 'SNAPSHOT_EXPIRED' });
    t.deepEqual(filesBeside(path), ['index']);
    reader.close();
  }
});

test.serial('a lease lapses when its reader is idle or killed, and lasts while it reads', async (t) => {
  const path = fresh();
  const killed = await start(
    t,
    path,
    "open(path, { readOnly: true }).range().next(); console.log('reading')",
  );
  await killed.kill();
  const [idle, busy] = [0, 1].map(() => open(path, { readOnly: true, poolPages: 0 }));
  const finishIdle = beginScan(idle);
  const writer = open(path, { checkpointPages: 10 });
  changeAll(writer, 1);
  writer.checkpoint();
  const scan = busy.range();
  const seen = [];
  for (const value of [2, 3, 4]) {
    while (seen.length < 100 * value) seen.push(scan.next().value);
    later(t, 6000);
    changeAll(writer, value);
  }
  t.is(readdirSync(`${path}-readers`).length, 2);
  t.deepEqual(new Set(valuesOf([...seen, ...scan])), new Set([1, 100]));
  t.throws(finishIdle, { code: 'SNAPSHOT_EXPIRED' });
  for (const handle of [idle, busy, writer]) handle.close();
  t.deepEqual(filesBeside(path), ['index']);
});

test.serial(
  'a run of short scans shares one lease, which goes soon after, as does that of a process that exits',
  async (t) => {
    const path = fresh();
    run(path, 'open(path, { readOnly: true }).range().next(); process.exit()');
    t.deepEqual(filesBeside(path), ['index']);
    const reader = open(path, { readOnly: true });
    const { now } = Date;
    const frozen = now();
    Date.now = () => frozen;
    for (let scan = 0; scan < 100; scan++) valuesOf(reader.range({ limit: 2 }));
    Date.now = now;
    t.is(readdirSync(`${path}-readers`).length, 1);
    for (let wait = 0; wait < 100 && filesBeside(path).length > 1; wait++) await setTimeout(20);
    t.deepEqual(filesBeside(path), ['index']);
    reader.close();
  },
);

test.serial('pages saved from a copy with another history are not taken for those of the commit', (t) => {
  const path = fresh();
  copyFileSync(path, `${path}.old`);
  const writer = open(path);
  changeAll(writer, 1);
  const reader = open(path, { readOnly: true, poolPages: 0 });
  const finish = beginScan(reader);
  copyFileSync(`${path}.old`, path);
  writer.put(1, 1);
  copyFileSync(table(join(folder(), 'other'), 5), path);
  t.throws(() => writer.close(), { code: 'FILE_REPLACED' });
  copyFileSync(`${path}.old`, path);
  using(path, (other) => [2, 3].forEach((value) => changeAll(other, value)), { checkpointPages: 10 });
  t.throws(finish, { code: 'SNAPSHOT_EXPIRED' });
  reader.close();
});

testAsRoot('a reader that cannot write reads without a lease (needs root)', (t) => {
  const path = fresh();
  chmodSync(dirname(path), 0o755);
  const program = `process.setuid(2001); const reader = open(path, { readOnly: true }); reader.check();
    console.log(reader.transaction(() => [...reader.range()].length))`;
  t.is(run(path, program), String(SIZE));
});

test.serial('lockTimeout waits for a writer to close, and no longer than it says', async (t) => {
  const path = fresh();
  const program = `const index = open(path); console.log('held');
    process.stdin.once('data', () => setTimeout(() => { index.put(0, 7); index.close(); }, 100))`;
  const { child } = await start(t, path, program);
  const startedAt = performance.now();
  t.throws(() => open(path, { lockTimeout: 40 }), { code: 'LOCKED', message: /after 40 ms/ });
  t.true(performance.now() - startedAt >= 40);
  await new Promise((resolve) => child.stdin.write('go', resolve));
  t.is(
    using(path, (index) => index.get(0), { lockTimeout: Infinity }),
    7n,
  );
  for (const lockTimeout of [-1, NaN, '5'])
    t.throws(() => open(path, { lockTimeout }), { code: 'INVALID_OPTION' });
});
