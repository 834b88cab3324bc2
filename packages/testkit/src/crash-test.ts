import { isDeepStrictEqual, types } from 'node:util';
import { CRASHES, memoryBackend, Random, readFile, SimulatedDisk, type Crash } from '@aulid/backends';
import {
  AulidError,
  checkOptions,
  checkValue,
  FUNCTION,
  integerFrom,
  oneOf,
  type Backend,
} from '@aulid/pager';
import { describeChange, recording, replay, type Change } from './recording.ts';

/** What had happened when the crash came. */
export interface CrashContext {
  /** How often the workload had called `acknowledge`. The commit after that may have survived too. */
  readonly acknowledged: number;
  /** False if only the process was killed, so that commits that were not synced must survive as well. */
  readonly powerLost: boolean;
}

interface Closable {
  close(): void;
}

export interface CrashTestOptions<T extends Closable> {
  /** Opens the structure on `backend`, creating or recovering it. */
  open(backend: Backend): T;
  /** Runs once, on a new structure. Call `acknowledge` each time a commit has returned. */
  workload(subject: T, acknowledge: () => void): void;
  /** Runs on the reopened structure after each crash, and throws if it is not as it must be. */
  verify(subject: T, context: CrashContext): void;
  /** The ways to crash at each point. The default is all of them. */
  crashes?: readonly Crash[] | undefined;
  /** At how many points of each recovery to crash again. The default is 1; `Infinity` is all of them. */
  recoveryCrashes?: number | undefined;
  /** Fixes what survives each crash. The default is 0. */
  seed?: number | undefined;
  /** Crashes at this point alone, to replay a failure. */
  point?: number | undefined;
}

export interface AsyncCrashTestOptions<T extends Closable> extends Omit<CrashTestOptions<T>, 'workload'> {
  /** Runs once, on a new structure. Call `acknowledge` each time a commit's promise has resolved. */
  workload(subject: T, acknowledge: () => void): Promise<void>;
}

export interface CrashReport {
  /** The points in the workload: one after each write, sync, truncation, creation and removal of a file. */
  points: number;
  /** The crashes at those points that were verified. Two that leave the same bytes at one point count once. */
  crashes: number;
  /** The further crashes, during recovery, that were verified. */
  recoveryCrashes: number;
}

const A_CRASH = oneOf(...CRASHES);

const RULES = {
  open: FUNCTION,
  workload: FUNCTION,
  verify: FUNCTION,
  crashes: {
    accepts: (value: unknown) => Array.isArray(value) && value.length > 0 && value.every(A_CRASH.accepts),
    expected: `an array that is not empty, with each item ${A_CRASH.expected}`,
  },
  recoveryCrashes: {
    accepts: (value: unknown) => value === Infinity || integerFrom(0).accepts(value),
    expected: 'an integer of at least 0, or Infinity',
  },
  seed: integerFrom(0),
  point: integerFrom(1),
};

interface Point {
  readonly change: Change;
  /** As of the next change: the latest moment at which a crash finds the files so. */
  acknowledged: number;
}

class CrashRun<T extends Closable> {
  readonly #options: CrashTestOptions<T>;
  readonly #seed: number;
  /** In the order of `CRASHES`: `'kill'` is first, as it demands the most of any set of bytes. */
  readonly #crashes: readonly Crash[];
  readonly #points: Point[] = [];
  readonly #report: CrashReport = { points: 0, crashes: 0, recoveryCrashes: 0 };

  constructor(options: CrashTestOptions<T>) {
    checkOptions('crashTest', options, RULES);
    for (const name of ['open', 'workload', 'verify'] as const) checkValue(name, options[name], FUNCTION);
    this.#options = options;
    this.#seed = options.seed ?? 0;
    this.#crashes = CRASHES.filter((crash) => options.crashes?.includes(crash) ?? true);
  }

  /** Opens a new structure on a backend that records each change to its files as a point. */
  startRecording(): { subject: T; acknowledge: () => void } {
    const points = this.#points;
    let acknowledged = 0;
    const backend = recording(memoryBackend(), (change) => points.push({ change, acknowledged }));
    const acknowledge = (): void => {
      acknowledged++;
      if (points.length > 0) points[points.length - 1].acknowledged = acknowledged;
    };
    return { subject: this.#options.open(backend), acknowledge };
  }

  crashAtEachPoint(): CrashReport {
    const points = this.#points;
    const only = this.#options.point;
    if (points.length === 0) throw new AulidError('MISUSE', 'open must use the backend that it is given.');
    if (only !== undefined && only > points.length) {
      throw new AulidError('INVALID_OPTION', `point is ${only}, but the workload has ${points.length}.`);
    }
    const disk = new SimulatedDisk(memoryBackend());
    for (const [index, point] of points.entries()) {
      replay(point.change, disk);
      if (only === undefined || only === index + 1) this.#crashAt(index + 1, point, disk);
    }
    return this.#report;
  }

  #crashAt(number: number, { change, acknowledged }: Point, disk: SimulatedDisk): void {
    this.#report.points++;
    const outcomes: unknown[] = [];
    for (const crash of this.#crashes) {
      const random = new Random(this.#seed, number, CRASHES.indexOf(crash));
      const crashed = crashedCopy(disk, crash, random);
      // No CRC would tell them apart: a record that ends in its own leaves its file's the same, whatever it holds.
      const outcome = [readFile(crashed.files, 'data'), readFile(crashed.files, 'log')];
      if (outcomes.some((other) => isDeepStrictEqual(other, outcome))) continue;
      outcomes.push(outcome);

      const story = `'${crash}' at point ${number} (after ${describeChange(change)})`;
      const context = { acknowledged, powerLost: crash !== 'kill' };
      const recovery = this.#reopen(crashed.clone(), context, number, story);
      this.#report.crashes++;

      // Selection sampling: each point of the recovery is as likely as any other.
      let wanted = this.#options.recoveryCrashes ?? 1;
      for (let index = 0; index < recovery.length && wanted > 0; index++) {
        replay(recovery[index], crashed);
        if (!random.chance(wanted / (recovery.length - index))) continue;
        wanted--;
        const second = this.#crashes[random.below(this.#crashes.length)];
        this.#reopen(
          crashedCopy(crashed, second, random),
          { acknowledged, powerLost: context.powerLost || second !== 'kill' },
          number,
          `${story} and '${second}' during recovery (after ${describeChange(recovery[index])})`,
        );
        this.#report.recoveryCrashes++;
      }
    }
  }

  /** Opens, verifies and closes what a crash left, and returns the changes that opening made. */
  #reopen(disk: SimulatedDisk, context: CrashContext, point: number, story: string): Change[] {
    const changes: Change[] = [];
    try {
      const subject = this.#options.open(recording(disk.files, (change) => changes.push(change)));
      const recovery = changes.slice();
      requireSynchronous('verify', this.#options.verify(subject, context));
      subject.close();
      return recovery;
    } catch (cause) {
      throw new Error(
        `crashTest failed after ${story}, with ${context.acknowledged} acknowledged. ` +
          `Replay it with { seed: ${this.#seed}, point: ${point} }.\n${String(cause)}`,
        { cause },
      );
    }
  }
}

function crashedCopy(disk: SimulatedDisk, crash: Crash, random: Random): SimulatedDisk {
  const copy = disk.clone();
  copy.crash(crash, random);
  return copy;
}

/** What an async function asserts after its first `await` would come too late to fail the test. A generator never runs. */
function requireSynchronous(name: string, result: unknown): void {
  if (result instanceof Promise) result.catch(() => {});
  else if (!types.isGeneratorObject(result)) return;
  throw new AulidError('MISUSE', `${name} must be synchronous.`);
}

/**
 * Runs a workload once on a simulated disk. Then, after each of its writes and syncs in turn, crashes in
 * several ways, reopens, verifies, and crashes again during that recovery. Throws at the first failure, with
 * the seed and the point that replay it. All three callbacks must be synchronous and deterministic.
 */
export function crashTest<T extends Closable>(options: CrashTestOptions<T>): CrashReport {
  const run = new CrashRun(options);
  const { subject, acknowledge } = run.startRecording();
  requireSynchronous('workload', options.workload(subject, acknowledge));
  subject.close();
  return run.crashAtEachPoint();
}

/**
 * Like `crashTest`, for a workload that awaits `transactionAsync`. An asynchronous sync takes one turn of the event
 * loop, and covers only the writes before its start. `open` and `verify` must still be synchronous.
 */
export async function crashTestAsync<T extends Closable>(
  options: AsyncCrashTestOptions<T>,
): Promise<CrashReport> {
  const run = new CrashRun(options);
  const { subject, acknowledge } = run.startRecording();
  await options.workload(subject, acknowledge);
  subject.close();
  return run.crashAtEachPoint();
}
