import { CRASHES, memoryBackend, SimulatedDisk, type Crash } from '@aulid/backends';
import { integerFrom, type Backend } from '@aulid/pager';
import { CallSites, describeHaste, describeSite, type CallSite } from './call-sites.ts';
import { call, live, runSweep, runSweepAsync, type Closable, type Life, type Sweep } from './callbacks.ts';
import {
  checkSweepOptions,
  finding,
  orInfinity,
  requireBackendUsed,
  sampleOf,
  visitPoints,
  type CrashContext,
  type SweepOptions,
} from './options.ts';
import { describeChange, recording, replay, type Change } from './recording.ts';
import { distinctRestarts, FILE_NAMES, restart } from './restarts.ts';

export interface CrashTestOptions<T extends Closable> extends SweepOptions {
  /** Opens the structure on `backend`, creating or recovering it. */
  open(backend: Backend): T;
  /** Runs once, on a new structure. Call `acknowledge` each time a commit has returned. */
  workload(subject: T, acknowledge: () => void): void;
  /** Runs on the reopened structure after each crash, and throws if it is not as it must be. */
  verify(subject: T, context: CrashContext): void;
  /** At how many points of each recovery to crash again. The default is 1; `Infinity` is all of them. */
  recoveryCrashes?: number | undefined;
}

/** Each callback, and the subject's `close`, may return a promise. */
export interface AsyncCrashTestOptions<T extends Closable> extends Omit<
  CrashTestOptions<T>,
  'open' | 'workload' | 'verify'
> {
  /** Opens the application on `backend`, creating or recovering its database. */
  open(backend: Backend): T | PromiseLike<T>;
  /** Runs once, on a new database. Call `acknowledge` each time a commit's promise has resolved. */
  workload(subject: T, acknowledge: () => void): unknown;
  /** Runs on the reopened application after each crash, and throws or rejects if it is not as it must be. */
  verify(subject: T, context: CrashContext): unknown;
}

export interface CrashReport {
  /** The points that were tried. The workload has one after each write, sync, truncation, creation and removal of a file. */
  points: number;
  /** The crashes at those points that were verified. Two that leave the same bytes at one point count once. */
  crashes: number;
  /** The further crashes, during recovery, that were verified. */
  recoveryCrashes: number;
}

interface Point {
  readonly change: Change;
  readonly site: CallSite;
  /** The callback that was running. */
  readonly callback: string;
  /** As of the next change: the latest moment at which a crash finds the files so. */
  acknowledged: number;
  acknowledgedAt?: CallSite;
}

/** The way to one reopening. Words are put to it only if that fails. */
interface Path {
  readonly point: number;
  readonly context: CrashContext;
  readonly headline: string;
  story(): string[];
}

class CrashRun<T extends Closable> {
  readonly #options: AsyncCrashTestOptions<T>;
  readonly #seed: number;
  readonly #crashes: readonly Crash[];
  readonly #points: Point[] = [];
  readonly #report: CrashReport = { points: 0, crashes: 0, recoveryCrashes: 0 };

  constructor(options: AsyncCrashTestOptions<T>) {
    checkSweepOptions('crashTest', options, {
      point: integerFrom(1),
      recoveryCrashes: orInfinity(integerFrom(0)),
    });
    this.#options = options;
    this.#seed = options.seed ?? 0;
    this.#crashes = CRASHES.filter((crash) => options.crashes?.includes(crash) ?? true);
  }

  *sweep(): Sweep<CrashReport> {
    yield* this.#record();
    const points = this.#points;
    requireBackendUsed(points.length);
    const disk = new SimulatedDisk(memoryBackend());
    let replayed = 0;
    const numbers = points.map((_, index) => index + 1);
    this.#report.points = yield* visitPoints(numbers, this.#options, (number) => {
      while (replayed < number) replay(points[replayed++].change, disk);
      return this.#crashAt(number, disk);
    });
    return this.#report;
  }

  /** Runs the workload on a backend that records each change to its files as a point. */
  *#record(): Sweep<void> {
    const [options, points, sites] = [this.#options, this.#points, new CallSites()];
    let [acknowledged, callback] = [0, 'open'];
    const record = (change: Change): unknown =>
      points.push({ change, site: sites.now(), callback, acknowledged });
    const backend = { ...recording(memoryBackend(), record), observer: sites.observer };
    const acknowledge = (): void => {
      acknowledged++;
      if (points.length > 0)
        Object.assign(points[points.length - 1], { acknowledged, acknowledgedAt: sites.now() });
    };
    const beforeAnyCrash = { headline: 'before any crash', seed: this.#seed, story: [] };
    const life: Life = {
      explain: (cause, _, what) =>
        what === undefined ? cause : finding('crashTest', beforeAnyCrash, cause, what),
    };
    yield* live(
      life,
      () => options.open(backend),
      function* (subject) {
        callback = 'workload';
        yield* call(life, callback, () => options.workload(subject, acknowledge));
        callback = 'close';
      },
    );
  }

  *#crashAt(point: number, disk: SimulatedDisk): Sweep<void> {
    const { change, site, callback, acknowledged, acknowledgedAt } = this.#points[point - 1];
    for (const first of distinctRestarts(disk, this.#crashes, this.#seed, point)) {
      const { crash, random } = first;
      const path: Path = {
        point,
        context: { acknowledged, powerLost: crash !== 'kill' },
        headline: `after '${crash}' at point ${point} (after ${describeChange(change)})`,
        story: () => [
          `The last change before the crash was to ${FILE_NAMES[change.file]}.`,
          ...describeSite(site, callback),
          ...(acknowledgedAt ? describeHaste(acknowledgedAt) : []),
          first.describe(),
        ],
      };
      const recovery = yield* this.#reopen(first.disk.clone(), path);
      this.#report.crashes++;

      let replayed = 0;
      for (const index of sampleOf([...recovery.keys()], this.#options.recoveryCrashes ?? 1, random)) {
        while (replayed <= index) replay(recovery[replayed++], first.disk);
        const second = restart(first.disk, this.#crashes[random.below(this.#crashes.length)], random);
        yield* this.#reopen(second.disk, {
          point,
          context: { acknowledged, powerLost: crash !== 'kill' || second.crash !== 'kill' },
          headline: `${path.headline} and '${second.crash}' during recovery (after ${describeChange(recovery[index])})`,
          story: () => [...path.story(), 'The next open began to recover.', second.describe()],
        });
        this.#report.recoveryCrashes++;
      }
    }
  }

  /** Opens, verifies and closes what a crash left, and returns the changes that opening made. */
  *#reopen(disk: SimulatedDisk, { point, context, headline, story }: Path): Sweep<Change[]> {
    const options = this.#options;
    const changes: Change[] = [];
    let recovery: Change[] = [];
    const life: Life = {
      explain: (cause, callback, what) =>
        finding(
          'crashTest',
          {
            headline: `${headline}, with ${context.acknowledged} acknowledged`,
            seed: this.#seed,
            point,
            story: [...story(), `After the restart, ${callback} failed.`],
          },
          cause,
          what,
        ),
    };
    const backend = recording(disk.files, (change) => changes.push(change));
    yield* live(
      life,
      () => options.open(backend),
      (subject) => {
        recovery = changes.slice();
        return call(life, 'verify', () => options.verify(subject, context));
      },
    );
    return recovery;
  }
}

/**
 * Runs a workload once on a simulated disk. Then, after each of its writes and syncs in turn, crashes in
 * several ways, reopens, verifies, and crashes again during that recovery. Throws at the first failure, with
 * the seed and the point that replay it. The callbacks and `close` must be synchronous and deterministic.
 */
export function crashTest<T extends Closable>(options: CrashTestOptions<T>): CrashReport {
  return runSweep(new CrashRun(options).sweep());
}

/**
 * Like `crashTest`, for an application whose callbacks or `close` return promises. A rejection that nothing handles is
 * a failure. An asynchronous sync takes one turn of the event loop, and covers only the writes before its start.
 */
export async function crashTestAsync<T extends Closable>(
  options: AsyncCrashTestOptions<T>,
): Promise<CrashReport> {
  return runSweepAsync(new CrashRun(options).sweep(), Infinity);
}
