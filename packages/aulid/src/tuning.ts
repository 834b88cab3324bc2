import type { IndexOptions, Tuning } from '@aulid/core';
import { BOOLEAN, checkOptions, type Rule } from '@aulid/pager';

/** Beyond this, nodes could nest hundreds deep before any is rebuilt. */
const MAX_BETA = 16;

const PAPER: Tuning = {
  scanForward: true,
  fulfill: false,
  inlineConflicts: false,
  fences: false,
  segmentedRoot: false,
  alpha: 0.05,
  beta: 1.2,
};

const DEFAULT: Tuning = { ...PAPER, inlineConflicts: true, fences: true, segmentedRoot: true };

const RULES: Readonly<Record<keyof Tuning, Rule>> = {
  scanForward: BOOLEAN,
  fulfill: BOOLEAN,
  inlineConflicts: BOOLEAN,
  fences: BOOLEAN,
  segmentedRoot: BOOLEAN,
  oneRead: BOOLEAN,
  alpha: numberBetween(0, 1),
  beta: numberBetween(1, MAX_BETA),
};

const NAMED = { default: DEFAULT, paper: PAPER, 'one-read': { ...DEFAULT, oneRead: true } };

/** Spells out every switch, but `oneRead` only if it is on. Throws if one is unknown or out of range. */
export function resolveTuning(tuning: NonNullable<IndexOptions['tuning']>): Tuning {
  if (typeof tuning === 'string') return { ...NAMED[tuning] };
  checkOptions('tuning', tuning, RULES);
  const { oneRead, ...switches } = tuning;
  return {
    ...DEFAULT,
    ...Object.fromEntries(Object.entries(switches).filter(([, value]) => value !== undefined)),
    ...(oneRead && { oneRead }),
  };
}

function numberBetween(least: number, greatest: number): Rule {
  return {
    accepts: (value) => typeof value === 'number' && value >= least && value <= greatest,
    expected: `a number from ${least} to ${greatest}`,
  };
}
