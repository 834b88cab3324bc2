import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readRange } from '@aulid/backends';
import { SECTOR_BYTES, writeFully, type Pager, type Shelf } from '@aulid/pager';
import { assertBytes, assertHolds, onFile, sectors, type Duty } from './backend-assertions.ts';
import { requireSynchronous } from './synchronous.ts';

const SHELVED = 'conformance';
const ADVICE =
  'A wrapper that changes bytes must change these too, as wrapBackend does, or leave out `watch`.';

/** Duties that `checkBackend` does not list. Most are of optional members, which a wrapper can wrongly pass on. */
export const OPTIONAL_DUTIES: Readonly<Record<string, Duty>> = {
  'returns no promise where nothing would await it'(backend) {
    const pager = backend.open('data', 'create') as Pager;
    requireSynchronous('truncate', pager.truncate(0));
    requireSynchronous('reserve', pager.reserve?.(SECTOR_BYTES));
    requireSynchronous('sync', pager.sync());
    requireSynchronous('close', pager.close());
    requireSynchronous('remove', backend.remove('data'));
    requireSynchronous('The release of the lock', backend.lock()());
  },

  'reads zeros in the room that it has reserved': onFile((pager) => {
    if (pager.reserve === undefined) return;
    writeFully(pager, 0, sectors(1, 1));
    pager.reserve(3 * SECTOR_BYTES);
    assertHolds(pager, sectors(1, 1), new Uint8Array(2 * SECTOR_BYTES));
  }),

  'peeks at the same bytes that it reads': onFile((pager) => {
    const { watch } = pager;
    if (watch === undefined) return;
    writeFully(pager, 0, sectors(3, 1));
    const peeking = { read: watch.peek.bind(watch) };
    for (const [offset, size] of [
      [0, 3 * SECTOR_BYTES],
      [SECTOR_BYTES, 64],
    ]) {
      const expected = sectors(3, 1).subarray(offset, offset + size);
      assert.ok(
        Buffer.compare(readRange(peeking, offset, size), expected) === 0,
        `watch.peek differs. ${ADVICE}`,
      );
    }
  }),

  'keeps bytes at any offset of a file on its shelf': onShelf((shelved) => {
    const bytes = sectors(3, 1);
    writeFully(shelved, 32, bytes.subarray(32, 700));
    writeFully(shelved, 700, bytes.subarray(700));
    writeFully(shelved, 0, bytes.subarray(0, 32));
    assertBytes(readRange(shelved, 0, bytes.length), bytes);
    assertBytes(readRange(shelved, 500, 600), bytes.subarray(500, 1100));
  }),

  'changes the bytes on its shelf if it changes those of its data file': onShelf((shelved, data, name) => {
    const plain = sectors(2, 1);
    for (const pager of [shelved, data]) writeFully(pager, 0, plain);
    const path = data.watch?.path?.() ?? shelved.watch?.path?.().replace(/-readers.[^/\\]+$/, '') ?? name;
    const shelvedPath = join(`${path}-readers`, SHELVED);
    if (!existsSync(path) || !existsSync(shelvedPath)) return;
    const isPlain = (file: string): boolean =>
      readFileSync(file).includes(Buffer.from(plain.subarray(0, 64)));
    assert.ok(
      isPlain(path) || !isPlain(shelvedPath),
      `Plain pages reach ${path}-readers through watch.shelf. ${ADVICE}`,
    );
  }),
};

function onShelf(check: (shelved: Pager, data: Pager, backendName: string) => void): Duty {
  return onFile((data, { name }) => {
    const shelf: Shelf | undefined = data.watch?.shelf;
    const shelved = shelf?.open(SHELVED, 'create');
    if (shelved === undefined) return;
    try {
      check(shelved, data, name);
    } finally {
      shelved.close();
      shelf?.remove([SHELVED]);
    }
  });
}
