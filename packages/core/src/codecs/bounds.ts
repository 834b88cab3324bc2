import { AulidError } from '@aulid/pager';
import type { AnyKeyType } from '../api/data-types.ts';
import type { Bounds } from '../api/options.ts';
import { ByteKey } from '../keys/byte-key.ts';
import { rangeOf, type KeyRange } from '../keys/key-range.ts';
import type { Key, KeySpace } from '../keys/key.ts';
import type { KeyCodec } from './key-codecs.ts';

/** The stored keys that meet all of the caller's bounds. */
export function resolveBounds(bounds: Bounds<AnyKeyType>, codec: KeyCodec, space: KeySpace): KeyRange {
  const low = space.createKey();
  const high = space.createKey();
  const { gte, gt, lte, lt, prefix } = bounds;
  const endsWithPrefix = isStartOfTuple(lte, codec);
  if (gte !== undefined) encodeBound(gte, codec, low);
  if (lte !== undefined && !endsWithPrefix) codec.encode(lte, high);
  else high.set(space.greatest);
  if (gt === undefined && lt === undefined && prefix === undefined && !endsWithPrefix)
    return rangeOf(low, high);

  let isEmpty = false;
  let excludesHigh = false;
  const startAt = (key: Key): void => {
    if (key.compare(low) > 0) low.copy(key);
  };
  const endBefore = (key: Key): void => {
    if (key.compare(high) > 0) return;
    const previous = space.before(key.toPlain());
    excludesHigh = previous === undefined;
    high.set(previous ?? key.toPlain());
  };

  const key = space.createKey();
  if (endsWithPrefix) {
    const end = encodePrefix(lte, codec);
    if (moveBeyondPrefix(end)) endBefore(end);
  }
  if (isStartOfTuple(gt, codec)) {
    const start = encodePrefix(gt, codec);
    if (moveBeyondPrefix(start)) startAt(start);
    else isEmpty = true;
  } else if (gt !== undefined) {
    codec.encode(gt, key);
    if (key.isGreatest) isEmpty = true;
    else startAt(key.setAfter(key));
  }
  if (lt !== undefined) {
    encodeBound(lt, codec, key);
    endBefore(key);
  }
  if (prefix !== undefined) {
    const start = encodePrefix(prefix, codec);
    startAt(start);
    if (moveBeyondPrefix(start)) endBefore(start);
  }
  const range = rangeOf(low, high, excludesHigh);
  return isEmpty ? { ...range, isEmpty } : range;
}

function isStartOfTuple(bound: unknown, { elementCount }: KeyCodec): boolean {
  return elementCount > 0 && Array.isArray(bound) && bound.length < elementCount;
}

/** The start of a tuple sorts just before the keys that start with it. */
function encodeBound(bound: unknown, codec: KeyCodec, into: Key): void {
  if (isStartOfTuple(bound, codec)) codec.encodePrefix?.(bound, into as ByteKey);
  else codec.encode(bound, into);
}

function encodePrefix(prefix: unknown, codec: KeyCodec): ByteKey {
  if (codec.encodePrefix === undefined) {
    throw new AulidError('INVALID_OPTION', 'prefix is for keys that are strings, bytes or tuples.');
  }
  const key = new ByteKey();
  codec.encodePrefix(prefix, key);
  return key;
}

/** Makes `key` the least key above all that start with it. Returns false if there is none. */
function moveBeyondPrefix(key: ByteKey): boolean {
  while (key.length > 0 && key.bytes[key.length - 1] === 0xff) key.length--;
  if (key.length === 0) return false;
  key.bytes[key.length - 1]++;
  return true;
}
