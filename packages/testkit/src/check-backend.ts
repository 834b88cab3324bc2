import assert from 'node:assert/strict';
import { readFile, withFile } from '@aulid/backends';
import {
  BACKEND,
  checkValue,
  FUNCTION,
  hasCode,
  openStore,
  SECTOR_BYTES,
  writeFully,
  type Backend,
} from '@aulid/pager';
import { assertBytes, assertHolds, onFile, sectors, type Duty } from './backend-assertions.ts';
import { OPTIONAL_DUTIES } from './optional-duties.ts';

const KIND = 16;

const DUTIES: Readonly<Record<string, Duty>> = {
  'has a name'(backend) {
    assert.equal(typeof backend.name, 'string');
  },

  'creates an empty file, and only when asked to'(backend) {
    for (const file of ['data', 'log'] as const) {
      assert.equal(backend.open(file, 'read'), undefined);
      assert.equal(backend.open(file, 'write'), undefined);
      assert.equal(
        withFile(backend, file, 'create', (pager) => pager.length()),
        0,
      );
      assert.equal(
        withFile(backend, file, 'write', (pager) => pager.length()),
        0,
      );
    }
  },

  'reads what was last written': onFile((pager) => {
    writeFully(pager, 0, sectors(3, 1));
    writeFully(pager, SECTOR_BYTES, sectors(1, 2));
    assertHolds(pager, sectors(1, 1), sectors(1, 2), sectors(3, 1).subarray(2 * SECTOR_BYTES));
  }),

  'reads no further than the end of the file': onFile((pager) => {
    writeFully(pager, 0, sectors(1, 1));
    assert.equal(pager.read(SECTOR_BYTES, sectors(1, 2)), 0);
    assert.equal(pager.read(9 * SECTOR_BYTES, sectors(1, 2)), 0);
    const size = pager.read(0, sectors(4, 2));
    assert.ok(size > 0 && size <= SECTOR_BYTES, `read ${size} bytes of ${SECTOR_BYTES}`);
  }),

  'reads zeros where nothing was written': onFile((pager) => {
    writeFully(pager, 20 * SECTOR_BYTES, sectors(1, 1));
    const into = sectors(1, 2);
    const size = pager.read(SECTOR_BYTES, into);
    assertBytes(into.subarray(0, size), new Uint8Array(size));
    assertHolds(pager, new Uint8Array(20 * SECTOR_BYTES), sectors(1, 1));
  }),

  'keeps no buffer that it is handed': onFile((pager) => {
    const bytes = sectors(1, 1);
    writeFully(pager, 0, bytes);
    bytes.fill(0);
    assertHolds(pager, sectors(1, 1));
  }),

  'keeps within a view of a larger buffer': onFile((pager) => {
    const view = sectors(3, 1).subarray(SECTOR_BYTES, 2 * SECTOR_BYTES);
    writeFully(pager, 0, view);
    writeFully(pager, SECTOR_BYTES, sectors(2, 2));
    const slab = new Uint8Array(3 * SECTOR_BYTES);
    const size = pager.read(0, slab.subarray(SECTOR_BYTES, 2 * SECTOR_BYTES));
    const expected = new Uint8Array(slab.length);
    expected.set(view.subarray(0, size), SECTOR_BYTES);
    assertBytes(slab, expected);
  }),

  'cuts a file, and extends it with zeros': onFile((pager) => {
    writeFully(pager, 0, sectors(4, 1));
    pager.truncate(SECTOR_BYTES);
    assertHolds(pager, sectors(1, 1));
    pager.truncate(3 * SECTOR_BYTES);
    assertHolds(pager, sectors(1, 1), new Uint8Array(2 * SECTOR_BYTES));
  }),

  'moves megabytes at once': onFile((pager) => {
    writeFully(pager, SECTOR_BYTES, sectors(4099, 1));
    assertHolds(pager, new Uint8Array(SECTOR_BYTES), sectors(4099, 1));
  }),

  'shows a write to other pagers before any sync': onFile((pager, backend) => {
    withFile(backend, 'data', 'read', (reader) => {
      assertHolds(reader);
      writeFully(pager, 0, sectors(2, 1));
      assertHolds(reader, sectors(2, 1));
    });
  }),

  'keeps the data and the log apart, and keeps both when reopened'(backend) {
    for (const [seed, file] of (['data', 'log'] as const).entries()) {
      withFile(backend, file, 'create', (pager) => {
        writeFully(pager, 0, sectors(2, seed));
        pager.sync();
      });
    }
    for (const mode of ['create', 'write', 'read'] as const) {
      withFile(backend, 'data', mode, (pager) => assertHolds(pager, sectors(2, 0)));
    }
    assertBytes(readFile(backend, 'log'), sectors(2, 1));
  },

  'removes one file, if it exists': onFile((_pager, backend) => {
    withFile(backend, 'log', 'create', (log) => writeFully(log, 0, sectors(1, 1)));
    backend.remove('log');
    backend.remove('log');
    assert.equal(readFile(backend, 'log'), undefined);
    assert.notEqual(readFile(backend, 'data'), undefined);
    withFile(backend, 'log', 'create', (log) => assertHolds(log));
  }),

  'gives the lock to one holder at a time'(backend) {
    const release = backend.lock();
    try {
      assert.throws(
        () => backend.lock(),
        (error) => hasCode(error, 'LOCKED'),
        'a second lock must throw LOCKED',
      );
    } finally {
      release();
    }
    backend.lock()();
  },

  'holds a store, with a reader beside its writer'(backend) {
    const options = { schema: 'conformance', poolPages: 0, checkpointPages: 4 };
    const writer = openStore(backend, options);
    try {
      for (let value = 1; value <= 5; value++) {
        const number = writer.write(() => {
          const page = writer.pages.create(writer.pages.allocate(), KIND);
          page.setWord(100, value);
          return page.number;
        });
        const reader = openStore(backend, { ...options, readOnly: true });
        const found = reader.read(() => reader.pages.read(number, KIND).word(100));
        reader.close();
        assert.equal(found, value);
      }
    } finally {
      writer.close();
    }
    assert.equal(readFile(backend, 'log'), undefined);
  },
};

/**
 * Checks the duties of `Backend` and `Pager`, each on a new, empty backend from `create`, and returns the names
 * of those that every backend has. Throws an error that names the first one broken. No test can see whether `sync`
 * reaches the disk.
 */
export function checkBackend(create: () => Backend): string[] {
  checkValue('The argument of checkBackend', create, FUNCTION);
  for (const [duty, check] of Object.entries({ ...DUTIES, ...OPTIONAL_DUTIES })) {
    const backend = create();
    checkValue('What the argument of checkBackend returns', backend, BACKEND);
    try {
      check(backend);
    } catch (cause) {
      throw new Error(`${backend.name} breaks the rule that a backend ${duty}.\n${String(cause)}`, { cause });
    }
  }
  return Object.keys(DUTIES);
}
