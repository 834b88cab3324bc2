import { BOOLEAN, integerFrom, type Rule } from '@aulid/pager';

// The options of an index's methods.

const MAX_BATCH_SIZE = 2 ** 24;

/** A bound is checked later by the key codec, whose errors are more exact. */
const KEY: Rule = { accepts: () => true, expected: 'a key' };

export const BOUNDS_RULES: Readonly<Record<string, Rule>> = {
  gte: KEY,
  gt: KEY,
  lte: KEY,
  lt: KEY,
  prefix: KEY,
};

/** For what is not iterable. A date is one key, and would otherwise pass for bounds that take in everything. */
export const KEYS_OR_BOUNDS: Rule = {
  accepts: (value) => Object.prototype.toString.call(value) === '[object Object]',
  expected: 'an array or another iterable of keys, or bounds',
};

export const RANGE_RULES: Readonly<Record<string, Rule>> = {
  ...BOUNDS_RULES,
  reverse: BOOLEAN,
  offset: integerFrom(0),
  limit: {
    accepts: (value) => value === Infinity || (Number.isSafeInteger(value) && (value as number) >= 0),
    expected: 'an integer of at least 0, or Infinity',
  },
};

export const COLUMN_RULES: Readonly<Record<string, Rule>> = {
  ...RANGE_RULES,
  batchSize: {
    accepts: (value) => integerFrom(1).accepts(value) && (value as number) <= MAX_BATCH_SIZE,
    expected: `an integer from 1 to ${MAX_BATCH_SIZE}`,
  },
};

export const FILL_RULES: Readonly<Record<string, Rule>> = {
  fill: {
    accepts: (value) => typeof value === 'number' && value > 0 && value <= 1,
    expected: 'above 0 and at most 1',
  },
};
