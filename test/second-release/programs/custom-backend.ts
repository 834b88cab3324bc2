// A backend of your own: this one keeps each file as sectors in a Map, as it might in a key-value service.
import assert from 'node:assert/strict';
import { openDatabase } from 'aulid';
import { AulidError, type Backend, type FileRole, type Pager } from 'aulid/pager';
import { checkBackend } from 'aulid/testkit';

const SECTOR = 512;

/** Transfers are whole sectors. One sector a call is enough: the store asks again for the rest. */
class SectorFile implements Pager {
  readonly #sectors = new Map<number, Uint8Array>();
  #length = 0;

  read(offset: number, into: Uint8Array): number {
    if (offset >= this.#length) return 0;
    into.set(this.#sectors.get(offset) ?? new Uint8Array(SECTOR));
    return SECTOR;
  }

  write(offset: number, bytes: Uint8Array): number {
    // A copy, as the caller reuses its buffer.
    this.#sectors.set(offset, new Uint8Array(bytes.subarray(0, SECTOR)));
    this.#length = Math.max(this.#length, offset + SECTOR);
    return SECTOR;
  }

  length(): number {
    return this.#length;
  }

  truncate(length: number): void {
    for (const offset of this.#sectors.keys()) if (offset >= length) this.#sectors.delete(offset);
    this.#length = length;
  }

  sync(): void {}

  close(): void {}
}

function sectorBackend(): Backend {
  const files = new Map<FileRole, SectorFile>();
  let locked = false;
  return {
    name: '(sectors)',
    open(role, mode) {
      if (mode === 'create' && !files.has(role)) files.set(role, new SectorFile());
      return files.get(role);
    },
    remove: (role) => void files.delete(role),
    lock() {
      if (locked) throw new AulidError('LOCKED', 'These sectors already have a writer.');
      locked = true;
      return () => void (locked = false);
    },
  };
}

console.log(`The backend meets ${checkBackend(sectorBackend).length} duties.`);

const backend = sectorBackend();
const db = openDatabase(backend);
db.index('scores').put(1n, 100n);
db.close();

const reopened = openDatabase(backend);
assert.equal(reopened.index('scores').get(1n), 100n);
reopened.close();
