import assert from 'node:assert/strict';
import { copyFileSync, existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import test from 'ava';
import { faultBackend, fileBackend, memoryBackend, open, salvage, upgrade } from 'aulid';
import { crashTest, faultTest } from 'aulid/testkit';
import { withFile } from '@aulid/backends';
import { filesBeside, fresh, pairsOf, sumOf, table, using } from '../../../test/files/support.ts';

const LONG = process.env.AULID_LONG === '1';
const GOLDEN = fileURLToPath(new URL('../../../test/golden/v1', import.meta.url));

test.serial('each file of the first release upgrades with its pairs and its types, and only once', (t) => {
  for (const name of readdirSync(GOLDEN).filter((file) => file.endsWith('.aulid'))) {
    const path = fresh();
    for (const suffix of ['', '-wal'].filter((end) => existsSync(join(GOLDEN, name + end)))) {
      copyFileSync(join(GOLDEN, name + suffix), path + suffix);
    }
    const reader = open(path, { readOnly: true, poolPages: 0 });
    const [format, pairs] = [reader.format, pairsOf(reader)];
    t.true(upgrade(path));
    t.deepEqual(filesBeside(path), ['index']);
    reader.check();
    t.deepEqual(reader.format, { ...format, fileVersion: 2 });
    assert.deepEqual(pairsOf(reader), pairs);
    reader.close();
    t.false(using(path, () => upgrade(path)));
  }
});

test.serial('upgrade refuses what is missing, locked or damaged, and leaves it as it was', (t) => {
  const missing = fresh();
  t.throws(() => upgrade(missing), { code: 'NOT_FOUND' });
  t.deepEqual(filesBeside(missing), []);
  const path = table(fresh(), 1);
  using(path, () => t.throws(() => upgrade(path, { lockTimeout: 5 }), { code: 'LOCKED' }));
  const bytes = readFileSync(path);
  bytes[20 * 512 + 100] ^= 1;
  writeFileSync(path, bytes);
  t.throws(() => upgrade(path), { code: 'CORRUPT' });
  t.deepEqual([filesBeside(path), readFileSync(path).equals(bytes)], [['index'], true]);
});

const PAIRS = Array.from({ length: LONG ? 5000 : 120 }, (_, key) => [BigInt(key * key), BigInt(key)]);

function version1(backend) {
  using(backend, (index) => index.bulkLoad(PAIRS), { pageSize: 512 });
  return backend;
}

/** Returns the version that a reader finds. The writer must find the same. */
function assertWhole(backend) {
  const [seen, written] = [true, false].map((readOnly) =>
    using(
      backend,
      (index) => (index.check(), assert.deepEqual(pairsOf(index), PAIRS), index.format.fileVersion),
      { readOnly },
    ),
  );
  assert.equal(written, seen);
  return seen;
}

test.serial('an upgrade is all or nothing, under a crash at any point of it or of its recovery', (t) => {
  const versions = new Set();
  const report = crashTest({
    open(backend) {
      let seen;
      try {
        seen = using(backend, (index) => [index.format.fileVersion, pairsOf(index)], { readOnly: true });
      } catch (error) {
        if (!['NOT_FOUND', 'NOT_AN_INDEX'].includes(error.code)) throw error;
      }
      open(backend, { pageSize: 512 }).close();
      return { backend, seen, close() {} };
    },
    workload({ backend }, acknowledge) {
      using(backend, (index) => (index.bulkLoad(PAIRS), acknowledge()));
      upgrade(backend);
      acknowledge();
      using(backend, (index) => index.put(PAIRS[1][0], PAIRS[1][1]));
    },
    verify({ backend, seen }, { acknowledged }) {
      if (acknowledged === 0) return;
      const version = assertWhole(backend);
      assert.deepEqual(seen?.[1], PAIRS);
      assert.ok(version >= acknowledged);
      if (acknowledged === 1) versions.add(`${seen[0]} then ${version}`);
    },
    recoveryCrashes: LONG ? Infinity : 2,
  });
  t.deepEqual([...versions].sort(), ['1 then 1', '1 then 2', '2 then 2']);
  t.true(report.recoveryCrashes > 100);
});

/** A version 1 file whose pairs are all in the log that a killed writer has left. */
function crashedVersion1(inner) {
  const backend = faultBackend(inner);
  const index = open(backend, { pageSize: 512 });
  index.transaction(() => PAIRS.forEach(([key, value]) => index.put(key, value)));
  backend.crash('kill');
  return inner;
}

for (const make of [version1, crashedVersion1]) {
  test.serial(
    `an upgrade survives the failure of any call, and can be run again: ${make.name}`,
    async (t) => {
      const before = faultBackend(make(memoryBackend()));
      const { faults } = await faultTest({
        open: (backend) => ({ backend, close() {} }),
        workload({ backend }, acknowledge) {
          for (const file of ['log', 'data']) {
            const bytes = before.contents(file);
            if (bytes) withFile(backend, file, 'create', (pager) => (pager.write(0, bytes), pager.sync()));
          }
          acknowledge();
          try {
            upgrade(backend);
          } catch (error) {
            t.is(error.code, 'IO');
          }
        },
        verify({ backend }, { acknowledged }) {
          if (acknowledged === 0) return;
          t.is(using(backend, pairsOf, { readOnly: true }).length, PAIRS.length);
          upgrade(backend);
          t.deepEqual([assertWhole(backend), backend.open('log', 'read')], [2, undefined]);
        },
        faults: ['io-error'],
        crashes: LONG ? ['kill', 'garble'] : [make === version1 ? 'garble' : 'kill'],
      });
      t.true(faults > 100);
    },
  );
}

test.serial('an upgrade loses nothing to a write that is garbled or lands elsewhere', (t) => {
  const outcomes = new Set();
  for (const kind of ['bit-flip', 'misdirect']) {
    for (let at = 1, hasStruck = true; hasStruck; at++) {
      const backend = faultBackend(version1(memoryBackend()), { seed: at });
      let isCopying = false;
      // The writes of the copy, and not those of the header that marks it.
      backend.inject({
        kind,
        at,
        when: ({ type, file, offset }) =>
          type === 'write' && (file === 'log' ? offset > 0 && (isCopying = true) : isCopying),
      });
      try {
        upgrade(backend);
      } catch (error) {
        outcomes.add(error.code);
      }
      hasStruck = backend.strikes > 0;
      backend.heal();
      using(backend, (index) => (index.check(), assert.deepEqual(pairsOf(index), PAIRS)));
    }
  }
  t.true(outcomes.has('CORRUPT'));
});

/** An upgrade that is killed at its write to `offset` of the data file. Then `damage` changes the last staged page. */
function interruptedAt(offset, damage) {
  const backend = faultBackend(version1(memoryBackend()));
  backend.inject({
    kind: 'kill',
    when: (call) => call.type === 'write' && call.file === 'data' && call.offset === offset,
  });
  assert.throws(() => upgrade(backend), { code: 'IO' });
  backend.heal();
  const log = backend.contents('log');
  damage(log.subarray(-512), log.subarray(-1024, -512));
  backend.replace('log', log);
  return backend;
}

function boundMethodsOf(object) {
  const names = ['open', 'remove', 'lock', 'read', 'length', 'truncate', 'sync', 'close'].filter(
    (name) => name in object,
  );
  return Object.fromEntries(names.map((name) => [name, object[name].bind(object)]));
}

const DAMAGE = {
  'a flipped bit': (page) => (page[100] ^= 1),
  'a blank page': (page) => page.fill(0),
  'a page in the wrong place': (page, other) => page.set(other),
};

for (const [name, damage] of Object.entries(DAMAGE)) {
  test.serial(`a staged file with ${name} is not copied over the old one`, (t) => {
    const untouched = interruptedAt(0, damage);
    t.like(salvage(untouched, memoryBackend()), { indexes: [{ pairs: PAIRS.length }], damagedPages: [] });
    t.throws(() => open(untouched), { code: 'CORRUPT', message: /upgrade is undone/ });
    t.is(assertWhole(untouched), 1);

    const begun = interruptedAt(1024, damage);
    const before = begun.contents('data');
    t.throws(() => open(begun), { code: 'CORRUPT', message: /held an upgrade.*salvage/ });
    t.deepEqual(begun.contents('data'), before);
  });
}

test.serial(
  'an upgrade whose copy is whole is finished, though its staged file has since been damaged',
  (t) => {
    const backend = faultBackend(version1(memoryBackend()));
    let headerWrites = 0;
    const isStaged = () => (backend.contents('log')?.length ?? 0) > 4 * 512;
    backend.inject({
      kind: 'kill',
      when: ({ type, file, offset }) =>
        type === 'write' && file === 'log' && offset === 0 && isStaged() && ++headerWrites === 2,
    });
    t.throws(() => upgrade(backend), { code: 'IO' });
    backend.heal();
    backend.replace('log', backend.contents('log').fill(0, -512));
    t.true(upgrade(backend));
    t.is(assertWhole(backend), 2);
  },
);

test.serial('a copy that is half done does not open without its mark, and keeps the staged file', (t) => {
  const backend = interruptedAt(512, () => {});
  const log = backend.contents('log');
  // The commit record is all that is still to be copied.
  t.deepEqual(backend.contents('data').subarray(2 * 512), log.subarray(3 * 512));
  log[30] ^= 1;
  backend.replace('log', log);
  t.throws(() => open(backend), { code: 'CORRUPT' });
  t.deepEqual(backend.contents('log'), log);
});

test.serial('an interrupted upgrade is finished, though the header of its copy is damaged', (t) => {
  const backend = interruptedAt(512, () => {});
  backend.replace('data', backend.contents('data').fill(0, 0, 1024));
  t.is(assertWhole(backend), 2);
});

test.serial('a staged file outlasts the moving of its data file, and stands in for a damaged one', (t) => {
  const backend = interruptedAt(0, () => {});
  const data = backend.contents('data');
  backend.replace('data', undefined);
  t.throws(() => open(backend), { code: 'FOREIGN_LOG' });
  backend.replace('data', data.fill(1, 2 * 512, 3 * 512));
  t.like(salvage(backend, memoryBackend()), { indexes: [{ pairs: PAIRS.length }], damagedPages: [] });
});

test.serial('an upgrade keeps the old file if a write to the new one is lost', (t) => {
  const many = Array.from({ length: 3000 }, (_, key) => [BigInt(key), BigInt(key)]);
  let refusals = 0;
  for (let lost = 1, writes = 1; lost <= writes; lost++) {
    const inner = memoryBackend();
    using(inner, (index) => index.bulkLoad(many), { pageSize: 512 });
    writes = 0;
    const losing = (file, mode) => {
      const pager = inner.open(file, mode);
      const write = (offset, bytes) =>
        offset > 0 && ++writes === lost ? bytes.length : pager.write(offset, bytes);
      return file === 'log' && pager ? { ...boundMethodsOf(pager), write } : pager;
    };
    try {
      upgrade({ ...boundMethodsOf(inner), name: 'losing', open: losing });
    } catch {
      refusals++;
      writes = lost + 1;
    }
    using(inner, (index) => (index.check(), assert.deepEqual(pairsOf(index), many)));
  }
  t.true(refusals > 0);
});

test.serial('readers go on through an upgrade that is interrupted and finished, on any backend', (t) => {
  for (const inner of [memoryBackend(), fileBackend(fresh())]) {
    const backend = faultBackend(version1(inner));
    const early = open(inner, { readOnly: true, poolPages: 0 });
    backend.inject({
      kind: 'kill',
      when: ({ type, file, offset }) => type === 'write' && file === 'data' && offset === 1024,
    });
    t.throws(() => upgrade(backend), { code: 'IO' });
    backend.heal();
    const rescued = memoryBackend();
    t.like(salvage(inner, rescued), { indexes: [{ pairs: PAIRS.length, lost: [] }], damagedPages: [] });
    t.throws(() => salvage(inner, rescued), { code: 'ALREADY_EXISTS' });
    t.is(assertWhole(rescued), 2);
    const staged = open(inner, { readOnly: true, poolPages: 0 });
    for (const reader of [early, staged]) assert.deepEqual(pairsOf(reader), PAIRS);
    t.is(staged.format.fileVersion, 2);
    using(backend, (index) => index.put(2, 2));
    t.is(early.get(4), 2n);
    for (const reader of [early, staged]) {
      reader.refresh();
      t.deepEqual([reader.get(2), reader.format.fileVersion], [2n, 2]);
      reader.close();
    }
  }
});

test.serial('a reader finds every pair after each write of an upgrade, also with no pool', (t) => {
  for (const inner of [memoryBackend(), fileBackend(fresh())]) {
    version1(inner);
    const reader = open(inner, { readOnly: true, poolPages: 0 });
    const sought = [PAIRS[0], PAIRS.at(-1)];
    const openWatched = (file, mode) => {
      const pager = inner.open(file, mode);
      const write = (offset, bytes) => {
        const size = pager.write(offset, bytes);
        for (const [key, value] of sought) t.is(reader.get(key), value);
        return size;
      };
      return pager && { ...boundMethodsOf(pager), write };
    };
    t.true(upgrade({ ...boundMethodsOf(inner), name: inner.name, open: openWatched }));
    t.deepEqual([...reader], PAIRS);
    reader.close();
  }
});

test.serial('a staged upgrade is not copied over another file that has taken the name', (t) => {
  const path = fresh();
  const backend = faultBackend(version1(fileBackend(path)));
  backend.inject({ kind: 'kill', when: ({ type, file }) => type === 'write' && file === 'data' });
  t.throws(() => upgrade(backend), { code: 'IO' });
  renameSync(table(fresh(), 9), path);
  t.is(using(path, sumOf), 18_000n);
});
