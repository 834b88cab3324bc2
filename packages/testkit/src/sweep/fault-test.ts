import {
  appliesTo,
  FAULT_KIND,
  isCrash,
  memoryBackend,
  Random,
  SimulatedDisk,
  type Crash,
  type FaultKind,
  type Operation,
} from '@aulid/backends';
import { hasCode, integerFrom, type Backend } from '@aulid/pager';
import { isThenable } from '../synchronous.ts';
import { call, live, runSweepAsync, type Closable, type Life, type Sweep } from './callbacks.ts';
import { FaultyLife, type Plan } from './faulty-life.ts';
import {
  checkSweepOptions,
  finding,
  listOf,
  orInfinity,
  requireBackendUsed,
  sampleOf,
  visitPoints,
  type CrashContext,
  type SweepOptions,
} from './options.ts';
import { distinctRestarts, restart, type Restart } from './restarts.ts';

/** Each callback, and the subject's `close`, may return a promise. */
export interface FaultTestOptions<T extends Closable> extends SweepOptions {
  /** Opens the application on `backend`, creating or recovering its database. */
  open(backend: Backend): T | PromiseLike<T>;
  /** Runs on a new database, once for each fault. Call `acknowledge` each time a commit has been reported as done. */
  workload(subject: T, acknowledge: () => void): unknown;
  /** Runs on the reopened application after each restart, and throws or rejects if it is not as it must be. A result of `false` fails too. */
  verify(subject: T, context: CrashContext): unknown;
  /** The kinds of fault. The default is `'io-error'` and `'disk-full'`. */
  faults?: readonly FaultKind[] | undefined;
  /** How many faults to try in each recovery. The default is 1, and `Infinity` is all. Point 0 gets all, unless this is 0. */
  recoveryFaults?: number | undefined;
  /** How many milliseconds a callback may take before it counts as stuck. The default is 10,000. */
  timeout?: number | undefined;
}

export interface FaultReport {
  /** The points that were tried: point 0, at which nothing fails, and one for each operation that can. */
  points: number;
  /** The runs in which a fault struck `open`, the workload or `close`. */
  faults: number;
  /** The restarts after those runs that were verified. Two that leave the same bytes count once. */
  restarts: number;
  /** The further faults, during recovery, that were verified. */
  recoveryFaults: number;
}

/** The way to one moment of a run. Words are put to it only if the run fails. */
interface Path {
  readonly point: number;
  context(): CrashContext;
  headline(): string;
  story(): string[];
}

class FaultRun<T extends Closable> {
  readonly #options: FaultTestOptions<T>;
  readonly #seed: number;
  readonly #kinds: readonly FaultKind[];
  readonly #crashes: readonly Crash[];
  readonly #report: FaultReport = { points: 0, faults: 0, restarts: 0, recoveryFaults: 0 };

  constructor(options: FaultTestOptions<T>) {
    checkSweepOptions('faultTest', options, {
      point: integerFrom(0),
      faults: listOf(FAULT_KIND),
      recoveryFaults: orInfinity(integerFrom(0)),
      timeout: orInfinity(integerFrom(1)),
    });
    this.#options = options;
    this.#seed = options.seed ?? 0;
    this.#kinds = options.faults ?? ['io-error', 'disk-full'];
    this.#crashes = options.crashes ?? ['kill', 'lose-all'];
  }

  *sweep(): Sweep<FaultReport> {
    const { life, openEnd, workloadEnd } = yield* this.#runWorkload(0);
    const { operations } = life;
    requireBackendUsed(operations.length);
    const plansAt = (point: number): Plan[] => this.#plansFor(operations[point - 1], point);
    // Those of `open` come last. A bug in the workload can show there too, but the failure would not name its line.
    const numbers = operations.map((_, index) => index + 1);
    const points = [...numbers.slice(openEnd), ...numbers.slice(0, openEnd)].filter(
      (point) => plansAt(point).length > 0,
    );
    const { point: only, sample } = this.#options;
    // Point 0 is in every sample. The process is killed before its close there too, so that recovery has most to do.
    const atStart: (Plan | undefined)[] = [
      undefined,
      { kind: 'kill', at: workloadEnd + 1, persistent: false },
    ];
    const others =
      only === undefined ? sampleOf(points, (sample ?? Infinity) - 1, new Random(this.#seed)) : points;
    this.#report.points = yield* visitPoints([0, ...others], this.#options, (point) =>
      this.#tryEach(point, point === 0 ? atStart : plansAt(point)),
    );
    return this.#report;
  }

  #plansFor(operation: Operation, at: number): Plan[] {
    return this.#kinds
      .filter((kind) => appliesTo(kind, operation))
      .flatMap((kind) =>
        (isCrash(kind) ? [false] : [false, true]).map((persistent) => ({ kind, at, persistent })),
      );
  }

  *#tryEach(point: number, plans: readonly (Plan | undefined)[]): Sweep<void> {
    const { recoveryFaults = 1, sample = Infinity } = this.#options;
    for (const [position, plan] of plans.entries()) {
      const { life, disk, path } = yield* this.#runWorkload(point, plan);
      if (point > 0 && life.isStruck) this.#report.faults++;
      // All restarts come before any recovery is failed, so that the simplest finding is the one reported.
      const recoveries = [];
      for (const next of distinctRestarts(disk, this.#crashes, this.#seed, point, position)) {
        const restarted = afterRestart(path, life, next);
        recoveries.push({ next, restarted, recovery: yield* this.#verify(next.disk.clone(), restarted) });
        this.#report.restarts++;
      }
      for (const { next, restarted, recovery } of recoveries) {
        // After two failures in a row, docs/durability.md promises nothing of a power loss before recovery has ended.
        const mayLosePower = next.crash !== 'kill' || !life.hasLostWrites;
        const crashes = mayLosePower ? this.#crashes : (['kill'] as const);
        const recoveryPlans = recovery
          .flatMap((operation, index) => this.#plansFor(operation, index + 1))
          .filter(({ kind }) => mayLosePower || !isCrash(kind));
        const isSweptInFull = point === 0 && next === recoveries[0].next && recoveryFaults > 0;
        const wanted = isSweptInFull ? Math.max(recoveryFaults, sample) : recoveryFaults;
        // Each has a seed of its own, so that a replay which tries more of them still tries this one.
        for (const index of sampleOf([...recoveryPlans.keys()], wanted, next.random)) {
          const random = new Random(this.#seed, point, position, index);
          yield* this.#failRecovery(next.disk.clone(), random, recoveryPlans[index], crashes, restarted);
        }
      }
    }
  }

  /** One life on a new disk. `openEnd` and `workloadEnd` count the operations up to those moments. */
  *#runWorkload(
    point: number,
    plan?: Plan,
  ): Sweep<{ life: FaultyLife; disk: SimulatedDisk; path: Path; openEnd: number; workloadEnd: number }> {
    const options = this.#options;
    const disk = new SimulatedDisk(memoryBackend());
    const life = new FaultyLife(disk, new Random(this.#seed, point), plan);
    const path: Path = {
      point,
      context: () => ({ acknowledged: life.acknowledged, powerLost: life.hasLostPower }),
      headline: () => `at point ${point}, after ${life.headline()}`,
      story: () => life.describeFault(),
    };
    const judge = this.#judge(path, life);
    let [openEnd, workloadEnd] = [0, 0];
    yield* live(
      judge,
      () => options.open(life.backend),
      function* (subject) {
        openEnd = life.operations.length;
        life.callback = 'workload';
        yield* call(judge, 'workload', () => options.workload(subject, () => void life.acknowledged++));
        life.callback = 'close';
        workloadEnd = life.operations.length;
      },
    );
    return { life, disk, path, openEnd, workloadEnd };
  }

  /** Opens, verifies and closes with no fault, and returns the operations that opening made. */
  *#verify(disk: SimulatedDisk, path: Path): Sweep<Operation[]> {
    const options = this.#options;
    const life = new FaultyLife(disk, new Random());
    const judge = this.#judge(path, life);
    let recovery: Operation[] = [];
    yield* live(
      judge,
      () => options.open(life.backend),
      (subject) => {
        recovery = life.operations.slice();
        return call(judge, 'verify', () => verdictOf(options.verify(subject, path.context())));
      },
    );
    return recovery;
  }

  /** An `open` that outlives its fault must be right as it stands. Whether it does or not, the next must be. */
  *#failRecovery(
    disk: SimulatedDisk,
    random: Random,
    plan: Plan,
    crashes: readonly Crash[],
    before: Path,
  ): Sweep<void> {
    const options = this.#options;
    const life = new FaultyLife(disk, random, plan);
    const path: Path = {
      point: before.point,
      context: () => ({ ...before.context(), powerLost: before.context().powerLost || life.hasLostPower }),
      headline: () => `${before.headline()}, and ${life.headline()} during recovery`,
      story: () => [...before.story(), 'The next open began to recover.', ...life.describeFault()],
    };
    const judge = this.#judge(path, life);
    // `verify` may write, so the restart does not see what it leaves.
    let left = disk;
    yield* live(
      judge,
      () => options.open(life.backend),
      function* (subject) {
        left = disk.clone();
        life.heal();
        yield* call(judge, 'verify', () => verdictOf(options.verify(subject, path.context())));
      },
    );
    const crash = crashes[random.below(crashes.length)];
    const next = restart(left, crash, random);
    yield* this.#verify(next.disk, afterRestart(path, life, next));
    this.#report.recoveryFaults++;
  }

  #judge(path: Path, life: FaultyLife): Life {
    return {
      // A store that could not finish its recovery may refuse the writes of `verify`, but never seem damaged to it.
      excuses: (error, callback) =>
        (callback !== 'verify' || hasCode(error, 'IO')) && life.excuses(error, callback),
      explain: (cause, callback, what) => {
        const isUnexpected = life.isStruck && what === undefined && callback !== 'verify';
        const end = isUnexpected
          ? `Then ${callback} threw an error that is not the library's. If you expect that one, catch it there.`
          : `Then ${callback} failed.`;
        const headline = `${path.headline()}, with ${path.context().acknowledged} acknowledged`;
        const story = [...path.story(), ...(what === undefined ? [end] : [])];
        return finding('faultTest', { headline, seed: this.#seed, point: path.point, story }, cause, what);
      },
    };
  }
}

function afterRestart(path: Path, life: FaultyLife, { crash, describe }: Restart): Path {
  const { acknowledged, powerLost } = path.context();
  return {
    point: path.point,
    context: () => ({ acknowledged, powerLost: powerLost || crash !== 'kill' }),
    headline: () => `${path.headline()} and a restart by '${crash}'`,
    story: () => [...path.story(), ...life.describeResponse(), describe()],
  };
}

/**
 * Runs a workload again and again on a simulated disk, and fails each of its I/O operations in turn: once, and then for
 * good. After each run it restarts with and without a power loss, verifies, and fails that recovery too.
 *
 * The library's errors may escape the callbacks. Any other is a failure, as is a rejection that nothing handles. Rejects
 * at the first failure, with the seed and the point that replay it. The workload should be deterministic.
 */
export async function faultTest<T extends Closable>(options: FaultTestOptions<T>): Promise<FaultReport> {
  return runSweepAsync(new FaultRun(options).sweep(), options.timeout ?? 10_000);
}

/** A `verify` that is written as a condition would otherwise pass whatever it finds. */
function verdictOf(result: unknown): unknown {
  if (result === false) throw new Error('verify returned false.');
  return isThenable(result) ? Promise.resolve(result).then(verdictOf) : result;
}
