import { AulidError } from '../support/errors.ts';

/** What seats need of a backend. */
interface Backend {
  readonly name: string;
  lock(): () => void;
  share?: (() => Seat) | undefined;
}

/**
 * What shared handles tell each other. Each handle posts its own numbers, and reads the greatest of everybody's, which
 * include those of handles that have gone. None need survive a crash. shared/shared-writer.ts says how they are used.
 */
export interface Notices {
  /** Rises whenever a handle finds no others. The notices of earlier eras are void: they may be of another file. */
  era: number;
  /** Rises with each turn that may have changed the files. */
  version: number;
  /** The commit at which the last turn ended. */
  commit: number;
  /** The last commit that is known to be on disk. */
  syncedCommit: number;
  /** A log that continues from an earlier commit than this is out of date, or holds work that was left half done. */
  riskyCommit: number;
  /** The time at which a checkpoint last stopped to let commits in. */
  checkpointAt: number;
  /** Rises with each failed sync of the log. */
  failures: number;
  /** The number of `failures` that recovery has made good. */
  repairs: number;
}

export const NO_NOTICES: Readonly<Notices> = {
  era: 0,
  version: 0,
  commit: 0,
  syncedCommit: 0,
  riskyCommit: 0,
  checkpointAt: 0,
  failures: 0,
  repairs: 0,
};
export const NOTICE_NAMES = Object.keys(NO_NOTICES) as (keyof Notices)[];

/** One shared handle's place among those of its file. At most one seat has the turn. No method blocks for another seat. */
export interface Seat {
  /** This seat's notices, as `post` and `release` will show them. */
  readonly own: Notices;
  /** Everybody's notices now. The next call may overwrite the result. */
  read(): Readonly<Notices>;
  post(): void;

  /**
   * Takes the turn and returns the notices, or else counts as waiting. A seat that keeps trying is served in the order of
   * arrival. If the last holder died in its turn, `version` has risen.
   */
  tryTake(): Readonly<Notices> | undefined;
  stopWaiting(): void;
  release(): void;

  /**
   * Joins the other handles, in a first turn, and returns true if there are none. The notices then start from zero. From
   * now until the last has left, `Backend.lock` is refused. Throws `LOCKED` if that lock is held: try a new seat later.
   */
  enter(): boolean;
  /** Throws if another program has broken what keeps other writers out. Asked within a turn. */
  check(): void;
  /** Whether all other handles have certainly gone. Asked within a turn. */
  isAlone(): boolean;
  /** Ends a turn, and gives up the seat. */
  leave(): void;
  /** Gives up the seat at any time, as a killed process does. After `leave` it does nothing. */
  abandon(): void;
}

/** A turn is synchronous, so waiting for one that this thread holds would never end. */
export function turnHeldHere(name: string): AulidError {
  return new AulidError(
    'LOCKED',
    `${name} is in a transaction of another handle on this thread. Use that handle until it has ended.`,
  );
}

export function seatGivenUp(name: string): AulidError {
  return new AulidError(
    'IO',
    `This handle has lost its place among those that share ${name}. Open it again.`,
  );
}

/** The handles of a backend that only one thread can reach. Together they hold its lock. */
class LocalTable {
  readonly members = new Set<LocalSeat>();
  /** The greatest notices of the seats that have gone. */
  left = { ...NO_NOTICES };
  holder: LocalSeat | undefined;
  unlock: (() => void) | undefined;
}

class LocalSeat implements Seat {
  readonly own = { ...NO_NOTICES };
  readonly #backend: Backend;
  readonly #table: LocalTable;
  #isGone = false;

  constructor(backend: Backend, table: LocalTable) {
    this.#backend = backend;
    this.#table = table;
  }

  read(): Notices {
    if (this.#isGone) throw seatGivenUp(this.#backend.name);
    const notices = { ...this.#table.left };
    for (const { own } of this.#table.members) {
      for (const name of NOTICE_NAMES) notices[name] = Math.max(notices[name], own[name]);
    }
    return notices;
  }

  tryTake(): Notices {
    const notices = this.read();
    if (this.#table.holder !== undefined) throw turnHeldHere(this.#backend.name);
    this.#table.holder = this;
    return notices;
  }

  release(): void {
    if (this.#table.holder === this) this.#table.holder = undefined;
  }

  enter(): boolean {
    const table = this.#table;
    if (table.members.size === 0) {
      table.unlock = this.#backend.lock();
      table.left = { ...NO_NOTICES };
    }
    return table.members.add(this).size === 1;
  }

  isAlone(): boolean {
    return this.#table.members.size === 1;
  }

  leave(): void {
    const table = this.#table;
    if (this.#isGone) return;
    table.left = this.read();
    this.#isGone = true;
    this.release();
    if (table.members.delete(this) && table.members.size === 0) table.unlock?.();
  }

  abandon(): void {
    if (this.#table.holder === this) this.own.version = this.read().version + 1;
    this.leave();
  }

  // Others see `own` at once, nobody waits, and no other program is involved.
  post(): void {}
  stopWaiting(): void {}
  check(): void {}
}

const localTables = new WeakMap<Backend, LocalTable>();

/** A seat among the handles that were opened on this very object. */
export function localSeat(backend: Backend): Seat {
  const table = localTables.get(backend) ?? new LocalTable();
  localTables.set(backend, table);
  return new LocalSeat(backend, table);
}

export function seatAt(backend: Backend): Seat {
  return backend.share?.() ?? localSeat(backend);
}
