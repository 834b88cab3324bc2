import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { memoryBackend, Random } from '@aulid/backends';
import { countBlocks } from '@aulid/testkit';
import { xxh3 } from '../src/checksum/checksum.ts';
import { plainXxh3, secretFor } from '../src/checksum/xxh3-plain.ts';
import { DataFile } from '../src/format/data-file.ts';
import { CHAIN_CELLS, DeltaChains } from '../src/format/delta-chains.ts';
import { applyChanges } from '../src/format/delta.ts';
import { readDataHeaderCopy } from '../src/format/file-header.ts';
import { Frame } from '../src/format/page.ts';
import { PageFile } from '../src/io/page-file.ts';
import {
  audited,
  eachVersion,
  flipBit,
  KIND,
  PAGE_SIZE,
  restart,
  rollBack,
  simulated,
  when,
} from './slots.ts';

// What version 2 adds to the store: its checksum, its deltas and the copies of its first pages.

const SEED = 11400714785074694797n;

/** The length, and the hashes with seed 0 and with `SEED`, that xxHash publishes for its sanity check. */
const PUBLISHED = [
  [403, 0xcdeb804d65c6dea4n, 0x6259f6ecfd6443fdn],
  [512, 0x617e49599013cb6bn, 0x3ce457de14c27708n],
  [2048, 0xdd59e2c3a5f038e0n, 0x66f81670669ababcn],
  [2240, 0x6e73a90539cf2948n, 0x757ba8487d1b5247n],
  [2367, 0xcb37aeb9e5d361edn, 0xd2db3415b942b42an],
];

function sanityBytes(length) {
  const factor = (index) => BigInt.asUintN(64, index * SEED);
  let state = 2654435761n;
  return Uint8Array.from({ length }, (_, index) =>
    Number((state = index === 0 ? state : factor(state)) >> 56n),
  );
}

const lowHalf = (hash) => Number(BigInt.asUintN(32, hash));

eachVersion(
  ({ test, Slots, killedAfter, first }) => {
    /** A store whose slot 0 has `count` pages, all in the data file. */
    function checkpointed(backend, count, options) {
      const slots = new Slots(backend, options);
      slots.set(0, 1, count);
      slots.store.checkpoint();
      return slots;
    }

    test('both implementations of XXH3 give the published values', (t) => {
      for (const [length, ...hashes] of PUBLISHED) {
        for (const [index, seed] of [0n, SEED].entries()) {
          t.is(plainXxh3(sanityBytes(length), secretFor(seed)), hashes[index]);
          t.is(xxh3(seed).of(sanityBytes(length)), lowHalf(hashes[index]));
        }
      }
    });

    test('they agree at every page size, and the binary is what its source makes', (t) => {
      const random = new Random(1);
      for (let pageSize = 512; pageSize <= 65536; pageSize *= 2) {
        const [page, seed] = [random.bytes(pageSize), BigInt(random.uint32()) << 31n];
        const checksum = xxh3(seed);
        for (const skipped of [4, 64, 0])
          t.is(checksum.of(page, skipped), lowHalf(plainXxh3(page.subarray(skipped), secretFor(seed))));
      }
      const script = fileURLToPath(new URL('../../../scripts/assemble.js', import.meta.url));
      execFileSync(process.execPath, [script, '--check']);
    });

    test('a page of another file fails its checksum, though it lies in the same place', (t) => {
      const [ours, theirs] = [simulated(), simulated()];
      for (const backend of [ours, theirs]) checkpointed(backend, 1).close();
      const bytes = ours.contents('data');
      bytes.set(theirs.contents('data').subarray(first * PAGE_SIZE), first * PAGE_SIZE);
      ours.replace('data', bytes);
      t.throws(() => new Slots(ours).get(0), { code: 'CORRUPT', message: /fails its checksum/ });
    });

    test('a small commit is one sector and one sync, within room that the log already has', (t) => {
      const backend = simulated();
      const slots = checkpointed(backend, 1);
      slots.set(0, 2);
      const operations = [];
      backend.inject({ kind: 'kill', when: (operation) => void operations.push(operation) });
      slots.set(0, 3);
      t.deepEqual(operations, [
        { type: 'write', file: 'log', offset: PAGE_SIZE + 512, size: 512 },
        { type: 'sync', file: 'log' },
      ]);
    });

    test('evicting patched pages writes nothing, and each write to the log counts as whole blocks', (t) => {
      const backend = countBlocks(memoryBackend());
      const slots = checkpointed(backend, 100, { poolPages: 0 });
      const commit = backend.measure(() =>
        slots.store.transaction(() => {
          t.like(
            backend.measure(() => [2, 3].forEach((value) => slots.set(0, value, 100))),
            { reads: 200, writes: 0 },
          );
        }),
      );
      // 100 deltas of 6 + 2 × 66 bytes, after the record's 72.
      t.like(commit, { writes: 14, syncs: 1 });
      slots.set(1, 1);
      for (const value of [2, 3, 4])
        t.like(
          backend.measure(() => slots.set(1, value)),
          { reads: 1, writes: 1 },
        );
      t.deepEqual(new Slots(backend, { readOnly: true }).values().slice(0, 2), [3, 4]);
    });

    test('a page is logged whole once its deltas would outgrow it, across commits or within one', (t) => {
      const backend = countBlocks(memoryBackend());
      const slots = checkpointed(backend, 1);
      const writes = Array.from({ length: 30 }, () => backend.measure(() => slots.set(0, 3)).writes);
      t.is(writes.join(''), '111111111111112'.repeat(2));
      const many = () => Array.from({ length: 1000 }, () => slots.set(0, 5));
      t.is(backend.measure(() => slots.store.transaction(many)).writes, 2);
      new Slots(backend, { readOnly: true }).check();
    });

    test('a page of any size is logged whole after a few hundred changes, across commits or within one', (t) => {
      const movesUntilImage = (pageSize, movesPerCommit) => {
        const backend = countBlocks(memoryBackend());
        const { store, pages } = checkpointed(backend, 1, { pageSize });
        const commit = () => {
          for (let move = 0; move < movesPerCommit; move++)
            pages.patch(first, KIND).move(200, 100, pageSize / 2);
        };
        let moves = movesPerCommit;
        while (backend.measure(() => store.write(commit)).writes === 1) moves += movesPerCommit;
        return moves;
      };
      const pageSizes = [4096, 16384, 65536];
      t.deepEqual(
        pageSizes.map((pageSize) => movesUntilImage(pageSize, 1)),
        [316, 443, 493],
      );
      t.deepEqual(
        pageSizes.map((pageSize) => movesUntilImage(pageSize, 600)),
        [600, 600, 600],
      );
    });

    test('once deltas take 128 MiB, further pages get no spare room for theirs', (t) => {
      const chains = new DeltaChains(512);
      const change = new DataView(new ArrayBuffer(14));
      const cells = new Int32Array(CHAIN_CELLS);
      const before = process.memoryUsage().arrayBuffers;
      for (let page = 0; page < 1_000_000; page++) chains.add(cells.fill(0), 0, 1, change, 0, 14);
      const mebibytes = (process.memoryUsage().arrayBuffers - before) / 2 ** 20;
      t.true(mebibytes < 150, `they take ${mebibytes} MiB`);
      t.is(chains.copyChanges(cells, 0, change, 0), 14);
    });

    test('the deltas of a page that is then freed are not logged, and a rollback brings them back', (t) => {
      const backend = countBlocks(memoryBackend());
      const slots = checkpointed(backend, 100, { poolPages: 0 });
      slots.store.transaction(() => {
        slots.set(0, 2, 100);
        rollBack(slots, () => (slots.set(0, 3, 100), slots.clear(0)));
        t.is(slots.get(0), 2);
      });
      slots.close();
      const reopened = new Slots(backend);
      const patchAndFree = () => (reopened.set(0, 3, 100), reopened.clear(0));
      t.is(backend.measure(() => reopened.store.transaction(patchAndFree)).writes, 2);
    });

    test('many changed pages call for a checkpoint, however small their deltas', (t) => {
      const backend = countBlocks(memoryBackend());
      const { store, pages } = checkpointed(backend, 41, { checkpointPages: 10 });
      const syncsOfPatching = (from, to) =>
        backend.measure(() =>
          store.write(() => {
            for (let page = from; page < to; page++) pages.patch(first + page, KIND).zero(100, 1);
          }),
        ).syncs;
      t.is(syncsOfPatching(0, 40), 1);
      // The commit, two for each of 14 batches of three pages, and the log's new header.
      t.is(syncsOfPatching(40, 41), 30);
    });

    test('a page that a failed checkpoint has torn is read from its protective image', (t) => {
      const backend = simulated();
      const slots = checkpointed(backend, 1, { poolPages: 0 });
      slots.set(0, 2);
      backend.inject({ kind: 'bit-flip', when: when('write', 'data') });
      backend.inject({ kind: 'io-error', when: when('sync', 'data') });
      t.throws(() => slots.store.checkpoint(), { code: 'IO' });
      t.deepEqual([slots.get(0), new Slots(backend, { readOnly: true }).get(0)], [2, 2]);
      t.is(new Slots(restart(backend, 'kill')).get(0), 2);
    });

    test('protective images whose sync failed are not trusted to be on disk', (t) => {
      for (let seed = 0; seed < 20; seed++) {
        const backend = simulated({ seed });
        const slots = checkpointed(backend, 5);
        slots.set(0, 2, 5);
        backend.inject({ kind: 'io-error', when: when('sync', 'log') });
        t.throws(() => slots.close(), { code: 'IO' });
        backend.inject({ kind: 'garble', when: when('sync', 'data') });
        t.throws(() => new Slots(backend).set(1, 1), { code: 'IO' });
        backend.heal();
        t.is(new Slots(backend).get(0), 2);
      }
    });

    test('damage in the deltas of a commit before the last is reported', (t) => {
      for (const offset of [100, 600, 1500]) {
        const backend = simulated();
        const slots = checkpointed(backend, 30);
        for (const value of [2, 3]) slots.set(0, value, 30);
        flipBit(restart(backend, 'kill'), 'log', PAGE_SIZE + offset);
        t.throws(() => new Slots(backend), { code: 'CORRUPT', message: /The log of .* is damaged/ });
      }
    });

    test('a change that is malformed or leaves its page is refused', (t) => {
      const applies = (type, ...numbers) => {
        const bytes = Uint8Array.of(type, ...new Uint8Array(Uint16Array.from(numbers).buffer));
        return applyChanges(new Frame(512), new DataView(bytes.buffer), 0, bytes.length);
      };
      t.true(
        applies(0, 510, 2, 7) && applies(1, 16, 2, 510) && applies(2, 16, 496) && applies(3, 16, 2, 494, 1),
      );
      const bad = [
        [0, 511, 2, 7],
        [0, 16, 3, 7],
        [1, 16, 2, 511],
        [2, 15, 1],
        [3, 16, 2, 495, 1],
        [4, 16, 1, 1, 1],
        [2, 16],
      ];
      for (const change of bad) t.false(applies(...change), String(change));
    });

    test('an audit finds a change that was not declared, at the commit or at an eviction', (t) => {
      for (const evicts of [false, true]) {
        const { store, pages } = audited(() => checkpointed(memoryBackend(), 1, { poolPages: 0 }));
        const change = () => {
          pages.patch(first, KIND).setWord(50, 9);
          if (evicts) pages.release();
        };
        t.throws(() => store.write(change), { message: /undeclared change at byte 200/ });
      }
    });

    test('the header and the commit record can be had from their copies, which check() verifies', (t) => {
      for (const durability of ['full', 'off']) {
        const backend = killedAfter(2);
        const slots = new Slots(backend, { durability });
        slots.set(2, 3, 2);
        slots.close();
        const sound = backend.contents('data');
        backend.replace('data', sound.slice().fill(0, 0, 2 * PAGE_SIZE));
        const file = PageFile.open(backend, 'data', 'read');
        const header = readDataHeaderCopy(file);
        t.like(header, { schema: 'slots', pageSize: PAGE_SIZE });
        t.like(new DataFile(backend, file, header).readRecordCopy(), { pageCount: first + 4 });

        for (const page of [2, 3]) {
          backend.replace('data', sound);
          flipBit(backend, 'data', page * PAGE_SIZE + 700);
          const message = RegExp(`page ${page} \\(the copy`);
          t.throws(() => new Slots(backend, { readOnly: true }).check(), { code: 'CORRUPT', message });
        }
      }
    });
  },
  [2],
);
