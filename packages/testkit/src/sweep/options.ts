import { CRASHES, Random, type Crash } from '@aulid/backends';
import { AulidError, checkOptions, checkValue, FUNCTION, integerFrom, oneOf, type Rule } from '@aulid/pager';
import { call, type Sweep } from './callbacks.ts';

/** What had happened when the crash came. */
export interface CrashContext {
  /** How often the workload had called `acknowledge`. The commit after that may have survived too. */
  readonly acknowledged: number;
  /** False if only the process was killed, so that commits that were not synced must survive as well. */
  readonly powerLost: boolean;
}

/** What crash tests and fault tests both take. */
export interface SweepOptions {
  /** The ways to crash. A crash test takes all by default, and a fault test `'kill'` and `'lose-all'`. */
  crashes?: readonly Crash[] | undefined;
  /** Fixes what survives each crash, and the sample. The default is 0. */
  seed?: number | undefined;
  /** Tries this point alone, to replay a failure. */
  point?: number | undefined;
  /** Tries at most this many points, chosen by the seed. */
  sample?: number | undefined;
  /** Is called after each point. */
  onProgress?: ((progress: { readonly done: number; readonly total: number }) => unknown) | undefined;
}

export function listOf(item: Rule): Rule {
  return {
    accepts: (value) => Array.isArray(value) && value.length > 0 && value.every(item.accepts),
    expected: `an array that is not empty, with each item ${item.expected}`,
  };
}

export function orInfinity({ accepts, expected }: Rule): Rule {
  return { accepts: (value) => value === Infinity || accepts(value), expected: `${expected}, or Infinity` };
}

const CALLBACKS = ['open', 'workload', 'verify'] as const;

export function checkSweepOptions(
  owner: string,
  options: Record<(typeof CALLBACKS)[number], unknown>,
  ownRules: Readonly<Record<string, Rule>>,
): void {
  checkOptions(owner, options, {
    ...Object.fromEntries(CALLBACKS.map((name) => [name, FUNCTION])),
    crashes: listOf(oneOf(...CRASHES)),
    seed: integerFrom(0),
    sample: orInfinity(integerFrom(1)),
    onProgress: FUNCTION,
    ...ownRules,
  });
  for (const name of CALLBACKS) checkValue(name, options[name], FUNCTION);
}

/** `wanted` of the items, in their order. Each is as likely as any other. */
export function* sampleOf<T>(items: readonly T[], wanted: number, random: Random): Generator<T> {
  for (let index = 0; index < items.length && wanted > 0; index++) {
    if (!random.chance(wanted / (items.length - index))) continue;
    wanted--;
    yield items[index];
  }
}

export function requireBackendUsed(operations: number): void {
  if (operations === 0) throw new AulidError('MISUSE', 'open must use the backend that it is given.');
}

/** Visits those of the `points` that the options choose. Returns how many that was. */
export function* visitPoints(
  points: readonly number[],
  { point, sample = Infinity, seed = 0, onProgress }: SweepOptions,
  visit: (point: number) => Sweep<void>,
): Sweep<number> {
  const last = points.reduce((most, each) => Math.max(most, each), 0);
  if (point !== undefined && point > last)
    throw new AulidError('INVALID_OPTION', `point is ${point}, but the workload has ${last}.`);
  const chosen =
    point === undefined
      ? [...sampleOf(points, sample, new Random(seed))]
      : points.filter((each) => each === point);
  if (chosen.length === 0)
    throw new AulidError('INVALID_OPTION', `None of the faults applies to point ${point}.`);
  for (const [index, each] of chosen.entries()) {
    yield* visit(each);
    const progress = { done: index + 1, total: chosen.length };
    if (onProgress) yield* call({ explain: (cause) => cause }, 'onProgress', () => onProgress(progress));
  }
  return chosen.length;
}

/** The error that fails a sweep. `headline` completes "... failed ", and `story` has a line for each step to it. */
export function finding(
  owner: string,
  {
    headline,
    seed,
    point,
    story,
  }: { headline: string; seed: number; point?: number; story: readonly string[] },
  cause: unknown,
  what: string | undefined,
): Error {
  const replay = point === undefined ? '' : ` Replay it with { seed: ${seed}, point: ${point} }.`;
  const problem = what === undefined ? String(cause) : `${what}: ${String(cause)}`;
  return new Error(`${owner} failed ${headline}.${replay}\n${problem}\n\n${story.join('\n')}`.trimEnd(), {
    cause,
  });
}
