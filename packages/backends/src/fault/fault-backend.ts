import {
  BACKEND,
  checkOptions,
  checkValue,
  integerFrom,
  localSeat,
  oneOf,
  type Backend,
  type FileRole,
  type Observer,
  type OpenMode,
  type Pager,
  type Seat,
} from '@aulid/pager';
import { CRASHES, type Crash } from './crashes.ts';
import { crashedError, FaultPager, type FaultSource } from './fault-pager.ts';
import { failIfDue, FaultSchedule, isCrash, type Fault, type FaultKind, type Operation } from './faults.ts';
import { Random } from '../support/random.ts';
import { SimulatedDisk } from './simulated-disk.ts';
import { unless } from '../support/system-error.ts';
import { readFile } from '../support/whole-file.ts';

export interface FaultOptions {
  /** Fixes every random choice. The default is 0. */
  seed?: number | undefined;
  /** Faults to inject from the start. */
  faults?: readonly Fault[] | undefined;
}

export interface FaultBackend extends Backend {
  /** How many operations there have been, on the data and the log together. */
  readonly operations: number;
  /** How many of them a fault has struck. */
  readonly strikes: number;

  inject(fault: Fault): void;
  /**
   * Crashes now, by default with `'lose-some'`. The lock is freed and open pagers fail for good. So does the
   * backend until `heal`, which keeps the clean-up code of the "dead" process from touching the files.
   */
  crash(crash?: Crash): void;
  /** Withdraws all faults, and restarts after a crash. Damage that was done stays. */
  heal(): void;

  /** A copy of all that a file holds, or `undefined` if it is missing. This counts as no operation. */
  contents(file: FileRole): Uint8Array | undefined;
  /** Durably replaces or deletes a file that is not open: with a damaged copy, say, or another index's log. */
  replace(file: FileRole, bytes: Uint8Array | undefined): void;
}

const A_CRASH = oneOf(...CRASHES);

export class FaultInjector implements FaultBackend, FaultSource {
  readonly name: string;
  readonly observer: Observer | undefined;
  readonly random: Random;
  readonly pagers = new Set<FaultPager>();
  readonly #disk: SimulatedDisk;
  operations = 0;
  strikes = 0;
  readonly #schedule = new FaultSchedule();
  readonly #seats = new Set<Seat>();
  #releaseLock: (() => void) | undefined;
  #crashed = false;

  constructor(disk: SimulatedDisk, random: Random, observer = disk.files.observer) {
    this.name = disk.files.name;
    this.observer = observer;
    this.#disk = disk;
    this.random = random;
  }

  open(file: FileRole, mode: OpenMode): Pager | undefined {
    this.#attempt({ type: 'open', file });
    const opened = this.#disk.open(file, mode);
    return opened && new FaultPager(opened.pager, file, opened.changes, this);
  }

  remove(file: FileRole): void {
    this.#attempt({ type: 'remove', file });
    this.#disk.remove(file);
  }

  lock(): () => void {
    if (this.#crashed) throw crashedError();
    const release = this.#disk.files.lock();
    const releaseOnce = (): void => {
      if (this.#releaseLock !== releaseOnce) return;
      this.#releaseLock = undefined;
      release();
    };
    return (this.#releaseLock = releaseOnce);
  }

  lockAge(): number | undefined {
    return this.#disk.files.lockAge?.();
  }

  share(): Seat {
    if (this.#crashed) throw crashedError();
    const { files } = this.#disk;
    const seat = files.share?.() ?? localSeat(files);
    this.#seats.add(seat);
    return seat;
  }

  onChange(listener: () => void): (() => void) | undefined {
    return this.#disk.files.onChange?.(listener);
  }

  inject(fault: Fault): void {
    this.#schedule.add(fault);
  }

  crash(crash: Crash = 'lose-some'): void {
    checkValue('A crash', crash, A_CRASH);
    this.#crashed = true;
    for (const pager of this.pagers) unless(['FILE_REPLACED'], () => pager.cutOff());
    this.#disk.crash(crash, this.random);
    this.#releaseLock?.();
    for (const seat of this.#seats) seat.abandon();
    this.#seats.clear();
  }

  heal(): void {
    this.#schedule.clear();
    this.#crashed = false;
  }

  contents(file: FileRole): Uint8Array | undefined {
    return readFile(this.#disk.files, file);
  }

  replace(file: FileRole, bytes: Uint8Array | undefined): void {
    this.#disk.replace(file, bytes);
  }

  strike(operation: Operation): FaultKind | undefined {
    if (this.#crashed) throw crashedError();
    this.operations++;
    const kind = this.#schedule.next(operation);
    if (kind === undefined) return undefined;
    this.strikes++;
    if (!isCrash(kind)) return kind;
    this.crash(kind);
    throw crashedError();
  }

  #attempt(operation: Operation): void {
    failIfDue(this.strike(operation), operation);
  }
}

/**
 * Wraps a backend to make it fail, lie and crash on demand. The same seed and the same calls give the same
 * faults. Unsynced writes are also kept in memory, and all writes must go through the wrapper.
 */
export function faultBackend(inner: Backend, options: FaultOptions = {}): FaultBackend {
  checkValue('The first argument of faultBackend', inner, BACKEND);
  checkOptions('faultBackend', options, {
    seed: integerFrom(0),
    faults: { accepts: Array.isArray, expected: 'an array of faults' },
  });
  const backend = new FaultInjector(new SimulatedDisk(inner), new Random(options.seed ?? 0));
  for (const fault of options.faults ?? []) backend.inject(fault);
  return backend;
}
