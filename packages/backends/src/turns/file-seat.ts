// Turns among processes, in the folder `NAME-writers`. It holds a table with a row for each handle, and a lock file for
// each row.
//
// Life. A handle owns a row for as long as it holds that row's lock file, which is the ordinary writer's kind of lock
// (lock/writer-lock.ts). So whoever can take that lock has proof that the owner has ended, and may clear the row.
//
// The turn. A handle sets the flag in its row, and then reads the table. If no other flag is set, the turn is its own.
// Otherwise it clears its flag and tries again later. Of two that try at once, at least one sees the other's flag.
//
// Fairness. A handle that has to wait writes down since when. Once that is more than a moment ago, later comers stand
// back for it, but only while it keeps trying. The clock bears on the order of turns, and never on who may write.
//
// Invariants
//   - A row is written only by the holder of its lock file.
//   - Whoever sees a flag cleared also sees the notices that were posted with that (turn-table.ts).
//   - A stopped process or an unknown holder keeps its row, and so its turn.
//   - The table is removed only within a turn, by the last member. A handle trusts its first turn only if the table that
//     it has open still has the name.
//   - While the table has a member, `NAME-lock` refuses ordinary writers (shared-mark.ts).

import { readdirSync, rmdirSync } from 'node:fs';
import { join } from 'node:path';
import {
  AulidError,
  cleaningUpOnError,
  NO_NOTICES,
  runAll,
  seatGivenUp,
  turnHeldHere,
  type Notices,
  type Seat,
} from '@aulid/pager';
import { LockFile } from '../lock/lock-file.ts';
import { atExit } from '../support/at-exit.ts';
import { fileAt, isSameFile, removeFile, type FileIdentity } from '../support/file-names.ts';
import { makeFolderBeside } from '../support/side-files.ts';
import { unless } from '../support/system-error.ts';
import { isMarkedShared, joinMark, markShared, unmarkShared } from './shared-mark.ts';
import { HOLDS, IS_MEMBER, TRIED_AT, TurnTable, WAITS_SINCE } from './turn-table.ts';

/** Until it has waited this long, a handle may be overtaken. Strict order would leave the turn idle at each hand-over. */
const PATIENCE_MILLISECONDS = 8;
/** A waiter that has not tried for this long is busy, stopped or dead, and nobody stands back for it. */
const ABSENCE_MILLISECONDS = 25;
/** Asking whether a holder lives can take a thread, so it is done at growing intervals between these. */
const FIRST_PROBE_MILLISECONDS = 10;
const LAST_PROBE_MILLISECONDS = 250;
/** The last member removes the folder, so opening what is in it can take a few tries. */
const MAX_ATTEMPTS = 20;
const CANNOT_REMOVE = ['ENOENT', 'ENOTEMPTY', 'EEXIST', 'EBUSY', 'EPERM', 'EACCES'];

/** The data files whose turn this thread has. */
const heldHere = new Set<string>();

export function lockedBySharers(dataPath: string): AulidError {
  return new AulidError(
    'LOCKED',
    `${dataPath} is open with shared: true. Open it in the same way, or with readOnly: true. ` +
      `If every such process has ended, delete ${dataPath}-lock and ${dataPath}-writers.`,
  );
}

export class FileSeat implements Seat {
  readonly own = { ...NO_NOTICES };
  readonly #dataPath: string;
  readonly #folder: string;
  readonly #table: TurnTable;
  readonly #flags = [0, 0, 0, 0];
  #row = 0;
  #life: LockFile | undefined;
  #mark: FileIdentity | undefined;
  #probeAt = 0;
  #cancelAtExit: (() => void) | undefined;

  /** `dataPath` must be free of symbolic links. */
  static open(dataPath: string): FileSeat {
    for (let attempt = 1; ; attempt++) {
      unless(['EEXIST'], () => makeFolderBeside(`${dataPath}-writers`));
      const seat = unless(attempt < MAX_ATTEMPTS ? ['ENOENT', 'EACCES'] : [], () => new FileSeat(dataPath));
      if (seat !== undefined) return seat;
    }
  }

  /** Clears what shared handles have left behind, if they have all ended. Returns false if one may be running. */
  static clearIfEnded(dataPath: string): boolean {
    if (!isMarkedShared(dataPath)) return true;
    if (heldHere.has(dataPath)) return false;
    const seat = FileSeat.open(dataPath);
    try {
      // The first try may only find out that the holder is dead.
      if (!seat.#tryTake(true) && !seat.#tryTake(true)) return false;
      return cleaningUpOnError(
        () => seat.enter(),
        () => seat.leave(),
      );
    } finally {
      if (seat.#flags[HOLDS]) seat.leave();
      seat.abandon();
    }
  }

  private constructor(dataPath: string) {
    this.#dataPath = dataPath;
    this.#folder = `${dataPath}-writers`;
    this.#table = new TurnTable(join(this.#folder, 'turns'), dataPath);
    cleaningUpOnError(
      () => this.#takeRow(),
      () => this.#life?.release(),
      () => this.#table.close(),
    );
  }

  read(): Readonly<Notices> {
    this.#assertSeated();
    return this.#table.load();
  }

  post(): void {
    this.#assertSeated();
    this.#table.write(this.#row, this.#flags, this.own);
  }

  tryTake(): Readonly<Notices> | undefined {
    if (heldHere.has(this.#dataPath)) throw turnHeldHere(this.#dataPath);
    return this.#tryTake(false);
  }

  stopWaiting(): void {
    this.#flags[WAITS_SINCE] = this.#flags[TRIED_AT] = 0;
    if (this.#life !== undefined) this.post();
  }

  release(): void {
    if (this.#life === undefined) return;
    heldHere.delete(this.#dataPath);
    this.#flags[HOLDS] = 0;
    // A flag that cannot be cleared would hold up the others for as long as this process runs.
    cleaningUpOnError(
      () => this.stopWaiting(),
      () => this.abandon(),
    );
  }

  enter(): boolean {
    if (!this.#table.isInPlace)
      throw new AulidError('LOCKED', `${this.#dataPath} was just being closed by its last shared handle.`);
    const isFirst = this.isAlone();
    this.#mark = isFirst ? markShared(this.#dataPath) : joinMark(this.#dataPath);
    this.#flags[IS_MEMBER] = 1;
    const era = this.read().era + Number(isFirst);
    if (era > this.own.era) Object.assign(this.own, NO_NOTICES, { era });
    this.post();
    this.#cancelAtExit = atExit(() => this.#flags[HOLDS] || (this.tryTake() && this.leave()));
    return isFirst;
  }

  check(): void {
    const path = this.#dataPath;
    if (!this.#table.isInPlace || !isSameFile(fileAt(`${path}-lock`), this.#mark as FileIdentity)) {
      throw new AulidError(
        'FILE_REPLACED',
        `${path}-lock or ${this.#folder} was removed while the database was open. Close every handle, and open it again.`,
      );
    }
    if ((fileAt(path)?.nlink ?? 1n) <= 1n) return;
    throw new AulidError(
      'LOCKED',
      `${path} has a second name (a hard link), under which another writer could not be kept out. ` +
        'Remove that name, or open it without shared: true.',
    );
  }

  isAlone(): boolean {
    const table = this.#table;
    table.load();
    const { rows } = table;
    // The search ends at the first living member. Starting anywhere, it comes by every dead one in time.
    const start = Math.floor(Math.random() * rows);
    for (let done = 0; done < rows; done++) {
      const row = (start + done) % rows;
      if (row !== this.#row && table.cell(row, IS_MEMBER) !== 0 && !this.#clearIfDead(row)) return false;
    }
    return true;
  }

  leave(): void {
    if (this.#life === undefined) return;
    let isLast = false;
    runAll(
      () => {
        isLast = this.#table.isInPlace && this.isAlone();
        if (!isLast) return;
        if (this.#mark !== undefined) unmarkShared(this.#dataPath, this.#mark);
        unless(CANNOT_REMOVE, () => removeFile(join(this.#folder, 'turns')));
      },
      () => {
        this.#flags[IS_MEMBER] = 0;
        this.release();
      },
      () => this.abandon(),
      () => isLast && this.#removeFolder(),
    );
  }

  abandon(): void {
    const life = this.#life;
    if (life === undefined) return;
    this.#life = undefined;
    if (this.#flags[HOLDS]) heldHere.delete(this.#dataPath);
    this.#cancelAtExit?.();
    runAll(
      () => this.#table.close(),
      () => life.release(),
    );
  }

  /** Takes over a row with its notices. If its last owner died in its turn, that now ends. */
  #takeRow(): void {
    const table = this.#table;
    table.load();
    for (let row = 0; this.#life === undefined; row++) {
      if (table.cell(row, IS_MEMBER) === 0) this.#life = this.#lockRow((this.#row = row));
    }
    Object.assign(this.own, this.#noticesLeftIn(this.#row));
    this.post();
  }

  #tryTake(probesAtOnce: boolean): Readonly<Notices> | undefined {
    this.#assertSeated();
    const [flags, now] = [this.#flags, Date.now()];
    // A waiter looks first, so that its flag does not get in the way of the one whose turn it is.
    const reaches = flags[WAITS_SINCE] === 0 || (this.#table.load(), this.#rowInTheWay(now) === undefined);
    if (reaches) {
      flags[HOLDS] = 1;
      const notices = cleaningUpOnError(
        () => (this.post(), this.#table.load()),
        () => (flags[HOLDS] = 0),
        () => this.post(),
      );
      if (this.#rowInTheWay(now) === undefined) {
        heldHere.add(this.#dataPath);
        return notices;
      }
      flags[HOLDS] = 0;
    }
    if (flags[WAITS_SINCE] === 0) this.#probeAt = FIRST_PROBE_MILLISECONDS;
    flags[WAITS_SINCE] ||= now;
    if (reaches || Math.abs(now - flags[TRIED_AT]) > ABSENCE_MILLISECONDS / 4) {
      flags[TRIED_AT] = now;
      this.post();
    }
    const waited = Math.abs(now - flags[WAITS_SINCE]);
    if (waited < this.#probeAt && !probesAtOnce) return undefined;
    this.#probeAt = waited + Math.min(waited, LAST_PROBE_MILLISECONDS);
    for (let row = 0; row < this.#table.rows; row++) {
      if (row !== this.#row && this.#table.cell(row, HOLDS) !== 0) this.#clearIfDead(row);
    }
    return undefined;
  }

  #assertSeated(): void {
    if (this.#life === undefined) throw seatGivenUp(this.#dataPath);
  }

  /** A row that has the turn, or a better claim to the next. */
  #rowInTheWay(now: number): number | undefined {
    const table = this.#table;
    const ownSince = this.#flags[WAITS_SINCE] || Infinity;
    for (let row = 0; row < table.rows; row++) {
      if (row === this.#row) continue;
      if (table.cell(row, HOLDS) !== 0) return row;
      const since = table.cell(row, WAITS_SINCE);
      const isDue =
        since !== 0 &&
        now - since > PATIENCE_MILLISECONDS &&
        Math.abs(now - table.cell(row, TRIED_AT)) < ABSENCE_MILLISECONDS;
      if (isDue && (since < ownSince || (since === ownSince && row < this.#row))) return row;
    }
    return undefined;
  }

  #clearIfDead(row: number): boolean {
    const lock = this.#lockRow(row);
    if (lock === undefined) return false;
    runAll(
      () => this.#table.write(row, [0, 0, 0, 0], this.#noticesLeftIn(row)),
      () => lock.release(),
    );
    return true;
  }

  /** For a row whose lock has just been taken. */
  #noticesLeftIn(row: number): Notices {
    const { version } = this.#table.load();
    const notices = { ...NO_NOTICES };
    this.#table.raise(notices, row);
    // Its owner may have died before it could post that it had changed the files.
    if (this.#table.cell(row, HOLDS) !== 0) notices.version = version + 1;
    return notices;
  }

  /** Gives `undefined` if the row has an owner, or may have one. */
  #lockRow(row: number): LockFile | undefined {
    return unless(['LOCKED'], () => LockFile.acquire(this.#dataPath, join(this.#folder, `${row}`)));
  }

  /** A process that was killed while it joined has left a lock file. */
  #removeFolder(): void {
    unless(CANNOT_REMOVE, () => {
      for (const name of readdirSync(this.#folder))
        if (/^\d+$/.test(name)) this.#lockRow(Number(name))?.release();
      rmdirSync(this.#folder);
    });
  }
}
