// The runtime of these tests may be unable to map files, so a stand-in for `node:ffi` takes a copy of the file.
// `pnpm test:runtimes` tries real mappings, in processes that really cut the file under each other.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { basename } from 'node:path';
import test from 'ava';
import { fileBackend, mappedBackend, open, salvage, upgrade } from 'aulid';
import { filesBeside, fresh, sumOf, table, using } from '../../../test/files/support.ts';

const mappings = new Map();
let copies = 0;
const ffi = {
  dlopen: () => ({
    functions: {
      mmap(_address, length, _protection, _flags, descriptor, offset) {
        const bytes = new Uint8Array(Number(length));
        fs.readSync(descriptor, bytes, 0, fs.fstatSync(descriptor).size, offset);
        mappings.set(BigInt(++copies), bytes.buffer);
        return BigInt(copies);
      },
      madvise: () => 0,
      munmap: (address) => Number(!mappings.delete(address)),
    },
  }),
  toArrayBuffer: (address) => mappings.get(address),
};
const { getBuiltinModule } = process;
process.getBuiltinModule = (name) => (name === 'node:ffi' ? ffi : getBuiltinModule(name));

const SIZE = 20_000;
const sizeOf = (path) => fs.statSync(path).size;
const claimsOn = (path) => (fs.existsSync(`${path}-readers`) ? fs.readdirSync(`${path}-readers`) : []);

/** Runs `action` while `fs[name]` is replaced. */
function replacing(name, replace, action) {
  const original = fs[name];
  fs[name] = replace(original);
  syncBuiltinESMExports();
  try {
    return action();
  } finally {
    fs[name] = original;
    syncBuiltinESMExports();
  }
}

/** The claim that another process would hold. Returns what releases it. */
function claimElsewhere(path, length = sizeOf(path)) {
  fs.mkdirSync(`${path}-readers`, { recursive: true });
  const pager = fileBackend(path).open('data', 'read');
  const release = pager.watch.shelf.hold(`mapped-${fs.statSync(path).ino}-${length}-other`);
  pager.close();
  return release;
}

function shrink(path) {
  using(path, (index) => (index.deleteRange({ gte: 100 }), index.compact()));
}

test.serial('scattered lookups come from the mapping, and closing leaves nothing behind', (t) => {
  const path = table(fresh(), 7, {}, SIZE);
  const backend = mappedBackend(path);
  const index = open(backend, { readOnly: true, poolPages: 0 });
  index.get(SIZE - 1);
  let reads = 0;
  const counting =
    (read) =>
    (...args) => (reads++, read(...args));
  const values = replacing('readSync', counting, () => index.getMany([15_000, 300, 9000]));
  t.deepEqual([values, reads, backend.mode], [[7n, 7n, 7n], 0, 'mapped']);
  t.is(sumOf(index), 7n * BigInt(SIZE));
  t.is(claimsOn(path).length, 1);
  index.close();
  t.deepEqual([filesBeside(path), mappings.size], [[basename(path)], 0]);
});

test.serial('a mapped page must pass its checksum', (t) => {
  const path = table(fresh(), 7, {}, SIZE);
  const bytes = fs.readFileSync(path);
  const { page } = using(path, (index) => index.explain(15_000).steps.at(-1));
  bytes[512 * page + 100] ^= 1;
  fs.writeFileSync(path, bytes);
  using(mappedBackend(path), (index) => t.throws(() => index.get(15_000), { code: 'CORRUPT' }), {
    readOnly: true,
  });
});

test.serial('a file with a second name is read plainly, as its writer would not see the claim', (t) => {
  const path = table(fresh(), 7, {}, SIZE);
  fs.linkSync(path, `${path}.link`);
  const backend = mappedBackend(path);
  using(backend, (index) => t.deepEqual([index.get(15_000), backend.mode, mappings.size], [7n, 'plain', 0]));
});

test.serial('compact and upgrade cut off nothing that is claimed, and the room returns afterwards', (t) => {
  for (const [fileVersion, cut, pairs] of [
    [1, shrink, 100],
    [2, shrink, 100],
    [1, upgrade, SIZE],
  ]) {
    const path = table(fresh(), 7, { fileVersion }, SIZE);
    const before = sizeOf(path);
    const release = claimElsewhere(path);
    cut(path);
    t.is(sizeOf(path), before);
    // Nothing takes the old pages past the end for part of the file.
    using(path, (index) => (index.put(SIZE, 0), index.check(), t.is(index.size, pairs + 1)));
    salvage(path, `${path}.saved`);
    using(`${path}.saved`, (index) => t.is(index.size, pairs + 1));
    release();
    const { fileBytes } = using(path, (index) => index.stats());
    t.deepEqual([sizeOf(path), fileBytes < before, claimsOn(path)], [fileBytes, true, []]);
  }
});

test.serial('the claims of an ended process and of this thread hold nothing back', (t) => {
  const path = table(fresh(), 7, {}, SIZE);
  const reader = open(mappedBackend(path), { readOnly: true });
  reader.get(15_000);
  fs.writeFileSync(`${path}-readers/mapped-${fs.statSync(path).ino}-${sizeOf(path)}-dead`, '');
  shrink(path);
  t.deepEqual([sizeOf(path) < 16_384, claimsOn(path), reader.get(14_000)], [true, [], undefined]);
  reader.close();
});

test.serial('a cut and a claim that race see each other', (t) => {
  const path = table(fresh(), 7, {}, SIZE);
  const before = sizeOf(path) + 4096;
  fs.truncateSync(path, before);
  const pager = fileBackend(path).open('data', 'write');
  let release;
  const claimingMidway = (truncate) => (descriptor, length) => {
    truncate(descriptor, length);
    if (release !== undefined) return;
    // A claim from now on is given up, and one from just before is honoured.
    using(mappedBackend(path), (index) => t.deepEqual([index.get(15_000), mappings.size], [7n, 0]), {
      readOnly: true,
    });
    release = claimElsewhere(path, before - 1024);
  };
  replacing('ftruncateSync', claimingMidway, () => pager.truncate(before - 4096));
  t.is(sizeOf(path), before - 1024);
  release();
  pager.close();
});
