import { closeSync, constants, openSync, readSync, writeSync } from 'node:fs';
import { cleaningUpOnError, NO_NOTICES, NOTICE_NAMES, type Notices } from '@aulid/pager';
import { fileAt, identityOf, isSameFile, type FileIdentity } from '../support/file-names.ts';
import { modeLike, shareAccess } from '../support/side-files.ts';
import { unless } from '../support/system-error.ts';

const { O_CREAT, O_EXCL, O_NOFOLLOW = 0, O_RDWR } = constants;

// A row is 64-bit floats: these four, the notices, and their sum.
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
const ROW_CELLS = SUM + 1;
const ROW_BYTES = 8 * ROW_CELLS;

/** A row that fails its sum this often is not being written: a power loss has garbled it. */
const MAX_READS = 100;

/** The file in which each seat has a row, and a copy of it as of the last `load`. Only a row's owner writes it. */
export class TurnTable {
  rows = 0;
  readonly #path: string;
  readonly #descriptor: number;
  readonly #identity: FileIdentity;
  readonly #notices = { ...NO_NOTICES };
  readonly #row = new Float64Array(ROW_CELLS);
  #cells = new Float64Array(16 * ROW_CELLS);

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

  /** Reads all rows, and returns the greatest notices. The next call overwrites them. */
  load(): Readonly<Notices> {
    const notices = this.#notices;
    for (let reads = 1, isWhole = false; !isWhole && reads <= MAX_READS; reads++) {
      this.#readAll();
      Object.assign(notices, NO_NOTICES);
      isWhole = true;
      for (let row = 0; row < this.rows; row++) isWhole = this.raise(notices, row) && isWhole;
    }
    return notices;
  }

  cell(row: number, cell: number): number {
    return row < this.rows ? this.#cells[row * ROW_CELLS + cell] : 0;
  }

  /** Raises `notices` to those of a row. Returns false if the row was read while it was being written. */
  raise(notices: Notices, row: number): boolean {
    let sum = 0;
    for (let cell = NOTICES; cell < SUM; cell++) sum += this.cell(row, cell);
    if (sum !== this.cell(row, SUM)) return false;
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
    cells[SUM] = 0;
    for (let index = 0; index < NOTICE_NAMES.length; index++)
      cells[SUM] += cells[NOTICES + index] = notices[NOTICE_NAMES[index]];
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
    }
  }
}
