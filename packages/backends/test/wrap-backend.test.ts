import { join } from 'node:path';
import test from 'ava';
import { faultBackend, fileBackend, memoryBackend, readFile, wrapBackend } from '@aulid/backends';
import { checkBackend } from '@aulid/testkit';
import { folder } from './folder.ts';

const flip = (sector) => sector.map((byte) => byte ^ 0x5a);
const CODEC = { encode: flip, decode: flip };

function onFiles(t, wrap) {
  const directory = folder(t);
  let files = 0;
  return () => wrap(fileBackend(join(directory, `${files++}`)));
}

/** A wrapper written by hand, which takes its `watch` from `watchOf(plain, scrambled)`. */
const byHand = (watchOf) => (inner) => {
  const scrambled = wrapBackend(inner, CODEC);
  return {
    ...scrambled,
    name: '(scrambled)',
    open(file, mode) {
      const pager = scrambled.open(file, mode);
      if (pager === undefined) return undefined;
      const plain = inner.open(file, 'read');
      const close = () => (plain.close(), pager.close());
      return { ...pager, close, watch: watchOf(plain.watch, pager.watch) };
    },
  };
};

test('conforms, over files and over short transfers', (t) => {
  const short = () => faultBackend(memoryBackend(), { faults: [{ kind: 'short', persistent: true }] });
  t.notThrows(() => checkBackend(onFiles(t, (inner) => wrapBackend(inner, CODEC))));
  t.notThrows(() => checkBackend(() => wrapBackend(short(), CODEC)));
});

test('a sector that encodes to zeros is not taken for a hole', (t) => {
  const backend = wrapBackend(memoryBackend(), CODEC);
  const bytes = new Uint8Array(1024).fill(0x5a, 512);
  backend.open('data', 'create').write(0, bytes);
  t.deepEqual(readFile(backend, 'data'), bytes);
});

test('a codec that returns no sector writes nothing', (t) => {
  t.throws(() => wrapBackend(memoryBackend(), { encode: flip }), { code: 'INVALID_OPTION' });
  for (const encode of [() => {}, (sector) => sector.subarray(1), async (sector) => sector]) {
    const pager = wrapBackend(memoryBackend(), { ...CODEC, encode }).open('data', 'create');
    t.throws(() => pager.write(0, new Uint8Array(512).fill(1)), { code: 'MISUSE', message: /512 bytes/ });
    t.is(pager.length(), 0);
  }
});

test('checkBackend catches a wrapper that bytes go around, and passes one without a watch', (t) => {
  const check = (watchOf) => () => checkBackend(onFiles(t, byHand(watchOf)));
  t.throws(
    check((plain) => plain),
    { message: /watch\.peek differs/ },
  );
  t.throws(
    check(({ shelf }, { status, peek }) => ({ status, peek, shelf })),
    { message: /Plain pages reach .*-readers/ },
  );
  t.notThrows(check((_, { status, peek }) => ({ status, peek })));
  t.notThrows(check(() => undefined));
});
