import { createHash } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import type { AnyKeyType, RangeOptions } from 'aulid';
import { codeOf } from '../errors.ts';
import { valueText } from '../output/pairs.ts';
import type { Key } from '../parse/keys.ts';
import type { Value } from '../parse/values.ts';
import type { AnyIndex } from './index-file.ts';

/** A scan that has given more pairs than this of one key cannot go on within that key. */
const REMEMBERED_PAIRS = 2 ** 21;
/** Longer values are remembered by their hash. */
const REMEMBERED_CHARACTERS = 44;
const ATTEMPTS_WITHOUT_PROGRESS = 100;

/**
 * Like `index.range`, but when another process replaces the commit that is being read, it goes on in the
 * latest one, and calls `onResume` with the last key given. A pair that is there throughout is given once.
 */
export function* liveRange(
  index: AnyIndex,
  range: RangeOptions<AnyKeyType>,
  onResume: (lastKey: Key) => void,
): Generator<[Key, Value]> {
  const { duplicates, values } = index.format;
  const fingerprint = (value: Value): string => shorten(valueText(value, values));
  let { limit } = range;
  let lastKey: Key | undefined;
  // The writer may add and remove duplicates, so those already given are known by value, not by position.
  let given: string[] = [];

  for (let attempts = 1; limit !== 0; attempts++) {
    const toSkip = countEach(given);
    try {
      for (const pair of index.range({ ...rangeFrom(lastKey, range, duplicates), limit: undefined })) {
        if (duplicates) {
          if (!isSameKey(pair[0], lastKey)) {
            given = [];
            if (toSkip.size > 0) toSkip.clear();
          }
          const value = fingerprint(pair[1]);
          if (takeOne(toSkip, value)) continue;
          if (given.length <= REMEMBERED_PAIRS) given.push(value);
        }
        lastKey = pair[0];
        attempts = 0;
        yield pair;
        if (limit !== undefined && --limit === 0) return;
      }
      return;
    } catch (error) {
      const canResume = given.length <= REMEMBERED_PAIRS && attempts < ATTEMPTS_WITHOUT_PROGRESS;
      if (codeOf(error) !== 'SNAPSHOT_EXPIRED' || !canResume) throw error;
      index.database.refresh();
      if (lastKey !== undefined) onResume(lastKey);
    }
  }
}

/** What is left of `range` after `key`. With duplicates, that includes the key itself. */
function rangeFrom(
  key: Key | undefined,
  range: RangeOptions<AnyKeyType>,
  duplicates: boolean,
): RangeOptions<AnyKeyType> {
  if (key === undefined) return range;
  const [inclusive, exclusive] = duplicates ? [key, undefined] : [undefined, key];
  return range.reverse
    ? { ...range, lte: inclusive, lt: exclusive }
    : { ...range, gte: inclusive, gt: exclusive };
}

function isSameKey(key: Key, other: Key | undefined): boolean {
  return typeof key === 'object' ? isDeepStrictEqual(key, other) : key === other;
}

function shorten(text: string): string {
  return text.length < REMEMBERED_CHARACTERS ? text : createHash('sha256').update(text).digest('base64');
}

function countEach(items: string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return counts;
}

function takeOne(counts: Map<string, number>, item: string): boolean {
  const count = counts.get(item) ?? 0;
  if (count > 0) counts.set(item, count - 1);
  return count > 0;
}
