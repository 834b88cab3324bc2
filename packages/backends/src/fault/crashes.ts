import type { FileRole } from '@aulid/pager';
import type { Random } from '../support/random.ts';

/**
 * How a crash treats what has not been synced. All but `'kill'` are power losses.
 *
 * - `'kill'`: the process dies and the system's cache lives on. Everything is still there, and still unsynced.
 * - `'lose-all'`: nothing survives.
 * - `'lose-data'`, `'lose-log'`: one file loses everything and the other nothing.
 * - `'lose-some'`: each write, truncation and deletion survives whole or not at all, in no order.
 * - `'tear'`: so does each sector of a write, and a file's length survives apart from its contents.
 * - `'garble'`: the same, but a lost sector may hold random bytes.
 */
export type Crash = (typeof CRASHES)[number];

export const CRASHES = ['kill', 'lose-all', 'lose-data', 'lose-log', 'lose-some', 'tear', 'garble'] as const;

/** What one power loss does to one file. */
export interface Loss {
  /** The probability that a change is lost. */
  readonly rate: number;
  readonly tears: boolean;
  readonly garbles: boolean;
  readonly random: Random;
}

export function lossOf(crash: Exclude<Crash, 'kill'>, file: FileRole, random: Random): Loss {
  const whole = { tears: false, garbles: false, random };
  if (crash === 'lose-all' || crash === `lose-${file}`) return { ...whole, rate: 1 };
  if (crash === 'lose-data' || crash === 'lose-log') return { ...whole, rate: 0 };
  // Mostly low: a commit that lacks a single sector is the hardest to tell from a whole one.
  const rate = 0.02 + 0.9 * random.fraction() ** 2;
  return { rate, tears: crash !== 'lose-some', garbles: crash === 'garble', random };
}
