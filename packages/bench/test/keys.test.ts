import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import test from 'ava';
import { distinctKeys, readKeyFile, writeKeyFile } from '../src/keys/key-file.ts';
import { generateKeys, HARDNESSES, keyChunks } from '../src/keys/key-generators.ts';
import { countOf, keysAt, loadKeySet } from '../src/keys/key-set.ts';
import { sequence } from '../src/keys/pair-set.ts';
import { absentKeys, commonKeys } from '../src/peers/data.ts';
import { PairStream } from '../src/scale/pair-stream.ts';

const folder = mkdtempSync(join(tmpdir(), 'aulid-keys-'));
test.after.always(() => rmSync(folder, { recursive: true }));

const rises = (keys) => keys.every((key, at) => at === 0 || key > keys[at - 1]);

for (const hardness of HARDNESSES) {
  test(`${hardness} gives the asked number of rising keys below 2^63`, (t) => {
    for (const count of [0, 1, 2, 65, 150_001]) {
      const keys = [...keyChunks(hardness, count)].reduce((sum, chunk) => sum + chunk.length, 0);
      t.is(keys, count);
      t.true(rises(BigUint64Array.from([...generateKeys(hardness, count), 2n ** 63n])));
    }
  });

  test(`${hardness} depends on the seed alone`, (t) => {
    t.is(generateKeys(hardness, 500, 7).join(), generateKeys(hardness, 500, 7).join());
    t.not(generateKeys(hardness, 500, 7).join(), generateKeys(hardness, 500, 8).join());
  });
}

/** The upper decile over the lower of the widths of `size` keys: 1 for evenly spaced keys. */
function unevenness(keys, size) {
  const length = Math.floor(keys.length / size) - 1;
  const widths = Float64Array.from({ length }, (_, at) => Number(keys[(at + 1) * size] - keys[at * size]));
  widths.sort();
  return widths[Math.floor(0.9 * length)] / widths[Math.floor(0.1 * length)];
}

test('each hardness is uneven at the scales that it is named for', (t) => {
  const scales = HARDNESSES.map((hardness) => {
    const keys = generateKeys(hardness, 2_000_000);
    return [hardness, { near: unevenness(keys, 256) > 10, far: unevenness(keys, 100_000) > 10 }];
  });
  t.deepEqual(Object.fromEntries(scales), {
    uniform: { near: false, far: false },
    lognormal: { near: true, far: true },
    clustered: { near: true, far: false },
    fractal: { near: true, far: true },
  });
});

test('a stream of pairs numbers its keys, and samples them across chunks', (t) => {
  const keys = generateKeys('fractal', 250_000);
  const stream = new PairStream('fractal', keys.length);
  let rank = 0;
  for (const [key, value] of stream) if (key !== keys[rank] || value !== rank++) break;
  t.is(rank, keys.length);
  const sample = stream.sample();
  t.true(sample.keys.every((key, at) => key === keys[sample.ranks[at]]));
  t.is(new Set(sample.ranks).size, 200_000);
  t.false(rises(sample.keys));
});

test('a key file comes back sorted, with its duplicates', (t) => {
  const path = join(folder, 'unsorted');
  writeKeyFile(path, BigUint64Array.of(2n ** 64n - 1n, 5n, 0n, 5n));
  t.deepEqual([...readKeyFile(path)], [0n, 5n, 5n, 2n ** 64n - 1n]);
  t.deepEqual([...distinctKeys(readKeyFile(path))], [0n, 5n, 2n ** 64n - 1n]);
});

test('a file named _uint32 has keys of four bytes', (t) => {
  const path = join(folder, 'keys_uint32');
  writeFileSync(path, Uint32Array.of(3, 0, 1, 2, 2 ** 32 - 1));
  t.deepEqual([...readKeyFile(path)], [1n, 2n, 2n ** 32n - 1n]);
});

test('a file whose count and length disagree is refused', (t) => {
  for (const contents of ['', 'some text, not keys', BigUint64Array.of(2n, 1n), BigUint64Array.of(0n, 1n)]) {
    writeFileSync(join(folder, 'broken'), contents);
    t.throws(() => readKeyFile(join(folder, 'broken')), { message: /broken is not a SOSD key file/ });
  }
});

test('keys are halved only if SQLite needs it', (t) => {
  t.deepEqual([...commonKeys(BigUint64Array.of(2n, 3n, 3n, 2n ** 63n - 1n))], [2n, 3n, 2n ** 63n - 1n]);
  t.deepEqual([...commonKeys(BigUint64Array.of(2n, 3n, 2n ** 63n))], [1n, 2n ** 62n]);
});

const allOf = (set) => [...keysAt(set, sequence(0, countOf(set)))];

test('the keys to insert are new and distinct', (t) => {
  const integers = BigUint64Array.of(0n, 1n, 3n, 4n, 10n);
  t.deepEqual(allOf(absentKeys({ kind: 'uint64', integers }, 9)).sort(), [2n, 7n]);
  for (const source of ['uniform', 'urls', 'uuids', 'readings']) {
    const set = loadKeySet(source, 1000);
    const keys = [...allOf(set), ...allOf(absentKeys(set, 300))];
    t.is(new Set(keys.map((key) => (Array.isArray(key) ? JSON.stringify(key) : key))).size, 1300, source);
  }
});

test('words are read once each, in the order of their UTF-8 bytes', (t) => {
  const path = join(folder, 'words');
  writeFileSync(path, 'żuk\r\n😀\nala\n\n\uff5e\nala\n');
  t.deepEqual(allOf(loadKeySet(`words:${path}`, 1)), ['ala', 'żuk', '\uff5e', '😀']);
});
