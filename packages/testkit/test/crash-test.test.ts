import assert from 'node:assert/strict';
import { crc32 } from 'node:zlib';
import test from 'ava';
import { crashTest } from '@aulid/testkit';

/** Sets a flag in a file of its own: three points, after the creation, the write and the sync. */
const FLAG = {
  open: (backend) => backend.open('data', 'write') ?? backend.open('data', 'create'),
  workload(pager, acknowledge) {
    pager.write(0, new Uint8Array(512).fill(1));
    pager.sync();
    acknowledge();
  },
  verify(pager, { acknowledged }) {
    const sector = new Uint8Array(512);
    pager.read(0, sector);
    if (acknowledged > 0) assert.equal(sector[0], 1);
  },
};

test('crashes after every change, and counts crashes that leave the same bytes once', (t) => {
  const contexts = [];
  const verify = (pager, { acknowledged, powerLost }) =>
    contexts.push([pager.length(), acknowledged, powerLost]);
  const report = crashTest({ ...FLAG, verify, crashes: ['lose-all', 'lose-log', 'kill'] });
  t.deepEqual(report, { points: 3, crashes: 4, recoveryCrashes: 0 });
  t.deepEqual(contexts, [
    [0, 0, false],
    [512, 0, false],
    [0, 0, true],
    [512, 1, false],
  ]);
});

test('a failure gives a seed and a point that replay it', (t) => {
  const workload = (pager, acknowledge) => {
    pager.write(0, new Uint8Array(512).fill(1));
    acknowledge();
    pager.sync();
  };
  const options = { ...FLAG, workload, seed: 5 };
  const { message, cause } = t.throws(() => crashTest(options));
  t.regex(message, /'lose-all' at point 2 \(after write data at byte 0\).*\{ seed: 5, point: 2 \}/);
  t.is(cause.code, 'ERR_ASSERTION');
  t.throws(() => crashTest({ ...options, point: 2 }), { message });
  t.is(crashTest({ ...options, point: 3 }).points, 1);
});

test('catches a missing sync, though every version of the file has the same CRC', (t) => {
  const sealed = (flag) => {
    const sector = Buffer.alloc(512, flag);
    sector.writeUInt32LE(crc32(sector.subarray(0, 508)), 508);
    return sector;
  };
  const workload = (pager, acknowledge) => {
    pager.write(0, sealed(2));
    pager.sync();
    pager.write(0, sealed(1));
    acknowledge();
  };
  t.is(crc32(sealed(1)), crc32(sealed(2)));
  t.throws(() => crashTest({ ...FLAG, workload, crashes: ['kill', 'lose-all'] }), {
    message: /'lose-all' at point 4/,
  });
});

test('catches a recovery that cannot be run twice', (t) => {
  const open = (backend) => {
    const pager = FLAG.open(backend);
    const sector = new Uint8Array(512);
    if (pager.read(0, sector) === 0) return pager;
    pager.truncate(0);
    pager.write(0, sector);
    pager.sync();
    return pager;
  };
  t.notThrows(() => crashTest({ ...FLAG, open, recoveryCrashes: 0 }));
  t.throws(() => crashTest({ ...FLAG, open, recoveryCrashes: Infinity }), { message: /during recovery/ });
});

test('refuses what would make it pass without testing', (t) => {
  for (const options of [
    { verify: undefined },
    { crashes: [] },
    { crashes: ['fire'] },
    { point: 4 },
    { seeds: 1 },
  ]) {
    t.throws(() => crashTest({ ...FLAG, ...options }), { code: 'INVALID_OPTION' });
  }
  t.throws(() => crashTest({ ...FLAG, open: () => ({ close() {} }), workload() {} }), { code: 'MISUSE' });
  t.throws(() => crashTest({ ...FLAG, workload: async () => {} }), { code: 'MISUSE' });
  for (const verify of [async () => assert.fail(), function* () {}])
    t.throws(() => crashTest({ ...FLAG, verify }), { message: /verify must be synchronous/ });
});
