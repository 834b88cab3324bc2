import type { Key } from './key.ts';

/** The stored keys from `low` to `high`. `low` is one of them. */
export interface KeyRange {
  readonly low: Key;
  readonly high: Key;
  /** Set only where `high` has no key just before it, as among byte strings. */
  readonly excludesHigh: boolean;
  readonly isEmpty: boolean;
}

export function rangeOf(low: Key, high: Key, excludesHigh = false): KeyRange {
  const order = low.compare(high);
  return { low, high, excludesHigh, isEmpty: excludesHigh ? order >= 0 : order > 0 };
}
