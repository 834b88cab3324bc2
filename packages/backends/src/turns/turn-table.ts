import { closeSync, constants, openSync, readSync, writeSync } from 'node:fs';
import { cleaningUpOnError, NO_NOTICES, NOTICE_NAMES, type Notices } from '@aulid/pager';
import { fileAt, identityOf, isSameFile, type FileIdentity } from '../support/file-names.ts';
import { modeLike, shareAccess } from '../support/side-files.ts';
import { unless } from '../support/system-error.ts';

const { O_CREAT, O_EXCL, O_NOFOLLOW = 0, O_RDWR } = constants;

// A row is 64-bit floats: these four, the notices, and a checksum of both. A read can meet a row that is half written.
/** Not 0 while the seat has the turn or is reaching for it. */
export const HOLDS = 0;
/** Not 0 between `enter` and `leave`. */
export const IS_MEMBER = 1;
/** The times of a waiting seat's first and latest try, or 0. */
export const WAITS_SINCE = 2;
export const TRIED_AT = 3;
const NOTICES = 4;
const ERA = NOTICES + NOTICE_NAMES.indexOf('era');
const SUM = NOTICES + NOTICE_NAMES.length;
/** A power of two, so that no row lies across two pages of memory: a kill can end a write between them. */
const ROW_CELLS = 16;
const ROW_BYTES = 8 * ROW_CELLS;

/** If a row fails its checksum this often, its writer is held up in the middle of it, or a power loss has garbled it. */
const MAX_READS = 100;

/** The file in which each seat has a row, and a copy of it as of the last `load`. Only a row's owner writes it. */
export class TurnTable {
  rows = 0;
  readonly #path: string;
  readonly #descriptor: number;
  readonly #identity: FileIdentity;
  readonly #notices = { ...NO_NOTICES };
  readonly #row = new Float64Array(ROW_CELLS);
  readonly #rowWords = new Int32Array(this.#row.buffer);
  #cells = new Float64Array(16 * ROW_CELLS);
  #words = new Int32Array(this.#cells.buffer);

  /** Opens or creates the file. Throws ENOENT if it or its folder is being removed. */
  constructor(path: string, dataPath: string) {
    const flags = O_RDWR | O_NOFOLLOW;
    const created = unless(['EEXIST'], () => openSync(path, flags | O_CREAT | O_EXCL, modeLike(dataPath)));
    const descriptor = (this.#descriptor = created ?? openSync(path, flags));
    this.#path = path;
    this.#identity = cleaningUpOnError(
      () => (shareAccess(descriptor, path, dataPath), identityOf(descriptor)),
      () => closeSync(descriptor),
    );
  }

  get isInPlace(): boolean {
    return isSameFile(fileAt(this.#path), this.#identity);
  }

  /**
   * Reads all rows, and returns the greatest notices. The next call overwrites them. A row that stays half written counts
   * as having the turn, as its notices are missing.
   */
  load(): Readonly<Notices> {
    const notices = this.#notices;
    for (let reads = 1, isWhole = false; !isWhole && reads <= MAX_READS; reads++) {
      this.#readAll();
      Object.assign(notices, NO_NOTICES);
      isWhole = true;
      for (let row = 0; row < this.rows; row++) {
        if (this.raise(notices, row)) continue;
        isWhole = false;
        this.#cells[row * ROW_CELLS + HOLDS] = 1;
      }
    }
    return notices;
  }

  cell(row: number, cell: number): number {
    return row < this.rows ? this.#cells[row * ROW_CELLS + cell] : 0;
  }

  /** Raises `notices` to those of a row. Returns false if the row was read while it was being written. */
  raise(notices: Notices, row: number): boolean {
    if (row < this.rows && checksumOf(this.#words, row) !== this.cell(row, SUM)) return false;
    const era = this.cell(row, ERA);
    if (era > notices.era) Object.assign(notices, NO_NOTICES);
    for (let index = 0; era >= notices.era && index < NOTICE_NAMES.length; index++) {
      const name = NOTICE_NAMES[index];
      notices[name] = Math.max(notices[name], this.cell(row, NOTICES + index));
    }
    return true;
  }

  /** `flags` are the first four cells. */
  write(row: number, flags: readonly number[], notices: Readonly<Notices>): void {
    const cells = this.#row;
    cells.set(flags);
    for (let index = 0; index < NOTICE_NAMES.length; index++)
      cells[NOTICES + index] = notices[NOTICE_NAMES[index]];
    cells[SUM] = checksumOf(this.#rowWords, 0);
    // Only a full disk cuts a write short, and says so when the rest is tried.
    for (let done = 0; done < ROW_BYTES;)
      done += writeSync(this.#descriptor, cells, done, ROW_BYTES - done, row * ROW_BYTES + done);
  }

  close(): void {
    closeSync(this.#descriptor);
  }

  #readAll(): void {
    for (;;) {
      const size = readSync(this.#descriptor, this.#cells, 0, this.#cells.byteLength, 0);
      this.rows = Math.floor(size / ROW_BYTES);
      if (size < this.#cells.byteLength) return;
      this.#cells = new Float64Array(2 * this.#cells.length);
      this.#words = new Int32Array(this.#cells.buffer);
    }
  }
}

/** It is 0 for a row that has never been written. A plain sum would miss a flag that falls as a notice rises. */
function checksumOf(words: Int32Array, row: number): number {
  let hash = 0;
  for (let at = 2 * row * ROW_CELLS, end = at + 2 * SUM; at < end; at++) {
    hash = Math.imul(hash ^ words[at], 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash;
}
